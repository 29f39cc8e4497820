-- How a closed wall of one part shields the magnetic field inside.
local arrays = require "emshield.support.arrays"
local carried = require "emshield.solver.carried"
local core = require "emshield.core"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local cover = {}

local OPTIONS = schema.new { illumination.schema.by_name.frequency, illumination.schema.by_name.outputs,
  illumination.REFINEMENT }

---A cover knows nothing of the wave but its frequency.
---@param options table of :se, without the model
---@param context emshield.Context
---@return emshield.Wave
function cover.wave(options, context)
  return illumination.check(schema.check(OPTIONS, options, context.owner .. " on an enclosure"), context)
end

---@param enclosure table with its `resonance`
---@param frequency number|emshield.Array
---@param context emshield.Context
function cover.note_resonance(enclosure, frequency, context)
  local first = arrays.of(enclosure.resonance):min()
  local from = (enclosure.volume and "as low as " or "") .. units.format(first, "Hz")
  kernels.tally(context, ("the enclosure resonates from %s, where it may shield far less than this"):format(from),
    frequency, core.math.above(frequency, enclosure.resonance))
end

---@param part emshield.Part
---@param frequency number|emshield.Array
---@param context emshield.Context
---@return { admittance: any, arm: any } warp
---@return { admittance: any, arm: any } weft
local function directions_of(part, frequency, context)
  if part.kind == "layer" then
    local slab = kernels.compute("uniform_layer", { frequency = frequency, thickness = part.thickness, mu_r = part.mu_r,
      sheet_resistance = kernels.compute("layer_resistance", part).sheet_resistance }, context:muted())
    return slab, slab
  end
  local warp = { admittance = part.closed_x or part.admittance_xx, arm = part.front_xx }
  local weft = part.admittance_yy and { admittance = part.closed_y or part.admittance_yy, arm = part.front_yy } or warp
  if not part.conducts_alone then return warp, weft end
  context:warn("the %s alone conducts, so its loops close only through the seams; without conductive seams expect "
    .. "about 0 dB", part.conducts_alone)
  local conductive = part.conducts_alone == "warp" and warp or weft
  return conductive, conductive
end

---@param enclosure table with its `equivalent_walls` and its `resonance`
---@param part emshield.Part the wall
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Result
function cover.solve(enclosure, part, wave, context)
  local extra = carried.columns { part }
  local columns = tables.join({ Result.SE }, extra)
  local wanted = kernels.wanted(columns, wave.outputs or tables.map(columns, "name"), context.owner) or {}
  local warp, weft = directions_of(part, wave.frequency, context)
  cover.note_resonance(enclosure, wave.frequency, context)
  local computed = kernels.compute("cover", { frequency = wave.frequency, wall_distance = enclosure.equivalent_walls,
    warp = warp.admittance, warp_arm = warp.arm, weft = weft.admittance, weft_arm = weft.arm }, context)
  computed.frequency = wave.frequency
  return carried.add(Result.new(computed, { columns = { Result.SE } }), extra, wanted)
end

return cover
