-- A pouch of two plies with a phone in it: what the cloth gives, and what the product does.
local em = require "emshield"

local ply = em.sheet { resistance = "0.1 ohm/sq" }
local wall = em.stack { ply, em.layer { thickness = "1 mm", eps_r = 1.3 }, ply }
local pouch = em.enclosure {
  wall = wall, length = "20 cm", width = "11 cm", height = "2 cm",
  leaks = { em.seam { name = "sides", length = "40 cm", resistance = "0.02 ohm m", stitch = "2 mm" },
            em.seam { name = "flap", length = "11 cm", resistance = "0.5 ohm m" } }, -- hook and loop
  contents = { { name = "phone", cross_section = "15 cm^2" } }, -- an estimate, like the resistances
}

local f = em.array { 13.56e6, 1.8e9, 2.45e9, 5.5e9 }
local flat, result = wall:se { frequency = f }, pouch:se { frequency = f }
for i = 1, #f do
  print(("%7.1f MHz: the wall %5.1f dB, the pouch %4.1f dB and at worst %4.1f dB; the flap lets in %.0f %%"):format(
    f[i] / 1e6, flat.se[i], result.se[i], result.se_low[i], 100 * result.shares[3][i]))
end
for _, warning in ipairs(result.warnings) do print(warning) end
