-- The figure that the arguments of em.plot ask for.
local adopt = require "emshield.report.adopt"
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local figures = require "emshield.report.figures"
local labels = require "emshield.report.labels"
local panels = require "emshield.report.panels"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"

local selection = {}

---@param name string
---@param given any
---@return emshield.Array
local function numbers(name, given)
  local field = { name = name, unit = "", min = -math.huge, max = math.huge }
  return arrays.of(schema.value(field, given, "with no results"))
end

---@param settings table
---@param count integer of curves
local function check_count(settings, count)
  if settings.labels[1] and #settings.labels ~= count then errors.fail("needs one label for each curve") end
  if settings.colours[1] and #settings.colours ~= count then errors.fail("needs one colour for each curve") end
end

---@param settings table with lists as its x and y
---@return emshield.Figure
local function of_lists(settings)
  local x, y = settings.x, settings.y
  if not (x and y) then errors.fail("expected a list of one or more results, or both 'x' and 'y'") end
  local has_labels = tables.is_list(x) and type(x[1]) == "string"
  local lists = tables.is_list(y) and (type(y[1]) == "table" or core.kind(y[1]) == "array") and y or { y }
  check_count(settings, #lists)
  x = has_labels and schema.names(x, "x") or numbers("x", x)
  local figure = tables.map(lists, function(values, index)
    values = numbers("y", values)
    if #values ~= #x then errors.fail("'x' has %d values, and 'y' has %d", #x, #values) end
    return { style = has_labels and "bars" or "line", label = settings.labels[index], x = not has_labels and x or nil,
             y = values, colour = settings.colours[index] }
  end)
  return tables.merge(figure, { x = { name = "x", unit = not has_labels and "" or nil, values = x },
                                y = { name = "y", unit = "" }, in_order = true })
end

---@param result emshield.Result
---@param name string
---@param index integer of the result
---@return emshield.Column
local function named_quantity(result, name, index)
  return figures.quantity(result, name) or errors.fail("item %d has no %s%s", index, errors.show(name),
    errors.suggest(name, tables.map(tables.join(Result.axes(result), Result.columns(result)), "name")))
end

---Each result's name, or else its model. Those of one name are told apart by their models, or else by numbers.
---@param results emshield.Result[]
---@return (string|false)[]
local function default_labels(results)
  local names = tables.map(results, function(result)
    local name = result.name and tostring(result.name)
    if not name then return tostring(result.model or "") end
    if Result.about(result).fitted then return "fit to " .. name end -- it bears the name of its measurement
    local namesakes = tables.filter(results, function(other) return other.name == result.name end)
    local differ = result.model and tables.distinct(tables.map(namesakes, "model"))[2]
    return differ and ("%s, %s"):format(name, result.model) or name
  end)
  return tables.map(labels.numbered(names), function(label, index) return names[index] ~= "" and label end)
end

---@param columns emshield.Column[] that share an axis
local function check_alike(columns)
  local first = columns[1]
  for _, column in ipairs(columns) do
    if column.unit ~= first.unit then
      errors.fail("'%s' and '%s' differ in their units, so they cannot share an axis", first.name, column.name)
    elseif not first.unit and table.concat(first.values, "\n") ~= table.concat(column.values, "\n") then
      errors.fail("the results differ in the labels of '%s'", first.name)
    end
  end
end

---@param results emshield.Result[]
---@param settings table
---@param y_names string[]
---@return emshield.Figure
local function of_columns(results, settings, y_names)
  local series, xs, ys, in_order = {}, {}, {}, false
  local legends = settings.labels[1] and settings.labels or default_labels(results)
  for index, result in ipairs(results) do
    local axes = Result.axes(result)
    local x = settings.x and named_quantity(result, settings.x, index) or axes[1]
    if not x or type(x.values) == "number" then
      errors.fail("item %d is not over an array of frequencies; give 'x' for another column", index)
    elseif x.complex or x.per_part or axes[2] and #axes[2].values > 1 then
      errors.fail("item %d has no single real '%s' to draw against; see :slice for a sweep", index, x.name)
    end
    local label = legends[index]
    local main = Result.column(result, "se") or Result.column(result, "reflection_loss") or Result.columns(result)[1]
    for _, name in ipairs(y_names[1] and y_names or { main.name }) do
      local y = named_quantity(result, name, index)
      if not y.unit then errors.fail("'%s' holds labels, so it cannot be 'y'", name) end
      local words = { (results[2] or settings.labels[1] or not y_names[2]) and label or nil }
      words[#words + 1] = y_names[2] and y.label or nil
      for _, one in ipairs(figures.series(result, words[1] and table.concat(words, ", "), name, x.name)) do
        if #one.x ~= #one.y then errors.fail("item %d has %d '%s' for %d '%s'", index, #one.y, name, #one.x, x.name) end
        table.insert(series, tables.merge(one, { colour = settings.colours[index] }))
      end
      table.insert(ys, name == main.name and Result.about(result).quantity or y)
    end
    xs[index], in_order = x, in_order or Result.column(result, x.name) ~= nil
  end
  check_alike(xs)
  check_alike(ys)
  return tables.merge(series, { x = xs[1], y = figures.shared_axis(ys), in_order = in_order })
end

---@param sweep emshield.Sweep
---@param settings table
---@param y_names string[]
---@return emshield.Figure
local function of_sweep(sweep, settings, y_names)
  if settings.x and not tables.find(tables.map(sweep.axes, "name"), settings.x) then
    errors.fail("the sweep has no axis '%s'%s", settings.x, errors.suggest(settings.x, tables.map(sweep.axes, "name")))
  end
  for _, name in ipairs(y_names) do named_quantity(sweep, name, 1) end
  local drawn = tables.filter(panels.of_sweep(sweep, { x = settings.x }), function(figure)
    return not y_names[1] or tables.find(y_names, figure.name)
  end)
  if #drawn ~= 1 or settings.labels[1] or settings.colours[1] then
    errors.fail("a sweep over several axes needs one real output (see 'y') and at most two axes (see :slice); "
      .. "it takes no labels or colours")
  end
  return drawn[1]
end

---@param drawn emshield.Figure[]
---@param name string?
---@return emshield.Figure
local function by_name(drawn, name)
  if not name then return drawn[1] or errors.fail("there is nothing to draw") end
  return tables.filter(drawn, function(figure) return figure.name == name end)[1]
    or errors.fail("there is no figure '%s'%s", name, errors.suggest(name, tables.map(drawn, "name")))
end

---@param items any[]
---@param settings table
---@return emshield.Figure
local function of_results(items, settings)
  if settings.x ~= nil and type(settings.x) ~= "string" then errors.fail("with results, 'x' is a column's name") end
  check_count(settings, #items)
  local y_names = settings.y and schema.names(type(settings.y) == "string" and { settings.y } or settings.y, "y") or {}
  local results = tables.map(items, function(item) return adopt.result(item, tables.join({ settings.x }, y_names)) end)
  local about, is_alone = Result.about(results[1]), not results[2]
  local is_plain = is_alone and not (settings.x or settings.y or settings.labels[1] or settings.colours[1])
  if is_plain and tables.find({ "absorber", "percolation", "retrieval", "series" }, about.kind) then
    return by_name(require("emshield.report." .. about.kind).figures(results[1]), settings.figure)
  elseif is_plain and about.picture and (settings.figure or type(results[1].frequency) == "number") then
    return by_name({ figures.picture(results[1]) }, settings.figure)
  elseif settings.figure then
    errors.fail("'figure' needs a single result that has figures of its own, and no 'x', 'y', labels or colours")
  elseif about.kind == "sweep" and is_alone and results[1].axes[2] then
    return of_sweep(results[1], settings, y_names)
  end
  return of_columns(results, settings, y_names)
end

---@param items any[] results; none if the settings hold the numbers
---@param settings table checked by plot.schema
---@return emshield.Figure
function selection.figure(items, settings)
  local figure = items[1] ~= nil and of_results(items, settings) or of_lists(settings)
  if figure.z and (settings.draw or settings.target) then errors.fail("a map takes no 'draw' or 'target'") end
  for _, series in ipairs(figure) do
    if settings.draw and tables.find({ "line", "points", "bars" }, series.style) then
      series.style, series.joined = settings.draw, false
    end
  end
  if settings.draw == "bars" then figures.over_labels(figure) end
  if settings.target and (figure.y.unit ~= "dB" or type(settings.target) ~= "number" and figure.x.unit ~= "Hz") then
    errors.fail("a 'target' needs dB on the vertical axis, and a mask needs frequency on the horizontal one")
  end
  if settings.target and figure.y.name == "se" and target.sense(settings.target) < 0 then
    errors.fail("shielding is positive, so its 'target' must be too")
  end
  return figures.with_target(figure, settings.target)
end

return selection
