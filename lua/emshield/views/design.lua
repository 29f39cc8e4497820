-- The best shield for a target, its rivals, and what a margin costs.
local core = require "emshield.core"
local figures = require "emshield.views.shared.figures"
local legends = require "emshield.views.shared.legends"
local phrases = require "emshield.views.shared.phrases"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"
local verdicts = require "emshield.views.shared.verdicts"

local view = {}

local MOST_NAMED = 5 -- choices in the legend of the trade-off
local OTHERS = "#999999"

local GOALS = {
  cost_per_area = { name = "cost per m²", unit = "", may_be_log = true },
  mass_per_area = { name = "mass", unit = "kg/m^2" },
  thickness = { name = "thickness", unit = "m" },
  transparency = { name = "transparency", unit = "" },
}

---@param result emshield.Design
---@return boolean
local function is_about_thickness(result)
  return result.goal == "thickness" and not result.units.thickness or result.binding ~= nil
end

---@param one emshield.Candidate
---@return string
local function choice_of(one) return table.concat(tables.values(one.labels), ", ") end

---@param name string
---@param designs emshield.Candidate[]
---@param result emshield.Design
---@return emshield.Table
local function table_of(name, designs, result)
  local varied = tables.map(tables.keys(result.values), function(path)
    return { path, function(one) return one.labels[path] or one.values[path] end, result.units[path] }
  end)
  local in_doubt = view.finding(result).verdict.in_doubt
  ---@param one emshield.Candidate
  ---@return string?
  local function printed_verdict(one)
    return verdicts.word { passes = one.feasible, in_doubt = in_doubt and choice_of(one) == choice_of(result) }
  end
  local order = { "order", function(one) return one.labels.order end }
  return tabular.of_items(name, designs, tables.join({ order }, varied, {
    { "mass", "mass_per_area", "kg/m^2" },
    { "cost per m²", "cost_per_area" },
    { "transparency", "transparency", "" },
    { "margin", "margin", "dB" },
    { "target", function(one) return verdicts.word { passes = one.feasible } end, printed = printed_verdict },
    { "total thickness", function(one) return is_about_thickness(result) and one.thickness end, "m" },
    { "probability", "probability", "" },
  }))
end

---The choices that the legend names: the design's own, and those that hold most of the front.
---@param result emshield.Design
---@param on_front table<string, emshield.Candidate[]> by choice
---@return string[]
local function named_choices(result, on_front)
  local all = tables.distinct(tables.map(result.front, choice_of))
  if #all <= MOST_NAMED + 1 then return all end
  ---@param choice string
  ---@return number
  local function weight(choice) return choice == choice_of(result) and math.huge or #on_front[choice] end
  local ranked = tables.sorted(all, function(a, b) return weight(a) > weight(b) end)
  return tables.filter(all, function(choice) return tables.find(ranked, choice) <= MOST_NAMED end)
end

---@param result emshield.Design
---@return emshield.Figure
local function front_figure(result)
  local goal, on_front = result.goal --[[@as string]], {}
  ---@param designs emshield.Candidate[]
  ---@param fields table
  ---@return emshield.Plotted
  local function series_of(designs, fields)
    local goals = tables.map(designs, function(one) return one.values[goal] or one[goal] end)
    local margins = tables.map(designs, "margin")
    return tables.merge({ style = "points", x = core.array(margins), y = core.array(goals) }, fields)
  end
  for _, one in ipairs(result.front) do
    on_front[choice_of(one)] = tables.join(on_front[choice_of(one)] or {}, { one })
  end
  local named = named_choices(result, on_front)
  local is_joined = not named[2] -- one choice's line would cross the stretches where others are better
  local figure = tables.map(legends.short(named), function(label, index)
    return series_of(on_front[named[index]], { label = label ~= "" and label or nil, joined = is_joined })
  end)
  local others = tables.filter(result.front, function(one) return not tables.find(named, choice_of(one)) end)
  if others[1] then
    local label = ("%d other choices"):format(#tables.keys(on_front) - #named)
    table.insert(figure, series_of(others, { style = "crosses", label = label, colour = OTHERS }))
  end
  table.insert(figure, series_of({ result }, { style = "chosen", label = "the design" }))
  return tables.merge(figure, {
    name = "front", caption = "The trade-off: the best design that was found for each margin",
    x = { name = "margin", unit = "dB" },
    y = result.units[goal] and { name = goal, unit = result.units[goal] } or GOALS[goal],
  })
end

---@param result emshield.Design
---@return string
local function margin_of(result)
  local text = phrases.margin(result) .. (result.meet == "se_low" and " for the low end of its range" or "")
  if result.confidence then
    text = ("%s in %g %% of shields, and %.1f dB without scatter"):format(text, 100 * result.confidence,
      result.nominal_margin)
  end
  local binding = result.binding or {}
  if not binding[1] then return text end
  return ("%s; the limit%s on %s bind%s"):format(text, binding[2] and "s" or "", table.concat(binding, " and "),
    binding[2] and "" or "s")
end

---@param result emshield.Design
---@param wanted emshield.Target
---@return string
local function finding_of(result, wanted)
  local lead = result.feasible and "" or ("nothing meets %s%s; the %s is "):format(phrases.target(wanted),
    result.binding and " within the limits" or "", result.binding and "nearest" or "best")
  local has_total = is_about_thickness(result) and result.thickness and not result.values.thickness
  local total = has_total and (", %s thick in all"):format(units.format(result.thickness, "m")) or ""
  local cost = result.cost_per_area and (", costing %s per m²"):format(units.format(result.cost_per_area, "", 3)) or ""
  local has_mass = result.goal == "mass_per_area" or tables.find(result.binding or {}, "mass")
  local mass = has_mass and (", weighing %s"):format(units.format(result.mass_per_area, "kg/m^2", 3)) or ""
  local light = result.transparency and (", %.1f %% transparent"):format(100 * result.transparency) or ""
  return lead .. phrases.settings(tables.merge(result.values, result.labels), result.units) .. total .. cost .. mass
    .. light .. "; " .. margin_of(result)
end

---@param _ emshield.Design
---@param setting emshield.Setting
---@return string
function view.title(_, setting) return "Design of " .. setting.label end

---@param result emshield.Design
---@return emshield.Finding
function view.finding(result)
  local wanted = getmetatable(result).target
  if not result.feasible then return { text = finding_of(result, wanted), verdict = { passes = false } } end
  local verdict = verdicts.of(wanted, result, Result.columns(result)[1].name, "design")
  return { text = finding_of(result, wanted) .. verdicts.doubt(verdict),
           verdict = tables.merge(verdict, { passes = true }) }
end

---@param result emshield.Design
---@param setting emshield.Setting
---@return emshield.Figure[]
function view.figures(result, setting)
  local drawn = {}
  if core.kind(result.frequency) == "array" then
    local curve = figures.of { { result = result, label = legends.short({ setting.label })[1] } }
    drawn[1] = figures.named(figures.with_target(curve, getmetatable(result).target), "curve",
      ("The %s of the design for %s, and its target"):format(curve.y.label, setting.label))
  end
  if result.front[2] then table.insert(drawn, front_figure(result)) end
  return drawn
end

---@param result emshield.Design
---@return emshield.Table[]
function view.tables(result)
  local listed = { table_of("candidates", result.candidates, result), tabular.of_result(result, "curve") }
  listed[1].caption = "The best design" .. (result.candidates[2] and " for each choice of candidates" or "")
  if result.front[2] then listed[3] = tables.merge(table_of("front", result.front, result), { shown = false }) end
  return listed
end

return view
