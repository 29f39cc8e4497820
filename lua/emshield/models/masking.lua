-- Finds the points at which a user's formula has no value. An array cannot hold NaN, so the formula stops at the first.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local tables = require "emshield.support.tables"

---Some of a search's trial points, which lie along the second axis.
---@param inputs table
---@param first integer
---@param count integer
---@return table
local function trials(inputs, first, count)
  local part = tables.merge(inputs)
  for name, value in pairs(inputs) do
    local sizes = (core.kind(value) or ""):find("array") and core.sizes(value)
    if sizes and sizes[2] > 1 then
      part[name] = core.reshape(value:slice((first - 1) * sizes[1] + 1, (first + count - 1) * sizes[1]),
        { sizes[1], count })
    end
  end
  return part
end

---@param run function
---@param inputs table
---@param name string the one output that the search needs
---@param sizes integer[] of the batch
---@return emshield.Array values
---@return emshield.Array refused
local function masked(run, inputs, name, sizes)
  local ok, result = errors.try(run, inputs, { [name] = true })
  if ok then return core.expand(result[name], sizes), core.expand(0, sizes) end
  if not (result:find("gives NaN", 1, true) or result:find("has no finite value", 1, true)) then errors.fail(result) end
  if sizes[2] == 1 then return core.expand(1, sizes), core.expand(1, sizes) end
  local half = sizes[2] // 2
  local first, first_refused = masked(run, trials(inputs, 1, half), name, { sizes[1], half })
  local second, second_refused = masked(run, trials(inputs, half + 1, sizes[2] - half), name,
    { sizes[1], sizes[2] - half })
  return core.reshape(arrays.concat { first, second }, sizes), core.reshape(arrays.concat { first_refused,
    second_refused }, sizes)
end

---A kernel that flags those points in a search. Any other error is a mistake in the formula, and is raised.
---@param run function
---@return function
return function(run)
  return function(inputs, wanted, _, _, masks)
    if not masks then return run(inputs, wanted) end
    local ok, result = errors.try(run, inputs, wanted)
    if ok then return result end
    local given = tables.map(tables.keys(inputs), function(name) return core.kind(inputs[name])
      and arrays.of(inputs[name]) end)
    local sizes, refused = core.sizes(table.unpack(given)), 0
    result = {}
    for name in pairs(wanted) do
      local values, flags = masked(run, inputs, name, sizes)
      result[name], refused = values, flags:maximum(refused)
    end
    return result, nil, refused
  end
end
