-- The most transparent copper mesh that gives 30 dB up to 18 GHz.  emshield run examples/transparent_mesh.lua
return {
  version = 1,
  title = "A transparent mesh for 30 dB",
  frequency = em.logspace("1 GHz", "18 GHz", 61),
  shields = { mesh = em.printed_mesh { pitch = "200 um", line_width = "5 um", thickness = "1 um", metal = "copper" } },
  sections = {
    { kind = "sweep", title = "The worst shielding over the band", shield = "mesh", reduce = "worst",
      over = { { "line_width", { "2 um", "5 um", "10 um", "20 um" } },
               { "pitch", em.logspace("40 um", "600 um", 60) } } },
    { kind = "design", title = "The most transparency", shield = "mesh", target = "30 dB", maximize = "transparency",
      text = "Fine lines win, so the answer lies at the narrowest line that can be made: here 2 µm.",
      vary = { pitch = { "40 um", "600 um" }, line_width = { "2 um", "20 um" } } },
  },
}
