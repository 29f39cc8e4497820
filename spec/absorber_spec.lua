local em = require "emshield"
local help = require "spec.support.help"

local near, Z0, C = help.near, em.constants.z0, em.constants.c

-- A Salisbury screen: a matched sheet at a distance from metal. Its |S11|² is 1/(1 + 4·tan²(k·d)), so it is under
-- −10 dB where tan(k·d) passes 1.5.
local screen = em.stack { em.sheet { resistance = Z0 }, em.layer { thickness = C / 4e10 } }
local EDGE = math.atan(1.5)
local function loss(frequency, gap)
  return -10 * math.log(1 + 4 * math.tan(2 * math.pi * frequency * gap / C) ^ 2, 10)
end

describe("em.absorber", function()
  it("has a Salisbury screen's minimum and bandwidth", function()
    local found = em.absorber(screen, { frequency = em.linspace(2e9, 18e9, 1601) })
    near(1e10, found.minimum_frequency, 1)
    near({ EDGE, math.pi - EDGE }, em.array { found.widest.from, found.widest.to } * math.pi / 2e10, 1e-5)
    near(2e10 * (1 - 2 * EDGE / math.pi), found.bandwidth, 1e5)
    assert.same({}, found.warnings)
  end)

  it("maps thickness against frequency, and keeps the widest band's shield", function()
    local gaps = { 6e-3, 7e-3, 9e-3 }
    local found = em.absorber(screen,
      { frequency = em.linspace(2e9, 18e9, 801), path = "2.thickness", thickness = gaps })
    near(C * (math.pi - 2 * EDGE) / (2 * math.pi) / em.array(gaps), found.bandwidth, 1e6)
    near(loss(2e9, 7e-3), found.map:slice { ["2.thickness"] = 7e-3 }.reflection_loss[1], 1e-9)
    assert.same({ 6e-3, 6e-3 }, { found.widest.thickness, found.shield[2].thickness })
  end)

  it("says when the frequencies cut the band, and when there is none", function()
    help.warns(em.absorber(screen, { frequency = em.linspace(8e9, 12e9, 5) }), "may be wider")
    local none = em.absorber(screen, { frequency = em.linspace(1e9, 2e9, 5) })
    assert.same({ 0 }, { none.bandwidth, none.widest.from })
    help.fails(function() em.absorber(screen, { frequency = 1e9 }) end, "two or more frequencies")
    help.fails(function() em.absorber(screen, { frequency = { 1e9, 2e9 }, thickness = 1e-3 }) end, '"2.thickness"')
  end)
end)

describe("on metal", function()
  local mask = { from = "8 GHz", to = "12 GHz", level = "-10 dB" }

  it("a design finds the thinnest absorber for a band", function()
    local best = em.design(screen, { backing = "metal", target = mask, vary = { ["2.thickness"] = { 1e-3, 1e-2 } },
                                     minimize = "2.thickness" })
    near(EDGE * C / (2 * math.pi * 8e9), best.values["2.thickness"], 1e-10)
    assert.same({ true, 8e9 }, { best.feasible, best.limiting_frequency })
    near(best.reflection_loss, best.shield:se { frequency = best.frequency, backing = "metal" }.reflection_loss, 1e-9)
  end)

  it("a target must be a reflection loss, and elsewhere a shielding", function()
    local options = { frequency = 1e10, vary = { ["2.thickness"] = { 1e-3, 1e-2 } } }
    help.fails(function() em.design(screen, help.merge(options, { backing = "metal", target = 10 })) end, "is negative")
    help.fails(function() em.design(screen, help.merge(options, { target = -10 })) end, "zero or more")
  end)

  it("tolerances spread the reflection loss, and give the chance of staying under a level", function()
    local thinnest = EDGE * C / (2 * math.pi * 8e9)
    local spread = em.uncertainty(screen, { backing = "metal", frequency = 8e9, target = -10, samples = 4e4,
      vary = { ["2.thickness"] = em.uniform(thinnest - 1e-4, thinnest + 3e-4) } })
    near(0.75, spread.probability, 0.01)
    near(loss(8e9, thinnest + 1e-4), spread.percentiles[50], 0.01)
  end)

  it("a sweep's worst is the greatest reflection", function()
    local options = { backing = "metal", frequency = { 8e9, 9e9, 12e9 }, over = { { "2.thickness", { 5e-3, 7e-3 } } } }
    local function swept(changes) return em.sweep(screen, help.merge(options, changes)) end
    local worst = em.array { loss(8e9, 5e-3), loss(8e9, 7e-3) }
    near(worst, swept { reduce = "worst" }.reflection_loss, 1e-9)
    near(worst[2], swept { reduce = "best" }.reflection_loss, 1e-9)
    near(-10 - worst, swept { reduce = "worst", target = mask }.margin, 1e-9)
    near(0.5, swept { reduce = "share", target = -10 }.share, 0)
  end)
end)
