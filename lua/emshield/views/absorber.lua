-- An absorber in figures, in a table and in words.
local absorber = require "emshield.analysis.absorber"
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local figures = require "emshield.views.shared.figures"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"

local view = {}

local MAX_CURVES = 6

---All the thicknesses if they are few, and else the best two among some at even steps.
---@param result emshield.Absorber
---@return emshield.Absorption[]
local function shown(result)
  local count = result.thickness and #result.thickness or 1
  local chosen = tables.map(tables.spread(count, count <= MAX_CURVES and count or MAX_CURVES - 2), function(index)
    return absorber.at(result, index)
  end)
  for _, best in ipairs { result.widest, result.deepest } do
    if best.thickness and not tables.find(tables.map(chosen, "thickness"), best.thickness) then
      table.insert(chosen, best)
    end
  end
  return tables.sorted(chosen, function(a, b) return (a.thickness or 0) < (b.thickness or 0) end)
end

---@param result emshield.Absorber
---@return emshield.Figure[]
function view.figures(result)
  local frequency, thickness, loss = result.frequency, result.thickness, result.map.outputs[1]
  local curves = tables.map(shown(result), function(one)
    return { style = "line", label = one.thickness and units.format(one.thickness, "m", 3), x = frequency,
             y = one.reflection_loss }
  end)
  table.insert(curves, { style = "limit", x = core.array { frequency[1], frequency:max() },
                         y = core.array { result.level, result.level } })
  local drawn = { tables.merge(curves, { name = "curves", x = Result.FREQUENCY, y = loss,
    caption = ("Reflection loss on metal; the level line is at %g dB"):format(result.level) }) }
  if not thickness or #thickness <= MAX_CURVES then return drawn end
  local widths = figures.of({ { result = result } }, { "bandwidth" })
  widths.y.log = false -- as a frequency, it would be logarithmic
  return tables.join(drawn, {
    { name = "map", x = Result.FREQUENCY, y = Result.axes(result)[1], z = loss,
      caption = "Reflection loss on metal against frequency and thickness",
      { style = "cells", x = frequency, y = thickness, z = result.map.reflection_loss } },
    tables.merge(widths,
      { name = "bandwidth", caption = ("The bandwidth under %g dB against thickness"):format(result.level) }),
  })
end

---@param result emshield.Absorber
---@return emshield.Table[]
function view.tables(result)
  local listed = tabular.of_items("summary", shown(result), {
    { "thickness", "thickness", "m" },
    { "minimum", "minimum", "dB", label = "RL_{min}" },
    { "minimum_frequency", "minimum_frequency", "Hz", label = "at" },
    { "bandwidth", "bandwidth", "Hz", lower_bound = "is_cut" },
    { "from", "from", "Hz" },
    { "to", "to", "Hz" },
  })
  listed.caption = ("The least reflection loss, and the band under %g dB about it"):format(result.level)
  return { listed, tabular.of_result(result, "bandwidth"), tabular.of_result(result.map, "map") }
end

---@param result emshield.Absorber
---@return emshield.Finding
function view.finding(result)
  ---@param one emshield.Absorption
  ---@return string
  local function place(one) return one.thickness and " with " .. units.format(one.thickness, "m", 3) or "" end
  local widest, deepest = result.widest, result.deepest
  local least = ("least reflection loss %.1f dB at %s%s"):format(deepest.minimum,
    units.format(deepest.minimum_frequency, "Hz"), place(deepest))
  if not widest.from then return { text = ("%s; never under %g dB"):format(least, result.level) } end
  return { text = ("%s; under %g dB over %s%s (%s)%s"):format(least, result.level, widest.is_cut and "at least " or "",
    units.format(widest.bandwidth, "Hz", 3), band.describe { widest.from, widest.to }, place(widest)) }
end

---@param _ emshield.Absorber
---@param setting emshield.Setting
---@return string
function view.title(_, setting) return setting.label .. " as an absorber" end

return view
