-- What the kinds of section share: keys, tables, figures and phrases.
local core = require "emshield.core"
local csv = require "emshield.report.csv"
local figures = require "emshield.report.figures"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local units = require "emshield.support.units"

local parts = {}

---A key whose value the catalogue checks.
---@param name string
---@param help string
---@param optional boolean?
---@return emshield.Field
function parts.key(name, help, optional)
  return { name = name, help = help, optional = optional, convert = schema.unchecked }
end

parts.SHIELD = parts.key("shield", "its name, or the shield itself")
parts.MEASUREMENT = parts.key("measurement", "its name, or the measurement itself")
parts.SAVE_AS = { name = "save_as", type = "string", optional = true,
                  help = "a name by which later sections use the resulting shield" }

---@class emshield.ColumnRecipe
---@field [1] string its name
---@field [2] any an item's key, or a function of the item
---@field [3] string? its SI unit

---A table that the report shows, with a row for each item. A column that is empty throughout is left out.
---@param name string for its file
---@param items table[]
---@param recipes emshield.ColumnRecipe[]
---@return emshield.Table
function parts.table(name, items, recipes)
  local columns = tables.map(recipes, function(recipe)
    local source, any = recipe[2], false
    local values = tables.map(items, function(item)
      local value = type(source) ~= "function" and item[source] or type(source) == "function" and source(item) or false
      any = any or value
      return value
    end)
    return any and { name = recipe[1], unit = recipe[3], values = values } or nil
  end)
  return tables.merge(columns, { rows = #items, name = name, shown = true })
end

---A result's numbers as a table that goes to a file alone.
---@param name string
---@param data table
---@return emshield.Table
function parts.numbers(name, data)
  return tables.merge(csv.columns(data), { name = name })
end

---The predictions under the measured points, and their residuals.
---@param curves { frequency: emshield.Array, se: emshield.Array, residuals: emshield.Array }[]
---@param labels string[]
---@param measurements emshield.Measurement[]
---@return emshield.Figure[]
---@return emshield.Table[]
function parts.agreement(curves, labels, measurements)
  local is_complex = core.kind(curves[1].residuals) ~= "array"
  local series, numbers = {}, {}
  local residuals = { x = figures.FREQUENCY, y = { name = "model − measured", unit = "dB" }, short = true,
                      caption = "The residuals" }
  if is_complex then residuals.y = { name = "size of the s21 error", unit = "" } end
  for index, curve in ipairs(curves) do
    series[index] = figures.series(curve, labels[index])[1]
    residuals[index] = tables.merge(series[index], { y = is_complex and curve.residuals:abs() or curve.residuals })
    numbers[index] = parts.numbers(labels[index], curve)
  end
  for _, measured in ipairs(measurements) do series = tables.join(series, figures.series(measured, measured.name)) end
  if #curves[1].frequency == 1 and #measurements == 1 then return {}, numbers end
  return { figures.shielding(series, nil, "Predictions and measurement"), residuals }, numbers
end

---@param values emshield.Array
---@param unit string
---@return string
function parts.span(values, unit)
  local ends = tables.map({ values:min(), values:max() }, function(value)
    return unit == "dB" and ("%.1f dB"):format(value):gsub("^%-0%.0", "0.0") or units.format(value, unit)
  end)
  return ends[1] == ends[2] and ends[1] or ends[1]:gsub(" dB", "") .. " to " .. ends[2]
end

---@param values table<string, number|string> by path
---@param units_by_path table<string, string>
---@return string
function parts.settings(values, units_by_path)
  return table.concat(tables.map(tables.keys(values), function(path)
    local value = values[path]
    return ("%s = %s"):format(path, type(value) == "number" and units.format(value, units_by_path[path]) or value)
  end), ", ")
end

---@param options table that an analysis has checked already
---@return emshield.Target?
function parts.target_in(options)
  return options.target and schema.value(target.FIELD, options.target, "target")
end

---@param wanted emshield.Target
---@return string
function parts.target(wanted)
  return type(wanted) == "number" and target.describe(wanted) or "the mask"
end

---@param verdict { margin: number, limiting_frequency: number? }
---@return string
function parts.margin(verdict)
  local place = verdict.limiting_frequency and " at " .. units.format(verdict.limiting_frequency, "Hz") or ""
  return ("margin %.1f dB%s"):format(verdict.margin, place)
end

---@param passes boolean?
---@return string?
function parts.verdict(passes)
  return passes and "pass" or passes == false and "fail" or nil
end

---The warnings of several results, each once.
---@param results { warnings: string[] }[]
---@return string[]
function parts.warnings(results)
  return tables.distinct(tables.flatten(tables.map(results, "warnings")))
end

return parts
