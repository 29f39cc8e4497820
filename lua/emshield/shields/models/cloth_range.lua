-- The ends of the range of `cloth`: other yarns that the description allows, and what straight rows leave out.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local fabric_rows = require "emshield.shields.models.fabric_rows"
local kernels = require "emshield.models.kernels"
local rows = require "emshield.solver.rows"
local tables = require "emshield.support.tables"

local cloth_range = {}

local compute = kernels.compute

-- What a count leaves open. A packing that is given stays, and the flatness counts only without a thickness.
local COUNTED = { low = { packing = 0.85, flatness = 0.5 },
                  high = { packing = 0.55, flatness = 0.15, squareness = 1.06 } }

local ACROSS_YARNS = 0.05 -- dB, for the field across the one direction that conducts
local NO_GAIN = { low = 1, high = 1 }
local SECTION, BLEND = "the yarn's width and height", "the blend's permeability across its fibres"

---What does not depend on the wave.
---@class emshield.Latitude
---@field changes { low: emshield.YarnChanges, high: emshield.YarnChanges }
---@field facts { low: string?, high: string? } what would settle the changes at each end
---@field depth { low: emshield.Numeric, high: emshield.Numeric } of the cloth as it is woven
---@field shapes { low: table, high: table } for each direction, the outputs of the kernel `weave_shape`

---@param direction emshield.Direction
---@param side "low"|"high"
---@return table? section if it is not the described one at that end
local function section_at(direction, side)
  if direction.is_counted then
    return compute("flat_section", tables.merge(COUNTED[side], direction.flat_facts))
  elseif side == "low" and not direction.is_flat and arrays.any(direction.woven_section.squashed) then
    return direction.woven_section
  end
end

---@param direction emshield.Direction
---@return emshield.Numeric? mu_r if it is that of a spun blend
local function mu_r_across(direction)
  if direction.yarn_mu_r == 1 or direction.coating ~= math.huge then return nil end
  local across = compute("across_fibres", { mu_r = direction.yarn_mu_r, conductivity = direction.yarn_conductivity })
  return arrays.any(across.is_blend) and kernels.select(across.is_blend, across.mu_r, direction.metal_mu_r) or nil
end

---Plain threads of which nothing is known are taken to be like the conductive ones that they cross.
---@param direction emshield.Direction
---@param side "low"|"high"
---@return table? threads their pitch, width and height at that end
local function threads_at(direction, side)
  if not (direction:find("thread_pitch") and direction:find("section")) then return nil end
  local section = direction.is_flat and (section_at(direction, side) or direction.section) or direction.woven_section
  return { pitch = direction.thread_pitch, width = section.width, height = section.height }
end

---@param direction emshield.Direction
---@param side "low"|"high"
---@return table shape the outputs of the kernel `weave_shape`
---@return emshield.Numeric depth of the cloth
local function shape_at(direction, side)
  local own, other = assert(threads_at(direction, side)), direction.other
  local cross = threads_at(other, side) or own
  local rise = compute("thread_rise", tables.merge(own, { share = direction.crimp_share,
    cross_pitch = cross.pitch, cross_width = cross.width, cross_height = cross.height }))
  local knows_crimp = not direction.yarn or direction.fields.crimp or direction.fabric.crimp or direction.fabric.weave
  return compute("weave_shape", tables.merge(own, direction.threads, { rise = rise.rise, span = rise.span,
    changes = direction:find("changes"), stretch = not knows_crimp and rise.stretch or nil,
    cross_pitch = other.conducts and other.pitch or cross.pitch, cross_width = cross.width })), rise.depth
end

---@param built emshield.Woven
---@return emshield.Latitude
local function latitude_of(built)
  local latitude = { changes = { low = {}, high = {} }, shapes = { low = {}, high = {} }, facts = {}, depth = {} }
  for _, direction in ipairs(built.distinct) do
    for side, changes in pairs(latitude.changes) do
      local change = { section = section_at(direction, side), mu_r = side == "high" and mu_r_across(direction) or nil }
      changes[direction] = next(change) and change or nil
      latitude.facts[side] = change.section and SECTION or change.mu_r and BLEND or latitude.facts[side]
      latitude.shapes[side][direction], latitude.depth[side] = shape_at(direction, side)
    end
  end
  return latitude
end

---How many times smaller Zt may be than that of straight rows, for the field along each direction.
---@param built emshield.Woven
---@param shapes table
---@param solved { warp: emshield.SolvedRow, weft: emshield.SolvedRow }
---@param frequency number|emshield.Array
---@return table<"warp"|"weft", { low: emshield.Numeric, high: emshield.Numeric }>
local function gains_of(built, shapes, solved, frequency)
  local gains = { warp = NO_GAIN, weft = NO_GAIN }
  for _, direction in ipairs(built.distinct) do
    local row, other = solved[direction.side], direction.other
    gains[direction.side] = compute("weave_gains", tables.merge(shapes[direction], { frequency = frequency,
      admittance = row.admittance, inductance = row.inductance, resistance = direction.yarn_resistance,
      cross_resistance = other.conducts and other.yarn_resistance or math.huge }))
  end
  if built.is_square then
    gains.weft = gains.warp
  elseif solved.warp == solved.weft then -- a loop has made one mean row of them
    gains.warp = { low = core.math.minimum(gains.warp.low, gains.weft.low),
                   high = core.math.maximum(gains.warp.high, gains.weft.high) }
  end
  return gains
end

---@param built emshield.Woven
---@return string
local function weave_fact(built)
  if built.is_flat or not built.distinct[1].yarn then return "a measurement of the cloth" end
  return built.fields.weave and 'the solution of its weave, with model = "cell"' or 'the weave, with model = "cell"'
end

---Gives a part its `low`, `high` and `doubts`.
---@param part emshield.Part the fabric's, as it is described
---@param solved { warp: emshield.SolvedRow, weft: emshield.SolvedRow } its rows
---@param built emshield.Woven
---@param wave emshield.Wave
---@param context emshield.Context
function cloth_range.add(part, solved, built, wave, context)
  built.latitude = built.latitude or latitude_of(built)
  local latitude, doubts, first = assert(built.latitude), {}, built.distinct[1].side
  local gains
  for _, side in ipairs { "low", "high" } do
    local end_part, end_rows = part, solved
    if latitude.facts[side] then
      end_part, end_rows = fabric_rows.part(built, latitude.changes[side], wave, context:muted())
      local change = compute("level_change", { first = solved[first].admittance, second = end_rows[first].admittance })
      table.insert(doubts, { fact = latitude.facts[side], worth = change.change })
    end
    if not gains or next(latitude.facts) then
      gains = gains_of(built, latitude.shapes[side], end_rows, wave.frequency)
    end
    part[side] = rows.scaled(end_part, gains.warp[side], gains.weft[side])
  end
  if part.bonded_inductance then
    local shape = latitude.shapes.low[built.distinct[1]]
    part.low.bonded_inductance = compute("woven_charge",
      { inductance = part.low.bonded_inductance, fill = shape.fill, cross_fill = shape.cross_fill }).inductance
  end
  -- Woven yarns part the plies of a stack further than straight rows do.
  if not built.fields.thickness then
    part.high.thickness = core.math.maximum(part.high.thickness, latitude.depth.high)
  end
  if part.conducts_alone then part.margin = ACROSS_YARNS end
  local extremes = { first = arrays.of(gains[first].low):min(), second = arrays.of(gains[first].high):max() }
  table.insert(doubts,
    { fact = weave_fact(built), worth = compute("level_change", extremes).change, is_last_resort = true })
  part.doubts = doubts
end

return cloth_range
