-- A series of samples in figures, in a table and in words.
local band = require "emshield.analysis.band"
local figures = require "emshield.report.figures"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local series = {}

local ERROR_BARS = "; error bars are one standard deviation of the specimens"

---@param trial emshield.SampleSeries
---@return emshield.Figure
local function curves(trial)
  local drawn = tables.map(trial.samples, function(sample)
    local curve = sample.curve
    return { style = sample.shield and "line" or "points", label = sample.label, x = curve.frequency, y = curve.se,
             deviation = curve.std, lower_bound = curve.lower_bound }
  end)
  local spread = trial.se_std and "; means of the specimens, ± one standard deviation" or ""
  return tables.merge(figures.shielding(drawn, nil, "The SE of each sample" .. spread), { name = "curves" })
end

---@param trial emshield.SampleSeries
---@param over string the band, in words
---@return emshield.Figure
local function trend(trial, over)
  local axis, prediction = Result.axes(trial)[1], trial.prediction
  local figure = figures.of_columns(trial, { "se" }, { joined = axis.unit ~= nil and not prediction })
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
---@return emshield.Figure[]
function series.figures(trial)
  local over = (trial.band[1] < trial.band[2] and "from " or "at ") .. band.describe(trial.band)
  local bars = figures.of_columns(trial, { "se", "se_reflection", "se_absorption" }, { style = "bars" })
  bars.name, bars.y, bars.caption = "bars", Result.column(trial, "se"), "The mean SE " .. over
  if bars[2] then
    bars[1].label = "SE_{T}"
    bars.caption = bars.caption .. ": the total, and its parts by reflection and by absorption"
  end
  if trial.se_std then bars.caption = bars.caption .. ERROR_BARS end
  local drawn = { trend(trial, over), curves(trial), bars }
  if trial.reflectance then
    table.insert(drawn, tables.merge(
      figures.of_columns(trial, { "reflectance", "absorptance", "transmittance" }, { style = "bars" }),
      { name = "power", y = { name = "share of the power", unit = "" },
        caption = "The shares of the power that are reflected (R), absorbed (A) and transmitted (T) " .. over }))
  end
  return drawn
end

---@param trial emshield.SampleSeries
---@return emshield.Table[] its shielding, and if there are any its specific shielding and its materials
function series.tables(trial)
  local axis, over = Result.axes(trial)[1], band.describe(trial.band)
  local rows = tables.map(trial.samples, function(one, k) return tables.merge(one, { place = axis.values[k] }) end)
  local own = {}
  for _, column in ipairs(Result.about(trial).columns) do
    own[column.name] = tables.merge(column, { column.name, column.name, column.unit })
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
function series.finding(trial)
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

return series
