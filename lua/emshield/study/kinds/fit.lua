-- The section that fits a shield's inputs to measurements.
local agreement = require "emshield.study.agreement"
local errors = require "emshield.support.errors"
local fit = require "emshield.analysis.fit"
local keys = require "emshield.study.keys"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"

local kind = {}

kind.schema = schema.new({
  keys.SHIELD,
  tables.merge(keys.MEASUREMENT, { optional = true }),
  keys.unchecked("measurements",
    "a list in its place; an item may be { measurement, and options or inputs of its own }", true),
  keys.SAVE_AS,
}, { { "measurement", "measurements" } })

---@param result emshield.Fit
---@return emshield.Table
---@return string finding
local function fitted_values(result)
  local paths = tables.keys(result.values)
  local rows = tables.map(paths, function(path)
    local unit, factor = units.display(result.values[path], result.units[path])
    local spread = result.errors[path] < math.huge and tonumber(units.format(result.errors[path] / factor, "", 2))
    return { path = path, value = result.values[path] / factor, error = spread, unit = unit ~= "" and unit,
             deviation = result.deviations and tonumber(units.format(result.deviations[path] / factor, "", 2)) }
  end)
  local correlations = tables.map(paths, function(other)
    return paths[2] and { "correlation with " .. other, function(row)
      return math.floor(1e4 * result.correlations[row.path][other] + 0.5) / 1e4
    end }
  end)
  local clauses = tables.map(rows, function(row)
    return ("%s = %s%s%s"):format(row.path, units.format(row.value),
      row.error and " ± " .. units.format(row.error) or "",
      (row.unit and " " .. row.unit or "") .. (row.error and "" or " (not determined)"))
  end)
  return tabular.of_items("values", rows, tables.join({
    { "input", "path" },
    { "value", "value" },
    { "standard error", function(row) return row.error or "not determined" end },
    { "deviation of the specimens", "deviation" },
    { "unit", "unit" },
  }, correlations)), table.concat(clauses, ", ")
end

---@param figure emshield.Figure of the residuals of S21
---@param curves emshield.FittedCurve[]
local function add_reflections(figure, curves)
  for index, curve in ipairs(curves) do
    local suffix = curves[2] and ", " .. curve.name or ""
    figure[index].label = "S_{21}" .. suffix
    table.insert(figure, { style = "line", label = "S_{11}" .. suffix, x = curve.frequency,
                           y = curve.s11_residuals:abs() })
  end
  figure.y = tables.merge(figure.y, { label = "|error|" })
end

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
    local values, finding = fitted_values(result)
    values.caption = "The fitted values, with their standard errors"
    local has_choice = shield.models or shield.model -- of models, and so the legend says which was used
    local labels = tables.map(result.curves, function(curve)
      return sets[2] and "fit to " .. curve.name or (has_choice and result.model or label) .. ", fitted"
    end)
    local drawn, numbers = agreement.of(result.curves, labels, measurements,
      ("The SE of %s as measured, and as fitted with the model %s%s"):format(label, result.model,
        result.curves[1].std and "; the band about the fit is one standard error" or ""))
    if drawn[2] and result.curves[1].s11_residuals then add_reflections(drawn[2], result.curves) end
    local unit = Result.column(result.curves[1], "residuals").unit
    return {
      title = "Fit of " .. label,
      finding = ("%s; RMS residual %s"):format(finding, units.format(result.rms, unit, 2)),
      figures = drawn,
      tables = tables.join({ values }, numbers),
      results = tables.join(measurements, { result }, result.curves),
      data = tables.merge(result, { measurements = measurements }),
      shield = result.shield,
    }
  end
end

return kind
