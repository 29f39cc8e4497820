-- The set-ups of the model `cell`. One depends on the shape alone, so the last few are kept for other materials.
local core = require "emshield.core"

local setups = {}

local MOST_KEPT = 6e6 -- entries of their matrices, at about 12 bytes each
local LARGE = 1000 -- unknowns at the first refinement
local kept = {} -- the last used comes first

---@param entry table
local function keep(entry)
  table.insert(kept, 1, entry)
  local total = 0
  for index, other in ipairs(kept) do
    total = total + other.entries
    if index > 1 and total > MOST_KEPT then
      for last = #kept, index, -1 do kept[last] = nil end
    end
  end
end

---@param cloth emshield.Repeat
---@param sizes number[] one value of each of its sizes
---@param refinement integer? unless given, 2 for a small repeat and 1 for a large one
---@param magnetic boolean
---@param show fun(fraction: number)
---@return userdata fine
---@return userdata rough
function setups.get(cloth, sizes, refinement, magnetic, show)
  local key = ("%s %s %s "):format(cloth.name, refinement, magnetic) .. ("d"):rep(#sizes):pack(table.unpack(sizes))
  local entry
  for index = #kept, 1, -1 do
    if kept[index].key == key then entry = table.remove(kept, index) end
  end
  if not entry then
    local geometry = cloth.geometry(sizes, show)
    refinement = refinement or (core.cell_unknowns(geometry, 4, show) * (magnetic and 2 or 1) > LARGE and 1 or 2)
    local fine, unknowns = core.cell_setup(geometry, 2 * refinement + 2, magnetic, false, show)
    local rough, fewer = core.cell_setup(geometry, 2 * refinement, magnetic, true, function() show(1) end)
    entry = { key = key, fine = fine, rough = rough, entries = unknowns ^ 2 + fewer ^ 2 + 1e5 }
  end
  keep(entry)
  return entry.fine, entry.rough
end

return setups
