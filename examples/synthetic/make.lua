-- Writes the synthetic traces beside this file into the present folder.
local em = require "emshield"

local f = em.logspace("30 MHz", "1.5 GHz", 31)
local holder = -(1 + (300e6 / f) ^ 2):log10() * 10 -- the reference specimen couples less at low frequency
local se = em.models.grating { frequency = f, pitch = "1 mm", radius = "125 um", conductivity = 6e4 }.se
math.randomseed(1)

for index, name in ipairs { "reference", "specimen_1", "specimen_2", "specimen_3" } do
  local file <close> = assert(io.open(name .. ".csv", "w"))
  file:write("# Synthetic: computed by make.lua, not measured\nFrequency (MHz),S21 (dB)\n")
  for i = 1, #f do
    local loss = index == 1 and 0 or se[i] + 0.4 * (index - 3) + 0.8 * (math.random() - 0.5)
    file:write(("%.3f,%.2f\n"):format(f[i] / 1e6, holder[i] - loss))
  end
end
