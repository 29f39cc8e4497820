-- The section that finds the best shield for a target.
local core = require "emshield.core"
local design = require "emshield.analysis.design"
local figures = require "emshield.report.figures"
local keys = require "emshield.study.keys"
local phrases = require "emshield.study.phrases"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local target = require "emshield.analysis.target"
local units = require "emshield.support.units"

local kind = {}

kind.schema = schema.new { keys.SHIELD, keys.SAVE_AS }

local GOALS = {
  cost_per_area = { name = "cost per m²", unit = "", may_be_log = true },
  mass_per_area = { name = "mass", unit = "kg/m^2" },
  transparency = { name = "transparency", unit = "" },
}

---@param name string
---@param designs emshield.Candidate[]
---@param result emshield.Design
---@return emshield.Table
local function table_of(name, designs, result)
  local varied = tables.map(tables.keys(result.values), function(path)
    return { path, function(one) return one.labels[path] or one.values[path] end, result.units[path] }
  end)
  return tabular.of_items(name, designs, tables.join(varied, {
    { "mass", "mass_per_area", "kg/m^2" },
    { "cost per m²", "cost_per_area" },
    { "transparency", "transparency", "" },
    { "margin", "margin", "dB" },
    { "target", function(one) return phrases.verdict(one.feasible) end },
  }))
end

---A series of points for each choice of candidates.
---@param result emshield.Design
---@return emshield.Figure
local function front_figure(result)
  local goal, groups = result.goal, {}
  local labels = tables.map(result.front, function(one)
    local label = table.concat(tables.map(tables.keys(one.labels), function(path) return one.labels[path] end), ", ")
    groups[label] = tables.join(groups[label] or {}, { { x = one.margin, y = one.values[goal] or one[goal] } })
    return label
  end)
  local series = tables.map(tables.distinct(labels), function(label)
    return { style = "points", label = label ~= "" and label or nil, joined = true,
             x = core.array(tables.map(groups[label], "x")), y = core.array(tables.map(groups[label], "y")) }
  end)
  table.insert(series, { style = "chosen", label = "the design", x = core.array { result.margin },
                         y = core.array { result.values[goal] or result[goal] } })
  return tables.merge(series, {
    x = { name = "margin", unit = "dB" },
    y = result.units[goal] and { name = goal, unit = result.units[goal] } or GOALS[goal],
    caption = "The trade-off: the best design that was found for each margin",
  })
end

---@param result emshield.Design
---@param wanted emshield.Target
---@return string
local function finding_of(result, wanted)
  local lead = result.feasible and "" or ("nothing meets %s; the best is "):format(phrases.target(wanted))
  local cost = result.cost_per_area and (", costing %s per m²"):format(units.format(result.cost_per_area, "", 3)) or ""
  local mass = result.goal == "mass_per_area" and (", weighing %.3g g/m²"):format(1000 * result.mass_per_area) or ""
  local light = result.transparency and (", %.1f %% transparent"):format(100 * result.transparency) or ""
  return lead .. phrases.settings(tables.merge(result.values, result.labels), result.units) .. cost .. mass .. light
    .. "; " .. phrases.margin(result)
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local shield, label = catalogue:shield(own.shield, owner .. ".shield")
  local compute = design.prepare(shield, catalogue:with_frequency(options, shield), owner)
  return function()
    local result, wanted = compute(), target.of(options, shield)
    local drawn, listed = {}, { table_of("candidates", result.candidates, result), tabular.of_result(result, "curve") }
    listed[1].caption = "The best design for each choice of candidates"
    if core.kind(result.frequency) == "array" then
      local judged = Result.columns(result)[1]
      drawn[1] = figures.shielding(figures.series(result, label), wanted,
        ("The %s of the design for %s, and its target"):format(judged.label, label))
      drawn[1].y = judged
    end
    if result.front[2] then
      table.insert(drawn, front_figure(result))
      table.insert(listed, tables.merge(table_of("front", result.front, result), { shown = false }))
    end
    return {
      title = "Design of " .. label,
      finding = finding_of(result, wanted),
      passes = result.feasible,
      figures = drawn,
      tables = listed,
      results = { result },
      data = result,
      frequency = result.frequency,
      shield = result.shield,
    }
  end
end

return kind
