-- The section that fits a shield's inputs to measurements.
local errors = require "emshield.support.errors"
local fit = require "emshield.analysis.fit"
local keys = require "emshield.study.keys"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local views = require "emshield.views"

local kind = {}

kind.schema = schema.new({
  keys.SHIELD,
  tables.merge(keys.MEASUREMENT, { optional = true }),
  keys.unchecked("measurements",
    "several measurements to fit together; an item may be { measurement, and options or inputs of its own }", true),
  keys.SAVE_AS,
}, { { "measurement", "measurements" } })

---@param own table
---@param catalogue emshield.Catalogue
---@param owner string
---@return table[] sets as em.fit takes them
local function sets_of(own, catalogue, owner)
  if own.measurement then
    return { { measurement = catalogue:measurement(own.measurement, owner .. ".measurement") } }
  end
  if not own.measurements then errors.fail("%s: 'measurement' is missing", owner) end
  return schema.list(own.measurements, owner .. ".measurements", function(item, place)
    local set = tables.is_plain(item) and item.measurement and item or { measurement = item }
    return tables.merge(set, { measurement = catalogue:measurement(set.measurement, place) })
  end)
end

---@class emshield.Catalogue
---@field fits table<string, emshield.Fit|true>? by `save_as`; true for one that is not computed yet

---@param section table
---@param catalogue emshield.Catalogue
---@param owner string
---@return emshield.Shield
function kind.stand_in(section, catalogue, owner)
  catalogue.fits = tables.merge(catalogue.fits, { [section.save_as] = true })
  return (catalogue:shield(section.shield, owner))
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local shield, label, sets
  errors.all(function() shield, label = catalogue:shield(own.shield, owner .. ".shield") end,
    function() sets = sets_of(own, catalogue, owner) end)
  local compute, measurements = fit.prepare(shield, sets, options, owner), tables.map(sets, "measurement")
  return function()
    local result = compute()
    if own.save_as then catalogue.fits = tables.merge(catalogue.fits, { [own.save_as] = result }) end
    return tables.merge(views.section(result, { label = label, has_one_model = not (shield.models or shield.model) }), {
      results = tables.join(measurements, { result }, result.curves),
      data = tables.merge(result, { measurements = measurements }),
      shield = result.shield,
    })
  end
end

return kind
