-- What a sweep keeps of each batch: all of it, or a running worst, mean, best or share.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local grid = require "emshield.analysis.grid"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"

local reductions = {}

local FOLDS = { worst = "min", mean = "sum", best = "max", share = "sum" }
local SHARE, MARGIN = { name = "share", unit = "" }, { name = "margin", unit = "dB" }
local DIFFERENCE = { name = "difference", unit = "dB" }

---@class emshield.Collector
---@field add fun(box: emshield.Box, result: emshield.Result)
---@field finish fun(): table the fields of a Sweep

---Where a box lies in a flat array over some of the axes.
---@param axes emshield.SweptAxis[]
---@param kept emshield.SweptAxis[]
---@param box emshield.Box
---@return integer[]
local function placement(axes, kept, box)
  local strides, placed = grid.strides(kept), { [0] = 0 }
  for k, axis in ipairs(axes) do
    local stride = strides[tables.find(kept, axis)] or 0
    placed[0] = placed[0] + (box.first[k] - 1) * stride
    if axis.place then placed[axis.place] = stride end
  end
  return placed
end

---@param axes emshield.SweptAxis[]
---@return emshield.Axis[]
local function public(axes)
  return tables.map(axes, function(axis) return { name = axis.name, unit = axis.unit, values = axis.values } end)
end

---Whether a batch is the whole grid in its final order, and so needs no copy.
---@param placed integer[]
---@param box emshield.Box
---@param points integer
---@return boolean
local function is_whole(placed, box, points)
  local stride = 1
  for place, size in ipairs(box.sizes) do
    if placed[place] ~= stride then return false end
    stride = stride * size
  end
  return stride == points
end

---@param axes emshield.SweptAxis[]
---@param settings table
---@return emshield.Collector
local function storing(axes, settings)
  local points = select(2, grid.strides(axes))
  local fields = { axes = public(axes), outputs = settings.baseline and { DIFFERENCE } or settings.columns }
  return {
    add = function(box, result)
      local placed = placement(axes, axes, box)
      for k, output in ipairs(fields.outputs) do
        local values = arrays.of(result[settings.outputs[k]])
        if is_whole(placed, box, points) then
          fields[output.name] = core.reshape(core.expand(values, box.sizes), { points })
        else
          fields[output.name] = fields[output.name] or core.totals("store", { points }, core.kind(values) ~= "array")
          core.fold("store", values, box.sizes, fields[output.name], placed)
        end
      end
    end,
    finish = function() return fields end,
  }
end

---@class emshield.ReductionPlan
---@field axes emshield.SweptAxis[]
---@field kept emshield.SweptAxis[]
---@field band emshield.SweptAxis? the frequency
---@field whole emshield.SweptAxis? the band, if its worst is taken first
---@field levels number|emshield.Array|nil of the target
---@field sense integer −1 for a reflection loss, whose worst is its greatest, and else 1
---@field start fun(): emshield.Collector

---The values that are folded, and the sizes of their batch.
---@param plan emshield.ReductionPlan
---@param box emshield.Box
---@param values number|emshield.Array
---@return emshield.Array
---@return integer[]
local function prepared(plan, box, values)
  local place, levels, sizes = plan.band and plan.band.place, plan.levels, box.sizes
  if plan.sense < 0 then values = -values end
  if core.kind(levels) == "array" then
    local first = box.first[tables.find(plan.axes, plan.band)]
    values = values - (place and arrays.along(levels:slice(first, first + sizes[place] - 1), place) or levels[first])
  end
  if plan.whole and place then
    values, sizes = arrays.rows("min", values, sizes, place), tables.merge(sizes, { [place] = 1 })
  end
  return arrays.of(values), sizes
end

---@param plan emshield.ReductionPlan
---@param label integer a point's index in the whole grid, from 0
---@return table<string, number|string>
local function point_at(plan, label)
  local strides, point = grid.strides(plan.axes), {}
  for k, axis in ipairs(plan.axes) do
    if axis ~= plan.whole then point[axis.name] = axis.values[label // strides[k] % #axis.values + 1] end
  end
  return point
end

---@param plan emshield.ReductionPlan
---@param settings table
---@return emshield.Collector
local function reducing(plan, settings)
  local axes, kept, kind = plan.axes, plan.kept, FOLDS[settings.reduce]
  local points, level = select(2, grid.strides(kept)), type(plan.levels) == "number" and plan.levels or 0
  local only_band = settings.reduce == "worst" and plan.band and #kept == #axes - 1 and not tables.find(kept, plan.band)
  local totals = core.totals(kind, { points })
  local labels = kind ~= "sum" and (only_band or not kept[1]) and core.totals("store", { points }) or nil
  local output = settings.baseline and DIFFERENCE or settings.columns[1]
  if settings.target then output = settings.reduce == "share" and SHARE or MARGIN end
  return {
    add = function(box, result)
      local values, sizes = prepared(plan, box, result[settings.outputs[1]])
      if settings.reduce == "share" then values = arrays.at_least(values, level) end
      core.fold(kind, values, sizes, totals, placement(axes, kept, box), labels,
        labels and placement(axes, only_band and { plan.band } or axes, box))
    end,
    finish = function()
      local count = select(2, grid.strides(axes)) // points // (plan.whole and #plan.whole.values or 1)
      local fields = { axes = public(kept), outputs = { output } }
      fields[output.name] = kind == "sum" and totals / count or totals - level
      if plan.sense < 0 and not settings.target then fields[output.name] = -fields[output.name] end
      if only_band then
        fields.outputs[2] = { name = "limiting_frequency", unit = "Hz" }
        fields.limiting_frequency = arrays.select(plan.band.values, labels + 1)
      elseif labels then
        fields.point = point_at(plan, math.tointeger(labels[1]))
      end
      return fields
    end,
  }
end

---@param plan emshield.ReductionPlan
---@param settings table
---@param has_frequency any
---@param owner string
---@return emshield.SweptAxis[]
local function kept_axes(plan, settings, has_frequency, owner)
  if not settings.reduce then return plan.axes end
  local names, by_design = tables.map(plan.axes, "name"), settings.reduce == "best" or settings.reduce == "share"
  local across = names
  if has_frequency and not by_design then across = plan.band and { "frequency" } or {} end
  across = settings.across or across
  for _, name in ipairs(across) do
    if not tables.find(names, name) then
      errors.fail("%s: 'across' names no axis '%s'%s", owner, name, errors.suggest(name, names))
    end
  end
  plan.whole = by_design and plan.band or nil
  return tables.filter(plan.axes, function(axis) return axis ~= plan.whole and not tables.find(across, axis.name) end)
end

---@param axes emshield.SweptAxis[]
---@param settings table the sweep's checked options
---@param frequency number? where it is no axis
---@param owner string
---@return emshield.ReductionPlan
function reductions.plan(axes, settings, frequency, owner)
  if settings.across and not settings.reduce then errors.fail("%s: 'across' needs 'reduce'", owner) end
  if settings.reduce and (settings.outputs[2] or settings.columns[1].complex) then
    errors.fail("%s: 'reduce' takes one real output", owner)
  end
  if settings.reduce == "share" and not settings.target then
    errors.fail("%s: reduce = \"share\" needs a 'target'", owner)
  end
  if settings.target and not settings.reduce and settings.outputs[1] == settings.judged then
    errors.fail([[%s: 'target' needs reduce = "worst", which gives each setting's margin, or "best" or "share"]], owner)
  elseif settings.target and (settings.reduce == "mean" or settings.outputs[1] ~= settings.judged) then
    errors.fail([[%s: 'target' needs the output %s, and reduce = "worst", "best" or "share"]], owner, settings.judged)
  end
  local plan = { axes = axes, band = axes[tables.find(tables.map(axes, "name"), "frequency")] }
  plan.sense = settings.outputs[1] == "reflection_loss" and -1 or 1
  plan.kept = kept_axes(plan, settings, plan.band or frequency, owner)
  plan.levels = settings.target and target.levels(settings.target, plan.band and plan.band.values or frequency, owner)
  function plan.start() return settings.reduce and reducing(plan, settings) or storing(axes, settings) end
  return plan
end

return reductions
