-- Shields and settings as rows of a name and a value with its unit.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local node = require "emshield.support.node"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local inputs = {}

local MAX_ROWS, MAX_DEPTH, MAX_KEYS, MAX_LISTED = 200, 8, 12, 4

---@param value any
---@param unit string?
---@return string
function inputs.show(value, unit)
  local kind = core.kind(value)
  if kind == "number" then return units.format(value, unit, 5) end
  if kind ~= "array" then return type(value) == "function" and "a function" or tostring(value) end
  if #value > MAX_LISTED then
    return ("%d values from %s to %s"):format(#value, inputs.show(value:min(), unit), inputs.show(value:max(), unit))
  end
  return table.concat(tables.map(value:totable(), function(item) return inputs.show(item, unit) end), ", ")
end

---A section's setting, as its author typed it.
---@param value any
---@param unit string?
---@param depth integer?
---@return string
function inputs.typed(value, unit, depth)
  if not tables.is_plain(value) then return inputs.show(value, unit) end
  local keys, parts = tables.keys(value), {}
  for index, key in ipairs(keys) do
    if index > MAX_KEYS or depth == MAX_DEPTH then break end
    parts[index] = (math.type(key) and "" or tostring(key) .. " = ") .. inputs.typed(value[key], nil, (depth or 0) + 1)
  end
  local text = table.concat(parts, ", ") .. (#parts < #keys and ", …" or "")
  return depth and "{ " .. text .. " }" or text
end

---@param self emshield.Node
---@param prefix string
---@param rows string[][]
local function add_given(self, prefix, rows)
  local state = assert(node.state(self))
  local part_numbers = tables.spread(#state.given, #state.given)
  for _, key in ipairs(tables.join(state.class.schema.names, part_numbers)) do
    local value, field = state.given[key], state.class.schema.by_name[key] or {}
    if #rows >= MAX_ROWS then
      rows[MAX_ROWS + 1] = { "…", "the rest is in results.json" }
    elseif node.state(value) then
      if not field.class then rows[#rows + 1] = { prefix .. key, node.state(value).class.name } end
      add_given(value, prefix .. key .. ".", rows)
    elseif value ~= nil and prefix .. key ~= "name" and key ~= "citation" then
      local remark = state.limits and state.limits[key] and " (an upper bound, used as the value)" or ""
      rows[#rows + 1] = { prefix .. key, inputs.show(value, field.unit) .. remark }
    end
  end
end

---Where the figures of a shield and of its parts come from.
---@param self emshield.Node
---@param seen table? the parts that were visited
---@return string[]
function inputs.citations(self, seen)
  local given = node.state(self).given
  local citations = { given.citation }
  seen = seen or {}
  for _, key in ipairs(tables.keys(given)) do
    if node.state(given[key]) and not seen[given[key]] then
      seen[given[key]] = true
      citations = tables.join(citations, inputs.citations(given[key], seen))
    end
  end
  return tables.distinct(citations)
end

---What a shield works out for itself; nothing if that depends on frequency.
---@param self emshield.Shield
---@return table<string, number|emshield.Array>
function inputs.derived(self)
  local ok, derived = errors.try(shield.derived, self)
  return ok and derived or {}
end

---@param self emshield.Shield
---@return string[][] given
---@return string[][] derived
function inputs.of_shield(self)
  local given, derived = {}, inputs.derived(self)
  add_given(self, "", given)
  return given, tables.map(tables.keys(derived), function(name)
    local unit = shield.unit_of(name)
    return node.state(self).given[name] == nil and { name, inputs.show(derived[name], unit) } or nil
  end)
end

return inputs
