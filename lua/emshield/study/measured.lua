-- The sections that start from a measurement: its reduction, the ranking of models, and a fit.
local compare = require "emshield.analysis.compare"
local core = require "emshield.core"
local csv = require "emshield.report.csv"
local errors = require "emshield.errors"
local figures = require "emshield.report.figures"
local fit = require "emshield.analysis.fit"
local parts = require "emshield.study.parts"
local schema = require "emshield.schema"
local tables = require "emshield.tables"
local target = require "emshield.analysis.target"
local units = require "emshield.units"

local kinds = {}

---@param measured emshield.Measurement
---@param columns string[]
---@param y emshield.Output
---@param caption string
---@return emshield.Figure
local function terms_figure(measured, columns, y, caption)
  return tables.merge(tables.map(columns, function(name)
    return { style = "line", label = name, x = measured.frequency, y = measured[name] }
  end),
    { x = figures.FREQUENCY, y = y, caption = caption })
end

local MEASUREMENT = schema.new { parts.MEASUREMENT, target.FIELD }

kinds.measurement = {
  schema = MEASUREMENT,
  prepare = function(own, rest, catalogue, owner)
    schema.refuse(rest, MEASUREMENT.names, owner)
    local measured = catalogue:measurement(own.measurement, owner .. ".measurement")
    local verdict = own.target and target.judge(own.target, measured.frequency, measured.se, owner)
    return function()
      local drawn = { figures.shielding(figures.series(measured, measured.name), own.target,
        measured.specimens and ("The mean of %d specimens"):format(#measured.specimens)) }
      if measured.reflectance then
        drawn[2] = terms_figure(measured, { "se", "se_reflection", "se_absorption" }, figures.SE,
          "Its shielding by reflection and by absorption")
        drawn[3] = terms_figure(measured, { "reflectance", "absorptance", "transmittance" },
          { name = "share of the power", unit = "" }, "Where the power goes")
      end
      local rows = tables.map(tables.join(measured.specimens or {}, { measured }), function(one)
        return { one.name, #one.frequency, one.se:min(), one.se:max(), one.std and one.std:max(),
          one.lower_bound and one.lower_bound:sum() }
      end)
      return {
        title = measured.name, figures = drawn, warnings = measured.warnings, passes = verdict and verdict.passes,
        finding = parts.span(measured.se, "dB") .. " from " .. parts.span(measured.frequency, "Hz")
          .. (verdict and ", " .. parts.margin(verdict) or ""),
        tables = { parts.table("summary", { { "specimen" }, { "points" }, { "least se", "dB" }, { "greatest", "dB" },
          { "largest deviation", "dB" }, { "lower bounds" } }, rows),
                   tables.merge(csv.columns(measured), { name = "curve" }) },
        data = tables.merge(measured, verdict),
      }
    end
  end,
}

---The predictions under the measured points, their residuals, and a table of each.
---@param curves { frequency: emshield.Array, se: emshield.Array, residuals: emshield.Array }[]
---@param labels string[]
---@param measurements emshield.Measurement[]
---@return emshield.Figure[]
---@return emshield.Table[]
local function agreement_of(curves, labels, measurements)
  local series, is_complex = {}, core.kind(curves[1].residuals) ~= "array"
  local residuals = { x = figures.FREQUENCY, short = true, caption = "The residuals",
    y = is_complex and { name = "size of the s21 error", unit = "" } or { name = "model − measured", unit = "dB" } }
  for index, curve in ipairs(curves) do
    series[index] = figures.series(curve, labels[index])[1]
    residuals[index] = tables.merge(series[index], { y = is_complex and curve.residuals:abs() or curve.residuals })
  end
  for _, measured in ipairs(measurements) do series = tables.join(series, figures.series(measured, measured.name)) end
  local drawn = #curves[1].frequency > 1
    and { figures.shielding(series, nil, "Predictions and measurement"), residuals } or {}
  return drawn, tables.map(curves, function(curve, index)
    local columns = csv.columns { frequency = curve.frequency, se = curve.se, residuals = curve.residuals,
      warnings = {} }
    for k = 3, is_complex and #columns or 0 do columns[k].unit = "" end
    return tables.merge(columns, { name = labels[index] })
  end)
end

kinds.compare = {
  schema = schema.new { parts.SHIELD, parts.MEASUREMENT },
  prepare = function(own, rest, catalogue, owner)
    local shield, label, measured
    errors.all(function() shield, label = catalogue:shield(own.shield, owner .. ".shield") end,
      function() measured = catalogue:measurement(own.measurement, owner .. ".measurement") end)
    local compute = compare.prepare(shield, measured, rest, owner)
    return function()
      local ranked = compute()
      local best, within = ranked[1], #tables.map(ranked, function(row) return row.within or nil end)
      local drawn, curves = agreement_of(ranked, tables.map(ranked, "model"), { measured })
      local ranking = parts.table("ranking", { { "model" }, { "bias", "dB" }, { "rms", "dB" }, { "worst", "dB" },
        { "at", "Hz" }, { ("within ±%g dB"):format(ranked.tolerance) } },
        tables.map(ranked, function(row)
          return { row.model, row.bias, row.rms, row.worst, row.worst_frequency, row.within and "yes" or "no" }
        end))
      local skipped = ranked.skipped[1] and parts.table("skipped", { { "model left out" }, { "why" } },
        tables.map(ranked.skipped, function(row) return { row.model, row.reason } end))
      return {
        title = ("%s against %s"):format(label, measured.name), figures = drawn, models = tables.map(ranked, "model"),
        finding = ("%s is closest, %.1f dB RMS; %d of %d models stay within ±%g dB"):format(best.model, best.rms,
          within, #ranked, ranked.tolerance),
        tables = tables.join({ ranking, skipped }, curves),
        warnings = parts.warnings(tables.join({ measured, ranked }, ranked)),
        data = { ranking = tables.join(ranked), skipped = ranked.skipped, tolerance = ranked.tolerance,
          measurement = measured },
      }
    end
  end,
}

---@param result emshield.Fit
---@return emshield.Table
---@return string finding
local function fitted_values(result)
  local paths, heads, phrases = tables.keys(result.values),
    { { "input" }, { "value" }, { "standard error" }, { "unit" } }, {}
  for k, path in ipairs(paths[2] and paths or {}) do heads[4 + k] = { "correlation with " .. path } end
  local rows = tables.map(paths, function(path, k)
    local unit, factor = units.display(result.values[path], result.units[path])
    local known = result.errors[path] < math.huge
    phrases[k] = ("%s = %s%s"):format(path, units.format(result.values[path], result.units[path]),
      known and " ± " .. units.format(result.errors[path] / factor, "", 2) or " (not determined)")
    return tables.join({ path, result.values[path] / factor, known and result.errors[path] / factor or "not determined",
      unit ~= "" and unit },
      tables.map(paths, function(other) return result.correlations[path][other] end))
  end)
  return parts.table("values", heads, rows), table.concat(phrases, ", ")
end

kinds.fit = {
  schema = schema.new({ parts.SHIELD, tables.merge(parts.MEASUREMENT, { optional = true }),
    parts.key("measurements", "several; an item may be { measurement, and options or inputs of its own }", true),
    parts.SAVE_AS,
  }, { { "measurement", "measurements" } }),
  prepare = function(own, rest, catalogue, owner)
    local shield, label, sets
    errors.all(function() shield, label = catalogue:shield(own.shield, owner .. ".shield") end, function()
      sets = schema.list_of(function(item, place)
        local set = tables.is_plain(item) and item.measurement and tables.merge(item) or { measurement = item }
        set.measurement = catalogue:measurement(set.measurement, own.measurement and owner .. ".measurement" or place)
        return set
      end)(own.measurements or { own.measurement or errors.fail("%s: 'measurement' is missing", owner) },
      owner .. ".measurements")
    end)
    local compute, measurements = fit.prepare(shield, sets, rest, owner), tables.map(sets, "measurement")
    return function()
      local result = compute()
      local values, finding = fitted_values(result)
      local drawn, curves = agreement_of(result.curves, tables.map(result.curves, function(curve)
        return sets[2] and "fit to " .. curve.name or result.model .. ", fitted"
      end), measurements)
      return {
        title = "Fit of " .. label, figures = drawn, tables = tables.join({ values }, curves),
        models = { result.model },
        finding = ("%s; RMS residual %s"):format(finding, units.format(result.rms, rest.to == "s21" and "" or "dB", 2)),
        warnings = parts.warnings(tables.join(measurements, { result })), shield = result.shield,
        data = tables.merge(result, { measurements = measurements }),
      }
    end
  end,
}

return kinds
