-- What an enclosure's wall and leaks let in. The view of curves adds this for each result that has leaks.
local arrays = require "emshield.support.arrays"
local figures = require "emshield.views.shared.figures"
local phrases = require "emshield.views.shared.phrases"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local target = require "emshield.analysis.target"
local units = require "emshield.support.units"

local budget = {}

local MOST_DRAWN = 6
local NO_GAIN = 0.05 -- dB

---@alias emshield.Share { name: string, values: emshield.Array }

---Those of enclosures with leaks, whose results hold all that is shown here.
---@param curves emshield.ShownCurve[]
---@return { result: emshield.Budget, label: string, verdict: emshield.Verdict? }[]
local function with_leaks(curves)
  return tables.filter(curves, function(curve)
    local shares = Result.column(curve.result, "shares")
    return shares and curve.result.ways and shares.values[2] and curve.result.se and curve.result.se_mended
  end)
end

---@param result emshield.Budget
---@return emshield.Share[] shares the wall's first
local function shares_of(result)
  return tables.map(result.shares, function(values, index)
    return { name = result.ways[index], values = arrays.of(values) }
  end)
end

---The point that misses the target most. Without one, it is that of the least shielding from the first resonance on,
---since any enclosure passes a magnetic field that is slow enough.
---@param result emshield.Budget
---@param wanted emshield.Target?
---@return integer
local function limiting_point(result, wanted)
  local se = arrays.of(result.se)
  if wanted then return (se - target.levels(wanted, result.frequency, "the budget")):argmin() end
  local resonates = arrays.at_least(result.frequency, result.resonance)
  return arrays.any(resonates) and arrays.of(arrays.where(-se, resonates)):argmax() or se:argmin()
end

---@param result emshield.Budget
---@param point integer
---@return string
local function place_of(result, point)
  local frequency = arrays.of(result.frequency)
  return units.format(frequency[math.min(point, #frequency)], "Hz")
end

---@param share number
---@return string
local function percent(share) return share < 0.005 and "under 1 %" or ("%.0f %%"):format(100 * share) end

---The leak that limits the enclosure, and what mending it would gain.
---@param result emshield.Budget
---@param wanted emshield.Target?
---@return string
local function limit_of(result, wanted)
  local point, leaks = limiting_point(result, wanted), shares_of(result)
  local wall = table.remove(leaks, 1).values[point]
  local worst = tables.sorted(leaks, function(a, b) return a.values[point] > b.values[point] end)[1]
  local share, gain = worst.values[point], arrays.of(result.se_mended - result.se)[point]
  local cause = ("the leak “%s” limits it, with %s of what gets in"):format(worst.name, percent(share))
  if wall > share then
    cause = ("the wall itself limits it, with %s of what gets in; the largest leak is “%s”, with %s")
      :format(percent(wall), worst.name, percent(share))
  end
  return ("at %s, where it gives %s, %s, and mending that would gain %s"):format(place_of(result, point),
    phrases.quantity(arrays.of(result.se)[point], "dB"), cause,
    gain < NO_GAIN and "nothing" or phrases.quantity(gain, "dB"))
end

---All the shares if they are few, and else the largest and the sum of the rest.
---@param result emshield.Budget
---@return emshield.Share[]
local function drawn_shares(result)
  local shares = shares_of(result)
  if #shares <= MOST_DRAWN then return shares end
  shares = tables.sorted(shares, function(a, b) return a.values:max() > b.values:max() end)
  local rest = { name = ("the other %d"):format(#shares - MOST_DRAWN + 1), values = 0 }
  while #shares >= MOST_DRAWN do rest.values = rest.values + table.remove(shares).values end
  return tables.join(shares, { rest })
end

---@param result emshield.Budget
---@param label string
---@return emshield.Figure? figure nil unless the result runs over frequency
local function figure_of(result, label)
  local frequency = arrays.of(result.frequency)
  if frequency:min() == frequency:max() then return nil end
  local lines = tables.map(drawn_shares(result), function(share)
    return { style = "line", label = share.name, x = frequency, y = share.values }
  end)
  local figure = tables.merge(lines,
    { x = Result.FREQUENCY, y = { name = "shares", unit = "", label = "share of what gets in" } })
  local caption = "What the wall and each leak let into %s, whose first resonance is at %s. The range takes each leak "
    .. "as exact, and no seam has been checked against a measurement"
  return figures.named(figure, "budget",
    caption:format(phrases.name(label), units.format(arrays.of(result.resonance):min(), "Hz")))
end

---@param result emshield.Budget
---@param label string
---@param wanted emshield.Target?
---@return emshield.Table
local function table_of(result, label, wanted)
  local point = limiting_point(result, wanted)
  local rows = tables.map(shares_of(result), function(share)
    return { name = share.name, there = share.values[point], largest = share.values:max() }
  end)
  local listed = tabular.of_items("budget", rows, {
    { "way in", "name" },
    { "share", "there", "", label = "share at " .. place_of(result, point),
      printed = function(row) return percent(row.there) end },
    { "largest share", "largest", "", printed = function(row) return percent(row.largest) end },
  })
  listed.caption = ("Shares of what gets into %s"):format(phrases.name(label))
  return listed
end

---The end of a finding, about the enclosure that does worst; empty if none has leaks.
---@param curves emshield.ShownCurve[]
---@param wanted emshield.Target?
---@return string
function budget.clause(curves, wanted)
  local ranked = tables.map(with_leaks(curves), function(curve)
    local least = arrays.of(curve.result.se)[limiting_point(curve.result, wanted)]
    return { curve = curve, merit = curve.verdict and curve.verdict.margin or least }
  end)
  local worst = tables.sorted(ranked, function(a, b) return a.merit < b.merit end)[1]
  if not worst then return "" end
  return ("; %s%s"):format(curves[2] and ("in %s, "):format(phrases.name(worst.curve.label)) or "",
    limit_of(worst.curve.result, wanted))
end

---@param curves emshield.ShownCurve[]
---@return emshield.Figure[]
function budget.figures(curves)
  return tables.map(with_leaks(curves), function(curve) return figure_of(curve.result, curve.label) end)
end

---@param curves emshield.ShownCurve[]
---@param wanted emshield.Target?
---@return emshield.Table[]
function budget.tables(curves, wanted)
  return tables.map(with_leaks(curves), function(curve) return table_of(curve.result, curve.label, wanted) end)
end

return budget
