-- The adapter of a formula that knows one kind of yarn and one pitch, and takes its inputs from a fabric by name.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local quantities = require "emshield.shields.models.quantities"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local formula = {}

---The fabric's quantity behind an input, where their names differ.
---@alias emshield.Sources table<string, string>

formula.WIRES = { conductivity = "metal_conductivity", mu_r = "metal_mu_r", eps_r = "yarn_eps_r", coating = "coating" }
formula.SOLID_YARNS = { conductivity = "yarn_conductivity", mu_r = "yarn_mu_r" }

local NO_OPENING = "needs an open weave: the yarns leave no opening, as their diameter is not under their pitch"

---What a fabric gives one input of a formula.
---@class emshield.Supply
---@field name string
---@field value any
---@field why string? why it has no value, if it needs one
---@field closed number|emshield.Array 1 at the points where it stands for an opening that the yarns do not leave

---@param descriptor emshield.Descriptor
---@param field emshield.Field
---@param source string?
---@param direction emshield.Direction
---@return emshield.Supply
local function supply_of(descriptor, field, source, direction)
  local unit, supply = quantities.UNITS[field.name], { name = field.name, closed = direction:closed_for(field.name) }
  if unit and descriptor.by_user and not units.parse("1 " .. unit, field.unit or "K") then
    supply.why = ("declares '%s' in another unit than the fabric's, %s"):format(field.name, errors.show(unit))
    return supply
  elseif source or unit then
    supply.value, supply.why = direction:find(source or field.name)
  elseif not field.only_with then
    supply.why = ("needs the option '%s'"):format(field.name)
  end
  if field.default ~= nil or field.same_as then supply.why = nil end
  return supply
end

---A model's inputs, as far as the fabric gives them and the options do not.
---@param descriptor emshield.Descriptor
---@param sources emshield.Sources
---@param direction emshield.Direction
---@param options table
---@return table inputs with the options
---@return string? lacking
---@return number|emshield.Array closed 1 at the points that lack an opening that it needs
function formula.inputs(descriptor, sources, direction, options)
  local inputs, lacking, closed = tables.merge(options), nil, 0
  for _, field in ipairs(descriptor.inputs) do
    if options[field.name] == nil and field.name ~= "frequency" then
      local supply = direction.supplies[field] or supply_of(descriptor, field, sources[field.name], direction)
      direction.supplies[field], inputs[field.name] = supply, supply.value
      if supply.why then lacking = tables.join(lacking or {}, { supply.why }) end
      if supply.closed ~= 0 then closed = core.math.maximum(closed, supply.closed) end
    end
  end
  return inputs, lacking and table.concat(tables.distinct(lacking), "; "), closed
end

---Warns where a model knows one square cloth, and the fabric is not one.
---@param built emshield.Woven
---@param differ boolean whether warp and weft give the model different inputs
---@param context emshield.Context
function formula.note_square(built, differ, context)
  local first = built.distinct[1]
  built:note_patterns(context)
  if differ then
    context:warn("warp and weft differ, so this is the worse of two square cloths; 'cloth' takes both")
  elseif not first.other.conducts then
    context:warn("the %s alone conducts, so %s", first.side, built.fields.enclosure
      and "its loops close only through the seams; without conductive seams expect about 0 dB"
      or "this holds only for a field along it; 'cloth' follows the polarization")
  end
end

---@param a table
---@param b table
---@return boolean
local function are_same(a, b)
  for name, value in pairs(a) do
    if not arrays.same(value, b[name]) then return false end
  end
  return true
end

---Each point is that of the direction which shields less there.
---@param descriptor emshield.Descriptor
---@param sources emshield.Sources
---@param built emshield.Woven
---@param options table
---@param context emshield.Context
---@return emshield.Result
---@return number|emshield.Array closed 1 at the points whose result means nothing, as there is no opening
function formula.evaluate(descriptor, sources, built, options, context)
  local inputs, _, closed = formula.inputs(descriptor, sources, built.distinct[1], options)
  local others = built.distinct[2] and formula.inputs(descriptor, sources, built.distinct[2], options)
  local differ = others ~= nil and not are_same(inputs, others)
  formula.note_square(built, differ, context)
  if not differ then return models.evaluate(descriptor, inputs, context), closed end
  local wanted = kernels.wanted(descriptor.outputs, options.outputs, context.owner)
  inputs.outputs = wanted and tables.join(options.outputs, { "se" })
  others.outputs = inputs.outputs
  local result, other = models.evaluate(descriptor, inputs, context), models.evaluate(descriptor, others, context)
  local is_worse = core.math.above(result.se, other.se)
  for _, output in ipairs(descriptor.outputs) do
    local name = output.name
    result[name] = (not wanted or wanted[name]) and kernels.select(is_worse, other[name], result[name]) or nil
  end
  return result, closed
end

---@param descriptor emshield.Descriptor
---@param sources emshield.Sources
---@return boolean whether it needs to know a yarn's size, which it then takes for a round yarn's
local function takes_section(descriptor, sources)
  return tables.filter(descriptor.inputs, function(field)
    return tables.find({ "radius", "diameter", "yarn_conductivity", "aperture" }, sources[field.name] or field.name)
  end)[1] ~= nil
end

---@param descriptor emshield.Descriptor
---@param sources emshield.Sources?
---@return emshield.Adapter
function formula.adapter(descriptor, sources)
  sources = sources or {}
  return {
    descriptor = descriptor,
    options = descriptor.call_schema.by_name,
    heeds = { flat = not takes_section(descriptor, sources) or nil },
    obstacle = function(built, options)
      if built.fields.enclosure and not descriptor.schema.by_name.wall_distance then
        return "describes a flat wall, and the fabric is on an 'enclosure'"
      end
      for _, direction in ipairs(built.distinct) do
        local _, lacking, closed = formula.inputs(descriptor, sources, direction, options)
        if lacking or (arrays.any(closed) and #arrays.of(closed) == 1) then return lacking or NO_OPENING end
      end
    end,
    formula = function(built, options, context)
      local result, closed = formula.evaluate(descriptor, sources, built, options, context)
      if arrays.any(closed) then context.log:refuse(closed, context.owner .. " " .. NO_OPENING) end
      return result
    end,
  }
end

return formula
