-- What every analysis works on: a shield and its options, with any input named by a path and set to a whole batch.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local formula = require "emshield.shields.formula"
local illumination = require "emshield.shields.illumination"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

---@class emshield.Subject
---@field shield emshield.Shield
---@field options table for :se, without the frequency
---@field frequency number|emshield.Array|nil
---@field owner string
local Subject = {}
Subject.__index = Subject

local MODEL = { name = "model", convert = function(model, owner)
  return type(model) == "string" and model or (models.find(model) or {}).name
    or errors.fail("%s: expected a model's name, got %s", owner, errors.show(model))
end }

---The options of :se, by name. Where two share a name, that of the model in use wins.
---@param model any
---@return table<string, emshield.Field>
local function option_fields(model)
  local fields = {}
  for _, descriptor in ipairs(models.list) do fields = tables.merge(descriptor.schema.by_name, fields) end
  local own = models.find(model or "")
  fields = tables.merge(fields, illumination.schema.by_name, own and own.schema.by_name, { model = MODEL })
  fields.outputs = nil
  return fields
end

---Checks an analysis's options. Those that are not its own go to the shield's :se.
---@param given any a shield, or a model's function
---@param rules emshield.Schema the analysis's own
---@param options any
---@param owner string
---@return emshield.Subject
---@return table own
function Subject.new(given, rules, options, owner)
  options = options == nil and {} or options
  if not tables.is_plain(options) then schema.check(rules, options, owner) end
  local self = setmetatable({ owner = owner }, Subject)
  local fields, own, rest = option_fields(), {}, {}
  local names = tables.join(rules.names, illumination.schema.names, { "model" })
  for key, value in pairs(options) do (fields[key] and not rules.by_name[key] and rest or own)[key] = value end
  errors.all(function() self.shield = formula.any_shield(given, owner) end,
    function() own = schema.check(tables.merge(rules, { names = names }), own, owner) end)
  self.options, self.fields = rest, option_fields(rest.model or self.shield.model)
  local frequency = rest.frequency or self.shield.frequency
  self.frequency, rest.frequency = frequency and schema.value(shield.FREQUENCY, frequency, owner), nil
  return self, own
end

---@return number? frequency for trying a single point
function Subject:first_frequency()
  return self.frequency and arrays.of(self.frequency)[1]
end

---@return string name se, unless the model is one that gives something else
function Subject:main_output()
  local descriptor = models.find(self.shield.model or "")
  return descriptor and descriptor.outputs[1].name or "se"
end

---@param path string|integer
---@return boolean
function Subject:is_option(path)
  return path == "frequency" or path == "model" or not node.owns(self.shield, path)
end

---The input that a path names: one of the shield's own, or else an option of :se.
---@param path any
---@return emshield.Field field under the path's name
---@return any value at present
function Subject:check_path(path)
  if type(path) ~= "string" and math.type(path) ~= "integer" then
    errors.fail("%s: expected an input's path, got %s", self.owner, errors.show(path))
  end
  local field, value = self.fields[path], nil
  if not self:is_option(path) then
    errors.within(self.owner, function() field, value = node.find(self.shield, path) end)
  elseif not field then
    local nested = node.path_to(self.shield, path)
    local names = tables.join(node.steps(self.shield), illumination.schema.names)
    errors.fail("%s: %s has no input '%s'%s", self.owner, tostring(self.shield), path,
      nested and errors.suggest(nested, { nested }) or errors.suggest(tostring(path):match("^[^.]*"), names))
  end
  return tables.merge(field, { name = tostring(path) }), value
end

---The same for an input that is to vary.
---@param path any
---@return emshield.Field
---@return any value
function Subject:field(path)
  if self.options[path] ~= nil then errors.fail("%s: '%s' is both given and varied", self.owner, path) end
  return self:check_path(path)
end

---The same for one that is to vary continuously.
---@param path any
---@return emshield.Field field that takes one real number
---@return any value
function Subject:quantity(path)
  local field, value = self:field(path)
  if not field.unit or field.scalar or path == "frequency" then
    errors.fail("%s: '%s' is not a quantity that can vary continuously here", self.owner, path)
  end
  field.scalar, field.complex, field.dispersive = true, nil, nil
  return field, value
end

---@param values table<string, any> by path
---@return emshield.Shield
---@return table options
function Subject:at(values)
  local changes, options = {}, tables.merge(self.options)
  for path, value in pairs(values) do (self:is_option(path) and options or changes)[path] = value end
  return next(changes) and node.with(self.shield, changes) or self.shield, options
end

---@param values table<string, any> by path, with the frequency
---@param log emshield.Log?
---@param outputs string[]? se unless given
---@return emshield.Result
function Subject:evaluate(values, log, outputs)
  local changed, options = self:at(values)
  options.outputs = outputs or { "se" }
  return shield.evaluate(changed, options, log or Log.new())
end

---Tries single points, so that a mistake shows before the work starts. Returns the model that the first valid one
---uses: a fabric's default must not change within a batch.
---@param points table<string, any>[]
---@param outputs string[]?
---@return string model
function Subject:probe(points, outputs)
  local first_problem
  for _, point in ipairs(points) do
    local ok, result = errors.try(self.evaluate, self, point, nil, outputs)
    if ok then
      for _, name in ipairs(outputs or { "se" }) do
        local kind = core.kind(result[name])
        if not kind then
          errors.fail("%s: '%s' is a list, with a value for each part; only :se gives it", self.owner, name)
        end
        if kind:find("array") then
          errors.fail("%s: needs one value at each point, but the shield or an option holds an array", self.owner)
        end
      end
      return (result.model:match("^[%w_]+"))
    end
    first_problem = first_problem or result
  end
  return errors.within(self.owner, errors.fail, first_problem)
end

---Whether a point takes microseconds, so that a search must be sparing.
---@param model string
---@return boolean
function Subject:is_slow(model)
  return (kernels.by_name[model] or {}).slow or (kernels.by_name[self.options.source] or {}).slow or false
end

---The shield that a search arrived at. A fabric keeps a model that was named, so that it gives the same curve.
---@param values table<string, any> by path
---@return emshield.Shield
function Subject:outcome(values)
  local changed, options = self:at(values)
  local path = changed.combine and "1.model" or "model" -- a leaky shield's model is its wall's
  local wall = changed.combine and changed[1] or changed
  if not (options.model and wall.models) then return changed end
  return node.with(changed, { [path] = schema.value(MODEL, options.model, self.owner) })
end

---Calls `measure` on a batch of trial points. One that the model refuses, such as overlapping yarns, gets `refused`.
---@param points emshield.Array[] the coordinates
---@param measure fun(points: emshield.Array[]): emshield.Array
---@param refused number
---@return emshield.Array
function Subject.where_valid(points, measure, refused)
  local count = #points[1]
  local ok, values = errors.try(measure, points)
  if ok then return core.reshape(values, { count }) end
  if count == 1 then return core.array { refused } end
  return arrays.concat(tables.map({ { 1, count // 2 }, { count // 2 + 1, count } }, function(half)
    local part = tables.map(points, function(axis) return axis:slice(half[1], half[2]) end)
    return Subject.where_valid(part, measure, refused)
  end))
end

---The alternatives for one input, checked, and what tables call them.
---@param field emshield.Field
---@param given any
---@return any[] values
---@return string[] labels
function Subject:categories(field, given)
  given = (core.kind(given) or ""):find("array") and given:totable() or given
  local values = schema.list(given, self.owner .. "." .. field.name, function(value)
    return schema.value(field, value, self.owner)
  end)
  local taken = {}
  return values, tables.map(values, function(value, index)
    local label = type(given[index]) == "string" and given[index] or node.state(value) and value.name
      or (type(value) == "string" and value) or (core.kind(value) and errors.show(value)) or tostring(index)
    label = taken[label] and ("%s (%d)"):format(label, index) or label
    taken[label] = true
    return label
  end)
end

Subject.combinations = tables.combinations

return Subject
