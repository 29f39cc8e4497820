-- se_low and se_high.
local em = require "emshield"
local help = require "spec.support.help"
local trial = require "spec.support.range_trial"

local near, Z0 = help.near, em.constants.z0
local BAND = em.logspace(3e7, 1.8e10, 12)
local TAFFETA = em.fabric { sheet_resistance = 0.05, density = "260T", yarn_count = "50D", thickness = "0.08 mm" }
local SCREEN = em.fabric { yarn = { diameter = 5e-4, conductivity = math.huge }, pitch = 1e-3 }

local function holds(result, se)
  assert.is_true(result.se_low <= se and se <= result.se_high,
    ("%g to %g, for %g"):format(result.se_low, result.se_high, se))
end

describe("the range", function()
  it("holds `cell` on seeded shields that it was not fitted to, and is not idle #process", function()
    local all = trial.run(20).all
    assert.is_true(all.held >= 0.95, all.held)
    assert.is_true(all.width <= 3 * all.error + 1.5, all.width)
  end)

  it("holds `cell` in tm at a steep angle, where woven yarns share less charge than rows", function()
    local screen, wave = SCREEN:with { weave = "plain" }, { frequency = 1e9, angle = "75 deg", polarization = "tm" }
    for _, diameter in ipairs { 1e-4, 3e-4 } do
      screen = screen:with { ["yarn.diameter"] = diameter }
      holds(screen:se(wave), screen:with { model = "cell" }:se(wave).se)
    end
  end)

  it("holds the published weaves of perfect wire, whether or not the weave is named", function()
    for fill, se in pairs { [0.2] = 49.4, [0.34] = 60.1, [0.5] = 76.8 } do
      for _, weave in ipairs { "plain", false } do
        holds(SCREEN:with { ["yarn.diameter"] = fill * 1e-3, weave = weave }:se { frequency = 1e9 }, se)
      end
    end
    local named = SCREEN:with { weave = "plain" }:se { frequency = 1e9 }
    assert.is_true(named.se_high - named.se_low < 8)
  end)

  it("holds a grid of flat strips, which its crossing lines raise by 11.7 dB", function()
    local strips = em.fabric { yarn = { width = 8e-4, height = 1e-6, conductivity = math.huge }, pitch = 1e-3 }
    holds(strips:se { frequency = 1e9 }, 81.16)
  end)

  it("reaches the inductance of grouped thin wires", function()
    -- Two of eight threads: the mean geometric distance of the pair, sqrt(radius · 2·sin(π/8) · 8·pitch/2π), is the
    -- radius of one.
    local pair = em.fabric { weft = { yarn = { radius = 1e-5, conductivity = math.huge }, pitch = 1e-3,
      pattern = "2:6" } }
    local spread = 8e-3 / (2 * math.pi * 1e-5 * 2 * math.sin(math.pi / 8))
    local inductance = em.constants.mu0 * 8e-3 / (4 * math.pi) * math.log(spread)
    local exact = (1 + Z0 / (2 * em.complex(0, 2e8 * math.pi * inductance))):db()
    local result = pair:se { frequency = 1e8, polarization = "te" }
    holds(result, exact)
    assert.is_true(exact - result.se_low < (result.se - exact) / 2)
  end)

  it("runs from an open cloth to a closed layer where there is no weave", function()
    for _, thickness in ipairs { 8e-5, false } do
      local known, t = em.fabric { sheet_resistance = 0.05 }:with { thickness = thickness }, thickness or 3e-4
      local result, pitch = known:se { frequency = 3e9 }, t / 2 / 0.35
      local open = em.models.grating { frequency = 3e9, pitch = pitch, radius = t / 4,
        conductivity = pitch / (0.05 * math.pi * (t / 4) ^ 2) }
      near(open.se, result.se_low, 0.05)
      near(em.models.foil { frequency = 3e9, thickness = t, conductivity = 1 / (0.05 * t) }.se, result.se_high, 0.01)
      assert.matches("thread density", result.narrowed_by)
      assert.same({}, result.warnings)
    end
  end)

  it("reaches a net of thin yarns where the pitch alone is known", function()
    local result = em.fabric { sheet_resistance = 0.1, pitch = "5 mm" }:se { frequency = 3e8 }
    local net = em.models.grating { frequency = 3e8, pitch = 5e-3, radius = 7.5e-5,
      conductivity = 0.05 / (math.pi * 7.5e-5 ^ 2) }
    near(net.se, result.se_low, 0.05)
    assert.matches("count", result.narrowed_by)
  end)

  it("holds the packings that a count allows, and 37 plated filaments", function()
    local result = TAFFETA:se { frequency = 1e10 }
    holds(result, 84.7)
    assert.matches("width and height", result.narrowed_by)
    local packed = TAFFETA:with { packing = 0.85 }:se { frequency = 1e10 }
    near(packed.se_low, result.se_low, 1e-9)
    assert.is_true(packed.se_high < result.se_high - 10)
  end)

  it("takes a round yarn that is too wide to weave for a flat one", function()
    local wide = em.fabric { sheet_resistance = 0.05, density = "130 /in", yarn_diameter = 168.5e-6 }
    local result = wide:se { frequency = 1e10 }
    near(116.5, result.se, 0.1)
    -- A square cloth jams where a race track's height is its gap over √3 − 1.
    local flat = wide:with { yarn_width = 168.5e-6, yarn_height = (0.0254 / 130 - 168.5e-6) / (math.sqrt(3) - 1) }
    near(flat:se { frequency = 1e10 }.se_low, result.se_low, 0.3) -- an end of the range is solved roughly
    holds(result, 75.9)
  end)

  it("reaches a blend's permeability across its fibres, and the paper's `woven`", function()
    local blend = em.fabric { yarn = "F2002", pitch = "1 mm" }
    local across = blend:with { ["yarn.mu_r"] = 1.424 }:se { frequency = 5e9, outputs = { "se" } }.se
    holds(blend:se { frequency = 5e9 }, across)
    assert.is_true(across > blend:se { frequency = 5e9 }.se + 5)
    local silver = em.library.fabrics.neruda_2:se { frequency = 1e9 }
    holds(silver, 54.25)
    holds(silver, 59.8)
  end)

  it("allows for a crimp that was not given, and only then", function()
    local net = em.fabric { yarn = { diameter = 4e-4, resistance = 1e3 }, pitch = 1e-3 }
    holds(net:se { frequency = 1e6 }, net:with { weave = "plain" }:se { frequency = 1e6 }.se)
    local given = net:with { crimp = "5 %" }:se { frequency = 1e6 }
    near(given.se, given.se_low, 0.11)
  end)

  it("is the se itself for an exact shield, and the error for `cell`", function()
    local foil = em.layer { thickness = 1e-5, metal = "copper" }:se { frequency = BAND }
    near(foil.se, foil.se_low, 0)
    near(foil.se, foil.se_high, 0)
    local cell = SCREEN:with { weave = "plain" }:se { frequency = 1e9, model = "cell" }
    near({ cell.se - cell.error, cell.se + cell.error }, { cell.se_low, cell.se_high }, 1e-12)
  end)

  it("adds over plies that lie far apart", function()
    local one = TAFFETA:se { frequency = 1e10 }
    local two = em.stack { TAFFETA, em.layer { thickness = 7.5e-3 }, TAFFETA }:se { frequency = 1e10 }
    near(2 * (one.se - one.se_low), two.se - two.se_low, 0.01)
    near(2 * (one.se_high - one.se), two.se_high - two.se, 0.01)
  end)

  it("holds two close rows in line, by `cell`", function()
    local wave = { frequency = 1e9, polarization = "tm" }
    for fill, gap in pairs { [0.05] = 2e-5, [0.35] = 5e-4, [0.5] = 2e-4 } do
      local yarn, spacing = { diameter = fill * 1e-3, metal = "copper" }, fill * 1e-3 + gap
      local row = em.cell { period = { 1e-3, 1e-3 },
        paths = { { yarn = yarn, points = { { 0, 0, 0 }, { 1e-3, 0, 0 } } } } }
      local both = row:with { paths = { row.paths[1],
        { yarn = yarn, points = { { 0, 0, spacing }, { 1e-3, 0, spacing } } } } }
      local apart, together = em.stack { row, em.layer { thickness = gap }, row }:se(wave), both:se(wave).se
      holds(apart, together)
      assert.is_true(together < apart.se - 1 and together < apart.se_low + 2.5)
    end
  end)

  it("lies around se under every wave, beside a hole, and among leaks", function()
    local slot = em.shield { model = "aperture", length = "1 mm", width = "0.1 mm" }
    local shields = { TAFFETA, em.library.fabrics.lopez, em.fabric { weft = { yarn = "F1005", pitch = "2 mm" } },
      em.printed_mesh { pitch = 2e-4, line_width = 5e-6, thickness = 1e-6, conductivity = 5.8e7 },
      em.nonwoven { mass_per_area = 0.1, fibre = { conductivity = 6e5, mass_density = 1800 } } }
    local function is_around(result)
      assert.is_true((result.se - result.se_low):min() >= 0 and (result.se_high - result.se):min() >= 0)
      assert.is_true((result.se_high - result.se_low):max() > 0.1, result.model)
    end
    for _, shield in ipairs(shields) do
      for _, wave in ipairs { {}, { angle = 1 }, { source = "diffuse" }, { source = "magnetic", distance = 0.1 } } do
        is_around(shield:se(help.merge(wave, { frequency = BAND })))
      end
    end
    is_around(em.leaky { TAFFETA, slot }:se { frequency = BAND })
    is_around(TAFFETA:with { hole = { length = 1e-4, width = 1e-4, area = 1 } }:se { frequency = BAND })
  end)

  it("is joined by a warning where se is a closed cloth's, and far above any open cloth's", function()
    help.warns(em.fabric { sheet_resistance = 0.05, thickness = 8e-5 }:se { frequency = 1e10 }, "go by se_low")
    help.warns(em.fabric { sheet_resistance = 0.005 }:se { frequency = 1e10 }, "go by se_low")
  end)

  it("gives way to a warning where it is skipped, and would be tens of dB wide", function()
    local function alone(fields, frequency)
      return em.fabric(help.merge(fields, { sheet_resistance = 0.05 })):se { frequency = frequency, outputs = { "se" } }
    end
    help.warns(alone({}, 1e10), "se_low")
    help.warns(alone({ thickness = 8e-5 }, 1e10), "se_low")
    help.warns(alone({ pitch = 2e-4, yarn_diameter = 1.7e-4 }, 1e10), "se_low")
    assert.same({}, alone({}, 1e7).warnings)
    assert.same({}, alone({ pitch = 2e-4, yarn_diameter = 1e-4 }, 1e10).warnings)
  end)

  it("is computed only where it is asked for, and has no meaning on metal", function()
    for _, shield in ipairs { TAFFETA, em.library.fabrics.neruda_1 } do
      local all, low = shield:se { frequency = 1e9 }, shield:se { frequency = 1e9, outputs = { "se_low" } }
      assert.same({ se_low = all.se_low }, { se_low = low.se_low, se = low.se, se_high = low.se_high, s21 = low.s21 })
      assert.is_nil(shield:se { frequency = 1e9, outputs = { "se" } }.se_low)
    end
    help.fails(function() TAFFETA:se { frequency = 1e9, backing = "metal", outputs = { "se_low" } } end,
      "metal backing")
  end)
end)
