-- What every analysis works on: a shield and the options of its :se, with any input set to a whole batch.
local arrays = require "emshield.support.arrays"
local Context = require "emshield.support.context"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local formula = require "emshield.shields.formula"
local illumination = require "emshield.solver.illumination"
local Log = require "emshield.support.log"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local paths = require "emshield.analysis.paths"
local range = require "emshield.solver.range"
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
---@field order integer[]? the order in which a stack's parts are put, after paths have named them as they were given
---@field is_slow boolean? whether a probe met a slow kernel, with which a search must be sparing
local Subject = {}
Subject.__index = Subject

local REFLECTION_LOSS = { name = "reflection_loss", unit = "dB", label = "reflection loss" }

---@param rules emshield.Schema
---@return emshield.Schema rules whose target is a reflection loss
local function on_metal(rules)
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
  schema.need_table(options, owner)
  local fields = paths.option_fields()
  local for_se, settings = tables.partition(options, function(key) return fields[key] and not rules.by_name[key] end)
  local self = setmetatable({ owner = owner, options = for_se, judged = Result.SE }, Subject)
  errors.all(function() self.shield = formula.any_shield(given, owner) end, function()
    if for_se.backing or (self.shield or {}).backing then self.judged, rules = REFLECTION_LOSS, on_metal(rules) end
    local names = tables.join(rules.names, illumination.schema.names, { "model", "refinement" })
    settings = schema.check(tables.merge(rules, { names = names }), settings, owner)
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

---@return integer count of the frequencies
function Subject:band_size()
  return self.frequency and #arrays.of(self.frequency) or 1
end

---Makes a target about the shielding, or about the low end of its range.
---@param output "se"|"se_low"
function Subject:judge_by(output)
  if self.judged == REFLECTION_LOSS then
    errors.fail("%s: nothing passes a metal backing, so there is no '%s'", self.owner, output)
  end
  self.judged = output == "se" and Result.SE or range.LOW
end

---@param order integer[]? of a stack's parts; as they were given unless there is one
---@return emshield.Subject copy
function Subject:in_order(order)
  return setmetatable(tables.merge(self, { order = order }), Subject)
end

---@param values table<string, any> by path
---@return emshield.Subject copy whose shield holds the values, with its parts in their given order
function Subject:holding(values)
  local copy = setmetatable(tables.without(self, "order"), Subject)
  copy.shield = copy:at(values)
  return copy
end

---@return string name se, unless the model or the backing is one that gives something else
function Subject:main_output()
  local descriptor = self.judged == Result.SE and models.find(self.shield.model or "")
  local is_sheet = descriptor and descriptor.schema.by_name.frequency and shield.class_of(self.shield).parts
  return descriptor and not is_sheet and descriptor.outputs[1].name or self.judged.name
end

---@return string[] names the main output, after the impedance of a user's model that is a sheet
function Subject:plain_outputs()
  local descriptor = shield.class_of(self.shield).name == "shield" and models.find(self.shield.model)
  return tables.distinct(tables.join({ descriptor and descriptor.outputs[1].name or nil }, { self:main_output() }))
end

Subject.check_path = paths.find

---For an analysis's warnings, which start with those about its target.
---@param wanted emshield.Target?
---@return emshield.Context
function Subject:context(wanted)
  local context = Context.new(Log.new(), self.owner)
  for _, hint in ipairs(target.hints(wanted)) do context:warn(hint) end
  return context
end

---@param values table<string, any> by path
---@return emshield.Shield
---@return table options
function Subject:at(values)
  local options, changes = tables.partition(values, function(path) return paths.is_option(self, path) end)
  local changed = next(changes) and node.with(self.shield, changes) or self.shield
  if self.order then
    changed = node.with(changed, tables.map(self.order, function(number) return changed[number] end))
  end
  return changed, tables.merge(self.options, options)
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

---The same with the owner's name before an error.
---@param ... any
---@return emshield.Result
function Subject:run(...)
  return errors.within(self.owner, self.evaluate, self, ...)
end

---The same for a search, in which a model may refuse some points, such as those whose yarns overlap.
---@param values table<string, any> with the trial points along the second axis
---@param outputs string[]?
---@return emshield.Result result which means nothing at those points
---@return emshield.Array refused 1 or 0 for each trial point, or one flag for all
function Subject:try(values, outputs)
  local log = Log.for_search()
  local result = self:run(values, log, outputs)
  local refused = arrays.of(log.search.refused)
  if not arrays.any(refused) then return result, arrays.of(0) end
  return result, arrays.rows("max", refused, core.sizes(refused) --[[@as integer[] ]])
end

---The margins over a target of some trial points, at each frequency.
---@param values table<string, any> with the trial points along the axes after the first
---@param levels number|emshield.Array
---@param sizes integer[] of those axes
---@return emshield.Array margins −∞ where the model refuses a point
---@return integer[] sizes of all its axes
function Subject:margins(values, levels, sizes)
  local result, refused = self:try(tables.merge(values, { frequency = self.frequency }))
  local judged, batch = result[self.judged.name], tables.join({ self:band_size() }, sizes)
  local margins = self.judged == REFLECTION_LOSS and -levels - judged or judged - levels
  return core.expand(arrays.any(refused) and arrays.where(margins, 1 - refused) or margins, batch), batch
end

---Whether each of some trial points is a new shape, which takes about a second to solve.
---@param values table<string, any> with the trial points along the second axis
---@return boolean
function Subject:is_costly(values)
  local log = Log.for_search()
  self:run(values, log)
  return log.is_costly == true
end

---Tries a single point, so that a mistake shows before the work starts.
---@param point table<string, any>
---@param outputs string[]?
---@return emshield.Result
function Subject:probe(point, outputs)
  local log = Log.new():muted()
  local result = self:run(point, log, outputs)
  for _, name in ipairs(outputs or { self.judged.name }) do
    if not core.kind(result[name]) then
      errors.fail("%s: '%s' is a list, with a value for each part; only :se gives it", self.owner, name)
    elseif arrays.is(result[name]) and #result[name] > 1 then
      errors.fail("%s: needs one value at each point, but the shield or an option holds an array", self.owner)
    end
  end
  self.is_slow = self.is_slow or log.is_slow
  return result
end

---@param result emshield.Result
---@return number|emshield.Array merit the judged output, with its sign turned where less is better
function Subject:merit(result)
  local values = result[self.judged.name]
  return self.judged == REFLECTION_LOSS and -values or values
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
