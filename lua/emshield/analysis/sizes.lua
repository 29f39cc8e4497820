-- The sizes of a series' samples. A shield takes those that are its inputs, so that its shielding matches them.
local arrays = require "emshield.support.arrays"
local errors = require "emshield.support.errors"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local node = require "emshield.support.node"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local sizes = {}

---@alias emshield.Sizes { thickness: number?, density: number?, mass_per_area: number? }

local ALIKE = 1e-3 -- the share by which a stated size may differ from a shield's own

sizes.FIELDS = {
  { name = "thickness", unit = "m", above = 0, optional = true,
    help = "the samples' thickness: one for all, or a list in their order" },
  { name = "density", unit = "kg/m^3", above = 0, optional = true,
    help = "the samples' mass per volume: one for all, or a list" },
  { name = "mass_per_area", unit = "kg/m^2", above = 0, optional = true,
    help = "the samples' mass per area, in place of the density: one for all, or a list" },
}

---@param known emshield.Sizes
---@return emshield.Sizes with the density or the mass per area, where it follows from the others
local function completed(known)
  local found = kernels.compute("specimen_mass", { thickness = known.thickness, density = known.density or nil,
                                                   mass_per_area = known.mass_per_area })
  return { thickness = known.thickness, density = found.density > 0 and found.density or nil,
           mass_per_area = found.mass_per_area > 0 and found.mass_per_area or nil }
end

---@param shield emshield.Shield
---@param stated emshield.Sizes
---@param frequency number at which its materials are taken
---@param context emshield.Context
---@return emshield.Shield
---@return emshield.Sizes sizes its own, and those stated where it has none
local function apply(shield, stated, frequency, context)
  ---@param name string
  ---@param value number?
  local function set(name, value)
    if not (value and node.owns(shield, name)) then return end
    shield = errors.within(context.owner, node.with, shield, { [name] = value })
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
      context:warn("its shield has a %s of %s and cannot take another, so %s is not used",
        name, units.format(own, unit), units.format(value, unit))
    end
    return own
  end
  local thickness = settle("thickness", stated.thickness, "m")
  local whole = completed(tables.merge(stated, { thickness = thickness }))
  set("mass_density", whole.density)
  local mass = settle("mass_per_area", whole.mass_per_area, "kg/m^2")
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

---Sets the input of a sample's shield, or the option of its :se, that a factor names. Its own inputs come first.
---@param sample emshield.Sample
---@param factors table<string, emshield.Factor> by the sample's field that holds their value
local function set_inputs(sample, factors)
  local inputs = sample.inputs
  for key, factor in pairs(factors) do
    local setting = { [factor.name] = sample[key] }
    if node.owns(sample.shield, factor.name) then
      if is_value_of(factor, (node.find(sample.shield, factor.name))) then inputs = tables.merge(setting, inputs) end
    elseif is_value_of(factor, illumination.schema.by_name[factor.name]) then
      sample.options = tables.merge(setting, sample.options)
    end
  end
  if next(inputs) then sample.shield = node.with(sample.shield, inputs) end
end

---Gives each sample its shield as it is to be computed, and its thickness, density and mass per area.
---@param list emshield.Sample[]
---@param options table the series'
---@param factors table<string, emshield.Factor> by the sample's field that holds their value
---@param frequency number
---@param context emshield.Context
---@return emshield.Sizes[] stated for each sample
function sizes.add(list, options, factors, frequency, context)
  local all_stated = tables.map(list, function(_, index) return stated_for(list, index, options, context.owner) end)
  for index, sample in ipairs(list) do
    local found = tables.merge(all_stated[index])
    if sample.measurement then
      found.thickness = found.thickness or sample.measurement.thickness
      if not found.density then found.mass_per_area = found.mass_per_area or sample.measurement.mass_per_area end
    end
    for _, field in ipairs(sizes.FIELDS) do
      for key, factor in pairs(factors) do
        if field.name == factor.name and is_value_of(factor, field) and sample[key] > 0 then
          found[field.name] = found[field.name] or sample[key]
        end
      end
    end
    if sample.shield then
      errors.within(context.owner .. ": " .. sample.label, set_inputs, sample, factors)
      sample.shield, found = apply(sample.shield, found, frequency, context:as(sample.label))
    end
    found = completed(found)
    sample.thickness, sample.density, sample.mass_per_area = found.thickness, found.density, found.mass_per_area
  end
  return all_stated
end

---The shield of a prediction takes the sizes that are stated alike for all samples.
---@param shield emshield.Shield
---@param path string its input that varies
---@param all_stated emshield.Sizes[]
---@param frequency number
---@param context emshield.Context
---@return emshield.Shield
function sizes.for_prediction(shield, path, all_stated, frequency, context)
  local shared = {}
  for _, name in ipairs(tables.map(sizes.FIELDS, "name")) do
    local values = name ~= path and tables.distinct(tables.map(all_stated, name)) or {}
    if not values[2] then
      shared[name] = values[1]
    elseif name ~= "density" and node.owns(shield, name) then
      context:warn("the samples differ in %s, and it keeps its shield's own", name)
    end
  end
  return (apply(shield, shared, frequency, context))
end

return sizes
