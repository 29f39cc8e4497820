-- A model of your own: the cloth as a resistive sheet in series with the inductance of a grid of flat strips.
local em = require "emshield"

em.define_model {
  name = "resistive_grid",
  inputs = { frequency = "Hz", sheet_resistance = "ohm/sq", pitch = "m", radius = "m" }, -- a fabric supplies these
  formula = function(x)
    local inductance = -em.constants.mu0 * x.pitch / (2 * math.pi) * (math.pi * x.radius / x.pitch):sin():log()
    local impedance = em.complex(x.sheet_resistance, 2 * math.pi * x.frequency * inductance)
    return (1 + em.constants.z0 / (2 * impedance)):db()
  end,
}

-- It now stands beside the built-in models, here against Lopez's measurement.
for _, row in ipairs(em.compare(em.library.fabrics.lopez, em.library.measurements.lopez)) do
  print(("%-15s %5.1f dB, off by %+5.1f"):format(row.model, row.se[1], row.bias))
end
