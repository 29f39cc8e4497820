-- The statistics of agreement, against values worked by hand, and the wave that analyses take from a measurement.
local core = require "emshield.core"
local em = require "emshield"
local help = require "spec.support.help"
local kernels = require "emshield.models.kernels"

describe("the statistics of agreement", function()
  it("leave a point without transmission out of a band's mean", function()
    assert.equal(30, core.finite_mean(em.array { 10, math.huge, 20, 60 }))
    assert.equal(math.huge, core.finite_mean(em.array { math.huge, math.huge }))
  end)

  it("take the RMS of real and of complex values", function()
    assert.equal(5, core.rms(em.array { 1, -7 }))
    assert.equal(2.5, core.rms(em.array { em.complex(3, -4), 0, 0, 0 }))
  end)

  it("count a prediction above a lower bound as agreeing", function()
    help.near({ 3, 0, -2 }, kernels.compute("se_residual",
      { predicted = em.array { 43, 43, 38 }, measured = 40, is_bound = em.array { 0, 1, 1 } }).residual, 0)
  end)

  it("weigh a point by its standard error, pooled over ten degrees of freedom on each side", function()
    help.near({ 2, 0.25 }, core.point_weights(em.array { 0.5, 4 }, 1), 1e-15)
    -- Six specimens have five degrees of freedom, so two neighbours a side: (4·36 + 126)/5/6 = 9 dB² beside the peak.
    local deviations = {}
    for k = 1, 41 do deviations[k] = k == 21 and math.sqrt(126) or 6 end
    help.near({ 6 ^ -0.5, 1 / 3, 1 / 3 }, core.point_weights(em.array(deviations), 6):slice(18, 20), 1e-15)
    -- Fifteen points allow one neighbour: (2·36 + 126)/3/6 = 11 dB².
    help.near({ 6 ^ -0.5, 11 ^ -0.5 }, core.point_weights(em.array(deviations):slice(14, 28), 6):slice(6, 7), 1e-15)
  end)

  it("give the margin to a shielding or a reflection loss, which is endless where no level holds", function()
    help.near({ 5, 2, math.huge }, kernels.compute("target_margin", { value = em.array { 35, -12, -math.huge },
      level = em.array { 30, 10, -math.huge }, sense = em.array { 1, -1, 1 } }).margin, 0)
  end)
end)

describe("the wave of a measurement", function()
  local Z0, FREQUENCY = 376.730313668, { 9e9, 1e10 }
  local film = em.sheet { resistance = 10 }
  local woven = em.fabric { thickness = "295 um", conductivity = 1.71e4, density = "13 /cm", yarn_diameter = "251 um" }
  ---A sheet of 10 Ω/sq under a te wave has se = dB(1 + Z0/(2R·cos θ)).
  local function measured(cosines, wave)
    return em.measurement(help.merge(wave, { frequency = FREQUENCY, se = (1 + Z0 / 20 / em.array(cosines)):db() }))
  end
  local oblique = measured({ 0.5, 0.5 }, { angle = "60 deg", polarization = "te" })
  local guided = measured((1 - (299792458 / 0.04572 / em.array(FREQUENCY)) ^ 2):sqrt(), { waveguide = "WR-90" })

  it("lights the shield in a comparison, a fit and a series", function()
    for _, one in ipairs { oblique, guided } do
      help.near(0, em.compare(film, one)[1].rms, 1e-6)
      help.near(10, em.fit(film:with { resistance = 1 }, one, { free = { resistance = { 1, 100 } } }).values.resistance,
        1e-5)
      local trial = em.series { by = "resistance", unit = "ohm/sq", shield = film,
                                samples = { { at = 10, measurement = one }, { at = 10, shield = film } } }
      help.near(one.se:mean(), { trial.prediction.se[1], trial.se[2] }, 1e-6)
    end
  end)

  it("gives way to the options", function()
    help.near((1 + Z0 / em.array { 20, 20 }):db(), em.compare(film, oblique, { angle = 0 })[1].se, 1e-6)
    help.near(0, em.compare(film, guided, { polarization = "te" })[1].rms, 1e-6)
  end)

  it("is named where a model cannot take it, or where samples differ in it", function()
    help.warns(em.compare(woven, guided, { models = { "woven" } }), "was measured in a waveguide 22.86 mm wide")
    assert.equal("cloth", require("emshield.analysis.compare").own_model(woven, guided, {}))
    help.warns(em.series { by = "resistance", shield = film,
      samples = { { at = 5, measurement = oblique }, { at = 10, measurement = guided } } }, "not all measured")
  end)

  it("puts a sheet that conducts one way into the holder, where a plane wave would find 3 dB", function()
    -- Currents on strips (spec/support/coaxial.py) give these for 0.44 Ω/sq.
    local one_way = em.sheet { warp_resistance = 0.44, weft_resistance = math.huge }
    local held = em.measurement { frequency = { 3e7, 3e8, 1.5e9 }, se = { 38.02, 20.32, 5.57 }, fixture = "d4935" }
    help.near(0, em.compare(one_way, held)[1].residuals, 0.2)
    help.near(3, em.compare(one_way, held, { polarization = "unpolarized" })[1].se, 0.02)
    help.near(0, em.fit(one_way, held, { free = { warp_resistance = { 0.01, 100 } } }).residuals, 0.2)
    help.near(21.3, em.series { samples = { held, { label = "model", shield = one_way } } }.se, 0.2)
  end)

  it("changes nothing for an even cloth in the holder, even under a model that knows no polarization", function()
    local curve = { frequency = { 1e8, 1e9 }, se = { 55, 50 } }
    local plain, held = em.measurement(curve), em.measurement(help.merge(curve, { fixture = "d4935" }))
    local expected, ranked = em.compare(woven, plain), em.compare(woven, held)
    assert.same({}, ranked.warnings)
    assert.equal(#expected, #ranked)
    for index, row in ipairs(expected) do help.near(row.se, ranked[index].se, 0.01, row.model) end
    local options = { free = { conductivity = { 1e3, 1e6 } } }
    assert.same(em.fit(woven, plain, options).values, em.fit(woven, held, options).values)
  end)

  it("gives a retrieval its guide, and keeps it from an oblique one", function()
    local slab = em.layer { thickness = "2 mm", eps_r = 4 }:se { frequency = FREQUENCY, waveguide = "WR-90" }
    local data = { frequency = FREQUENCY, s11 = slab.s11, s21 = slab.s21, thickness = "2 mm" }
    help.near(4, em.retrieve(em.measurement(help.merge(data, { waveguide = "WR-90" }))).eps_r.re, 1e-6)
    help.fails(function() em.retrieve(em.measurement(help.merge(data, { angle = 0.5 }))) end, "measured at an angle")
  end)
end)
