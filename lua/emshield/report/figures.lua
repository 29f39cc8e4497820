-- What a figure shows, from results, measurements and sweeps. Drawing it is gnuplot's job.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local grid = require "emshield.analysis.grid"
local measurement = require "emshield.measurement.measurement"
local Subject = require "emshield.analysis.subject"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local figures = {}

local MAX_LINES, MAX_PANELS = 8, 6

---@class emshield.Series
---@field style "line"|"points"|"bounds"|"band"|"limit"|"chosen"|"cells"
---@field label string?
---@field x any numbers, like y and z
---@field y any
---@field z any a band's upper edge, or the cells' values, x fastest
---@field again boolean? takes the colour of the series before it

---@class emshield.Figure
---@field [integer] emshield.Series
---@field x { name: string, unit: string } like y, and z for cells
---@field y { name: string, unit: string }
---@field z { name: string, unit: string }?
---@field caption string?
---@field title string?
---@field short boolean?
---@field range number[]? of the values that are shown

figures.FREQUENCY = { name = "frequency", unit = "Hz" }
figures.SE = { name = "se", unit = "dB" }

---@param measured emshield.Measurement
---@param label string
---@return emshield.Series[]
local function of_measurement(measured, label)
  local x, se, bound = measured.frequency, measured.se, measured.lower_bound
  local series = { { style = "points", label = label, x = x, y = se } }
  if bound and bound:max() > 0 then
    -- Infinite values are not drawn.
    series[1].y = arrays.where(se, 1 - bound)
    series[2] = { style = "bounds", label = label .. ", lower bound", x = x, y = arrays.where(se, bound),
      again = true }
  end
  if measured.std then
    table.insert(series,
      { style = "band", label = "± one deviation", x = x, y = se - measured.std, z = se + measured.std, again = true })
  end
  return series
end

---@param spread emshield.Uncertainty
---@param label string
---@return emshield.Series[]
local function of_uncertainty(spread, label)
  local x, percents = arrays.of(spread.frequency), tables.keys(spread.percentiles)
  local series = { { style = "line", label = label .. ", mean", x = x, y = arrays.of(spread.mean) } }
  for k = 1, #percents // 2 do
    local low, high = percents[k], percents[#percents + 1 - k]
    series[k + 1] = { style = "band", label = ("percentiles %g to %g"):format(low, high), x = x, again = true,
                      y = arrays.of(spread.percentiles[low]), z = arrays.of(spread.percentiles[high]) }
  end
  return series
end

---@param data table a result, a measurement or an uncertainty
---@param label string
---@return emshield.Series[]
function figures.series(data, label)
  if measurement.is(data) then return of_measurement(data, label) end
  if data.percentiles then return of_uncertainty(data, label) end
  return { { style = "line", label = label, x = arrays.of(data.frequency), y = arrays.of(data.se) } }
end

---Shielding over frequency, under its limit lines.
---@param series emshield.Series[]
---@param wanted emshield.Target?
---@param caption string?
---@return emshield.Figure
function figures.shielding(series, wanted, caption)
  local figure = tables.merge(series, { x = figures.FREQUENCY, y = figures.SE, caption = caption })
  if type(wanted) == "number" then
    local all = arrays.concat(tables.map(series, "x"))
    wanted = { { from = -arrays.where(-all, all:above(0)):max(), to = all:max(), level = wanted } }
  end
  for index, band in ipairs(wanted or {}) do
    table.insert(figure, { style = "limit", label = index == 1 and "target" or nil,
                           x = core.array { band.from, band.to }, y = core.array { band.level, band.level } })
  end
  return figure
end

---@param axis emshield.Axis
---@param index integer
---@return string
local function setting(axis, index)
  return axis.unit and ("%s = %s"):format(axis.name, units.format(axis.values[index], axis.unit)) or axis.values[index]
end

---@param sweep emshield.Sweep with one or two axes
---@param along integer the position of the horizontal one
---@param output emshield.Output
---@return emshield.Figure
local function panel(sweep, along, output)
  local x, across = sweep.axes[along], sweep.axes[3 - along]
  local figure, values = { x = x, y = output }, sweep[output.name]
  if not across then
    figure[1] = { style = "line", x = x.values, y = values }
  elseif across.unit and #across.values > MAX_LINES then
    local strides = grid.strides(sweep.axes)
    figure.y, figure.z = across, output
    figure[1] = { style = "cells", x = x.values, y = across.values,
                  z = core.pick(values, { #x.values, #across.values }, { strides[along], strides[3 - along] }) }
  else
    for index = 1, math.min(#across.values, 3 * MAX_LINES) do
      figure[index] = { style = "line", label = setting(across, index), x = x.values,
        y = grid.fix(sweep, 3 - along, index)[output.name] }
    end
  end
  return figure
end

---Lines or a heat map over two axes, and a panel for each of the first few settings of the others.
---@param sweep emshield.Sweep
---@return emshield.Figure[]
function figures.of_sweep(sweep)
  local along, across, panels = nil, nil, {}
  for k, axis in ipairs(sweep.axes) do
    if axis.unit and #axis.values > 1 and not (along and sweep.axes[along].name == "frequency") then along = k end
  end
  for k in ipairs(sweep.axes) do across = k ~= along and k or across end
  local others = tables.map(sweep.axes, function(_, k) return k ~= along and k ~= across and k or nil end)
  for numbers in Subject.combinations(tables.map(others, function(k) return #sweep.axes[k].values end)) do
    if not along or #panels >= MAX_PANELS then break end
    local part, settings = sweep, {}
    for n = #others, 1, -1 do
      part, settings[n] = grid.fix(part, others[n], numbers[n]), setting(sweep.axes[others[n]], numbers[n])
    end
    for _, output in ipairs(sweep.outputs) do
      if output.name ~= "limiting_frequency" and core.kind(part[output.name]) == "array" then
        panels[#panels + 1] = tables.merge(panel(part, across and across < along and 2 or 1, output),
          { caption = table.concat(settings, ", ") })
      end
    end
  end
  return panels
end

return figures
