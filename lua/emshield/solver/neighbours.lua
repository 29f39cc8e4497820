-- Warns where the ripple in the field around a cloth's yarns reaches a part that answers it.
local core = require "emshield.core"
local kernels = require "emshield.models.kernels"

local neighbours = {}

---@param cloth emshield.Part
---@return number|emshield.Array
local function admittance_of(cloth)
  return core.math.maximum(core.math.abs(cloth.admittance_xx or 0), core.math.abs(cloth.admittance_yy or 0))
end

---@param part emshield.Part
---@return boolean
local function is_cloth(part) return part.pitch ~= nil end

---@param part emshield.Part
---@return boolean
local function is_magnetic(part) return part.mu_r ~= nil and part.mu_r ~= 1 end

---Visits each part of one kind with the last one of another kind before it. A repeated pair is visited once.
---@param parts emshield.Part[]
---@param is_first fun(part: emshield.Part): boolean
---@param is_second fun(part: emshield.Part): boolean
---@param visit fun(first: emshield.Part, second: emshield.Part, gap: any)
local function each_pair(parts, is_first, is_second, visit)
  local first, seen = nil, {}
  local gap = 0 ---@type emshield.Numeric
  for _, part in ipairs(parts) do
    if first and is_second(part) and seen[first] ~= part then
      seen[first] = part
      visit(first, part, gap)
    end
    if is_first(part) then
      first, gap = part, 0
    elseif first then
      gap = gap + (part.thickness or 0)
    end
  end
end

---@param parts emshield.Part[]
---@param frequency number|emshield.Array
---@param context emshield.Context
function neighbours.note(parts, frequency, context)
  each_pair(parts, is_cloth, is_cloth, function(first, second, gap)
    kernels.compute("close_plies", { frequency = frequency, first = admittance_of(first),
      second = admittance_of(second), gap = gap, first_thickness = first.thickness,
      second_thickness = second.thickness, pitch = core.math.maximum(first.pitch, second.pitch) }, context)
  end)
  ---@param cloth emshield.Part
  ---@param layer emshield.Part
  ---@param gap emshield.Numeric
  local function note_magnetic(cloth, layer, gap)
    kernels.compute("magnetic_neighbour", { frequency = frequency, gap = gap, cloth_thickness = cloth.thickness,
      pitch = cloth.pitch, admittance = admittance_of(cloth), thickness = layer.thickness, mu_r = layer.mu_r }, context)
  end
  each_pair(parts, is_cloth, is_magnetic, note_magnetic)
  each_pair(parts, is_magnetic, is_cloth, function(layer, cloth, gap) note_magnetic(cloth, layer, gap) end)
end

return neighbours
