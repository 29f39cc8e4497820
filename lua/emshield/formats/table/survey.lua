-- Makes the columns of a block, and judges each by its header, its values and its neighbours.
local columns = require "emshield.formats.table.columns"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local meaning = require "emshield.formats.table.meaning"
local numbers = require "emshield.formats.table.numbers"
local rows = require "emshield.formats.rows"
local settings = require "emshield.formats.table.settings"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"
local vocabulary = require "emshield.formats.table.words"

local survey = {}

local ROUNDING = 2e-3 -- of a total that is shown to three digits
local LEAST_DECIBELS = 1 -- which no part of a passive S-parameter reaches, nor a delay in seconds
local UNNAMED = { name = "", title = "", aliases = {} }
local LOSS_WORDS = { "att", "atten", "attenuation", "loss" }
local SETTING_WORDS = { "rf", "input", "cable", "cables" }
local OTHER_AXES = { "time", "wavelength", "no", "angle", "theta", "thickness" }

---The setting that concerns a column: the only one, the second for a name such as LOGMAG2, or one for each column.
---@param values string[]
---@param column emshield.FileColumn
---@return string
local function setting_for(values, column)
  local trace = values[2] and tonumber(column.title:match("^%a+ ?(%d+)")) or #values == 1 and 1
    or #values == column.block.width - 1 and column.index - 1
  return values[trace] or ""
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
---@param own emshield.Meaning by the column's own name
---@param values emshield.Array
---@return boolean?
local function is_misfit(unit, own, values)
  if unit.is_aside then return true end
  if own.kind ~= "s" then return false end
  if unit.is_db then return own.form == "magnitude" and values:min() >= 0 and values:max() < rows.LARGEST_LINEAR end
  return unit.kind == "level" and (unit.is_remarked or values:min() < 0)
end

---Whether a column is a level, or the shielding that was worked out from the parameter that a title names.
---@param own emshield.Meaning by the column's own name
---@param given emshield.Settings
---@param values emshield.Array
---@return boolean
local function is_other_than_parameter(own, given, values)
  local form = own.form or meaning.of(given.parameters[1] .. " " .. (given.forms[1] or "")).form
  return own.unit.kind == "level" or (values:min() >= 0 and (form or "db") == "db")
end

---A column's own name speaks first; then what stands above it, its cells and the instrument's settings.
---@param column emshield.FileColumn as yet without a meaning
---@param cell_unit emshield.FileUnit?
---@param declared emshield.FileUnit? the unit that the settings give it
---@return emshield.Meaning
local function meaning_of(column, cell_unit, declared)
  local given, group, values = column.block.settings, column.group, column.data.values
  local title, ambiguity = without_ambiguity(column.title, values)
  local own, misfit = meaning.of(title), nil
  if own.kind == "frequency" or (not own.kind and cell_unit and cell_unit.kind == "frequency") then
    own.kind, own.unit = "frequency", cell_unit or own.unit.name and own.unit or given.frequency_unit
    return own
  end
  local above = group and meaning.of(group) or {}
  local names_term = own.kind == "se" and (above.part or above.term) and not above.unknown
  if group and (not own.kind or names_term or (not own.form and above.refusal)) then title = group .. " " .. title end
  local is_open = not (own.kind or group and (above.kind or above.unknown or not above.form))
  if is_open and not (given.is_loose and is_other_than_parameter(own, given, values)) then
    title = setting_for(given.parameters, column) .. " " .. title
  end
  if not own.unit.name then
    local takes_unit = not own.form or (own.form == "magnitude" or own.form == "power") and not own.words.linear
    local unit = cell_unit or takes_unit and declared
    if not (own.form or own.refusal or cell_unit) then
      title = title .. " " .. setting_for(given.forms, column)
    end
    if unit and not cell_unit and is_misfit(unit, own, values) then
      misfit = "is read by its name and its values, though the text above it gives the unit " .. unit.name
    elseif unit then
      title = ("%s (%s)"):format(title, unit.name)
    end
  end
  local completed = meaning.of(title)
  completed.caveat, completed.is_last_resort = ambiguity or misfit, ambiguity ~= nil
  if column.sheet.scales[column.index] then
    completed.doubt = "has a number format that shows its values divided by a thousand or more"
  end
  completed.is_last_resort = completed.is_last_resort or column.sheet.hidden[column.index]
  completed.rest = completed.rest .. (group or "")
  return completed.kind == "frequency" and own or completed
end

---The settings name one unit for all the columns, or one for each of the last ones.
---@param block emshield.Block
---@return table<integer, emshield.FileUnit> units by a column's index
local function declared_units(block)
  local declared, by_index = block.settings.value_units, {}
  if tables.distinct(tables.map(declared, "name"))[2] then
    if #declared < block.width then table.move(declared, 1, #declared, block.width - #declared + 1, by_index) end
    return by_index
  end
  -- An angle is the unit of the phases alone, if any column is named as one.
  for _, heading in ipairs(block.header) do
    if declared[1] and declared[1].kind == "angle" and meaning.of(heading.title).form == "phase" then return {} end
  end
  for index = 1, block.width do by_index[index] = declared[1] end
  return by_index
end

---@param column emshield.FileColumn?
---@return emshield.FileUnit? unit of its first row, if it is a column of units
local function unit_alone(column)
  if not (column and (column.name == "" or column.name:lower():find("unit"))) then return nil end
  local first = column.data.first
  if not tonumber(first) and (#first > 1 or not column.data.varies) then return units.of_label(first) end
end

---@param column emshield.FileColumn
---@return boolean
local function is_x(column)
  local name = column.name:lower()
  return not column.to and (name:find("^x%d*%f[%W]") or name:find("[ _(]x%d*%)?$")) ~= nil
end

---@param column emshield.FileColumn
---@return boolean
local function is_frequency(column) return column.kind == "frequency" end

---The frequencies stand under each X of a digitiser, or else in the first column of numbers, unless one is named.
---@param own emshield.FileColumn[]
local function assume_frequencies(own)
  local named = tables.filter(own, is_frequency)[1]
  local assumed = tables.filter(own, function(column)
    if not named then return is_x(column) end
    return column.name:lower() == "x" and is_x(column) and own[column.index + 1]
      and core.trend(column.data.values).rises > 0
  end)
  if not (assumed[1] or named) then
    assumed[1] = tables.filter(own, function(column) return numbers.is_number(column.data.first) end)[1]
  end
  for _, column in ipairs(assumed) do
    local said = meaning.of(column.title)
    if not (said.kind or said.unit.name or vocabulary.first_of(said.words, OTHER_AXES)) then
      column.kind, column.form, column.refusal, column.is_assumed = "frequency", nil, nil, not is_x(column)
      column.doubt = said.doubt
      column.unit = named and named.unit.name and named.unit or column.block.settings.frequency_unit
    end
  end
end

---Whether a column beside a measured level is the analyser's attenuator or its power, though named like a shielding.
---@param column emshield.FileColumn
---@return any
local function is_setting(column)
  local data = column.data
  if not vocabulary.first_of(column.words, LOSS_WORDS) then return column.unit.base and not data.varies end
  local steps = data.values / ((column.words.att or column.words.atten) and 1 or 5) -- an attenuator's, in dB
  local is_stepped = not data.has_other_cells and (steps - steps:floor()):max() == 0
  return is_stepped or vocabulary.first_of(column.words, SETTING_WORDS) or (#data.values > 1 and not data.varies)
end

---An analyser logs its attenuator, its reference level and its bandwidth beside the level that it measured.
---@param own emshield.FileColumn[]
local function set_aside_settings(own)
  local measured = tables.filter(own, function(column)
    return column.kind == "s" or (not column.kind and column.unit.kind == "level")
  end)
  local has_load, has_se = tables.find(tables.map(measured, "role"), "load"), tables.find(tables.map(own, "rest"), "se")
  local has_sweep = tables.filter(own, function(column) return is_frequency(column) and column.data.varies end)[1]
  for _, column in ipairs(own) do
    local is_range = has_se and (column.rest == "se low" or column.rest == "se high") -- as em.write puts them
    local is_constant, left = not column.data.varies, own[column.index - 1]
    -- A trace with one number a point may be saved with a second that is 0.
    local is_filler = is_constant and left and left.label == column.label and column.label ~= ""
      and tonumber(column.data.first) == 0
    if is_frequency(column) then
      if has_sweep and is_constant and column.data.first ~= "" then column.kind = "aside" end
    elseif is_filler or is_range or column.kind == "se" and measured[1] and is_setting(column) then
      column.kind = "aside"
    elseif column.rest:find("^ref%a* le?ve?l$") and is_constant and measured[2] and not has_load then
      column.kind, column.role = "aside", nil
    end
  end
end

---"RL" and "EPS" are specimens where the table says shielding, or beside the like curves of other specimens.
---@param column emshield.FileColumn that is named as a reflection or a material's constant
---@param own emshield.FileColumn[]
---@return any
local function may_be_specimen(column, own)
  local constant, mean, has_like, has_partner = column.constant, column.data.values:mean(), false, false
  for _, other in ipairs(own) do
    local is_curve = not (other.kind or other.constant or other.refusal) and other.data.varies
    has_like = has_like or is_curve and other.unit.name == column.unit.name
      and other.data.values:mean() * (mean > 0 and 1 or -1) > LEAST_DECIBELS
    has_partner = has_partner or other.part == "absorption" or other.term
      or constant and other.constant and other.constant.of ~= constant.of
  end
  local is_told = has_like or settings.subject(column.block.titles) == (mean > 0 and "se" or "s")
  return column.unit.kind == "level" or is_told and math.abs(mean) > LEAST_DECIBELS and (constant or not has_partner)
    or constant and constant.certainty == "possible" and not has_partner
end

---With other letters about, "SE A" and "SE B" are specimens, and not terms. Alone, "SE A" may be either.
---@param own emshield.FileColumn[]
local function settle_terms(own)
  local letters = table.concat(tables.map(own, "letter"))
  local are_specimens = letters:find("[^ramt]") and not (letters:find("r") and letters:find("a"))
  local is_lone = #tables.map(own, "term") == 1
  for _, column in ipairs(own) do
    if column.constant or column.part == "reflection" and (column.words.rl or column.unknown or column.foreign) then
      column.may_be_specimen = may_be_specimen(column, own)
      if column.part and column.may_be_specimen then column.kind = nil end
    elseif column.letter and are_specimens then
      column.term = nil
    elseif column.term and column.may_be_specimen and is_lone then
      column.caveat = ("is taken as the whole shielding, though its name could mean the %s term"):format(column.term)
      column.term, column.is_last_resort = nil, true
    end
  end
end

---Beside the terms of the shielding, a column called "Total" is the whole, if no other is.
---@param own emshield.FileColumn[]
local function settle_totals(own)
  local has_terms = false
  for _, column in ipairs(own) do
    if column.kind == "se" and not column.term or column.to ~= column.from then return end
    has_terms = has_terms or (column.term or column.part) ~= nil
  end
  for _, column in ipairs(own) do
    local is_total = column.words.total or column.rest == "t" and column.unit.is_db and column.data.values:min() >= 0
    if has_terms and is_total and not column.kind and column.unit.kind ~= "level" then column.kind = "se" end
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

---@param column emshield.FileColumn whose first cell is no number
---@return boolean whether it ends in one, or starts blank and has one in its middle
local function has_later_numbers(column)
  local texts = columns.texts(column)
  return numbers.is_number(texts[#texts]) or numbers.is_blank(texts[1]) and numbers.is_number(texts[#texts // 2 + 1])
end

---@param sheet emshield.Sheet gets the block's columns
---@param block emshield.Block
function survey.add_columns(sheet, block)
  local own, declared = {}, declared_units(block)
  for index, data in ipairs(without_totals(sheet, block)) do
    local column = tables.merge(block.header[index] or UNNAMED,
      { sheet = sheet, block = block, number = #sheet.columns + 1, index = index, data = data })
    column.label = column.group and column.group .. " " .. column.title or column.title
    own[index], sheet.columns[column.number] = column, column
  end
  for index, column in ipairs(own) do
    local has_numbers = numbers.is_number(column.data.first)
    local next_unit = has_numbers and unit_alone(own[index + 1]) or nil
    column.unit_column = next_unit and own[index + 1]
    local said = meaning_of(column, numbers.unit_of(column.data.first) or next_unit, declared[index])
    for key, value in pairs(said) do column[key] = value end
    local is_named = (column.kind or column.role) and not column.is_spanned
    if not (is_named or has_numbers or has_later_numbers(column)) then column.kind = "aside" end
  end
  assume_frequencies(own)
  set_aside_settings(own)
  settle_terms(own)
  settle_totals(own)
  local frequency = tables.filter(own, is_frequency)[1]
  for _, column in ipairs(own) do
    -- Of two side by side, the second serves, unless it is hidden.
    local is_passed_over = sheet.hidden[column.index] and column.index > 1 and is_frequency(own[column.index - 1])
    if is_frequency(column) and not is_passed_over then frequency = column end
    column.frequency = frequency
  end
end

return survey
