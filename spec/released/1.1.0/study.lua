-- A study written against release 1.1.0 (4dd60c5). It must never be edited: study.results.json is what it gave there.
local wire = { diameter = "0.2 mm", conductivity = 1.4e6 }
local band = { "8.2 GHz", "8.8 GHz" }
local x_band = em.linspace("8.2 GHz", "12.4 GHz", 6)

return {
  version = 1,
  title = "Every kind of section",
  text = "The measurements are synthetic.",
  seed = 7,
  style = { width = "one column", grey = true },
  frequency = { from = "30 MHz", to = "1.5 GHz", points = 3 },
  shields = {
    net = em.fabric { yarn = wire, pitch = "2 mm", crimp = "5 %" },
    screen = em.fabric { yarn = wire, pitch = "0.8 mm", weave = "plain", refinement = 1, model = "cell" },
    rubber = em.layer { thickness = "2 mm", eps_r = em.complex(9.5, -3.4), mu_r = em.complex(1.7, -1) },
  },
  measurements = {
    typed = { frequency = { 1e8, 5e8, 1e9 }, se = { 55.8, 44.5, 38.9 } },
    filled = { file = "filler_6.s2p", name = "6 wt%" },
    washed = { file = "washing.xlsx", sheet = "5 washes", column = "SE*" },
  },
  sections = {
    { kind = "curves", shields = { "net", { shield = "net", pitch = "3 mm", label = "wide", colour = 2 } },
      measurements = { { measurement = "typed", colour = 1 } }, target = "25 dB", style = { y_range = { 0, 80 } } },
    { kind = "curves", shields = { "screen" } },
    { kind = "curves", shields = { "rubber" }, frequency = x_band, backing = "metal" },
    { kind = "measurement", measurement = "washed", target = "20 dB" },
    { kind = "compare", shield = "net", measurement = "typed", models = { "cloth", "mesh" }, tolerance = 3 },
    { kind = "fit", shield = "net", measurement = "typed", free = { pitch = { "1 mm", "9 mm" } }, save_as = "fitted" },
    { kind = "uncertainty", fit = "fitted", samples = 64, target = "30 dB", confidence = 0.5 },
    { kind = "sweep", shield = "net", over = { { "pitch", { "1 mm", "2 mm" } } }, range = { 0, 90 } },
    { kind = "sweep", shield = "net", over = { { "yarn", { "F1002", "F1003" } } }, reduce = "worst", target = 10 },
    { kind = "design", shield = "net", target = "30 dB", vary = { pitch = { "1 mm", "9 mm" } }, minimize = "mass",
      choose = { yarn = { "F1003", "F1005" } } },
    { kind = "table", columns = { "name", { "pitch", "m" } }, rows = { { "a", 0.002 } }, finding = "One row." },
    { kind = "series", by = "filler", unit = "wt%", file = "filler_{}.s2p", thickness = "2 mm", density = 1200,
      band = band, retrieve = { waveguide = "WR-90", before = "3 mm", after = "5 mm" }, target = "1 dB" },
    { kind = "percolation", loading = { "0.5 %", "1 %", "2 %", "4 %", "8 %", "12 %" }, shield = "rubber",
      conductivity = { 1e-11, 0.35, 19, 150, 690, 1800 }, save_as = "percolating" },
    { kind = "retrieve", measurement = "filled", thickness = "2 mm", waveguide = "WR-90", before = "3 mm",
      after = "5 mm", band = band, save_as = "composite" },
    { kind = "absorber", shield = "rubber", frequency = x_band, thickness = em.linspace("1 mm", "4 mm", 7) },
  },
}
