-- em.read: from an instrument's files to a measurement.
local columns = require "emshield.measurement.columns"
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local measurement = require "emshield.measurement.measurement"
local rows = require "emshield.measurement.rows"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local text = require "emshield.measurement.text"
local touchstone = require "emshield.measurement.touchstone"

local read = {}

local PORT = { name = "port", unit = "", min = 1, max = 99, whole = true, scalar = true }

---@param unit any
---@param owner string
---@return string
local function checked_unit(unit, owner)
  return type(unit) == "string" and rows.HERTZ[unit:lower()] and unit:lower()
    or errors.fail("%s: must be Hz, kHz, MHz, GHz or THz, got %s", owner, errors.show(unit))
end

---@param given any
---@param owner string
---@return (string|integer)[]
local function checked_columns(given, owner)
  return schema.list(tables.is_plain(given) and given or { given }, owner, function(column)
    return type(column) == "string" and column or math.tointeger(column)
      or errors.fail("%s: must be a name or a number, got %s", owner, errors.show(column))
  end)
end

---@param given any
---@param owner string
---@return integer[]
local function checked_ports(given, owner)
  local ports = schema.list(given, owner, function(port, place) return schema.value(PORT, port, place) end)
  return #ports == 2 and ports[1] ~= ports[2] and ports or errors.fail("%s: must be two different ports", owner)
end

read.schema = schema.new(tables.join({
  { name = "reference", convert = files.checked_path, optional = true, help = "a file whose trace is subtracted" },
  { name = "noise_floor", convert = files.checked_path, optional = true, help = "a file with the set-up's noise" },
  { name = "frequency_unit", convert = checked_unit, optional = true, help = "Hz to THz, in place of the file's" },
  { name = "column", convert = checked_columns, optional = true,
    help = "a table's column, by name or number; several are specimens" },
  { name = "quantity", choices = columns.QUANTITIES, optional = true, help = "what that column holds" },
  { name = "decimal", choices = { ".", "," }, optional = true, help = "a table's decimal mark" },
  { name = "ports", convert = checked_ports, optional = true, help = "a Touchstone file's sending and receiving port" },
}, measurement.SPECIMEN))

---@param path string
---@param options table
---@param used table<string, true> gets the options that had a meaning for this file
---@return emshield.Trace
local function load_trace(path, options, used)
  local content = text.load(path)
  if touchstone.recognises(path, content) then
    used.ports = true
    return touchstone.parse(path, content, options)
  end
  used.column, used.quantity, used.decimal = true, true, true
  return columns.parse(path, content, options)
end

---A reader of one column of each specimen's file. The reference and the noise floor are loaded once, for them all.
---@param options table with one column at most
---@param folder string?
---@param used table<string, true>
---@return fun(path: string): emshield.Measurement
local function specimen_reader(options, folder, used)
  local reduction = tables.merge(options, { name = false })
  for _, role in ipairs { "reference", "noise_floor" } do
    reduction[role] = options[role] and load_trace(files.from(options[role], folder), options, used)
  end
  return function(path)
    local trace = load_trace(path, options, used)
    if trace.is_level and not options.reference then
      errors.fail("%s: holds a received level, which is shielding only against the option 'reference'", path)
    end
    return measurement.reduce(trace, reduction)
  end
end

---@param path any
---@param options table
---@param folder string?
---@return string[] paths less the reference and the noise floor, which a wildcard may catch too
local function specimen_paths(path, options, folder)
  local paths = tables.flatten(tables.map(tables.is_list(path) and path or { path or false }, function(pattern)
    return files.matching(files.from(files.checked_path(pattern, "read"), folder))
  end))
  local others = tables.map(tables.join({ options.reference }, { options.noise_floor }), function(other)
    return (files.from(other, folder):gsub("^%./", ""))
  end)
  local own = tables.filter(paths, function(one) return not tables.find(others, (one:gsub("^%./", ""))) end)
  return own[1] and own or paths
end

---@param path any one, a pattern, or a list of those
---@param given table?
---@param folder string? that relative paths start from
---@return emshield.Measurement
function read.read(path, given, folder)
  local options = schema.check(read.schema, given == nil and {} or given, "read")
  local paths, used, specimens = specimen_paths(path, options, folder), {}, {}
  local readers = tables.map(options.column or { false }, function(column)
    return specimen_reader(tables.merge(options, { column = column }), folder, used)
  end)
  for _, own in ipairs(paths) do
    for k, read_specimen in ipairs(readers) do
      local specimen = read_specimen(own)
      if readers[2] then specimen.name = ("%s, column %s"):format(specimen.name, options.column[k]) end
      specimens[#specimens + 1] = specimen
    end
  end
  for _, name in ipairs { "ports", "column", "quantity", "decimal" } do
    if options[name] and not used[name] then
      local kind = used.ports and "Touchstone file" or "table"
      errors.fail("%s: the option '%s' has no meaning for a %s", paths[1], name, kind)
    end
  end
  if specimens[2] then return measurement.average(specimens, options) end
  specimens[1].name = options.name or specimens[1].name
  return specimens[1]
end

return read
