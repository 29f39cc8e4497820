-- em.sweep: a Cartesian grid over any inputs, computed box by box, and stored or reduced as it goes.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local grid = require "emshield.analysis.grid"
local illumination = require "emshield.solver.illumination"
local paths = require "emshield.analysis.paths"
local Progress = require "emshield.support.progress"
local reductions = require "emshield.analysis.reductions"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"

local sweep = {}

local BOX, STREAMED_BOX = 1 << 20, 1 << 19 -- points in a batch
local LONG_RUN = 64 -- points along the fastest axis, from which kernels run at full speed
local MAX_POINTS, MAX_CATEGORIES = 1e15, 1e6

sweep.schema = schema.new {
  { name = "over", type = "table", help = "the axes, as a list of { path, values }; the last runs fastest" },
  { name = "outputs", convert = schema.names, optional = true, help = "the outputs to keep; se unless given" },
  { name = "reduce", choices = { "worst", "mean", "best", "share" }, optional = true,
    help = "what to give in place of the whole grid" },
  { name = "across", convert = schema.names, optional = true, help = "the axes that the reduction removes" },
  target.FIELD,
  { name = "baseline", type = "table", optional = true,
    help = 'changes, such as { model = "grating" }, whose se is subtracted to give `difference`' },
}

---@class emshield.SweptAxis: emshield.Axis
---@field choices any[]? of an axis of categories
---@field box integer how many of its values a batch holds
---@field place integer? its axis in the batch

---@param subject emshield.Subject
---@param entry any
---@param owner string
---@return emshield.SweptAxis
local function checked_axis(subject, entry, owner)
  if not tables.is_list(entry) or #entry ~= 2 then errors.fail("%s: expected { path, values }", owner) end
  local field, given = paths.varied(subject, entry[1]), entry[2]
  local numeric = field.unit and not field.scalar and core.kind(given) ~= "complex array"
  if tables.is_plain(given) then
    for _, item in ipairs(given) do numeric = numeric and (type(item) == "number" or type(item) == "string") end
  end
  if numeric then
    field.complex, field.deferred, field.convert = nil, nil, nil
    return { name = field.name, unit = field.unit, values = arrays.of(schema.value(field, given, subject.owner)) }
  end
  local choices, labels = paths.categories(field, given, subject.owner)
  return { name = field.name, values = labels, choices = choices }
end

---@param subject emshield.Subject
---@param over any
---@return emshield.SweptAxis[]
local function checked_axes(subject, over)
  if not tables.is_list(over) or type(over[1]) ~= "table" then
    errors.fail('%s: \'over\' is a list of axes, as in { { "pitch", { "1 mm", "2 mm" } } } '
      .. '(in JSON, with square brackets)', subject.owner)
  end
  local axes = schema.list(over, subject.owner .. ".over", function(entry, place)
    return checked_axis(subject, entry, place)
  end)
  local names = tables.map(axes, "name")
  for index, name in ipairs(names) do
    if tables.find(names, name) ~= index then errors.fail("%s: '%s' is in 'over' twice", subject.owner, name) end
  end
  if tables.find(names, "frequency") then
    if subject.frequency and not subject.shield.frequency then
      errors.fail("%s: 'frequency' is both given and varied", subject.owner)
    end
  elseif core.kind(subject.frequency) == "array" then
    axes[#axes + 1] = { name = "frequency", unit = "Hz", values = subject.frequency }
  end
  local points, categories = 1.0, 1.0
  for _, axis in ipairs(axes) do
    points, categories = points * #axis.values, categories * (axis.choices and #axis.choices or 1)
  end
  if points > MAX_POINTS or categories > MAX_CATEGORIES then
    errors.fail("%s: %.3g points in %.3g combinations of categories are past the limits of %.0e and %.0e",
      subject.owner, points, categories, MAX_POINTS, MAX_CATEGORIES)
  end
  return axes
end

---Sets each axis's `box` and `place`.
---@param axes emshield.SweptAxis[]
---@param whole emshield.SweptAxis? an axis that must not be split
---@param room integer
local function lay_out(axes, whole, room)
  local order = {}
  for k = #axes, 1, -1 do
    axes[k].box = 1
    if not axes[k].choices and #axes[k].values > 1 then order[#order + 1] = axes[k] end
  end
  for k = 2, #order do
    if #order[1].values < LONG_RUN and #order[k].values > #order[1].values then
      table.insert(order, 1, table.remove(order, k))
    end
  end
  room = math.max(1, room // (whole and #whole.values or 1))
  local used, free = 0, core.rank - (whole and 1 or 0)
  for _, axis in ipairs(order) do
    if axis == whole then
      axis.box = #axis.values
    elseif free > 0 then
      axis.box, free = math.min(#axis.values, room), free - 1
      room = room // axis.box
    end
    if axis.box > 1 then used, axis.place = used + 1, used + 1 end
  end
end

---@class emshield.Box
---@field first integer[] on each axis, from 1
---@field sizes integer[] of the batch
---@field values table<string, any> by path
---@field points integer

---@param axes emshield.SweptAxis[]
---@param fixed table<string, any>
---@param numbers integer[] of the box along each axis
---@return emshield.Box
local function box_at(axes, fixed, numbers)
  local box = { first = {}, sizes = {}, values = tables.merge(fixed), points = 1 }
  for k, axis in ipairs(axes) do
    local first = (numbers[k] - 1) * axis.box + 1
    local count = math.min(axis.box, #axis.values - first + 1)
    box.first[k], box.points = first, box.points * count
    if axis.place then
      local part = count == #axis.values and axis.values or axis.values:slice(first, first + count - 1)
      box.sizes[axis.place], box.values[axis.name] = count, arrays.along(part, axis.place)
    else
      box.values[axis.name] = (axis.choices or axis.values)[first]
    end
  end
  return box
end

---Tries the first point of each combination of categories.
---@param subject emshield.Subject
---@param axes emshield.SweptAxis[]
---@param fixed table<string, any>
---@param settings table
---@return emshield.Column[] columns of the outputs
local function probe_categories(subject, axes, fixed, settings)
  local columns = {}
  local counts = tables.map(axes, function(axis) return axis.choices and #axis.choices or 1 end)
  for numbers in tables.combinations(counts) do
    local point = tables.merge(fixed)
    for k, axis in ipairs(axes) do point[axis.name] = (axis.choices or axis.values)[numbers[k]] end
    local result = subject:probe(point, settings.outputs)
    for k, name in ipairs(settings.outputs) do
      local column = Result.column(result, name)
      if columns[k] and columns[k].unit ~= column.unit then
        errors.fail("%s: its models give '%s' in different units", subject.owner, name)
      end
      local is_complex = core.kind(column.values):find("complex") and true
      columns[k] = { name = name, unit = column.unit, label = column.label, complex = is_complex }
    end
    if settings.baseline then subject:probe(tables.merge(point, settings.baseline)) end
  end
  return columns
end

---Records, for the model of one box, which axes have moved its output.
---@param matters table<string, boolean> by the axis's name
---@param axes emshield.SweptAxis[]
---@param box emshield.Box
---@param outputs (number|emshield.Array)[]
local function note_effects(matters, axes, box, outputs)
  for _, axis in ipairs(axes) do
    if axis.place and box.sizes[axis.place] > 1 and axis.name ~= "frequency" then
      for _, values in ipairs(outputs) do
        matters[axis.name] = matters[axis.name] or core.varies(arrays.of(values), axis.place)
      end
    end
  end
end

---The result of one box. A baseline that changes only the wave is taken by the same model as the sweep.
---@param subject emshield.Subject
---@param box emshield.Box
---@param settings table
---@param log emshield.Log
---@return emshield.Result
local function evaluate_box(subject, box, settings, log)
  if not settings.baseline then return subject:evaluate(box.values, log, settings.outputs) end
  local baseline, values = subject:evaluate(tables.merge(box.values, settings.baseline), log), box.values
  if not settings.baseline.model and illumination.is_described(settings.baseline) then
    values = tables.merge(values, { model = baseline.model })
  end
  local result = subject:evaluate(values, log)
  result.se = result.se - baseline.se
  return result
end

---@param given any
---@param options any
---@param owner string?
---@param most integer? values that its result may hold
---@return fun(): emshield.Sweep
---@return emshield.Axis[] axes all that it runs over
function sweep.prepare(given, options, owner, most)
  owner = owner or "sweep"
  local subject, settings = Subject.new(given, sweep.schema, options, owner)
  local axes = checked_axes(subject, settings.over)
  for _, axis in ipairs(axes) do
    if settings.target and axis.name == "frequency" then
      axis.values = target.with_edges(settings.target, axis.values, owner)
    end
  end
  local fixed = { frequency = type(subject.frequency) == "number" and subject.frequency or nil }
  if settings.outputs and settings.outputs[1] == "se_low" and not settings.baseline then subject:judge_by("se_low") end
  local is_plain = not (settings.target or settings.baseline or settings.reduce)
  settings.outputs = settings.outputs or is_plain and subject:plain_outputs() or { subject:main_output() }
  settings.judged = subject.judged.name
  if settings.baseline and (settings.outputs[1] ~= "se" or settings.outputs[2] or settings.target) then
    errors.fail("%s: 'baseline' gives a difference of se, so it takes no other output and no target", owner)
  end
  settings.columns = probe_categories(subject, axes, fixed, settings)
  local reduction = reductions.plan(axes, settings, fixed.frequency, owner)
  local stored = select(2, grid.strides(reduction.kept)) * (#settings.outputs + 0.0)
  if stored > (most or core.max_points) then
    errors.fail("%s: its result would hold %.3g values (%.3g GB), past the limit of %d; use 'reduce' and 'across', "
      .. "which stream the grid without storing it", owner, stored, stored * 8e-9, most or core.max_points)
  end
  lay_out(axes, reduction.whole, settings.reduce and STREAMED_BOX or BOX)

  return function()
    local bar <close> = Progress.open(owner)
    local context, collector = subject:context(settings.target), reduction.start()
    local log, used, done, total = context.log, {}, 0, select(2, grid.strides(axes))
    local narrowed_by
    local boxes = tables.map(axes, function(axis) return math.ceil(#axis.values / axis.box) end)
    for numbers in tables.combinations(boxes) do
      local box = box_at(axes, fixed, numbers)
      bar:stage(done, box.points, total)
      local result = errors.within(owner, evaluate_box, subject, box, settings, log)
      used[result.model], done = used[result.model] or {}, done + box.points
      note_effects(used[result.model], axes, box, tables.map(settings.outputs, function(name) return result[name] end))
      collector.add(box, result)
      narrowed_by = narrowed_by or result.narrowed_by
    end
    for _, model in ipairs(tables.keys(used)) do
      for _, axis in ipairs(axes) do
        if used[model][axis.name] == false then
          context:warn("'%s' has no effect in model '%s'", axis.name, model)
        end
      end
    end
    local fields = collector.finish()
    fields.model, fields.warnings = table.concat(tables.keys(used), ", "), log:lines()
    fields.narrowed_by = narrowed_by
    return grid.new(fields, log.sources)
  end, axes
end

return sweep
