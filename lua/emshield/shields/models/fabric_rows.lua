-- A fabric's yarns as rows for the solver: as they are described, or with another section or permeability.
local kernels = require "emshield.models.kernels"
local rows = require "emshield.solver.rows"

local fabric_rows = {}

---What differs from the description, for one direction.
---@class emshield.YarnChange
---@field section { width: emshield.Numeric, height: emshield.Numeric }? the yarn keeps its resistance
---@field mu_r emshield.Numeric?

---@alias emshield.YarnChanges table<emshield.Direction, emshield.YarnChange>

---@param direction emshield.Direction
---@param change emshield.YarnChange
---@param closed any
---@return emshield.Row
local function row_of(direction, change, closed)
  local row = { pitch = direction.pitch, mu_r = change.mu_r or direction.metal_mu_r, coating = direction.coating,
                closed = not change.section and closed or nil }
  local section = change.section or (direction.is_flat and direction.section)
  if not section then
    row.radius, row.conductivity = direction.radius, direction.metal_conductivity
    return row
  end
  local ellipse = kernels.compute("ellipse", { width = section.width, height = section.height })
  row.radius, row.flatness = ellipse.radius, ellipse.flatness
  row.rough = change.section and 1
  row.conductivity = kernels.compute("yarn_conductivity", { radius = row.radius, flatness = row.flatness,
    coating = row.coating, resistance = direction.yarn_resistance }).conductivity
  return row
end

---@param built emshield.Woven
---@param changes emshield.YarnChanges
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
---@return { warp: emshield.SolvedRow, weft: emshield.SolvedRow }
function fabric_rows.part(built, changes, wave, context)
  local fabric, closed = built.fields, built.distinct[2] and built.warp.openings.closed
  local cloth = {}
  if built.is_flat then context.log.is_slow = true end
  for _, direction in ipairs(built.distinct) do
    cloth[direction.side] = row_of(direction, changes[direction] or {}, closed)
  end
  cloth.insulated, cloth.thickness, cloth.rotation = built.is_insulated, fabric.thickness, fabric.rotation
  if built.is_square then cloth.weft = cloth.warp end
  local part, solved = rows.part(cloth, wave, context)
  part.is_measured = not built.distinct[1].yarn
  return part, solved
end

return fabric_rows
