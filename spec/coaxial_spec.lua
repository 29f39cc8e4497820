-- The coaxial holder of ASTM D4935. The tables of expected values are printed by spec/support/coaxial.py.
local Context = require "emshield.support.context"
local em = require "emshield"
local help = require "spec.support.help"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"

local Z0, INNER, OUTER = 376.730313668, 0.0165, 0.038
local BAND = { 3e7, 3e8, 1.5e9 }
local ONE_WAY = em.sheet { warp_resistance = 0.44, weft_resistance = math.huge }
local COPPER = { diameter = 1e-4, metal = "copper" }
local NET = em.fabric { yarn = COPPER, pitch = 1e-3 }

local function held(shield, options)
  options = options or {}
  options.frequency, options.fixture = options.frequency or BAND, "d4935"
  return shield:se(options)
end

local function plies(gap, rotation)
  return em.stack { ONE_WAY, em.layer { thickness = gap }, ONE_WAY:with { rotation = rotation } }
end

local function solved(parts, log)
  local context = Context.new(log or Log.new(), "holder")
  return kernels.compute("coaxial", { frequency = em.array(BAND) }, context, nil, parts)
end

-- At 1.5 GHz the reference converges slowly: its last extrapolation is a step of up to 0.7 dB.
local function near_strips(expected, se)
  for i, value in ipairs(expected) do help.near(value, se[i], BAND[i] < 1e9 and 0.15 or 0.5) end
end

describe("the coaxial holder", function()
  it("is a plane wave to a shield without a direction", function()
    local measured = em.library.fabrics.neruda_1
    for _, shield in ipairs {
      em.sheet { resistance = 2 }, em.layer { thickness = 1e-5, metal = "copper" }, NET, measured,
      NET:with { model = "mesh" }, NET:with { model = "grating" }, em.fabric { measured_se = 40 },
      em.nonwoven { mass_per_area = 0.01, fibre = { conductivity = 6e4, mass_density = 1800 } },
      em.shield { model = "foil", thickness = 1e-5, conductivity = 1e6 }, em.stack { NET, measured },
    } do
      local plane, holder = shield:se { frequency = BAND }, held(shield)
      assert.equal(plane.model, holder.model)
      assert.same(plane.warnings, holder.warnings)
      help.near(plane.se, holder.se, 1e-9)
    end
  end)

  it("tends to the plane wave as the direction fades, at any depth of shielding", function()
    local function with(weft_pitch)
      local cloth = em.fabric { yarn = COPPER, warp = { pitch = 1e-3 }, weft = { pitch = weft_pitch } }
      return em.stack { cloth, em.layer { thickness = 2e-3, eps_r = 3, conductivity = 1, mu_r = 2 },
        cloth:with { rotation = 0.4 }, em.layer { thickness = 3e-3, metal = "copper" }, cloth,
        em.sheet { resistance = 50 } }
    end
    local plane, holder = with(1e-3):se { frequency = BAND }, held(with(1.000001e-3))
    assert.is_true(plane.se[3] > 10000)
    help.near(plane.se, holder.se, 1e-3)
    help.near(plane.s11, holder.s11, 1e-6)
    help.near(plane.s22, holder.s22, 1e-6)
  end)

  it("gives a one-way sheet the conductance of the chords that join the conductors, at low frequency", function()
    local conductance, steps = 0, 2000
    for k = 1, steps do
      local y = INNER * (k - 0.5) / steps
      conductance = conductance + 4 * INNER / steps / (math.sqrt(OUTER ^ 2 - y ^ 2) - math.sqrt(INNER ^ 2 - y ^ 2))
    end
    local line = Z0 / (2 * math.pi) * math.log(OUTER / INNER)
    help.near(20 * math.log(1 + line * conductance / 0.44 / 2, 10), held(ONE_WAY, { frequency = { 1, 1e4 } }).se, 1e-3)
  end)

  it("gives one-way sheets what currents on strips give", function()
    near_strips({ 38.02, 20.32, 5.57 }, held(ONE_WAY).se)
    near_strips({ 42.03, 23.48, 7.82 }, held(plies(5e-3, 0)).se)
    near_strips({ 49.51, 39.97, 19.95 }, held(plies(5e-3, math.pi / 2)).se)
  end)

  it("keeps the charge of thin wires on them, and apart where their crossings are insulated", function()
    local admittance = 1 / (0.44 + em.complex(0, 2e-9 * math.pi) * em.array(BAND))
    local wires = { kind = "network", thickness = 1e-9, pitch = 1e-3, admittance_xx = admittance,
      warp_inductance = 1e-9 }
    near_strips({ 36.64, 17.88, 3.74 }, solved { wires }.se)
    wires.admittance_yy, wires.weft_inductance = admittance, 1e-9
    local log = Log.new()
    near_strips({ 47.86, 32.02 }, solved({ wires }, log).se)
    assert.matches("resonate in the holder.*at 1.5 GHz", log:lines()[1]) -- where the reference gives 9.39
    assert.is_true(held(NET:with { crossings = "insulated" }).se[1] < held(NET).se[1] - 10)
  end)

  it("gives sheets that lie askew on a dielectric what the line's modes give", function()
    local first = em.sheet { warp_resistance = 1, weft_resistance = 8 }
    local core = em.layer { thickness = 2e-3, eps_r = em.complex(4, -1) }
    local second = em.sheet { warp_resistance = 30, weft_resistance = 5, rotation = 0.6 }
    local forward = held(em.stack { first, core, second }, { frequency = { 3e7, 1.5e9 } })
    local backward = held(em.stack { second, core, first }, { frequency = { 3e7, 1.5e9 } })
    help.near({ em.complex(-0.99047, 0.00202), em.complex(-0.97966, 0.00476) }, forward.s11, 2e-4)
    help.near({ em.complex(9.6164e-3, 1.4992e-3), em.complex(6.1389e-3, -5.5696e-3) }, forward.s21, 1e-4)
    help.near(forward.s21, backward.s21, 1e-10)
    help.near(forward.s11, backward.s22, 1e-10)
  end)

  it("does not care how the whole is turned, and sums sheets that touch", function()
    local turned = em.stack { ONE_WAY:with { rotation = 1 }, em.layer { thickness = 1e-3 },
      ONE_WAY:with { rotation = 0.3 } }
    help.near(held(plies(1e-3, 0.7)).se, held(turned).se, 1e-6)
    help.near(held(plies(1e-3, 0)).se, held(plies(1e-3, 1e-6)).se, 0.01)
    local touching = em.stack { ONE_WAY, ONE_WAY:with { rotation = "90 deg" } }
    help.near(20 * math.log(1 + Z0 / 0.88, 10), held(touching).se, 1e-6)
  end)

  it("follows a tensor without real axes as it does its two sheets a hair apart", function()
    local resistive = { kind = "network", admittance_xx = 0.2, admittance_yy = 0.05 }
    local reactive = { kind = "network", admittance_xx = em.complex(0, -0.15), admittance_yy = 0.02, rotation = 0.7 }
    help.near(solved { resistive, { kind = "layer", thickness = 1e-9 }, reactive }.se,
      solved { resistive, reactive }.se, 0.03)
  end)

  it("loses no power in lossless plies, and its outputs agree", function()
    local wires = em.fabric { weft = { yarn = { diameter = 1e-4, conductivity = math.huge }, pitch = 1e-3 } }
    local lossless = held(em.stack { wires, em.layer { thickness = 1e-3, eps_r = 3 }, wires:with { rotation = 1 } })
    help.near(1, lossless.s11:abs() ^ 2 + lossless.s21:abs() ^ 2, 1e-8)
    local result = held(plies(1e-3, 1))
    help.near(1, result.reflectance + result.transmittance + result.absorptance, 1e-12)
    help.near(result.transmittance, 10 ^ (-result.se / 10), 1e-12)
    help.near(result.reflectance, result.s11:abs() ^ 2, 1e-12)
    local backed = held(em.stack { wires, em.layer { thickness = 0.01 } }, { backing = "metal" })
    help.near(0, backed.reflection_loss, 1e-6)
    assert.equal(math.huge, held(em.stack { wires, em.layer { thickness = 1e-3, conductivity = math.huge } }).se[1])
  end)

  it("gives each point of a sweep what it gives alone", function()
    local rotation = em.linspace(0, math.pi / 2, 12)
    local swept = held(plies(1e-3, rotation), { frequency = 1e9 }).se
    for i = 1, #rotation do help.near(held(plies(1e-3, rotation[i]), { frequency = 1e9 }).se, swept[i], 1e-9) end
  end)

  it("gives a weft alone the same by `cloth` and by `cell`, far above a plane wave's 3 dB", function()
    local weft = held(em.fabric { weft = { yarn = COPPER, pitch = 1e-3 } }).se
    local cell = em.cell { period = { 1e-3, 1e-3 },
      paths = { { yarn = COPPER, points = { { 0, 0, 0 }, { 1e-3, 0, 0 } } } } }
    assert.is_true(weft[1] > 35)
    help.near(weft, held(cell).se, 0.1)
  end)

  it("warns outside its band, and where a formula cannot follow a direction", function()
    assert.same({}, held(ONE_WAY).warnings)
    for _, shield in ipairs { ONE_WAY, NET, NET:with { model = "mesh" } } do
      help.warns(held(shield, { frequency = 1e6 }), "below 30 MHz")
      help.warns(held(shield, { frequency = "2 GHz" }), "above 1.5 GHz")
    end
    help.warns(held(plies(3e-4, math.pi / 4)), "resonate in the holder")
    help.warns(held(ONE_WAY, { frequency = 4e9 }), "feeds modes that travel")
    help.warns(held(em.fabric { weft = { yarn = COPPER, pitch = 1e-3 }, model = "grating" }), "a plane wave's se")
  end)

  it("refuses what has no meaning in it", function()
    local settings = { angle = 0.3, waveguide = "WR-90", polarization = "te", azimuth = 1, source = "diffuse" }
    for name, value in pairs(settings) do
      for _, shield in ipairs { ONE_WAY, NET:with { model = "mesh" } } do
        help.fails(function() held(shield, { [name] = value }) end, name, "fixture", "has no meaning")
      end
    end
    help.fails(function() NET:se { frequency = 1e9, fixture = "d4953", model = "mesh" } end, "d4935")
    help.fails(function() held(NET:with { enclosure = { cube_side = 1 } }) end, "fixture", "enclosure")
    help.fails(function() held(NET:with { enclosure = { cube_side = 1 }, model = "cloth" }) end, "fixture")
    help.fails(function() held(ONE_WAY, { outputs = { "layer_absorptance" } }) end, "ask for 'absorptance'")
    help.fails(function() held(em.stack { ONE_WAY, em.layer { thickness = 1e-3 }, times = 33 }) end, "at most 32")
  end)
end)
