-- The model `cell` against `grating`, by processor time. Each run has a new shape, so it includes the set-up.
local em = require "emshield"
local timing = require "spec.support.timing"

local FREQUENCY, MOST_RATIO, MOST_MEMORY = em.logspace("10 MHz", "10 GHz", 1000), 150, 500
local YARN = em.yarn { diameter = "0.4 mm", conductivity = 5.8e7 }

local runs = 0

-- Processor time is taken on one thread, as a thread that waits for another spins, and wall time on all.
local function measure(fields, model, repeats)
  local least, threads, result = math.huge, em.threads(), nil
  local function run()
    runs = runs + 1
    local cloth, start = em.fabric { yarn = YARN, pitch = 1e-3 * (1 + 1e-9 * runs) }:with(fields), os.clock()
    result = cloth:se { frequency = FREQUENCY, model = model, polarization = "te" }
    return os.clock() - start
  end
  em.threads(1)
  for _ = 1, repeats do least = math.min(least, run()) end
  em.threads(threads)
  return least, timing.best(run, repeats), result
end

local grating = measure({}, "grating", 20)
timing.row("1,000 frequencies, copper at a fill of 0.4. `grating` takes %.1f ms of processor time.", 1e3 * grating)
timing.row("%-10s %10s %8s %14s %9s %12s", "weave", "processor", "wall", "times grating", "error", "peak so far")
for _, weave in ipairs { "plain", "twill 2/2", "satin 5" } do
  local processor, wall, result = measure({ weave = weave }, "cell", 3)
  local memory = timing.peak_memory()
  timing.row("%-10s %8.2f s %6.2f s %14.0f %6.2f dB %9s MB", weave, processor, wall, processor / grating,
    result.error:max(), memory)
  if weave == "plain" then
    assert(processor <= MOST_RATIO * grating, "a plain weave is over its budget of time")
    assert((tonumber(memory) or 0) < MOST_MEMORY, "a plain weave is over its budget of memory")
  end
end
