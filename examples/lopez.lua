-- Lopez, Vojtech and Neruda: a mesh and a compact layer against one measured point, 42.1 dB at 1 GHz.
local em = require "emshield"

local as_printed = em.models.mesh { frequency = "1 GHz", pitch = "120 um", radius = "135 um", conductivity = 2040 }
print(("mesh with the paper's inputs: %.2f dB (it reports 45.3)\n  %s\n"):format(as_printed.se, as_printed.warnings[1]))

print("every model, from the fabric's construction:")
for _, row in ipairs(em.compare(em.library.fabrics.lopez, em.library.measurements.lopez)) do
  print(("%-11s %5.1f dB, off by %+5.1f"):format(row.model, row.se[1], row.bias))
end
