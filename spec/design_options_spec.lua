-- What a design may be held to: limits, an order, tolerances and the low end of its range.
local em = require "emshield"
local help = require "spec.support.help"

local near, merge, Z0 = help.near, help.merge, em.constants.z0
local function sheet_for(se) return Z0 / 2 / (10 ^ (se / 20) - 1) end -- Ω per square

describe("a design's limits", function()
  -- At 1 kHz both are resistive sheets, whose conductances add. The light one is dear, and the heavy one cheap.
  local pair = em.stack {
    em.layer { name = "light", thickness = 1e-4, conductivity = 1e3, mass_density = 1000, price = 100 },
    em.layer { name = "heavy", thickness = 1e-4, conductivity = 2e3, mass_density = 8000, price = 1 },
  }
  local function design(options)
    return em.design(pair, merge({ frequency = 1e3, target = 20 * math.log(1 + Z0 / 2, 10), -- one siemens
      vary = { ["light.thickness"] = { 0, 2e-3 }, ["heavy.thickness"] = { 0, 2e-3 } } }, options))
  end

  it("give the corner of a linear programme", function()
    near(5e-4, design { minimize = "thickness" }.thickness, 1e-9)
    local result = design { minimize = "thickness", limits = { mass = "2.5 kg/m^2", cost = 1000 } }
    near({ 5e-4, 2.5e-4 }, { result.values["light.thickness"], result.values["heavy.thickness"] }, 1e-9)
    assert.same({ true, { "mass" } }, { result.feasible, result.binding })
    for _, one in ipairs(result.front) do assert.is_true(one.mass_per_area <= 2.5) end
  end)

  it("that bar the target give the strongest design within them, and are named", function()
    local result = design { minimize = "cost", limits = { thickness = "0.25 mm", cost = 1000 } }
    near(20 * math.log((1 + Z0 / 4) / (1 + Z0 / 2), 10), result.margin, 1e-5)
    assert.same({ false, { "thickness" } }, { result.feasible, result.binding })
    help.warns(result, "held back by the limit on thickness")
  end)

  it("that no design keeps give the nearest", function()
    local result = design { vary = { ["light.thickness"] = { 1e-3, 2e-3 } }, limits = { thickness = "1 mm" } }
    near(1.1e-3, result.thickness, 1e-15)
    assert.same({ false, { "thickness" } }, { result.feasible, result.binding })
    help.warns(result, "no design keeps the limit on thickness (1 mm); the nearest has 1.1 mm")
  end)

  it("must be known, and spelt right", function()
    help.fails(function() design { limits = { mas = 1 } } end, "did you mean 'mass'")
    help.fails(function()
      em.design(em.sheet { resistance = 1 }, { frequency = 1, target = 3, vary = { resistance = { 1, 2 } },
        limits = { mass = 1 } })
    end, "mass is not known")
  end)
end)

describe("a design's order", function()
  local quarter = em.constants.c / 4e10
  local sheet, gap = em.sheet { name = "film", resistance = 1 }, em.layer { name = "gap", thickness = quarter }

  it("makes a Salisbury screen, with paths that name the parts as given", function()
    local result = em.design(em.stack { gap, sheet }, { frequency = 1e10, backing = "metal", target = -20, order = true,
      vary = { ["2.resistance"] = { 10, 1e4 } }, maximize = "2.resistance" })
    assert.same({ { 2, 1 }, "film, gap" }, { result.order, result.labels.order })
    near(Z0 * 1.1 / 0.9, result.values["2.resistance"], 1e-6)
    near(-20, result.shield:se { frequency = 1e10, backing = "metal" }.reflection_loss, 1e-9)
  end)

  it("tries each distinct one, and moves only the parts that are listed", function()
    local function design(order)
      return em.design(em.stack { sheet, sheet, gap, em.layer { thickness = 1e-9 } },
        { frequency = 1e10, target = 20, order = order })
    end
    local all, some = design(true), design { 2, "gap" }
    assert.same({ 12, 2, { 1, 3, 2, 4 } }, { #all.candidates, #some.candidates, some.order })
    near(20 * math.log(1 + Z0 + Z0 ^ 2 / 2, 10), some.se, 1e-6) -- two sheets a quarter of a wave apart
    help.fails(function() design { 2, "foam" } end, 'no part "foam"')
  end)
end)

describe("a design's tolerances", function()
  local options = { frequency = 1e9, target = 37, vary = { resistance = { 0.1, 50 } }, maximize = "resistance",
                    tolerances = { resistance = em.normal(nil, "10 %") } }

  it("leave room for the normal quantile, and hold on other draws", function()
    for confidence, z in pairs { [0.9] = 1.28155, [0.99] = 2.32635 } do
      local result = em.design(em.sheet { resistance = 1 }, merge(options, { confidence = confidence }))
      near(1, result.values.resistance * (1 + 0.1 * z) / sheet_for(37), 0.012)
      assert.is_true(result.feasible and result.probability >= confidence and result.nominal_margin > 1)
      assert.is_true(em.uncertainty(result.shield, { frequency = 1e9, target = 37, vary = options.tolerances,
        seed = 9, samples = 1e5 }).probability >= confidence)
    end
  end)

  it("hold over a band, with several inputs", function()
    local screen = em.stack { em.sheet { resistance = 377 }, em.layer { thickness = 5e-3 } }
    local shared = { frequency = em.linspace(8e9, 12e9, 5), backing = "metal", target = -12 }
    local scatter = { ["1.resistance"] = em.normal(nil, "5 %"), ["2.thickness"] = em.normal(nil, "0.1 mm") }
    local result = em.design(screen, merge(shared, { tolerances = scatter, minimize = "thickness",
      vary = { ["1.resistance"] = { 100, 1000 }, ["2.thickness"] = { 1e-3, 1e-2 } } }))
    local check = em.uncertainty(result.shield, merge(shared, { vary = scatter, seed = 9, samples = 2e5 }))
    assert.is_true(check.probability > 0.95 and check.probability < 0.96, check.probability)
  end)

  it("refuse what cannot be shown", function()
    local function design(more) return function() em.design(em.sheet { resistance = 1 }, merge(options, more)) end end
    help.fails(design { confidence = 0.9999 }, "cannot be shown with 10000 draws")
    help.fails(design { tolerances = { resistance = em.normal(2, 0.1) } }, "leave its centre out")
    help.fails(design { tolerances = {}, confidence = 0.9 }, "'confidence' needs 'tolerances'")
  end)
end)

describe("a design's search", function()
  local layers, vary = {}, {}
  for k, eps in ipairs { { 3.03, -0.177 }, { 4, -0.437 }, { 6.31, -1.28 }, { 9.97, -3.04 }, { 13.8, -9.31 },
    { 19.4, -21.3 } } do
    layers[k] = em.layer { thickness = 1, eps_r = em.complex(table.unpack(eps)) }
    vary[k .. ".thickness"] = { 1e-4, 5e-3 }
  end
  local options = { frequency = em.linspace(4e9, 18e9, 57), backing = "metal", vary = vary, target = -10 }

  it("reaches the optimum of SciPy's differential evolution, on any number of threads", function()
    local before, found = em.threads(), {}
    for _, threads in ipairs { 1, 3 } do
      em.threads(threads)
      table.insert(found, em.design(em.stack(layers), options))
    end
    em.threads(before)
    near(2.33692, found[1].margin, 1e-3)
    assert.same(found[1].values, found[2].values)
    local thinnest = em.design(em.stack(layers), merge(options, { target = -9.3, minimize = "thickness" }))
    near(6.71101e-3, thinnest.thickness, 1e-6)
  end)

  it("finds a top at the edge of a jump", function()
    local ridge = em.define_model { name = "ridge", inputs = { x = "", y = "" }, formula = function(p)
      return 1 - (p.x - 0.2) ^ 2 + 50 * (p.x - 0.69):maximum(0) * (1 - p.x:above(0.7)) - p.y
    end }
    near(1.25, em.design(ridge, { target = 0, vary = { x = { -1, 1 }, y = { 0, 2 } }, maximize = "y" }).values.y, 1e-3)
  end)

  it("takes few shapes of the model cell, and its refinement", function()
    local core, shapes = require "emshield.core", 0
    local weave = core.cell_weave
    finally(function() core.cell_weave = weave end)
    core.cell_weave = function(...)
      shapes = shapes + 1
      return weave(...)
    end
    local cloth = em.fabric { yarn = { diameter = 2e-4, conductivity = 1e5 }, pitch = 1e-3, weave = "plain" }
    local wave = { frequency = 3e9, model = "cell", refinement = 1 }
    local result = em.design(cloth, merge(wave, { target = 35, vary = { pitch = { 5e-4, 5e-3 } }, maximize = "pitch" }))
    assert.is_true(shapes <= 15)
    near(35, cloth:with(result.values):se(wave).se, 1e-3)
    near(result.se, result.shield:se { frequency = 3e9 }.se, 1e-12)
    near(result.se, em.sweep(cloth, merge(wave, { over = { { "pitch", { result.values.pitch } } } })).se, 1e-12)
  end)
end)

describe("a design of real cloth", function()
  local cloth = em.fabric { yarn = { diameter = 2e-4, conductivity = 1e5 }, pitch = 1e-3 }
  local options = { frequency = { 1e9, 1e10 }, target = 25, vary = { pitch = { 2.1e-4, 5e-3 } }, maximize = "pitch" }

  it("can meet its target with se_low", function()
    local plain, sure = em.design(cloth, options), em.design(cloth, merge(options, { meet = "se_low" }))
    near(25, sure.shield:se { frequency = options.frequency }.se_low:min(), 1e-6)
    assert.is_true(sure.values.pitch < plain.values.pitch and plain.se_low:min() < 25)
    help.fails(function() em.design(cloth, merge(options, { meet = "se_low", model = "mesh" })) end, "se_low")
  end)

  it("says when it is too dense to weave", function()
    help.warns(em.design(cloth, merge(options, { target = 200 })), "cannot be woven")
    assert.is_nil(table.concat(em.design(cloth, options).warnings):find("cannot be woven"))
  end)
end)
