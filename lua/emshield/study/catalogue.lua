-- A study's shields and measurements: found by name or built in place, and remembered for the report.
local errors = require "emshield.support.errors"
local failed = require "emshield.study.failed"
local formula = require "emshield.shields.formula"
local library = require "emshield.shields.library"
local measurement = require "emshield.measurement.measurement"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local read = require "emshield.measurement.read"
local tables = require "emshield.support.tables"

---@class emshield.Catalogue
---@field folder string? that relative paths start from
---@field frequency number|emshield.Array|nil the study's
---@field seed integer
---@field style table the study's settings for figures
---@field shields table<string, emshield.Shield>
---@field measurements table<string, emshield.Measurement>
---@field used_shields { label: string, shield: emshield.Shield }[]
---@field used_measurements emshield.Measurement[]
---@field built table<table, emshield.Measurement> so that no file is read twice
local Catalogue = {}
Catalogue.__index = Catalogue

local HOLD_SHIELDS = { "wall", "leaks", "contents", "shield" } -- fields of an enclosure and of its items

---@param values table a study's checked keys
---@param folder string?
---@return emshield.Catalogue
function Catalogue.new(values, folder)
  return setmetatable({
    folder = folder, frequency = values.frequency, seed = values.seed, style = values.style,
    shields = tables.merge(values.shields), measurements = {}, used_shields = {}, used_measurements = {}, built = {},
  }, Catalogue)
end

---One in which shields can be named and used without a trace in this one. Files are still read only once.
---@return emshield.Catalogue
function Catalogue:copy()
  local fresh = { shields = tables.merge(self.shields), used_shields = {}, used_measurements = {} }
  return setmetatable(tables.merge(self, fresh), Catalogue)
end

---@param name string
---@param own table
---@param shelf table of the library
---@param owner string
---@return any
local function look_up(name, own, shelf, owner)
  return own[name] or shelf[name] or errors.fail("%s: nothing is named %s%s", owner, errors.show(name),
    errors.suggest(name, tables.join(tables.keys(own), tables.keys(shelf))))
end

---@param part any of a stack
---@return boolean whether it names a measurement, or gives one's file
function Catalogue:is_measured(part)
  if type(part) == "string" then return not self.shields[part] and self.measurements[part] ~= nil end
  return tables.is_plain(part) and part.file ~= nil
end

---Replaces names by shields, which take that name if they have none. The parts of a stack may be names too, also those
---of measurements.
---@param given any
---@param owner string
---@param depth integer?
---@return any
function Catalogue:expand(given, owner, depth)
  if (depth or 0) > 32 then errors.fail("%s: holds itself, or is nested too deeply", owner:match("^[^.]*%.?[^.]*")) end
  local name = type(given) == "string" and given or nil
  given = name and look_up(name, self.shields, library.fabrics, owner) or given
  if type(given) == "string" then given = look_up(given, {}, library.fabrics, owner) end
  if node.state(given) then return name and not given.name and given:with { name = name } or given end
  if not tables.is_plain(given) then return given end
  local copy = tables.merge({ name = name }, given)
  if tables.is_plain(copy.parts) then copy.parts = tables.merge(copy.parts) end
  local parts = tables.is_plain(copy.parts) and copy.parts or copy
  for index, part in ipairs(parts) do
    local place = owner .. "." .. index
    parts[index] = self:is_measured(part) and self:measurement(part, place)
      or self:expand(part, place, (depth or 0) + 1)
  end
  for _, key in ipairs(HOLD_SHIELDS) do copy[key] = self:expand(copy[key], owner .. "." .. key, (depth or 0) + 1) end
  return copy
end

---@param given any a name, a shield, or its plain table
---@param owner string
---@return emshield.Shield
---@return string label
function Catalogue:shield(given, owner)
  local shield = self:expand(given, owner)
  if failed.is(shield) then return shield, "" end -- so that the section's other keys are still checked
  shield = formula.any_shield(shield, owner)
  local label = shield.name or shield.model or tostring(shield)
  if not tables.find(tables.map(self.used_shields, "shield"), shield) then
    table.insert(self.used_shields, { label = label, shield = shield })
  end
  return shield, label
end

---@param given any a measurement, a table of its numbers, or one with `file` and the options of em.read
---@param owner string
---@param name string? for one that has none
---@return emshield.Measurement
function Catalogue:build_measurement(given, owner, name)
  if measurement.is(given) then return given end
  if not tables.is_plain(given) then
    errors.fail('%s: expected a measurement, such as { file = "load.s2p" }; got %s', owner, errors.show(given))
  end
  if self.built[given] then return self.built[given] end
  local options = tables.without(tables.merge({ name = name }, given), "file")
  if not (given.file or given.frequency) then errors.fail("%s: needs 'file', or 'frequency' and 'se'", owner) end
  self.built[given] = given.file and errors.within(owner, read.read, given.file, options, self.folder)
    or measurement.new(options, owner)
  return self.built[given]
end

---Builds an entry of the study's `shields` or `measurements`.
---@param group "shields"|"measurements"
---@param name any
---@param given any
---@return emshield.Shield|emshield.Measurement
function Catalogue:define(group, name, given)
  local owner = group .. "." .. tostring(name)
  if type(name) ~= "string" then errors.fail("%s: needs a name, as in %s = { name = ... }", owner, group) end
  if group == "shields" then return formula.any_shield(self:expand(name, owner), owner) end
  return self:build_measurement(given, owner, name)
end

---@param given any a name, or what build_measurement takes
---@param owner string
---@return emshield.Measurement
function Catalogue:measurement(given, owner)
  if type(given) == "string" then given = look_up(given, self.measurements, library.measurements, owner) end
  local measured = self:build_measurement(given, owner)
  if not tables.find(self.used_measurements, measured) then table.insert(self.used_measurements, measured) end
  return measured
end

---The options with the study's frequency, unless they or the shield settle it. `frequency = false` asks for none.
---@param options table
---@param shield emshield.Shield
---@return table
function Catalogue:with_frequency(options, shield)
  local descriptor = models.find(shield.model or "")
  local settled = shield.frequency or (descriptor and not descriptor.schema.by_name.frequency)
  if not settled and tables.is_plain(options.over) then
    settled = tables.filter(options.over, function(axis) return tables.is_plain(axis) and axis[1] == "frequency" end)[1]
  end
  if options.frequency == false then return tables.without(options, "frequency") end
  return tables.merge(not settled and { frequency = self.frequency } or {}, options)
end

return Catalogue
