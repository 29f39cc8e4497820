-- The small kernels in csrc/textile, each against values that were found another way.
local em = require "emshield"
local help = require "spec.support.help"
local kernels = require "emshield.models.kernels"

local near, cx, compute, PI, MU0 = help.near, em.complex, kernels.compute, math.pi, em.constants.mu0

local function is_warned(name, inputs) return select(2, kernels.by_name[name].run(inputs)) ~= nil end

---The kernel must warn just above that value of one input, and not just below it.
local function warns_from(name, inputs, input, limit)
  assert.is_true(is_warned(name, help.merge(inputs, { [input] = 1.01 * limit })), name)
  assert.is_false(is_warned(name, help.merge(inputs, { [input] = 0.99 * limit })), name)
end

describe("a yarn", function()
  it("has, across its steel fibres, the permeability of a fibre in its sleeve of air", function()
    for _, share in ipairs { 0.05, 0.184, 0.6, 1 } do
      local across = compute("across_fibres", { mu_r = 40 * share, conductivity = 1e4 })
      near({ (40 * (1 + share) + 1 - share) / (40 * (1 - share) + 1 + share), 1 }, { across.mu_r, across.is_blend },
        1e-12)
    end
    assert.same({ mu_r = 7, is_blend = 0 }, compute("across_fibres", { mu_r = 7, conductivity = 1.4e6 }))
  end)

  it("conducts as the weight of its metal does, however flat it is", function()
    local yarn = em.yarn { width = 4e-4, height = 1e-4, metal = "stainless_steel", linear_density = "30 tex",
      metal_weight_share = 0.2 }
    near(7900 / (1.4e6 * 0.2 * 30e-6), yarn:derived().resistance, 1e-9)
  end)

  it("is squashed until it fits the cloth's thickness, or can be woven", function()
    local square = { pitch = 1e-3, diameter = 3e-4, cross_pitch = 1e-3, cross_diameter = 3e-4 }
    assert.same({ width = 3e-4, height = 3e-4, squashed = 0, jammed = 0 }, compute("squashed_yarn", square))
    near(1.05 * 2e-4, compute("squashed_yarn", help.merge(square, { thickness = 4e-4 })).height, 1e-15)
    local jammed = compute("squashed_yarn", help.merge(square, { diameter = 8e-4, cross_diameter = 8e-4 }))
    near(2e-4 / (math.sqrt(3) - 1), jammed.height, 1e-12) -- Peirce's 60°, between the ends of race tracks
  end)

  it("rises by its share of both heights, or as far as its neighbours need", function()
    local threads = { pitch = 1e-3, width = 1e-4, height = 1e-4, cross_pitch = 2e-3, cross_width = 3e-4,
      cross_height = 3e-4, share = 0.25 }
    local loose = compute("thread_rise", threads)
    near({ 1e-4, 6e-4, 0.2, 1e-4 }, { loose.rise, loose.depth, loose.span,
      4 / 3 * 2e-3 * math.sqrt(loose.stretch - 1) }, 1e-12)
    -- Centres that lie 0.24 mm apart along the cloth must lie 0.32 mm apart across it, to be 0.4 mm apart.
    near(3.2e-4, compute("thread_rise", help.merge(threads, { pitch = 2.4e-4 })).rise, 1e-15)
  end)
end)

describe("two rows under `grating`", function()
  it("pass, reflect and absorb their shares of the power", function()
    local share = compute("lit_rows", { angle = 0, polarization = "linear", azimuth = PI / 2, rotation = PI / 3,
      rows = "both" }).weft_share
    near(0.25, share, 1e-15)
    local both = compute("mixed_rows", { weft_share = share,
      warp_se = 10, warp_reflectance = 0.5, warp_absorptance = 0.4, warp_error = 0.1,
      weft_se = 20, weft_reflectance = 0.9, weft_absorptance = 0.09, weft_error = 0.2 })
    near({ 0.0775, 0.6, 0.3225, 0.2 }, { 10 ^ (-both.se / 10), both.reflectance, both.absorptance, both.error }, 1e-14)
  end)
end)

describe("`woven` on a fabric", function()
  it("gives way to `cloth` from 1.5 to 3 GHz, and is their mean halfway", function()
    local inputs = { frequency = em.array { 1.5e9, 2.25e9, 3e9 }, conductivity = 1000, thickness = 3e-4,
      aperture = 2e-4, aperture_width = 2e-4, count = 100 }
    local share, paper = em.array { 0, 0.5, 1 }, em.models.woven(inputs).se
    near(share, compute("woven_easing", inputs).share, 1e-12)
    near((1 - share) * paper + share * 70, compute("eased_woven", help.merge(inputs, { cloth = 70 })).se, 1e-9)
  end)

  it("is chosen point by point", function()
    near({ 5, 2, 5 }, kernels.select(em.array { 0, 1, 0 }, em.array { 1, 2, 3 }, 5), 0)
    near({ 5, cx(1, 2) }, kernels.select(em.array { 0, 1 }, cx(1, 2), 5), 0)
  end)
end)

describe("a warning", function()
  it("of a magnetic layer comes where the row's images in it add a twentieth to Zt", function()
    -- An image of strength (μ − 1)/(μ + 1), at twice the distance, in the ripple's first harmonic and its echoes.
    local echo = 9 / 11 * math.exp(-2 * PI * 2 * 3e-4 / 1e-3)
    local added = 2 * PI * 1e9 * MU0 * 1e-3 / PI * echo / (1 - echo)
    warns_from("magnetic_neighbour", { frequency = 1e9, gap = 2e-4, cloth_thickness = 2e-4, pitch = 1e-3, mu_r = 10,
      thickness = 1 }, "admittance", 0.05 / added)
  end)

  it("of openings that are left out comes where Casey's reactance reaches the resistance", function()
    local inductance = MU0 * 1e-3 / (2 * PI) * math.log(1 / (1 - math.exp(-2 * PI * 0.05)))
    warns_from("ignored_openings", { sheet_resistance = 1, pitch = 1e-3, radius = 5e-5 }, "frequency",
      1 / (2 * PI * inductance))
  end)

  it("of a hole that resonates comes from a quarter of a wavelength", function()
    warns_from("hole_resonance", { length = 0.01, width = 0.03 }, "frequency", em.constants.c / 0.12)
  end)

  it("of an enclosure that cannot be comes from a sphere's volume, its whole surface or its span", function()
    local ball = { volume = 4 / 3 * PI, surface = 4 * PI, span = 2, leak_area = 1 }
    near(4 * PI - 1, compute("enclosure_fit", ball).wall_area, 1e-14)
    warns_from("enclosure_fit", ball, "volume", 1.015 * ball.volume)
    warns_from("enclosure_fit", ball, "leak_area", ball.surface)
    warns_from("enclosure_fit", ball, "longest_opening", 2)
  end)
end)

describe("a knit's network", function()
  -- What spec/support/fit_knit.py prints.
  local FLAT = { 3.702, 1.187, -0.36 }
  local FITTED = {
    WALES = { -2.26, 0.451, -3.201, -0.289, -1.761, 1.64, 4.135, -4.862 },
    JOINED = { -0.93, 0.348, -1.329, 2.794, 2.295, 0.026, 3.833, -10.897 },
    MUTUAL = { -0.622, 0.802, -0.59, 2.205, 0.259, 0.941, -1.431, 2.64 },
    RING = { -1.363, 0.799, -0.125, 1.803, -1.391, 1.142, 1.458, 1.648 },
  }

  -- Zt along the wales and the courses, as that script has them.
  it("is the circuit that its constants were fitted in", function()
    math.randomseed(19)
    for _ = 1, 50 do
      local wale, course, diameter = 1e-3, help.uniform(5e-4, 1.2e-3), help.uniform(2.5e-5, 2.25e-4)
      local loop, contact = help.uniform(1.8, 3) * (wale + course), help.log_uniform(0.01, 100)
      local frequency, length = help.log_uniform(1e7, 1e10), math.log(loop / course / 5)
      local upright = math.max(math.log(loop / (FLAT[1] * course + FLAT[2] * wale + FLAT[3] * diameter)), 0)
      local fill = 4 * diameter / wale
      local terms = em.array { 1, math.log(math.log(1 + 1 / fill)), fill, math.log(course / wale / 0.8), length,
        fill * length, upright, upright ^ 2 }
      local function reactance(name)
        return cx(0, 2 * PI * frequency * MU0 * wale * math.exp((terms * em.array(FITTED[name])):sum()))
      end
      local yarn = { frequency = frequency, radius = diameter / 2, conductivity = 1e6 }
      local wire, across = em.wire_impedance(yarn), 2 * course / wale
      local leg, mutual, ring = wire * math.sqrt(course ^ 2 + diameter ^ 2), reactance("MUTUAL"), reactance("RING")
      local found = compute("knit_network", help.merge(yarn, { wale_pitch = wale, course_pitch = course,
        loop_length = loop, contact_resistance = contact, worst_contact = contact }))
      near(1, found.wales * ((leg + contact) / across + reactance("WALES")), 1e-9)
      near(1, found.courses * (across * wire * loop / 2 + reactance("JOINED") + mutual * mutual / ring
        - (across * leg + mutual) ^ 2 / (across * (leg + contact) + ring)), 1e-9)
    end
  end)
end)
