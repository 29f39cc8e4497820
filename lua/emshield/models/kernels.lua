-- The C models' descriptors, and running one on inputs that are checked already.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local node = require "emshield.support.node"
local papers = require "emshield.models.papers"
local Progress = require "emshield.support.progress"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local kernels = {}

---@class emshield.Output: emshield.Column
---@field help string? one that is `per_part` is given only when asked for

---@class emshield.Descriptor: emshield.Source
---@field summary string?
---@field slow boolean?
---@field by_user boolean? whether em.define_model made it
---@field layer_inputs emshield.Field[]? of a kernel that takes a stack
---@field call_schema emshield.Schema once it is registered: its inputs, and `outputs`
---@field inputs emshield.Field[]
---@field outputs emshield.Output[]
---@field schema emshield.Schema
---@field run fun(inputs: table, wanted: table?, parts: table[]?, on_progress: function?, masks: boolean?): table, ...
---@field solve (fun(given: table, context: emshield.Context): emshield.Result)? in place of `run`

---@type table<string, emshield.Descriptor>
kernels.by_name = {}
for _, descriptor in ipairs(core.models) do
  for _, field in ipairs(tables.join(descriptor.inputs, descriptor.layer_inputs or {})) do
    field.deferred = field.dispersive and node.deferred
  end
  descriptor.schema = schema.new(descriptor.inputs)
  if descriptor.paper then descriptor.source = descriptor.source:gsub("{}", papers.cite(descriptor.paper)) end
  kernels.by_name[descriptor.name] = descriptor
end

---Being called at all lets the interpreter act on a Ctrl-C.
local function stay_interruptible() end

---@param descriptor emshield.Descriptor
---@param inputs table
---@param point table<string, number>
---@return string
local function describe_point(descriptor, inputs, point)
  return table.concat(tables.map(descriptor.inputs, function(field)
    if not field.unit or inputs[field.name] == nil or point[field.name] == field.default then return nil end
    return ("%s = %s"):format(field.name, errors.show(point[field.name]))
  end), ", ")
end

---Runs a kernel. Its warnings go to the log. A refusal, or a result without a value, is an error; in a search it is
---flagged there.
---@param kernel string|emshield.Descriptor or its name
---@param inputs table
---@param context emshield.Context? without one, its warnings are dropped
---@param wanted table<string, true>? the outputs; nil for all
---@param parts emshield.Part[]? a stack's
---@return table
function kernels.compute(kernel, inputs, context, wanted, parts)
  local descriptor, log = kernels.by_name[kernel] or kernel, context and context.log
  local masks = log ~= nil and log.search ~= nil
  local may_take_long = descriptor.slow or type(inputs.frequency) == "userdata"
  local bar <close> = core.on_terminal and may_take_long and Progress.open(descriptor.name)
  local on_progress = bar and function(fraction) bar:show(fraction) end or stay_interruptible
  local result, findings, refused = descriptor.run(inputs, wanted, parts, on_progress, masks)
  if log and descriptor.source then log:cite(descriptor) end
  if log and descriptor.slow then log.is_slow = true end
  if masks and refused then log:refuse(refused) end
  if not findings then return result end
  local owner = context and context.owner or descriptor.name
  for _, finding in ipairs(findings) do
    if finding.inputs then
      errors.fail("%s: %s (at %s)", owner, finding.text, describe_point(descriptor, inputs, finding.inputs))
    end
    if log then log:add(owner, finding) end
  end
  return result
end

---One value where the flag is positive, and another elsewhere.
---@param flag number|emshield.Array
---@param flagged any
---@param otherwise any
---@return any
function kernels.select(flag, flagged, otherwise)
  local kind = (core.kind(flagged) .. core.kind(otherwise)):find("complex") and "complex" or "real"
  return kernels.by_name.select.run({ flag = flag, flagged = flagged, otherwise = otherwise }, { [kind] = true })[kind]
end

---What a kernel would find of a limit that only the caller knows.
---@param text string in which "{}" stands for the largest excess
---@param frequency number|emshield.Array|nil
---@param excess number|emshield.Array positive where the limit is passed
---@return emshield.Breach?
function kernels.finding(text, frequency, excess)
  local _, findings = kernels.by_name.tally.run { frequency = frequency, excess = excess }
  local found = findings and findings[1]
  return found and { text = text, worst = found.worst, low = frequency and found.low, high = frequency and found.high }
end

---Logs that finding, if there is one.
---@param context emshield.Context
---@param ... any as for kernels.finding
function kernels.tally(context, ...)
  local finding = not context.log.is_muted and kernels.finding(...)
  if finding then context.log:add(context.owner, finding) end
end

---The set of outputs that a user's `outputs` list asks for.
---@param available emshield.Output[]
---@param asked any
---@param owner string
---@return table<string, true>? wanted nil if none were named
function kernels.wanted(available, asked, owner)
  if asked == nil then return nil end
  if not tables.is_list(asked) then errors.fail('%s: \'outputs\' must be a list of names, such as { "se" }', owner) end
  local wanted = {}
  for _, name in ipairs(asked) do
    for index = 1, #available do
      if available[index].name == name then
        wanted[name] = true
        break
      end
    end
    if not wanted[name] then
      errors.fail("%s: no output %s%s", owner, errors.show(name), errors.suggest(name, tables.map(available, "name")))
    end
  end
  return wanted
end

return kernels
