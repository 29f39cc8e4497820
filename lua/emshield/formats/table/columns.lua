-- A table's columns, each with its meaning, its numbers and the frequencies that it stands against.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local meaning = require "emshield.formats.table.meaning"
local numbers = require "emshield.formats.table.numbers"
local selection = require "emshield.formats.selection"
local tables = require "emshield.support.tables"
local units = require "emshield.formats.units"

local columns = {}

---@class emshield.FileColumn: emshield.Meaning, emshield.Heading
---@field number integer counted through all blocks
---@field label string by which messages call it
---@field index integer in its block
---@field block emshield.Block
---@field data emshield.TextColumn
---@field unit_column emshield.FileColumn? whose cells are the units of this one's
---@field frequency emshield.FileColumn?

---@class emshield.Sheet: emshield.TableText
---@field columns emshield.FileColumn[]

local UNNAMED = { name = "", title = "", aliases = {} }
local OTHER_AXES = { "time", "wavelength", "index", "no", "point", "angle", "theta", "thickness" }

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

---A column's own name speaks first; then what stands above it, its cells and the instrument's settings.
---@param heading emshield.Heading
---@param settings emshield.Settings
---@param cell_unit emshield.FileUnit?
---@return emshield.Meaning
local function meaning_of(heading, settings, cell_unit)
  local title = heading.title
  local found = meaning.of(title)
  if found.kind == "frequency" or (cell_unit or {}).kind == "frequency" and not found.kind then
    found.kind, found.unit = "frequency", cell_unit or found.unit or settings.frequency_unit
    return found
  end
  if heading.group and not found.kind then
    title = heading.group .. " " .. title
  elseif not found.kind then
    title = setting_for(settings.parameters, title) .. " " .. title
  end
  if not (found.form or found.unit or found.refusal or cell_unit) then
    title = title .. " " .. setting_for(settings.forms, heading.title)
  end
  local unit = not found.unit and (cell_unit or not found.form and settings.value_unit)
  if unit then title = ("%s (%s)"):format(title, unit.name) end
  local completed = meaning.of(title)
  completed.rest = completed.rest .. (heading.group or "")
  return completed.kind == "frequency" and found or completed
end

---@param block emshield.Block
---@param index integer
---@return emshield.Heading
local function heading_of(block, index)
  return block.header and block.header[index] or UNNAMED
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

---A table that names no frequency has it under each X, or else in its first column of numbers.
---@param own emshield.FileColumn[]
---@param settings emshield.Settings
local function assume_frequencies(own, settings)
  local assumed = tables.filter(own, function(column) return column.name:lower():find("^x%d*$") end)
  if not assumed[1] then
    assumed = { tables.filter(own, function(column) return numbers.is_number(column.data.first) end)[1] }
  end
  for _, column in ipairs(assumed) do
    local said = meaning.of(column.title)
    if not (said.kind or said.unit or tables.filter(OTHER_AXES, function(word) return said.words[word] end)[1]) then
      column.kind, column.unit, column.form, column.refusal = "frequency", settings.frequency_unit, nil, nil
      column.is_assumed = true
    end
  end
end

---An analyser logs its attenuator and its reference level beside the level that it measured.
---@param own emshield.FileColumn[]
local function set_aside_settings(own)
  local measured = tables.filter(own, function(column)
    return column.kind == "s" or (not column.kind and (column.unit or {}).kind == "level")
  end)
  local has_load = tables.find(tables.map(measured, "role"), "load")
  for _, column in ipairs(own) do
    local words, values = column.words, column.data.values
    if (words.att or words.atten or words.attenuation) and measured[1] then
      local is_stepped = not column.data.has_other_cells and (values / 5 - (values / 5):floor()):max() == 0
      if is_stepped or not words.attenuation or (#values > 1 and not column.data.varies) then column.kind = "aside" end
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
  for _, column in ipairs(own) do
    if column.letter and not are_terms and letters:find("[^ramt]") then column.term = nil end
  end
end

---@param sheet emshield.Sheet gets the block's columns
---@param block emshield.Block
function columns.add(sheet, block)
  local converted = core.convert_rows(sheet.content, block.runs, sheet.separator, block.width, block.rows)
  local own = {}
  for index, data in ipairs(converted) do
    local heading = heading_of(block, index)
    local next_unit = numbers.is_number(data.first) and unit_alone(converted[index + 1], heading_of(block, index + 1))
    local column = tables.merge(heading, meaning_of(heading, block.settings, numbers.unit_of(data.first) or next_unit),
      { number = #sheet.columns + 1, index = index, block = block, data = data, has_unit_column = next_unit and true })
    column.label = heading.group and heading.group .. " " .. heading.title or heading.title
    if not (column.kind or column.role or numbers.is_number(data.first)) then
      local texts = columns.texts(sheet, column)
      column.kind = not numbers.is_number(texts[#texts]) and "aside" or nil
    end
    own[index], sheet.columns[column.number] = column, column
  end
  if not tables.find(tables.map(own, "kind"), "frequency") then assume_frequencies(own, block.settings) end
  set_aside_settings(own)
  settle_terms(own)
  local frequency = tables.filter(own, function(column) return column.kind == "frequency" end)[1]
  for index, column in ipairs(own) do
    frequency = column.kind == "frequency" and column or frequency
    column.frequency, column.unit_column = frequency, column.has_unit_column and own[index + 1] or nil
  end
end

return columns
