local em = require "emshield"
local help = require "spec.support.help"
local slabs = require "spec.support.slabs"

local function law(loading, threshold, exponent, scale)
  local values = {}
  for k, share in ipairs(loading) do
    values[k] = share > threshold and scale * (share - threshold) ^ exponent or 1e-12
  end
  return values
end

describe("percolation", function()
  it("is a conductivity, so that a design finds the least loading", function()
    local film = em.layer { thickness = "0.1 mm",
      conductivity = em.percolation { loading = "5 %", threshold = "1 %", exponent = 2, scale = 1e6 } }
    help.near(20 * math.log(1 + em.constants.z0 * 1600 * 1e-4 / 2, 10), film:se { frequency = 1e5 }.se, 1e-6)
    help.near(0, film:with { ["conductivity.loading"] = "0.5 %" }:se { frequency = 1e5 }.se, 1e-12)
    local design = em.design(film, { frequency = 1e5, target = "20 dB", minimize = "conductivity.loading",
                                     vary = { ["conductivity.loading"] = { 0, "30 %" } } })
    help.near(0.01 + math.sqrt(18 / em.constants.z0 / 1e-4 / 1e6), design.values["conductivity.loading"], 1e-6)
  end)

  it("is fitted to random series, with or without insulating samples", function()
    math.randomseed(5)
    for _ = 1, 20 do
      local threshold, exponent, scale = help.log_uniform(1e-3, 0.03), help.uniform(1.2, 4), help.log_uniform(1e2, 1e7)
      local loading = { 0.08, 0.002, 0.005, 0.01, 0.02, 0.04, 0.06, 0.12, math.random() < 0.5 and 0 or nil }
      local fit = em.fit_percolation { loading = loading, conductivity = law(loading, threshold, exponent, scale) }
      local found = fit.values
      help.near(1, { found.threshold / threshold, found.exponent / exponent, found.scale / scale }, 1e-5)
    end
  end)

  it("states errors that match the scatter of repeated fits", function()
    math.randomseed(6)
    local loading, exponents, variance = { 0.012, 0.015, 0.02, 0.03, 0.05, 0.08, 0.12, 0.2 }, {}, 0
    for trial = 1, 60 do
      local noisy = law(loading, 0.01, 2, 1e4)
      for k = 1, #noisy do noisy[k] = noisy[k] * math.exp(0.05 * slabs.gaussian()) end
      local fit = em.fit_percolation { loading = loading, conductivity = noisy }
      exponents[trial], variance = fit.values.exponent, variance + fit.errors.exponent ^ 2 / 60
    end
    help.near(1, em.array(exponents):std() / math.sqrt(variance), 0.25)
  end)

  it("says what the data leave open", function()
    local loading = { 0.02, 0.04, 0.08 }
    help.warns(em.fit_percolation { loading = loading, conductivity = law(loading, 0.01, 2, 1e4) }, "are unknown")
    loading[4] = 0.1
    help.warns(em.fit_percolation { loading = loading, conductivity = law(loading, -0.01, 2, 1e4) }, "not determined")
    help.fails(function() em.fit_percolation { loading = { 1, 2, 5 }, conductivity = { 1, 2, 3 } } end, '"5 %"')
    help.fails(function() em.fit_percolation { loading = loading, conductivity = { 0, 0, 1, 2 } } end, "three or more")
  end)

  it("is spelt by its type in a study, where a fit can be saved for a design", function()
    local loading = { 0.02, 0.03, 0.05, 0.09 }
    local results = em.report({ frequency = 1e5, sections = {
      { kind = "curves", shields = { { type = "layer", thickness = 1e-4,
        conductivity = { type = "percolation", loading = 0.05, threshold = 0.01, exponent = 2, scale = 1e6 } } } },
      { kind = "percolation", loading = loading, conductivity = law(loading, 0.01, 2, 1e6),
        shield = { type = "layer", thickness = 1e-4 }, save_as = "film" },
      { kind = "design", shield = "film", target = 20, minimize = "conductivity.loading",
        vary = { ["conductivity.loading"] = { 0, 0.3 } } },
    } }, help.folder())
    assert.matches("29.9 dB", results.sections[1].finding, 1, true)
    help.near(0.031859, results.sections[3].result.values["conductivity.loading"], 1e-5)
  end)
end)
