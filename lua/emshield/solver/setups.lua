-- The set-ups of the model `cell`. One depends on the shape alone, so the last few are kept for other materials.
local core = require "emshield.core"
local tables = require "emshield.support.tables"

local setups = {}

local MOST_KEPT = 6e6 -- entries of their matrices, at about 12 bytes each
local OVERHEAD = 1e5 -- what a set-up's geometry takes, in such entries
local LARGE = 1000 -- unknowns at the first refinement
local kept = {} -- the last used comes first

---@param refinement integer
---@return integer order of the harmonics around a yarn
local function order_of(refinement) return 2 * refinement + 2 end

---@param numbers number[]
---@return string text that differs if any bit of them does
function setups.exactly(numbers)
  return table.concat(tables.map(numbers, function(number) return ("%a"):format(number) end), " ")
end

---Puts an entry first, and drops the oldest others until all fit.
---@param entry table
local function keep(entry)
  local older, total = kept, entry.entries
  kept = { entry }
  for _, other in ipairs(older) do
    if other ~= entry then
      total = total + other.entries
      if total > MOST_KEPT then return end
      table.insert(kept, other)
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
  local key = ("%s %s %s %s"):format(cloth.name, refinement, magnetic, setups.exactly(sizes))
  local entry = kept[tables.find(tables.map(kept, "key"), key)]
  if not entry then
    local geometry = cloth.geometry(sizes, show)
    if not refinement then
      local unknowns = core.cell_unknowns(geometry, order_of(1), show) * (magnetic and 2 or 1)
      refinement = unknowns > LARGE and 1 or 2
    end
    local fine, unknowns = core.cell_setup(geometry, order_of(refinement), magnetic, false, show)
    local rough, fewer = core.cell_setup(geometry, order_of(refinement - 1), magnetic, true, function() show(1) end)
    entry = { key = key, fine = fine, rough = rough, entries = unknowns ^ 2 + fewer ^ 2 + OVERHEAD }
  end
  keep(entry)
  return entry.fine, entry.rough
end

return setups
