local em = require "emshield"
local help = require "spec.support.help"

local near = help.near

local line = em.define_model { name = "straight", inputs = { frequency = "Hz", a = "", b = "" },
                               formula = function(x) return x.a + x.b * x.frequency end }
local level = em.define_model { name = "level", inputs = { frequency = "Hz", a = "dB" },
                                formula = function(x) return x.a + 0 * x.frequency end }
local ANY_LEVEL = { a = { -99, 99 } }

local function specimens(frequency, ...)
  local folder = help.folder()
  for k, se in ipairs { ... } do
    em.write(em.measurement { frequency = frequency, se = se }, ("%s/%d.csv"):format(folder, k))
  end
  return em.read(folder .. "/*.csv")
end

describe("a fit's points", function()
  it("are those in its band", function()
    local measured = em.measurement { frequency = { 1e9, 2e9, 3e9, 4e9 }, se = { 90, 20, 22, 90 } }
    local fit = em.fit(level, measured, { free = ANY_LEVEL, band = { "2 GHz", "3 GHz" } })
    near({ 21, 1, 2 }, { fit.values.a, fit.errors.a, #fit.residuals }, 1e-6)
  end)

  it("are weighted by a stated deviation, as in a weighted mean", function()
    local measured = em.measurement { frequency = { 1, 2 }, se = { 10, 11 }, std = { 1, 2 } }
    local fit = em.fit(level, measured, { free = ANY_LEVEL, weighted = true })
    near({ 10.2, math.sqrt(0.8) }, { fit.values.a, fit.errors.a }, 1e-6)
    near({ 0.2, -0.8 }, fit.residuals, 1e-6)
    near(10.5, em.fit(level, measured, { free = ANY_LEVEL }).values.a, 1e-6)
  end)

  it("are weighted by the specimens' spread", function()
    -- The means are 10 and 11, with standard errors of 1 and 2.
    local fit = em.fit(level, specimens({ 1e9, 2e9 }, { 9, 9 }, { 11, 13 }), { free = ANY_LEVEL, weighted = true })
    near({ 10.2, math.sqrt(0.8) }, { fit.values.a, fit.errors.a }, 1e-6)
  end)

  it("do not give all the weight to one at which the specimens agree by chance", function()
    local f, low, high = em.linspace(1e9, 2e9, 81), {}, {}
    for i = 1, #f do low[i], high[i] = i == 40 and 30 or 19, i == 40 and 30.001 or 21 end
    near(20.12, em.fit(level, specimens(f, low, high), { free = ANY_LEVEL, weighted = true }).values.a, 0.02)
  end)

  it("hide a difference between the specimens, so those are fitted one by one", function()
    local f = em.linspace(1e9, 2e9, 30)
    local ripple = 0.1 * (f * f):sin()
    local fit = em.fit(level, specimens(f, 19 + ripple, 20 + ripple, 21 + ripple), { free = ANY_LEVEL })
    near(1, fit.deviations.a, 1e-6)
    help.warns(fit, "the 3 specimens deviate by 1 dB")
  end)
end)

describe("a fit's band", function()
  -- By hand: the variance of the residuals is 1.2, the mean of x is 103, and Sxx = 10.
  local measured = em.measurement { frequency = { 101, 102, 103, 104, 105 }, se = { 1001, 1003, 1002, 1005, 1004 } }
  local expected = (1.2 * (0.2 + (measured.frequency - 103) ^ 2 / 10)):sqrt()
  local fit = em.fit(line, measured, { free = { a = { 1, 1e4 }, b = { -9, 9 } } })

  it("is that of linear regression, where independent errors would give 50 dB", function()
    local spread = em.uncertainty(fit, { samples = 1e5 })
    near(1, spread.std / expected, 0.01)
    near(fit.curves[1].se, spread.mean, 0.01)
    near(1, fit.curves[1].std / expected, 0.08)
    help.warns(em.uncertainty(fit, { frequency = 200 }), "outside the fitted frequencies")
  end)

  it("stays narrow where the data fix only a product", function()
    local film, f = em.layer { thickness = 1e-6, conductivity = 1e5 }, em.logspace(3e7, 1.5e9, 41)
    local tied = em.fit(film, em.measurement { frequency = f, se = film:se { frequency = f }.se + 0.3 * (f * f):sin() },
      { free = { conductivity = { 1e4, 1e6 }, thickness = { 1e-7, 1e-5 } } })
    near(1, em.uncertainty(tied).std / (tied.rms / math.sqrt(39)), 0.05) -- the standard error of a mean
  end)

  it("is cut off at a bound", function()
    local bounded = em.fit(level, em.measurement { frequency = 1, se = 5, std = 1 },
      { free = { a = { 5, 99 } }, weighted = true })
    local spread = em.uncertainty(bounded, { samples = 1e5 })
    near({ 5 + math.sqrt(2 / math.pi), math.sqrt(1 - 2 / math.pi) }, { spread.mean[1], spread.std[1] }, 0.01)
  end)

  it("adds to other tolerances", function()
    local partial = em.fit(em.shield { model = line, b = 1 }, em.measurement { frequency = 1, se = 20, std = 3 },
      { free = { a = { 1, 99 } }, weighted = true })
    local spread = em.uncertainty(partial, { vary = { b = em.normal(20, 4) }, samples = 1e5 })
    near(5, spread.std, 0.05)
    near({ 0.36, 0.64 }, { spread.sobol.fit.total, spread.sobol.b.total }, 0.02)
    help.fails(function() em.uncertainty(partial, { vary = { a = em.normal(1, 1) } }) end, "was fitted")
  end)

  it("is that of one curve, where there are several", function()
    local both = em.fit(line, { { measurement = measured, b = 0 }, { measurement = measured, b = 1 } },
      { free = { a = { 1, 1e4 } } })
    near(measured.frequency, em.uncertainty(both.curves[2]).mean - em.uncertainty(both).mean, 1e-6)
    help.fails(function() em.write(both, help.folder() .. "/fit.csv") end, "one of a fit's curves")
  end)

  it("needs errors", function()
    local exact = em.fit(level, em.measurement { frequency = 1, se = 5 }, { free = ANY_LEVEL })
    help.fails(function() em.uncertainty(exact) end, "errors are unknown")
  end)

  it("is drawn in a study, and a later section draws from it", function()
    local function study(name)
      return { sections = {
        { kind = "fit", shield = line, measurement = measured, free = { a = { 1, 1e4 }, b = { -9, 9 } },
          save_as = "it" },
        { kind = "uncertainty", fit = name, samples = 1e5 },
      } }
    end
    local folder = help.folder()
    near(1, em.report(study("it"), folder).sections[2].result.std / expected, 0.01)
    assert.matches("band about the fit", help.read(folder .. "/report.html"))
    help.fails(function() em.report(study("its"), folder) end, "no earlier fit")
  end)
end)

describe("a fit of a size in the model cell", function()
  it("has the band of linear propagation", function()
    local cloth = em.fabric { yarn = { diameter = 2e-4, conductivity = 1e5 }, pitch = 1.3e-3, weave = "plain" }
    local wave = { model = "cell", refinement = 1 }
    local frequency = em.array { 1e8, 1e9, 2e9, 3e9 }
    local function se(pitch) return cloth:with { pitch = pitch }:se(help.merge(wave, { frequency = frequency })).se end
    local measured = em.measurement { frequency = frequency, se = se(1.3e-3) + em.array { 0.1, -0.1, 0.1, -0.1 } }
    local fit = em.fit(cloth, measured, help.merge(wave, { free = { pitch = { 5e-4, 5e-3 } } }))
    local pitch, error = fit.values.pitch, fit.errors.pitch
    help.near(1.3e-3, pitch, error)
    help.near(1, fit.curves[1].std / ((se(pitch - error) - se(pitch + error)) / 2), 0.02)
  end)
end)
