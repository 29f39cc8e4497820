-- The sizes of a series' samples. A shield takes those that are its inputs, so that its shielding matches them.
local arrays = require "emshield.support.arrays"
local errors = require "emshield.support.errors"
local illumination = require "emshield.shields.illumination"
local node = require "emshield.support.node"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local sizes = {}

---@alias emshield.Sizes { thickness: number?, density: number?, mass_per_area: number? }

local ALIKE = 1e-3 -- the share by which a stated size may differ from a shield's own

sizes.FIELDS = {
  { name = "thickness", unit = "m", above = 0, optional = true, help = "one for all, or a list in the samples' order" },
  { name = "density", unit = "kg/m^3", above = 0, optional = true, help = "mass per volume; one, or a list" },
  { name = "mass_per_area", unit = "kg/m^2", above = 0, optional = true, help = "in place of density; one, or a list" },
}

---@param shield emshield.Shield
---@param stated emshield.Sizes
---@param frequency number at which its materials are taken
---@param log emshield.Log
---@param owner string
---@return emshield.Shield
---@return emshield.Sizes sizes its own, and those stated where it has none
function sizes.apply(shield, stated, frequency, log, owner)
  ---@param name string
  ---@param value number?
  local function set(name, value)
    if value and node.owns(shield, name) then shield = errors.within(owner, node.with, shield, { [name] = value }) end
  end
  ---@param name string
  ---@param value number?
  ---@param unit string
  ---@return number?
  local function settle(name, value, unit)
    set(name, value)
    local own = shield:derived(frequency)[name]
    if type(own) ~= "number" or own == 0 then return value end -- as a sheet has no thickness
    if value and math.abs(value - own) > ALIKE * own then
      log:add(owner, ("its shield has a %s of %s and cannot take another, so %s is not used"):format(
        name, units.format(own, unit), units.format(value, unit)))
    end
    return own
  end
  local thickness = settle("thickness", stated.thickness, "m")
  local mass = stated.mass_per_area or (stated.density and thickness and stated.density * thickness)
  set("mass_density", stated.density or (mass and thickness and mass / thickness))
  mass = settle("mass_per_area", mass, "kg/m^2")
  return shield, { thickness = thickness, mass_per_area = mass, density = not (mass and thickness) and stated.density }
end

---Whether the variable is a value of some field. A bare number is not taken for one that needs a unit.
---@param axis emshield.Column
---@param field emshield.Field?
---@return boolean
local function is_value_of(axis, field)
  if not (axis.unit and field and field.unit) or field.name == "frequency" then return false end
  local one = "1 " .. axis.unit
  return units.parse(one, field.unit) ~= nil or (field.unit == "" and units.dimension_of(one) == "")
end

---A sample's own sizes, or else the series'.
---@param list emshield.Sample[]
---@param index integer
---@param options table
---@param owner string
---@return emshield.Sizes
local function stated_for(list, index, options, owner)
  local sample, stated = list[index], {}
  local weighed = (sample.density or sample.mass_per_area) and sample or options
  for _, name in ipairs(tables.map(sizes.FIELDS, "name")) do
    local value = name == "thickness" and (sample.thickness or options.thickness) or weighed[name]
    if arrays.is(value) and #value ~= #list then
      errors.fail("%s: '%s' has %d values for %d samples", owner, name, #value, #list)
    end
    stated[name] = arrays.is(value) and value[index] or value
  end
  return stated
end

---Sets the input of a sample's shield, or the option of its :se, that the variable names; and then its own inputs.
---@param sample emshield.Sample
---@param axis emshield.Column
local function set_inputs(sample, axis)
  local by, inputs = axis.name, sample.inputs
  if node.owns(sample.shield, by) then
    if is_value_of(axis, (node.find(sample.shield, by))) then inputs = tables.merge({ [by] = sample.at }, inputs) end
  elseif is_value_of(axis, illumination.schema.by_name[by]) then
    sample.options = tables.merge({ [by] = sample.at }, sample.options)
  end
  if next(inputs) then sample.shield = node.with(sample.shield, inputs) end
end

---Gives each sample its shield as it is to be computed, and its thickness, density and mass per area.
---@param list emshield.Sample[]
---@param options table the series'
---@param axis emshield.Column
---@param frequency number
---@param log emshield.Log
---@param owner string
---@return emshield.Sizes[] stated for each sample
function sizes.add(list, options, axis, frequency, log, owner)
  local all_stated = tables.map(list, function(_, index) return stated_for(list, index, options, owner) end)
  for index, sample in ipairs(list) do
    local found = tables.merge(all_stated[index])
    if sample.measurement then
      found.thickness = found.thickness or sample.measurement.thickness
      if not found.density then found.mass_per_area = found.mass_per_area or sample.measurement.mass_per_area end
    end
    for _, field in ipairs(sizes.FIELDS) do
      if field.name == axis.name and is_value_of(axis, field) and sample.at > 0 then
        found[field.name] = found[field.name] or sample.at
      end
    end
    if sample.shield then
      errors.within(owner .. ": " .. sample.label, set_inputs, sample, axis)
      sample.shield, found = sizes.apply(sample.shield, found, frequency, log, sample.label)
    end
    local thickness, density, mass = found.thickness, found.density, found.mass_per_area
    sample.thickness = thickness
    sample.mass_per_area = mass or (density and thickness and density * thickness) or nil
    sample.density = density or (mass and thickness and mass / thickness) or nil
  end
  return all_stated
end

---The shield of a prediction takes the sizes that are stated alike for all samples.
---@param shield emshield.Shield
---@param path string its input that varies
---@param all_stated emshield.Sizes[]
---@param frequency number
---@param log emshield.Log
---@return emshield.Shield
function sizes.for_prediction(shield, path, all_stated, frequency, log)
  local shared = {}
  for _, name in ipairs(tables.map(sizes.FIELDS, "name")) do
    local values = name ~= path and tables.distinct(tables.map(all_stated, name)) or {}
    if not values[2] then
      shared[name] = values[1]
    elseif name ~= "density" and node.owns(shield, name) then
      log:add("the prediction", ("the samples differ in %s, and it keeps its shield's own"):format(name))
    end
  end
  return (sizes.apply(shield, shared, frequency, log, "the prediction"))
end

return sizes
