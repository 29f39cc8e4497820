local em = require "emshield"
local help = require "spec.support.help"

describe("`cell` on a symmetric repeat", function()
  local WAVE = { frequency = em.array { 1e3, 1e6, 1e9 }, angle = 0.8, azimuth = 0.4 }

  -- A plain weave of sine waves. `nudge` moves one point of each yarn, which leaves the repeat no symmetry.
  local function drawn(warp_yarn, weft_yarn, contact_resistance, nudge)
    local warp, weft = {}, {}
    for k = 0, 4 do
      local along, height, aside = k * 5e-4, 1e-4 * math.cos(k * math.pi / 2), k == 1 and nudge or 0
      warp[k + 1], weft[k + 1] = { along, aside, height + aside }, { 2 * aside, along, 3 * aside - height }
    end
    return em.cell { period = 2e-3, contact_resistance = contact_resistance, refinement = 1,
      paths = { { yarn = warp_yarn, points = warp }, { yarn = weft_yarn, points = weft } } }
  end

  local COPPER = { diameter = 2e-4, conductivity = 5.8e7 }
  local STEEL = { diameter = 2e-4, conductivity = 1e6, mu_r = 50 }
  for name, case in pairs { ["of one yarn"] = { COPPER, COPPER, 0 }, ["insulated"] = { COPPER, COPPER, math.huge },
    ["with a magnetic weft"] = { COPPER, STEEL, 0.01 } } do
    it("agrees with one that just misses the symmetry: " .. name, function()
      local exact = drawn(case[1], case[2], case[3], 0):se(WAVE)
      local nudged = drawn(case[1], case[2], case[3], 1e-9):se(WAVE)
      help.near(nudged.se, exact.se, 2e-4)
      help.near(nudged.absorptance, exact.absorptance, 1e-6)
    end)
  end
end)
