-- Writes the synthetic X-band files filler_N.s2p, for N % of filler, into the present folder.
local em = require "emshield"

local f = em.linspace("8.2 GHz", "12.4 GHz", 43)
local beta = ((2 * math.pi * f / em.constants.c) ^ 2 - (math.pi / 0.02286) ^ 2):sqrt() -- of the empty WR-90 guide
local before, after = (em.complex(0, -3e-3) * beta):exp(), (em.complex(0, -5e-3) * beta):exp()
math.randomseed(1)

for _, percent in ipairs { 2, 3, 4, 6, 9, 14 } do
  -- A percolation threshold of 1.2 % and an exponent of 2.
  local slab = em.layer { thickness = "2 mm", eps_r = 3 + 1.1 * percent,
                          conductivity = 1000 * (percent / 100 - 0.012) ^ 2 }:se { frequency = f, waveguide = "WR-90" }
  local through = slab.s21 * before * after
  local file <close> = assert(io.open(("filler_%d.s2p"):format(percent), "w"))
  file:write("! Synthetic: computed by make_filler.lua, not measured\n# GHz S RI R 50\n")
  for i = 1, #f do
    file:write(("%.1f"):format(f[i] / 1e9))
    for _, s in ipairs { slab.s11 * before ^ 2, through, through, slab.s22 * after ^ 2 } do
      local noisy = s[i] + 0.004 * em.complex(math.random() - 0.5, math.random() - 0.5)
      file:write((" %.4f %.4f"):format(noisy.re, noisy.im))
    end
    file:write("\n")
  end
end
