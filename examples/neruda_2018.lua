-- Neruda and Vojtech's seven fabrics: what the woven model derives, and what it predicts.
local em = require "emshield"

print("fabric    aperture  count  constant  30 MHz  1.5 GHz")
for index = 1, 7 do
  local fabric = em.library.fabrics["neruda_" .. index]
  local derived, result = fabric:derived(), fabric:se { frequency = { "30 MHz", "1.5 GHz" }, model = "woven" }
  print(("%s  %5.0f µm  %5d  %8.4f  %6.1f  %7.1f dB"):format(fabric.name, 1e6 * derived.aperture, derived.count,
    result.constant[1], result.se[1], result.se[2]))
  for _, warning in ipairs(result.warnings) do print("  " .. warning) end
end
