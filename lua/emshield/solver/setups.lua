-- The set-ups of the model `cell`. One depends on the proportions alone, so the last few are kept for other materials
-- and other sizes.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local tables = require "emshield.support.tables"

local setups = {}

local MOST_KEPT = 6e6 -- entries of their matrices, at about 12 bytes each
local OVERHEAD = 1e5 -- what a set-up's geometry takes, in such entries
local kept = {} -- the last used comes first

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
---@param sizes number[]
---@param refinement integer?
---@param magnetic boolean
---@param show emshield.Show
---@return userdata fine
---@return userdata rough
local function of_sizes(cloth, sizes, refinement, magnetic, show)
  local key = ("%s %s %s %s"):format(cloth.name, refinement, magnetic, setups.exactly(sizes))
  local entry = kept[tables.find(tables.map(kept, "key"), key)]
  if not entry then
    local fine, rough, entries = core.cell_setups(cloth.geometry(sizes, show), refinement, magnetic, show)
    entry = { key = key, fine = fine, rough = rough, entries = entries + OVERHEAD }
  end
  keep(entry)
  return entry.fine, entry.rough
end

---@param cloth emshield.Repeat
---@param sizes number[] one value of each of its sizes
---@param refinement integer? unless given, 2 for a small repeat and 1 for a large one
---@param magnetic boolean
---@param show emshield.Show
---@return userdata fine
---@return userdata rough
---@return number? scale of the shape over that of the set-ups; 1 unless given
function setups.get(cloth, sizes, refinement, magnetic, show)
  if cloth.lengths then
    local standard, scale = core.cell_standard_sizes(sizes, cloth.lengths)
    local ok, fine, rough = errors.try(of_sizes, cloth, standard, refinement, magnetic, show)
    if ok then return fine, rough, scale end
  end
  -- A shape that was refused is made again, so that the error names the user's own sizes.
  return of_sizes(cloth, sizes, refinement, magnetic, show)
end

return setups
