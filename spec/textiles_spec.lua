-- Printed meshes, knits, nonwovens, yarns as mills state them, and enclosures.
local em = require "emshield"
local help = require "spec.support.help"

local near, Z0, MU0 = help.near, 376.730313461771, 1.25663706212e-6

local function sheet_se(ohms) return 20 * math.log(1 + Z0 / (2 * ohms), 10) end

local LOOPS = { yarn = { diameter = 1e-4, resistance = 200, linear_density = "30 tex", price = 10 },
  wale_pitch = 8e-4, course_pitch = 6e-4, loop_length = 3.6e-3 }
local knit = em.knit(help.merge(LOOPS, { contact_resistance = 2 }))
local veil = em.nonwoven { mass_per_area = "10 g/m^2", fibre = { conductivity = 6e4, mass_density = 1800 } }
local printed = em.printed_mesh { pitch = "200 um", line_width = "5 um", thickness = "1 um", metal = "copper" }

describe("a printed mesh", function()
  -- From a stream function on a periodic grid: a film without thickness, at a pitch of 1 mm.
  local WIDTHS = em.array { 0.02, 0.1, 0.2, 0.4, 0.6, 0.8 } * 1e-3
  for _, row in ipairs {
    { 0, 1e9, { 32.78, 38.50, 43.06, 51.83, 62.92, 81.16 } },
    { 1, 1e3, { 13.60, 26.18, 32.24, 38.66, 42.52, 44.79 } },
    { 0.1, 1e9, { 29.22, 37.28, 41.88, 50.10, 58.65, 64.35 } },
  } do
    it(("of %g Ω/sq is within 0.3 dB of the exact film at %g Hz"):format(row[1], row[2]), function()
      local film = em.printed_mesh { pitch = 1e-3, line_width = WIDTHS, thickness = 1e-9, conductivity = 1e9 / row[1] }
      near(row[3], film:se { frequency = row[2] }.se, 0.3)
    end)
  end

  it("with lines taller than wide is near a solution by filaments", function()
    local tall = em.printed_mesh { pitch = { 150e-6, 1e-3, 1e-3 }, line_width = { 3e-6, 5e-6, 5e-6 },
      thickness = { 12e-6, 50e-6, 50e-6 }, metal = "copper" }
    near({ 67.35, 67.9, 55.2 }, tall:se { frequency = { 1e8, 1e7, 1e8 } }.se, 0.6)
  end)

  it("gives its transparency and mass, and takes a measured sheet resistance", function()
    near(0.975 ^ 2, printed:se { frequency = 1e9 }.transparency, 1e-15)
    near(8960e-6 * (1 - 0.975 ^ 2), printed:derived().mass_per_area, 1e-15)
    near(sheet_se(3), em.printed_mesh { pitch = 2e-4, line_width = 5e-6, sheet_resistance = 3 }:se { frequency = 1 }.se,
      1e-6)
  end)

  it("refuses a line wider than its pitch", function()
    help.fails(function() printed:with { line_width = "300 um" } end, "line_width", "pitch")
  end)
end)

describe("a knit", function()
  local leg = 200 * math.sqrt(6e-4 ^ 2 + 1e-4 ^ 2)
  local head = 200 * 1.8e-3 - leg
  local wales, courses = (leg + 2) / 2 * 8 / 6, 2 * (head + leg * 2 / (leg + 2)) * 6 / 8

  it("is its network of resistors at low frequency, with the wales as a warp", function()
    near(sheet_se(wales), knit:se { frequency = 1, polarization = "tm" }.se, 1e-6)
    near(sheet_se(courses), knit:se { frequency = 1, polarization = "te" }.se, 1e-6)
  end)

  it("finds its contacts from the sheet resistance along the wales", function()
    near(2, em.knit(help.merge(LOOPS, { sheet_resistance = wales })):derived().contact_resistance, 1e-12)
    help.fails(function() em.knit(help.merge(LOOPS, { sheet_resistance = 0.01 })) end, "sheet_resistance")
    help.warns(em.knit(LOOPS):se { frequency = 1e9 }, "ceiling")
  end)

  it("has a skin effect in its yarn, and none in its contacts", function()
    local f = em.array { 1e8, 1e9 }
    local nickel = knit:with { yarn = { diameter = 1e-4, metal = "nickel", mu_r = 100 }, wale_pitch = 1.6e-3,
      course_pitch = 1.2e-3 }
    local wire = em.wire_impedance { frequency = f, radius = 5e-5, conductivity = 1.4e7, mu_r = 100 }
    local circuit = (wire * math.sqrt(1.2e-3 ^ 2 + 1e-8) + 2) / 2 * 16 / 12
      + em.complex(0, f * MU0 * 8e-4 * math.log(8e-4 / (2 * math.pi * 5e-5)))
    near((1 + Z0 / (2 * circuit)):db(), nickel:se { frequency = f, polarization = "tm" }.se, 0.6)
  end)

  it("knows its mass and cost", function()
    near(30e-6 * 3.6e-3 / (8e-4 * 6e-4), knit:derived().mass_per_area, 1e-12)
    near(2.25, knit:derived().cost_per_area, 1e-12)
  end)

  it("takes its wales and courses per length, lists its models, and doubts a loop that cannot fit", function()
    local counted = knit:with { wale_density = "12.5 /cm", course_density = 1 / 6e-4 }
    near(wales, counted:derived().wale_resistance, 1e-12)
    assert.same({ name = "cell", applies = true, default = false }, knit:models()[2])
    help.warns(knit:with { loop_length = "36 mm" }:se { frequency = 1e6 }, "check its unit")
  end)

  it("refuses a loop shorter than its two legs", function()
    help.fails(function() knit:with { loop_length = 1e-3 } end, "loop_length", "legs")
  end)
end)

describe("a nonwoven", function()
  it("conducts as half of its fibres do, which is a ceiling", function()
    local result = veil:se { frequency = 1e6 }
    near(sheet_se(2 * 1800 / (6e4 * 0.01)), result.se, 1e-9)
    near(result.se, veil:with { thickness = 1e-4 }:se { frequency = 1e6 }.se, 1e-4)
    help.warns(result, "ceiling")
  end)
end)

describe("every kind of cloth", function()
  local f = em.logspace(1e7, 1e9, 7)
  for _, case in ipairs { { knit, "contact_resistance", 2 }, { veil, "mass_per_area", 0.01 },
    { printed, "line_width", 5e-6 } } do
    local cloth, path, value = table.unpack(case)
    local truth, range = cloth:se { frequency = f }.se, { [path] = { value / 5, value * 5 } }

    it(("is stacked, swept, fitted, designed and toleranced: %s"):format(cloth), function()
      near(truth, em.stack { cloth }:se { frequency = f }.se, 1e-9)
      near(truth, em.sweep(cloth, { frequency = f, over = { { path, { value } } } }).se, 1e-9)
      local other = cloth:with { [path] = 2 * value }
      near(1, em.fit(other, em.measurement { frequency = f, se = truth }, { free = range }).values[path] / value, 1e-4)
      local goal = { frequency = f, target = truth:min(), vary = range }
      goal[other:se { frequency = f }.se:min() > truth:min() and "minimize" or "maximize"] = path
      near(1, em.design(other, goal).values[path] / value, 1e-2)
      local spread = { [path] = em.normal(value, value / 1e4) }
      near(truth, em.uncertainty(cloth, { frequency = f, vary = spread, samples = 200 }).mean, 1e-3)
    end)
  end
end)

describe("a yarn from a mill", function()
  it("takes its count in any system", function()
    near(590.54e-6 / 20, em.quantity("Ne 20", "kg/m"), 1e-9)
    near(40e-6, em.quantity("Nm 50/2", "kg/m"), 1e-15)
    near(150 / 9e6, em.quantity("150 denier", "kg/m"), 1e-15)
  end)

  it("has the diameter of its count and its fibre's density", function()
    local tow = em.yarn { linear_density = "198 tex", metal = "carbon_fibre" }:derived()
    near(math.sqrt(198e-6 / 1760 / math.pi), tow.radius, 1e-15)
    near(1.7e-5 * 1760 / 198e-6, tow.resistance, 1e-9)
  end)

  it("may be plated, and have a measured resistance", function()
    local plated = { diameter = 2e-4, coating = 1e-6 }
    local function se(yarn)
      return em.fabric { yarn = help.merge(plated, yarn), pitch = 1e-3 }:se { frequency = 1e9 }.se
    end
    near(se { conductivity = 3e7 }, se { resistance = 1 / (3e7 * math.pi * (1e-8 - 99e-6 ^ 2)) }, 1e-9)
  end)

  it("conducts as the weight of its metal does", function()
    local blend = { diameter = "220 um", metal = "stainless_steel", linear_density = "30 tex" }
    near(7900 / (1.4e6 * 0.2 * 30e-6), em.yarn(help.merge(blend, { metal_weight_share = "20 %" })):derived().resistance,
      1e-6)
    help.warns(em.fabric { yarn = help.merge(blend, { metal_share = "20 %" }), pitch = 1e-3 }:se { frequency = 1e9 },
      "the yarn's metal alone weighs 2")
  end)
end)

describe("an enclosure", function()
  local BOX = { length = 2, width = 1, height = 0.5 }
  local function expected(ohms, hertz)
    return em.complex(1, 2 * math.pi * hertz * MU0 * (1 / 7) / ohms):db() -- 1 m³ within 7 m²
  end

  it("takes any cloth, and a box's sides", function()
    near(expected(0.1, 1e6), em.fabric { sheet_resistance = 0.1, enclosure = BOX }:se { frequency = 1e6 }.se, 1e-6)
    near(expected(6, 1e7), veil:with { enclosure = BOX }:se { frequency = 1e7 }.se, 1e-6)
    local ohms = printed:derived().sheet_resistance
    near(expected(ohms, 1e6), printed:with { enclosure = BOX }:se { frequency = 1e6 }.se, 0.01)
  end)

  it("of a magnetic wall says how much more Kaden's sphere gives", function()
    for _, hertz in ipairs { 50, 1e3, 1e4 } do
      local gamma = em.complex(0, 2 * math.pi * hertz * MU0 * 5000 * 1e5):sqrt()
      local k, depth = gamma * 0.05 / 5000, gamma * 5e-4
      local result = em.fabric { conductivity = 1e5, thickness = 5e-4, mu_r = 5000,
        enclosure = { sphere_diameter = 0.1 } }:se { frequency = hertz }
      assert.is_true(result.se >= 0)
      near((depth:cosh() + (k + 2 / k) / 3 * depth:sinh()):db(),
        result.se + tonumber(table.concat(result.warnings):match("adds up to ([%d.]+) dB")), 0.1)
    end
  end)

  it("warns from its first resonance, where `grid` is named", function()
    local first = 299792458 / 2 * math.sqrt(1 / 4 + 1)
    local cover = em.fabric { yarn = "F1005", pitch = 2e-3, enclosure = BOX, model = "grid" }
    local function warnings(hertz) return table.concat(cover:se { frequency = hertz }.warnings) end
    assert.matches("resonates from 167.6 MHz", warnings(1.01 * first))
    assert.not_matches("resonates", warnings(0.99 * first))
  end)

  it("is the power balance of any cloth above that resonance", function()
    for _, cloth in ipairs { em.fabric { sheet_resistance = 1 }, printed, veil, knit } do
      near(em.enclosure(help.merge(BOX, { wall = cloth })):se { frequency = 1e9 }.se,
        cloth:with { enclosure = BOX }:se { frequency = 1e9 }.se, 1e-9)
    end
  end)
end)
