-- Warns where the ripple in the field around a cloth's yarns reaches a part that answers it.
local core = require "emshield.core"
local kernels = require "emshield.models.kernels"

local neighbours = {}

---@param cloth table
---@return number|emshield.Array
local function admittance_of(cloth)
  return core.math.maximum(core.math.abs(cloth.admittance_xx or 0), core.math.abs(cloth.admittance_yy or 0))
end

---@param part table
---@return boolean
local function is_cloth(part) return part.pitch ~= nil end

---@param part table
---@return boolean
local function is_magnetic(part) return part.mu_r ~= nil and part.mu_r ~= 1 end

---Visits each part of one kind with the last one of another kind before it. A repeated pair is visited once.
---@param parts table[]
---@param is_first fun(part: table): boolean
---@param is_second fun(part: table): boolean
---@param visit fun(first: table, second: table, gap: any)
local function each_pair(parts, is_first, is_second, visit)
  local first, gap, seen = nil, 0, {}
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

---@param parts table[]
---@param frequency number|emshield.Array
---@param log emshield.Log
---@param owner string
function neighbours.note(parts, frequency, log, owner)
  each_pair(parts, is_cloth, is_cloth, function(first, second, gap)
    kernels.derive("close_plies", { frequency = frequency, first = admittance_of(first), second = admittance_of(second),
      spacing = gap + ((first.thickness or 0) + (second.thickness or 0)) / 2,
      pitch = core.math.maximum(first.pitch, second.pitch) }, owner, log)
  end)
  local function note_magnetic(cloth, layer, gap)
    kernels.derive("magnetic_neighbour", { frequency = frequency, gap = gap + (cloth.thickness or 0) / 2,
      pitch = cloth.pitch, admittance = admittance_of(cloth), thickness = layer.thickness, mu_r = layer.mu_r },
      owner, log)
  end
  each_pair(parts, is_cloth, is_magnetic, note_magnetic)
  each_pair(parts, is_magnetic, is_cloth, function(layer, cloth, gap) note_magnetic(cloth, layer, gap) end)
end

return neighbours
