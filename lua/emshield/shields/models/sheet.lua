-- `sheet`: the cloth without thickness, with the impedance of `mesh` along each direction of yarns.
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local part = require "emshield.solver.part"

local sheet = { options = illumination.schema.by_name }

sheet.descriptor = {
  name = "sheet",
  summary = "a sheet without thickness, under any wave; of yarns, the impedance of `mesh` in each direction",
  source = "a shunt on a transmission line",
  validity = "exact for a film far thinner than its skin depth; it reads low for thick yarns, and from a sheet "
    .. "resistance alone it leaves out the openings",
}

---@param built emshield.Woven
---@return string?
function sheet.obstacle(built) return built:lacks { "sheet_resistance" } end

---@param direction emshield.Direction
---@param wave emshield.Wave
---@param context emshield.Context
---@return any
local function row_admittance(direction, wave, context)
  if not direction.conducts then return 0 end
  context.log:cite(kernels.by_name.mesh)
  local inputs = formula.inputs(kernels.by_name.yarn_row, formula.WIRES, direction, { frequency = wave.frequency })
  return kernels.compute("yarn_row", inputs, context).admittance
end

---@param built emshield.Woven
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
function sheet.part(built, wave, context)
  local fabric, first = built.fields, built.distinct[1]
  if fabric.mu_r then context:warn("a sheet has no thickness, so 'mu_r' has no effect") end
  if not first.yarn then
    kernels.compute("uniform_layer", { frequency = wave.frequency, sheet_resistance = first.sheet_resistance,
      pitch = first:find("pitch"), radius = first:find("radius") }, context, {})
    return part.sheet(1 / first.sheet_resistance)
  end
  built:note_patterns(context)
  local rows = part.sheet(row_admittance(built.warp, wave, context),
    not built.is_square and row_admittance(built.weft, wave, context) or nil, fabric.rotation)
  rows.conducts_alone = not first.other.conducts and first.side or nil
  return rows
end

return sheet
