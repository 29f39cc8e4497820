-- The figures of a series: its trend, its curves, its bars, its grades and its materials.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local figures = require "emshield.views.shared.figures"
local Result = require "emshield.support.result"
local samples = require "emshield.views.series.samples"
local tables = require "emshield.support.tables"

local series_figures = {}

local ERROR_BARS = "; error bars are one standard deviation of the specimens"

local CONSTANTS = {
  { name = "eps_real", of = "eps_r", label = "permittivity ε′" },
  { name = "eps_imaginary", of = "eps_r", label = "permittivity ε″", is_loss = true },
  { name = "mu_real", of = "mu_r", label = "permeability μ′" },
  { name = "mu_imaginary", of = "mu_r", label = "permeability μ″", is_loss = true },
}

---One column of every sample's curve, over frequency. With two factors, one sets the colour and the other the marker
---and the dashes, so that the legend lists their values and not every sample.
---@param trial emshield.SampleSeries
---@param column string
---@param name string
---@return emshield.Figure?
local function curves(trial, column, name)
  local groups, levels = samples.groups(trial), samples.levels(trial)
  local figure = figures.of(tables.map(trial.samples, function(sample)
    if not groups[1] then return { result = samples.curve(sample), label = sample.label } end
    return { result = samples.curve(sample), changes = { deviation = false, -- so many bands would hide the curves
      colour = tables.find(groups, sample.group), mark = tables.find(levels, sample.level) } }
  end), { column })
  if not figure[1] then return nil end
  figure.key = groups[1] and { colours = groups, marks = levels }
  local spread = tables.map(figure, "deviation")[1] and "; means of the specimens, ± one standard deviation" or ""
  return figures.named(figure, name, ("The %s of each sample%s"):format(figure.y.label, spread))
end

---@param trial emshield.SampleSeries
---@param columns string[]
---@return emshield.Figure with a group of bars for each sample
local function bars_of(trial, columns)
  local figure = figures.of({ { result = trial, changes = { style = "bars" } } }, columns)
  if not trial.group then return figures.over_labels(figure) end
  for _, series in ipairs(figure) do series.x = nil end
  figure.x = { name = "sample", label = trial.group_by .. ", " .. trial.by,
               values = tables.map(trial.samples, samples.short_label) }
  return figure
end

---One column against the variable, with a line or a bar for each group.
---@param trial emshield.SampleSeries with two factors
---@param column string
---@param as_bars boolean? even where the variable is a number
---@return emshield.Figure
local function by_group(trial, column, as_bars)
  local figure = figures.of({ { result = trial } }, { column })
  local whole, levels = figure[1], samples.levels(trial)
  if as_bars or not figure.x.unit then
    figure.x = { name = figure.x.name, label = figure.x.label,
                 values = tables.map(levels, function(level) return samples.short_label { label = level } end) }
    whole.x = core.array(tables.map(trial.samples, function(sample) return tables.find(levels, sample.level) end))
  end
  for index, group in ipairs(samples.groups(trial)) do
    local rows = core.array(tables.map(trial.group, function(own, row) return own == group and row or nil end))
    figure[index] = { style = figure.x.unit and "points" or "bars", joined = true, label = group, colour = index,
                      y = core.take(whole.y, rows) }
    for _, role in ipairs { "x", "deviation", "lower_bound" } do
      figure[index][role] = whole[role] and core.take(whole[role], rows)
    end
  end
  return figure
end

---@param trial emshield.SampleSeries
---@param column string
---@param over string the band, in words
---@return emshield.Figure
local function against_variable(trial, column, over)
  local axis = Result.axes(trial)[1]
  local figure = trial.group and by_group(trial, column)
    or figures.of({ { result = trial, changes = { joined = axis.unit ~= nil and not trial.prediction } } }, { column })
  figure.caption = ("The %s %s against %s%s%s"):format(figure.y.label, over, axis.label,
    trial.group and ", for each " .. trial.group_by or "", figure[1].deviation and ERROR_BARS or "")
  return figure
end

---@param trial emshield.SampleSeries
---@param over string the band, in words
---@return emshield.Figure
local function trend(trial, over)
  local figure, prediction = against_variable(trial, "se", over), trial.prediction
  figure.name = "trend"
  if prediction then
    figure[1].label = figure[1].label or "samples"
    table.insert(figure, { style = "line", label = "model " .. prediction.model, y = prediction.se,
                           x = prediction.at / Result.axes(trial)[1].size })
  end
  return figure
end

---@param trial emshield.SampleSeries
---@param over string the band, in words
---@return emshield.Figure?
local function grades(trial, over)
  if not trial.grades then return nil end
  local figure = against_variable(trial, trial.graded_by, over)
  figure.name, figure.levels = "grades", trial.grades
  figure.caption = figure.caption .. ". A sample on or above a dotted line earns the grade beside it"
  return figure
end

---@param trial emshield.SampleSeries
---@param over string the band, in words
---@return emshield.Figure
local function parts(trial, over)
  local bars = trial.group and not trial.se_reflection and by_group(trial, "se", true)
    or bars_of(trial, { "se", "se_reflection", "se_absorption" })
  bars.name, bars.caption = "bars", "The mean SE " .. over
  bars.y = Result.column(trial, "se") --[[@as emshield.FigureAxis]]
  if trial.se_reflection then
    bars[1].label = "SE_{T}"
    bars.caption = bars.caption .. ": the total, and its parts by reflection and by absorption"
  end
  if trial.se_std then bars.caption = bars.caption .. ERROR_BARS end
  return bars
end

---The mean of a sample's specimens at the first one's frequencies, with gaps where any is undetermined.
---@param retrievals emshield.Retrieval[]
---@param constant table one of CONSTANTS
---@return emshield.Plotted
local function mean_constant(retrievals, constant)
  local frequency = arrays.of(retrievals[1].frequency)
  local sum, doubts = 0 * frequency, 0 * frequency
  for _, found in ipairs(retrievals) do
    ---@param values emshield.Array
    ---@return emshield.Array
    local function aligned(values)
      if arrays.same(found.frequency, frequency) then return values end
      local own = arrays.of(found.frequency)
      return (core.interpolate(own, values, frequency:maximum(own:min()):minimum(own:max()))) --[[@as emshield.Array]]
    end
    local whole = arrays.of(found[constant.of])
    sum = sum + aligned(constant.is_loss and -whole.im or whole.re)
    doubts = doubts + aligned(found.undetermined)
  end
  return { style = "line", x = frequency, y = arrays.where(sum / #retrievals, 1 - doubts:above(0)) }
end

---@param trial emshield.SampleSeries
---@param constant table one of CONSTANTS
---@return emshield.Figure?
local function material(trial, constant)
  local figure = tables.map(trial.samples, function(sample)
    return sample[constant.of] and tables.merge(mean_constant(sample.retrievals, constant), { label = sample.label })
  end)
  if not figure[1] then return nil end
  local axes = { x = Result.FREQUENCY, y = { name = constant.name, unit = "", label = constant.label } }
  return figures.named(tables.merge(figure, axes), constant.name,
    ("The %s of each sample, as the mean of its specimens, where the data determine it"):format(constant.label))
end

---@param trial emshield.SampleSeries
---@param setting { target: number? }
---@return emshield.Figure[]
function series_figures.of(trial, setting)
  local over = (trial.band[1] < trial.band[2] and "from " or "at ") .. band.describe(trial.band)
  local all = curves(trial, "se", "curves") --[[@as emshield.Figure]]
  local drawn = { trend(trial, over), figures.with_target(all, setting.target), parts(trial, over) }
  if trial.reflectance then
    local power = tables.merge(bars_of(trial, { "reflectance", "absorptance", "transmittance" }), {
      name = "power", y = { name = "share of the power", unit = "" },
      caption = "The shares of the power that are reflected (R), absorbed (A) and transmitted (T) " .. over,
    })
    drawn = tables.join(drawn, { power }, { curves(trial, "se_reflection", "reflection") },
      { curves(trial, "se_absorption", "absorption") })
  end
  return tables.join(drawn, { grades(trial, over) },
    tables.map(CONSTANTS, function(constant) return material(trial, constant) end))
end

return series_figures
