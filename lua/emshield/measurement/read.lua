-- em.read: from an instrument's files to a measurement.
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local formats = require "emshield.formats"
local measurement = require "emshield.measurement.measurement"
local quantity = require "emshield.formats.table.quantity"
local reduce = require "emshield.measurement.reduce"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local text = require "emshield.formats.text"
local units = require "emshield.support.units"

local read = {}

local PORT = { name = "port", unit = "", min = 1, max = 99, whole = true, scalar = true }

---@param unit any
---@param owner string
---@return string
local function checked_unit(unit, owner)
  return type(unit) == "string" and units.HERTZ[unit:lower()] and unit:lower()
    or errors.fail("%s: must be Hz, kHz, MHz, GHz or THz, got %s", owner, errors.show(unit))
end

---@param given any
---@param owner string
---@return string|integer
local function checked_name(given, owner)
  return type(given) == "string" and given or math.tointeger(given)
    or errors.fail("%s: must be a name or a number, got %s", owner, errors.show(given))
end

---@param given any
---@param owner string
---@return string
local function checked_label(given, owner)
  return type(given) == "number" and errors.show(given) or checked_name(given, owner)
end

---@param convert fun(item: any, owner: string): any
---@return fun(given: any, owner: string): any[]
local function one_or_more(convert)
  return function(given, owner) return schema.list(tables.is_plain(given) and given or { given }, owner, convert) end
end

---@param given any
---@param owner string
---@return integer[]
local function checked_ports(given, owner)
  local ports = schema.list(given, owner, function(port, place) return schema.value(PORT, port, place) end)
  return #ports == 2 and ports[1] ~= ports[2] and ports or errors.fail("%s: must be two different ports", owner)
end

read.schema = schema.new(tables.join({
  { name = "reference", convert = files.checked_path, optional = true,
    help = "a file that was measured without the specimen, whose trace is subtracted" },
  { name = "noise_floor", convert = files.checked_path, optional = true, help = "a file with the set-up's noise" },
  { name = "frequency_unit", convert = checked_unit, optional = true,
    help = "the unit of the file's frequencies, from Hz to THz, in place of any that the file names" },
  { name = "frequency_along", choices = { "column", "row" }, optional = true,
    help = "the way that a table's frequencies run, which is found from its layout unless given" },
  { name = "sheet", convert = one_or_more(checked_name), optional = true,
    help = "a workbook's sheet, by name, number or pattern; several are specimens" },
  { name = "hidden", choices = { "skip", "read" }, optional = true,
    help = "what to do with a sheet's hidden rows and columns, which are skipped unless given" },
  { name = "column", convert = one_or_more(checked_name), optional = true,
    help = "a table's column, by name, number or pattern; several are specimens" },
  { name = "quantity", choices = quantity.NAMES, optional = true, help = "what the chosen column holds" },
  { name = "real", convert = checked_name, optional = true, help = "the column of S21's real part" },
  { name = "imaginary", convert = checked_name, optional = true, help = "the column of S21's imaginary part" },
  { name = "sample", convert = one_or_more(checked_label), optional = true,
    help = "the rows of a long table, by their label or a pattern; several are specimens" },
  { name = "decimal", choices = { ".", "," }, optional = true, help = "a table's decimal mark" },
  { name = "ports", convert = checked_ports, optional = true,
    help = "the numbers of a network's sending and receiving ports" },
}, measurement.SPECIMEN), { { "column", "real" }, { "quantity", "real" } })

local ROLES = { "reference", "noise_floor" }
local FORMAT_OPTIONS = tables.distinct(tables.flatten(tables.map(formats.LIST, "options")))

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

---The traces of the reference and the noise floor that go with a load. Each is made once, for all who share it.
---@param load emshield.Trace
---@param shared table<string, { reader: emshield.Reader, traces: table }> by role
---@param options table
---@return table<string, emshield.Trace>
local function others_of(load, shared, options)
  local others, key = {}, ("%s\0%s\0%s"):format(load.sheet, load.asked, load.sample)
  for _, role in ipairs(ROLES) do
    local file = shared[role]
    if file and not file.traces[key] then
      local narrowed = tables.merge(options)
      narrowed.sheet, narrowed.sample = load.sheet and { load.sheet }, load.sample and { load.sample }
      narrowed.column = load.asked and { load.asked } or options.column
      -- In the load's own file, the role finds the column.
      if file.path == load.path then narrowed.column = nil end
      local found = file.reader(narrowed, role)
      if found[2] then errors.fail("%s: several of its columns could be the '%s'", file.path, role) end
      file.traces[key] = found[1]
    end
    others[role] = file and file.traces[key]
  end
  return others
end

---Opens each file once, and lets go of its text as soon as its traces are made.
---@param paths string[]
---@param options table
---@param folder string?
---@return { load: emshield.Trace, others: table }[]
local function traces_of(paths, options, folder)
  local shared, readers, opened, found = {}, {}, {}, {}
  ---@param path string
  ---@return emshield.Reader
  local function open(path)
    local reader, format = formats.open(path)
    opened[#opened + 1] = format
    return reader
  end
  for _, role in ipairs(ROLES) do
    local path = options[role] and files.from(options[role], folder)
    if path then
      readers[path] = readers[path] or open(path)
      shared[role] = { path = path, reader = readers[path], traces = {} }
    end
  end
  for _, path in ipairs(paths) do
    for _, load in ipairs((readers[path] or open(path))(options)) do
      found[#found + 1] = { load = load, others = others_of(load, shared, options) }
    end
  end
  local understood = tables.flatten(tables.map(opened, "options"))
  if found[1].load.port_resistances then table.insert(understood, "ports") end -- a pasted Touchstone file
  for _, name in ipairs(FORMAT_OPTIONS) do
    if options[name] and not tables.find(understood, name) then
      errors.fail("%s: the option '%s' has no meaning for a %s", paths[1], name, opened[#opened].name)
    end
  end
  return found
end

---Names each specimen by what tells it from the others.
---@param specimens emshield.Measurement[]
---@param loads emshield.Trace[]
local function label(specimens, loads)
  ---@param field string
  ---@return boolean
  local function differs(field) return #tables.distinct(tables.map(loads, field)) > 1 end
  local by_file, by_sheet, by_column, by_sample = differs("path"), differs("sheet"), differs("asked"), differs("sample")
  for index, specimen in ipairs(specimens) do
    local load, labels = loads[index], { by_file and specimen.file or nil }
    specimen.sheet, specimen.column, specimen.sample = load.sheet, load.column, load.sample
    if by_sheet then labels[#labels + 1] = load.sheet end
    if by_column and load.asked then
      specimen.name = specimen.name .. ", column " .. load.asked
      labels[#labels + 1] = load.column ~= "" and load.column or load.asked
    end
    if by_sample and load.sample then
      specimen.name = specimen.name .. ", sample " .. load.sample
      labels[#labels + 1] = load.sample
    end
    specimen.label = labels[1] and table.concat(labels, ", ") or specimen.file
  end
end

---@param loads emshield.Trace[]
---@param key "sheet"|"column"|"sample"
---@return string[] names that a pattern could have chosen, and did not
local function left_out(loads, key)
  local taken = tables.map(loads, key)
  local lists = tables.distinct(tables.map(tables.map(loads, "offered"), key))
  return tables.filter(tables.distinct(tables.flatten(lists)), function(name) return not tables.find(taken, name) end)
end

---A measurement for each file, sheet, column and sample that is asked for. Each has the fields `file`, `sheet`,
---`column` and `sample`, and a `label` of those that tell it from the others.
---@param path any one, a pattern, or a list of those
---@param given table?
---@param folder string? that relative paths start from
---@return emshield.Measurement[]
---@return table options as checked
---@return fun(key: "sheet"|"column"|"sample"): string[] left_out by the patterns
function read.each(path, given, folder)
  local options = schema.check(read.schema, given == nil and {} or given, "read")
  if (options.real == nil) ~= (options.imaginary == nil) then
    errors.fail("read: give 'real' and 'imaginary' together")
  end
  local found = traces_of(specimen_paths(path, options, folder), options, folder)
  text.release(8 * #found[1].load.frequency)
  local specimen_fields = tables.merge(options, { name = false })
  local specimens = tables.map(found, function(one) return reduce.trace(one.load, one.others, specimen_fields) end)
  local loads = tables.map(found, "load")
  label(specimens, loads)
  return specimens, options, function(key) return left_out(loads, key) end
end

---@param path any one, a pattern, or a list of those
---@param given table?
---@param folder string? that relative paths start from
---@return emshield.Measurement
function read.read(path, given, folder)
  local specimens, options = read.each(path, given, folder)
  if specimens[2] then return measurement.average(specimens, options) end
  specimens[1].name = options.name or specimens[1].name
  return specimens[1]
end

return read
