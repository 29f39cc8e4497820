-- The input that a path names in an analysis: one of the shield's own, or else an option of :se.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local illumination = require "emshield.solver.illumination"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local paths = {}

local MODEL = { name = "model", convert = function(model, owner)
  local name = models.name_of(model)
  if type(name) ~= "string" then errors.fail("%s: expected a model's name, got %s", owner, errors.show(model)) end
  return name
end }
local OTHERS = { model = MODEL, refinement = illumination.REFINEMENT }

---The options of :se, by name. Where two share a name, that of the model in use wins.
---@param model any
---@return table<string, emshield.Field>
function paths.option_fields(model)
  local fields = {}
  for _, descriptor in ipairs(models.list) do
    if not descriptor.solve then fields = tables.merge(descriptor.schema.by_name, fields) end
  end
  local in_use = models.find(model or "")
  local inputs = in_use and not in_use.solve and in_use.schema.by_name or nil
  return tables.without(tables.merge(fields, illumination.schema.by_name, inputs, OTHERS), "outputs")
end

---@param subject emshield.Subject
---@param path string|integer
---@return boolean
function paths.is_option(subject, path)
  return path == "frequency" or path == "model" or not node.owns(subject.shield, path)
end

---@param subject emshield.Subject
---@param path any
---@return emshield.Field field under the path's name
---@return any value at present
function paths.find(subject, path)
  if type(path) ~= "string" and math.type(path) ~= "integer" then
    errors.fail("%s: expected an input's path, got %s", subject.owner, errors.show(path))
  end
  local field, value = subject.fields[path], nil
  if not paths.is_option(subject, path) then
    errors.within(subject.owner, function() field, value = node.find(subject.shield, path) end)
  elseif field then
    value = (subject.shield.model_inputs or {})[path]
  else
    local nested = node.path_to(subject.shield, path)
    local names = tables.join(node.steps(subject.shield), illumination.schema.names)
    errors.fail("%s: %s has no input '%s'%s", subject.owner, tostring(subject.shield), path,
      nested and errors.suggest(nested, { nested }) or errors.suggest(tostring(path):match("^[^.]*"), names))
  end
  return tables.merge(field, { name = tostring(path) }), value
end

---The same for an input that is to vary.
---@param subject emshield.Subject
---@param path any
---@return emshield.Field
---@return any value
function paths.varied(subject, path)
  if subject.options[path] ~= nil then errors.fail("%s: '%s' is both given and varied", subject.owner, path) end
  return paths.find(subject, path)
end

---The same for one that is to vary continuously.
---@param subject emshield.Subject
---@param path any
---@return emshield.Field field that takes one real number
---@return any value
function paths.quantity(subject, path)
  local field, value = paths.varied(subject, path)
  if not field.unit or field.scalar or path == "frequency" then
    errors.fail("%s: '%s' is not a quantity that can vary continuously here", subject.owner, path)
  end
  field.scalar, field.complex, field.deferred, field.convert = true, nil, nil, nil
  return field, value
end

---@param value any
---@return string?
local function label_of(value)
  if core.kind(value) then return errors.show(value) end
  return type(value) == "string" and value or node.state(value) and value.name
end

---The alternatives for one input, checked, and what tables call them.
---@param field emshield.Field
---@param given any
---@param owner string
---@return any[] values
---@return string[] labels
function paths.categories(field, given, owner)
  if arrays.is(given) then given = given:totable() end
  local values = schema.list(given, owner .. "." .. field.name, function(value)
    return schema.value(field, value, owner)
  end)
  local taken = {}
  return values, tables.map(values, function(value, index)
    local label = type(given[index]) == "string" and given[index] or label_of(value) or tostring(index)
    label = taken[label] and ("%s (%d)"):format(label, index) or label
    taken[label] = true
    return label
  end)
end

return paths
