-- em.help: what a name takes, as text.
local errors = require "emshield.support.errors"
local legible = require "emshield.support.legible"
local node = require "emshield.support.node"
local tables = require "emshield.support.tables"
local topics = require "emshield.help.topics"

local help = {}

local WIDTH = 100

---@param heading string
---@param names string[]
---@return string
local function listed(heading, names)
  local lines = { heading .. ":" }
  for _, name in ipairs(names) do
    if #lines[#lines] + #name >= WIDTH then table.insert(lines, " ") end
    lines[#lines] = lines[#lines] .. " " .. name
  end
  return table.concat(lines, "\n")
end

---@param all emshield.Topic[]
---@return string
local function index(all)
  local function named(pattern)
    local names = tables.map(all, function(topic) return topic.usage:find(pattern) and topic.name or nil end)
    table.sort(names)
    return names
  end
  return table.concat({
    'em.help(name) shows what a name takes, as in em.help("fabric").',
    listed("Functions", named("^em%.[%w_]+%(")), listed("Methods", named("^shield:")),
    listed("Models", named("^em%.models%.")), listed("Tables inside others", named("^[%w_]+ = ")),
    listed("Studies", tables.join({ "study" }, named("^{ kind"))),
  }, "\n")
end

---@param topic emshield.Topic
---@param others emshield.Topic[] of the same last name
---@return string
local function page(topic, others)
  local lines = { topic.usage, topic.summary }
  local function add(text, ...) table.insert(lines, text:format(...)) end
  if topic.fields then
    add("Takes:\n%s", legible.aligned(tables.map(topic.fields, function(field)
      return { field.name, field.unit or "", topics.describe(field) }
    end), "  "))
  end
  if topic.class and topic.class.item then add("Its parts are listed in the same braces, without names.") end
  for _, name in ipairs(topic.also) do add('It also takes what em.help("%s") lists.', name) end
  local descriptor = topic.descriptor
  if descriptor then
    add("Gives:\n%s", legible.aligned(tables.map(descriptor.outputs, function(output)
      return { output.name, output.unit or "", output.help or "" }
    end), "  "))
    add("Holds for: %s\nSource: %s", descriptor.validity, descriptor.source)
  end
  for _, other in ipairs(others) do add('See also em.help("%s").', other.name) end
  return table.concat(lines, "\n")
end

---@param name any a name as it is written in a program, or a shield; nil lists the names
---@return string
function help.text(name)
  local all, state = topics.all(), node.state(name)
  if name == nil then return index(all) end
  name = state and state.class.name or name
  if type(name) ~= "string" then
    errors.fail('help: takes a name in quotes, such as "fabric"; got %s', errors.show(name))
  end
  name = name:gsub("^em%.", ""):gsub("^[%w_]*:", "")
  local last = name:match("[^.]*$")
  local alike = tables.filter(all, function(topic) return topic.name:match("[^.]*$") == last end)
  local topic = tables.filter(alike, function(one) return one.name == name end)[1] or name == last and alike[1]
  if not topic then
    local nearest = errors.nearest(name, tables.map(all, "name"))
    errors.fail("help: there is no '%s'%s; em.help() lists the names", name,
      nearest and (" (did you mean '%s'?)"):format(nearest) or "")
  end
  return page(topic, tables.filter(alike, function(other) return other ~= topic end))
end

return help
