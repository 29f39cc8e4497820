-- The figures of a sweep: lines or a heat map over two axes, for each of the first few settings of the others.
local core = require "emshield.core"
local figures = require "emshield.views.shared.figures"
local grid = require "emshield.analysis.grid"
local labels = require "emshield.report.labels"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local panels = {}

local MAX_LINES, MAX_LABELLED_LINES, MAX_PANELS = 8, 24, 6

---@param axis emshield.Axis
---@param index integer
---@return string
local function setting(axis, index)
  if not axis.unit then return axis.values[index] end
  return ("%s = %s"):format(labels.of(axis), units.format(axis.values[index], axis.unit))
end

---@param sweep emshield.Sweep
---@return boolean
local function has_range(sweep) return (sweep.se and sweep.se_low and sweep.se_high) ~= nil end

---@param sweep emshield.Sweep with one axis
---@param x emshield.Axis
---@param name string of an output
---@return emshield.Plotted
local function series_of(sweep, x, name)
  local series = { style = x.unit and "line" or "bars", x = x.unit and x.values, y = sweep[name] }
  if name == "se" and has_range(sweep) and x.unit then series.low, series.high = sweep.se_low, sweep.se_high end
  return series
end

---@param sweep emshield.Sweep with one or two axes
---@param along integer the position of the horizontal one
---@param output emshield.Column
---@param subject string? the shield's name
---@return emshield.Figure
local function panel(sweep, along, output, subject)
  local x, across = sweep.axes[along], sweep.axes[3 - along]
  local quantity = subject and ("%s of %s"):format(output.label, subject) or output.label
  local figure = { x = x, y = output, name = output.name, caption = ("%s against %s"):format(quantity, labels.of(x)) }
  if not across then
    figure[1] = series_of(sweep, x, output.name)
  elseif x.unit and across.unit and #across.values > MAX_LINES then
    local strides = grid.strides(sweep.axes)
    figure.y, figure.z, figure.caption = across, output, ("%s and %s"):format(figure.caption, labels.of(across))
    figure[1] = { style = "cells", x = x.values, y = across.values,
                  z = core.pick(output.values, { #x.values, #across.values }, { strides[along], strides[3 - along] }) }
  else
    local count = math.min(#across.values, MAX_LABELLED_LINES)
    local which = count < #across.values and ("the first %d of %d values of"):format(count, #across.values) or "each"
    figure.caption = ("%s, for %s %s"):format(figure.caption, which, labels.of(across))
    for index = 1, count do
      figure[index] = series_of(grid.fix(sweep, 3 - along, index), x, output.name)
      figure[index].label = setting(across, index)
    end
  end
  for _, axis in ipairs { x, figure.z and across } do
    if axis.unit and axis.values:abs():max() == math.huge then
      figure.caption = ("%s; an infinite %s is not drawn"):format(figure.caption, labels.of(axis))
    end
  end
  return figure
end

---The frequency, or else the last numeric axis, or else the last of labels.
---@param axes emshield.Axis[]
---@return integer?
local function horizontal(axes)
  local along, best = nil, 0
  for k, axis in ipairs(axes) do
    local rank = axis.name == "frequency" and 3 or axis.unit and 2 or 1
    if #axis.values > 1 and rank >= best then along, best = k, rank end
  end
  return along
end

---@param sweep emshield.Sweep
---@param options { x: string?, subject: string? } the axis that runs horizontally, and the shield's name for captions
---@return emshield.Figure[]
function panels.of_sweep(sweep, options)
  local along, drawn = tables.find(tables.map(sweep.axes, "name"), options.x) or horizontal(sweep.axes), {}
  if not along then return drawn end
  local others = tables.map(sweep.axes, function(_, k) return k ~= along and k or nil end)
  local across = table.remove(others)
  for numbers in tables.combinations(tables.map(others, function(k) return #sweep.axes[k].values end)) do
    if #drawn >= MAX_PANELS then break end
    local part, settings = sweep, {}
    for n = #others, 1, -1 do
      part, settings[n] = grid.fix(part, others[n], numbers[n]), setting(sweep.axes[others[n]], numbers[n])
    end
    local own = tables.map(Result.columns(part), function(output)
      if output.name == "limiting_frequency" or core.kind(output.values) ~= "array" then return nil end
      local figure = panel(part, across and across < along and 2 or 1, output, options.subject)
      return figures.named(figure, output.name, table.concat(tables.join({ figure.caption }, settings), "; "))
    end)
    local is_shaded = tables.map(tables.flatten(own), "low")[1] ~= nil
    drawn = tables.join(drawn, tables.filter(own, function(figure)
      return not (is_shaded and (figure.name == "se_low" or figure.name == "se_high"))
    end))
  end
  return drawn
end

return panels
