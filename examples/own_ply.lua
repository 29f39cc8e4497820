-- A model from a paper, fitted to one ply and then used to predict three. Run it with: lua5.4 examples/own_ply.lua
local em = require "emshield"

-- A grid of thin strips: its reactance is that of Luukkonen et al., IEEE Trans. Antennas Propag. 56 (2008) 1624,
-- at normal incidence. Its resistance is that of the strips along the field.
em.define_model {
  name = "strip_grid",
  source = "Luukkonen et al., IEEE Trans. Antennas Propag. 56 (2008) 1624",
  inputs = { frequency = "Hz", pitch = "m", width = "m", film_resistance = "ohm/sq" },
  outputs = { impedance = "ohm/sq" },
  formula = function(x)
    local cover = x.width / x.pitch
    local reactance = -x.frequency * em.constants.mu0 * x.pitch * (math.pi / 2 * cover):sin():log()
    return em.complex(x.film_resistance / cover, reactance)
  end,
}

-- The data are SYNTHETIC: emshield's own printed mesh, with a ripple of 0.2 dB in place of an instrument's noise.
-- Its strips are 60 µm wide, and of 0.30 Ω/sq.
-- With a real ply, write: local measured = em.read("ply.s2p")
local frequency = em.linspace("1 GHz", "18 GHz", 35)
local specimen = em.printed_mesh { pitch = "1 mm", line_width = "60 um", thickness = "0.1 um", conductivity = 3.3e7 }
local measured = em.measurement { name = "one ply (synthetic)", frequency = frequency,
  se = specimen:se { frequency = frequency }.se + 0.2 * (frequency / 2.3e8):sin() }

local fit = em.fit(em.shield { model = "strip_grid", pitch = "1 mm" }, measured,
  { free = { width = { "5 um", "300 um" }, film_resistance = { 0.01, 10 } } })
print(("One ply: strips of %.1f ± %.1f µm and %.3f ± %.3f Ω/sq, which fit to %.2f dB."):format(1e6 * fit.values.width,
  1e6 * fit.errors.width, fit.values.film_resistance, fit.errors.film_resistance, fit.rms))

local spacer = em.layer { thickness = "2 mm", eps_r = 1.1 }
local function three_plies(ply) return em.stack { ply, spacer, ply, spacer, ply }:se { frequency = frequency }.se end
local predicted, synthetic = three_plies(fit.shield), three_plies(specimen)
for index = 1, #frequency, 8 do
  print(("Three plies at %4.1f GHz: %5.1f dB predicted, and %5.1f dB from the synthetic specimen"):format(
    frequency[index] / 1e9, predicted[index], synthetic[index]))
end
