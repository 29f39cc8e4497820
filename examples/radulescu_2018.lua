-- Rădulescu et al.: a cube of 1 m covered with fabric RAZ-1 (Table 3), and the pitch for 20 dB (Figure 7).
local em = require "emshield"

local fabric, measured = em.library.fabrics.raz_1, em.library.measurements.raz_1
local f = measured.frequency
local published, physical = fabric:se { frequency = f, form = "published" }, fabric:se { frequency = f }
local closed = fabric:with { ["enclosure.cube_side"] = "1 m" }:se { frequency = f }
local design = em.models.grid_pitch { frequency = f, se = "20 dB", radius = "135 um", conductivity = 7700, mu_r = 7.36,
                                      wall_distance = "1 m" }

print("MHz  measured  published  physical  closed cube  pitch for 20 dB")
for i = 1, #f do
  print(("%3.0f  %8.1f  %9.1f  %8.1f  %11.1f  %12.1f mm"):format(f[i] / 1e6, measured.se[i], published.se[i],
    physical.se[i], closed.se[i], 1e3 * design.pitch[i]))
end
