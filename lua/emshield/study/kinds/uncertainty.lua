-- The section that spreads a shield's tolerances into its shielding.
local errors = require "emshield.support.errors"
local keys = require "emshield.study.keys"
local schema = require "emshield.support.schema"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local uncertainty = require "emshield.analysis.uncertainty"
local views = require "emshield.views"

local kind = {}

kind.schema = schema.new({
  tables.merge(keys.SHIELD, { optional = true }),
  { name = "fit", type = "string", optional = true,
    help = "the `save_as` of a fit to use in place of a shield; its errors are drawn with their correlations" },
  { name = "confidence", unit = "", min = 0, max = 1, scalar = true, optional = true,
    help = "the share of the samples that must meet the target for the section to pass" },
}, { { "shield", "fit" } })

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return (fun(): emshield.Section)?
function kind.prepare(own, options, catalogue, owner)
  local fits = catalogue.fits or {}
  if own.fit and not fits[own.fit] then
    errors.fail("%s: no earlier fit has save_as = %s", owner, errors.show(own.fit))
  end
  if not (own.shield or own.fit) then errors.fail("%s: needs 'shield' or 'fit'", owner) end
  local shield, label = catalogue:shield(own.shield or own.fit, owner .. ".shield")
  if own.confidence and not options.target then errors.fail("%s: 'confidence' needs 'target'", owner) end
  options = tables.merge({ seed = catalogue.seed }, catalogue:with_frequency(options, shield))
  if fits[own.fit] == true then -- a rehearsal, as the fit is not computed yet
    Subject.new(shield, uncertainty.schema, options, owner)
    return
  end
  local compute = uncertainty.prepare(fits[own.fit] or shield, options, owner)
  return function()
    local result = compute()
    local setting = { label = label, target = target.of(options, shield), is_of_fit = own.fit ~= nil,
                      confidence = own.confidence }
    return tables.merge(views.section(result, setting), { frequency = result.frequency })
  end
end

return kind
