-- Finds the shielding among a table's columns, and refuses to choose between equals.
local blocks = require "emshield.measurement.blocks"
local errors = require "emshield.support.errors"
local headers = require "emshield.measurement.headers"
local numbers = require "emshield.measurement.numbers"
local rows = require "emshield.measurement.rows"
local tables = require "emshield.support.tables"

local columns = {}

---@class emshield.Column: emshield.Meaning
---@field name string
---@field number integer counted through all blocks
---@field block emshield.Block
---@field cells string[]
---@field frequency emshield.Column? the one that it is plotted against

---@class emshield.Sheet: emshield.Rows
---@field columns emshield.Column[]
---@field options table
---@field marks emshield.Marks

---@param block emshield.Block
---@param list emshield.Column[] gets the block's columns
local function add_columns(block, list)
  local own, frequency = {}, nil
  for index, name in ipairs(block.names) do
    local cells = block.cells[index]
    local _, cell_unit = numbers.parse(cells[1], { ["."] = true })
    local column = headers.meaning(name)
    local unit = numbers.is_unit(cell_unit) and headers.meaning(cell_unit).unit or nil
    if not column.kind and (rows.HERTZ[unit] or (index == 1 and table.concat(block.names) == "")) then
      column.kind = "frequency"
    end
    column.unit = column.unit or unit or (column.kind == "frequency" and block.frequency_unit)
      or (column.kind ~= "frequency" and not column.form and block.value_unit) or nil
    column.form = (column.form == nil or column.form == "magnitude") and (column.unit or ""):find("^db") and "db"
      or column.form
    column.name, column.number, column.block, column.cells = name, #list + 1, block, cells
    if not (column.kind or column.role or numbers.is_number(cells[1]) or numbers.is_number(cells[#cells])) then
      column.kind = "aside"
    end
    frequency = frequency or (column.kind == "frequency" and column)
    own[index], list[#list + 1] = column, column
  end
  for _, column in ipairs(own) do
    frequency = column.kind == "frequency" and column or frequency
    column.frequency = frequency or nil
  end
end

---@param sheet emshield.Sheet
---@param accepts fun(column: emshield.Column): any
---@return emshield.Column[]
local function where(sheet, accepts)
  return tables.map(sheet.columns, function(column)
    return column.frequency and column.kind ~= "frequency" and accepts(column) and column or nil
  end)
end

---@param list emshield.Column[]
---@return string
local function listed(list)
  return table.concat(tables.map(list, function(column, index)
    return index <= 30 and ("%d %s"):format(column.number, errors.show(column.name)) or nil
  end), ", ")
end

---@param sheet emshield.Sheet
---@param list emshield.Column[]
---@return emshield.Column?
local function only(sheet, list)
  if list[2] then
    errors.fail("%s: several columns could be meant (%s); choose one with the option 'column'", sheet.path,
      listed(list))
  end
  return list[1]
end

---@param sheet emshield.Sheet
---@param wanted string|integer
---@return emshield.Column
local function named(sheet, wanted)
  local bare = tostring(wanted):lower()
  local list = where(sheet, function(column) return column.number == wanted or column.name:lower() == bare end)
  if not list[1] then
    list = where(sheet, function(column) return column.name:lower():match("^(.-)%s*[(%[][^()]*[)%]]$") == bare end)
  end
  return only(sheet, list)
    or errors.fail("%s: has no column %s; it has %s", sheet.path, errors.show(wanted), listed(sheet.columns))
end

---@param column emshield.Column
---@return boolean
local function is_size(column)
  return column.form ~= "phase" and column.form ~= "imaginary"
end

-- Where one parameter is given in several forms, this one is used.
local PREFERENCE = { real = 1, db = 2, magnitude = 3 }

---One column for each trace of an S-parameter.
---@param sheet emshield.Sheet
---@param parameter string
---@return emshield.Column[]
local function traces_of(sheet, parameter)
  local list = where(sheet, function(column)
    return column.kind == "s" and column.parameter == parameter and is_size(column)
  end)
  return tables.map(list, function(column)
    for _, other in ipairs(list) do
      if other.rest == column.rest and other.block == column.block
        and (PREFERENCE[other.form] or 4) < (PREFERENCE[column.form] or 4) then return nil end
    end
    return column
  end)
end

---@param sheet emshield.Sheet
---@return emshield.Column[]
local function se_columns(sheet)
  local list, parts = where(sheet, function(column) return column.kind == "se" and is_size(column) end), {}
  for _, column in ipairs(list) do parts[column.part or ""] = true end
  -- With both R and A present the letters are terms, and not specimens.
  return parts.r and parts.a and tables.filter(list, function(column) return not column.part end) or list
end

---@param sheet emshield.Sheet
---@return emshield.Column
local function choose(sheet)
  if sheet.options.column then return named(sheet, sheet.options.column) end
  local unknown = where(sheet, function(column)
    return not column.kind and is_size(column) and column.role ~= "reference"
  end)
  local has_reference = where(sheet, function(column) return column.role == "reference" end)[1]
  local loads = where(sheet, function(column)
    return column.role == "load" and column.kind ~= "aside" and is_size(column)
  end)
  local wants_level = sheet.options.reference
  local column = not wants_level and only(sheet, se_columns(sheet))
    or (has_reference and only(sheet, loads[1] and loads or unknown))
    or only(sheet, traces_of(sheet, "s21")) or only(sheet, traces_of(sheet, "s12"))
    or only(sheet, se_columns(sheet))
    or ((wants_level or sheet.options.quantity) and only(sheet, unknown[1] and unknown or { has_reference }))
  if column then return column end
  if not where(sheet, function() return true end)[1] then
    errors.fail("%s: no column is named as a frequency (%s)", sheet.path, listed(sheet.columns))
  end
  return errors.fail("%s: no column is named as SE, S21 or a reference and a load (%s); choose one with the options "
    .. "'column' and 'quantity'", sheet.path, listed(sheet.columns))
end

---@param sheet emshield.Sheet
---@param column emshield.Column
---@param cells string[]? in place of the column's own
---@return number[] values
---@return table<integer, string> units of the cells that have one
local function values_of(sheet, column, cells)
  local values, cell_units = {}, {}
  for row, cell in ipairs(cells or column.cells) do
    local value, detail, inferred = numbers.parse(cell, sheet.marks)
    if not value then rows.fail(sheet, row, "%s in column %d %s", errors.show(cell), column.number, detail) end
    if detail ~= "" then
      cell_units[row] = headers.meaning(detail).unit
      if (column.kind == "frequency") ~= (rows.HERTZ[cell_units[row]] ~= nil)
        or (column.kind ~= "frequency" and cell_units[row] ~= column.unit) then
        rows.fail(sheet, row, "%s has another unit than the rest of column %d", errors.show(cell), column.number)
      end
    end
    if inferred and not sheet.noted_thousands and not sheet.options.decimal then
      sheet.noted_thousands = true
      table.insert(sheet.notes, ("%s on line %d is read as %s, since other cells use the other decimal mark"):format(
        errors.show(cell), sheet.lines[row], errors.show(value)))
    end
    values[row] = value
  end
  return values, cell_units
end

---@param a emshield.Column
---@param b emshield.Column
---@return boolean
local function same_frequencies(a, b)
  return a.frequency == b.frequency or (not b.block.problem and a.frequency.unit == b.frequency.unit
    and table.concat(a.frequency.cells, "\n") == table.concat(b.frequency.cells, "\n"))
end

---@param sheet emshield.Sheet
---@param column emshield.Column
---@return emshield.Parameter
local function parameter_of(sheet, column)
  if numbers.complex_parts(column.cells[1]) then
    local re, im = {}, {}
    for row, cell in ipairs(column.cells) do
      local first, second = numbers.complex_parts(cell)
      re[row], im[row] = first or cell, second or "0"
    end
    return rows.parameter(sheet, "real", values_of(sheet, column, re), (values_of(sheet, column, im)))
  end
  local partners = where(sheet, function(other)
    return other.kind == "s" and other.parameter == column.parameter and other.rest == column.rest
      and other.form == (column.form == "real" and "imaginary" or "phase") and same_frequencies(column, other)
  end)
  local values, partner, form = values_of(sheet, column), not partners[2] and partners[1] or nil, column.form
  if form == "real" and not partner then
    errors.fail("%s: column %s is a real part, without one imaginary part", sheet.path, errors.show(column.name))
  elseif not form then
    -- No magnitude is negative, but positive values could be either.
    form = rows.array(sheet, values):min() < 0 and "db" or errors.fail("%s: column %s could be in dB or linear; set "
      .. "the option 'quantity' to \"s21_db\" or \"s21_magnitude\"", sheet.path, errors.show(column.name))
  end
  return rows.parameter(sheet, form, values, partner and (values_of(sheet, partner)), partner and partner.unit == "rad")
end

---@param sheet emshield.Sheet
---@param column emshield.Column
---@return emshield.Array level in dB
local function level_of(sheet, column)
  local linear = (column.unit or ""):match("^[mun]?([vw])")
  if not linear then return parameter_of(sheet, column).db end
  return rows.checked(sheet, values_of(sheet, column), "magnitude"):db() / (linear == "w" and 2 or 1)
end

local QUANTITIES = {
  se = { kind = "se" },
  s21_db = { kind = "s", parameter = "s21", form = "db" },
  s21_magnitude = { kind = "s", parameter = "s21", form = "magnitude" },
  level = { kind = false, form = "db" },
}
columns.QUANTITIES = tables.keys(QUANTITIES)

---A column that the user chose, and whose name says nothing, is judged by its sign, and not silently.
---@param sheet emshield.Sheet
---@param column emshield.Column
local function judge_by_sign(sheet, column)
  local values = rows.array(sheet, (values_of(sheet, column)))
  local quantity = (column.unit or "db") == "db" and values:max() < 0 and "s21_db"
    or ((column.unit == "db" or (not column.unit and values:max() > 1)) and values:min() >= 0 and "se")
    or errors.fail("%s: the name of column %s does not say what it holds; set the option 'quantity' (%s)", sheet.path,
      errors.show(column.name), table.concat(columns.QUANTITIES, ", "))
  for key, value in pairs(QUANTITIES[quantity]) do column[key] = value end
  table.insert(sheet.notes, ("column %s is taken as %s by its sign; the option 'quantity' sets that"):format(
    errors.show(column.name), quantity))
end

---@param sheet emshield.Sheet
---@param column emshield.Column
---@param frequency emshield.Array
---@return emshield.Trace
local function trace_of(sheet, column, frequency)
  local trace = { name = sheet.path, notes = sheet.notes, frequency = frequency,
    origin = "column " .. listed { column } }
  if column.unit == "%" or (column.kind == "se" and column.form == "magnitude" and not sheet.options.quantity) then
    errors.fail("%s: column %s is not in dB, and could be a share of the field or of the power; convert it", sheet.path,
      errors.show(column.name))
  end
  local reference = column.kind ~= "se" and column.role ~= "reference" and only(sheet, where(sheet, function(other)
    return other.role == "reference" and other.kind ~= "aside" and is_size(other) and same_frequencies(column, other)
  end))
  local is_level = sheet.options.reference or sheet.options.quantity == "level" or (column.unit or "db") ~= "db"
  if not (column.kind == "se" or column.kind == "s" or reference or is_level) then judge_by_sign(sheet, column) end

  if column.kind == "se" then
    local levels = tables.map(values_of(sheet, column), function(se) return -se end)
    trace.se, trace.is_reduced = 0 - rows.checked(sheet, levels, "db"), true
    if trace.se:max() < -3 then
      table.insert(sheet.notes, "its shielding is negative throughout; if it is S21, set 'quantity' to \"s21_db\"")
    end
  elseif reference then
    if reference.unit ~= column.unit then errors.fail("%s: the reference and the load differ in unit", sheet.path) end
    reference.form = reference.form or column.form
    local before, after = level_of(sheet, reference), level_of(sheet, column)
    trace.se, trace.is_reduced, trace.origin = before - after, true, "columns " .. listed { reference, column }
    if column.unit == "db" and after:min() > 0 and sheet.options.quantity ~= "level" then
      table.insert(sheet.notes, trace.origin .. " are taken as levels, and subtracted; if each is a shielding, "
        .. "set 'column', and 'quantity' to \"se\"")
    end
  elseif column.kind ~= "s" then
    trace.se, trace.is_level = 0 - level_of(sheet, column), true
  else
    local to, from = column.parameter:match("(%d)(%d)")
    if to == from then
      errors.fail("%s: column %s is a reflection, not a transmission", sheet.path, errors.show(column.name))
    end
    local parameters = { s21 = parameter_of(sheet, column) }
    for name, own in pairs { s11 = from .. from, s12 = from .. to, s22 = to .. to } do
      local list = traces_of(sheet, "s" .. own)
      local usable = #list == 1 and same_frequencies(column, list[1])
        and (list[1].form or numbers.complex_parts(list[1].cells[1]))
      parameters[name] = usable and parameter_of(sheet, list[1]) or nil
    end
    return tables.merge(trace, rows.trace(sheet, frequency, parameters))
  end
  return trace
end

---Finds the decimal mark from all columns beside the chosen one.
---@param sheet emshield.Sheet
---@param column emshield.Column
local function settle_marks(sheet, column)
  local marks, frequencies = sheet.marks, column.frequency.cells
  if sheet.options.decimal then
    marks[sheet.options.decimal] = true
    return
  end
  numbers.observe(frequencies, marks)
  local is_open = not next(marks) and table.concat(frequencies):find(",", 1, true)
  for _, own in ipairs(where(sheet, function(other) return other.block == column.block end)) do
    if own.kind ~= "aside" then numbers.observe(own.cells, marks) end
  end
  if is_open and marks[","] then
    table.insert(sheet.notes, "commas in its frequencies are taken for decimals, as in its other columns")
  end
end

---@param path string
---@param content string
---@param options table those of em.read, with one column at most
---@return emshield.Trace
function columns.parse(path, content, options)
  local sheet = { path = path, notes = {}, columns = {}, options = options, marks = {} }
  for _, block in ipairs(blocks.split(path, content)) do add_columns(block, sheet.columns) end
  local column = choose(sheet)
  local block = column.block
  for key, value in pairs(QUANTITIES[options.quantity] or {}) do
    column[key] = key == "parameter" and column[key] or value
  end
  if not is_size(column) then
    errors.fail("%s: column %s is a phase or an imaginary part", path, errors.show(column.name))
  end
  if block.problem then errors.fail("%s:%d: %s", path, block.problem.line, block.problem.text) end
  if block.skipped then table.insert(sheet.notes, ("the text from line %d on is not data"):format(block.skipped)) end
  sheet.lines = block.lines
  settle_marks(sheet, column)

  local values, cell_units = values_of(sheet, column.frequency)
  local frequency = rows.frequency(sheet, values, function(row)
    return options.frequency_unit or cell_units[row] or column.frequency.unit
  end)
  return trace_of(sheet, column, frequency)
end

return columns
