-- A program written against release 1.1.0 (4dd60c5). It must never be edited: program.json is what it gave there.
-- It uses what the first release's program does not. The files beside it are synthetic.
local em = require "emshield"

local scratch = ...
local HERE = "spec/released/1.1.0/"
local gave = {}
local f = em.logspace("30 MHz", "1.5 GHz", 3)
local x_band = em.linspace("8.2 GHz", "12.4 GHz", 8)

gave.types = { version = type(em.version), threads = math.type(em.threads()) }
gave.quantities = { em.quantity("22 /in", "1/m"), em.quantity("15 mil"), em.quantity("Nm 50/2", "kg/m"),
  em.quantity("1,5 GHz", "Hz"), em.quantity("120 g/m^2"), em.quantity("5 %") }
local a, z = em.array { 0.5, 2.5, 1.5 }, em.complex(em.array { 1, 2 }, -0.5)
gave.arrays = { operators = (-z + 2) * z / 3 - z ^ 2, parts = { z.re, z.im, z[2], #z }, slice = a:slice(2, 3),
  minimum = a:minimum(1), maximum = a:maximum(1), above = a:above(1), floor = a:floor() }
for name in ("abs arg db conj sqrt exp log log10 sin cos tan atan sinh cosh tanh"):gmatch("%S+") do
  gave.arrays[name] = z[name](z)
end
for name in ("min max argmin argmax sum mean std totable"):gmatch("%S+") do gave.arrays[name] = a[name](a) end
gave.bessel = {}
for name in ("I J K Y I_scaled K_scaled"):gmatch("%S+") do gave.bessel[name] = em.bessel[name](1, z) end

local wire = { diameter = "0.2 mm", conductivity = 1.4e6 }
local blend = em.yarn { linear_density = "Ne 20", fibre_density = "1.38 g/cm^3", packing = 0.6, price = 30,
  metal = { conductivity = 1.3e6, mu_r = 1, mass_density = 7900 }, metal_weight_share = "20 %" }
local plated = em.yarn { radius = "50 um", coating = "1 um", metal = "silver", fibre_density = 1140 }
local net = em.fabric { name = "net", yarn = wire, pitch = "2 mm", crimp = "5 %", base_mass = "50 g/m^2" }
local screen = em.fabric { yarn = wire, pitch = "0.8 mm", weave = "plain", refinement = 1 }
local knit = em.knit { yarn = "F1005", wale_pitch = "0.8 mm", course_pitch = "0.6 mm", loop_length = "3.6 mm",
  sheet_resistance = "1.5 ohm/sq" }
local veil = em.nonwoven { mass_per_area = "10 g/m^2", fibre = "carbon_fibre" }
local window = em.printed_mesh { pitch = "200 um", line_width = "5 um", thickness = "1 um", metal = "copper" }
local zigzag = em.cell { period = { "2 mm", "1.5 mm" }, refinement = 1,
  paths = { { yarn = wire, points = { { 0, 0, 0 }, { "1 mm", "0.6 mm", 0 }, { "2 mm", 0, 0 } } } } }
local rubber = em.layer { name = "rubber", thickness = "2 mm", eps_r = em.complex(9.5, -3.4),
  mu_r = em.complex(1.7, -1), mass_density = 2400, price = 8 }
local law = em.percolation { loading = "4 %", threshold = "1 %", exponent = 2, scale = 1e4, matrix = 1e-9 }

gave.derived = { blend:derived(), plated:derived(), net:derived(), screen:derived(), knit:derived(), veil:derived(),
  window:derived(), rubber:derived("1 GHz") }
gave.applies = {}
for _, model in ipairs(net:models()) do gave.applies[model.name] = model.applies or nil end
gave.library = { em.library.yarns.F1003:derived(), em.library.measurements.lopez.se,
  em.library.fabrics.neruda_1:se { frequency = f, model = "woven" } }

-- Each of these is written as a table too.
local results = {
  cloth = net:se { frequency = f },
  cloth_tm = net:with { crossings = "insulated" }:se { frequency = f, angle = "40 deg", polarization = "tm" },
  cloth_diffuse = net:se { frequency = f, source = "diffuse" },
  cloth_electric = net:se { frequency = 1e7, source = "electric", distance = "10 cm" },
  woven = em.fabric { thickness = "300 um", conductivity = "2000 S/m", density = "16 /cm", yarn_diameter = "240 um" }
    :se { frequency = f },
  blend = em.fabric { yarn = blend, warp = { pitch = "1 mm" }, weft = { pitch = "0.5 mm", pattern = "2:6" } }
    :se { frequency = f, azimuth = "30 deg" },
  plated = em.fabric { yarn = plated, density = "20 /cm" }:se { frequency = f, outputs = { "se", "s21" } },
  holed = em.fabric { measured_se = 33, density = "30 /cm",
    hole = { length = "18 mm", width = "5 mm", area = "0.09 m^2" } }:se {},
  enclosed = net:with { enclosure = { cube_side = "1 m" } }:se { frequency = { 1e5, 1e7 } },
  knit = knit:se { frequency = { 1e5, 1e6 } },
  nonwoven = veil:se { frequency = f },
  printed_mesh = window:se { frequency = f },
  weave = screen:se { frequency = f, model = "cell" },
  cell = zigzag:se { frequency = f, polarization = "tm" },
  sheet = em.sheet { resistance = "20 ohm/sq" }:se { frequency = f },
  on_metal = rubber:se { frequency = x_band, backing = "metal" },
  stack = em.stack { veil, rubber, window }:se { frequency = f, outputs = { "se", "layer_absorptance" } },
  stack_whole = em.stack { net, rubber, net }:se { frequency = f },
  leaky = em.leaky { net, em.shield { model = "aperture", length = "3 mm" } }:se { frequency = f },
  percolating = em.layer { thickness = "1 mm", conductivity = law, eps_r = 3, loss_tangent = 0.1 }:se { frequency = f },
  tabulated = em.layer { thickness = "1 cm", eps_r = em.tabulated { frequency = { 1e7, 2e9 }, value = { 5, 3 } },
    conductivity = function(hertz) return hertz / 1e9 end }:se { frequency = f },
  model_cloth = em.models.cloth { frequency = f, pitch = "1 mm", diameter = "0.1 mm", conductivity = 5.8e7 },
  model_layer = em.models.layer { frequency = f, thickness = "1 mm", conductivity = 10 },
  model_stack = em.models.stack { frequency = f, thickness = "1 mm", conductivity = 10 },
  model_sheet = em.models.sheet { frequency = f, sheet_resistance = 5 },
  model_foil = em.models.foil { frequency = f, thickness = "1 mm", conductivity = 10 },
  model_printed_mesh = em.models.printed_mesh { frequency = f, pitch = 2e-4, line_width = 5e-6, thickness = 1e-6,
    conductivity = 5.8e7 },
  defined = em.define_model { name = "released_pair", summary = "a film", source = "none", validity = "any",
    inputs = { frequency = "Hz", resistance = { unit = "ohm/sq", default = 2, above = 0, valid = { 0.01, 100 } } },
    outputs = { se = "dB", ratio = "" },
    formula = function(x)
      local ratio = 1 + em.constants.z0 / (2 * x.resistance)
      return { se = ratio:db(), ratio = ratio }
    end } { frequency = f },
}
gave.results = results

local holder = { thickness = "2 mm", waveguide = "WR-90", before = "3 mm", after = "5 mm", band = { 8.2e9, 9e9 } }
local filled = em.read(HERE .. "filler_6.s2p", { name = "6 wt%", thickness = "2 mm", mass_per_area = "2 kg/m^2" })
results.read = filled
results.workbook = em.read(HERE .. "washing.xlsx", { sheet = "5 washes", column = "SE*", fixture = "d4935" })
results.typed = em.measurement { frequency = f, se = { 44.1, 40.6, 30.3 }, std = { 0.5, 0.4, 0.6 } }
results.retrieved = em.retrieve(filled, holder)
results.magnetic = em.retrieve(rubber:se { frequency = x_band },
  { thickness = "2 mm", magnetic = true, accuracy = 0.001, guess = 15 })
results.thicker = results.retrieved.layer:with { thickness = "4 mm" }:se { frequency = "8.5 GHz" }

gave.fit = em.fit(em.layer { thickness = "2 mm" }, filled, { to = { "s11", "s21" }, band = holder.band,
  free = { eps_r = { 1, 50 }, conductivity = { 0.01, 100 } }, waveguide = "WR-90", before = "3 mm", after = "5 mm" })
results.fit_curve = gave.fit.curves[1]
results.fit_band = em.uncertainty(gave.fit, { frequency = "8.5 GHz", samples = 64, percentiles = { 10, 90 },
  vary = { thickness = em.normal(nil, "20 um") } })
gave.weighted = em.fit(em.sheet { resistance = 1 }, { { measurement = results.typed, angle = 0 } },
  { free = { resistance = { 0.1, 100 } }, weighted = true }).values
results.compared = em.compare(net, results.typed, { models = { "cloth", "mesh" } })[1]

local over = { { "pitch", { "1 mm", "2 mm" } }, { "frequency", f } }
results.sweep = em.sweep(net, { over = over, outputs = { "se", "reflectance" } })
results.difference = em.sweep(net, { over = over, baseline = { model = "mesh" } })
results.worst = em.sweep(net, { over = over, reduce = "worst", target = 20 })
results.mean = em.sweep(net, { over = over, reduce = "mean", across = { "pitch" } })
gave.best = em.sweep(net, { over = over, reduce = "best" })
gave.share = em.sweep(net, { over = over, reduce = "share", target = { { from = 3e7, to = 1e9, level = 40 } } })
results.spread = em.uncertainty(net, { frequency = f, samples = 64, seed = 2, sobol = false, target = 30,
  vary = { pitch = em.uniform("1.9 mm", "2.1 mm") } })
gave.design = em.design(net, { frequency = f, target = "30 dB", minimize = "mass",
  vary = { pitch = { "1 mm", "9 mm" } }, choose = { yarn = { "F1003", "F1005" } } })
gave.clearest = em.design(window, { frequency = f, target = "30 dB", maximize = "transparency",
  vary = { pitch = { "50 um", "2 mm" } } })

results.washing = em.series { by = "washes", file = HERE .. "washing.xlsx", sheet = "{} washes", column = "SE*",
  band = { "300 MHz", "500 MHz" }, thickness = "0.12 mm", mass_per_area = "85 g/m^2" }
results.filler = em.series { by = "filler", unit = "wt%", file = HERE .. "filler_{}.s2p", thickness = "2 mm",
  density = { 1200, 1250 }, band = holder.band, retrieve = { waveguide = "WR-90", before = "3 mm", after = "5 mm" } }
results.plies = em.series { by = "plies", shield = em.stack { em.sheet { resistance = 20 } }, path = "times",
  samples = { { at = 1, measurement = em.measurement { frequency = { 1e9, 2e9 }, se = { 20.1, 20.6 } } },
    { at = 2, label = "two", measurement = em.measurement { frequency = { 1e9, 2e9 }, se = { 25.2, 26.4 } } } } }
results.kinds = em.series { frequency = f,
  samples = { { at = "veil", shield = veil }, { at = "net", shield = net, pitch = "3 mm" } } }
results.percolation = em.fit_percolation { loading = { "0.5 %", "1 %", "2 %", "4 %", "8 %", "12 %" },
  conductivity = { 1e-11, 0.35, 19, 150, 690, 1800 } }
results.absorber = em.absorber(rubber, { frequency = x_band, thickness = { "1.5 mm", "2 mm", "2.5 mm" }, level = -8 })
results.map = results.absorber.map

for name, result in pairs(results) do em.write(result, ("%s/%s.csv"):format(scratch, name)) end
em.write(results.washing, scratch .. "/washing.tex")
em.write(filled, scratch .. "/filled.s2p")
em.plot({ results.cloth, results.typed, labels = { "a", "b" }, colours = { 1, 1 }, width = "one column",
  height = "60 mm", font = "sans", font_size = 8, grey = true, x_range = { "10 MHz", "2 GHz" }, x_label = "f (GHz)",
  x_scale = "log", y_range = { 0, 80 }, y_label = "SE_{T}", y_scale = "linear" }, scratch .. "/styled.svg")
em.plot({ x = { "cotton", "wool" }, y = { { 42, 38 }, { 35, 21 } }, draw = "bars" }, scratch .. "/bars.svg")
em.plot({ results.sheet, x = "frequency", y = { "reflectance", "absorptance" } }, scratch .. "/power.svg")
for name, figures in pairs { filler = "trend curves bars power", magnetic = "permittivity permeability loss_tangent "
  .. "conductivity agreement", absorber = "curves", percolation = "conductivity power_law", weave = "repeat" } do
  for figure in figures:gmatch("%S+") do em.plot({ results[name], figure = figure }, scratch .. "/own.svg") end
end

-- The samples hold whole measurements, which are recorded above.
for _, name in ipairs { "washing", "filler" } do
  for _, sample in ipairs(results[name].samples) do sample.measurement = nil end
end
return gave
