-- emshield se: a fabric from its data sheet, or one model from its inputs.
local console = require "emshield.cli.console"
local csv = require "emshield.report.csv"
local data_sheet = require "emshield.cli.data_sheet"
local flags = require "emshield.cli.flags"
local models = require "emshield.models.register"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local command = { summary = "Compute a fabric from its data sheet, or one model from its inputs, as CSV." }

command.default = "fabric"

local VALUES = "A value is a number in SI, a quantity such as 50um or \"50 um\", a list such as 900MHz,2.4GHz, "
  .. "or a range such as 30MHz:1.5GHz:11."
local EXAMPLE = [[
For example:
  emshield se --density 260T --yarn-count 50D --sheet-resistance "<0.05 ohm/sq" \
              --thickness 0.08mm --frequency 30MHz:1.5GHz:11 --fixture d4935]]

---@param parser table
function command.declare(parser)
  parser:command_target("subject"):epilog(VALUES .. "\n\n" .. EXAMPLE)
  data_sheet.declare(parser:command(command.default, "A fabric, from its data sheet; this word may be left out.")
    :usage("Usage: emshield se [fabric] --frequency <Hz> [--FLAG <value>] ..."):epilog(VALUES .. "\n\n" .. EXAMPLE))
  for _, descriptor in ipairs(models.list) do
    local model = parser:command(descriptor.name, descriptor.summary)
    for _, field in ipairs(descriptor.inputs) do flags.add(model, field, flags.describe(field)) end
  end
end

---@param arguments table
---@return emshield.Result
---@return emshield.Column[] swept the inputs that were given as ranges, but for the frequency
local function compute_model(arguments)
  local descriptor, inputs = models.find(arguments.subject), {}
  for _, field in ipairs(descriptor.inputs) do
    inputs[field.name] = arguments[field.name] and flags.value(arguments[field.name])
  end
  return descriptor.call(inputs), flags.swept(descriptor.inputs, inputs)
end

---@param arguments table
function command.run(arguments)
  local is_fabric = arguments.subject == command.default
  local result, swept = (is_fabric and data_sheet.compute or compute_model)(arguments)
  local columns = tabular.of_result(result)
  csv.content(tables.merge(tables.join(swept, columns), { rows = columns.rows }))(console.put)
  console.flush()
  if is_fabric then
    local cure = result.narrowed_by and "; what would narrow the range most: " .. result.narrowed_by or ""
    io.stderr:write("se: by the model '", result.model, "'", cure, "\n")
  end
  console.warn(result.warnings)
end

return command
