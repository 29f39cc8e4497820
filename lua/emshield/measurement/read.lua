-- em.read: from an instrument's files to a measurement.
local columns = require "emshield.measurement.columns"
local errors = require "emshield.errors"
local files = require "emshield.files"
local measurement = require "emshield.measurement.measurement"
local rows = require "emshield.measurement.rows"
local schema = require "emshield.schema"
local tables = require "emshield.tables"
local text = require "emshield.measurement.text"
local touchstone = require "emshield.measurement.touchstone"

local read = {}

local PORT = { name = "port", unit = "", min = 1, max = 99, whole = true, scalar = true }

read.schema = schema.new(tables.join({
  { name = "reference", convert = files.checked_path, optional = true, help = "a file whose trace is subtracted" },
  { name = "noise_floor", convert = files.checked_path, optional = true, help = "a file with the set-up's noise" },
  { name = "frequency_unit", optional = true, help = "Hz, kHz, MHz, GHz or THz, in place of the file's",
    convert = function(unit, owner)
      return type(unit) == "string" and rows.HERTZ[unit:lower()] and unit:lower()
        or errors.fail("%s: must be Hz, kHz, MHz, GHz or THz, got %s", owner, errors.show(unit))
    end },
  { name = "column", optional = true, help = "a table's column, by name or number", convert = function(column, owner)
    return type(column) == "string" and column or math.tointeger(column)
      or errors.fail("%s: must be a name or a number, got %s", owner, errors.show(column))
  end },
  { name = "quantity", choices = columns.QUANTITIES, optional = true, help = "what that column holds" },
  { name = "decimal", choices = { ".", "," }, optional = true, help = "a table's decimal mark" },
  { name = "ports", optional = true, help = "a Touchstone file's sending and receiving port",
    convert = function(ports, owner)
    ports = schema.list(ports, owner, function(port, place) return schema.value(PORT, port, place) end)
    return #ports == 2 and ports[1] ~= ports[2] and ports or errors.fail("%s: must be two different ports", owner)
  end },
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

---@param path any one, a pattern, or a list of those
---@param given table?
---@param folder string? that relative paths start from
---@return emshield.Measurement
function read.read(path, given, folder)
  local options, paths, used = schema.check(read.schema, given == nil and {} or given, "read"), {}, {}
  for _, pattern in ipairs(tables.is_list(path) and path or { path or false }) do
    paths = tables.join(paths, files.matching(files.from(files.checked_path(pattern, "read"), folder)))
  end
  options.is_level = options.reference ~= nil
  local companions = {}
  for _, role in ipairs { "reference", "noise_floor" } do
    if options[role] then
      local own = files.from(options[role], folder)
      companions[own:gsub("^%./", "")], options[role] = true, load_trace(own, options, used)
    end
  end

  local specimens = {}
  for _, own in ipairs(paths) do
    -- A wildcard may also catch the reference.
    if not (paths[2] and companions[own:gsub("^%./", "")]) then
      local trace = load_trace(own, options, used)
      if trace.is_level and not options.reference then
        errors.fail("%s: holds a received level, which is shielding only against the option 'reference'", own)
      end
      specimens[#specimens + 1] = measurement.reduce(trace, tables.merge(options, { name = false }))
    end
  end
  for _, name in ipairs { "ports", "column", "quantity", "decimal" } do
    if options[name] and not used[name] then
      errors.fail("%s: the option '%s' has no meaning for a %s", paths[1], name,
        used.ports and "Touchstone file" or "table")
    end
  end
  if not specimens[1] then errors.fail("%s: is the reference or the noise floor, so there is no specimen", paths[1]) end
  if specimens[2] then return measurement.average(specimens, options) end
  specimens[1].name = options.name or specimens[1].name
  return specimens[1]
end

return read
