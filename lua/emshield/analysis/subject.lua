-- What every analysis works on: a shield and the options of its :se, with any input set to a whole batch.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local formula = require "emshield.shields.formula"
local illumination = require "emshield.shields.illumination"
local Log = require "emshield.support.log"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local paths = require "emshield.analysis.paths"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"

---@class emshield.Subject
---@field shield emshield.Shield
---@field options table for :se, without the frequency
---@field fields table<string, emshield.Field> of every option that :se may take
---@field frequency number|emshield.Array|nil
---@field owner string
---@field judged emshield.Column the output that a target is about
---@field is_slow boolean? whether a probe met a kernel that takes microseconds a point, so that a search must be
---sparing
local Subject = {}
Subject.__index = Subject

Subject.REFLECTION_LOSS = { name = "reflection_loss", unit = "dB", label = "reflection loss" }

---@param rules emshield.Schema
---@param judged emshield.Column
---@return emshield.Schema
local function with_target_for(rules, judged)
  if judged == Result.SE then return rules end
  return schema.new(tables.map(rules.fields, function(field)
    return field.name == "target" and tables.merge(field, { convert = target.REFLECTION.convert }) or field
  end), rules.alternatives)
end

---Checks an analysis's options. Those that are not its own go to the shield's :se.
---@param given any a shield, or a model's function
---@param rules emshield.Schema the analysis's own
---@param options any
---@param owner string
---@return emshield.Subject
---@return table settings the analysis's own
function Subject.new(given, rules, options, owner)
  options = options == nil and {} or options
  if not tables.is_plain(options) then schema.check(rules, options, owner) end
  local self = setmetatable({ owner = owner, options = {} }, Subject)
  local fields, settings = paths.option_fields(), {}
  for key, value in pairs(options) do
    local group = fields[key] and not rules.by_name[key] and self.options or settings
    group[key] = value
  end
  local names = tables.join(rules.names, illumination.schema.names, { "model" })
  self.judged = Result.SE
  errors.all(function()
    self.shield = formula.any_shield(given, owner)
    if self.options.backing or self.shield.backing then self.judged = Subject.REFLECTION_LOSS end
  end, function()
    settings = schema.check(tables.merge(with_target_for(rules, self.judged), { names = names }), settings, owner)
  end)
  self.fields = paths.option_fields(self.options.model or self.shield.model)
  local frequency = self.options.frequency or self.shield.frequency
  self.frequency, self.options.frequency = frequency and schema.value(shield.FREQUENCY, frequency, owner), nil
  return self, settings
end

---@return number? frequency for trying a single point
function Subject:first_frequency()
  return self.frequency and arrays.of(self.frequency)[1]
end

---@return string name se, unless the model or the backing is one that gives something else
function Subject:main_output()
  local descriptor = self.judged == Result.SE and models.find(self.shield.model or "")
  return descriptor and descriptor.outputs[1].name or self.judged.name
end

Subject.check_path = paths.find

---A log for an analysis's warnings, which starts with those about its target.
---@param wanted emshield.Target?
---@return emshield.Log
function Subject:log(wanted)
  local log = Log.new()
  for _, hint in ipairs(target.hints(wanted)) do log:add(self.owner, hint) end
  return log
end

---@param values table<string, any> by path
---@return emshield.Shield
---@return table options
function Subject:at(values)
  local changes, options = {}, tables.merge(self.options)
  for path, value in pairs(values) do
    local group = paths.is_option(self, path) and options or changes
    group[path] = value
  end
  return next(changes) and node.with(self.shield, changes) or self.shield, options
end

---@param values table<string, any> by path, with the frequency
---@param log emshield.Log? without one, warnings are dropped
---@param outputs string[]? the judged one unless given
---@return emshield.Result
function Subject:evaluate(values, log, outputs)
  local changed, options = self:at(values)
  options.outputs = outputs or { self.judged.name }
  return shield.evaluate(changed, options, log or Log.new():muted())
end

---The same for a search, in which a model may refuse some points, such as those whose yarns overlap.
---@param values table<string, any> with the trial points along the second axis
---@param outputs string[]?
---@return emshield.Result result which means nothing at those points
---@return emshield.Array refused 1 or 0 for each trial point, or one flag for all
function Subject:try(values, outputs)
  local log = Log.for_search()
  local result = errors.within(self.owner, self.evaluate, self, values, log, outputs)
  local refused = arrays.of(log.search.refused)
  return result, arrays.rows("max", refused, core.sizes(refused))
end

---Tries a single point, so that a mistake shows before the work starts.
---@param point table<string, any>
---@param outputs string[]?
---@return emshield.Result
function Subject:probe(point, outputs)
  local log = Log.new():muted()
  local result = errors.within(self.owner, self.evaluate, self, point, log, outputs)
  for _, name in ipairs(outputs or { self.judged.name }) do
    local kind = core.kind(result[name])
    if not kind then
      errors.fail("%s: '%s' is a list, with a value for each part; only :se gives it", self.owner, name)
    elseif kind:find("array") and #result[name] > 1 then
      errors.fail("%s: needs one value at each point, but the shield or an option holds an array", self.owner)
    end
  end
  self.is_slow = self.is_slow or log.is_slow
  return result
end

---The shield that a search arrived at, which gives the same curve again.
---@param values table<string, any> by path
---@param result emshield.Result that it gave there
---@return emshield.Shield
function Subject:outcome(values, result)
  local changed, options = self:at(values)
  return shield.keeping(changed, result.model, tables.merge(options, { frequency = result.frequency }))
end

return Subject
