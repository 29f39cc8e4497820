-- `sheet`: the cloth without thickness, with the impedance of `mesh` along each direction of yarns.
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local open_range = require "emshield.shields.models.open_range"
local part = require "emshield.solver.part"

local sheet = { options = illumination.schema.by_name, heeds = { flat = true } }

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
  if direction.is_flat then
    context:warn("it takes a flat yarn for a thin round one, whose diameter is the mean of its width and height")
  end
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
    local uniform = part.sheet(1 / first.sheet_resistance)
    open_range.of_fabric(uniform, built, wave, context)
    return uniform
  end
  built:note_patterns(context)
  local rows = part.sheet(row_admittance(built.warp, wave, context),
    not built.is_square and row_admittance(built.weft, wave, context) or nil, fabric.rotation)
  rows.conducts_alone = not first.other.conducts and first.side or nil
  open_range.take_from_cloth(rows, built, wave, context)
  return rows
end

return sheet
