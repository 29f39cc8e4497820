-- Immutable objects with checked fields, in which a path such as "weft.yarn.diameter" names any input.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local node = {}

---@class emshield.Class
---@field name string also the `type` of its plain-table form
---@field schema emshield.Schema
---@field item (fun(item: any, owner: string): emshield.Node)? converts the list items, if it takes any
---@field validate (fun(values: table, owner: string))? checks fields against each other
---@field named table<string, emshield.Node>? the library's instances
---@field value_at function? of a class whose nodes stand for a function
---@field varies (fun(values: table): boolean)? whether a node's own fields change with frequency, as `at` gives them
---@field at (fun(given: table, frequency: number|emshield.Array): table)? without a frequency they stay as they are
---@field implied (fun(given: table): table)? its fields with those that one of its materials fills too
---@field methods table<string, function>
---@field metatable table

---@class emshield.Node
---@field [string] any its fields, as its class lists them

---@class emshield.NodeState
---@field class emshield.Class
---@field given table the checked fields and items, without defaults
---@field values table the same with defaults
---@field limits table<string, true>? the fields that were typed as a bound, such as "<0.05 ohm/sq"
---@field deferred boolean whether it holds, at any depth, something that gives its value later

local STATE = {} -- the key of a node's state, which no user holds
local MAX_DEPTH = 32

---@type table<string, emshield.Class>
node.classes = {}

---@param value any
---@return emshield.NodeState? state nil if the value is no node
function node.state(value)
  return type(value) == "table" and rawget(value, STATE) or nil
end

---How messages and legends name a node.
---@param class emshield.Class
---@param values table
---@return string
local function title(class, values)
  return type(values.name) == "string" and class.name .. " " .. errors.show(values.name) or class.name
end

---@param class emshield.Class
---@param given any
---@param owner string? who is named in an error
---@return emshield.Node
function node.new(class, given, owner)
  schema.need_table(given, owner or class.name)
  owner = owner or title(class, given)
  local items, named = tables.partition(given, function(key) return class.item and math.type(key) == "integer" end)
  if named.type == class.name then named.type = nil end
  if class.item and named.parts then
    if next(items) then errors.fail("%s: list its parts in 'parts' or directly, not both", owner) end
    items, named.parts = named.parts, nil
  end
  local values = schema.check(class.schema, named, owner)
  local limits
  for key, typed in pairs(named) do
    if type(typed) == "string" and class.schema.by_name[key].unit and units.is_bound(typed) then
      limits = tables.merge(limits, { [key] = true })
    end
    named[key] = values[key]
  end
  if class.item then
    for index, item in ipairs(schema.list(items, owner, class.item)) do values[index], named[index] = item, item end
  end
  if class.validate then class.validate(values, owner) end

  local state = { class = class, given = named, values = values, limits = limits, deferred = class.value_at ~= nil,
                  depth = 1 }
  if class.varies and class.varies(values) then state.deferred = true end
  for _, value in pairs(named) do
    local inner = node.state(value)
    if inner then state.depth = math.max(state.depth, inner.depth + 1) end
    state.deferred = state.deferred or type(value) == "function" or (inner ~= nil and inner.deferred)
  end
  if state.depth > MAX_DEPTH then errors.fail("%s: is nested more than %d deep", owner, MAX_DEPTH) end
  return setmetatable({ [STATE] = state }, class.metatable)
end

---A `convert` that takes a node, a library name, or a plain table whose `type` says which class it is.
---@param what string such as "a yarn"
---@param accepts fun(class: emshield.Class): any
---@param default emshield.Class? the class of a table without a `type`
---@return fun(value: any, owner: string): emshield.Node
function node.converter(what, accepts, default)
  return function(value, owner)
    local state = node.state(value)
    if state and accepts(state.class) then return value end
    local types, library = {}, {}
    for name, class in pairs(node.classes) do
      if accepts(class) then types[name], library = class, tables.merge(library, class.named) end
    end
    if type(value) == "string" and next(library) then
      if library[value] then return library[value] end
      errors.fail("%s: the library has no %s%s", owner, errors.show(value), errors.suggest(value, tables.keys(library)))
    elseif not tables.is_plain(value) then
      local held = type(value) == "table" and node.state(rawget(value, "shield"))
      errors.fail("%s: expected %s, got %s%s", owner, what, errors.show(value),
        held and accepts(held.class) and "; give its field 'shield', as in fit.shield" or "")
    end
    local class = value.type == nil and default or types[value.type]
    if class then return node.new(class, value, owner) end
    errors.fail("%s: needs a 'type' that is %s%s", owner, what, errors.suggest(value.type or "", tables.keys(types)))
  end
end

local function_node = node.converter("a function of frequency", function(class) return class.value_at end)

---A field's `deferred`: it takes a function, or a node that stands for one.
---@param value any
---@param owner string
---@return function|emshield.Node
function node.deferred(value, owner)
  return type(value) == "function" and value or function_node(value, owner)
end

---A field that holds a node of one class.
---@param name string
---@param class emshield.Class
---@param help string
---@return emshield.Field
function node.field_of(name, class, help)
  local convert = node.converter("a " .. class.name, function(other) return other == class end, class)
  return { name = name, help = help, optional = true, class = class, convert = convert }
end

---The key that a path's first step names: a field, an item's number, or an item's name.
---@param state emshield.NodeState
---@param step string
---@return string|integer|nil
local function key_of(state, step)
  if state.class.schema.by_name[step] then return step end
  local number, found = math.tointeger(tonumber(step)), nil
  if number then return state.given[number] and number end
  for index, item in ipairs(state.given) do
    if node.state(item).given.name == step then
      if found then errors.fail("%s: two parts are named '%s'; use their numbers", state.class.name, step) end
      found = index
    end
  end
  return found
end

---@param path string|integer
---@return string step
---@return string? rest
local function first_step(path)
  local text = tostring(path)
  local dot = text:find(".", 1, true)
  if not dot then return text end
  return text:sub(1, dot - 1), text:sub(dot + 1)
end

---The first steps of the paths into a node.
---@param self emshield.Node
---@return string[]
function node.steps(self)
  local state = node.state(self)
  return tables.join(state.class.schema.names, tables.map(state.given, function(item, index)
    return index <= 20 and (node.state(item).given.name or tostring(index)) or nil
  end))
end

---The first path into a node that ends in a shorter one, for a hint.
---@param self emshield.Node
---@param name string
---@return string?
function node.path_to(self, name)
  local state = node.state(self)
  local exists, value = errors.try(function() return select(2, node.find(self, name)) end)
  if exists and value ~= nil then return name end
  for _, key in ipairs(tables.keys(state.given)) do
    local rest = node.state(state.given[key]) and node.path_to(state.given[key], name)
    if rest then return key .. "." .. rest end
  end
end

---@param self emshield.Node
---@param path string|integer
---@return boolean
function node.owns(self, path)
  return key_of(node.state(self), (first_step(path))) ~= nil
end

---@param self emshield.Node
---@param step string
---@return string|integer
local function checked_key(self, step)
  return key_of(node.state(self), step)
    or errors.fail("%s: unknown field '%s'%s", tostring(self), step, errors.suggest(step, node.steps(self)))
end

---@param self emshield.Node
---@param key string|integer
---@return emshield.Node
local function child(self, key)
  local state = node.state(self)
  local value, field = state.given[key], state.class.schema.by_name[key]
  if value == nil and field.class and field.class.may_be_empty then return node.new(field.class, {}) end
  if node.state(value) then return value end
  local cause = value == nil and "is not given at that place" or "has no fields"
  errors.fail("'%s' %s, so a path cannot lead through it", key, cause)
end

---@param self emshield.Node
---@param path string
---@return emshield.Field field
---@return any value
function node.find(self, path)
  local state, step, rest = node.state(self), first_step(path)
  local key = checked_key(self, step)
  if rest then return node.find(child(self, key), rest) end
  return state.class.schema.by_name[key] or { name = step, convert = state.class.item }, state.values[key]
end

---Removes the alternatives to a field, but for those that are being changed too.
---@param given table
---@param key string|integer
---@param alternatives string[][]
---@param changes table
local function displace(given, key, alternatives, changes)
  for _, group in ipairs(alternatives) do
    if tables.find(group, key) then
      for _, other in ipairs(group) do
        if changes[other] == nil then given[other] = nil end
      end
    end
  end
end

---A copy with some inputs changed. A new value displaces its alternatives, and `false` removes a field.
---@generic T
---@param self T
---@param changes table<string|integer, any> values by path
---@return T
function node.with(self, changes)
  local state = node.state(self)
  schema.need_table(changes, title(state.class, state.values))
  local given, nested = tables.merge(state.given), {}
  for _, path in ipairs(tables.keys(changes)) do
    local step, rest = first_step(path)
    local key = checked_key(self, step)
    if rest then
      nested[key] = nested[key] or {}
      nested[key][rest] = changes[path]
    else
      if changes[path] then displace(given, key, state.class.schema.alternatives, changes) end
      given[key] = changes[path] or nil
    end
  end
  for _, key in ipairs(tables.keys(nested)) do
    local base = given[key] == state.given[key] and self or node.new(state.class, given)
    given[key] = node.with(child(base, key), nested[key])
  end
  local copy = node.new(state.class, given)
  if state.limits then
    local kept = tables.without(state.limits, table.unpack(tables.keys(changes)))
    node.state(copy).limits = tables.merge(kept, node.state(copy).limits)
  end
  return copy
end

---@param class table a Class without its `metatable`
---@return emshield.Class
function node.class(class)
  class.methods = class.methods or {}
  class.methods.with = node.with
  local methods = {}
  for name, method in pairs(class.methods) do
    methods[name] = core.entry(function(self, ...)
      if getmetatable(self) ~= class.metatable then
        errors.fail("call it with a colon, as in %s:%s(...)", class.name, name)
      end
      return method(self, ...)
    end)
  end
  class.metatable = {
    __index = function(self, key) return methods[key] or rawget(self, STATE).values[key] end,
    __newindex = function(self, key)
      errors.fail("%s cannot be changed; use :with{ %s = ... } for a copy", tostring(self), tostring(key))
    end,
    __len = function(self) return #rawget(self, STATE).values end,
    __pairs = function(self) return next, tables.merge(rawget(self, STATE).values) end,
    __tostring = function(self) return title(class, rawget(self, STATE).values) end,
  }
  node.classes[class.name] = node.classes[class.name] or class
  return class
end

return node
