-- Tries the range against `cell`, on shields that it was not fitted to. docs/validation.md has the figures of
-- lua5.4 -e 'require("spec.support.range_trial").print(200)'
-- and of the same with { angle = "60 deg" } after the 200.
local em = require "emshield"
local help = require "spec.support.help"
local random = require "spec.support.random_cloths"

local trial = {}

local SEED = 1224
local FREQUENCY = em.logspace(3e7, 1.8e10, 15)

local function add(tally, default, cell)
  tally.shields, tally.warned = tally.shields + 1, tally.warned + (default.warnings[1] and 1 or 0)
  for i = 1, #FREQUENCY do
    if cell.error[i] <= 1 then
      local is_held = default.se_low[i] <= cell.se[i] and cell.se[i] <= default.se_high[i]
      tally.points, tally.held = tally.points + 1, tally.held + (is_held and 1 or 0)
      tally.width = tally.width + default.se_high[i] - default.se_low[i]
      tally.error = tally.error + math.abs(default.se[i] - cell.se[i])
    end
  end
end

---For each kind of shield and for "all": the shares of points held and of shields warned of, and the means in dB.
function trial.run(count, options)
  local tallies = {}
  math.randomseed(SEED)
  for index = 1, count do
    local shield, solved, kind = random.shield(index)
    local wave = help.merge({ frequency = FREQUENCY, polarization = help.pick { "unpolarized", "te", "tm" } },
      options or {})
    local default, cell = shield:se(wave), solved:se(wave)
    for _, name in ipairs { kind, "all" } do
      tallies[name] = tallies[name] or { shields = 0, warned = 0, points = 0, held = 0, width = 0, error = 0 }
      add(tallies[name], default, cell)
    end
  end
  for _, tally in pairs(tallies) do
    for _, name in ipairs { "held", "width", "error" } do tally[name] = tally[name] / tally.points end
    tally.warned = tally.warned / tally.shields
  end
  return tallies
end

function trial.print(count, options)
  local tallies = trial.run(count, options)
  print("| | shields | points | held | mean width | mean error | warn |")
  for _, kind in ipairs { "weave", "pattern", "knit", "stack", "all" } do
    local tally = tallies[kind]
    print(("| %s | %d | %d | %.1f %% | %.2f dB | %.2f dB | %.0f %% |"):format(kind, tally.shields, tally.points,
      100 * tally.held, tally.width, tally.error, 100 * tally.warned))
  end
end

return trial
