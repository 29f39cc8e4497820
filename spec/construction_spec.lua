-- From a description to a construction. Each expected value was worked out from the definitions, in mpmath.
local em = require "emshield"
local help = require "spec.support.help"
local kernels = require "emshield.models.kernels"

local function close(expected, actual, what) help.near(1, actual / expected, 1e-9, what) end

describe("a yarn", function()
  it("has the radius of its count: 30 tex of polyester, packed to 60 %", function()
    local yarn = em.yarn { linear_density = "30 tex", fibre_density = 1380, packing = 0.6, resistance = 100 }
    close(1.07391651867e-4, yarn:derived().radius)
    close(276000.0, yarn:derived().conductivity)
  end)

  it("has the radius and the conduction of a blend, by volume and by weight", function()
    local blend = { linear_density = "40 tex", fibre_density = 1500, packing = 0.5, metal = "stainless_steel" }
    local by_volume = em.yarn(help.merge(blend, { metal_share = 0.1 })):derived()
    close(1.09084531431e-4, by_volume.radius)
    close(70000, by_volume.conductivity)
    local by_weight = em.yarn(help.merge(blend, { metal_weight_share = 0.2 })):derived()
    close(1.19272377611e-4, by_weight.radius)
    close(1 / (1.4e6 * 0.2 * 40e-6 / 7900), by_weight.resistance)
  end)

  it("dilutes its metal's permeability, but not below that of air", function()
    local metal = { conductivity = 1.4e6, mu_r = 40 }
    close(7.36, em.yarn { diameter = 3e-4, metal = metal, metal_share = 0.2, packing = 0.92 }:derived().mu_r)
    close(1, em.yarn { diameter = 3e-4, metal = metal, metal_share = 0.01 }:derived().mu_r)
  end)

  it("is warned of from when its metal outweighs its count by 5 %", function()
    local function warnings(count)
      local yarn = { diameter = 1e-4, metal = "copper", linear_density = count }
      return em.fabric { yarn = yarn, pitch = 1e-3 }:se { frequency = 1e6 }
    end
    local wire = 8960 * math.pi * 2.5e-9
    assert.same({}, warnings(wire / 1.04).warnings)
    help.warns(warnings(wire / 1.06), "weighs 1.1 times")
  end)
end)

describe("a fabric", function()
  local yarn = { diameter = 2e-4, resistance = 500, linear_density = "30 tex", price = 40 }

  it("takes its resistance, mass and cost from a crimped yarn in a pattern", function()
    local derived = em.fabric { weft = { yarn = yarn, pitch = 5e-4, pattern = "2:3" }, crimp = 0.08,
      thickness = 4e-4 }:derived()
    close(1.25e-3, derived.weft_pitch)
    close(540, derived.weft_yarn_resistance)
    close(0.675, derived.weft_sheet_resistance)
    close(1 / (0.675 * 4e-4), derived.weft_conductivity)
    close(1 / (540 * math.pi * 1e-8), derived.weft_yarn_conductivity)
    close(0.02592, derived.mass_per_area)
    close(1.0368, derived.cost_per_area)
  end)

  it("takes its yarn's resistance from a measured conductivity, and its cost from its own price", function()
    local derived = em.fabric { conductivity = 2000, thickness = 5e-4, pitch = 8e-4, yarn_diameter = 2e-4,
      mass_per_area = 0.12, price = 30 }:derived()
    close(1, derived.sheet_resistance)
    close(1250, derived.yarn_resistance)
    close(3.6, derived.cost_per_area)
    close(6e-4, derived.aperture)
    close(0.5625, derived.open_area)
    assert.equal(86, derived.count)
  end)

  it("has the crimp of Peirce's weave, which is π/3 of arc over √3/2 of pitch as it jams", function()
    local function crimp(weave)
      local woven = em.fabric { yarn = yarn, pitch = 2e-4 * math.sqrt(3) * (1 + 1e-12), weave = weave }
      return woven:derived().yarn_resistance / 500 - 1
    end
    help.near(2 * math.pi / 3 / math.sqrt(3) - 1, crimp("plain"), 1e-6)
    help.near(crimp("plain") / 2, crimp("twill 2/2"), 1e-12)
  end)
end)

describe("mass and cost", function()
  it("of a knit are those of one loop over one stitch", function()
    local derived = em.knit { yarn = { diameter = 1e-4, resistance = 500, linear_density = "20 tex", price = 50 },
      wale_pitch = 8e-4, course_pitch = 6e-4, loop_length = 3e-3 }:derived()
    close(0.125, derived.mass_per_area)
    close(6.25, derived.cost_per_area)
    close(2e-4, derived.thickness)
  end)

  it("of a printed mesh leave out its openings, and those of a stack add", function()
    local mesh = em.printed_mesh { pitch = 2e-4, line_width = 2e-5, thickness = 1e-6, metal = "copper", price = 10 }
    close(8960e-6 * 0.19, mesh:derived().mass_per_area)
    local both = em.stack { mesh, em.layer { thickness = 1e-4, mass_density = 1400, price = 2 }, times = 3 }:derived()
    close(3 * (8960e-6 * 0.19 + 0.14), both.mass_per_area)
    close(3 * (8960e-5 * 0.19 + 0.28), both.cost_per_area)
    close(3.03e-4, both.thickness)
  end)
end)

describe("two rows", function()
  it("give a loop the mean of their impedances", function()
    local mean = kernels.compute("mean_row", { warp = 1 / em.complex(1, 2), weft = 1 / em.complex(3, 6),
      warp_arm = em.complex(0, -1), weft_arm = em.complex(1, -3) })
    help.near(em.complex(2, 4), 1 / mean.admittance, 1e-14)
    help.near(em.complex(0.5, -2), mean.arm, 1e-14)
  end)

  it("are warned of from where the weaker cannot carry the charge of 10·ε0 a metre along a pitch", function()
    local function lit(resistance)
      return em.fabric { pitch = 1e-3, warp = { yarn = { diameter = 1e-4, resistance = 10 } },
        weft = { yarn = { diameter = 1e-4, resistance = resistance } } }:se { frequency = 1e9, angle = 0.5 }
    end
    local limit = 1 / (2 * math.pi * 1e9 * 8.8541878e-11 * 1e-6)
    help.warns(lit(1.01 * limit), "conducts too little")
    assert.not_matches("conducts too little", table.concat(lit(0.99 * limit).warnings))
  end)
end)

describe("every cloth lists its models for the options given:", function()
  local knit = em.knit { yarn = { diameter = 1e-4, resistance = 500 }, wale_pitch = 8e-4, course_pitch = 6e-4,
    loop_length = 3e-3 }

  it("a knit's own model takes no refinement", function()
    local listed = knit:models { frequency = 1e9, refinement = 1 }
    assert.same({ "knit", false, "cell", true },
      { listed[1].name, listed[1].applies, listed[2].name, listed[2].applies })
    help.fails(function() knit:se { frequency = 1e9, refinement = 1 } end, "'refinement' is for the model 'cell'")
  end)
end)

describe("s21 agrees with se", function()
  local unlike = em.fabric { sheet_resistance = 0.1, warp = { pitch = 3e-4 }, weft = { pitch = 9e-4 },
    yarn_diameter = 1.5e-4 }

  it("in a measured cloth of unlike pitches, whose powers are the mean of its two directions'", function()
    local both = unlike:se { frequency = 1e9 }
    local te = unlike:se { frequency = 1e9, polarization = "te" }
    local tm = unlike:se { frequency = 1e9, polarization = "tm" }
    close((te.transmittance + tm.transmittance) / 2, both.s21:abs() ^ 2)
    close((te.reflectance + tm.reflectance) / 2, both.s11:abs() ^ 2)
    close(both.s11:abs(), both.s22:abs())
  end)

  it("or says how far apart they are: a polarizer at 45° turns half of what it passes", function()
    local polarizer = em.sheet { warp_resistance = 1e-6, weft_resistance = math.huge, rotation = "45 deg" }
    help.warns(polarizer:se { frequency = 1e9, polarization = "te" }, "up to 3.0 dB apart")
    assert.same({}, polarizer:se { frequency = 1e9, polarization = "te", outputs = { "se" } }.warnings)
  end)
end)
