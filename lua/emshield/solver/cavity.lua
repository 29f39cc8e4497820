-- From an enclosure's size, its wall, its leaks and its contents to a result.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local neighbours = require "emshield.solver.neighbours"
local range = require "emshield.solver.range"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local cavity = {}

---@class emshield.Size
---@field wall_distance number|emshield.Array twice the volume over the surface
---@field resonance number|emshield.Array the first
---@field volume number|emshield.Array
---@field surface number|emshield.Array
---@field face number|emshield.Array the area of the largest
---@field span number|emshield.Array the longest straight line that a face can hold
---@field depth number|emshield.Array across the thinnest way

---The checked options of an enclosure's :se.
---@class emshield.Lighting
---@field frequency number|emshield.Array
---@field source "diffuse"|"plane"
---@field outputs string[]?
---@field wave emshield.Wave for which flat shields make their parts
---@field resonance number the lowest; up to half of it no diffuse field is solved
---@field resonates boolean whether any frequency is above that half

---The wall, a leak or one of the contents, as the parts that csrc/enclosure/ways.c describes.
---@class emshield.Way
---@field middle table a wall's may hold `magnetic_se`, to use below resonance
---@field low table? the same at the low end of its shield's range, where that has one
---@field high table?
---@field error emshield.Numeric? in dB, where a solver estimates it
---@field narrowed_by string? the fact that would narrow its range most

local BALANCE = kernels.by_name.enclosure
local OPTIONS = schema.new { illumination.schema.by_name.frequency, BALANCE.schema.by_name.source,
  illumination.schema.by_name.outputs, illumination.REFINEMENT }
for _, name in ipairs { "angle", "polarization", "azimuth", "distance", "radius", "waveguide", "backing" } do
  OPTIONS.hints[name] = 'an enclosure takes a diffuse field, or source = "plane" square on its largest face'
end

local RANGE = { se = true, se_low = true, se_high = true }

---@type emshield.Column[]
cavity.COLUMNS = tables.join({ range.SE, range.LOW, range.HIGH },
  tables.filter(BALANCE.outputs, function(output) return not RANGE[output.name] end))

local DAMPING = "something inside that absorbs, which damps the resonances"
local ENDS = { low = { output = "se_low", outermost = core.math.minimum },
               high = { output = "se_high", outermost = core.math.maximum } }

---@param size emshield.Size
---@param options table of :se, without the model
---@param context emshield.Context
---@return emshield.Lighting
function cavity.lighting(size, options, context)
  local lighting = schema.check(OPTIONS, options, context.owner)
  lighting.resonance = arrays.of(size.resonance):min()
  lighting.resonates = arrays.of(lighting.frequency):max() > lighting.resonance / 2
  lighting.wave = illumination.check({ frequency = lighting.frequency, refinement = lighting.refinement,
    source = lighting.resonates and "diffuse" or "plane" }, context)
  lighting.wave.wants_range = range.is_wanted(lighting.outputs)
  return lighting
end

---@param parts emshield.Part[] of a flat shield, from outside
---@param lighting emshield.Lighting
---@param lit_from "inside"|"outside"
---@param context emshield.Context
---@return emshield.Way
function cavity.flat(parts, lighting, lit_from, context)
  local inputs = { frequency = lighting.frequency, resonance = lighting.resonance, lit_from = lit_from }
  if parts[2] and not context.log.is_muted then neighbours.note(parts, lighting.frequency, context) end
  local way = { middle = kernels.compute("enclosure_wall", inputs, context, nil, parts) }
  if not lighting.wave.wants_range then return way end
  for side in pairs(ENDS) do
    local variants = range.parts_at(parts, side)
    way[side] = variants and kernels.compute("enclosure_wall", inputs, context:muted(), nil, variants)
  end
  local margin, loss = range.margin(parts), neighbours.loss(parts, lighting.frequency)
  way.error, way.narrowed_by = loss and loss + (margin or 0) or margin, range.narrowed_by(parts)
  return way
end

---@param inputs table
---@param wall table
---@param others table[]
---@param wanted table<string, true>
---@param context emshield.Context
---@return table
local function balance(inputs, wall, others, wanted, context)
  return kernels.compute(BALANCE, tables.merge(inputs, { magnetic_se = wall.magnetic_se }), context, wanted,
    tables.join({ wall }, others))
end

---Widens one end of the range by those of the flat shields. A worse wall also absorbs more, which helps where the
---leaks let in most, so both ends of the wall's range are tried.
---@param computed table
---@param side "low"|"high"
---@param inputs table
---@param wall emshield.Way
---@param others emshield.Way[]
---@param context emshield.Context
local function widen(computed, side, inputs, wall, others, context)
  local output = ENDS[side].output
  if not (wall.low or wall.high or tables.map(others, side)[1]) then return end
  local at_end = tables.map(others, function(way) return way[side] or way.middle end)
  for _, variant in ipairs(tables.distinct { wall.low or wall.middle, wall.high or wall.middle }) do
    local found = balance(inputs, variant, at_end, { [output] = true }, context:muted())
    computed[output] = ENDS[side].outermost(computed[output], found[output])
  end
end

---Adds the ranges of the flat shields to that of the resonances, which the balance gave.
---@param computed table
---@param inputs table
---@param wall emshield.Way
---@param others emshield.Way[]
---@param context emshield.Context
local function finish_range(computed, inputs, wall, others, context)
  local at_resonance, ways, margin = computed.se_low, tables.join({ wall }, others), nil
  widen(computed, "low", inputs, wall, others, context)
  widen(computed, "high", inputs, wall, others, context)
  for _, estimate in ipairs(tables.map(ways, "error")) do margin = core.math.maximum(margin or 0, estimate) end
  local ends = range.around(computed.se, computed.se_low, computed.se_high, margin)
  computed.se_low, computed.se_high = ends.se_low, ends.se_high
  local resonances_decide = arrays.of(computed.se - at_resonance):max() > arrays.of(at_resonance - ends.se_low):max()
  computed.narrowed_by = resonances_decide and DAMPING or tables.map(ways, "narrowed_by")[1]
end

---@param enclosed { size: emshield.Size, wall: emshield.Way, leaks: emshield.Way[], contents: emshield.Way[] }
---@param lighting emshield.Lighting
---@param wanted table<string, true> names of cavity.COLUMNS
---@param context emshield.Context
---@return table fields of a result
function cavity.solve(enclosed, lighting, wanted, context)
  local inputs = tables.merge(enclosed.size, { frequency = lighting.frequency, source = lighting.source })
  local others = tables.join(enclosed.leaks, enclosed.contents)
  local needed = lighting.wave.wants_range and tables.merge(wanted, RANGE) or wanted
  local computed = balance(inputs, enclosed.wall.middle, tables.map(others, "middle"), needed, context)
  if lighting.wave.wants_range then finish_range(computed, inputs, enclosed.wall, others, context) end
  for name in pairs(RANGE) do computed[name] = wanted[name] and computed[name] end
  computed.shares = computed.shares and table.move(computed.shares, 1, 1 + #enclosed.leaks, 1, {})
  computed.frequency, computed.resonance = lighting.frequency, enclosed.size.resonance
  return computed
end

return cavity
