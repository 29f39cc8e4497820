-- make bench: times emshield beside its peers, checks that the answers agree, and prints the ratios.
-- Given the names of cases, it times only those, and only beside NumPy.
local em = require "emshield"
local timing = require "spec.support.timing"

local best_time, row = timing.best, timing.row

local POINTS, AGREEMENT = 1000001, 1e-6 -- dB
local SE = { "se" }
local f = em.logspace(3e7, 1.5e9, POINTS)

local function call(model, inputs)
  inputs.frequency, inputs.outputs = inputs.frequency or f, SE
  return function() return em.models[model](inputs).se end
end

local laminate = em.stack {
  em.layer { thickness = 295e-6, conductivity = 17100 },
  em.layer { thickness = 2e-3, eps_r = 1.2 },
  em.layer { thickness = 1e-6, conductivity = 1.4e7, mu_r = 100 },
  em.layer { thickness = 1e-3, conductivity = 0.01, eps_r = 4.4 },
  em.layer { thickness = 500e-6, conductivity = 1000 },
}

local CASES = {
  stack = function() return laminate:se { frequency = f, outputs = SE }.se end,
  foil = call("foil", { conductivity = 17100, thickness = 295e-6 }),
  woven = call("woven", { conductivity = 17100, thickness = 295e-6, aperture = 517e-6, count = 89 }),
  mesh = call("mesh", { pitch = 1e-3, radius = 50e-6, conductivity = 5.8e7 }),
  grid = call("grid", { pitch = 4e-3, radius = 135e-6, conductivity = 7700, mu_r = 7.36, wall_distance = 1 }),
  grating = call("grating",
    { frequency = em.logspace(3e7, 1.5e9, 1000), pitch = 1e-3, radius = 0.2e-3, conductivity = 5.8e7 }),
}

-- A peer prints its values at eleven even places.
local function largest_difference(se, printed)
  local largest, place = 0, 0
  for value in printed:gmatch("%S+") do
    largest = math.max(largest, math.abs(tonumber(value) - se[1 + place * (#se - 1) // 10]))
    place = place + 1
  end
  return largest
end

local function on_one_thread(action)
  local all = em.threads()
  em.threads(1)
  local time = best_time(action)
  em.threads(all)
  return time
end

-- Only after the peers have exited, as their idle threads would spin beside ours.
local function against_peers(lines)
  row("%-8s %-12s %11s %11s %9s %14s %9s %12s", "case", "peer", "peer ms", "emshield ms", "ratio", "one thread, ms",
    "ratio", "differs, dB")
  for line in lines:gmatch("[^\n]+") do
    local case, peer, time, values = line:match("^(%S+) (%S+) (%S+) (.*)$")
    local ours, worst = best_time(CASES[case]), largest_difference(CASES[case](), values)
    local alone = on_one_thread(CASES[case])
    if case == "grating" then
      row("grating, 1,000 frequencies: %.1f ms (%.1f on one thread), or %.0f times the cost of the %s mesh formula",
        1e3 * ours, 1e3 * alone, ours / time, peer)
    else
      row("%-8s %-12s %11.1f %11.2f %8.1fx %14.2f %8.1fx %12.1e", case, peer, 1e3 * time, 1e3 * ours, time / ours,
        1e3 * alone, time / alone, worst)
      assert(worst < AGREEMENT, case .. " disagrees with " .. peer)
    end
  end
end

local NET = em.fabric { yarn = { diameter = "100 um", conductivity = 5.8e7 }, pitch = "1 mm" }
local BAND = em.logspace(3e7, 1.5e9, 1000)

local function net_sweep(diameters, reduce)
  return em.sweep(NET, { model = "mesh", frequency = BAND, reduce = reduce, over = {
    { "yarn.diameter", em.linspace("80 um", "120 um", diameters) },
    { "pitch", em.linspace("1 mm", "5 mm", reduce and 1000 or 100) },
  } })
end

local function streamed()
  for _, diameters in ipairs { 100, 1000 } do
    local time = best_time(function() net_sweep(diameters, "best") end, 1)
    row("a streamed sweep of %.0e points: %.2f s, %.2f ns a point, peak memory %s MB", diameters * 1e6, time,
      1e3 * time / diameters, timing.peak_memory())
  end
end

local function plain_foil(frequency, conductivity, thickness)
  local k = em.constants
  local omega = 2 * math.pi * frequency
  local series = em.complex(0, omega * k.mu0)
  local gamma = (series * em.complex(conductivity, omega * k.eps0)):sqrt()
  local z = series / gamma
  local sum = k.z0 + z
  local echo = (k.z0 - z) / sum
  return (sum * sum / (4 * k.z0 * z) * (1 - echo * echo * (-2 * thickness * gamma):exp())):db()
    + 20 / math.log(10) * gamma.re * thickness
end

local function scalar()
  local CALLS = 20000
  local function ours()
    return em.models.foil { frequency = 1e9, conductivity = 17100, thickness = 295e-6, outputs = SE }.se
  end
  local function plain() return plain_foil(1e9, 17100, 295e-6) end
  assert(math.abs(ours() - plain()) < AGREEMENT, "the scalar call disagrees with plain Lua")
  local times = {}
  for k, action in ipairs { ours, plain } do
    times[k] = best_time(function() for _ = 1, CALLS do action() end end, 7) / CALLS
  end
  row("a scalar foil call: %.2f µs, or %.2f times the formula in plain Lua", 1e6 * times[1], times[1] / times[2])
end

row("emshield %s, %d threads, %d points, best of several runs\n", em.version, em.threads(), POINTS)
if arg[1] then
  against_peers(timing.python(("spec/bench/peers.py %d %s"):format(POINTS, table.concat(arg, " "))))
  return
end
streamed() -- first, so that the peak memory is its own
against_peers(timing.python("spec/bench/peers.py " .. POINTS))
row("a sweep over a fabric's yarn, pitch and frequency: %.2f times the bare kernel's cost a point",
  best_time(function() net_sweep(10) end) / best_time(CASES.mesh))
scalar()
