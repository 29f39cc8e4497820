-- A table's columns, each with its meaning, its numbers and the frequencies that it stands against.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local meaning = require "emshield.formats.table.meaning"
local numbers = require "emshield.formats.table.numbers"
local rows = require "emshield.formats.rows"
local selection = require "emshield.formats.selection"
local tables = require "emshield.support.tables"
local units = require "emshield.formats.units"
local vocabulary = require "emshield.formats.table.words"

local columns = {}

---@class emshield.FileColumn: emshield.Meaning, emshield.Heading
---@field number integer counted through all blocks
---@field label string by which messages call it
---@field index integer in its block
---@field block emshield.Block
---@field data emshield.TextColumn
---@field unit_column emshield.FileColumn? whose cells are the units of this one's
---@field frequency emshield.FileColumn?
---@field is_assumed boolean? it is taken as the frequency only for standing first

---@class emshield.Sheet: emshield.TableText
---@field columns emshield.FileColumn[]

local ROUNDING = 2e-3 -- of a total that is shown to three digits
local LEAST_DECIBELS, LARGEST_MAGNITUDE = 1, 2 -- no part of an S-parameter reaches the first, no magnitude the second
local UNNAMED = { name = "", title = "", aliases = {} }
local SETTING_WORDS = { "att", "atten", "rf", "input", "cable", "cables" }
local OTHER_AXES = { "time", "wavelength", "no", "angle", "theta", "thickness" }

---@param list emshield.FileColumn[]
---@return string
function columns.listed(list)
  return selection.listed(list, function(column) return ("%d %s"):format(column.number, errors.show(column.label)) end)
end

---@param sheet emshield.Sheet
---@param column emshield.FileColumn
---@param format string
---@param ... any
function columns.fail(sheet, column, format, ...)
  errors.fail("%s: column %s %s", sheet.path, columns.listed { column }, format:format(...))
end

---The columns of values that pass a test.
---@param sheet emshield.Sheet
---@param accepts fun(column: emshield.FileColumn): any
---@return emshield.FileColumn[]
function columns.where(sheet, accepts)
  return tables.filter(sheet.columns, function(column)
    return column.frequency and column.kind ~= "frequency" and accepts(column)
  end)
end

---@param sheet emshield.Sheet
---@param column emshield.FileColumn
---@return string[]
function columns.texts(sheet, column)
  column.texts = column.texts or core.column_cells(sheet.content, column.block.runs, sheet.separator, column.index)
  return column.texts
end

---Whether a column gives a size: a shielding, a magnitude or a real part.
---@param column emshield.FileColumn
---@return boolean
function columns.is_size(column)
  return column.form ~= "imaginary" and not column.refusal
end

-- Where one parameter is given in several forms, the first of these is used.
local PREFERENCE = { real = 1, db = 2, magnitude = 3, power = 4 }

---One column for each trace.
---@param list emshield.FileColumn[]
---@return emshield.FileColumn[]
function columns.best_forms(list)
  local best = {}
  ---@param column emshield.FileColumn
  ---@return string
  local function trace_of(column) return ("%s %s %s"):format(column.to, column.from, column.rest) end
  ---@param column emshield.FileColumn
  ---@return integer
  local function rank_of(column) return PREFERENCE[column.form] or 5 end
  for _, column in ipairs(list) do best[trace_of(column)] = math.min(best[trace_of(column)] or 5, rank_of(column)) end
  return tables.filter(list, function(column)
    return column.kind ~= "s" or rank_of(column) == best[trace_of(column)]
  end)
end

---The setting that concerns a column: the only one, or the second for a name such as LOGMAG2.
---@param values string[]
---@param name string
---@return string
local function setting_for(values, name)
  return values[2] and (values[tonumber(name:match("^%a+(%d+)"))] or "") or values[1] or ""
end

---A word that would bar a column is taken for a specimen's name if the values look like a shielding's decibels.
---@param title string
---@param values emshield.Array
---@return string title without that word
---@return string? caveat
local function without_ambiguity(title, values)
  local word, shorter = vocabulary.ambiguous(title)
  if not word then return title end
  local whole, plain = meaning.of(title), meaning.of(shorter)
  local is_barred = whole.refusal or whole.form == "real" or whole.form == "imaginary"
    or (whole.kind == "aside" and plain.kind)
  local is_free = not plain.refusal and plain.kind ~= "aside" and (plain.form or "db") == "db"
  local is_plausible = plain.form == "db" or values:max() < -LEAST_DECIBELS
    or (not plain.to and values:min() > LEAST_DECIBELS)
  if not (is_barred and is_free and is_plausible) then return title end
  return shorter, ("is read as a level, though %s in it could name another quantity"):format(errors.show(word))
end

---Whether a unit from the text above the table seems not to be meant for a column.
---@param unit emshield.FileUnit
---@param found emshield.Meaning by the column's own name
---@param values emshield.Array
---@return boolean?
local function is_misfit(unit, found, values)
  if unit.is_aside then return true end
  if found.kind ~= "s" then return false end
  if unit.is_db then return found.form == "magnitude" and values:min() >= 0 and values:max() < LARGEST_MAGNITUDE end
  return unit.kind == "level" and (unit.is_remarked or values:min() < 0)
end

---A column's own name speaks first; then what stands above it, its cells and the instrument's settings.
---@param heading emshield.Heading
---@param settings emshield.Settings
---@param cell_unit emshield.FileUnit?
---@param declared emshield.FileUnit? the unit that the settings give it
---@param values emshield.Array
---@return emshield.Meaning
local function meaning_of(heading, settings, cell_unit, declared, values)
  local title, caveat = without_ambiguity(heading.title, values)
  local found = meaning.of(title)
  if found.kind == "frequency" or (cell_unit or {}).kind == "frequency" and not found.kind then
    found.kind, found.unit = "frequency", cell_unit or found.unit or settings.frequency_unit
    return found
  end
  if heading.group and not (found.kind and (found.form or not meaning.of(heading.group).refusal)) then
    title = heading.group .. " " .. title
  elseif not found.kind then
    title = setting_for(settings.parameters, title) .. " " .. title
  end
  if not (found.form or found.unit or found.refusal or cell_unit) then
    title = title .. " " .. setting_for(settings.forms, heading.title)
  end
  local is_open = not found.form or (found.form == "magnitude" or found.form == "power") and not found.words.linear
  local unit = not found.unit and (cell_unit or is_open and declared)
  local misfit
  if unit and not cell_unit and is_misfit(unit, found, values) then
    misfit = ("is read by its name and its values, though the text above it gives the unit %s"):format(unit.name)
  elseif unit then
    title = ("%s (%s)"):format(title, unit.name)
  end
  local completed = meaning.of(title)
  completed.caveat, completed.is_last_resort = caveat or misfit, caveat ~= nil
  completed.rest = completed.rest .. (heading.group or "")
  return completed.kind == "frequency" and found or completed
end

---@param block emshield.Block
---@param index integer
---@return emshield.Heading
local function heading_of(block, index)
  return block.header and block.header[index] or UNNAMED
end

---The settings name one unit for all the columns, or one for each of the last ones.
---@param block emshield.Block
---@return table<integer, emshield.FileUnit> units by a column's index
local function declared_units(block)
  local declared, by_index = block.settings.value_units, {}
  if tables.distinct(tables.map(declared, "name"))[2] then
    return #declared < block.width and table.move(declared, 1, #declared, block.width - #declared + 1, {}) or {}
  end
  local is_for_phase = declared[1] and declared[1].kind == "angle"
    and tables.filter(block.header or {}, function(heading) return meaning.of(heading.title).form == "phase" end)[1]
  if is_for_phase then return {} end
  for index = 1, block.width do by_index[index] = declared[1] end
  return by_index
end

---@param data emshield.TextColumn?
---@param heading emshield.Heading
---@return emshield.FileUnit? unit of its first row, if it is a column of units
local function unit_alone(data, heading)
  if not data or tonumber(data.first) or not (heading.name == "" or heading.name:lower():find("unit")) then
    return nil
  end
  return (#data.first > 1 or not data.varies) and units.parse(data.first) or nil
end

---@param column emshield.FileColumn
---@return boolean
local function is_x(column)
  local name = column.name:lower()
  return (name:find("^x%d*%f[%W]") or name:find("[ _(]x%d*%)?$")) and not column.to or false
end

---The frequencies stand under each X of a digitiser, or else in the first column of numbers, unless one is named.
---@param own emshield.FileColumn[]
---@param settings emshield.Settings
local function assume_frequencies(own, settings)
  local named = tables.filter(own, function(column) return column.kind == "frequency" end)[1]
  local assumed = tables.filter(own, function(column)
    return is_x(column) and (not named or column.name:lower() == "x" and own[column.index + 1]
      and core.trend(column.data.values).rises > 0)
  end)
  if not (assumed[1] or named) then
    assumed = { tables.filter(own, function(column) return numbers.is_number(column.data.first) end)[1] }
  end
  for _, column in ipairs(assumed) do
    local said = meaning.of(column.title)
    if not (said.kind or said.unit or tables.filter(OTHER_AXES, function(word) return said.words[word] end)[1]) then
      column.kind, column.form, column.refusal = "frequency", nil, nil
      column.unit, column.is_assumed = named and named.unit or settings.frequency_unit, not is_x(column)
    end
  end
end

---An analyser logs its attenuator, its reference level and its bandwidth beside the level that it measured.
---@param own emshield.FileColumn[]
local function set_aside_settings(own)
  local measured = tables.filter(own, function(column)
    return column.kind == "s" or (not column.kind and (column.unit or {}).kind == "level")
  end)
  local has_load = tables.find(tables.map(measured, "role"), "load")
  local has_sweep = tables.filter(own, function(column) return column.kind == "frequency" and column.data.varies end)[1]
  for _, column in ipairs(own) do
    local words, values = column.words, column.data.values
    if column.kind == "frequency" then
      column.kind = has_sweep and not column.data.varies and column.data.first ~= "" and "aside" or column.kind
    elseif column.kind == "se" and (words.att or words.atten or words.attenuation or words.loss) and measured[1] then
      local is_stepped = not column.data.has_other_cells and (values / 5 - (values / 5):floor()):max() == 0
      local is_named = tables.filter(SETTING_WORDS, function(word) return words[word] end)[1]
      if is_stepped or is_named or (#values > 1 and not column.data.varies) then column.kind = "aside" end
    elseif column.kind == "se" and (column.unit or {}).base and not column.data.varies and measured[1] then
      column.kind = "aside" -- as "Set power (dBm)" is
    elseif column.rest:find("^ref%a* le?ve?l$") and not column.data.varies and measured[2] and not has_load then
      column.kind, column.role = "aside", nil
    end
  end
end

---With other letters about, "SE A" and "SE B" are specimens, and not terms.
---@param own emshield.FileColumn[]
local function settle_terms(own)
  local letters = table.concat(tables.map(own, "letter"))
  local are_terms = letters:find("r") and letters:find("a")
  local is_lone = #tables.map(own, "term") == 1
  for _, column in ipairs(own) do
    if column.letter and not are_terms and letters:find("[^ramt]") then
      column.term = nil
    elseif column.term and column.may_be_specimen and is_lone then
      column.caveat = ("is taken as the whole shielding, though its name could mean the %s term"):format(column.term)
      column.term, column.is_last_resort = nil, true
    end
  end
end

---Whether each of the last rows is the sum or the mean of those above them, in every column of numbers.
---@param converted emshield.TextColumn[]
---@param above integer the number of rows above them
---@return boolean
local function ends_in_totals(converted, above)
  local varying = tables.filter(converted, function(data) return data.varies and not data.has_other_cells end)
  for _, data in ipairs(varying) do
    local values, sum = data.values, data.values:sum()
    for row = above + 1, #values do sum = sum - values[row] end
    for row = above + 1, #values do
      local miss = math.min(math.abs(values[row] - sum), math.abs(values[row] - sum / above))
      if miss > ROUNDING * math.abs(values[row]) then return false end
    end
  end
  return #varying >= 2
end

---The rows that may be totals are the marked ones at the end, or else the last, whatever it is called.
---@param sheet emshield.Sheet
---@param block emshield.Block loses them if they are
---@return emshield.TextColumn[]
local function without_totals(sheet, block)
  local converted = core.convert_rows(sheet.content, block.runs, sheet.separator, block.width, block.rows)
  local marked, count = block.marked, 0
  while count < #marked and marked[#marked - count] == rows.line_in(block.runs, block.rows - count) do
    count = count + 1
  end
  local above = block.rows - math.max(count, 1)
  if above < (count > 0 and 2 or 3) or not ends_in_totals(converted, above) then return converted end
  block.summary = block.summary or rows.line_in(block.runs, above + 1)
  while block.rows > above do
    local run = block.runs[#block.runs]
    block.rows, run.rows = block.rows - 1, run.rows - 1
    if run.rows == 0 then table.remove(block.runs) end
  end
  block.marked = table.move(marked, 1, #marked - count, 1, {})
  return core.convert_rows(sheet.content, block.runs, sheet.separator, block.width, block.rows)
end

---@param sheet emshield.Sheet gets the block's columns
---@param block emshield.Block
function columns.add(sheet, block)
  local converted = without_totals(sheet, block)
  local own, declared = {}, declared_units(block)
  for index, data in ipairs(converted) do
    local heading = heading_of(block, index)
    local next_unit = numbers.is_number(data.first) and unit_alone(converted[index + 1], heading_of(block, index + 1))
    local said = meaning_of(heading, block.settings, numbers.unit_of(data.first) or next_unit, declared[index],
      data.values)
    local column = tables.merge(heading, said,
      { number = #sheet.columns + 1, index = index, block = block, data = data, has_unit_column = next_unit and true })
    column.label = heading.group and heading.group .. " " .. heading.title or heading.title
    if not (column.kind or column.role or numbers.is_number(data.first)) then
      local texts = columns.texts(sheet, column)
      column.kind = not numbers.is_number(texts[#texts]) and "aside" or nil
    end
    own[index], sheet.columns[column.number] = column, column
  end
  assume_frequencies(own, block.settings)
  set_aside_settings(own)
  settle_terms(own)
  local frequency = tables.filter(own, function(column) return column.kind == "frequency" end)[1]
  for index, column in ipairs(own) do
    frequency = column.kind == "frequency" and column or frequency
    column.frequency, column.unit_column = frequency, column.has_unit_column and own[index + 1] or nil
  end
end

return columns
