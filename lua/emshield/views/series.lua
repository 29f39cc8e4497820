-- A series of samples in figures, in a table and in words.
local band = require "emshield.analysis.band"
local figures = require "emshield.views.shared.figures"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local view = { is_summary = true }

local ERROR_BARS = "; error bars are one standard deviation of the specimens"

local CURVE_COLUMNS = {
  tables.merge(Result.SE, { deviation = "std", lower_bound = "lower_bound", low = "se_low", high = "se_high" }),
  { name = "std", unit = "dB" },
  { name = "lower_bound", unit = "" },
  { name = "se_reflection", unit = "dB", label = "SE_{R}" },
  { name = "se_absorption", unit = "dB", label = "SE_{A}", lower_bound = "lower_bound" },
  { name = "se_low", unit = "dB" },
  { name = "se_high", unit = "dB" },
}

---@param sample emshield.Sample|emshield.Summary
---@return emshield.Result
local function curve_of(sample)
  local kind = sample.shield and "prediction" or "measurement"
  return Result.new(tables.merge(sample.curve), { kind = kind, columns = CURVE_COLUMNS })
end

---One column of every sample's curve, over frequency.
---@param trial emshield.SampleSeries
---@param column string
---@param name string
---@return emshield.Figure?
local function curves(trial, column, name)
  local figure = figures.of(tables.map(trial.samples, function(sample)
    return { result = curve_of(sample), label = sample.label }
  end), { column })
  if not figure[1] then return nil end
  local spread = tables.map(figure, "deviation")[1] and "; means of the specimens, ± one standard deviation" or ""
  return figures.named(figure, name, ("The %s of each sample%s"):format(figure.y.label, spread))
end

---@param trial emshield.SampleSeries
---@param columns string[]
---@return emshield.Figure
local function bars_of(trial, columns)
  return figures.over_labels(figures.of({ { result = trial, changes = { style = "bars" } } }, columns))
end

---@param trial emshield.SampleSeries
---@param over string the band, in words
---@return emshield.Figure
local function trend(trial, over)
  local axis, prediction = Result.axes(trial)[1], trial.prediction
  local joined = axis.unit ~= nil and not prediction
  local figure = figures.of({ { result = trial, changes = { joined = joined } } }, { "se" })
  figure.name, figure.caption = "trend", ("The mean SE %s against %s"):format(over, axis.label)
  if trial.se_std then figure.caption = figure.caption .. ERROR_BARS end
  if prediction then
    figure[1].label = "samples"
    table.insert(figure, { style = "line", label = "model " .. prediction.model, x = prediction.at / axis.size,
                           y = prediction.se })
  end
  return figure
end

---@param trial emshield.SampleSeries
---@param setting { target: number? }
---@return emshield.Figure[]
function view.figures(trial, setting)
  local over = (trial.band[1] < trial.band[2] and "from " or "at ") .. band.describe(trial.band)
  local bars = bars_of(trial, { "se", "se_reflection", "se_absorption" })
  bars.name, bars.y, bars.caption = "bars", Result.column(trial, "se"), "The mean SE " .. over
  if bars[2] then
    bars[1].label = "SE_{T}"
    bars.caption = bars.caption .. ": the total, and its parts by reflection and by absorption"
  end
  if trial.se_std then bars.caption = bars.caption .. ERROR_BARS end
  local drawn = { trend(trial, over), figures.with_target(curves(trial, "se", "curves"), setting.target), bars }
  if not trial.reflectance then return drawn end
  local power = tables.merge(bars_of(trial, { "reflectance", "absorptance", "transmittance" }), {
    name = "power", y = { name = "share of the power", unit = "" },
    caption = "The shares of the power that are reflected (R), absorbed (A) and transmitted (T) " .. over,
  })
  return tables.join(drawn, { power }, { curves(trial, "se_reflection", "reflection") },
    { curves(trial, "se_absorption", "absorption") })
end

---@param trial emshield.SampleSeries
---@return emshield.Table[] its shielding, and if there are any its specific shielding and its materials
local function printed_tables(trial)
  local axis, over = Result.axes(trial)[1], band.describe(trial.band)
  local rows = tables.map(trial.samples, function(one, k) return tables.merge(one, { place = axis.values[k] }) end)
  local own = {}
  for _, column in ipairs(Result.about(trial).columns) do
    own[column.name] = tables.merge(column,
      { column.name, column.name, column.unit, deviation_last = column.name ~= "se" })
  end
  ---@param name string
  ---@param caption string
  ---@param columns (string|emshield.ColumnRecipe)[] a string names a column of the series
  ---@return emshield.Table
  local function table_of(name, caption, columns)
    local recipes = tables.map(columns, function(column) return own[column] or column end)
    local listed = tabular.of_items(name, rows, tables.join({ { axis.name, "place", axis.unit } }, recipes))
    listed.caption = caption:format(over)
    return listed
  end
  local has_repeats = trial.specimens:max() > 1
  local spread = trial.se_std and "; ± is one standard deviation of the specimens" or ""
  local listed = { table_of("shielding", "Band means, %s" .. spread, {
    { "specimens", function(row) return has_repeats and row.measurement and row.specimens or nil end },
    tables.merge(own.se, { label = "SE" }),
    "se_worst", "se_reflection", "se_absorption", "reflectance", "absorptance", "transmittance",
    { "retention", function(row) return row.retention and 100 * row.retention end, "%", lower_bound = "lower_bound" },
  }) }
  if tables.map(rows, "sse")[1] or tables.map(rows, "sse_per_thickness")[1] then
    local density = { "density", function(row) return row.density and row.density / 1000 end, "g/cm^3" }
    local columns = { "thickness", density, "sse", "sse_per_thickness" }
    table.insert(listed, table_of("specific", "Specific shielding, %s", columns))
  end
  if tables.map(rows, "eps_r")[1] then
    table.insert(listed, table_of("materials", "The retrieved materials; band means, %s", {
      { "ε′", function(row) return row.eps_r and row.eps_r.re end, "" },
      { "ε″", function(row) return row.eps_r and -row.eps_r.im end, "" },
      { "μ′", function(row) return row.mu_r and row.mu_r.re end, "" },
      { "μ″", function(row) return row.mu_r and -row.mu_r.im end, "" },
      "conductivity",
    }))
  end
  return listed
end

---@param sample emshield.Sample|emshield.Summary
---@return string
local function level_of(sample)
  return ("%s%.1f%s dB (%s)"):format(sample.lower_bound == 1 and "at least " or "", sample.se,
    sample.se_std and (" ± %.1f"):format(sample.se_std) or "", sample.label)
end

---@param trial emshield.SampleSeries
---@return string
local function levels_of(trial)
  local list, lead = trial.samples, ("mean SE, %s: "):format(band.describe(trial.band))
  local first, last, best = list[1], list[#list], list[trial.se:argmax()]
  if not list[2] then return lead .. level_of(first) end
  if not Result.axes(trial)[1].unit then
    return ("%sbest %s, worst %s"):format(lead, level_of(best), level_of(list[trial.se:argmin()]))
  end
  local finding = ("%sfrom %s to %s"):format(lead, level_of(first), level_of(last))
  if best ~= first and best ~= last then return ("%s, and best %s"):format(finding, level_of(best)) end
  if not last.retention or last.retention > 1 then return finding end
  local bound = last.lower_bound == 1 and "at least " or ""
  return ("%s, which retains %s%.0f %%"):format(finding, bound, 100 * last.retention)
end

---@param trial emshield.SampleSeries
---@return emshield.Table[]
function view.tables(trial)
  return tables.join(printed_tables(trial), { tabular.of_result(trial, "series") },
    tables.map(trial.samples, function(sample) return tabular.of_result(curve_of(sample), sample.label) end))
end

---@param trial emshield.SampleSeries
---@param level number
---@return string
local function verdict_of(trial, level)
  local short = tables.filter(trial.samples, function(sample) return sample.se_worst < level end)
  if not short[1] then return ("; all stay above %g dB"):format(level) end
  return ("; under %g dB: %s"):format(level, table.concat(tables.map(short, "label"), ", "))
end

---@param trial emshield.SampleSeries
---@param setting { target: number? }
---@return emshield.Finding
function view.finding(trial, setting)
  local level = setting.target
  if not level then return { text = levels_of(trial) } end
  return { text = levels_of(trial) .. verdict_of(trial, level), verdict = { passes = trial.se_worst:min() >= level } }
end

---@param trial emshield.SampleSeries
---@return string
function view.title(trial) return "Series by " .. trial.by end

return view
