-- `cell` on a fabric: its weave in three dimensions.
local cloth = require "emshield.shields.models.cloth"
local construction = require "emshield.shields.construction"
local core = require "emshield.core"
local illumination = require "emshield.shields.illumination"
local tables = require "emshield.support.tables"
local unit_cell = require "emshield.shields.unit_cell"
local weave = require "emshield.shields.weave"

---The weave lengthens the yarn, so the conductivity is given back what the crimp took from it.
---@param direction emshield.Direction
---@return table
local function yarn_of(direction)
  if not direction.conducts then return { conductivity = 0, mu_r = 1 } end
  return { conductivity = direction.metal_conductivity * direction.woven_take_up, mu_r = direction.metal_mu_r,
           coating = direction.coating, radius = direction.radius }
end

---@param built emshield.Construction
---@param log emshield.Log
---@param owner string
---@return emshield.Repeat
local function repeat_of(built, log, owner)
  local fabric, warp, weft = built.fabric, built.warp, built.weft
  cloth.note_aperture(fabric, log, owner)
  return {
    shield = fabric,
    name = table.concat({ fabric.weave, warp.threads.conductive, warp.threads.plain, weft.threads.conductive,
      weft.threads.plain }, " "),
    sizes = { warp.thread_pitch, warp.radius, weft.thread_pitch, weft.radius, warp.crimp_share },
    geometry = function(sizes, show)
      local draft = weave.draft(fabric.weave)
      return core.cell_weave(table.concat(draft), #draft[1],
        tables.merge(warp.threads, { pitch = sizes[1], radius = sizes[2] }),
        tables.merge(weft.threads, { pitch = sizes[3], radius = sizes[4] }), sizes[5], show)
    end,
    yarns = { yarn_of(warp), yarn_of(weft) },
    contact_resistance = fabric.contact_resistance or fabric.crossings == "insulated" and math.huge or 0,
    pitch = core.math.maximum(built.distinct[1].pitch, built.distinct[#built.distinct].pitch),
    axes = { "warp", "weft" },
    is_square = built.is_square and weave.is_square(fabric.weave) and warp.threads.plain == 0,
    conducts_alone = not built.distinct[1].other.conducts and built.distinct[1].side or nil,
  }
end

local cell = unit_cell.model(repeat_of)
cell.options = tables.merge(illumination.schema.by_name, { refinement = unit_cell.REFINEMENT })
cell.heeds = { crossings = true, contact_resistance = true, weave = true }
cell.is_niche = true

---@param built emshield.Construction
---@return string?
function cell.obstacle(built)
  return construction.lacks(built, { "crossover", "thread_pitch", "metal_conductivity" })
end

return cell
