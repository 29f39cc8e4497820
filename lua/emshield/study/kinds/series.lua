-- The section for samples that differ in one thing.
local schema = require "emshield.support.schema"
local series = require "emshield.analysis.series"
local tables = require "emshield.support.tables"
local views = require "emshield.views"

local kind = {}

kind.schema = schema.new {
  { name = "target", unit = "dB", min = 0, scalar = true, optional = true,
    help = "a level that every sample must reach throughout the band" },
}

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local has_data = options.band or options.file or not tables.is_list(options.samples)
    or tables.filter(options.samples, function(sample) return not (tables.is_plain(sample) and sample.shield) end)[1]
  if not has_data then options = tables.merge({ frequency = catalogue.frequency }, options) end
  local compute = series.prepare(options, owner, {
    folder = catalogue.folder,
    measurement = function(given, place) return catalogue:measurement(given, place) end,
    shield = function(given, place) return (catalogue:shield(given, place)) end,
  })
  return function()
    local trial = compute()
    local samples = tables.map(trial.samples, function(one) return { label = one.label, curve = one.curve } end)
    return tables.merge(views.section(trial, { target = own.target }),
      { data = tables.merge(trial, { samples = samples }) })
  end
end

return kind
