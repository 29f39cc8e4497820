local em = require "emshield"
local help = require "spec.support.help"
local slabs = require "spec.support.slabs"

local X_BAND, WR90 = slabs.X_BAND, slabs.WR90
local FERRITE = { frequency = X_BAND, waveguide = WR90, thickness = 2e-3, before = 3e-3, after = 5e-3,
                  eps_r = em.complex(9, -2), mu_r = em.complex(1.8, -0.6) }

local function retrieved(slab, changes, measured)
  return em.retrieve(measured or slabs.measured(slab), help.merge({ thickness = slab.thickness,
    waveguide = slab.waveguide, before = slab.before, after = slab.after, magnetic = slab.mu_r ~= nil }, changes or {}))
end

local function conducting(eps, sigma, f) return eps - em.complex(0, sigma) / (2 * math.pi * f * em.constants.eps0) end

-- From a film to several wavelengths, and up to 70 dB.
local function random_slab()
  local slab = help.pick { { frequency = X_BAND, waveguide = WR90 }, { frequency = em.linspace(2e9, 18e9, 61) },
                           { frequency = em.logspace(3e7, 1.5e9, 41) } }
  local eps, mu = help.log_uniform(1, 40), help.log_uniform(0.8, 3)
  slab.eps_r = conducting(em.complex(eps, -eps * help.log_uniform(1e-3, 1)),
    help.pick { 0, 0, help.log_uniform(0.1, 1e4) }, slab.frequency)
  slab.mu_r = math.random() < 0.4 and em.complex(mu, -mu * help.log_uniform(1e-2, 1)) or nil
  slab.thickness, slab.before, slab.after = help.log_uniform(1e-4, 3e-2), help.uniform(0, 0.1), help.uniform(0, 0.1)
  return select(2, slabs.scattering(slab)):db():min() > -70 and slab or random_slab()
end

describe("em.retrieve", function()
  it("finds random slabs from their own S-parameters", function()
    math.randomseed(13)
    for _ = 1, 80 do
      local slab = random_slab()
      local found = retrieved(slab, { accuracy = 1e-6 })
      help.near(1, found.eps_r / slab.eps_r, 1e-6, "ε")
      help.near(slab.mu_r or 1, found.mu_r, 1e-5, "μ")
      help.near(0, found.misfit, 1e-6)
    end
  end)

  it("finds them through noise, with errors of the size that it states", function()
    math.randomseed(14)
    local squares, count = 0, 0
    for _ = 1, 80 do
      local slab = help.merge(random_slab(), { noise = 0.004, floor = 1e-6 })
      -- Each S-parameter is measured twice, in the two directions.
      local found = retrieved(slab, { accuracy = 0.004 / math.sqrt(2) })
      local determined = 1 - found.undetermined
      local deviations = (found.eps_r - slab.eps_r):abs() / found.eps_r_error * determined
      help.near(0, deviations, 4.5, "ε, in its errors")
      if slab.mu_r then help.near(0, (found.mu_r - slab.mu_r):abs() / found.mu_r_error * determined, 4.5, "μ") end
      squares, count = squares + (deviations ^ 2):sum(), count + determined:sum()
    end
    assert.is_true(count > 2500)
    help.near(1, math.sqrt(squares / count), 0.1)
  end)

  it("gives the conductivity and the loss tangents by their definitions", function()
    local found = retrieved(FERRITE)
    help.near(2 / 9, found.loss_tangent, 1e-9)
    help.near(1 / 3, found.magnetic_loss_tangent, 1e-9)
    help.near(2 * 8.2e9 / 17.975103e9, found.conductivity[1], 1e-6) -- 1/(2π·ε0) is 17.975 GHz·m/S
    assert.same({}, found.warnings)
  end)

  it("passes half-wave resonances with μ = 1, and marks them without", function()
    math.randomseed(1)
    local rod = { frequency = em.linspace(0.5e9, 8e9, 301), thickness = 0.1, eps_r = em.complex(2.25, -1e-3),
                  noise = 0.003 }
    help.near(rod.eps_r, retrieved(rod).eps_r, 0.03)
    local found = retrieved(rod, { magnetic = true })
    help.near(1e9, found.frequency[21], 1) -- c/(2·1.5·0.1 m)
    assert.same({ 1, 0 }, { found.undetermined[21], found.undetermined[41] })
    help.warns(found, "half wavelengths")
    assert.is_true(found.rms < 0.05)
  end)

  it("follows a relaxation, a negative permittivity and a thick conductor", function()
    local debye = 3 + 20 / (1 + em.complex(0, 1) * X_BAND / 9e9)
    for _, slab in ipairs { { eps_r = debye, thickness = 0.02 }, { eps_r = em.complex(-30, -2), thickness = 2e-3 },
      { eps_r = debye, mu_r = 1 + 2 / (1 + em.complex(0, 1) * X_BAND / 4e9), thickness = 0.01 },
      { eps_r = conducting(3, 300, X_BAND), thickness = 2e-3 } } do
      help.near(1, retrieved(help.merge(slab, { frequency = X_BAND, waveguide = WR90 })).eps_r / slab.eps_r, 1e-6)
    end
  end)

  it("marks where S21 is lost in noise, and keeps the rest", function()
    math.randomseed(2)
    local f = em.logspace(1e8, 1e10, 201)
    local found = retrieved { frequency = f, thickness = 2e-3, eps_r = conducting(3, 2000, f), noise = 2e-3,
                              floor = 1e-5 }
    help.warns(found, "lost in noise")
    help.near(1, found.undetermined:slice(160), 0)
    help.near(2000, found.conductivity:slice(1, 60), 60)
    assert.is_true(found.eps_r_error[201] == math.huge)
  end)

  it("asks for a guess where one frequency cannot settle the branch", function()
    local slab = { frequency = em.array { 1e10 }, thickness = 0.03, eps_r = em.complex(6, -0.5),
                   mu_r = em.complex(1.5, -0.1) }
    help.warns(retrieved(slab), "give 'guess'")
    local found = retrieved(slab, { guess = 8 })
    help.near(slab.eps_r, found.eps_r, 1e-9)
    assert.same({}, found.warnings)
  end)

  it("needs only the total empty length when μ = 1", function()
    local slab = { frequency = X_BAND, waveguide = WR90, thickness = 2e-3, before = 0.02, after = 0.03,
                   eps_r = em.complex(4, -0.4) }
    local found = retrieved(slab, { before = 0.05, after = 0 })
    help.near(slab.eps_r, found.eps_r, 1e-8)
    help.warns(found, "not where 'before' and 'after' put it")
  end)

  it("warns of gain, of a forgotten holder and of an unexpected μ", function()
    local slab = help.merge(FERRITE, { eps_r = em.complex(9, 1) })
    help.warns(retrieved(slab), "gain")
    help.warns(retrieved(FERRITE, { magnetic = false }), "try magnetic = true")
    slab = { frequency = X_BAND, waveguide = WR90, thickness = 2e-3, before = 4e-3, after = 4e-3, eps_r = 12 }
    help.warns(retrieved(slab, { before = 0, after = 0 }), "its layer misses")
    help.warns(retrieved(slab, { before = 4.3e-3, after = 4.3e-3, magnetic = true }), "μ′ is under 1")
  end)

  it("works from one port's half of a file, and from S21 alone", function()
    local s11, s21 = slabs.scattering(FERRITE)
    help.near(FERRITE.mu_r, retrieved(FERRITE, {}, slabs.read(X_BAND, s11, s21, 0 * s21, 0 * s11)).mu_r, 1e-9)
    local slab = { frequency = X_BAND, waveguide = WR90, thickness = 0.02, eps_r = em.complex(5, -0.3) }
    local alone = em.measurement { frequency = X_BAND, s21 = (select(2, slabs.scattering(slab))) }
    help.near(slab.eps_r, retrieved(slab, {}, alone).eps_r, 1e-8)
    help.warns(retrieved(slab, {}, alone), "no complex S11")
    help.fails(function() retrieved(slab, { magnetic = true }, alone) end, "which μ needs")
  end)

  it("gives a layer that predicts another thickness, in free space", function()
    local thicker = { frequency = X_BAND, thickness = 7e-3, eps_r = FERRITE.eps_r, mu_r = FERRITE.mu_r }
    help.near(select(2, slabs.scattering(thicker)),
      retrieved(FERRITE).layer:with { thickness = "7 mm" }:se { frequency = X_BAND }.s21, 1e-8)
  end)

  it("takes a prediction, and gives a laminate's equivalent slab", function()
    local plies = em.stack { em.layer { thickness = 1e-5, eps_r = 2 }, em.layer { thickness = 1e-5, eps_r = 8 },
                             times = 50 }
    help.near(5, em.retrieve(plies:se { frequency = { 1e9, 2e9 } }, { thickness = 1e-3 }).eps_r, 1e-3) -- their mean
  end)

  it("names what is wrong with its input", function()
    local levels = em.measurement { frequency = X_BAND, se = 0 * X_BAND + 20 }
    help.fails(function() retrieved(FERRITE, {}, levels) end, "has no phases")
    help.fails(function() retrieved(FERRITE, { waveguide = "WR-62" }) end, "cut-off up to 9.488 GHz")
    help.fails(function() retrieved(FERRITE, { band = { "1 GHz", "2 GHz" } }) end, "covers 8.2 GHz to 12.4 GHz")
    help.fails(function() em.retrieve(slabs.measured(FERRITE)) end, "'thickness' is missing")
    help.fails(function() em.retrieve("slab.s2p", {}) end, "expected a measurement")
    assert.equal(11, #retrieved(FERRITE, { band = { "9 GHz", "10 GHz" } }).frequency)
  end)

  it("has a command #process", function()
    local path = slabs.file(help.folder() .. "/ferrite.s2p", X_BAND, slabs.scattering(FERRITE))
    local output = help.succeeds(("emshield retrieve %s --thickness 2mm --waveguide WR-90 --before 3mm --after 0.005 "
      .. "--magnetic --band 9GHz 10GHz"):format(path))
    assert.matches("ε′ = 9, ε″ = 2,", output, 1, true)
    assert.matches("μ′ = 1.8, μ″ = 0.6", output, 1, true)
    assert.equal(2, (help.shell(("emshield retrieve %s --thickness 2mm --waveguide WR-28"):format(path))))
  end)

  local folder, it_with_files = help.INSTRUMENT_FILES, help.with_instrument_files(it, pending)
  it_with_files("gives handbook values for real specimens", function()
    local function mean(file, options) return em.retrieve(em.read(folder .. "/" .. file), options).eps_r.re:mean() end
    help.near(4.3, mean("wr90_FR4_d1_82_d2_81_delta_2.S2P",
      { thickness = "2 mm", waveguide = "WR-90", before = "82 mm", after = "81 mm" }), 0.1)
    help.near(1, mean("wr90_AIR_d1_0_d2_0_delta_165.S2P", { thickness = "165 mm", waveguide = "WR-90" }), 0.005)
  end)
end)
