-- The section that shows one measurement, with its spread and its power balance.
local keys = require "emshield.study.keys"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local views = require "emshield.views"

local kind = {}

kind.schema = schema.new { keys.MEASUREMENT, target.FIELD }

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  schema.check(keys.no_others(kind.schema), options, owner)
  local measured = catalogue:measurement(own.measurement, owner .. ".measurement")
  local verdict = own.target and target.judge(own.target, measured.frequency, measured.se, owner)
  return function()
    return tables.merge(views.section(measured, { target = own.target, verdict = verdict }),
      { warnings = target.hints(own.target),
        data = Result.new(tables.merge(measured, verdict), Result.about(measured)) })
  end
end

return kind
