-- Flat yarns in a fabric, and a data sheet as it is printed.
local em = require "emshield"
local help = require "spec.support.help"

local near = help.near
local SHEET = em.fabric { sheet_resistance = "<0.05 ohm/sq", density = "260T", thickness = "0.08 mm" }
local RIBBON = { width = 3e-4, height = 5e-5, conductivity = 1e6 }

describe("a data sheet", function()
  local denier_50 = 50 / 9e6 -- kg/m

  it("gives the yarn's section from its count, and shows what it assumed", function()
    local derived = SHEET:with { yarn_count = "50D/36F", density = "190T" }:derived()
    near({ 4e-5, 4 * denier_50 / (1380 * 0.7) / (math.pi * 4e-5) }, { derived.yarn_height, derived.yarn_width }, 1e-12)
    assert.same({ 1380, 0.7 }, { derived.fibre_density, derived.packing })
    local nylon = SHEET:with { yarn_count = "50D", density = "150T", fibre_density = 1140, packing = 0.8 }:derived()
    near(denier_50 / (1140 * 0.8), math.pi / 4 * nylon.yarn_width * nylon.yarn_height, 1e-20)
  end)

  it("leaves a tenth of the pitch open, and stands no yarn on edge", function()
    near(0.9 * 0.0254 / 130, SHEET:with { yarn_count = "50D" }:derived().yarn_width, 1e-15)
    local loose = SHEET:with { yarn_count = "50D", thickness = "1 mm" }:derived()
    near(loose.yarn_width, loose.yarn_height, 1e-15)
  end)

  it("takes whichever of the sizes is known", function()
    local section = denier_50 / (1380 * 0.7)
    near(4e-5, SHEET:with { yarn_width = 1.5e-4 }:derived().yarn_height, 0)
    near(4 * section / (math.pi * 1.5e-4), SHEET:with { yarn_width = 1.5e-4, yarn_count = "50D" }:derived().yarn_height,
      1e-15)
    local thin = SHEET:with { yarn_count = "50D", density = "150T", thickness = false }:derived()
    near(0.25, thin.yarn_height / thin.yarn_width, 1e-12)
    local unlike = SHEET:with { warp = { yarn_count = "50D" }, weft = { yarn_count = "30D" } }:derived()
    assert.is_true(unlike.weft_yarn_width < unlike.warp_yarn_width)
  end)

  it("gives the tabulated curve, with or without a wave", function()
    local cloth, f = SHEET:with { yarn_width = 1.5e-4, yarn_height = 4e-5 }, { 1e8, 1e9, 3e9, 1e10, 1.8e10 }
    local result = cloth:se { frequency = f }
    near({ 71.5, 73.7, 75.1, 67.5, 63.7 }, result.se, 0.15)
    near(result.se, cloth:se { frequency = f, angle = 0 }.se, 1e-9)
    assert.same({ "cloth" }, { result.model, table.unpack(result.warnings) })
  end)

  it("names a count that cannot fit, a yarn wider than its pitch, and a size that it cannot use", function()
    help.warns(SHEET:with { yarn_count = "150D" }:se { frequency = 1e9 }, "'yarn_count' cannot fit")
    help.warns(SHEET:with { yarn_width = "0.3 mm" }:se { frequency = 1e9 }, "width is not under its pitch")
    help.warns(SHEET:with { yarn_count = "50D", density = false }:se { frequency = 1e9 }, "'pitch' or 'density'")
    help.warns(SHEET:with { yarn_height = "40 um" }:se { frequency = 1e9 }, "needs 'yarn_width'")
    help.fails(function() SHEET:with { yarn_count = 50 } end, "give its unit")
    help.fails(function() SHEET:with { packing = 0.6 } end, "'packing' needs 'yarn_count'")
    help.fails(function() em.fabric { yarn = "F1005", pitch = 1e-3, yarn_count = "50D" } end, "not both")
    help.fails(function() em.yarn { width = 1e-4, conductivity = 1 } end, "both 'width' and 'height'")
  end)
end)

describe("a flat yarn", function()
  it("has the resistance of its ellipse, or of its coating", function()
    near(1 / (1e6 * math.pi / 4 * 3e-4 * 5e-5), em.yarn(RIBBON):derived().resistance, 1e-9)
    -- Ramanujan's perimeter, which is good to 0.2 % here.
    local perimeter = math.pi * (3 * 1.75e-4 - math.sqrt((3 * 1.5e-4 + 2.5e-5) * (1.5e-4 + 3 * 2.5e-5)))
    near(1, em.yarn(help.merge(RIBBON, { coating = 1e-8 })):derived().resistance * 1e6 * perimeter * 1e-8, 3e-3)
  end)

  it("keeps a circle's numbers", function()
    for _, coating in ipairs { 1e-7, false } do
      local function se(size)
        local yarn = em.yarn(help.merge(size, { metal = "silver" })):with { coating = coating }
        return em.fabric { yarn = yarn, pitch = 1e-3 }:se { frequency = { 1e7, 1e10 }, angle = 0.7 }.se
      end
      near(se { diameter = 3e-4 }, se { width = 3e-4, height = 3e-4 }, 1e-9)
    end
  end)

  it("is a round one of the same resistance to a model that knows no other, which says so", function()
    local flat = em.fabric { yarn = RIBBON, pitch = 2e-3, weave = "plain", crimp = 0 }
    local round = flat:with { yarn = { diameter = 1.75e-4, resistance = em.yarn(RIBBON):derived().resistance } }
    for _, model in ipairs { "mesh", "grating", "sheet", "cell" } do
      local result = flat:se { frequency = 1e9, model = model }
      near(round:se { frequency = 1e9, model = model }.se, result.se, 1e-9, model)
      help.warns(result, "mean of its width and height")
    end
    help.warns(em.knit { yarn = RIBBON, wale_pitch = 2e-3, course_pitch = 1.5e-3,
      loop_length = 7e-3 }:se { frequency = 1e8 }, "round one")
  end)

  it("is crimped by its height, and not jammed by its width", function()
    local dense = em.fabric { yarn = RIBBON, pitch = 3.3e-4, weave = "plain" }
    near(1 + 9 / 16 * (5e-5 / 3.3e-4) ^ 2, dense:derived().yarn_resistance / em.yarn(RIBBON):derived().resistance,
      1e-12)
  end)

  it("is fitted by its width", function()
    local cloth, f = SHEET:with { yarn_width = 1.6e-4, yarn_height = 4e-5 }, em.logspace(1e9, 1.8e10, 9)
    local measured = em.measurement { frequency = f, se = cloth:se { frequency = f }.se }
    local fit = em.fit(cloth:with { yarn_width = 1e-4 }, measured, { free = { yarn_width = { 8e-5, 1.8e-4 } } })
    near(1.6e-4, fit.values.yarn_width, 1e-8)
  end)
end)

describe("a design of flat yarns", function()
  it("is sparing with shapes, and finds the count whose shielding was the target", function()
    local taffeta = SHEET:with { yarn_count = "35D" }
    local found = em.design(taffeta, { frequency = 1e10, target = taffeta:se { frequency = 1e10 }.se,
      vary = { yarn_count = { "10D", "100D" } }, minimize = "yarn_count" })
    near(35, found.values.yarn_count * 9e6, 0.01)
    assert.is_true(#found.front < 100)
  end)
end)
