-- A tent with seams and a door, and the worst seam that it can bear.  emshield run examples/tent.lua
local tent = em.enclosure {
  wall = em.fabric { yarn = { diameter = "60 um", metal = "copper", coating = "0.5 um" }, pitch = "0.15 mm" },
  cube_side = "2 m",
  leaks = {
    em.seam { name = "seams", length = "24 m", resistance = "0.3 ohm m", stitch = "3 mm" },
    em.seam { name = "door", length = "4 m", resistance = "0.2 ohm m", stitch = "2 mm" }, -- a zip
    em.opening { name = "end of the zip", length = "8 mm", width = "2 mm" },
  },
  contents = { { name = "person", cross_section = "0.3 m^2" } },
}

return {
  version = 1,
  title = "A shielding tent",
  shields = { tent = tent },
  sections = {
    { kind = "curves", title = "As it is sewn", shields = { "tent" },
      frequency = em.logspace("100 kHz", "6 GHz", 201) },
    { kind = "design", title = "The largest seam resistance that gives 35 dB", shield = "tent", target = "35 dB",
      frequency = em.logspace("0.8 GHz", "6 GHz", 21),
      vary = { ["leaks.seams.resistance"] = { "0.001 ohm m", "10 ohm m" } }, maximize = "leaks.seams.resistance" },
  },
}
