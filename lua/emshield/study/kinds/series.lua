-- The section for samples that differ in one thing.
local figures = require "emshield.report.figures"
local report = require "emshield.report.series"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local series = require "emshield.analysis.series"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local kind = {}

kind.schema = schema.new {
  { name = "target", unit = "dB", min = 0, scalar = true, optional = true,
    help = "a level that every sample must reach throughout the band" },
}

---@param trial emshield.SampleSeries
---@param level number
---@return string
local function verdict_of(trial, level)
  local short = tables.filter(trial.samples, function(sample) return sample.se_worst < level end)
  if not short[1] then return ("; all stay above %g dB"):format(level) end
  return ("; under %g dB: %s"):format(level, table.concat(tables.map(short, "label"), ", "))
end

---@param trial emshield.SampleSeries
---@return emshield.Table[] the curve of each sample, for a file
local function curves_of(trial)
  return tables.map(trial.samples, function(sample)
    local columns = { Result.SE, { name = "std", unit = "dB" }, { name = "lower_bound", unit = "" } }
    return tabular.of_result(Result.new(tables.merge(sample.curve), { columns = columns }), sample.label)
  end)
end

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
    local drawn = report.figures(trial)
    for _, figure in ipairs(drawn) do
      if figure.name == "curves" then figures.with_target(figure, own.target) end
    end
    return {
      title = "Series by " .. trial.by,
      finding = report.finding(trial) .. (own.target and verdict_of(trial, own.target) or ""),
      passes = own.target and trial.se_worst:min() >= own.target,
      figures = drawn,
      tables = tables.join(report.tables(trial), { tabular.of_result(trial, "series") }, curves_of(trial)),
      results = { trial },
      data = tables.merge(trial, { samples = samples }),
    }
  end
end

return kind
