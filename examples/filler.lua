-- From X-band files through retrieval to an absorber's thickness, on synthetic data.  emshield run examples/filler.lua
local holder = { waveguide = "WR-90", before = "3 mm", after = "5 mm" }
local samples = { by = "filler", unit = "wt%", file = "synthetic/filler_{}.s2p", thickness = "2 mm", retrieve = holder }
local found = em.series(samples)
samples.kind, samples.title = "series", "Shielding and material against loading"

return {
  version = 1,
  title = "A filler series (synthetic data)",
  text = "These files were computed, not measured, with a percolation threshold of 1.2 % and an exponent of 2.",
  frequency = em.linspace("8.2 GHz", "12.4 GHz", 85),
  sections = {
    samples,
    { kind = "percolation", loading = found.at, conductivity = found.conductivity },
    { kind = "retrieve", measurement = { file = "synthetic/filler_6.s2p", name = "6 wt%" }, thickness = "2 mm",
      waveguide = "WR-90", before = "3 mm", after = "5 mm", save_as = "composite" },
    { kind = "absorber", shield = "composite", thickness = em.linspace("1 mm", "4 mm", 61) },
    { kind = "design", title = "The thinnest absorber for 9 to 11 GHz", shield = "composite", backing = "metal",
      target = { from = "9 GHz", to = "11 GHz", level = "-10 dB" },
      vary = { thickness = { "1 mm", "4 mm" } }, minimize = "thickness" },
  },
}
