-- The discrete choices of a design: candidates for its inputs, and the orders of a stack's parts.
local errors = require "emshield.support.errors"
local node = require "emshield.support.node"
local paths = require "emshield.analysis.paths"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local variants = {}

local MOST = 10000

---@class emshield.Choice
---@field chosen table<string, any> by path
---@field labels table<string, string> of what was chosen, and of the `order`
---@field order integer[]? the parts' numbers as they were given, from the lit side

---@param stack emshield.Shield
---@param part any a number or a name
---@return integer?
local function number_of(stack, part)
  local given = node.state(stack).given
  if type(part) == "number" then return given[part] and math.tointeger(part) end
  return tables.find(tables.map(given, function(item) return item.name or false end), part or true)
end

---The places among which parts may move.
---@param subject emshield.Subject
---@param given any true for all, or a list of parts
---@return integer[]
local function free_places(subject, given)
  local stack, owner = subject.shield, subject.owner
  local count = #node.state(stack).given
  if shield.class_of(stack).name ~= "stack" then errors.fail("%s: 'order' needs a stack, not %s", owner, stack) end
  if given == true then return tables.spread(count, count) end
  if not tables.is_list(given) then
    errors.fail("%s: 'order' is true, or a list of the parts that may change places; got %s", owner, errors.show(given))
  end
  local places = tables.map(given, function(part)
    return number_of(stack, part) or errors.fail("%s.order: the stack has no part %s", owner, errors.show(part))
  end)
  if #tables.distinct(places) < #places then errors.fail("%s.order: names a part twice", owner) end
  table.sort(places)
  return places
end

---Whether any of some paths leads into a part.
---@param stack emshield.Shield
---@param number integer
---@param changed string[]
---@return boolean
local function is_changed(stack, number, changed)
  for _, path in ipairs(changed) do
    local step = tostring(path):match("^[^.]*")
    if number_of(stack, tonumber(step) or step) == number then return true end
  end
  return false
end

---Every order that gives another stack: two uses of one part need not change places, unless a path tells them apart.
---@param subject emshield.Subject
---@param places integer[]
---@param changed string[] the paths that are varied, chosen or toleranced
---@return integer[][] the given order first
local function each_order(subject, places, changed)
  local parts = node.state(subject.shield).given
  local kinds = tables.map(parts, function(part, number)
    return is_changed(subject.shield, number, changed) and number or part
  end)
  local orders = { tables.spread(#parts, #parts) }
  for first, place in ipairs(places) do
    local longer = {}
    for _, order in ipairs(orders) do
      local is_tried = {}
      for other = first, #places do
        local number = order[places[other]]
        if not is_tried[kinds[number]] then
          is_tried[kinds[number]] = true
          table.insert(longer, tables.merge(order, { [places[other]] = order[place], [place] = number }))
        end
      end
      if #longer > MOST then
        errors.fail("%s: %d parts have over %d orders; in 'order', list only the parts that may move", subject.owner,
          #places, MOST)
      end
    end
    orders = longer
  end
  return orders
end

---@param stack emshield.Shield
---@param order integer[]
---@return string
local function order_label(stack, order)
  local parts = node.state(stack).given
  return table.concat(tables.map(order, function(number) return parts[number].name or tostring(number) end), ", ")
end

---@param subject emshield.Subject
---@param settings table a design's
---@return emshield.Choice[]
function variants.list(subject, settings)
  local owner = subject.owner
  local lists = schema.each(settings.choose, owner .. ".choose", function(given, _, path)
    if settings.vary[path] or path == "frequency" then errors.fail("%s: '%s' cannot be chosen here", owner, path) end
    local values, labels = paths.categories(paths.varied(subject, path), given, owner)
    return { values = values, labels = labels }
  end)
  local changed = tables.keys(tables.merge(settings.vary, settings.choose, settings.tolerances))
  local orders = settings.order and each_order(subject, free_places(subject, settings.order), changed) or {}
  local names, choices = tables.keys(lists), {}
  local sizes = tables.map(names, function(path) return #lists[path].values end)
  for numbers in tables.combinations(tables.join(sizes, { math.max(#orders, 1) })) do
    if #choices == MOST then
      local culprit = orders[1] and "'choose' and 'order' have" or "'choose' has"
      errors.fail("%s: %s over %d combinations", owner, culprit, MOST)
    end
    local order = orders[numbers[#numbers]]
    local choice = { chosen = {}, labels = { order = order and order_label(subject.shield, order) }, order = order }
    for k, path in ipairs(names) do
      choice.chosen[path], choice.labels[path] = lists[path].values[numbers[k]], lists[path].labels[numbers[k]]
    end
    choices[#choices + 1] = choice
  end
  return choices
end

return variants
