-- Every public function, with wrong types and extreme values. `make sanitize` runs this under the sanitizers.
local em = require "emshield"
local help = require "spec.support.help"
local lfs = require "lfs"

local pick, huge = help.pick, math.huge
local cloth, f = em.library.fabrics.neruda_1, em.array { 1e8, 5e8, 1e9 }
local net = em.fabric { yarn = { radius = 1e-4, metal = "copper", price = 9 }, pitch = 1e-3, thickness = 1e-3 }
local laminate = em.stack { net, em.layer { thickness = 1e-3, eps_r = 4 },
  em.sheet { warp_resistance = 1, weft_resistance = 9 } }
local measured = em.measurement { frequency = f, se = { 40, 41, 39 } }
local grid = em.sweep(net, { frequency = f, over = { { "pitch", { 1e-3, 2e-3 } } } })
local cycle = {}
cycle[1], cycle.type, cycle.yarn = cycle, "stack", cycle

local NUMBERS = { 0, -0.0, 1, -1, 2, 0.5, 1e-9, 1e9, 5e-324, 1e-300, 1e-150, 1e150, 1e300, 1.7e308, huge, -huge, 0 / 0,
  math.maxinteger, math.mininteger }
local OTHERS = {
  "", "x", "1 mm", "1e999 m", "%s %d", "\0", "\255", "te", "mesh", "pitch", "frequency", "se", "a.svg", "a.csv", true,
  false, type, io.stdout, coroutine.create(type),
  {}, { {} }, { 1, "x" }, { 1, nil, 3 }, { 1, 2 }, { 0, huge }, { [true] = 1 }, { from = 1 }, { re = 1, im = -1 },
  { type = "debye" }, { type = 1 }, cycle,
  em.complex(1, -1), em.complex(1e300, -1e300), em.complex(0, 0), f, em.array { -huge, 0, huge }, em.complex(f, -f),
  cloth, laminate, measured, grid,
  em.library.yarns.F1001, em.normal(1, 1), em.models.foil, function() return 1 end, function() error({}) end,
  cloth:se { frequency = f },
}

---Arguments with one value changed, removed or added, at any depth.
local function mutated(value)
  if type(value) ~= "table" or getmetatable(value) or value == cycle then
    return pick(math.random() < 0.6 and NUMBERS or OTHERS)
  end
  local copy, keys = help.merge(value), {}
  for key in pairs(value) do keys[#keys + 1] = key end
  table.sort(keys, function(a, b) return tostring(a) < tostring(b) end)
  local chance, key = math.random(), keys[1] and pick(keys) or 1
  if chance < 0.05 then
    copy[key] = nil
  elseif chance < 0.1 then
    copy[pick { #value + 1, "outputs", "model", "name", "angle", 0.5 }] = mutated()
  else
    copy[key] = mutated(chance < 0.85 and value[key] or nil)
  end
  return copy
end

---Whether there is a NaN anywhere in a value: in a list, a complex number or an array too.
local function has_nan(value, seen)
  if type(value) == "userdata" and value.totable then return has_nan(value:totable()) end
  if type(value) == "userdata" and value.re then return has_nan { value.re, value.im } end
  if type(value) ~= "table" then return value ~= value end
  seen = seen or {}
  if seen[value] then return false end
  seen[value] = true
  for _, field in pairs(value) do
    if has_nan(field, seen) then return true end
  end
  return false
end

local wave = { frequency = f, angle = 0.3, polarization = "te" }
local wires = { frequency = f, pitch = 1e-3, radius = 1e-4, conductivity = 1e5, mu_r = 2 }
local CALLS = {
  quantity = { "1 mm", "m" }, linspace = { 1, 2, 3 }, logspace = { 1, 2, 3 }, array = { { 1, 2 } }, complex = { 1, 2 },
  threads = { 2 },
  skin_depth = { { frequency = f, conductivity = 1, mu_r = 1 } },
  intrinsic_impedance = { { frequency = f, conductivity = 1, eps_r = 2 } },
  wave_impedance = { { frequency = f, source = "electric", distance = 1 } },
  wire_impedance = { { frequency = f, radius = 1e-4, conductivity = 1e7, coating = 1e-6 } },
  yarn = { { diameter = 1e-4, metal = "nickel", metal_share = 0.2, linear_density = 1e-5 } },
  fabric = { { thickness = 1e-3, warp = { yarn = { radius = 1e-4, metal = "silver", coating = 1e-6 }, pitch = 1e-3,
    pattern = "2:6" }, weft = { yarn = "F1001", density = 500 },
               hole = { length = 0.01, width = 0.002, area = 1 }, rotation = 1 } },
  knit = { { yarn = "F1005", wale_pitch = 1e-3, course_pitch = 8e-4, loop_length = 4e-3, contact_resistance = 2 } },
  cell = { { period = { 1e-3, 1e-3 }, refinement = 1,
    paths = { { yarn = "F1005", points = { { 0, 0, 0 }, { 1e-3, 0, 0 } } } } } },
  nonwoven = { { mass_per_area = 0.01, thickness = 1e-4, fibre = "carbon_fibre",
    enclosure = { length = 1, width = 2, height = 3 } } },
  printed_mesh = { { pitch = 2e-4, line_width = 5e-6, thickness = 1e-6, metal = "copper" } },
  layer = { { thickness = 1e-3, conductivity = 1, eps_r = 2, loss_tangent = 0.1, mu_r = 2 } },
  sheet = { { warp_resistance = 1, weft_resistance = 2, rotation = 1 } },
  stack = { { cloth, { type = "layer", thickness = 1 }, times = 2 } },
  shield = { { model = "aperture", length = 1e-3 } },
  leaky = { { cloth, { model = "hole_array", diameter = 1e-3, pitch = 1e-2 }, combine = "power" } },
  enclosure = { { wall = cloth, cube_side = 1, contents = { { cross_section = 0.1 }, { shield = cloth, area = 1 } },
    leaks = { { type = "seam", length = 1, resistance = 1 }, { type = "opening", diameter = 0.1 } } } },
  seam = { { length = 1, resistance = 1, stitch = 1e-3, overlap = 1e-3, gap = 1e-4, count = 2 } },
  opening = { { length = 0.1, width = 0.01, count = 2 } },
  panel = { { shield = cloth, area = 1 } },
  debye = { { static = 5, infinite = 2, relaxation_time = 1e-9 } },
  mixture = { { law = "bruggeman", host = 2, filler = { eps_r = 9, conductivity = 1 }, loading = 0.2, shape = "fibre",
    aspect_ratio = 9 } },
  tabulated = { { frequency = { 1, 2 }, value = { 3, 4 } } },
  define_model = { { name = "mine", inputs = { x = { unit = "m", default = 1, valid = { 0, 1 } },
    kind = { choices = { "a" } } }, outputs = { se = "dB" }, formula = function(x) return x.x end } },
  measurement = { { frequency = { 1, 2 }, se = { 3, 4 }, thickness = 1, fixture = "d4935" } },
  read = { help.ROOT .. "/spec/inputs/load.s2p",
    { reference = help.ROOT .. "/spec/inputs/reference.s2p", ports = { 1, 2 }, thickness = 1 } },
  read_material = { help.ROOT .. "/spec/inputs/material.csv",
    { thickness = 1e-3, columns = { eps_real = 2, eps_imaginary = 3 }, negative = "noise", frequency_unit = "GHz" } },
  write = { laminate:se(wave), "a.s2p" }, plot = { { measured, labels = { "x" }, target = 3 }, "a.svg" },
  compare = { cloth, measured, { models = { "mesh", "woven" }, tolerance = 3 } },
  fit = { cloth, { { measurement = measured, thickness = 1e-3 } },
    { model = "foil", to = "se", free = { conductivity = { 1, 1e6 } } } },
  sweep = { net, { over = { { "pitch", { 1e-3, 2e-3 } }, { "model", { "mesh", "sheet" } } }, frequency = f,
    reduce = "share", across = { "pitch" }, target = { { from = 1e8, to = 1e9, level = 3 } } } },
  design = { net, { frequency = f, target = 30, vary = { pitch = { 1e-3, 1e-2 } },
    choose = { ["yarn.radius"] = { 1e-4 } }, minimize = "cost" } },
  uncertainty = { net, { frequency = f, samples = 9, seed = 1, percentiles = { 5 }, target = 30,
                         vary = { pitch = em.normal(1e-3, 1e-5), ["yarn.radius"] = em.lognormal(1e-4, 0.1),
                           rotation = em.uniform(0, 1) } } },
  retrieve = { laminate[2]:se { frequency = f }, { thickness = 1e-3, before = 0, magnetic = true } },
  series = { { by = "washes", band = { 1e8, 1e9 }, frequency = f,
    samples = { { at = 0, measurement = measured, thickness = 1e-3 }, { at = 5, shield = cloth } } } },
  absorber = { laminate[2], { frequency = f, thickness = { 1e-3, 2e-3 } } },
  percolation = { { loading = 0.05, threshold = 0.01, exponent = 2, scale = 1e3 } },
  fit_percolation = { { loading = { 0.02, 0.03, 0.05, 0.08, 0.1 }, conductivity = { 0.1, 0.4, 1.6, 4.9, 8.1 } } },
  help = { "uniform" }, normal = { 1, 1 }, lognormal = { 1, 1 }, uniform = { 1, 2 },
  report = { { title = "t", seed = 1, frequency = 1e9, shields = { a = { type = "sheet", resistance = 1 } },
    measurements = { m = { frequency = { 1e9 }, se = { 3 } } }, sections = {
    { kind = "curves", shields = { { shield = "a", label = "b", angle = 1 } }, measurements = { "m" }, target = 3 },
    { kind = "table", columns = { { "a", "m" } }, rows = { { 1 } } },
    { kind = "compare", shield = "a", measurement = "m" },
    { kind = "sweep", shield = "a", over = { { "angle", { 0 } } }, range = { 0, 1 } },
    { kind = "fit", shield = "a", measurement = "m", free = { resistance = { 1, 1e3 } }, save_as = "b" },
    { kind = "design", shield = "b", target = 3, choose = { resistance = { 1, 2 } } },
    { kind = "uncertainty", shield = "b", samples = 5, vary = { resistance = em.uniform(1, 2) }, target = 3,
      confidence = 0.5 },
  } }, "out" },
}
local slab = help.merge(wave, { thickness = 1e-3, conductivity = 10, eps_r = 2, mu_r = 2 })
local MODELS = {
  foil = { frequency = f, conductivity = 1e4, thickness = 1e-4, eps_r = 2, mu_r = 2, source = "magnetic",
    distance = 1 },
  aperture = { frequency = f, length = 1e-2, width = 1e-3, count = 2, depth = 1e-3 },
  woven = { frequency = f, conductivity = 1e4, thickness = 1e-4, aperture = 1e-3, count = 9, mu_r = 1 },
  metallized = { frequency = f, conductivity = 1e4, thickness = 1e-4, aperture = 1e-3, mu_r = 1 },
  perforated = { frequency = f, aperture = 1e-3, depth = 1e-3, open_area = 0.5, wire_diameter = 1e-4,
    conductivity = 1e7 },
  mesh = help.merge(wires, wave, { coating = 1e-6 }), grid = help.merge(wires, { wall_distance = 1 }),
  grating = help.merge(wires, wave, { coating = 1e-6, eps_r = 3, order = 2 }),
  grid_pitch = { frequency = f, se = 20, radius = 1e-4, conductivity = 1e4, wall_distance = 1 },
  hole = { fabric_se = 30, length = 0.01, width = 0.002, area = 1, warp_density = 1e3, weft_density = 1e3 },
  cloth = help.merge(wave, { diameter = 2e-4, pitch = 1e-3, conductivity = 1e5, mu_r = 2, coating = 1e-6, crimp = 0.1,
    crossings = "insulated" }),
  cell = { frequency = 1e8, diameter = 2e-4, pitch = 1e-3, conductivity = 1e6, weave = "1", refinement = 1 },
  layer = slab, stack = slab, sheet = help.merge(wave, { sheet_resistance = 1 }),
  measured = { frequency = f, measured_se = 30 },
  knit = help.merge(wave, { diameter = 1e-4, yarn_resistance = 200, wale_pitch = 1e-3, course_pitch = 8e-4,
    loop_length = 4e-3, sheet_resistance = 2 }),
  nonwoven = help.merge(wave, { mass_per_area = 0.01, conductivity = 6e4, mass_density = 1800 }),
  printed_mesh = help.merge(wave, { pitch = 2e-4, line_width = 5e-6, thickness = 1e-6, conductivity = 1e7 }),
  hole_array = { frequency = f, diameter = 1e-3, pitch = 1e-2, depth = 1e-3 },
}
local ROUNDS = tonumber(os.getenv("EMSHIELD_ROUNDS")) or 150

local function withstands(name, action, arguments)
  it(name, function()
    assert.is_table(arguments, "this function has no valid call to start from")
    action(table.unpack(arguments))
    for round = 1, ROUNDS do
      math.randomseed(round)
      local changed = round % 3 == 0 and mutated(mutated(arguments)) or mutated(arguments)
      local ok, result = pcall(action, table.unpack(changed, 1, 4))
      assert.is_true(ok and (not has_nan(result) or result.type ~= nil) or help.is_clean(result),
        ("round %d: %s"):format(round, result))
    end
  end)
end

it("the search for a NaN finds one inside a result's arrays", function()
  local poisoned <close> = io.tmpfile() -- a userdata that stands in for an array, as none can be given a NaN
  local methods = getmetatable(poisoned).__index
  methods.totable = function() return { 1, 0 / 0 } end
  finally(function() methods.totable = nil end)
  assert.is_true(has_nan { se = poisoned })
  assert.is_true(has_nan { parts = { f, poisoned } })
  assert.is_false(has_nan(laminate:se(wave)))
end)

describe("bad input gives a result or a clean error in", function()
  local threads = em.threads()
  before_each(function()
    lfs.chdir(help.folder())
    io.output("printed.txt")
  end)
  after_each(function()
    em.threads(threads)
    io.output():close()
    io.output(io.stdout)
  end)
  teardown(function() lfs.chdir(help.ROOT) end)

  for name, action in pairs(em) do
    if type(action) == "function" then
      withstands("em." .. name, function(...)
        local result = action(...)
        if type(result) == "table" and type(result.se) == "function" then
          return result:se { frequency = f }, result:derived()
        end
        return result
      end, CALLS[name])
    end
  end
  for name, model in pairs(em.models) do withstands("em.models." .. name, model, { MODELS[name] }) end
  for name, action in pairs(em.bessel) do withstands("em.bessel." .. name, action, { 1, em.complex(1, 2) }) end
  for name, method in pairs(getmetatable(f).methods) do withstands("array:" .. name, method, { f, 2, 3 }) end
  for _, name in ipairs { "__add", "__sub", "__mul", "__div", "__pow", "__unm", "__index" } do
    withstands(name, getmetatable(f)[name], { f, 2 })
  end
  for index, options in ipairs { wave, { frequency = f, source = "diffuse" },
    { frequency = 1e10, waveguide = 0.02, outputs = { "layer_absorptance" } } } do
    withstands("stack:se, case " .. index, laminate.se, { laminate, options })
  end
  withstands("layer:se near a loop", laminate[2].se,
    { laminate[2], { frequency = 1e6, source = "loop", radius = 0.1, distance = 0.1 } })
  withstands("fabric:se", net.se, { net, help.merge(wave, { model = "grating" }) })
  withstands("fabric:with", net.with, { net, { ["yarn.radius"] = 1e-5, density = 100 } })
  withstands("fabric:models", net.models, { net, { frequency = f } })
  withstands("fabric:derived", net.derived, { net, 1e9 })
  withstands("yarn:derived", net.yarn.derived, { net.yarn, 1e9 })
  withstands("sweep:slice", grid.slice, { grid, { pitch = 1e-3 } })
end)
