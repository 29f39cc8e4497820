-- The C models' descriptors, and running one on inputs that are checked already.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local papers = require "emshield.models.papers"
local Progress = require "emshield.support.progress"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local kernels = {}

---@class emshield.Output
---@field name string
---@field unit string
---@field help string?
---@field complex boolean?
---@field per_part boolean? a list, with an entry for each part of a stack; given only when asked for

---@class emshield.Descriptor
---@field name string
---@field summary string?
---@field source string?
---@field validity string?
---@field internal boolean?
---@field inputs emshield.Field[]
---@field outputs emshield.Output[]
---@field schema emshield.Schema
---@field run fun(inputs: table, wanted: table?, parts: table[]?, on_progress: function?): table, emshield.Finding[]?

---@type table<string, emshield.Descriptor>
kernels.by_name = {}
for _, descriptor in ipairs(core.models) do
  descriptor.schema = schema.new(descriptor.inputs)
  if descriptor.paper then descriptor.source = descriptor.source:gsub("{}", papers.cite(descriptor.paper)) end
  kernels.by_name[descriptor.name] = descriptor
end

---Being called at all lets the interpreter act on a Ctrl-C.
local function stay_interruptible() end

---@param descriptor emshield.Descriptor
---@param inputs table
---@param wanted table<string, true>?
---@param parts table[]?
---@return table result
---@return emshield.Finding[]? findings
local function run_with_bar(descriptor, inputs, wanted, parts)
  local bar <close> = Progress.open(descriptor.name)
  return descriptor.run(inputs, wanted, parts, function(fraction) bar:show(fraction) end)
end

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

---Warnings go to the log, and a refusal or a result without a value is an error.
---@param descriptor emshield.Descriptor
---@param inputs table
---@param wanted table<string, true>? the outputs; nil for all
---@param log emshield.Log? may be nil for a kernel that never warns
---@param owner string? who is named in messages
---@param parts table[]? a stack's
---@return table
function kernels.run(descriptor, inputs, wanted, log, owner, parts)
  local result, findings
  if core.on_terminal and (descriptor.slow or type(inputs.frequency) ~= "number") then
    result, findings = run_with_bar(descriptor, inputs, wanted, parts)
  else
    result, findings = descriptor.run(inputs, wanted, parts, stay_interruptible)
  end
  if log and descriptor.source then log:cite(descriptor) end
  if not findings then return result end
  for _, finding in ipairs(findings) do
    if finding.inputs then
      errors.fail("%s: %s (at %s)", owner or descriptor.name, finding.text,
        describe_point(descriptor, inputs, finding.inputs))
    end
    log:add(owner or descriptor.name, finding)
  end
  return result
end

---Runs a helper kernel that never warns.
---@param name string
---@param inputs table
---@param owner string?
---@return table
function kernels.derive(name, inputs, owner)
  return kernels.run(kernels.by_name[name], inputs, nil, nil, owner)
end

---The set of outputs that a user's `outputs` list asks for.
---@param available emshield.Output[]
---@param asked any
---@param owner string
---@return table<string, true>? wanted nil if none were named
function kernels.wanted(available, asked, owner)
  if asked == nil then return nil end
  if not tables.is_list(asked) then errors.fail('%s: \'outputs\' must be a list of names, such as { "se" }', owner) end
  local names, wanted = tables.map(available, "name"), {}
  for _, name in ipairs(asked) do
    if not tables.find(names, name) then
      errors.fail("%s: no output %s%s", owner, errors.show(name), errors.suggest(name, names))
    end
    wanted[name] = true
  end
  return wanted
end

return kernels
