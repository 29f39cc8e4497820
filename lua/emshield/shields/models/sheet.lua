-- `sheet`: the cloth without thickness, with the impedance of `mesh` along each direction of yarns.
local construction = require "emshield.shields.construction"
local described = require "emshield.shields.described"
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.shields.illumination"
local kernels = require "emshield.models.kernels"
local laminates = require "emshield.shields.laminates"
local surface = require "emshield.shields.surface"
local tables = require "emshield.support.tables"

local sheet = { options = illumination.schema.by_name }

sheet.descriptor = described.model({
  name = "sheet",
  summary = "a sheet without thickness, under any wave; of yarns, the impedance of `mesh` in each direction",
  source = "a shunt on a transmission line",
  validity = "exact for a film far thinner than its skin depth; it reads low for thick yarns, and from a sheet "
    .. "resistance alone it leaves out the openings",
  inputs = { tables.merge(laminates.Sheet.schema.by_name.resistance, { name = "sheet_resistance", optional = false }) },
}, "sheet", function(inputs) return { resistance = inputs.sheet_resistance } end)

---@param built emshield.Construction
---@return string?
function sheet.obstacle(built) return construction.lacks(built, { "sheet_resistance" }) end

---@return boolean
function sheet.suits() return true end

---@param direction emshield.Direction
---@param wave emshield.Wave
---@param log emshield.Log
---@param owner string
---@return any
local function row_admittance(direction, wave, log, owner)
  if not direction.conducts then return 0 end
  log:cite(kernels.by_name.mesh)
  local inputs = formula.inputs(kernels.by_name.yarn_row, formula.WIRES, direction, { frequency = wave.frequency })
  return kernels.derive("yarn_row", inputs, owner, log).admittance
end

---@param built emshield.Construction
---@param wave emshield.Wave
---@param log emshield.Log
---@param owner string
---@return table
function sheet.part(built, wave, log, owner)
  local fabric, first = built.fabric, built.distinct[1]
  if fabric.mu_r then log:add(owner, "a sheet has no thickness, so 'mu_r' has no effect") end
  if not first.yarn then
    laminates.note_openings({ frequency = wave.frequency, sheet_resistance = first.sheet_resistance,
      pitch = construction.find(first, "pitch"), radius = construction.find(first, "radius") }, log, owner)
    return laminates.sheet_part(1 / first.sheet_resistance)
  end
  construction.note_patterns(built, log)
  local part = laminates.sheet_part(row_admittance(built.warp, wave, log, owner),
    not built.is_square and row_admittance(built.weft, wave, log, owner) or nil, fabric.rotation)
  part.conducts_alone = not first.other.conducts and first.side or nil
  return part
end

sheet.evaluate = surface.evaluator(sheet.part)

return sheet
