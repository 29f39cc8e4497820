-- From an analyser's files to a fitted model, on synthetic data.  emshield run examples/specimens.lua
return {
  version = 1,
  title = "Three specimens (synthetic data)",
  text = "These files were computed, not measured: a grating of 6e4 S/m yarn, with noise. "
    .. "The fit should find that value.",
  shields = {
    cloth = em.fabric { yarn = { diameter = "250 um", conductivity = 2e4 }, pitch = "1 mm", thickness = "0.4 mm" },
  },
  measurements = {
    specimens = { file = "synthetic/specimen_*.csv", reference = "synthetic/reference.csv", fixture = "d4935",
                  thickness = "0.4 mm", mass_per_area = "120 g/m^2" },
  },
  sections = {
    { kind = "measurement", title = "As measured", measurement = "specimens", target = "40 dB" },
    { kind = "fit", title = "The yarn's conductivity", shield = "cloth", measurement = "specimens", model = "cloth",
      free = { ["yarn.conductivity"] = { 1e2, 1e7 } }, save_as = "fitted cloth" },
    { kind = "compare", title = "Every model, with that yarn", shield = "fitted cloth", measurement = "specimens" },
  },
}
