-- The model `cell` against `grating`, by processor time. Each run has new proportions, so it includes the set-up.
local em = require "emshield"
local timing = require "spec.support.timing"

local FREQUENCY, MOST_MEMORY, SIZES = em.logspace("10 MHz", "10 GHz", 1000), 500, 20
local YARN = em.yarn { diameter = "0.4 mm", conductivity = 5.8e7 }

local runs = 0

-- Processor time is taken on one thread, as a thread that waits for another spins, and wall time on all.
local function measure(cloth_of, options, repeats)
  local least, threads, result = math.huge, em.threads(), nil
  local function run()
    runs = runs + 1
    local cloth, start = cloth_of(1e-3 * (1 + 1e-9 * runs)), os.clock()
    result = cloth:se(options)
    return os.clock() - start
  end
  em.threads(1)
  for _ = 1, repeats do least = math.min(least, run()) end
  em.threads(threads)
  return least, timing.best(run, repeats), result
end

local function woven(weave)
  return function(pitch) return em.fabric { yarn = YARN, pitch = pitch, weave = weave } end
end

local function jersey(pitch)
  return em.knit { yarn = YARN:with { diameter = "0.12 mm" }, wale_pitch = pitch, course_pitch = "0.7 mm",
    loop_length = "4.2 mm" }
end

-- The budgets are in times `grating`. Those of the twill and the satin are half of what release 1.1.0 took.
local CLOTHS = {
  { name = "plain", make = woven "plain", budget = 12 },
  { name = "twill 2/2", make = woven "twill 2/2", budget = 33 },
  { name = "satin 5", make = woven "satin 5", budget = 44 },
  { name = "jersey", make = jersey, budget = 44 },
}

local grating = measure(woven(nil), { frequency = FREQUENCY, model = "grating", polarization = "te" }, 20)
timing.row("1,000 frequencies, copper at a fill of 0.4. `grating` takes %.1f ms of processor time.", 1e3 * grating)
timing.row("%-10s %10s %8s %14s %7s %9s %12s", "cloth", "processor", "wall", "times grating", "budget", "error",
  "peak so far")
for _, cloth in ipairs(CLOTHS) do
  local processor, wall, result = measure(cloth.make, { frequency = FREQUENCY, model = "cell", polarization = "te" }, 3)
  local memory = timing.peak_memory()
  timing.row("%-10s %8.3f s %6.3f s %14.1f %7d %6.2f dB %9s MB", cloth.name, processor, wall, processor / grating,
    cloth.budget, result.error:max(), memory)
  assert(processor <= cloth.budget * grating, cloth.name .. " is over its budget of time")
  assert((tonumber(memory) or 0) < MOST_MEMORY, cloth.name .. " is over its budget of memory")
end

local scales, at_one_frequency = em.linspace(1, 2, SIZES), { frequency = "1 GHz", model = "cell" }
local one = measure(woven "plain", at_one_frequency, 5)
timing.row("A plain weave at one frequency takes %.3f s. Against that, %d sizes of it take:", one, SIZES)
local SWEEPS = { { name = "of one yarn", diameter = 4e-4 }, { name = "at one fill", diameter = 4e-4 * scales } }
for _, sweep in ipairs(SWEEPS) do
  local processor, wall = measure(function(pitch)
    return em.fabric { yarn = YARN:with { diameter = sweep.diameter }, pitch = pitch * scales, weave = "plain" }
  end, at_one_frequency, 2)
  timing.row("%-12s %5.1f times the processor time, and %.2f s of wall time", sweep.name, processor / one, wall)
end
