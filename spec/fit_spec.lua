local em = require "emshield"
local help = require "spec.support.help"

local near = help.near
local f = em.logspace(3e7, 1.5e9, 41)
local function synthetic(shield, options)
  return em.measurement { name = "synthetic", frequency = f,
    se = shield:se(help.merge({ frequency = f }, options or {})).se }
end

describe("em.compare", function()
  local cloth = em.library.fabrics.neruda_3

  it("ranks every model that applies, and says why the rest do not", function()
    local measured = em.measurement { frequency = { 1e8, 1e9 },
      se = cloth:se { frequency = { 1e8, 1e9 }, model = "mesh" }.se - { 0.01, -0.03 } }
    local ranked = em.compare(cloth, measured)
    assert.equal("mesh", ranked[1].model)
    near({ -0.01, math.sqrt(5e-4), 0.03, 1e9 },
      { ranked[1].bias, ranked[1].rms, ranked[1].worst, ranked[1].worst_frequency }, 1e-12)
    assert.is_true(ranked[1].within)
    assert.is_false(ranked[#ranked].within)
    for k = 2, #ranked do assert.is_true(ranked[k].rms > ranked[k - 1].rms - 1e-9) end
    assert.same({ { model = "grid", reason = "needs an 'enclosure'" } }, ranked.skipped)
  end)

  it("leaves out 0 Hz, with a warning", function()
    help.warns(em.compare(cloth, em.measurement { frequency = { 0, 1e9 }, se = { 40, 40 } }), "left out")
  end)

  it("refuses a shield on metal, as a fit does", function()
    local layer, measured = em.layer { thickness = 1e-3 }, em.measurement { frequency = 1e9, se = 40 }
    help.fails(function() em.compare(layer, measured, { backing = "metal" }) end, "metal backing")
    help.fails(function() em.fit(layer, measured, { backing = "metal", free = { eps_r = { 1, 2 } } }) end,
      "metal backing")
  end)
end)

describe("em.fit", function()
  it("has the values, errors and correlation of linear regression", function()
    local line = em.define_model { name = "line", inputs = { frequency = "Hz", a = "dB", b = "dB" },
                                   formula = function(x) return x.a + x.b * x.frequency end }
    -- By hand: Sxx = 10, Sxy = 8, and the squares of the residuals sum to 3.6.
    local fit = em.fit(line, em.measurement { frequency = { 1, 2, 3, 4, 5 }, se = { 1, 3, 2, 5, 4 } },
      { free = { a = { -50, 50 }, b = { -9, 9 } } })
    near({ 0.6, 0.8 }, { fit.values.a, fit.values.b }, 1e-6)
    near({ math.sqrt(1.2 * 1.1), math.sqrt(0.12) }, { fit.errors.a, fit.errors.b }, 1e-6)
    near(-3 / math.sqrt(11), fit.correlations.a.b, 1e-6)
    near({ 0.4, -0.8, 1, -1.2, 0.6 }, fit.residuals, 1e-6)
    assert.same({}, fit.warnings)
  end)

  it("needs no first guess, over twelve decades", function()
    local net = em.fabric { yarn = { diameter = 1e-4, resistance = 300 }, pitch = 2e-3 }
    local fit = em.fit(net:with { pitch = 1, ["yarn.resistance"] = 1e-3 }, synthetic(net),
      { free = { ["yarn.resistance"] = { 1e-4, 1e8 }, pitch = { "0.2 mm", "1 m" } } })
    near({ 1, 1 }, { fit.values["yarn.resistance"] / 300, fit.shield.pitch / 2e-3 }, 1e-6)
  end)

  it("finds the right turn of the phase in s21", function()
    local slab = em.layer { thickness = 0.5, eps_r = 7.3, loss_tangent = 0.002 }
    local band = em.linspace(1e9, 3e9, 301)
    local fit = em.fit(em.layer { thickness = 0.5 },
      em.measurement { frequency = band, s21 = slab:se { frequency = band }.s21 },
      { to = "s21", free = { eps_r = { 1, 30 }, loss_tangent = { 0, 1 } } })
    near({ 7.3, 0.002 }, { fit.values.eps_r, fit.values.loss_tangent }, 1e-7)
  end)

  it("joins several measurements, each under its own conditions", function()
    local sheet = em.sheet { warp_resistance = 5, weft_resistance = 0.2 }
    local fit = em.fit(sheet:with { warp_resistance = 1, weft_resistance = 1 }, {
      { measurement = synthetic(sheet, { polarization = "te" }), polarization = "te" },
      { measurement = synthetic(sheet, { polarization = "tm" }), polarization = "tm" },
    }, { free = { warp_resistance = { 0.01, 100 }, weft_resistance = { 0.01, 100 } } })
    near({ 5, 0.2 }, { fit.values.warp_resistance, fit.values.weft_resistance }, 1e-6)
    assert.equal(2, #fit.curves)
  end)

  it("searches around inputs that the model refuses", function()
    local row = em.shield { model = "grating", pitch = 1e-3, radius = 2e-4, conductivity = 1e6 }
    near(2e-4, em.fit(row, synthetic(row), { free = { radius = { 1e-5, 2e-3 } } }).values.radius, 1e-9)
  end)

  it("warns of a bound, and of what the data cannot tell", function()
    local film = em.layer { thickness = 1e-6, conductivity = 1e5 }
    help.warns(em.fit(film, synthetic(film), { free = { conductivity = { 1e2, 1e4 } } }), "upper bound")
    help.warns(em.fit(film, synthetic(film), { free = { conductivity = { 1e4, 1e6 }, thickness = { 1e-7, 1e-5 } } }),
      "cannot separate 'conductivity' from 'thickness'")
    local idle = em.fit(film, synthetic(film), { free = { conductivity = { 1e4, 1e6 }, mass_density = { 1, 1e4 } } })
    help.warns(idle, "do not determine 'mass_density'")
    assert.equal(math.huge, idle.errors.mass_density)
  end)

  it("warns of a trend in the residuals, and not of noise", function()
    local sheet, free = em.sheet { resistance = 1 }, { free = { resistance = { 0.01, 100 } } }
    help.warns(em.fit(sheet, em.measurement { frequency = f, se = em.linspace(48, 37, #f) }, free), "trend")
    assert.same({}, em.fit(sheet, em.measurement { frequency = f, se = 40 + (f * f):sin() }, free).warnings)
  end)

  it("keeps to one model, and leaves it with the fitted fabric", function()
    local cloth, free = em.library.fabrics.neruda_1, { conductivity = { 1e3, 1e6 } }
    local measured = synthetic(cloth, { model = "mesh" })
    near(measured.se, em.fit(cloth, measured, { model = "mesh", free = free }).shield:se { frequency = f }.se, 1e-6)
    help.fails(function() em.fit(cloth, { measured, { measurement = measured, angle = 0.5 } }, { free = free }) end,
      "give 'model'")
  end)

  it("names a mistake before it starts", function()
    local film, measured = em.layer { thickness = 1e-6 }, em.library.measurements.lopez
    help.fails(function() em.fit(film, measured, { free = { conductivty = { 1, 2 } } }) end,
      "did you mean 'conductivity'")
    help.fails(function() em.fit(film, measured, { free = { conductivity = { 2, 1 } } }) end, "lower bound")
    help.fails(function() em.fit(film, measured, { free = { eps_r = { 1, 2 } }, to = "s21" }) end, "no phase")
    help.fails(function() em.fit(film, measured, { free = { eps_r = { 1, 2 }, mu_r = { 1, 2 } } }) end,
      "as many points")
  end)
end)

local folder, it_with_files = help.INSTRUMENT_FILES, help.with_instrument_files(it, pending)
describe("real measurements", function()
  it_with_files("give Rexolite's permittivity from an air line", function()
    local fit = em.fit(em.layer { thickness = "149.89 mm" }, em.read(folder .. "/airline_rexolite_PAL.txt"),
      { to = "s21", free = { eps_r = { 1, 20 } } })
    near(2.47, fit.values.eps_r, 0.01)
  end)

  it_with_files("give that of glass in WR-90", function()
    local fit = em.fit(em.layer { thickness = "5.85 mm" }, em.read(folder .. "/wr90_GLASS_*"),
      { waveguide = "WR-90", free = { eps_r = { 1, 50 }, conductivity = { 0, 10 } } })
    near(6.38, fit.values.eps_r, 0.05)
  end)

  it_with_files("show by their phases that FR4's magnitudes mislead", function()
    help.warns(em.fit(em.layer { thickness = "2 mm" }, em.read(folder .. "/wr90_FR4_*"), { waveguide = "WR-90",
      before = "82 mm", after = "81 mm", free = { eps_r = { 1, 50 }, conductivity = { 0, 10 } } }),
      "misses the phase")
  end)
end)
