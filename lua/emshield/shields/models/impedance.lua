-- A user's model that gives an impedance is a sheet, and so a part under every wave.
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local part = require "emshield.solver.part"
local Result = require "emshield.support.result"
local stack = require "emshield.solver.stack"
local tables = require "emshield.support.tables"

local impedance = {}

local OUTPUTS = { impedance = true, warp_impedance = true, weft_impedance = true }
local SHARED = { frequency = true, angle = true, polarization = true } -- by a model and the wave
local UNITS = { ["ohm/sq"] = true, ohm = true }

---@param descriptor emshield.Descriptor
---@return boolean
function impedance.is_given_by(descriptor)
  if not descriptor.by_user then return false end
  for _, output in ipairs(descriptor.outputs) do
    if OUTPUTS[output.name] and UNITS[output.unit] then return true end
  end
  return false
end

---Runs the model, with those of its inputs that describe the wave taken from the wave.
---@param descriptor emshield.Descriptor
---@param inputs table
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Result
function impedance.evaluate(descriptor, inputs, wave, context)
  local declared = descriptor.schema.by_name
  if declared.angle and not inputs.angle and (wave.source == "diffuse" or wave.source == "loop" or wave.waveguide) then
    context:fail("its model takes an 'angle', and this wave has no single one; give the shield that input")
  end
  return models.evaluate(descriptor, tables.merge({ angle = declared.angle and (wave.angle or 0),
    polarization = declared.polarization and wave.polarization }, inputs,
    { frequency = declared.frequency and wave.frequency }), context)
end

---A direction for which the model gives no impedance does not conduct.
---@param given table? the model's result
---@param side "warp"|"weft"
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Numeric
local function admittance(given, side, wave, context)
  local ohms = given and (given[side .. "_impedance"] or given.impedance)
  if not ohms then return 0 end
  return kernels.compute("series_circuit", { frequency = wave.frequency, impedance = ohms }, context).admittance
end

---@param warp table? the model's result for that direction
---@param weft table?
---@param rotation emshield.Numeric?
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
function impedance.part(warp, weft, rotation, wave, context)
  local is_even = warp == weft and warp and not (warp.warp_impedance or warp.weft_impedance)
  return part.sheet(admittance(warp, "warp", wave, context),
    not is_even and admittance(weft, "weft", wave, context) or nil, rotation)
end

---Splits the options of :se. The wave's `outputs` are those that the solver must give.
---@param descriptor emshield.Descriptor
---@param options table
---@param context emshield.Context
---@return table inputs of the model
---@return emshield.Wave
function impedance.split(descriptor, options, context)
  local inputs, wave_options = tables.partition(tables.without(options, "model"), function(name)
    return descriptor.schema.by_name[name] and not SHARED[name]
  end)
  if tables.is_list(wave_options.outputs) then
    local of_model = tables.map(descriptor.outputs, "name")
    local of_solver = tables.filter(wave_options.outputs, function(name)
      return name == "se" or not tables.find(of_model, name)
    end)
    wave_options.outputs = of_solver[1] and of_solver or { "se" }
  end
  return inputs, illumination.check(wave_options, context)
end

---The sheet alone under a wave. The model's own outputs stand before the solver's.
---@param descriptor emshield.Descriptor
---@param given table the model's result
---@param sheet emshield.Part
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Result
function impedance.result(descriptor, given, sheet, wave, context)
  local solved = stack.solve({ sheet }, wave, context)
  local about = Result.about(solved) --[[@as emshield.About]]
  local solver_names = tables.map(about.columns, "name")
  local own = tables.filter(descriptor.outputs, function(output) return not tables.find(solver_names, output.name) end)
  local whole = tables.merge(solved, { model = descriptor.name })
  for _, output in ipairs(own) do whole[output.name] = given[output.name] end
  return Result.new(whole, tables.merge(about, { columns = tables.join(own, about.columns) }))
end

---For a fabric, each direction of whose yarns gives the model its inputs. One that also gives `se` keeps that alone.
---@param descriptor emshield.Descriptor
---@return emshield.Adapter
function impedance.adapter(descriptor)
  local plain = formula.adapter(descriptor)
  ---@param built emshield.Woven
  ---@return table inputs that a fit or a design has left with the fabric
  local function pinned(built) return built.fields.model == descriptor.name and built.fields.model_inputs or {} end
  ---@param built emshield.Woven
  ---@param options table
  ---@param wave emshield.Wave
  ---@param context emshield.Context
  ---@return emshield.Part
  local function part_of(built, options, wave, context)
    local given = {}
    for _, direction in ipairs(built.distinct) do
      local inputs = formula.inputs(descriptor, {}, direction, options)
      given[direction.side] = impedance.evaluate(descriptor, inputs, wave, context)
    end
    if built.is_square then given.weft = given.warp end
    return impedance.part(given.warp, given.weft, built.fields.rotation, wave, context)
  end
  local adapter = tables.merge(plain, {
    obstacle = function(built, options)
      return plain.obstacle(built, tables.merge({ angle = 0, polarization = "te" }, pinned(built), options))
    end,
    part = function(built, wave, context) return part_of(built, pinned(built), wave, context) end,
  })
  if descriptor.outputs[1].name == "se" then return adapter end
  adapter.options = tables.merge(illumination.schema.by_name, plain.options)
  function adapter.formula(built, options, context)
    local inputs, wave = impedance.split(descriptor, options, context)
    return stack.solve({ part_of(built, inputs, wave, context) }, wave, context)
  end
  return adapter
end

return impedance
