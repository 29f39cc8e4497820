-- What a cloth covers, and how a wall of it shields the magnetic field inside.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local node = require "emshield.support.node"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local units = require "emshield.support.units"

local enclosure = {}

local MEASURES = { wall_distance = true, resonance = true }
local SHAPES = { "wall_distance", "cube_side", "sphere_diameter", "volume", "length" }

enclosure.FIELD = node.field_of("enclosure", node.class {
  name = "enclosure",
  schema = schema.new({
    shield.positive("wall_distance", "m", "between two endless walls"),
    shield.positive("cube_side", "m", "of a closed cube"),
    shield.positive("sphere_diameter", "m", "of a closed sphere"),
    shield.positive("volume", "m^3", "of any closed shape, with its surface"),
    shield.positive("surface", "m^2", "of any closed shape, with its volume"),
    shield.positive("length", "m", "of a closed box"),
    shield.positive("width", "m", "of a closed box"),
    shield.positive("height", "m", "of a closed box"),
  }, { SHAPES }),
  validate = function(values, owner)
    local function together(first, second) return (values[first] == nil) == (values[second] == nil) end
    if not (next(values) and together("volume", "surface") and together("length", "width")
      and together("length", "height")) then
      errors.fail("%s: needs 'wall_distance', 'cube_side', 'sphere_diameter', 'volume' and 'surface', or 'length', "
        .. "'width' and 'height'", owner)
    end
    local size = kernels.compute("enclosure_size", values, nil, MEASURES)
    values.equivalent_walls, values.resonance = size.wall_distance, size.resonance
  end,
}, "what the cloth covers")

---@param self emshield.Node
---@param frequency number|emshield.Array
---@param log emshield.Log
---@param owner string
function enclosure.note_resonance(self, frequency, log, owner)
  local first = arrays.of(self.resonance):min()
  local from = (self.volume and "as low as " or "") .. units.format(first, "Hz")
  kernels.tally(log, owner, ("the enclosure resonates from %s, where it may shield far less than this"):format(from),
    frequency, core.math.above(frequency, self.resonance))
end

---@param self emshield.Node
---@param options table of :se
---@param log emshield.Log
---@param owner string
---@param part_for fun(wave: emshield.Wave): table the wall, as the stack solver takes it
---@return emshield.Result
function enclosure.evaluate(self, options, log, owner, part_for)
  local wave = schema.check(shield.ONLY_FREQUENCY, options, owner .. " on an enclosure")
  local part = part_for(wave)
  local warp = { admittance = part.closed_x or part.admittance_xx, arm = part.front_xx }
  if not warp.admittance then
    local slab = { frequency = wave.frequency, thickness = part.thickness, mu_r = part.mu_r,
                   sheet_resistance = 1 / (part.conductivity * part.thickness) }
    warp = kernels.derive("uniform_layer", slab, owner, log:muted())
  end
  local weft = part.admittance_yy and { admittance = part.closed_y or part.admittance_yy, arm = part.front_yy }
    or warp
  if part.conducts_alone then
    log:add(owner, ("the %s alone conducts, so its loops close only through the seams; without conductive seams expect "
      .. "about 0 dB"):format(part.conducts_alone))
    warp = part.conducts_alone == "warp" and warp or weft
    weft = warp
  end
  enclosure.note_resonance(self, wave.frequency, log, owner)
  local result = kernels.derive("cover", { frequency = wave.frequency, wall_distance = self.equivalent_walls,
    warp = warp.admittance, warp_arm = warp.arm, weft = weft.admittance, weft_arm = weft.arm }, owner, log)
  result.frequency = wave.frequency
  return Result.new(result, { columns = { Result.SE } })
end

return enclosure
