-- `woven` is the default for a measured cloth at normal incidence, as the one model that was checked on such cloth.
-- Beyond what was measured, that default eases into `cloth`.
local arrays = require "emshield.support.arrays"
local cloth = require "emshield.shields.models.cloth"
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local layer = require "emshield.shields.models.layer"
local models = require "emshield.models.register"
local range = require "emshield.solver.range"
local schema = require "emshield.support.schema"
local stack = require "emshield.solver.stack"
local tables = require "emshield.support.tables"

local named = formula.adapter(kernels.by_name.woven)

local EASED = kernels.by_name.eased_woven
models.wrap(EASED)

local OUTPUTS = tables.join(named.descriptor.outputs, { range.LOW, range.HIGH })
local FREQUENCY = illumination.schema.by_name.frequency

---@param built emshield.Woven
---@param options table
---@return boolean
local function suits(built, options)
  local is_measured = built.fields.conductivity or built.fields.sheet_resistance
  if built.is_square and not built.is_insulated then options = tables.without(options, "fixture") end -- a plane wave
  return is_measured and not (built.is_flat or illumination.is_described(options) or named.obstacle(built, options))
end

---@param value number|emshield.Array
---@return number
local function most(value) return type(value) == "number" and value or value:max() end

---Whether any point lies beyond what was measured.
---@param built emshield.Woven
---@param frequency number|emshield.Array
---@return boolean
local function needs_cloth(built, frequency)
  local furthest = { frequency = most(frequency), conductivity = most(built.distinct[1].conductivity) }
  return kernels.compute("woven_easing", furthest).share > 0
end

---Options that set the formula's own inputs make it the formula of some other cloth, which is then not eased.
---@param built emshield.Woven
---@param options table
---@param context emshield.Context
---@return emshield.Result
local function evaluate(built, options, context)
  local wanted = kernels.wanted(OUTPUTS, options.outputs, context.owner)
  local inputs, wants_range = tables.merge(options), range.is_wanted(options.outputs)
  if wants_range then inputs.outputs = nil end
  inputs.frequency = schema.value(FREQUENCY, options.frequency, context.owner)
  local can_ease = cloth.suits(built)
  local is_plain = not next(tables.without(options, "frequency", "outputs"))
  local closed = built.distinct[1]:closed_for("aperture")
  local eases = can_ease and (is_plain and needs_cloth(built, inputs.frequency) or arrays.any(closed))
  local part, wave, exact
  if eases or wants_range then
    wave = illumination.check({ frequency = inputs.frequency, outputs = not wants_range and { "se" } or nil }, context)
    part = (can_ease and cloth or layer).part(built, wave, eases and context or context:muted())
    exact = stack.se({ part }, wave, context)
  end
  if eases then
    context.log:cite(cloth.descriptor)
    inputs.cloth, inputs.closed = exact, closed
    if built.fields.aperture and is_plain then
      context:warn("beyond what was measured, 'woven' eases into 'cloth', whose openings follow from the pitch and the "
        .. "yarns' size, and not from 'aperture'; model = \"woven\" keeps it")
    end
  end
  local result = formula.evaluate(eases and EASED or named.descriptor, {}, built, inputs, context)
  if not wants_range then return result end
  local around_exact = stack.range({ part }, wave, exact, context)
  local ends = range.around(result.se, around_exact.se_low, around_exact.se_high)
  ends.narrowed_by = around_exact.narrowed_by
  return range.add(result, ends, wanted)
end

return { named = named, default = tables.merge(named, { suits = suits, formula = evaluate }) }
