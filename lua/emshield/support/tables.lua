-- Small operations on plain tables.
local tables = {}

---@param a any
---@param b any
---@return boolean
local function key_before(a, b)
  local kind, other = type(a), type(b)
  if kind ~= other then return kind < other end
  if kind == "number" or kind == "string" then return a < b end
  return tostring(a) < tostring(b)
end

---A table's keys in a fixed order, since that of `pairs` changes from run to run.
---@param map table
---@return any[]
function tables.keys(map)
  local keys = {}
  for key in pairs(map) do keys[#keys + 1] = key end
  table.sort(keys, key_before)
  return keys
end

---@param map table
---@return any[] values in the order of their keys
function tables.values(map)
  return tables.map(tables.keys(map), function(key) return map[key] end)
end

---@param map table
---@param belongs fun(key: any): any
---@return table chosen the entries whose keys belong
---@return table others
function tables.partition(map, belongs)
  local chosen, others = {}, {}
  for key, value in pairs(map) do
    if belongs(key) then chosen[key] = value else others[key] = value end
  end
  return chosen, others
end

---A new table with the fields of all those given; later ones win.
---@param ... table?
---@return table
function tables.merge(...)
  local merged = {}
  for k = 1, select("#", ...) do
    for key, value in pairs(select(k, ...) or {}) do merged[key] = value end
  end
  return merged
end

---A copy without some keys.
---@param map table
---@param ... any
---@return table
function tables.without(map, ...)
  local copy = tables.merge(map)
  for _, key in ipairs { ... } do copy[key] = nil end
  return copy
end

---@param list any[]
---@param transform string|fun(item: any, index: integer): any a function, or the field to take
---@return any[] results without the nils
function tables.map(list, transform)
  local results, is_field = {}, type(transform) == "string"
  for index, item in ipairs(list) do
    if is_field then
      results[#results + 1] = item[transform]
    else
      results[#results + 1] = transform(item, index)
    end
  end
  return results
end

---@param list any[]
---@param keeps fun(item: any): any
---@return any[]
function tables.filter(list, keeps)
  return tables.map(list, function(item) return keeps(item) and item or nil end)
end

---A sorted copy in which equal items keep their order, as they do not with table.sort.
---@param list any[]
---@param before fun(a: any, b: any): boolean
---@return any[]
function tables.sorted(list, before)
  local order = tables.spread(#list, #list)
  table.sort(order, function(i, j) return before(list[i], list[j]) or (i < j and not before(list[j], list[i])) end)
  return tables.map(order, function(index) return list[index] end)
end

---Indices from 1 to `count`: all of them, or `most` at even steps.
---@param count integer
---@param most integer
---@return integer[]
function tables.spread(count, most)
  local indices = {}
  for k = 1, math.min(count, most) do indices[k] = count <= most and k or 1 + (k - 1) * (count - 1) // (most - 1) end
  return indices
end

---A new list of the items of all those given.
---@param ... any[]
---@return any[]
function tables.join(...)
  return tables.flatten { ... }
end

---@param lists any[][]
---@return any[]
function tables.flatten(lists)
  local joined = {}
  for _, list in ipairs(lists) do table.move(list, 1, #list, #joined + 1, joined) end
  return joined
end

---@param list any[]
---@return any[] items each once, in the order in which they first appear
function tables.distinct(list)
  local seen = {}
  return tables.map(list, function(item)
    if seen[item] then return nil end
    seen[item] = true
    return item
  end)
end

---Every way to take one index from each of some lists, the last changing fastest.
---@param sizes integer[]
---@return fun(): integer[]?
function tables.combinations(sizes)
  local place
  return function()
    if not place then
      place = tables.map(sizes, function() return 1 end)
      return place
    end
    for k = #sizes, 1, -1 do
      place[k] = place[k] % sizes[k] + 1
      if place[k] > 1 then return place end
    end
  end
end

---@param list any[]
---@param item any
---@return integer?
function tables.find(list, item)
  for index, candidate in ipairs(list) do
    if candidate == item then return index end
  end
end

---Whether a value is a table as a user types it, and not one of the library's objects.
---@param value any
---@return boolean
function tables.is_plain(value)
  if type(value) ~= "table" then return false end
  local metatable = getmetatable(value)
  return metatable == nil or metatable.is_plain == true -- see legible.lua
end

---Whether a value is a plain list with at least one item, and no gaps or named fields.
---@param value any
---@return boolean
function tables.is_list(value)
  if not tables.is_plain(value) then return false end
  local count = 0
  for _ in pairs(value) do
    count = count + 1
    if value[count] == nil then return false end
  end
  return count > 0
end

return tables
