-- A program written against release 1.0.0 (e4a9006). It must never be edited: program.json is what it gave there.
local em = require "emshield"

local scratch = ...
local gave = {}
local f = em.logspace("30 MHz", "1.5 GHz", 5)

gave.models = {
  em.models.foil { frequency = f, conductivity = 1e4, thickness = "0.3 mm", source = "magnetic", distance = "5 cm" },
  em.models.aperture { frequency = f, length = "3 mm", width = "1 mm", shape = "slot", count = 4, depth = "1 mm" },
  em.models.woven { frequency = f, conductivity = 1e3, thickness = 5e-4, aperture = 4e-4, count = 110 },
  em.models.metallized { frequency = f, conductivity = 1e5, thickness = 1e-4, aperture = 1e-4 },
  em.models.perforated { frequency = f, aperture = 1e-3, depth = 4e-4, open_area = 0.45, wire_diameter = 4e-4,
    conductivity = 5.8e7 },
  em.models.mesh { frequency = f, pitch = "1 mm", radius = "50 um", conductivity = 5.8e7, angle = "30 deg" },
  em.models.grid { frequency = 1e7, pitch = 4e-3, radius = 135e-6, conductivity = 7700, wall_distance = 1 },
  em.models.grid_pitch { frequency = 1e7, se = 20, radius = 135e-6, conductivity = 1e5, wall_distance = 1 },
  em.models.hole { fabric_se = 33, length = 0.018, width = 0.005, area = 0.09, warp_density = 3e3, weft_density = 2e3 },
  em.models.hole_array { frequency = f, diameter = 3e-3, pitch = 0.01, depth = 3e-4 },
  em.models.grating { frequency = f, pitch = 1e-3, radius = 2e-4, conductivity = 1e5, outputs = { "se" } },
}
gave.helpers = {
  em.skin_depth { frequency = f, conductivity = 5.8e7 },
  em.intrinsic_impedance { frequency = 1e9, conductivity = 2, eps_r = em.complex(4, -1) },
  em.wave_impedance { frequency = 1e6, source = "electric", distance = 0.1 },
  em.wire_impedance { frequency = 1e8, radius = 1e-4, conductivity = 5.8e7, coating = 2e-6 },
  em.bessel.K_scaled(2, em.complex(1, 2)),
  em.quantity("180 /10cm", "1/m"),
  (em.array { 1, 4, 9 }:sqrt() * em.linspace(1, 2, 3)):mean(),
  em.constants,
}

local silver = em.fabric { name = "Silver", thickness = "295 um", conductivity = "1.71e4 S/m", density = "13 /cm",
  yarn_diameter = "251 um" }
local steel = em.yarn { diameter = "273 um", resistance = "2200 ohm/m", mu_r = 7.36, linear_density = "40 tex",
  price = 25 }
local net = em.fabric { thickness = "0.55 mm", warp = { yarn = "F1005", pitch = "3 mm" },
  weft = { yarn = steel, pitch = "1 mm", pattern = "1:3" } }
local film = em.sheet { warp_resistance = 20, weft_resistance = 2, rotation = "30 deg" }
local foam = em.layer { name = "foam", thickness = "5 mm", conductivity = 2,
  eps_r = em.debye { static = 6, infinite = 2, relaxation_time = "80 ps" } }
local liner = em.stack { film, foam, em.layer { thickness = "20 nm", metal = "copper" }, times = 2 }
local walls = em.stack { foam, em.layer { thickness = "20 um", metal = "aluminium" } }

gave.fabrics = { default = silver:se { frequency = f }, derived = { silver:derived(), net:derived(), steel:derived() } }
for _, model in ipairs { "woven", "metallized", "foil", "layer", "sheet", "mesh", "grating", "perforated" } do
  gave.fabrics[model] = { silver:se { frequency = f, model = model }, net:se { frequency = f, model = model } }
end
gave.fabrics.others = {
  silver:se { frequency = f, model = "mesh", conductivity = 1e6 },
  net:with { rotation = "20 deg" }:se { frequency = f, model = "grating", azimuth = "50 deg" },
  net:se { frequency = f, model = "sheet", angle = "40 deg", polarization = "tm" },
  em.fabric { sheet_resistance = 0.5 }:se { frequency = f },
  em.fabric { conductivity = 1e3, thickness = 5e-4 }:se { frequency = f, angle = 0.3 },
  em.library.fabrics.raz_1:se { frequency = 1e7 },
  em.library.fabrics.liu_s3:se {},
}
gave.stacks = {
  liner:se { frequency = f, angle = "30 deg", polarization = "te" },
  liner:with { ["foam.thickness"] = "2 mm" }:se { frequency = f, outputs = { "layer_absorptance" } },
  liner:se { frequency = 1e9, source = "diffuse" },
  walls:se { frequency = "10 GHz", waveguide = "WR-90" },
  walls:se { frequency = 1e5, source = "loop", radius = "2 cm", distance = "5 cm" },
  walls:se { frequency = 1e6, source = "magnetic", distance = "10 cm" },
  em.leaky { silver, em.shield { model = "aperture", length = "3 mm" }, combine = "power" }:se { frequency = f },
}

em.define_model { name = "released_film", inputs = { frequency = "Hz", sheet_resistance = "ohm/sq" },
  formula = function(x) return (1 + em.constants.z0 / (2 * x.sheet_resistance)):db() end }
gave.defined = silver:se { frequency = f, model = "released_film" }

local measured = em.measurement { name = "typed", frequency = f, se = { 44.1, 44.6, 44.3, 45.2, 46 } }
gave.read = em.read("spec/inputs/load.s2p", { reference = "spec/inputs/reference.s2p" })
gave.compare = em.compare(silver, measured, { models = { "woven", "mesh", "layer" }, tolerance = 3 })
gave.fit = em.fit(silver, measured, { model = "foil", free = { conductivity = { 1e2, 1e6 } } })
gave.fitted = gave.fit.shield:se { frequency = 1e9 }
local over = { { "warp.pitch", { "1 mm", "2 mm" } }, { "warp.yarn", { "F1002", "F1003" } }, { "frequency", f } }
gave.sweep = em.sweep(net, { model = "sheet", over = over })
gave.sliced = gave.sweep:slice { ["warp.pitch"] = "2 mm", ["warp.yarn"] = "F1003" }
gave.worst = em.sweep(net, { model = "sheet", over = over, reduce = "worst", target = 20 })
gave.design = em.design(net, { model = "sheet", frequency = f, polarization = "tm", target = "30 dB",
  vary = { ["warp.pitch"] = { "0.5 mm", "10 mm" } }, maximize = "warp.pitch" })
gave.spread = em.uncertainty(silver, { frequency = f, target = 47, samples = 500, seed = 3,
  vary = { conductivity = em.normal(nil, "6 %"), thickness = em.uniform("280 um", "310 um"),
    yarn_diameter = em.lognormal(nil, 0.02) } })

-- What is written, also from a table of the user's own.
gave.written = {}
local own = { frequency = f, se = gave.fabrics.default.se - 3 }
for index, data in ipairs { gave.fabrics.default, gave.sweep, gave.spread, measured, gave.fit.curves[1], own } do
  em.write(data, scratch .. "/data.csv")
  local file <close> = assert(io.open(scratch .. "/data.csv"))
  local heads, cells = file:read("l"), file:read("l"):gmatch("[^,]+")
  gave.written[index] = {}
  for head in heads:gmatch("[^,]+") do
    local cell = cells()
    gave.written[index][head] = tonumber(cell) or cell
  end
end
em.write(gave.stacks[1], scratch .. "/liner.s2p")
gave.read_back = em.read(scratch .. "/liner.s2p")
em.plot({ gave.fabrics.default, own, measured, title = "Three curves", labels = { "a", "b", "c" }, target = 40 },
  scratch .. "/figure.svg")
em.plot(gave.compare, scratch .. "/figure.pdf")

return gave
