-- The model `knit` at frequencies where its loops' inductance counts. Its resistances are in textiles_spec.lua.
local em = require "emshield"
local help = require "spec.support.help"
local random = require "spec.support.random_knits"

local JERSEY = em.knit { yarn = { diameter = 1e-4, metal = "copper" }, wale_pitch = 8e-4, course_pitch = 6e-4,
  loop_length = 3e-3, contact_resistance = 0.1 }

describe("a knit", function()
  it("is within 3 dB of `cell`, and holds it in its range, on knits that it was not fitted to", function()
    math.randomseed(6000000)
    local sure, held, error, width = 0, 0, 0, 0
    for _ = 1, 5 do
      local knit = random.knit()
      local highest = math.min(1.8e10, em.constants.c / 6 / (knit.loop_length - knit.wale_pitch))
      for _, polarization in ipairs { "te", "tm", "te", "tm", "te", "tm" } do
        local wave = { frequency = em.logspace(3e7, highest, 8), polarization = polarization }
        local own, cell = knit:se(wave), knit:se(help.merge(wave, { model = "cell" }))
        for i = 1, #own.se do
          if cell.error[i] < 1 then
            help.near(cell.se[i], own.se[i], 3)
            sure, error = sure + 1, error + math.abs(own.se[i] - cell.se[i])
            held = held + (own.se_low[i] <= cell.se[i] and cell.se[i] <= own.se_high[i] and 1 or 0)
            width = width + own.se_high[i] - own.se_low[i]
          end
        end
        knit = random.respun(knit)
      end
    end
    assert.is_true(sure > 100)
    assert.is_true(held >= 0.9 * sure, ("%d of %d"):format(held, sure))
    assert.is_true(width / sure < 3)
    assert.is_true(error / sure < 0.4, error / sure) -- docs/validation.md gives 0.35 dB
  end)

  it("passes far more along its courses than along its wales, and falls as an inductance does", function()
    local perfect = JERSEY:with { yarn = { diameter = 1e-4, conductivity = math.huge }, contact_resistance = 0 }
    local courses = perfect:se { frequency = { 1e6, 1e7 }, polarization = "te" }.se
    help.near(20, courses[1] - courses[2], 1e-3)
    assert.is_true(perfect:se { frequency = 1e6, polarization = "tm" }.se > courses[1] + 10)
  end)

  it("falls with the angle as Casey's mesh does along its wales, and holds `cell` there", function()
    local perfect = JERSEY:with { yarn = { diameter = 1e-4, conductivity = math.huge }, contact_resistance = 0 }
    local wave = { frequency = 1e9, angle = em.array { 0, 0.8, 1.3 }, polarization = "tm" }
    local own, cell = perfect:se(wave), perfect:se(help.merge(wave, { model = "cell" }))
    help.near(own.se[1] - ((1 - wave.angle:sin() ^ 2 / 2) / wave.angle:cos()):db(), own.se, 0.01)
    assert.is_true((cell.se - own.se_low):min() > 0 and (own.se_high - cell.se):min() > 0)
  end)

  it("allows for the capacitance of insulated contacts", function()
    local wales = JERSEY:with { contact_resistance = math.huge }:se { frequency = 1e10, polarization = "tm" }
    help.near(0, wales.se, 1e-3)
    -- Two contacts of 0.1 pF a stitch are 106 ohms a square.
    help.near((1 + em.complex(0, em.constants.z0 / 2 / 106.1)):db(), wales.se_high, 1)
  end)

  it("admits insulated contacts in its range until they are known", function()
    local wave = { frequency = 1e8, polarization = "tm" }
    local known, unknown = JERSEY:se(wave), JERSEY:with { contact_resistance = false }:se(wave)
    assert.is_true(known.se_high - known.se_low < 3)
    help.near(0, unknown.se_low, 0.01)
    assert.matches("contact_resistance", unknown.narrowed_by)
  end)

  it("widens its range for proportions that were not fitted, and warns of a large loop", function()
    local function width(knit)
      local result = knit:se { frequency = 3e9, polarization = "te" }
      return result.se_high - result.se_low
    end
    assert.is_true(width(JERSEY:with { yarn = { diameter = 2.7e-4, metal = "copper" } }) > width(JERSEY) + 4)
    assert.same({}, JERSEY:se { frequency = 2e10 }.warnings)
    help.warns(JERSEY:se { frequency = 2.5e10 }, "a sixth of a wavelength")
  end)
end)
