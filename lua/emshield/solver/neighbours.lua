-- Where the ripple in the field around a cloth's yarns reaches a part that answers it: a loss, or a warning.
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

---@class emshield.Pair
---@field first emshield.Part
---@field second emshield.Part
---@field gap emshield.Numeric
---@field times integer how often it occurs

---Each part of one kind with the last one of another kind before it.
---@param parts emshield.Part[]
---@param is_first fun(part: emshield.Part): boolean
---@param is_second fun(part: emshield.Part): boolean
---@return emshield.Pair[]
local function pairs_of(parts, is_first, is_second)
  local found, latest, first = {}, {}, nil
  local gap = 0 ---@type emshield.Numeric
  for _, part in ipairs(parts) do
    if first and is_second(part) then
      if not latest[first] or latest[first].second ~= part then
        latest[first] = { first = first, second = part, gap = gap, times = 0 }
        table.insert(found, latest[first])
      end
      latest[first].times = latest[first].times + 1
    end
    if is_first(part) then
      first, gap = part, 0
    elseif first then
      gap = gap + (part.thickness or 0)
    end
  end
  return found
end

---What close plies lose where they line up. They gain where they are staggered, but no real plies stay so throughout.
---@param parts emshield.Part[]
---@param frequency number|emshield.Array
---@return emshield.Numeric? loss in dB; nil without two plies
function neighbours.loss(parts, frequency)
  if not parts[2] then return nil end
  local total
  for _, pair in ipairs(pairs_of(parts, is_cloth, is_cloth)) do
    local first, second = pair.first, pair.second
    total = (total or 0) + pair.times * kernels.compute("close_plies", { frequency = frequency, gap = pair.gap,
      first = admittance_of(first), second = admittance_of(second),
      pitch = core.math.maximum(first.pitch, second.pitch),
      first_thickness = first.thickness, second_thickness = second.thickness }).loss
  end
  return total
end

---@param parts emshield.Part[]
---@param frequency number|emshield.Array
---@param context emshield.Context
function neighbours.note(parts, frequency, context)
  ---@param cloth emshield.Part
  ---@param layer emshield.Part
  ---@param gap emshield.Numeric
  local function note_magnetic(cloth, layer, gap)
    kernels.compute("magnetic_neighbour", { frequency = frequency, gap = gap, cloth_thickness = cloth.thickness,
      pitch = cloth.pitch, admittance = admittance_of(cloth), thickness = layer.thickness, mu_r = layer.mu_r }, context)
  end
  for _, pair in ipairs(pairs_of(parts, is_cloth, is_magnetic)) do note_magnetic(pair.first, pair.second, pair.gap) end
  for _, pair in ipairs(pairs_of(parts, is_magnetic, is_cloth)) do note_magnetic(pair.second, pair.first, pair.gap) end
end

return neighbours
