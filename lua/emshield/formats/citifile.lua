-- CITIfile, as Keysight's analysers and simulators write it: packages of a frequency list and arrays of data.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local rows = require "emshield.formats.rows"
local tables = require "emshield.support.tables"
local text = require "emshield.formats.text"
local units = require "emshield.support.units"

local citifile = { name = "CITIfile", options = { "ports", "quantity" } }

local FORMS = { RI = "real", MAGANGLE = "magnitude", MA = "magnitude", DBANGLE = "db", DB = "db", MAG = "magnitude" }
local WITHOUT_PHASE = { DB = true, MAG = true }
local SHOWN_FORMS = { s21_db = "db", s21_magnitude = "magnitude", s21_power = "power" }

---@class emshield.Package
---@field name string?
---@field variables { name: string, count: integer?, list: table? }[]
---@field arrays { name: string, format: string, list: table? }[]

---@param _ string
---@param content string
---@return boolean
function citifile.recognises(_, content)
  for _, line in text.lines(content) do
    if line:find("^%s*[^%s!#]") then return line:sub(1, 200):upper():find("^%s*CITIFILE") ~= nil end
  end
  return false
end

---@param package emshield.Package
---@param words string[] of a line that starts with NAME, VAR or DATA
local function declare(package, words)
  if words[1] == "NAME" then
    package.name = words[2]
  elseif words[1] == "VAR" then
    table.insert(package.variables, { name = words[2] or "", count = tonumber(words[4]) })
  else
    table.insert(package.arrays, { name = table.concat(words, "", 2, #words - 1), format = words[#words] })
  end
end

---Lists follow in the order in which they were declared.
---@param declared table[]
---@param list table
---@param place string
local function assign(declared, list, place)
  local waiting = tables.filter(declared, function(one) return not one.list end)[1]
  if not waiting then errors.fail("%s: no VAR or DATA line declares this list", place) end
  waiting.list = list
end

---@param path string
---@param content string
---@return emshield.Package[]
local function read_packages(path, content)
  local packages, open = {}, nil
  for number, line, position in text.lines(content) do
    local keyword, package = (line:match("^%s*([^%s!#]*)")):upper(), packages[#packages]
    if open and keyword == open.closing then
      open = nil
    elseif open and keyword ~= "" then
      rows.append(open, { position = position, line = number, rows = 1 })
      open.separator = open.separator or (line:find(",") and "," or " ")
    elseif keyword:find("^CITIFILE") then
      table.insert(packages, { variables = {}, arrays = {} })
    elseif keyword == "BEGIN" or keyword == "VAR_LIST_BEGIN" or keyword == "SEG_LIST_BEGIN" then
      open = { runs = {}, rows = 0, line = number, closing = keyword:gsub("BEGIN", "END") }
      assign(keyword == "BEGIN" and package.arrays or package.variables, open, path .. ":" .. number)
    elseif keyword == "NAME" or keyword == "VAR" or keyword == "DATA" then
      declare(package, core.split_line(line:upper(), " "))
    end
  end
  if open then errors.fail("%s:%d: this list has no %s; the file is cut short", path, open.line, open.closing) end
  return packages
end

---@param path string
---@param content string
---@param list table
---@param columns integer[] those that must hold numbers
---@return emshield.Array[] values of each
local function numbers_of(path, content, list, columns)
  if list.rows == 0 then errors.fail("%s:%d: the list is empty", path, list.line) end
  local converted = core.convert_rows(content, list.runs, list.separator, columns[#columns] + 1, list.rows)
  local surplus = converted[#converted]
  if surplus.varies or surplus.first ~= "" then
    errors.fail("%s:%d: a row of this list has too many values", path, list.line)
  end
  return tables.map(columns, function(index)
    if not converted[index].has_other_cells then return converted[index].values end
    for row, cell in ipairs(core.column_cells(content, list.runs, list.separator, index)) do
      if not tonumber(cell) then
        errors.fail("%s:%d: %s is not a number", path, rows.line_in(list.runs, row), errors.show(cell))
      end
    end
    return errors.fail("%s:%d: a value of this list is not a finite decimal", path, list.line)
  end)
end

---@param path string
---@param content string
---@param package emshield.Package
---@param count integer of the values in an array
---@return emshield.Array
local function frequencies_of(path, content, package, count)
  local swept
  for _, variable in ipairs(package.variables) do
    if variable.name:find("^FREQ") then
      swept = variable
    elseif variable.count ~= 1 then
      errors.fail("%s: sweeps %s; export one sweep over frequency alone", path, errors.show(variable.name))
    end
  end
  if not (swept and swept.list) then errors.fail("%s: lists no frequencies; export it with them", path) end
  local mismatch = ("%s: announces %s frequencies, and its lists hold another number"):format(path, swept.count or "no")
  if swept.count ~= count then errors.fail(mismatch) end
  if swept.list.closing == "VAR_LIST_END" then
    return swept.list.rows == count and numbers_of(path, content, swept.list, { 1 })[1] or errors.fail(mismatch)
  end
  local first, last, points = table.unpack(numbers_of(path, content, swept.list, { 2, 3, 4 }))
  if points:sum() ~= count or points:min() < 1 or points:floor():sum() ~= count then errors.fail(mismatch) end
  return arrays.concat(tables.map(points:totable(), function(size, k)
    return errors.within(path, core.spaced, first[k], last[k], math.tointeger(size), false)
  end))
end

---@param package emshield.Package
---@param to integer
---@param from integer
---@return table?
local function array_of(package, to, from)
  local spellings = { ("S[%d,%d]"):format(to, from), ("S(%d,%d)"):format(to, from), "S" .. to .. from }
  return tables.filter(package.arrays, function(array) return tables.find(spellings, array.name) end)[1]
end

---@param path string
---@param packages emshield.Package[]
---@param ports integer[]?
---@return emshield.Package
---@return integer from
---@return integer to
local function choose(path, packages, ports)
  local names = tables.map(tables.flatten(tables.map(packages, "arrays")), "name")
  if not ports and table.concat(names, " "):find("S%A?%d?,?[3-9]") then
    errors.fail("%s: has more than two ports; choose two with the option 'ports', such as { 1, 3 }", path)
  end
  for _, pair in ipairs(ports and { ports } or { { 1, 2 }, { 2, 1 } }) do
    local holders = tables.filter(packages, function(package) return array_of(package, pair[2], pair[1]) end)
    if holders[2] then holders = tables.filter(holders, function(package) return package.name ~= "MEMORY" end) end
    if holders[2] then errors.fail("%s: holds the transmission %d times; export one", path, #holders) end
    if holders[1] then return holders[1], pair[1], pair[2] end
  end
  return errors.fail("%s: holds no transmission between those ports, such as S[2,1]; it has %s", path,
    names[1] and errors.show(table.concat(names, ", ")) or "no data")
end

---An analyser may save what its screen shows as the real parts, with zeros or the phases for the imaginary ones.
---@param package emshield.Package
---@param real emshield.Array
---@param imaginary emshield.Array
---@return boolean
local function is_displayed(package, real, imaginary)
  local size, name = real:abs():max(), (package.name or ""):upper()
  if imaginary:abs():max() >= 1e-9 * size then return real:max() < 0 and size > rows.LARGEST_LINEAR end
  return size > rows.LARGEST_LINEAR or (name:find("FORMAT") or name:find("DISP")) ~= nil
end

---@param sweep emshield.Rows
---@param name string the array's
---@param shown emshield.Array
---@param quantity string? the option
---@return emshield.Parameter
local function as_displayed(sweep, name, shown, quantity)
  if not quantity and shown:min() >= 0 and shown:max() < rows.LARGEST_LINEAR then
    rows.note(sweep, "%s holds formatted display values, which are taken as a linear magnitude", name)
    quantity = "s21_magnitude"
  end
  local form = SHOWN_FORMS[quantity] or errors.fail("%s: %s holds formatted display values, and not real and imaginary "
    .. "parts; if the screen showed its size, set the option 'quantity' to \"s21_db\" or \"s21_magnitude\"", sweep.path,
    name)
  return rows.parameter(sweep, form, rows.arranged(sweep, shown))
end

---@param path string
---@param content string
---@return emshield.Reader
function citifile.open(path, content)
  local packages = read_packages(path, content)
  return function(options, role)
    local package, from, to = choose(path, packages, options.ports)
    local list = array_of(package, to, from).list or errors.fail("%s: its transmission has no BEGIN and END", path)
    local sweep = rows.new(path, function(row) return rows.line_in(list.runs, row) end)
    rows.set_frequency(sweep, frequencies_of(path, content, package, list.rows),
      units.HERTZ[options.frequency_unit or "hz"])
    return { rows.network(sweep, from, to, function(i, j)
      local array = array_of(package, i, j)
      if not array then return nil end
      local form = FORMS[array.format] or errors.fail("%s: %s is given as %s; export it as RI, MAGANGLE or DBANGLE",
        path, array.name, errors.show(array.format))
      if not array.list or array.list.rows ~= list.rows then
        errors.fail("%s: %s lacks a value for each frequency", path, array.name)
      end
      local is_single = WITHOUT_PHASE[array.format] and array.list.separator == " "
      local size, other = table.unpack(numbers_of(path, content, array.list, is_single and { 1 } or { 1, 2 }))
      if form == "real" and is_displayed(package, size, other) then
        return as_displayed(sweep, array.name, size, options.quantity)
      elseif options.quantity and i == to and j == from and not role then
        rows.note(sweep, "it says itself what %s holds, so the option 'quantity' is not used", array.name)
      end
      return rows.parameter(sweep, form, rows.arranged(sweep, size), other and rows.arranged(sweep, other))
    end) }
  end
end

return citifile
