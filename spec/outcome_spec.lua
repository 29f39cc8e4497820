-- What an analysis returns depends on its own inputs alone.
local em = require "emshield"
local help = require "spec.support.help"

local near, merge = help.near, help.merge
local f = em.logspace(3e7, 1.5e9, 9)
local cloth, net = em.library.fabrics.neruda_1, em.fabric { yarn = "F1005", pitch = "2 mm" }

local inductive = em.define_model { name = "inductive",
  inputs = { frequency = "Hz", sheet_resistance = "ohm/sq", L = { unit = "H", default = 1e-9 } },
  formula = function(x)
    return (1 + em.constants.z0 / (2 * em.complex(x.sheet_resistance, 2 * math.pi * x.frequency * x.L))):db()
  end }

describe("the shield of a fit or a design gives the reported curve, for", function()
  local SIGMA, PITCH = { conductivity = { 1e2, 1e6 } }, { pitch = { 5e-5, 5e-3 } }
  -- The shield, what varies, the options that it must keep, and the wave.
  for name, case in pairs {
    ["a pitch that may close"] = { cloth, PITCH, {}, {} },
    ["a model that only the wave chose"] = { cloth, SIGMA, { angle = 0 }, {} },
    ["an oblique wave"] = { cloth, SIGMA, {}, { angle = 0.7, polarization = "tm" } },
    ["a named model"] = { net, PITCH, { model = "mesh" }, {} },
    ["a model's option"] = { cloth, SIGMA, { model = "foil", mu_r = 50 }, {} },
    ["a model's own free input"] = { em.fabric { sheet_resistance = 0.5 }, { L = { 1e-12, 1e-8 } },
                                     { model = "inductive" }, {} },
    ["a bare model's options"] = { em.models.foil, SIGMA, { thickness = 3e-4, mu_r = 50 }, {} },
    ["a user's bare model"] = { inductive, { sheet_resistance = { 0.01, 10 } }, { L = 1e-11 }, {} },
    ["a wall with a leak"] = { em.leaky { net, em.shield { model = "aperture", shape = "slot", length = 1e-4 } },
                               { ["1.pitch"] = PITCH.pitch }, { model = "mesh" }, {} },
  } do
    local shield, bounds, options, wave = table.unpack(case)
    it(name, function()
      local measured = em.measurement { frequency = f, se = em.linspace(47, 43, #f) }
      local fit = em.fit(shield, measured, merge(options, wave, { free = bounds }))
      local best = em.design(shield, merge(options, wave, { frequency = f, target = 45, vary = bounds,
                                                           maximize = next(bounds) }))
      for found, reported in pairs { [fit] = fit.curves[1].se, [best] = best.se } do
        local again = found.shield:se(merge(wave, { frequency = f }))
        near(reported, again.se, 1e-9)
        assert.equal(found.model, again.model)
      end
      assert.equal(best.se:min() >= 45, best.feasible)
    end)
  end

  it("a measurement's own inputs", function()
    local function plies(thickness)
      return { thickness = thickness, model = "foil", measurement = em.measurement { frequency = f,
        se = em.models.foil { frequency = f, thickness = thickness, conductivity = 3e3 }.se } }
    end
    local single = em.fit(cloth, { plies(1e-3) }, { free = SIGMA })
    near(single.curves[1].se, single.shield:se { frequency = f }.se, 1e-9)
    local both = em.fit(cloth, { plies(1e-3), plies(2e-3) }, { free = SIGMA })
    for _, curve in ipairs(both.curves) do near(curve.se, curve.shield:se { frequency = f }.se, 1e-9) end
    assert.same({ "foil", cloth.thickness }, { both.shield.model, both.shield.thickness })
  end)
end)

describe("an analysis", function()
  it("keeps to one model, though some of its points are closed", function()
    local pitches = { 1e-4, 1e-3, 2.5e-4, 3e-3 }
    local swept = em.sweep(cloth, { frequency = 1.5e9, over = { { "pitch", pitches } } })
    assert.equal("woven", swept.model)
    for k, pitch in ipairs(pitches) do
      near(cloth:with { pitch = pitch }:se { frequency = 1.5e9 }.se, swept.se[k], 1e-9)
    end
    for _, bounds in ipairs { { 5e-5, 1.2e-3 }, { 1e-5, 5e-3 }, { 1e-3, 2e-3 } } do
      local best = em.design(cloth, { frequency = 1.5e9, target = 40, vary = { pitch = bounds }, maximize = "pitch" })
      assert.equal("woven", best.model)
      near(best.se, cloth:with(best.values):se { frequency = 1.5e9 }.se, 1e-9)
    end
    assert.equal("woven", em.uncertainty(cloth, { frequency = 1.5e9, vary = { pitch = em.uniform(1e-4, 1e-3) } }).model)
  end)

  it("learns from one call which points of a batch are refused", function()
    local subject = require("emshield.analysis.subject").new(em.shield { model = "grating", pitch = 1e-3,
      conductivity = 1e6 }, require("emshield.support.schema").new {}, {}, "search")
    local radii = require("emshield.support.arrays").along(em.array { 1e-4, 6e-4, 2e-4, 9e-4 }, 2)
    local result, refused = subject:try { frequency = em.array { 1e8, 1e9 }, radius = radii }
    assert.same({ 0, 1, 0, 1 }, refused:totable())
    near(em.models.grating { frequency = 1e9, pitch = 1e-3, radius = 2e-4, conductivity = 1e6 }.se, result.se[6], 1e-9)
  end)

  it("does not take a slip in a formula for a refusal", function()
    local slips = em.define_model { name = "slips", inputs = { frequency = "Hz", a = "" }, formula = function(x)
      return x.a:max() > 9 and x.missing.field or x.a + 0 * x.frequency
    end }
    local bounds = { a = { 1, 10 } }
    help.fails(function() em.design(slips, { frequency = 1e9, target = 5, vary = bounds }) end, "missing")
    local measured = em.measurement { frequency = f, se = 0 * f + 5 }
    help.fails(function() em.fit(slips, measured, { free = bounds }) end, "missing")
  end)

  it("hints at units for a band in bare small numbers", function()
    local sheet, bounds = em.sheet { resistance = 1 }, { resistance = { 0.1, 10 } }
    local function hinted(mask)
      return { em.design(sheet, { target = mask, vary = bounds, maximize = "resistance" }),
        em.uncertainty(sheet, { target = mask, vary = { resistance = em.uniform(1, 2) }, samples = 9 }),
        em.sweep(sheet, { target = mask, reduce = "worst", over = { { "frequency", { 30, 3000 } } } }) }
    end
    for _, result in ipairs(hinted { from = 30, to = 3000, level = 40 }) do help.warns(result, '"3000 MHz"') end
    for _, result in ipairs(hinted { from = "30 Hz", to = "3 kHz", level = 40 }) do assert.same({}, result.warnings) end
    help.fails(function()
      em.design(sheet, { frequency = f, target = { from = 30, to = 1000, level = 40 }, vary = bounds })
    end, "do not cover", '"1000 MHz"')
    help.warns(em.series { band = { from = 30, to = 3000 }, samples = { { at = 1, shield = sheet } } }, '"3000 MHz"')
  end)
end)
