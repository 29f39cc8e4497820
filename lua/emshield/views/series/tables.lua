-- The tables of a series.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local factors = require "emshield.analysis.factors"
local Result = require "emshield.support.result"
local samples = require "emshield.views.series.samples"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local series_tables = {}

local MOST_RETAINED = 1.5 -- beyond this the series builds shielding up, as with a filler, and "retention" would mislead

---@param axis emshield.Column
---@return emshield.ColumnRecipe
local function place_column(axis) return { axis.name, "place", axis.unit, label = factors.label(axis.name) } end

---@param trial emshield.SampleSeries
---@return emshield.Table[] its shielding, and any shares of the power, specific shielding and materials
local function printed_tables(trial)
  local axis, over = Result.axes(trial)[1], band.describe(trial.band)
  local rows = tables.map(trial.samples, function(one, k) return tables.merge(one, { place = axis.values[k] }) end)
  local places = tables.join({ trial.group and { trial.group_by, "group", label = factors.label(trial.group_by) } },
    { place_column(axis) })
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
    local listed = tabular.of_items(name, rows, tables.join(places, recipes))
    listed.caption = caption:gsub("BAND", { BAND = over }, 1)
    return listed
  end
  ---@param name string of a share of the power, for which the first table has no room on a page
  ---@return emshield.ColumnRecipe
  local function unprinted(name) return tables.merge(own[name], { file_only = true }) end
  local has_repeats = arrays.of(trial.specimens):max() > 1
  local spread = trial.se_std and "; ± is one standard deviation of the specimens" or ""
  local retentions = tables.map(rows, "retention")
  local gains = tables.filter(retentions, function(share) return share > MOST_RETAINED end)[1] ~= nil
  local baseline = rows[2] and retentions[1] and not gains and "; retention is against " .. trial.baseline or ""
  local listed = { table_of("shielding", "Band means, BAND" .. spread .. baseline, {
    { "specimens", function(row) return has_repeats and row.measurement and row.specimens or nil end },
    tables.merge(own.se, { label = "SE" }),
    "se_worst", "se_reflection", "se_absorption", unprinted("reflectance"), unprinted("absorptance"),
    unprinted("transmittance"),
    { "retention", function(row) return row.retention and 100 * row.retention end, "%", lower_bound = "lower_bound",
      file_only = gains },
    { "grade", "grade" },
  }) }
  if tables.map(rows, "reflectance")[1] then
    table.insert(listed, table_of("power", "The shares of the power that are reflected (R), absorbed (A) and "
      .. "transmitted (T); band means, BAND", { "reflectance", "absorptance", "transmittance" }))
  end
  if tables.map(rows, "sse")[1] or tables.map(rows, "sse_per_thickness")[1] then
    local density = { "density", function(row) return row.density and row.density / 1000 end, "g/cm^3" }
    local columns = { "thickness", density, "sse", "sse_per_thickness" }
    table.insert(listed, table_of("specific", "Specific shielding, BAND", columns))
  end
  if tables.map(rows, "eps_r")[1] then
    table.insert(listed, table_of("materials", "The retrieved materials; band means, BAND", {
      { "ε′", function(row) return row.eps_r and row.eps_r.re end, "" },
      { "ε″", function(row) return row.eps_r and -row.eps_r.im end, "" },
      { "μ′", function(row) return row.mu_r and row.mu_r.re end, "" },
      { "μ″", function(row) return row.mu_r and -row.mu_r.im end, "" },
      "conductivity",
    }))
  end
  return listed
end

---The mean SE with a row for each value of the variable, and a column for each group.
---@param trial emshield.SampleSeries
---@return emshield.Table?
local function comparison(trial)
  if not trial.group then return nil end
  local axis, levels = Result.axes(trial)[1], samples.levels(trial)
  local rows = tables.map(levels, function() return { by_group = {} } end)
  for index, sample in ipairs(trial.samples) do
    local row = rows[tables.find(levels, sample.level)]
    row.place, row.by_group[sample.group] = axis.values[index], sample
  end
  local groups = tables.map(samples.groups(trial), function(group)
    ---@param key string
    ---@return function
    local function cell(key) return function(row) return (row.by_group[group] or {})[key] end end
    return { group, cell("se"), "dB", deviation = cell("se_std"), lower_bound = cell("lower_bound") }
  end)
  local listed = tabular.of_items("comparison", rows, tables.join({ place_column(axis) }, groups))
  listed.caption = ("The mean SE of each %s, %s"):format(trial.group_by, band.describe(trial.band))
  return listed
end

---@param trial emshield.SampleSeries
---@return emshield.Table?
local function grades(trial)
  if not trial.grades then return nil end
  local listed = tabular.of_items("grades", samples.by_grade(trial), {
    { "grade", "label" }, { "from", "level", "dB" }, { "samples", function(row) return #row.samples end },
  })
  listed.caption = ("The grades, by the %s, %s"):format(Result.column(trial, trial.graded_by).label,
    band.describe(trial.band))
  return listed
end

---@param trial emshield.SampleSeries
---@return emshield.Table[]
function series_tables.of(trial)
  return tables.join(printed_tables(trial), { comparison(trial) }, { grades(trial) },
    { tabular.of_result(trial, "series") },
    tables.map(trial.samples, function(sample) return tabular.of_result(samples.curve(sample), sample.label) end))
end

return series_tables
