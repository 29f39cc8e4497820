-- The values of a column. C has converted the bare numbers; a column with anything else is read cell by cell.
local columns = require "emshield.formats.table.columns"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local numbers = require "emshield.formats.table.numbers"
local rows = require "emshield.formats.rows"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local cells = {}

local FIELDS = { "value", "imaginary", "spread", "above", "below" }
local AS_SHOWN = "its frequencies are read as their number format shows them; the option 'frequency_unit' names the "
  .. "unit of the numbers that are stored"

---@class emshield.Values
---@field value emshield.Array in Hz, if a frequency's cells have units of their own
---@field imaginary emshield.Array?
---@field spread emshield.Array?
---@field above emshield.Array? 1 where the true value is above the one written
---@field below emshield.Array?
---@field is_in_hertz boolean?
---@field gaps table<integer, true> the rows that it leaves empty
---@field problems table<integer, string> by row
---@field note string?

---What the columns of a block prove of its decimal mark.
---@param sheet emshield.Sheet
---@param block emshield.Block
---@return emshield.Marks
local function marks_of(sheet, block)
  local marks = {}
  for _, column in ipairs(sheet.columns) do
    if column.block == block and column.kind ~= "aside" then
      -- The numbers of a workbook say nothing of how its text was typed.
      marks["."] = marks["."] or (column.data.marks_decimals["."] and not sheet.has_cells)
      marks[","] = marks[","] or column.data.marks_decimals[","]
      if column.data.has_other_cells then numbers.observe(columns.texts(column), marks) end
    end
  end
  return marks
end

---@param column emshield.FileColumn
---@param marks emshield.Marks
---@return boolean
local function is_converted(column, marks)
  for mark, may_group in pairs(column.data.may_group) do
    if may_group and numbers.role_of(mark, marks) ~= "decimal" then return false end
  end
  return not column.data.has_other_cells and not (column.unit_column and column.unit_column.data.varies)
end

---@param column emshield.FileColumn
---@param reading emshield.Reading
---@return string? problem
local function unit_problem(column, reading)
  local unit, expected = reading.unit, column.unit
  if column.kind == "frequency" then
    local is_bound = reading.above or reading.below
    if reading.imaginary or is_bound or math.abs(reading.value) == math.huge then return "is not a frequency" end
    local is_frequency = unit and unit.kind == "frequency"
    if not unit or (is_frequency and (not expected.name or unit.is_angular == expected.is_angular)) then return nil end
  elseif not unit or unit.name == expected.name or (unit.kind == "angle" and column.form == "phase") then
    return nil
  end
  return "has another unit than the rest of its column"
end

---@param column emshield.FileColumn
---@param marks emshield.Marks
---@param options table
---@return emshield.Values
local function read_each(column, marks, options)
  local found, readings = { gaps = {}, problems = {} }, {}
  local unit_cells = column.unit_column and columns.texts(column.unit_column)
  for row, written in ipairs(columns.texts(column)) do
    local cell = unit_cells and written ~= "" and written .. " " .. unit_cells[row] or written
    local reading, problem = numbers.read(cell, marks)
    problem = problem or unit_problem(column, reading)
    if problem and numbers.is_blank(written) then
      found.gaps[row] = true
    elseif problem then
      found.problems[row] = ("%s in column %d %s"):format(errors.show(cell), column.number, problem)
    elseif reading.is_inferred and not (found.note or options.decimal) then
      found.note = ("%s on line %d is read as %s, since other cells use the other decimal mark"):format(
        errors.show(cell), rows.line_in(column.block.runs, row), errors.show(reading.value))
    end
    readings[row] = not problem and reading or { value = 0 }
  end
  found.is_in_hertz = column.kind == "frequency" and column.unit.name and not options.frequency_unit
    and tables.map(readings, "unit")[1] ~= nil
  for _, reading in ipairs(found.is_in_hertz and readings or {}) do
    reading.value = reading.value * ((reading.unit or column.unit).factor or 1)
  end
  for _, field in ipairs(FIELDS) do
    if tables.map(readings, field)[1] then
      found[field] = core.array(tables.map(readings, function(reading) return reading[field] or 0 end))
    end
  end
  return found
end

---@param column emshield.FileColumn
---@param options table
---@return emshield.Values
function cells.of(column, options)
  local data = column.data
  if not data.read then
    local block = column.block
    block.marks = block.marks or options.decimal and { [options.decimal] = true } or marks_of(column.sheet, block)
    data.read = is_converted(column, block.marks) and { value = data.values, gaps = {}, problems = {} }
      or read_each(column, block.marks, options)
    if column.kind == "frequency" and data.may_group[","] and not data.marks_decimals[","] and not options.decimal
      and numbers.role_of(",", block.marks) == "decimal" then
      data.read.note = "commas in its frequencies are taken for decimals, as in its other columns"
    end
  end
  return data.read
end

---A column at the points of a curve, at each of which it must have a good value.
---@param sweep emshield.TableRows
---@param column emshield.FileColumn
---@return emshield.Values
function cells.at(sweep, column)
  local found = cells.of(column, sweep.options)
  if next(found.problems) or next(found.gaps) then
    for point = 1, #(sweep.kept or found.value) do
      local row = sweep.kept and sweep.kept[point] or point
      if found.problems[row] then rows.fail(sweep, point, "%s", found.problems[row]) end
      if found.gaps[row] then rows.fail(sweep, point, "column %d has no value on this row", column.number) end
    end
  end
  if found.note then rows.note(sweep, "%s", found.note) end
  local arranged = {}
  for _, field in ipairs(FIELDS) do arranged[field] = found[field] and rows.arranged(sweep, found[field]) end
  return arranged
end

---What a frequency column's values are to be multiplied by.
---@param column emshield.FileColumn
---@param options table
---@return number? hertz nil if it has no unit
---@return string? note
function cells.frequency_unit(column, options)
  if column.refusal then columns.fail(column, "%s", column.refusal) end
  local unit = column.unit.kind == "frequency" and column.unit or units.NONE
  local turn = (column.is_angular or unit.is_angular) and 2 * math.pi or 1
  if options.frequency_unit then return units.HERTZ[options.frequency_unit] / turn end
  if column.doubt then
    columns.fail(column, "%s; set the option 'frequency_unit' to the unit of its numbers as they stand",
      column.doubt)
  elseif column.is_angular and not unit.is_angular and unit.name then
    columns.fail(column, "is named as angular, but is not in rad/s; correct its header")
  end
  if cells.of(column, options).is_in_hertz then return 1 / turn end
  local is_radians_a_second = column.is_angular and column.data.values:max() >= rows.HERTZ_FROM
  if not (unit.factor or column.scale or is_radians_a_second) then return nil end
  -- The header names the unit of the numbers as they are shown, and none is scaled to be shown in hertz.
  local shown = column.sheet.scales[column.index]
  if shown and (shown.hertz or (unit.factor or 1) > 1) then
    local is_written_out = shown.hertz and shown.hertz / shown.divisor == (unit.factor or 1)
    if not is_written_out and shown.count < #column.data.values - #tables.keys(cells.of(column, options).gaps) then
      columns.fail(column, "has number formats that divide only some of its values by a thousand or more; set the "
        .. "option 'frequency_unit' to the unit of the numbers that are stored")
    end
    return (shown.hertz or unit.factor) / shown.divisor / turn, not shown.hertz and AS_SHOWN or nil
  end
  return (unit.factor or 1) * (column.scale or 1) / turn
end

---@param a emshield.FileColumn
---@param b emshield.FileColumn
---@return boolean
function cells.same_frequencies(a, b)
  local one, other = a.frequency, b.frequency
  if one == other then return true end
  if b.block.problem or one.block.rows ~= other.block.rows or one.unit.name ~= other.unit.name then
    return false
  elseif one.data.has_other_cells or other.data.has_other_cells then
    return table.concat(columns.texts(one), "\n") == table.concat(columns.texts(other), "\n")
  end
  return (one.data.values - other.data.values):abs():max() == 0
end

return cells
