local em = require "emshield"
local help = require "spec.support.help"

local near, Z0 = help.near, 376.730313461771
local silver = em.fabric { name = "Silver", thickness = "295 um", conductivity = 17100, density = "13 /cm",
  yarn_diameter = "251 um" }
local steel = em.yarn { diameter = "273 um", resistance = "2200 ohm/m", linear_density = "40 tex", price = 25 }
local net = em.fabric { weft = { yarn = steel, pitch = "4 mm" } }

describe("a fabric", function()
  it("derives the yarn's conductivity from its own, and back", function()
    local yarn = 17100 * 295e-6 / 1300 / (math.pi * 125.5e-6 ^ 2)
    near(yarn, silver:derived().yarn_conductivity, 1e-6)
    local rebuilt = em.fabric { thickness = "295 um", density = "13 /cm",
      yarn = { diameter = "251 um", conductivity = yarn } }
    near(17100, rebuilt:derived().conductivity, 1e-8)
  end)

  it("knows its mass and cost from its yarns", function()
    local derived = net:with { base_mass = "100 g/m^2" }:derived()
    near(0.11, derived.mass_per_area, 1e-15)
    near(0.25, derived.cost_per_area, 1e-15)
    local wire = em.fabric { yarn = { radius = 1e-4, metal = "copper" }, pitch = 1e-3 }
    near(2 * 8960 * math.pi * 1e-8 / 1e-3, wire:derived().mass_per_area, 1e-12)
  end)

  it("weighs what the count of a library's yarn says", function()
    -- 250 threads of 401 dtex in a metre: Rădulescu's Table 1.
    near(250 * 0.401 / 1e4, net:with { ["weft.yarn"] = "F2002" }:derived().mass_per_area, 1e-12)
  end)

  it("picks a default model, and names it", function()
    assert.equal("woven", silver:se { frequency = 1e9 }.model)
    assert.equal("cloth", silver:se { frequency = 1e9, angle = 0.5 }.model)
    assert.equal("cloth", net:se { frequency = 1e9 }.model)
    assert.equal("layer", em.fabric { sheet_resistance = 1, thickness = 1e-3 }:se { frequency = 1e9 }.model)
    assert.equal("sheet", em.fabric { sheet_resistance = 1 }:se { frequency = 1e9 }.model)
    assert.equal("grid", silver:with { enclosure = { cube_side = 1 } }:se { frequency = 1e6 }.model)
  end)

  it("says what a model lacks", function()
    local bare, by_name = em.fabric { conductivity = 1e3, thickness = 1e-3 }, {}
    for _, model in ipairs(bare:models()) do by_name[model.name] = model end
    assert.is_true(by_name.foil.applies)
    assert.matches("yarn_diameter", by_name.mesh.reason)
    help.fails(function() bare:se { frequency = 1e9, model = "mesh" } end, "model 'mesh' needs")
    help.fails(function() silver:se { frequency = 1e9, model = "woven", angle = 0.5 } end, "normal incidence")
  end)

  it("is immutable, and copied with changes by path", function()
    help.fails(function() silver.thickness = 1 end, ":with")
    assert.equal(100, net:with { ["weft.yarn.resistance"] = 100 }.weft.yarn.resistance)
    assert.equal(2200, net.weft.yarn.resistance)
    assert.is_nil(silver:with { pitch = "1 mm" }.density)
    help.fails(function() silver:with { thicknes = 1 } end,
      [[fabric "Silver": unknown field 'thicknes' (did you mean 'thickness'?)]])
  end)

  it("refuses a description that contradicts itself", function()
    help.fails(function() em.fabric { conductivity = 1, yarn = steel, pitch = 1 } end, "not both")
    help.fails(function() em.fabric { yarn = steel } end, "no 'pitch'")
  end)

  it("conducts along its weft alone", function()
    near(20 * math.log(1 + Z0 / (2 * 8.8), 10), net:se { frequency = 1e3, polarization = "te" }.se, 1e-6)
    near(0, net:se { frequency = 1e3, polarization = "tm" }.se, 1e-12)
    near(0, net:with { rotation = "90 deg" }:se { frequency = 1e3, polarization = "te" }.se, 1e-12)
  end)

  it("spreads a pattern's conductive threads", function()
    local patterned = net:with { ["weft.pitch"] = "1 mm", ["weft.pattern"] = "2:6" }:se { frequency = 1e8,
      polarization = "te" }
    near(net:se { frequency = 1e8, polarization = "te" }.se, patterned.se, 1e-12)
    assert.is_true(patterned.se_low < net:se { frequency = 1e8, polarization = "te" }.se_low)
    help.warns(net:with { ["weft.pattern"] = "2:6" }:se { frequency = 1e8, model = "mesh" }, "evenly spaced")
  end)

  it("equals `mesh` as a sheet at normal incidence", function()
    local square, f = em.fabric { yarn = steel, pitch = "2 mm" }, em.logspace(1e6, 1e10, 9)
    near(square:se { frequency = f, model = "mesh" }.se, square:se { frequency = f, model = "sheet" }.se, 1e-10)
  end)

  it("shields less with a hole", function()
    local result = silver:with { hole = { length = "10 mm", width = "2 mm", area = "900 cm^2" } }:se { frequency = 1e9 }
    near(silver:se { frequency = 1e9 }.se, result.se_fabric, 1e-12)
    near(em.models.hole { fabric_se = result.se_fabric, length = 0.01, width = 0.002, area = 0.09, warp_density = 1300,
      weft_density = 1300 }.se,
      result.se, 1e-12)
  end)
end)

describe("a fabric's pitfalls", function()
  it("include a uniform layer above the frequency at which the weave counts", function()
    -- There ωLs equals the sheet resistance.
    local inductance = -2e-7 / 1300 * math.log(1 - math.exp(-2 * math.pi * 125.5e-6 * 1300))
    local from, slab = 1 / (17100 * 295e-6) / (2 * math.pi * inductance), silver:with { model = "layer" }
    help.warns(em.stack { slab }:se { frequency = 1.01 * from }, "leaves out the openings")
    help.warns(slab:se { frequency = 1.01 * from }, "leaves out the openings")
    assert.not_matches("leaves out the openings", table.concat(slab:se { frequency = 0.99 * from }.warnings))
  end)

  it("include a number without its unit, and a unit that suits another field", function()
    help.warns(silver:with { thickness = 300 }:se { frequency = 1e9 }, "'thickness' means 300 m")
    help.warns(silver:with { density = 16 }:se { frequency = 1e9 }, "'density' means 62.5 mm")
    help.fails(function() em.fabric { conductivity = "0.2 ohm/sq" } end, "did you mean 'sheet_resistance'")
  end)

  it("include options that a model refuses, and a model that a stack cannot use", function()
    local takes_an_angle = { mesh = true, grating = true, layer = true, sheet = true, cloth = true, cell = true }
    for _, model in ipairs(silver:models { frequency = 1e9, angle = 0.5 }) do
      assert.equal(takes_an_angle[model.name] or false, model.applies, model.name)
    end
    assert.equal("mesh", net:with { model = "mesh" }:se { frequency = 1e9 }.model)
    help.warns(em.stack { net:with { model = "grating" } }:se { frequency = 1e9 }, "'grating' does not apply")
  end)

  it("include a user's model that expects another unit", function()
    em.define_model { name = "upside_down", inputs = { frequency = "Hz", pitch = "1/m" }, formula = function(x)
      return x.pitch
    end }
    help.fails(function() net:se { frequency = 1e9, model = "upside_down" } end, "another unit")
  end)
end)

describe("a coated yarn", function()
  it("has its shell's resistance at low frequency, and a solid wire's at high", function()
    local coated = em.yarn { radius = 1e-4, metal = "copper", coating = 5e-6 }
    near(1 / (5.8e7 * math.pi * (1e-8 - 95e-6 ^ 2)), coated:derived().resistance, 1e-10)
    local function se(yarn) return em.fabric { yarn = yarn, pitch = "2 mm" }:se { frequency = 2e10 }.se end
    near(se { radius = 1e-4, metal = "copper" }, se(coated), 1e-9)
  end)
end)

describe("a leaky shield", function()
  local slot = em.shield { model = "aperture", shape = "slot", length = "10 mm", width = "1 mm" }
  local alone = slot:se { frequency = 1e9 }.se

  it("adds equal leaks as 6 dB in amplitude, or 3 dB in power", function()
    local wall = em.layer { thickness = 1e-3, metal = "copper" }
    near(alone - 20 * math.log(2, 10), em.leaky { wall, slot, slot }:se { frequency = 1e9 }.se, 1e-12)
    near(alone - 10 * math.log(2, 10), em.leaky { wall, slot, slot, combine = "power" }:se { frequency = 1e9 }.se,
      1e-12)
  end)

  it("gives a model's inputs to the wall alone, and a polarization to what can take it", function()
    local leaky = em.leaky { net, { model = "hole_array", diameter = 2e-3, pitch = 0.02 } }
    local holes = leaky[2]:se { frequency = 1e9 }.se
    assert.equal(holes, leaky:se { frequency = 1e9, model = "mesh", pitch = 3e-3 }.se_parts[2])
    local along = leaky:se { frequency = 1e9, polarization = "te" }
    assert.same({ net:se { frequency = 1e9, polarization = "te" }.se, holes }, along.se_parts)
    help.warns(along, "does not tell polarizations apart")
  end)

  it("keeps the inputs that were fitted for a bare model as its wall", function()
    local leaky, f = em.leaky { em.shield { model = "foil", thickness = 1e-4 }, slot }, em.logspace(1e7, 1e9, 9)
    local measured = em.measurement { frequency = f, se = leaky:se { frequency = f, conductivity = 300 }.se }
    local fit = em.fit(leaky, measured, { mu_r = 1, free = { ["1.conductivity"] = { 1, 1e5 } } })
    near(measured.se, fit.shield:se { frequency = f }.se, 1e-6)
    fit = em.fit(leaky, measured, { conductivity = 150, free = { ["1.thickness"] = { 1e-5, 1e-2 } } })
    near(fit.curves[1].se, fit.shield:se { frequency = f }.se, 1e-9)
  end)

  it("refuses an option that a leak would ignore", function()
    help.fails(function() em.leaky { net, slot }:se { frequency = 1e9, angle = 0.5 } end, "part 2", "normal incidence")
  end)
end)

describe("the default `woven`", function()
  it("says where it stops heeding a given aperture", function()
    local gauze = em.fabric { conductivity = 1e4, thickness = 3e-4, pitch = 1e-3, yarn_diameter = 2e-4,
                              aperture = 3e-4 }
    help.warns(gauze:se { frequency = 2e9 }, "not from 'aperture'")
    assert.equal(0, #gauze:se { frequency = 1e9 }.warnings)
  end)
end)
