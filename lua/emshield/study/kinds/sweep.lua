-- The section that runs a shield over a grid of its inputs.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local keys = require "emshield.study.keys"
local schema = require "emshield.support.schema"
local sweep = require "emshield.analysis.sweep"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local view = require "emshield.views.sweep"
local views = require "emshield.views"

local kind = {}

local MOST_STORED = 2000000

---@param given any
---@param owner string
---@return emshield.Array
local function checked_range(given, owner)
  local range = schema.value({ name = "range", unit = "" }, given, owner)
  if core.kind(range) == "array" and #range == 2 and range[1] < range[2] then return range end
  return errors.fail("%s: must be { lowest, highest }", owner)
end

kind.schema = schema.new {
  keys.SHIELD,
  { name = "range", convert = checked_range, optional = true,
    help = "the lowest and highest value that the figures show, in SI or dB" },
}

---@param shield emshield.Shield
---@param options table
---@param owner string
---@return emshield.Sweep? the same sweep of se_low; nil if the shield gives no range
local function at_low_end(shield, options, owner)
  local has_range, compute = errors.try(sweep.prepare, shield, tables.merge(options, { outputs = { "se_low" } }), owner)
  return has_range and not (options.backing or shield.backing) and compute() or nil
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local shield, label = catalogue:shield(own.shield, owner .. ".shield")
  options = catalogue:with_frequency(options, shield)
  local compute, axes = sweep.prepare(shield, options, owner, MOST_STORED)
  return function()
    local setting = { label = label, target = target.of(options, shield), axes = axes, reduce = options.reduce,
                      baseline = options.baseline, range = own.range }
    local result = compute()
    if setting.target and not options.outputs and view.meets_target(result, options.reduce) then
      setting.low_end = at_low_end(shield, options, owner)
    end
    return tables.merge(views.section(result, setting), { frequency = options.frequency })
  end
end

return kind
