-- A double shield resonates where its gap is half a wavelength.  emshield run examples/double_shield.lua
local cloth = em.sheet { resistance = "10 ohm/sq" }

return {
  version = 1,
  title = "A double shield",
  shields = { single = cloth, double = em.stack { cloth, em.layer { name = "gap", thickness = "50 mm" }, cloth } },
  sections = {
    { kind = "sweep", title = "Against the gap, at 3 GHz", shield = "double", frequency = "3 GHz",
      text = "At each multiple of half a wavelength, 50 mm, the two sheets act as one of half the resistance.",
      over = { { "gap.thickness", em.linspace("0 mm", "120 mm", 481) } } },
    { kind = "sweep", title = "Gap and frequency", shield = "double",
      over = { { "gap.thickness", em.linspace("1 mm", "60 mm", 48) },
               { "frequency", em.linspace("2 GHz", "7 GHz", 64) } } },
    { kind = "curves", title = "A diffuse field fills in the dips", frequency = em.logspace("100 MHz", "10 GHz", 401),
      shields = { "single", "double", { shield = "double", source = "diffuse" } } },
  },
}
