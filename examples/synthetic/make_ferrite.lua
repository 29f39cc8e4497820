-- Writes the synthetic table ferrite.csv, of a magnetic rubber's ε and μ, into the present folder.
local em = require "emshield"

local f = em.linspace("2 GHz", "18 GHz", 81)
local eps = 8 + 4 / em.complex(1, f / 9e9) -- one Debye relaxation each
local mu = 1 + 2.2 / em.complex(1, f / 4e9)

local file <close> = assert(io.open("ferrite.csv", "w"))
file:write("# Synthetic: computed by make_ferrite.lua, not measured\nFrequency (GHz),e',e'',u',u''\n")
for i = 1, #f do
  file:write(("%.1f,%.3f,%.3f,%.3f,%.3f\n"):format(f[i] / 1e9, eps[i].re, -eps[i].im, mu[i].re, -mu[i].im))
end
