-- em.design against SciPy and against single solves of `cell`, by processor time on one thread.
local em = require "emshield"
local timing = require "spec.support.timing"

local AGREEMENT, LEAST_SPEEDUP, MOST_SOLVES = 0.03, 10, 15
local PERMITTIVITIES = { { 3.03, -0.177 }, { 4, -0.437 }, { 6.31, -1.28 }, { 9.97, -3.04 }, { 13.8, -9.31 },
  { 19.4, -21.3 } }

---@param action fun(run: integer): any
---@param repeats integer
---@return number seconds the least
---@return any result
local function processor_time(action, repeats)
  local least, result = math.huge, nil
  for run = 1, repeats do
    collectgarbage()
    local start = os.clock()
    result = action(run)
    least = math.min(least, os.clock() - start)
  end
  return least, result
end

local function absorber()
  local layers, vary, arguments = {}, {}, { "spec/bench/design.py" }
  for k, eps in ipairs(PERMITTIVITIES) do
    layers[k] = em.layer { thickness = "2 mm", eps_r = em.complex(eps[1], eps[2]) }
    vary[k .. ".thickness"], arguments[k + 1] = { "0.1 mm", "5 mm" }, ("%g%+gj"):format(eps[1], eps[2])
  end
  local peers = {}
  for way, time, margin in timing.python(table.concat(arguments, " ")):gmatch("(%S+) (%S+) (%S+)") do
    local known = peers[way] or { time = math.huge, margin = -math.huge }
    peers[way] = { time = math.min(known.time, tonumber(time)), margin = math.max(known.margin, tonumber(margin)) }
  end
  local time, found = processor_time(function()
    return em.design(em.stack(layers),
      { frequency = em.linspace("4 GHz", "18 GHz", 57), backing = "metal", target = "-10 dB", vary = vary })
  end, 10)
  timing.row("a six-layer absorber: a margin of %.3f dB in %.0f ms", found.margin, 1e3 * time)
  for _, way in ipairs { "usual", "vectorised" } do
    local peer = peers[way]
    timing.row("  SciPy's differential evolution, %s: %.3f dB in %.0f ms, or %.1f times as long", way, peer.margin,
      1e3 * peer.time, peer.time / time)
    assert(found.margin > peer.margin - AGREEMENT, "the absorber falls short of SciPy's")
  end
  assert(peers.usual.time > LEAST_SPEEDUP * time, "the absorber is over its budget of time")
end

-- Each run has a new yarn, so that it finds no set-up kept from the last.
local function pitch()
  local frequency = em.logspace("100 MHz", "3 GHz", 20)
  ---@param nudge integer
  ---@return emshield.Shield
  local function cloth(nudge)
    return em.fabric { yarn = { diameter = 2e-4 * (1 + 1e-9 * nudge), conductivity = 1e5 }, pitch = "1.1 mm",
      weave = "plain" }
  end
  local solve = processor_time(function(run) return cloth(-run):se { frequency = frequency, model = "cell" } end, 5)
  local time, found = processor_time(function(run)
    return em.design(cloth(run), { frequency = frequency, model = "cell", target = "35 dB",
      vary = { pitch = { "0.5 mm", "5 mm" } }, maximize = "pitch" })
  end, 3)
  timing.row("the widest pitch with `cell`: %.4f mm in %.2f s, or %.1f solves", 1e3 * found.values.pitch, time,
    time / solve)
  assert(found.feasible and time <= MOST_SOLVES * solve, "the pitch is over its budget of solves")
end

em.threads(1)
absorber()
pitch()
