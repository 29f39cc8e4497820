-- The sections that explore a design space: sweeps, designs and tolerances.
local arrays = require "emshield.arrays"
local core = require "emshield.core"
local csv = require "emshield.report.csv"
local design = require "emshield.analysis.design"
local errors = require "emshield.errors"
local figures = require "emshield.report.figures"
local inputs = require "emshield.report.inputs"
local parts = require "emshield.study.parts"
local schema = require "emshield.schema"
local sweep = require "emshield.analysis.sweep"
local tables = require "emshield.tables"
local target = require "emshield.analysis.target"
local uncertainty = require "emshield.analysis.uncertainty"
local units = require "emshield.units"

local kinds = {}

local MOST_STORED, MOST_SHOWN = 2000000, 24

---@param rest table
---@param owner string
---@return emshield.Target?
local function target_in(rest, owner)
  return rest.target and schema.value(target.FIELD, rest.target, owner)
end

---@param values table<string, any>
---@param units_by_path table<string, string>
---@return string
local function settings_phrase(values, units_by_path)
  return table.concat(tables.map(tables.keys(values), function(path)
    return ("%s = %s"):format(path, type(values[path]) == "number" and units.format(values[path], units_by_path[path])
      or inputs.show(values[path]))
  end), ", ")
end

kinds.sweep = {
  schema = schema.new { parts.SHIELD,
    { name = "range", unit = "", optional = true,
      help = "the lowest and highest value that its figures show, in SI or dB" } },
  prepare = function(own, rest, catalogue, owner)
    if own.range and not (core.kind(own.range) == "array" and #own.range == 2 and own.range[1] < own.range[2]) then
      errors.fail("%s: 'range' must be { lowest, highest }", owner)
    end
    local shield, label = catalogue:shield(own.shield, owner .. ".shield")
    local options = catalogue:with_frequency(rest, shield)
    local compute, axes = sweep.prepare(shield, options, owner, MOST_STORED)
    return function()
      local result, units_by_path = compute(), {}
      local output, columns = result.outputs[1], csv.columns(result)
      local values = arrays.of(result[output.name])
      for _, axis in ipairs(axes) do units_by_path[axis.name] = axis.unit end
      local finding = ("%s%s is %s"):format(rest.reduce and rest.reduce ~= output.name and rest.reduce .. " " or "",
        output.name,
        parts.span(core.kind(values) == "array" and values or values:abs(), output.unit))
      return {
        title = "Sweep of " .. label, warnings = result.warnings,
        figures = tables.map(figures.of_sweep(result), function(figure)
          return tables.merge(figure, { range = own.range })
        end),
        finding = finding .. (result.point and ", at " .. settings_phrase(result.point, units_by_path)
          or #values > 1 and (" over %d points"):format(#values) or ""),
        tables = { tables.merge(columns, { name = "grid", shown = columns.rows <= MOST_SHOWN }) },
        models = { result.model, rest.baseline and type(rest.baseline.model) == "string" and rest.baseline.model
          or nil },
        data = tables.merge({ frequency = options.frequency
          and schema.value({ name = "frequency", unit = "Hz" }, options.frequency, owner) }, result),
      }
    end
  end,
}

---@param result emshield.Design
---@param designs emshield.Candidate[]
---@param name string
---@return emshield.Table
local function designs_table(result, designs, name)
  local paths = tables.keys(result.values)
  local heads = tables.join(tables.map(paths, function(path) return { path, result.units[path] } end),
    { { "mass", "kg/m^2" }, { "cost per m²" }, { "margin", "dB" }, { "target" } })
  return parts.table(name, heads, tables.map(designs, function(one)
    return tables.join(tables.map(paths, function(path) return one.labels[path] or one.values[path] end),
      { one.mass_per_area or false, one.cost_per_area or false, one.margin, one.feasible and "pass" or "fail" })
  end))
end

---@param result emshield.Design
---@return emshield.Figure?
local function front_figure(result)
  if #result.front < 2 then return nil end
  local goal, groups, order = result.goal, {}, {}
  local figure = { x = { name = "margin", unit = "dB" },
    caption = "The trade-off: the best design found for each margin",
    y = { name = goal == "cost_per_area" and "cost per m²" or goal,
      unit = result.units[goal] or (goal == "mass_per_area" and "kg/m^2") or "", may_be_log = true } }
  for _, one in ipairs(result.front) do
    local label = table.concat(tables.map(tables.keys(one.labels), function(path) return one.labels[path] end), ", ")
    order[#order + 1] = not groups[label] and label or nil
    groups[label] = tables.join(groups[label] or {}, { { margin = one.margin, goal = one.values[goal] or one[goal] } })
  end
  for index, label in ipairs(order) do
    figure[index] = { style = "points", label = label ~= "" and label or nil,
      x = core.array(tables.map(groups[label], "margin")),
                      y = core.array(tables.map(groups[label], "goal")) }
  end
  return figure
end

kinds.design = {
  schema = schema.new { parts.SHIELD, parts.SAVE_AS },
  prepare = function(own, rest, catalogue, owner)
    local shield, label = catalogue:shield(own.shield, owner .. ".shield")
    local compute = design.prepare(shield, catalogue:with_frequency(rest, shield), owner)
    return function()
      local result, wanted = compute(), target_in(rest, owner)
      local curve = core.kind(result.frequency) == "array"
        and figures.shielding(figures.series(result, result.model), wanted, "The design against its target")
      return {
        title = "Design of " .. label, passes = result.feasible, shield = result.shield, models = { result.model },
        finding = ("%s%s%s; %s"):format(result.feasible and ""
          or ("nothing meets %s; the best is "):format(parts.target(wanted)),
          settings_phrase(tables.merge(result.values, result.labels), result.units),
          result.cost_per_area and (", costing %s per m²"):format(units.format(result.cost_per_area, "", 3)) or "",
          parts.margin(result)),
        figures = tables.join({ curve or nil }, { front_figure(result) }), warnings = result.warnings, data = result,
        tables = { designs_table(result, result.candidates, "candidates"),
          tables.merge(csv.columns(result), { name = "curve" }),
                   result.front[1] and tables.merge(designs_table(result, result.front, "front"), { shown = false }) },
      }
    end
  end,
}

---@param result emshield.Uncertainty
---@return emshield.Table?
---@return string? path of the tolerance that matters most
local function sobol_table(result)
  if not result.sobol then return nil end
  local paths, sobol = tables.keys(result.sobol), result.sobol
  table.sort(paths, function(a, b)
    return sobol[a].total > sobol[b].total or (sobol[a].total == sobol[b].total and a < b)
  end)
  return parts.table("sobol", { { "tolerance" }, { "first-order index" }, { "total index" } },
    tables.map(paths, function(path)
    return { path, tonumber(("%.3f"):format(sobol[path].first)), tonumber(("%.3f"):format(sobol[path].total)) }
  end), "Sobol indices: each tolerance's share of the variance of the worst case over the band."), paths[2] and paths[1]
end

kinds.uncertainty = {
  schema = schema.new { parts.SHIELD,
    { name = "confidence", unit = "", min = 0, max = 1, scalar = true, optional = true,
      help = "the probability of meeting the target that passes" } },
  prepare = function(own, rest, catalogue, owner)
    local shield, label = catalogue:shield(own.shield, owner .. ".shield")
    if own.confidence and not rest.target then errors.fail("%s: 'confidence' needs 'target'", owner) end
    local compute = uncertainty.prepare(shield,
      tables.merge({ seed = catalogue.seed }, catalogue:with_frequency(rest, shield)), owner)
    return function()
      local result, wanted = compute(), target_in(rest, owner)
      local indices, leading = sobol_table(result)
      local is_curve = core.kind(result.frequency) == "array"
      return {
        title = "Tolerances of " .. label, models = { result.model }, warnings = result.warnings, data = result,
        passes = own.confidence and result.probability >= own.confidence,
        finding = (wanted and ("%.1f %% of %d samples meet %s; "):format(100 * result.probability, result.samples,
          parts.target(wanted)) or "")
          .. ("the deviation is at most %s"):format(units.format(arrays.of(result.std):max(), "dB", 2))
          .. (leading and ("; %s matters most"):format(leading) or ""),
        figures = { is_curve and figures.shielding(figures.series(result, label), wanted,
          ("The spread over %d samples"):format(result.samples)) or nil },
        tables = { tables.merge(csv.columns(result), { name = "spread", shown = not is_curve }), indices },
      }
    end
  end,
}

return kinds
