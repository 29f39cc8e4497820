-- A study written against release 1.0.0 (e4a9006). It must never be edited: study.results.json is what it gave there.
return {
  version = 1,
  title = "Every kind of section",
  text = "The measurement is synthetic.",
  seed = 7,
  figures = { "svg" },
  frequency = { from = "30 MHz", to = "1.5 GHz", points = 4 },
  shields = {
    cloth = em.fabric { thickness = "300 um", conductivity = "2000 S/m", density = "16 /cm", yarn_diameter = "240 um" },
    net = em.fabric { yarn = "F1003", pitch = "2 mm", model = "sheet" },
  },
  measurements = {
    typed = { frequency = { 1e8, 5e8, 1e9 }, se = { 40.8, 41.5, 41.9 } },
    filed = { file = "../../inputs/load.s2p", thickness = "1 mm" },
  },
  sections = {
    { kind = "curves", shields = { "cloth", { shield = "net", pitch = "3 mm", label = "wide" } }, target = "25 dB" },
    { kind = "curves", shields = { "cloth" }, models = { "woven", "grating" }, measurements = { "typed" } },
    { kind = "measurement", measurement = "filed" },
    { kind = "compare", shield = "cloth", measurement = "typed", models = { "woven", "foil" } },
    { kind = "fit", shield = "cloth", measurement = "typed", model = "layer", save_as = "fitted",
      free = { conductivity = { "10 S/m", "1e6 S/m" } } },
    { kind = "sweep", shield = "fitted", over = { { "thickness", { "0.2 mm", "0.4 mm" } } }, range = { 0, 60 } },
    { kind = "design", shield = "net", target = "30 dB", vary = { pitch = { "0.5 mm", "10 mm" } }, maximize = "pitch" },
    { kind = "uncertainty", shield = "net", target = "32 dB", samples = 200, confidence = 0.5,
      vary = { pitch = em.normal(nil, "5 %") } },
    { kind = "table", columns = { "name", { "pitch", "m" } }, rows = { { "a", 0.002 } }, models = { "mesh" } },
  },
}
