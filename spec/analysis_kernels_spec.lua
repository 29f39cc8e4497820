-- The small kernels in csrc/analysis, each against values that were found another way.
local em = require "emshield"
local help = require "spec.support.help"
local compute = require("emshield.models.kernels").compute

local near = help.near

describe("a fit's errors", function()
  -- A line through y = 1, 3, 2, 5, 4 at x = 1 to 5 leaves 3.6, and the inverse of XᵀX is [1.1, −0.3; −0.3, 0.1].
  it("are those of linear regression", function()
    local scatter = compute("residual_scatter", { squares = 3.6, freedom = 3 }).scatter
    near(1.0954451150103322, scatter, 1e-14)
    near(0.34641016151377546, compute("standard_error", { variance = 0.1, scatter = scatter }).error, 1e-14)
    near(0.34641016151377546, compute("standard_error", { variance = 1e-3, scatter = scatter, slope = 10 }).error,
      1e-14)
    near(-3 / math.sqrt(11), compute("correlation", { covariance = -0.3, first = 1.1, second = 0.1 }).correlation,
      1e-14)
  end)

  it("are not strained in a linear model, and are where the squares rise faster", function()
    local function strain(values, mean, steps)
      local function squares(about) return ((em.array(values) - about) ^ 2):sum() end
      return compute("fit_strain", { squares = squares(mean), least = squares(3), scatter = 2, steps = steps }).strain
    end
    near(1, strain({ 0, 4, 4, 4 }, 1, -2), 1e-14) -- the mean is 3, with a standard error of 1
    near(3, strain({ 0, 4, 4, 4 }, 9, 2), 1e-14)
    near(0.5, strain({ 0, 4, 4, 4 }, 3.5, 0.5), 1e-14)
  end)

  it("are kept by two points an axis", function()
    local reach = compute("axis_reach", { axes = 3 }).reach
    near(1, em.array { reach, -reach, 0, 0, 0, 0 }:std(), 1e-14)
  end)

  it("count a ratio's level in nepers, beside its phase", function()
    local ratio = em.complex(0.03, 0.04):exp()
    near(0.05, compute("ratio_misfit", { level = ratio:db(), phase = ratio:arg() }).misfit, 1e-14)
    near(0.03, compute("ratio_misfit", { level = ratio:db() }).misfit, 1e-14)
  end)

  it("of a counted share are the binomial's", function()
    near(0.003, compute("counted_share", { share = 0.1, samples = 1e4 }).error, 1e-15)
  end)
end)

describe("a search's scale", function()
  for scale, case in pairs { linear = { 2, 18, 10 }, log = { 2, 18, 6 }, root = { 2, 18, 8 },
                             warped = { 0, 18, 9 / 548.3170351552121 } } do -- cosh 7
    it(("has its middle, and the slope of its values: %s"):format(scale), function()
      local function at(place)
        return compute("scale", { scale = scale, low = case[1], high = case[2], place = place })
      end
      near({ case[1], case[3], case[2] }, at(em.array { 0, 0.5, 1 }).value, 1e-12)
      for _, place in ipairs { 0.01, 0.7 } do
        near(1, (at(place + 1e-6).value - at(place - 1e-6).value) / 2e-6 / at(place).slope, 1e-7)
      end
    end)
  end
end)

describe("a tolerance", function()
  it("has its family's quantiles", function()
    local function value(family, share, low, high)
      return compute("tolerance", { family = family, share = share, centre = 10, spread = 0.5, low = low,
        high = high }).value
    end
    local Z = 1.959963984540054 -- the normal's quantile at 97.5 %
    near(10 + Z / 2, value("normal", 0.975, -1e9, 1e9), 1e-9)
    near(10 + Z / 2, value("normal", 0.95, 10, 1e9), 1e-9)
    near(10 * math.exp(Z / 2), value("lognormal", 0.975, 1e-99, 1e99), 1e-9)
    near(9, value("uniform", 0.25, 8, 12), 1e-12)
  end)
end)

describe("a specimen", function()
  it("of 40 dB, 2 mm and 0.5 g/cm³ has 80 dB·cm³/g and 400 dB·cm²/g", function()
    local mass = compute("specimen_mass", { thickness = 2e-3, density = 500 })
    assert.same({ density = 500, mass_per_area = 1 }, mass)
    assert.same(mass, compute("specimen_mass", { thickness = 2e-3, mass_per_area = 1 }))
    assert.same({ sse = 80, sse_per_thickness = 400 }, compute("specific_shielding", help.merge(mass, { se = 40 })))
    near(0.8, compute("retention", { se = 40, baseline = 50 }).retention, 1e-15)
  end)

  it("has one loss, however its table gives it", function()
    local conductivity = 0.0556325028 -- S/m, for ε″ = 1 at 1 GHz
    for form, loss in pairs { imaginary = 1, tangent = 0.25, conductivity = conductivity } do
      local found = compute("tabulated_constant", { frequency = 1e9, real = 4, loss = loss, form = form })
      near({ em.complex(4, -1), 0.25, conductivity, 0.2449786631 },
        { found.passive, found.loss_tangent, found.conductivity, found.loss_angle }, 1e-8, form)
    end
  end)
end)
