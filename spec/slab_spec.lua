local em = require "emshield"
local help = require "spec.support.help"

describe("a slab", function()
  local F = 1e9

  -- Schelkunoff's sum, by complex exponentials.
  local function shielding(medium, thickness)
    local k, omega = em.constants, 2 * math.pi * F
    local series = em.complex(0, omega * k.mu0)
    local gamma = (series * em.complex(medium.conductivity, omega * k.eps0 * medium.eps_r)):sqrt()
    local z = series / gamma
    local echo = (k.z0 - z) / (k.z0 + z)
    local se = ((1 - echo * echo * (-2 * thickness * gamma):exp()) / (1 - echo * echo)):db()
    return se + 20 / math.log(10) * gamma.re * thickness, gamma:abs()
  end

  it("is exact on both sides of each change of series, alone and beside thinner and thicker ones", function()
    for _, medium in ipairs { { conductivity = 100, eps_r = 1 }, { conductivity = 0, eps_r = 30 },
                              { conductivity = 0.01, eps_r = -5 } } do
      local _, size = shielding(medium, 1)
      for _, edge in ipairs { 0.2, math.sqrt(0.8), 2, 4, 8, 16 } do
        for _, depths in ipairs { { 0.999 * edge }, { 1.001 * edge }, { 0, 1e-25, 1e-3, edge, 1.001 * edge } } do
          local slab = help.merge(medium, { thickness = em.array(depths) / size })
          local foil = em.models.foil(help.merge(slab, { frequency = F }))
          local layer = em.layer(slab):se { frequency = F }
          for i = 1, #depths do help.near(shielding(medium, slab.thickness[i]), foil.se[i], 1e-12, "foil") end
          help.near(foil.se, layer.se, 1e-12, "layer")
          help.near(foil.se, foil.reflection + foil.absorption + foil.rereflection, 1e-12, "the three terms")
        end
      end
    end
  end)
end)

describe("`woven`", function()
  it("says how far it jumps where the openings' depth sets in", function()
    local ripstop = { conductivity = 1 / (0.05 * 80e-6), thickness = 80e-6, aperture = 0.0254 / 230 - 80e-6, count = 9 }
    local function at(frequency) return em.models.woven(help.merge(ripstop, { frequency = frequency })) end
    local step = (7 / ripstop.thickness) ^ 2 / (math.pi * em.constants.mu0 * ripstop.conductivity)
    local jump = at((1 + 1e-9) * step).se - at((1 - 1e-9) * step).se
    assert.is_true(jump > 1)
    for _, frequency in ipairs { 1.01 * step, { 0.5 * step, 100 * step } } do
      help.warns(at(frequency), ("jumps there by up to %.1f dB"):format(jump))
    end
    assert.not_matches("jumps", table.concat(at(0.99 * step).warnings))
  end)
end)
