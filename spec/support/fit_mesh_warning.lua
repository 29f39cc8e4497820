-- Fits the constants of `shortfall` in csrc/formulas/mesh.c, which sizes a warning, to `grating` minus `mesh`.
-- Run it with lua5.4 in the checkout, with emshield on the paths. Nothing here is a measurement.
local core = require "emshield.core"
local em = require "emshield"
local help = require "spec.support.help"

local NAMES, LARGEST = { "LINEAR", "SQUARE", "CLOSING", "BY_PHASE", "BY_SIZE", "SOFTENING" }, { 20, 80, 1.5, 4, 9, 9 }
local COUNT, PITCH = 3000, 1e-3

---Random yarns up to a fill of 0.6, with what `shortfall` takes and what it should give.
local function sample(is_coated)
  local columns = { frequency = {}, radius = {}, conductivity = {}, mu_r = {}, coating = is_coated and {} or nil }
  for i = 1, COUNT do
    columns.frequency[i], columns.radius[i] = help.log_uniform(1e6, 3e9), help.uniform(0.01, 0.3) * PITCH
    columns.conductivity[i], columns.mu_r[i] = help.log_uniform(1e3, 1e8), help.pick { 1, 7.36, 100 }
    if is_coated then columns.coating[i] = columns.radius[i] * help.log_uniform(1e-3, 0.3) end
  end
  local row, wire = help.merge(columns, { pitch = PITCH, polarization = "te" }), em.wire_impedance(columns)
  return { fill = 2 * em.array(columns.radius) / PITCH, reactance_ratio = wire.im / wire.re,
           internal = wire:abs() / (em.array(columns.frequency) * em.constants.mu0),
           shortfall = em.models.grating(row).se - em.models.mesh(row).se }
end

local function errors(yarns, shares)
  local c, x = em.array(shares) * em.array(LARGEST), yarns.fill
  local when_perfect = x * (c[1] + c[2] * x) / (1 - c[3] * x * x)
  local excluded = (c[4] * yarns.reactance_ratio):maximum(1 / (1 + c[5] * yarns.internal ^ 2)):minimum(1)
  return when_perfect * excluded / (1 + c[6] * x * yarns.internal) - yarns.shortfall
end

math.randomseed(1)
local solid, coated = sample(false), sample(true)
local best = core.entry(core.least_squares)(function(shares)
  return em.complex(errors(solid, shares), errors(coated, shares)):abs() ^ 2 -- fourth powers, for the worst error
end, { 0.3, 0.5, 0.5, 0.3, 0.3, 0.3 }, COUNT)
for k, name in ipairs(NAMES) do print(("#define %s %.3g"):format(name, best[k] * LARGEST[k])) end
print(("largest error: %.1f dB for solid yarns, %.1f for coated ones"):format(errors(solid, best):abs():max(),
  errors(coated, best):abs():max()))
