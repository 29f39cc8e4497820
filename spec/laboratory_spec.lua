-- What a laboratory's data may do to the percolation fit and to a retrieval, and the formulas of its holder.
local em = require "emshield"
local help = require "spec.support.help"
local kernels = require "emshield.models.kernels"
local slabs = require "spec.support.slabs"

local function said(result, phrase) return table.concat(result.warnings, "\n"):find(phrase, 1, true) ~= nil end

describe("em.fit_percolation", function()
  local LOADING = { 0.005, 0.01, 0.02, 0.03, 0.05, 0.08, 0.1 }

  local function scattered(loading, threshold, exponent, scale, matrix, scatter)
    local conductivity = {}
    for k, share in ipairs(loading) do
      local exact = matrix + scale * math.max(share - threshold, 0) ^ exponent
      conductivity[k] = exact * math.exp(scatter * slabs.gaussian())
    end
    return em.fit_percolation { loading = loading, conductivity = conductivity }
  end

  it("gives the values and the errors of a 30-digit solution", function()
    local fit = em.fit_percolation { loading = LOADING, conductivity = { 1e-11, 0.1, 11, 34, 180, 600, 590 } }
    -- mpmath: the root of the gradient of the squares over the last six, and s²·(JᵀJ)⁻¹ there.
    local values, errors = fit.values, fit.errors
    help.near(1, { values.threshold / 0.0088992306061, values.exponent / 2.0275194704,
      values.scale / 99374.543897 }, 1e-9)
    help.near(1, { errors.threshold / 0.00037653394164, errors.exponent / 0.16776094583,
      errors.scale / 53633.712369 }, 1e-8)
    help.near(0.076234054057, fit.rms, 1e-10)
    assert.same({ "fit_percolation: the samples up to 0.5 % lie below the threshold, and are not fitted; "
      .. "they conduct at most 1e-11 S/m" }, fit.warnings)
  end)

  it("seldom takes a sample that conducts for an insulator under 25 % of scatter, and then says so", function()
    math.randomseed(3)
    local dropped = 0
    for _ = 1, 500 do
      local fit = scattered(LOADING, 0.009, 2, 1e5, 1e-11, 0.25)
      assert.equal(0, fit.fitted[1])
      if fit.fitted[2] == 0 then
        dropped = dropped + 1
        help.warns(fit, "with them the threshold would be")
      end
    end
    assert.is_true(dropped < 5)
  end)

  it("puts over 98 % of random series on the right sides of the threshold", function()
    math.randomseed(4)
    local wrong = 0
    for _ = 1, 500 do
      local threshold = help.uniform(0.004, 0.019)
      local fit = scattered(LOADING, threshold, help.uniform(1.3, 3), help.log_uniform(1e2, 1e6), 1e-11, 0.25)
      for k, share in ipairs(LOADING) do
        local hardly_conducts = share > threshold and fit.conductivity[k] < 1e-4 -- and so may be on either side
        if (share > threshold) ~= (fit.fitted[k] > 0) and not hardly_conducts then wrong = wrong + 1 end
      end
    end
    assert.is_true(wrong < 10)
  end)

  it("leaves out a lossy matrix that the law cannot follow, and names its conductivity", function()
    local fit = scattered({ 0.002, 0.005, 0.01, 0.02, 0.03, 0.05, 0.08, 0.1 }, 0.013, 2, 1e5, 0.01, 0)
    help.near(0.013, fit.values.threshold, 1e-4)
    help.warns(fit, "at most 0.01 S/m")
    help.warns(fit, "samples that conduct are among those left out")
    fit = em.fit_percolation { loading = { 0.01, 0.02, 0.03, 0.04, 0.05, 0.06 }, conductivity = { 2, 0, 1, 4, 9, 16 } }
    help.warns(fit, "cannot pass through")
  end)

  it("gives the other threshold where one sample fixes it", function()
    local fit = em.fit_percolation { loading = { 0.01, 0.04, 0.06, 0.08, 0.1 },
      conductivity = { 1e-3, 80, 260, 470, 830 } }
    help.warns(fit, "if it is an insulator, the threshold is")
  end)
end)

describe("em.retrieve", function()
  local function findings(slab, conjugate, sign, measured)
    local s11, s21, _, s22 = slabs.scattering(slab)
    if measured then s11, s21, s22 = measured.s11, measured.s21, measured.s22 or measured.s11 end
    if conjugate then s11, s21, s22 = s11:conj(), s21:conj(), s22:conj() end
    local found = em.retrieve(em.measurement { frequency = slab.frequency, s11 = s11, s21 = sign * s21, s22 = s22 },
      { thickness = slab.thickness, waveguide = slab.waveguide, before = slab.before, after = slab.after,
        magnetic = slab.mu_r ~= nil })
    return { said(found, "time convention"), said(found, "180°") }
  end

  local function names_each_convention(slab, measured)
    for _, conjugate in ipairs { false, true } do
      for _, sign in ipairs { 1, -1 } do
        assert.same({ conjugate, sign < 0 }, findings(slab, conjugate, sign, measured), slab.thickness .. " m")
      end
    end
  end

  it("names the other time convention, an S21 that is turned, and both", function()
    math.randomseed(8)
    for _, line in ipairs { { frequency = slabs.X_BAND, waveguide = slabs.WR90, before = 3e-3, after = 5e-3 },
                            { frequency = em.linspace(2e9, 18e9, 41) } } do
      for _, specimen in ipairs { { thickness = 2e-3, eps_r = em.complex(10, -4) }, { thickness = 2e-2, eps_r = 2.6 },
          { thickness = 2e-3, eps_r = em.complex(9, -2), mu_r = em.complex(1.8, -0.6) } } do
        names_each_convention(help.merge(line, specimen, { noise = 0.003 }))
      end
    end
  end)

  it("blames no convention for a wrong thickness, noise or a relaxation", function()
    math.randomseed(9)
    for _ = 1, 60 do
      local f, eps = slabs.X_BAND, help.log_uniform(1.5, 30)
      local slab = { frequency = f, waveguide = slabs.WR90, thickness = help.log_uniform(5e-4, 1e-2), noise = 0.01,
        eps_r = 2 + eps / (1 + em.complex(0, 1) * f / help.log_uniform(1e9, 1e11)),
        mu_r = math.random() < 0.3 and em.complex(1.5, -0.4) or nil }
      local s11, s21 = slabs.scattering(slab)
      slab.thickness = slab.thickness * help.uniform(0.8, 1.2)
      assert.same({ false, false }, findings(slab, false, 1, { s11 = s11, s21 = s21 }))
    end
  end)

  help.with_instrument_files(it, pending)("tells the conventions apart in real specimens", function()
    for file, sizes in pairs { ["wr90_FR4_d1_82_d2_81_delta_2.S2P"] = { 2e-3, 0.082, 0.081 },
        ["wr90_GLASS_d1_82_d2_70.15_delta_5.85.S2P"] = { 5.85e-3, 0.082, 0.07015 } } do
      local measured = em.read(help.INSTRUMENT_FILES .. "/" .. file)
      names_each_convention({ frequency = measured.frequency, waveguide = slabs.WR90, eps_r = 1,
        thickness = sizes[1], before = sizes[2], after = sizes[3] }, measured)
    end
  end)
end)

describe("a holder's empty line", function()
  it("has the cut-off of WR-90, and none if it is coaxial", function()
    help.near(6.557140376e9, kernels.compute("line_cutoff", { waveguide = 0.02286 }).cutoff, 1)
    assert.equal(0, kernels.compute("line_cutoff", {}).cutoff)
  end)

  it("delays a wave by a quarter turn in a quarter of its wavelength there", function()
    -- At 5/4 of the cut-off, 1/λg² = 1/λ² − 1/λc² gives λg = 4/3·λc: 80 mm in a guide of 30 mm.
    local guide = { frequency = 1.25 * 299792458 / 0.06, waveguide = 0.03, before = 0.01, after = 0.03 }
    for parameter, expected in pairs { s11 = em.complex(0, -1), s21 = -1, s12 = -1, s22 = em.complex(0, 1) } do
      help.near(expected, kernels.compute("line_delay", help.merge(guide, { parameter = parameter })).delay, 1e-12)
    end
    help.near(em.complex(0, -1),
      kernels.compute("line_delay", { frequency = 299792458, after = 0.25, parameter = "s21" }).delay, 1e-12)
  end)
end)

describe("specific shielding", function()
  it("is in dB·cm³/g and dB·cm²/g, from any two of thickness, density and mass", function()
    -- 30 dB from 2 mm of a foam of 0.06 g/cm³, which weighs 0.012 g/cm²
    local measured = em.measurement { frequency = { 1e9 }, se = { 30 } }
    for _, sizes in ipairs { { density = "0.06 g/cm^3" }, { mass_per_area = "120 g/m^2" } } do
      local trial = em.series(help.merge(sizes, { thickness = "2 mm", samples = { measured } }))
      help.near({ 500, 2500, 60 }, { trial.sse[1], trial.sse_per_thickness[1], trial.density[1] }, 1e-9)
    end
  end)
end)
