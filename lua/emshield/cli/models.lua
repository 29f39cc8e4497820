-- emshield models: what each model takes and gives.
local console = require "emshield.cli.console"
local errors = require "emshield.support.errors"
local flags = require "emshield.cli.flags"
local models = require "emshield.models.register"
local tables = require "emshield.support.tables"

local command = { summary = "Describe the models: inputs, units and validity." }

---@param descriptor emshield.Descriptor
local function describe_model(descriptor)
  console.say("%s: %s", descriptor.name, descriptor.summary)
  console.say("  Holds for: %s", descriptor.validity)
  console.say("  Source: %s", descriptor.source)
  console.say("  Inputs:")
  for _, field in ipairs(descriptor.inputs) do
    console.say("    %-18s %-10s %s", field.name, field.unit or "", flags.describe(field))
  end
  console.say("  Outputs:")
  for _, output in ipairs(descriptor.outputs) do
    console.say("    %-18s %-10s %s", output.name, output.unit, output.help)
  end
end

---@param parser table
function command.declare(parser)
  parser:argument("name", "The name of one model; all unless given."):args("?")
end

---@param arguments table
function command.run(arguments)
  local name = arguments.name
  local chosen = name and models.find(name)
  if name and not chosen then
    errors.fail("there is no model '%s'%s", name, errors.suggest(name, tables.map(models.list, "name")))
  end
  for index, descriptor in ipairs(chosen and { chosen } or models.list) do
    if index > 1 then console.put("\n") end
    describe_model(descriptor)
  end
end

return command
