-- The section that runs a shield over a grid of its inputs.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local figures = require "emshield.report.figures"
local parts = require "emshield.study.parts"
local schema = require "emshield.support.schema"
local sweep = require "emshield.analysis.sweep"
local tables = require "emshield.support.tables"

local kind = {}

local MOST_STORED, MOST_SHOWN = 2000000, 24

kind.schema = schema.new {
  parts.SHIELD,
  { name = "range", optional = true, help = "the lowest and highest value that its figures show, in SI or dB",
    convert = function(range, owner)
      range = schema.value({ name = "range", unit = "" }, range, owner)
      return core.kind(range) == "array" and #range == 2 and range[1] < range[2] and range
        or errors.fail("%s: must be { lowest, highest }", owner)
    end },
}

---@param result emshield.Sweep
---@param axes emshield.Axis[] all that it ran over
---@param reduce string?
---@return string
local function finding_of(result, axes, reduce)
  local output, units_by_path = result.outputs[1], {}
  local values = arrays.of(result[output.name])
  local name = (reduce and reduce ~= output.name and reduce .. " " or "") .. output.name
  local finding = ("%s is %s"):format(name,
    parts.span(core.kind(values) == "array" and values or values:abs(), output.unit))
  if not result.point then return #values > 1 and ("%s over %d points"):format(finding, #values) or finding end
  for _, axis in ipairs(axes) do units_by_path[axis.name] = axis.unit end
  return finding .. ", at " .. parts.settings(result.point, units_by_path)
end

---@param own table
---@param rest table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): table
function kind.prepare(own, rest, catalogue, owner)
  local shield, label = catalogue:shield(own.shield, owner .. ".shield")
  local options = catalogue:with_frequency(rest, shield)
  local compute, axes = sweep.prepare(shield, options, owner, MOST_STORED)
  return function()
    local result = compute()
    local numbers, drawn = parts.numbers("grid", result), figures.of_sweep(result)
    numbers.shown = numbers.rows <= MOST_SHOWN
    for _, figure in ipairs(drawn) do figure.range = own.range end
    return {
      title = "Sweep of " .. label,
      finding = finding_of(result, axes, rest.reduce),
      figures = drawn,
      tables = { numbers },
      models = { result.model, rest.baseline and rest.baseline.model and tostring(rest.baseline.model) },
      warnings = result.warnings,
      data = tables.merge(result),
      frequency = options.frequency,
    }
  end
end

return kind
