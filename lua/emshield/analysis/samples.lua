-- The samples of a series: from a list, or from the names of files, sheets or columns.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local formula = require "emshield.shields.formula"
local measurement = require "emshield.measurement.measurement"
local node = require "emshield.support.node"
local observed = require "emshield.analysis.observed"
local read = require "emshield.measurement.read"
local schema = require "emshield.support.schema"
local selection = require "emshield.formats.selection"
local sizes = require "emshield.analysis.sizes"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local samples = {}

---@class emshield.Sample
---@field at number|string in SI, or a label
---@field label string for legends
---@field measurement emshield.Measurement?
---@field shield emshield.Shield?
---@field inputs table that it changes in that shield
---@field options table for that shield's :se
---@field thickness number?
---@field density number?
---@field mass_per_area number?

---Where a study keeps its files and what it has named.
---@class emshield.SampleSource
---@field folder string?
---@field measurement (fun(given: any, owner: string): emshield.Measurement)?
---@field shield (fun(given: any, owner: string): emshield.Shield)?

local MARK = "{}"
local NAMED_PARTS = { "file", "sheet", "column", "sample" }

local SAMPLE = schema.new(tables.join({
  { name = "at", optional = true, convert = function(at, owner)
    return type(at) == "string" and at or schema.value({ name = "at", unit = "", scalar = true }, at, owner)
  end },
  { name = "label", type = "string", optional = true },
  { name = "measurement", optional = true, convert = schema.unchecked },
  { name = "shield", optional = true, convert = schema.unchecked },
}, tables.map(sizes.FIELDS, function(field) return tables.merge(field, { scalar = true }) end)),
  { { "measurement", "shield" }, { "density", "mass_per_area" } })

---A sample's other keys are inputs of its shield where that has them, and else options of :se.
---@param sample emshield.Sample
---@param shield emshield.Shield
---@param other_keys table
---@param owner string
local function set_inputs(sample, shield, other_keys, owner)
  if other_keys.frequency then errors.fail("%s: all samples share the series' frequencies", owner) end
  if not node.state(shield) then errors.fail("%s: expected a shield, got %s", owner, errors.show(shield)) end
  sample.shield = shield
  sample.inputs, sample.options = tables.partition(other_keys, function(key)
    return key ~= "model" and node.owns(shield, key)
  end)
end

---@param given any
---@param source emshield.SampleSource
---@param owner string
---@return emshield.Sample
local function checked_sample(given, source, owner)
  if measurement.is(given) then given = { measurement = given } end
  local sample, options = schema.split(SAMPLE, given, owner)
  if sample.shield then
    set_inputs(sample, (source.shield or formula.any_shield)(sample.shield, owner .. ".shield"), options, owner)
  else
    schema.check(schema.only(SAMPLE.names), options, owner)
    if not sample.measurement then errors.fail("%s: needs a 'measurement' or a 'shield'", owner) end
    if source.measurement then sample.measurement = source.measurement(sample.measurement, owner .. ".measurement") end
    observed.need_measurement(sample.measurement, owner)
  end
  sample.at = sample.at or sample.label or (sample.measurement or sample.shield).name
    or errors.fail("%s: 'at' is missing (the sample's value of the variable, or a label)", owner)
  return sample
end

---@param list any
---@param source emshield.SampleSource
---@param owner string
---@return emshield.Sample[]
function samples.from_list(list, source, owner)
  return schema.list(list, owner .. ".samples", function(item, place) return checked_sample(item, source, place) end)
end

---What the mark in a pattern stands for in a name that the pattern matches.
---@param pattern string
---@param name string
---@return string?
local function marked_part(pattern, name)
  local before, after = pattern:match("^(.-){}(.*)$")
  local from, to = name:lower():match("^" .. files.wildcards(before) .. "().-()" .. files.wildcards(after) .. "$")
  return from and to > from and name:sub(from, to - 1) or nil
end

---@param reading table
---@param owner string
---@return string? key whose pattern holds the mark
local function marked_key(reading, owner)
  local marked = tables.filter(NAMED_PARTS, function(key)
    return type(reading[key]) == "string" and reading[key]:find(MARK, 1, true)
  end)
  if marked[2] or (marked[1] and select(2, reading[marked[1]]:gsub(MARK, "")) > 1) then
    errors.fail("%s: {} marks the variable, so it can stand only once", owner)
  elseif marked[1] == "file" and reading.file:find("{}.*/") then
    errors.fail("%s: {} must be in the file's name, and not in its folder's", owner)
  end
  return marked[1]
end

---@param reading table
---@param curves emshield.Measurement[]
---@param folder string?
---@return string[] names of the files with the same extension beside those that were read
local function files_left_out(reading, curves, folder)
  local pattern = files.from(reading.file, folder)
  local taken = tables.map(curves, "file")
  for _, path in ipairs(tables.join({ reading.reference }, { reading.noise_floor })) do
    taken[#taken + 1] = select(2, files.split(path))
  end
  local extension = pattern:match("%.%w+$") or ""
  return tables.map(files.matching(files.split(pattern) .. "/*" .. extension), function(path)
    local _, name = files.split(path)
    return not tables.find(taken, name) and name or nil
  end)
end

---A sample that is named in another way, such as "Unwashed" beside "5 washes", would be lost in silence.
---@param reading table
---@param key string? whose pattern holds the mark
---@param left_out fun(key: string): string[]
---@param log emshield.Log
---@param owner string
local function warn_of_left_out(reading, key, left_out, log, owner)
  for _, part in ipairs(key and { key } or NAMED_PARTS) do
    local pattern = reading[part]
    local names = type(pattern) == "string" and (key or pattern:find("[*?]")) and left_out(part) or {}
    if names[1] then
      log:add(owner, ("'%s' = %s leaves out %s; if they belong to the series, list all the samples in 'samples'")
        :format(part, errors.show(part == "file" and pattern:match("[^/]*$") or pattern),
          selection.listed(names, errors.show)))
    end
  end
end

---Curves whose names agree where the pattern has {} are one sample's specimens. Without it, each is a sample.
---@param reading table `file`, and the options of em.read
---@param source emshield.SampleSource
---@param log emshield.Log
---@param owner string
---@return emshield.Sample[]
function samples.from_files(reading, source, log, owner)
  local key, options = marked_key(reading, owner), tables.merge(reading)
  if key then options[key] = options[key]:gsub(MARK, "*") end
  local names, groups = {}, {}
  local curves, _, left_out = table.unpack(errors.within(owner, function()
    return { read.each(options.file, tables.without(options, "file"), source.folder) }
  end))
  warn_of_left_out(reading, key, function(part)
    return part == "file" and files_left_out(reading, curves, source.folder) or left_out(part)
  end, log, owner)
  for _, curve in ipairs(curves) do
    local name = curve.label or curve.name
    if key then
      name = marked_part(key == "file" and reading.file:match("[^/]*$") or reading[key], curve[key] or "")
        or errors.fail("%s: %s has nothing where '%s' has {}", owner, errors.show(curve[key] or curve.name), key)
    end
    if not groups[name] then names[#names + 1], groups[name] = name, {} end
    table.insert(groups[name], curve)
  end
  return tables.map(names, function(name)
    local group = groups[name]
    local measured = group[2] and errors.within(owner, measurement.average, group, {}) or group[1]
    return checked_sample({ at = name, measurement = measured }, source, owner)
  end)
end

---A number with any unit or word after it. The unit's size is 1 if it is not known, as for "washes".
---@param at number|string
---@param unit string? of a bare number
---@return { number: number, unit: string, size: number }?
local function as_number(at, unit)
  local digits, gap, word = at, "", ""
  if type(at) == "string" then digits, gap, word = at:match("^%s*([+-]?[%d.,]*%d[eE]?[+-]?%d*)(%s*)(.-)%s*$") end
  local number = type(digits) == "string" and units.parse(digits, "") or tonumber(digits)
  if not number then return nil end
  local typed = word ~= "" and word or unit or ""
  local size = typed:find("%%$") and 0.01 or units.parse("1 " .. typed, units.dimension_of("1 " .. typed))
  if not size and word ~= "" and gap == "" then return nil end -- a label such as "3b"
  return { number = number, unit = typed, size = size or 1 }
end

---@param word string
---@return string stem that "ply" and "plies", or "wash" and "washes", share
local function stem(word) return (word:lower():gsub("ies$", "y"):gsub("[es]+$", "")) end

---A word that is no unit converts only to itself.
---@param unit string
---@param other string
---@return boolean
local function converts(unit, other)
  local dimension = units.dimension_of("1 " .. other)
  if dimension ~= "" then return units.parse("1 " .. unit, dimension) ~= nil end
  return units.dimension_of("1 " .. unit) == "" and stem(unit) == stem(other)
end

---Puts each `at` into SI, or makes labels of them all, and gives the samples their labels.
---@param list emshield.Sample[]
---@param by string
---@param unit string?
---@param sort boolean
---@param owner string
---@return emshield.Column axis in the unit that was typed
function samples.place(list, by, unit, sort, owner)
  local numbers = tables.map(list, function(sample) return as_number(sample.at, unit) end)
  if #numbers < #list then
    for _, sample in ipairs(list) do
      sample.at = type(sample.at) == "number" and units.format(sample.at) or sample.at
      sample.label = sample.label or sample.at
    end
    return { name = by, values = tables.map(list, "label") }
  end
  local shown = tables.filter(numbers, function(one) return one.unit ~= "" end)[1] or numbers[1]
  for index, sample in ipairs(list) do
    local one = numbers[index]
    if one.unit == "" and one.number ~= 0 and shown.size ~= 1 then
      errors.fail("%s: the sample at %s needs a unit, as another is in %s", owner, errors.show(sample.at), shown.unit)
    elseif one.unit ~= "" and not converts(one.unit, shown.unit) then
      errors.fail("%s: the samples are in '%s' and in '%s', which do not convert", owner, shown.unit, one.unit)
    end
    sample.at = one.number * one.size
    sample.label = sample.label or (one.unit ~= "" and units.format(one.number) .. " " .. one.unit)
      or ("%s = %s"):format(by, units.format(one.number))
  end
  if sort then table.move(tables.sorted(list, function(a, b) return a.at < b.at end), 1, #list, 1, list) end
  local is_unit = shown.size ~= 1 or units.dimension_of("1 " .. shown.unit) ~= ""
  return { name = by, unit = is_unit and shown.unit or "", size = shown.size,
           values = core.array(tables.map(list, "at")) / shown.size }
end

return samples
