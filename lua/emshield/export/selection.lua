-- The figure that the arguments of em.plot ask for.
local adopt = require "emshield.export.adopt"
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local figures = require "emshield.views.shared.figures"
local legends = require "emshield.views.shared.legends"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local target = require "emshield.analysis.target"
local views = require "emshield.views"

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
  if count > 1 and settings.colours[1] and #settings.colours ~= count then
    errors.fail("needs one colour for each curve")
  end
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
    local name = views.name(result) or ""
    if not result.name or getmetatable(result).fitted then return name end
    local namesakes = tables.filter(results, function(other) return other.name == result.name end)
    local differ = result.model and tables.distinct(tables.map(namesakes, "model"))[2]
    return differ and ("%s, %s"):format(name, result.model) or name
  end)
  return tables.map(legends.short(names), function(label, index) return names[index] ~= "" and label end)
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

---@param result emshield.Result
---@param index integer
---@param settings table
---@param y_names string[]?
---@return emshield.Column x
---@return emshield.Column[] ys
local function checked_columns(result, index, settings, y_names)
  local axes = Result.axes(result)
  local x = settings.x and named_quantity(result, settings.x, index) or axes[1]
  if not x or type(x.values) == "number" then
    errors.fail("item %d is not over an array of frequencies; give 'x' for another column", index)
  elseif x.complex or x.per_part or axes[2] and #axes[2].values > 1 then
    errors.fail("item %d has no single real '%s' to draw against; see :slice for a sweep", index, x.name)
  end
  return x, tables.map(y_names or { figures.main_column(result).name }, function(name)
    local y = named_quantity(result, name, index)
    if not y.unit then errors.fail("'%s' holds labels, so it cannot be 'y'", name) end
    local count = #tabular.real_columns(y)[1].values
    if count ~= #x.values then errors.fail("item %d has %d '%s' for %d '%s'", index, count, name, #x.values, x.name) end
    return y
  end)
end

---@param results emshield.Result[]
---@param settings table
---@param y_names string[]?
---@return emshield.Figure
local function of_columns(results, settings, y_names)
  local names, xs, ys = settings.labels[1] and settings.labels or default_labels(results), {}, {}
  local is_named = results[2] or settings.labels[1] or not (y_names and y_names[2])
  local drawn = tables.map(results, function(result, index)
    xs[index], ys[index] = checked_columns(result, index, settings, y_names)
    return { result = result, label = is_named and names[index] or nil,
             changes = { colour = results[2] and settings.colours[index] or nil } }
  end)
  check_alike(xs)
  check_alike(tables.flatten(ys))
  return figures.of(drawn, y_names, settings.x)
end

---@param result table
---@param changes table to its setting
---@return emshield.Figure[]
local function own_figures(result, changes) return views.of(result).figures(result, views.setting(result, changes)) end

---@param sweep emshield.Sweep
---@param settings table
---@param y_names string[]
---@return emshield.Figure
local function of_sweep(sweep, settings, y_names)
  if settings.x and not tables.find(tables.map(sweep.axes, "name"), settings.x) then
    errors.fail("the sweep has no axis '%s'%s", settings.x, errors.suggest(settings.x, tables.map(sweep.axes, "name")))
  end
  for _, name in ipairs(y_names) do named_quantity(sweep, name, 1) end
  local drawn = tables.filter(own_figures(sweep, { x = settings.x }), function(figure)
    return not y_names[1] or tables.find(y_names, figure.name)
  end)
  if #drawn ~= 1 or settings.labels[1] then
    errors.fail("a sweep over several axes needs one real output (see 'y') and at most two axes (see :slice); "
      .. "it takes no labels")
  end
  return drawn[1]
end

---The figure of that name among a result's own, or else the first.
---@param result table
---@param name string?
---@return emshield.Figure?
local function own_figure(result, name)
  local drawn = own_figures(result, { wants_first = not name })
  if not name then return drawn[1] end
  return tables.filter(drawn, function(figure) return figure.name == name end)[1]
    or errors.fail("there is no figure '%s'%s", name, errors.suggest(name, tables.map(drawn, "name")))
end

---@param items any[]
---@param settings table
---@return emshield.Figure
local function of_results(items, settings)
  if settings.x ~= nil and type(settings.x) ~= "string" then errors.fail("with results, 'x' is a column's name") end
  local is_plain, kind = not (items[2] or settings.x or settings.y or settings.labels[1]), views.kind(items[1])
  if settings.figure and not (is_plain and kind) then
    errors.fail("'figure' needs a single result, and no 'x', 'y' or labels")
  end
  local figure = is_plain and kind and (kind ~= "sweep" or settings.figure) and own_figure(items[1], settings.figure)
  if figure then return figure end
  items = tables.flatten(tables.map(items, function(item)
    return views.kind(item) == "comparison" and item or { item }
  end))
  check_count(settings, #items)
  local y_names = settings.y and schema.names(type(settings.y) == "string" and { settings.y } or settings.y, "y")
  local wanted = tables.join({ settings.x }, y_names or {})
  local results = tables.map(items, function(item) return adopt.result(item, wanted) end)
  if kind == "sweep" and not results[2] and results[1].axes[2] then
    return of_sweep(results[1], settings, y_names or {})
  end
  return of_columns(results, settings, y_names)
end

---@param items any[] results; none if the settings hold the numbers
---@param settings table checked by plot.schema
---@return emshield.Figure
function selection.figure(items, settings)
  local figure = items[1] ~= nil and of_results(items, settings) or of_lists(settings)
  if figure.z and (settings.draw or settings.target) then errors.fail("a map takes no 'draw' or 'target'") end
  if settings.draw == "bars" or settings.target and views.kind(items[1]) == "design" then
    while figure[#figure].style == "limit" do table.remove(figure) end
  end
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
