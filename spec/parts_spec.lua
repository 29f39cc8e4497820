local em = require "emshield"
local help = require "spec.support.help"
local models = require "emshield.models.register"

local near, fails, J = help.near, help.fails, em.complex(0, 1)
local Z0 = 376.730313668
local F = em.linspace(8.2e9, 12.4e9, 5)
local OMEGA = 2 * math.pi * F
local GAP = em.layer { thickness = 3e-3, eps_r = em.complex(2, -0.1) }
local WAVES = {
  {}, { angle = 1, polarization = "te" }, { angle = 1, polarization = "tm" }, { angle = 0.5, azimuth = 0.4 },
  { source = "diffuse" }, { waveguide = "WR-90" }, { source = "magnetic", distance = 0.1 },
  { source = "loop", radius = 0.05, distance = 0.1 }, { fixture = "d4935" },
}

local function under(shield, wave) return shield:se(help.merge({ frequency = F }, wave)) end

-- A shunt on a line of the wave's impedance.
local function shunt_se(impedance, port) return (1 + (port or Z0) / (2 * impedance)):db() end

describe("a sheet", function()
  local impedance = 3 + J * (OMEGA * 2e-9 - 1 / (OMEGA * 1e-13))
  local circuit = em.sheet { resistance = 3, inductance = "2 nH", capacitance = "0.1 pF" }

  it("of R, L and C is their series circuit", function()
    near(shunt_se(impedance), under(circuit).se, 1e-7)
    near(shunt_se(impedance, Z0 / math.cos(1)), under(circuit, WAVES[2]).se, 1e-7)
    near(shunt_se(impedance, Z0 * math.cos(1)), under(circuit, WAVES[3]).se, 1e-7)
    near(20 * math.log(1 + Z0 / 6, 10), circuit:se { frequency = 1 / (2 * math.pi * math.sqrt(2e-22)) }.se, 1e-7)
    near(0, under(em.sheet { inductance = 1e-9 }).absorptance, 1e-12)
    near(0, under(circuit:with { capacitance = 0 }).se, 1e-12)
    near(0, under(circuit:with { resistance = math.huge }).se, 1e-12)
  end)

  it("takes any impedance, in any form and under every wave", function()
    for _, given in ipairs { impedance, em.tabulated { frequency = F, value = impedance },
      function(f) return em.complex(3, 4e-9 * math.pi * f - 1 / (2e-13 * math.pi * f)) end } do
      for _, wave in ipairs(WAVES) do
        near(under(circuit, wave).se, under(em.sheet { impedance = given }, wave).se, 1e-7)
      end
    end
  end)

  it("may differ between its directions", function()
    local crossed = em.sheet { inductance = 2e-9, warp_resistance = 3, warp_capacitance = 1e-13,
                               weft_impedance = J * 7 }
    near(shunt_se(impedance), under(crossed, { polarization = "tm" }).se, 1e-7)
    near(shunt_se(J * (7 + OMEGA * 2e-9)), under(crossed, { polarization = "te" }).se, 1e-7)
    near(shunt_se(impedance), under(crossed:with { rotation = "90 deg" }, { polarization = "te" }).se, 1e-7)
  end)

  it("refuses gain, and a direction of which nothing is said", function()
    fails(function() em.sheet { impedance = em.complex(-1, 5) } end, "negative real part, which is gain")
    fails(function() under(em.sheet { impedance = function() return em.complex(-1, 5) end }) end, "gain")
    fails(function() em.sheet { warp_inductance = 1e-9 } end, "math.huge for none")
    fails(function() em.sheet { resistance = 1, impedance = 2 } end, "not both")
  end)
end)

describe("a user's model that gives an impedance", function()
  local scope, ply
  local twin = em.sheet { resistance = 3, inductance = 1e-9 }
  local function define(name, inputs, outputs, formula)
    em.define_model { name = name, inputs = help.merge({ frequency = "Hz" }, inputs), outputs = outputs,
                      formula = formula }
  end
  setup(function()
    scope = models.scope()
    define("coil", { r = { unit = "ohm/sq", min = -10 }, l = "H" }, { impedance = "ohm/sq" },
      function(x) return em.complex(x.r, 2 * math.pi * x.frequency * x.l) end)
    ply = em.shield { model = "coil", r = 3, l = 1e-9 }
  end)
  teardown(function() local _ <close> = scope end)

  it("is that sheet under every wave, alone and in a stack", function()
    near(shunt_se(3 + J * OMEGA * 1e-9), under(ply).se, 1e-7)
    for _, wave in ipairs(WAVES) do
      near(under(twin, wave).se, under(ply, wave).se, 1e-9)
      near(under(em.stack { twin, GAP, twin }, wave).se, under(em.stack { ply, GAP, ply }, wave).se, 1e-9)
    end
    near(3e-3, em.stack { { type = "shield", model = "coil", r = 3, l = 0 }, GAP }:derived().thickness, 0)
  end)

  it("keeps its own outputs, and takes inputs in the call", function()
    near(5 + J * OMEGA * 1e-9, under(ply, { r = 5 }).impedance, 1e-9)
    near(3 + J * OMEGA * 1e-9, under(ply, { outputs = { "impedance" }, angle = 1 }).impedance, 1e-9)
    assert.is_nil(under(ply, { outputs = { "impedance" } }).se)
  end)

  it("has its complex impedance summed up by its size", function()
    local result = ply:with { r = 3, l = 4 / (2 * math.pi * 1e9) }:se { frequency = { 1e9 } }
    local column = require "emshield.support.result".column(result, "impedance")
    near(5, require "emshield.views.shared.summary".of(result, "ply", column).mean, 1e-12)
  end)

  it("serves the analyses", function()
    local measured = em.measurement { frequency = F, se = under(em.stack { twin, GAP, twin }).se }
    local fit = em.fit(em.stack { ply:with { l = 5e-9 }, GAP, ply }, measured, { free = { ["1.l"] = { 1e-10, 1e-8 } } })
    near(1e-9, fit.values["1.l"], 1e-14)
    local swept = em.sweep(ply:with { l = 0 }, { frequency = 1e9, over = { { "r", { 1, 2 } } } })
    near(shunt_se(em.array { 1, 2 }), swept.se, 1e-7)
    near({ 1, 2 }, swept.impedance, 1e-12)
  end)

  it("may be directional, and may follow the angle", function()
    define("strips", {}, { warp_impedance = "ohm/sq" }, function() return em.complex(2, 30) end)
    local strips = em.shield { model = "strips", rotation = "90 deg" }
    near(shunt_se(em.complex(2, 30)), under(strips, { polarization = "te" }).se, 1e-7)
    near(0, under(strips, { polarization = "tm" }).se, 1e-9)
    define("slanted", { angle = "rad" }, { impedance = "ohm/sq" }, function(x) return 10 / x.angle:cos() end)
    local slanted = em.stack { em.shield { model = "slanted" } }
    near(shunt_se(em.complex(10, 0)), under(slanted, WAVES[2]).se, 1e-7)
    fails(function() under(slanted, { source = "diffuse" }) end, "no single one")
  end)

  it("takes its inputs from each direction of a fabric", function()
    define("threads", { pitch = "m", yarn_resistance = "ohm/m", l = "H" }, { impedance = "ohm/sq" },
      function(x) return em.complex(x.pitch * x.yarn_resistance, 2 * math.pi * x.frequency * x.l) end)
    local net = em.fabric { yarn = "F1005", warp = { pitch = 1e-3 }, weft = { pitch = 2e-3 } }
    near(shunt_se(0.44 + J * OMEGA * 1e-9), under(net, { model = "threads", l = 1e-9, polarization = "te" }).se, 1e-7)
    near(shunt_se(0.22 + J * OMEGA * 1e-9),
      under(em.stack { net:with { model = "threads", model_inputs = { l = 1e-9 } } }, { polarization = "tm" }).se, 1e-7)
  end)

  it("refuses gain, and a model without one is no part", function()
    fails(function() under(em.stack { ply:with { r = -1 } }) end, "gain")
    fails(function() em.stack { em.shield { model = "foil" } } end, "'foil' gives no impedance")
  end)
end)

describe("a measured ply", function()
  local LOPSIDED = em.stack { em.sheet { impedance = em.complex(20, 60) }, GAP }
  local function measured(shield, wave)
    local truth = under(shield, wave)
    return em.measurement(help.merge(wave, { frequency = F, s11 = truth.s11, s21 = truth.s21, s22 = truth.s22 }))
  end

  it("cascades by Redheffer's product", function()
    local s11, s21, delay = em.complex(-0.6, 0.3), em.complex(0.2, 0.4), (-J * OMEGA * 5e-3 / 299792458):exp()
    local one = em.measurement { frequency = { 8e9, 13e9 }, s11 = { s11, s11 }, s21 = { s21, s21 } }
    near(s21 * s21 * delay / (1 - (s11 * delay) ^ 2),
      under(em.stack { one, em.layer { thickness = 5e-3 }, one }).s21, 1e-9)
  end)

  it("stands for what was measured, under that wave", function()
    for _, wave in ipairs { {}, WAVES[2], WAVES[3], { waveguide = "WR-90" }, { fixture = "d4935" } } do
      for _, shield in ipairs { LOPSIDED, GAP, em.layer { thickness = 1e-4, conductivity = 1e5 } } do
        local one = measured(shield, wave)
        local expected, found = under(em.stack { shield, GAP, shield }, wave), under(em.stack { one, GAP, one }, wave)
        for _, name in ipairs { "se", "s11", "s22", "absorptance" } do near(expected[name], found[name], 1e-6, name) end
        local on_metal = help.merge(wave, { backing = "metal" })
        near(under(shield, on_metal).reflection_loss, under(em.stack { one }, on_metal).reflection_loss, 1e-6)
      end
    end
  end)

  it("may be a plain through, half a wave, a series element or a short", function()
    for _, case in ipairs { { 0, 1 }, { 0, -1 }, { 0.5, 0.5 }, { -1, 0 } } do
      local found = em.stack { { type = "measured_ply", frequency = { 1e9 }, s11 = { case[1] }, s21 = { case[2] } } }
        :se { frequency = 1e9 }
      near(case[1], found.s11, 1e-6)
      near(case[2], found.s21, 1e-6)
    end
  end)

  it("is read from a file, with its mass and thickness", function()
    local path = help.folder() .. "/ply.s2p"
    em.write(under(LOPSIDED), path)
    local pair = em.stack { em.read(path, { thickness = 3e-3, mass_per_area = 0.1 }), times = 2 }
    near(under(em.stack { LOPSIDED, times = 2 }).se, under(pair).se, 1e-4)
    near(6e-3, pair:derived().thickness, 1e-15)
    near(0.2, pair:derived().mass_per_area, 1e-15)
  end)

  it("serves a sweep of the gap", function()
    local one, over = measured(LOPSIDED, {}), { { "2.thickness", { 1e-3, 2e-3 } }, { "frequency", F } }
    near(em.sweep(em.stack { LOPSIDED, GAP, LOPSIDED }, { over = over }).se,
      em.sweep(em.stack { one, GAP, one }, { over = over }).se, 1e-6)
  end)

  it("refuses any other wave or frequency", function()
    local plain, guided = em.stack { measured(GAP, {}) }, em.stack { measured(GAP, { waveguide = "WR-90" }) }
    for index = 2, #WAVES do
      fails(function() under(plain, WAVES[index]) end, "was measured with a plane wave at normal incidence")
    end
    fails(function() under(guided) end, 'was measured with waveguide = "22.86 mm"', "em.retrieve")
    fails(function() under(em.stack { measured(GAP, WAVES[2]) }, WAVES[3]) end, '"te"', '"tm"')
    fails(function() em.stack { measured(GAP, WAVES[2]) }:with { ["1.polarization"] = false } end, "'polarization'")
    fails(function() plain:se { frequency = 1e9 } end, "not extrapolated to 1 GHz")
    fails(function() em.stack { em.measurement { frequency = { 1e9 }, se = { 30 } } } end, "both S11 and S21")
  end)

  it("warns of gain, and of points too far apart", function()
    -- Each port alone gets back 98 %, and both together 196.0 %.
    local active = em.measurement { frequency = { 1e9 }, s11 = { 0.7 }, s21 = { 0.7 } }
    help.warns(em.stack { active }:se { frequency = 1e9 }, "up to 96.0 % more power")
    local long = em.stack { measured(em.layer { thickness = 0.03 }, {}) }
    assert.same({}, { table.unpack(under(long).warnings) })
    help.warns(long:se { frequency = 9e9 }, "turns by up to 38°")
  end)
end)
