-- A cloth on its own `enclosure`: a closed wall of one part, without leaks or contents.
local arrays = require "emshield.support.arrays"
local carried = require "emshield.solver.carried"
local cavity = require "emshield.solver.cavity"
local core = require "emshield.core"
local kernels = require "emshield.models.kernels"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local cover = {}

-- The outputs of the balance that have a meaning without leaks.
local SE, RANGE_AND_Q = cavity.COLUMNS[1], { table.unpack(cavity.COLUMNS, 2, 4) }

---For a formula that knows no resonance.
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

---The shielding of the magnetic field, which holds well below resonance.
---@param size emshield.Size
---@param part emshield.Part the wall
---@param frequency number|emshield.Array
---@param context emshield.Context
---@return number|emshield.Array
local function magnetic_shielding(size, part, frequency, context)
  local warp, weft = directions_of(part, frequency, context)
  return kernels.compute("cover", { frequency = frequency, wall_distance = size.wall_distance,
    warp = warp.admittance, warp_arm = warp.arm, weft = weft.admittance, weft_arm = weft.arm }, context).se
end

---Its range holds the part's own shielding, where `magnetic_se` is another model's.
---@param size emshield.Size
---@param part emshield.Part
---@param lighting emshield.Lighting
---@param magnetic_se number|emshield.Array
---@param context emshield.Context
---@return emshield.Way
local function wall_of(size, part, lighting, magnetic_se, context)
  local wall = cavity.flat({ part }, lighting, "inside", context)
  wall.middle.magnetic_se = magnetic_se
  if not lighting.wave.wants_range then return wall end
  for _, side in ipairs { "low", "high" } do
    wall[side] = tables.merge(wall[side] or wall.middle,
      { magnetic_se = magnetic_shielding(size, part[side] or part, lighting.frequency, context:muted()) })
  end
  return wall
end

---@param size emshield.Size
---@param part emshield.Part the wall
---@param lighting emshield.Lighting
---@param context emshield.Context
---@param magnetic_se number|emshield.Array|nil another model's, to use below resonance
---@return emshield.Result
function cover.solve(size, part, lighting, context, magnetic_se)
  local extra = carried.columns { part }
  local columns = tables.join({ SE }, extra, RANGE_AND_Q)
  local wanted = kernels.wanted(columns, lighting.outputs or tables.map(columns, "name"), context.owner) or {}
  magnetic_se = magnetic_se or magnetic_shielding(size, part, lighting.frequency, context)
  local wall = wall_of(size, part, lighting, magnetic_se, context)
  local enclosed = { size = size, wall = wall, leaks = {}, contents = {} }
  local computed = cavity.solve(enclosed, lighting, tables.merge(wanted, { se = true }), context)
  local result = carried.add(Result.new(computed, { columns = { SE } }), extra, wanted)
  return Result.new(result, { columns = tables.join(Result.about(result).columns, RANGE_AND_Q) })
end

return cover
