-- emshield se: one model, from flags.
local console = require "emshield.cli.console"
local csv = require "emshield.report.csv"
local flags = require "emshield.cli.flags"
local models = require "emshield.models.register"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local command = { summary = "Compute one model from flags, as CSV." }

---@param parser table
function command.declare(parser)
  parser:command_target("model"):epilog(
    "A value is a number in SI, a quantity without a space such as 50um, or a range such as 30MHz:1.5GHz:11.")
  for _, descriptor in ipairs(models.list) do
    local model = parser:command(descriptor.name, descriptor.summary)
    for _, field in ipairs(descriptor.inputs) do flags.add(model, field, flags.describe(field)) end
  end
end

---@param arguments table
function command.run(arguments)
  local descriptor, inputs = models.find(arguments.model), {}
  for _, field in ipairs(descriptor.inputs) do
    inputs[field.name] = arguments[field.name] and flags.value(arguments[field.name])
  end
  local result = descriptor.call(inputs)
  local swept = tables.map(descriptor.inputs, function(field)
    local given = inputs[field.name]
    if field.name == "frequency" or type(given) ~= "table" or not given.from then return nil end
    return { name = field.name, unit = field.unit, values = schema.value(field, given, "se") }
  end)
  local columns = tabular.of_result(result)
  csv.content(tables.merge(tables.join(swept, columns), { rows = columns.rows }))(console.put)
  console.warn(result.warnings)
end

return command
