-- The coaxial holder of ASTM D4935. To a shield without a direction, its radial field is a plane wave.
local core = require "emshield.core"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local tables = require "emshield.support.tables"

local coaxial = {}

local LOWEST, HIGHEST = 30e6 * (1 - 1e-9), 1.5e9 * (1 + 1e-9) -- Hz, the standard's band

---@param frequency number|emshield.Array
---@param context emshield.Context
function coaxial.note_band(frequency, context)
  kernels.tally(context, "the D4935 holder's flanges couple too weakly below 30 MHz, so se is only indicative",
    frequency, core.math.above(LOWEST, frequency))
  kernels.tally(context, "the D4935 holder carries higher modes above 1.5 GHz, so se is only indicative",
    frequency, core.math.above(frequency, HIGHEST))
end

---Whether the parts turn some of the holder's wave into other modes, which takes the kernel `coaxial`.
---@param parts emshield.Part[]
---@param wave emshield.Wave
---@return boolean
function coaxial.couples(parts, wave)
  return wave.fixture ~= nil and tables.find(tables.map(parts, "kind"), "network") ~= nil
end

---The options for a formula, which knows no direction and so gives the plane wave's number.
---@param options table of :se, with a `fixture`
---@param context emshield.Context
---@return table options without it
function coaxial.as_plane_wave(options, context)
  local described = tables.without(tables.partition(options, function(name)
    return illumination.schema.by_name[name] ~= nil
  end), "outputs", "radius") -- a radius is a yarn's
  described.frequency = options.frequency or HIGHEST
  coaxial.note_band(illumination.check(described, context).frequency, context)
  return tables.without(options, "fixture")
end

return coaxial
