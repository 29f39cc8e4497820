local em = require "emshield"
local help = require "spec.support.help"

local near, uniform, log_uniform, pick = help.near, help.uniform, help.log_uniform, help.pick
local LIGHT_SPEED, Z0 = 299792458, 376.730313461771
local ripstop = em.fabric { sheet_resistance = "0.05 ohm/sq", thickness = "0.08 mm", density = "230 /in",
  yarn_diameter = "80 um" }

local function random_yarn(pitch, most_fill)
  local radius = uniform(0.01, most_fill) * pitch / 2
  return help.merge({ radius = radius }, pick {
    { conductivity = log_uniform(1e2, 1e8) }, { conductivity = math.huge },
    { conductivity = log_uniform(1e3, 1e7), mu_r = log_uniform(1, 100) },
    { conductivity = 6e7, coating = radius * log_uniform(1e-4, 0.3) } })
end

local function random_cloth()
  local function direction()
    local pitch = log_uniform(2e-4, 5e-3)
    return { yarn = random_yarn(pitch, 0.95), pitch = pitch }
  end
  return em.fabric(help.merge({ rotation = uniform(-3, 3), crossings = pick { "bonded", "insulated" } },
    pick { direction(), { warp = direction(), weft = direction() }, { warp = direction() }, { weft = direction() } }))
end

---Turning a cloth mixes its two directions, so rounding grows as the ratio of their admittances does.
local function rounding(cloth, frequency)
  local function se(polarization)
    return cloth:with { rotation = 0 }:se { frequency = frequency, polarization = polarization }.se
  end
  return 1e-10 + 1e-14 * 10 ^ ((se "te" - se "tm"):abs():max() / 20)
end

local function property(name, rounds, check)
  it(name, function()
    for seed = 1, rounds do
      math.randomseed(seed)
      check("seed " .. seed)
    end
  end)
end

describe("over random fabrics, `cloth`", function()
  it("equals `grating` within 0.05 dB for a pitch under λ/30", function()
    local checked = 0
    for seed = 1, 500 do
      math.randomseed(seed)
      local pitch = log_uniform(1e-4, 5e-3)
      local yarn = random_yarn(pitch, 0.9)
      local wave = { frequency = LIGHT_SPEED / pitch / log_uniform(30, 3e4), polarization = pick { "te", "tm" },
        angle = uniform(0, 2 * yarn.radius / pitch < 0.7 and 1.3 or 0.7) } -- docs/validation.md has the rest
      local result = em.fabric { weft = { yarn = yarn, pitch = pitch } }:se(wave)
      if not result.warnings[1] then
        near(em.models.grating(help.merge(yarn, wave, { pitch = pitch })).se, result.se, 0.05, "seed " .. seed)
        checked = checked + 1
      end
    end
    assert.is_true(checked > 450)
  end)

  property("is passive, and loses nothing in perfect yarns", 200, function(what)
    local wave = { frequency = em.logspace(1e3, 3e11, 18), angle = uniform(0, 1.5), azimuth = uniform(-3, 3) }
    local cloth = random_cloth()
    local result = cloth:se(wave)
    assert.is_true((result.reflectance + result.transmittance):max() < 1 + rounding(cloth, wave.frequency), what)
    local perfect = em.fabric { yarn = { radius = uniform(1e-5, 4e-4), conductivity = math.huge }, pitch = 1e-3,
      crossings = pick { "bonded", "insulated" }, rotation = uniform(-3, 3) }:se(wave)
    near(1, perfect.reflectance + perfect.transmittance, 1e-9, what)
  end)

  property("is reciprocal in a stack", 100, function(what)
    local a, b = random_cloth(), random_cloth()
    local gap = em.layer { thickness = log_uniform(1e-3, 0.1), eps_r = uniform(1, 4) }
    local wave = { frequency = em.logspace(1e6, 1e10, 5), angle = uniform(0, 1.4), polarization = pick { "te", "tm" } }
    local forward, backward = em.stack { a, gap, b }:se(wave).s21, em.stack { b, gap, a }:se(wave).s21
    near(forward, backward, rounding(a, wave.frequency) + rounding(b, wave.frequency), what)
    a, b = a:with { rotation = 0 }, b:with { rotation = 0 }
    near(1, em.stack { a, gap, b }:se(wave).s21 / em.stack { b, gap, a }:se(wave).s21, 1e-9, what)
  end)

  property("gives dB(1 + Z0/2R) at low frequency", 100, function(what)
    local pitch, per_metre, crimp = log_uniform(2e-4, 5e-3), log_uniform(1, 1e5), uniform(0, 0.2)
    local cloth = em.fabric { yarn = { diameter = uniform(0.01, 1.5) * pitch, resistance = per_metre }, pitch = pitch,
      crimp = crimp }
    near(20 * math.log(1 + Z0 / (2 * per_metre * pitch * (1 + crimp)), 10), cloth:se { frequency = 1 }.se, 1e-6, what)
  end)

  property("is the same by its yarn and by its sheet resistance", 100, function(what)
    local pitch, per_metre = log_uniform(2e-4, 5e-3), log_uniform(0.1, 1e4)
    local diameter = uniform(0.01, 0.95) * pitch
    local wave = { frequency = em.logspace(1e5, 4e10, 9), angle = uniform(0, 1.4) }
    near(em.fabric { yarn = { diameter = diameter, resistance = per_metre }, pitch = pitch }:se(wave).se,
      em.fabric { sheet_resistance = per_metre * pitch, yarn_diameter = diameter, pitch = pitch }:se(wave).se,
      1e-7, what)
  end)

  property("has no step in frequency", 30, function(what)
    local se = random_cloth():se { frequency = em.logspace(1e3, 1e12, 4000) }.se
    assert.is_true((se:slice(2) - se:slice(1, #se - 1)):abs():max() < 1, what)
  end)

  property("is no worse than `sheet` where the pitch is coarse, and says so", 40, function(what)
    local row = { pitch = 1e-3, radius = uniform(1e-5, 4e-4), conductivity = pick { 1e6, math.huge },
      frequency = LIGHT_SPEED / 1e-3 * uniform(0.3, 0.95), polarization = "te" }
    local net = em.fabric { weft = { yarn = { radius = row.radius, conductivity = row.conductivity }, pitch = 1e-3 } }
    local exact, wave = em.models.grating(row).se, { frequency = row.frequency, polarization = "te" }
    local result, sheet = net:se(wave), net:with { model = "sheet" }:se(wave)
    assert.is_true(math.abs(result.se - exact) <= math.abs(sheet.se - exact) + 0.01, what)
    help.warns(result, "wavelength")
  end)
end)

describe("`cloth`", function()
  local function copper(fill) return em.fabric { yarn = { diameter = fill * 1e-3, metal = "copper" }, pitch = 1e-3 } end

  it("is Casey's mesh for thin bonded wires, in te and tm", function()
    for _, polarization in ipairs { "te", "tm" } do
      local wave = { frequency = em.logspace(1e6, 3e9, 5), angle = 1, polarization = polarization }
      near(copper(0.004):se(help.merge(wave, { model = "mesh" })).se, copper(0.004):se(wave).se, 0.05)
    end
  end)

  it("scales with the cosine for perfect wires lit along their length", function()
    local row = em.fabric { warp = { yarn = { diameter = 5e-4, conductivity = math.huge }, pitch = 1e-3 } }
    near(em.models.grating { frequency = 1e9 * math.cos(1), pitch = 1e-3, radius = 2.5e-4, conductivity = math.huge,
      polarization = "te" }.se, row:se { frequency = 1e9, angle = 1, polarization = "tm" }.se, 0.01)
  end)

  it("is a uniform layer where the yarns touch, and warns before that", function()
    local f = em.logspace(1e3, 1e8, 6)
    local closed = copper(1.2):se { frequency = f }
    near(em.layer { thickness = 1.2e-3, conductivity = 5.8e7 * math.pi * 0.6e-3 ^ 2 / 1e-3 / 1.2e-3 }
      :se { frequency = f:slice(1, 3) }.se, closed.se:slice(1, 3), 1e-3)
    help.warns(closed, "touch or overlap")
    help.warns(copper(0.995):se { frequency = 1e3 }, "nearly touch")
  end)

  it("allows for plies so close that their openings interact", function()
    local close = em.stack { copper(0.1), times = 2 }:se { frequency = 1e9 }
    assert.is_true(close.se_low < close.se - 3)
    local spaced = em.stack { copper(0.1), em.layer { thickness = 5e-3 }, copper(0.1) }
    local apart = spaced:se { frequency = 1e9 }
    assert.is_true(apart.se_low > apart.se - 1)
  end)

  it("has its charges screened by a neighbour, as far as they reach", function()
    local row = em.fabric { warp = { yarn = { diameter = "20 um", conductivity = math.huge }, pitch = "1 mm" } }
    local wave = { frequency = 1e8, angle = em.array { 45, 60, 75 } * math.pi / 180, polarization = "tm" }
    local function against(...) return em.stack { row, ... }:se(wave).se end
    -- From a moment method for the equivalent strips in layered media.
    near({ 51.66, 48.65, 42.94 }, against(em.layer { thickness = 2e-3, conductivity = 1 }), 0.05)
    near({ 51.66, 48.65, 42.94 }, against(em.sheet { resistance = 100 }), 0.05)
    near(against(), against(em.layer { thickness = 1e-3 }, em.sheet { resistance = 1e3 }), 0.05)
  end)

  it("warns of a magnetic layer within reach, and of yarns wider than the cloth is thick", function()
    local ferrite = em.layer { thickness = 5e-4, mu_r = 10 }
    help.warns(em.stack { ferrite, copper(0.05) }:se { frequency = 1e8 }, "magnetic layer")
    help.warns(em.stack { copper(0.05), ferrite }:se { frequency = 1e8 }, "magnetic layer")
    assert.same({}, em.stack { copper(0.05), em.layer { thickness = 1e-3 }, ferrite }:se { frequency = 1e8 }.warnings)
    help.warns(copper(0.3):with { thickness = 1e-4 }:se { frequency = 1e8 }, "wider than the cloth is thick")
  end)

  it("warns that tm at an angle leaves out the capacitance of insulated crossings", function()
    local enamelled = copper(0.3):with { crossings = "insulated" }
    help.warns(enamelled:se { frequency = 1e9, angle = 1.3, polarization = "tm" }, "capacitance")
    assert.same({}, enamelled:se { frequency = 1e9 }.warnings)
  end)

  it("warns where the yarns are too magnetic or too poor for the static row", function()
    local function lit(yarn) return em.fabric { yarn = yarn, pitch = 1e-3 }:se { frequency = 9e9, angle = 1 } end
    help.warns(lit { radius = 3e-4, conductivity = 1, mu_r = 50 }, "wavelength inside them")
    help.warns(lit { radius = 3e-4, conductivity = 1 }, "barely conduct")
  end)
end)

describe("the default", function()
  it("sees the openings of a net that is given by its sheet resistance", function()
    local net = em.fabric { sheet_resistance = "0.1 ohm/sq", pitch = "5 mm", yarn_diameter = "0.2 mm" }
    local exact = em.models.grating { frequency = 1e9, pitch = 5e-3, radius = 1e-4, polarization = "te",
      conductivity = 5e-3 / (0.1 * math.pi * 1e-8) }.se
    near(exact, net:se { frequency = 1e9 }.se, 0.05)
    near(exact, em.stack { net }:se { frequency = 1e9 }.se, 0.05)
    near(20 * math.log(1 + Z0 / 0.2, 10), net:se { frequency = 1e9, model = "sheet" }.se, 1e-9)
  end)

  it("is `woven` where that was measured, and `cloth` from twice either limit, without a step", function()
    local silver, f = em.library.fabrics.neruda_1, em.logspace(1e9, 4e9, 2001)
    local function se(shield, frequency, model) return shield:se { frequency = frequency, model = model }.se end
    local default, paper, rows = se(silver, f), se(silver, f, "woven"), se(silver, f, "cloth")
    for i = 1, #f do
      if f[i] <= 1.5e9 or f[i] >= 3e9 then near(f[i] <= 1.5e9 and paper[i] or rows[i], default[i], 1e-12) end
      if i > 1 then near(default[i - 1], default[i], 0.01) end
    end
    near((se(silver, 2.25e9, "woven") + se(silver, 2.25e9, "cloth")) / 2, se(silver, 2.25e9), 1e-12)
    local plated = silver:with { conductivity = { 17700, 26550, 35400 } }
    paper, rows = se(plated, 1e9, "woven"), se(plated, 1e9, "cloth")
    near({ paper[1], (paper[2] + rows[2]) / 2, rows[3] }, se(plated, 1e9), 1e-12)
  end)

  it("does not warn of the formula where it has given way, as the named one does", function()
    local f = em.logspace(1e9, 4e10, 200)
    assert.not_matches("jumps", table.concat(ripstop:se { frequency = f }.warnings))
    help.warns(ripstop:se { frequency = f, model = "woven" }, "jumps")
  end)

  it("keeps the S-parameters and the loop of a measured cloth whose pitches differ", function()
    local cloth = em.library.fabrics.lopez
    local function s21(wave) return em.stack { cloth }:se { frequency = 1e9, polarization = wave }.s21 end
    near((s21("te"):abs() ^ 2 + s21("tm"):abs() ^ 2) / 2, s21():abs() ^ 2, 1e-15)
    near((s21 "te" + s21 "tm"):arg(), s21():arg(), 1e-12)
    local loop = { frequency = 1e7, source = "loop", radius = 0.05, distance = 0.2 }
    near(em.layer { thickness = "360 um", conductivity = 2040 }:se(loop).se, cloth:se(loop).se, 0.05)
    help.warns(cloth:se(loop), "mean of their impedances")
  end)
end)
