-- Tables whose frequencies run along a row.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local header = require "emshield.formats.table.header"
local lines = require "emshield.formats.table.lines"
local numbers = require "emshield.formats.table.numbers"
local rows = require "emshield.formats.rows"
local tables = require "emshield.support.tables"
local text = require "emshield.formats.text"

local across = {}

local LARGEST_LEVEL = 1e4 -- a number beyond this is no level, in any unit
local SWEEP_FROM = 8 -- this many even steps are no chance

---@class emshield.LabelledRow
---@field line integer
---@field label string the text before its first number
---@field cells string[] from that number on
---@field start integer that number's column

---@param cells string[]
---@param line integer
---@return emshield.LabelledRow
local function labelled(cells, line)
  local start = 1
  while not numbers.is_number(cells[start]) do start = start + 1 end
  return { line = line, label = text.trim(table.concat(cells, " ", 1, start - 1)), cells = cells, start = start }
end

---@param row emshield.LabelledRow
---@return number[] values of the cells that are numbers
local function values_of(row)
  return tables.map(row.cells, function(cell) return (numbers.read(cell, { [","] = true }) or {}).value end)
end

---@param values number[]
---@return boolean
local function rise(values) return #values >= 2 and core.trend(core.array(values)).rises == #values - 1 end

---@param values number[]
---@return boolean
local function looks_like_sweep(values)
  if not rise(values) then return false end
  local is_even = #values >= SWEEP_FROM
  for k = 2, #values do
    is_even = is_even and math.abs((values[k] - values[k - 1]) / (values[2] - values[1]) - 1) < 0.01
  end
  return is_even or values[1] >= rows.HERTZ_FROM
end

---Whether rising numbers without a name head the row below, and are not the first row of an upright table.
---@param first emshield.LabelledRow
---@param second emshield.LabelledRow
---@return boolean
local function heads(first, second)
  local above, below = values_of(first), values_of(second)
  if math.abs(below[#below] or math.huge) > LARGEST_LEVEL or looks_like_sweep(below) then return false end
  return looks_like_sweep(above) or (#above > 2 and first.label ~= second.label)
end

---@param words string
---@return emshield.TextLine
local function title(words) return { line = 0, text = words:sub(1, 200), is_comment = true } end

---Whether the first row of numbers is named as the frequencies, and whether no upright table could start so.
---@param row emshield.LabelledRow
---@return boolean is_named
---@return boolean is_plain
local function judge_first(row)
  local values, has_units = values_of(row), true
  for index = row.start, #row.cells do
    has_units = has_units and (numbers.unit_of(row.cells[index]) or {}).kind == "frequency"
  end
  local corner, names_columns = row.label:match("^([^/\\]+)[/\\](.*)$") -- as in "Sample / Frequency"
  return has_units or header.is_frequency(row.label), (has_units and #values > 2)
    or (looks_like_sweep(values) and values[1] >= rows.HERTZ_FROM)
    or corner ~= nil and #names_columns > 3 and not header.is_frequency(corner)
end

---The rows of numbers, if all stand under one of frequencies, and none is a row of an upright table.
---@param source emshield.TableText
---@param is_told boolean that the first of them holds the frequencies
---@return emshield.LabelledRow[]?
---@return emshield.TextLine[]? titles the text above them
---@return boolean? is_named whether the first is named as the frequencies, or only looks so
local function find_rows(source, is_told)
  local found, titles, is_named, is_plain = {}, {}, is_told, is_told
  for number, line in text.lines(source.content) do
    local remark = lines.comment_in(line)
    local cells = lines.split(remark or line, source.separator)
    local row = not remark and numbers.count(cells, 2) == 2 and labelled(cells, number)
    if not row then
      local is_header = cells[2] and numbers.count(cells) == 0 and header.frequency_in(cells)
      if not is_told and (number > lines.LONGEST_PREAMBLE or is_header) then return nil end
      if cells[1] and not found[1] then table.insert(titles, title(table.concat(cells, "\t"))) end
    elseif not found[1] then
      if not is_told then is_named, is_plain = judge_first(row) end
      if not (is_named or rise(values_of(row))) then return nil end
    elseif #cells > #found[1].cells then
      if not is_told then return nil end
      errors.fail("%s:%d: has more cells than the frequencies in line %d", source.path, number, found[1].line)
    elseif is_named and row.label == "" and not is_plain or not (is_named or found[2] or heads(found[1], row)) then
      return nil -- an upright table, whose header may number the specimens
    end
    found[#found + 1] = row or nil
  end
  if is_told and not found[2] then errors.fail("%s: has no row of values under a row of frequencies", source.path) end
  return found[2] and found, titles, is_named
end

---@param source emshield.TableText
---@param look emshield.SheetLook?
---@param along "row"|"column"|nil the option `frequency_along`
---@return emshield.TableText source as it was, or turned so that its frequencies run down a column
function across.upright(source, look, along)
  if along == "column" then return source end
  local found, titles, is_named = find_rows(source, along == "row")
  if not found then return source end
  local start, turned = found[1].start, {}
  for column = 1, #found[1].cells do
    turned[column] = (column < start or source.hidden[column]) and "" or table.concat(tables.map(found, function(row)
      return ((row.cells[column] or ""):gsub('[\t"]', " "))
    end), "\t")
  end
  local names, scales = {}, {}
  for index, row in ipairs(found) do
    names[index] = text.trim(table.concat(row.cells, " ", 1, math.min(start - 1, #row.cells)))
    scales[index] = look and look.row_scales[row.line]
  end
  if not header.is_frequency(names[1]) then titles[#titles + 1], names[1] = title(names[1]), "Frequency" end
  turned[math.max(1, start - 1)] = table.concat(names, "\t") .. (start == 1 and "\n" .. turned[1] or "")
  local guess = ("line %d is taken as the frequencies, though it is not named so; the option 'frequency_along' "
    .. "settles that"):format(found[1].line)
  local why = is_named and "" or ("its frequencies seem to run along row %d; it is "):format(found[1].line)
  return { path = ("%s (%sturned, so that a line is a column)"):format(source.path, why),
           content = table.concat(turned, "\n"), separator = "\t", has_cells = source.has_cells, hidden = {},
           scales = scales, titles = titles, note = not is_named and guess or nil }
end

return across
