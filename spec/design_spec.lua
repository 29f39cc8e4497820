local em = require "emshield"
local help = require "spec.support.help"

local near, Z0 = help.near, em.constants.z0
local function sheet_for(se) return Z0 / 2 / (10 ^ (se / 20) - 1) end -- Ω per square

describe("em.design", function()
  it("reproduces grid_pitch with the simplified grid", function()
    local yarn = { radius = 135e-6, conductivity = 7700, mu_r = 7.36, wall_distance = 1 }
    local result = em.design(em.shield(help.merge(yarn, { model = "grid", form = "simplified" })),
      { frequency = em.linspace(1e6, 2e7, 20), target = "20 dB", vary = { pitch = { "0.3 mm", "5 cm" } },
        maximize = "pitch" })
    near(em.models.grid_pitch(help.merge(yarn, { frequency = 1e6, se = 20 })).pitch, result.values.pitch, 1e-13)
    assert.same({ true, 1e6 }, { result.feasible, result.limiting_frequency })
    near(0, result.margin, 1e-9)
  end)

  it("meets a mask at the edge that limits it", function()
    local result = em.design(em.shield { model = "aperture", shape = "slot" },
      { vary = { length = { 1e-5, 1 } }, maximize = "length",
      target = { { from = 1e8, to = 1e9, level = 40 }, { from = 1e9, to = 3e9, level = 20 } } })
    near(em.constants.c / 1e9 / 200, result.values.length, 1e-12)
    assert.equal(1e9, result.limiting_frequency)
  end)

  it("leaves no point on the front that misses the target by a rounding error", function()
    for level = 20, 40 do
      local result = em.design(em.sheet { resistance = 1 },
        { frequency = 1e9, target = level, vary = { resistance = { 0.1, 100 } }, maximize = "resistance" })
      for _, point in ipairs(result.front) do assert.is_true(point.feasible or point.margin < -1e-6) end
    end
  end)

  it("names the leak that holds an enclosure back", function()
    local box = em.enclosure { wall = em.sheet { resistance = 1 }, cube_side = "2 m",
      leaks = { em.opening { name = "pinhole", length = "1 mm", width = "1 mm" },
                em.opening { name = "door gap", length = "30 cm", width = "1 cm" } } }
    local result = em.design(box,
      { frequency = { 1e9, 2e9 }, target = 90, vary = { ["wall.resistance"] = { 1e-3, 1e-2 } } })
    help.warns(result, "comes through the leak 'door gap'")
  end)

  it("picks the cheapest yarn, and gives the front", function()
    local function yarn(name, ohms, price)
      return { name = name, diameter = 1e-4, resistance = ohms, linear_density = "30 tex", price = price }
    end
    local result = em.design(em.fabric { yarn = "F1005", pitch = 1 }, { frequency = 1e3, target = 30, minimize = "cost",
      vary = { pitch = { "0.2 mm", "50 mm" } },
      choose = { yarn = { yarn("dear", 200, 400), yarn("thrifty", 1000, 50), yarn("poor", 1e5, 1) } } })
    assert.equal("thrifty", result.values.yarn.name)
    near(sheet_for(30) / 1000, result.values.pitch, 1e-10)
    near(2 * 30e-6 * 50 / result.values.pitch, result.cost_per_area, 1e-12)
    assert.same({ "dear", false }, { result.candidates[2].labels.yarn, result.candidates[3].feasible })
    assert.same({ "poor", "dear" }, { result.front[1].labels.yarn, result.front[#result.front].labels.yarn })
    for k = 2, #result.front do
      assert.is_true(result.front[k].margin > result.front[k - 1].margin
        and result.front[k].cost_per_area > result.front[k - 1].cost_per_area)
    end
  end)

  it("finds an optimum along a curved constraint", function()
    local bowl = em.define_model { name = "bowl", inputs = { x = "", y = "", z = "" },
                                   formula = function(p)
                                     return 1 - (p.x - 2) ^ 2 - (p.y + p.x - 1) ^ 2 - (p.z - p.y) ^ 2
                                   end }
    local result = em.design(bowl,
      { target = 0, vary = { x = { -9, 9 }, y = { -9, 9 }, z = { -9, 9 } }, maximize = "y" })
    near(math.sqrt(2) - 1, result.values.y, 1e-3)
  end)

  it("scans past resonances", function()
    local cloth = em.sheet { resistance = 10 }
    local double, wavelength = em.stack { cloth, em.layer { thickness = 1 }, cloth }, em.constants.c / 3e9
    local function design(goal)
      return em.design(double, { frequency = 3e9, target = 57, vary = { ["2.thickness"] = { 1e-3, 2.02 * wavelength } },
        [goal] = "2.thickness" })
    end
    -- The curve repeats each half wavelength, and is even about a quarter.
    near(2 * wavelength, design("minimize").values["2.thickness"] + design("maximize").values["2.thickness"], 1e-9)
  end)

  it("says when nothing meets the target, and gives the best reachable", function()
    local result = em.design(em.sheet { resistance = 1 },
      { frequency = 1e9, target = 40, vary = { resistance = { sheet_for(30), 100 } }, maximize = "resistance" })
    assert.is_false(result.feasible)
    near(-10, result.margin, 1e-9)
    help.warns(result, "falls short by 10 dB")
  end)

  it("works on the exact solver, short of overlap", function()
    local cloth = em.fabric { yarn = { radius = 1e-4, conductivity = 1e5 }, pitch = 1 }
    local result = em.design(cloth, { model = "grating", frequency = { 1e8, 1e9 }, target = 40,
      vary = { pitch = { 1e-4, 1e-2 } }, maximize = "pitch" })
    near(40, em.models.grating { frequency = 1e9, pitch = result.values.pitch, radius = 1e-4, conductivity = 1e5 }.se,
      0.005)
  end)

  it("judges a mask at its edges, as sweeps and tolerances do", function()
    local slot = em.shield { model = "aperture", shape = "slot", length = em.constants.c / 2e11 }
    local options = { frequency = { 1e8, 1e10 }, target = { from = 1e8, to = 1e9, level = 41 } }
    near(-1, em.design(slot, help.merge(options, { choose = { count = { 1 } } })).margin, 1e-9)
    near(-1, em.sweep(slot, help.merge(options, { over = { { "count", { 1 } } }, reduce = "worst" })).margin, 1e-9)
    assert.equal(0, em.uncertainty(slot,
      help.merge(options, { vary = { length = em.normal(nil, "1 %") } })).probability)
  end)

  it("warns of an input that the model does not use", function()
    help.warns(em.design(em.library.fabrics.neruda_1,
      { frequency = 1e9, target = 30, model = "foil", vary = { density = { 500, 2000 } } }),
      "'density' has no effect")
  end)

  it("names what it lacks", function()
    local options = { frequency = 1e9, target = 30, vary = { resistance = { 1, 2 } } }
    local function design(more)
      return function() em.design(em.sheet { resistance = 1 }, help.merge(options, more)) end
    end
    help.fails(design { minimize = "cost" }, "cost is not known")
    help.fails(design { maximise = "resistance" }, "did you mean 'maximize'")
    help.fails(design { target = { { from = 1e8, to = 1e9, level = 30 } } }, "do not cover")
  end)
end)

describe("em.uncertainty", function()
  local level = em.define_model { name = "level", inputs = { x = "dB", size = { unit = "m", default = 0 } },
                                  formula = function(p) return p.x + p.size end }

  it("has the Sobol indices of Ishigami's function", function()
    local ishigami = em.define_model { name = "ishigami", inputs = { x = "", y = "", z = "" },
      formula = function(p) return p.x:sin() * (1 + 0.1 * p.z ^ 4) + 7 * p.y:sin() ^ 2 end }
    local turn = em.uniform(-math.pi, math.pi)
    local sobol = em.uncertainty(ishigami, { vary = { x = turn, y = turn, z = turn }, samples = 2e5 }).sobol
    near({ 0.3139, 0.4424, 0 }, { sobol.x.first, sobol.y.first, sobol.z.first }, 0.01)
    near({ 0.5576, 0.4424, 0.2437 }, { sobol.x.total, sobol.y.total, sobol.z.total }, 0.01)
  end)

  it("matches linear propagation for small tolerances", function()
    local cloth, f = em.library.fabrics.neruda_1, em.logspace(3e7, 1.5e9, 5)
    local function change(path, step)
      local function se(value) return cloth:with { [path] = value }:se { frequency = f }.se end
      return (se(cloth[path] + step) - se(cloth[path] - step)) / 2
    end
    local result = em.uncertainty(cloth, { frequency = f, samples = 1e5,
      vary = { conductivity = em.normal(17100, 171), thickness = em.normal(nil, "0.5 %") } })
    near(1, result.std / (change("conductivity", 171) ^ 2 + change("thickness", 1.475e-6) ^ 2):sqrt(), 0.01)
    near(cloth:se { frequency = f }.se, result.mean, 0.002)
  end)

  it("has the percentiles and probabilities of its distributions", function()
    local normal = em.uncertainty(level, { vary = { x = em.normal(30, 2) }, target = 28, samples = 2e5 })
    near({ 26.710, 30, 33.290 }, { normal.percentiles[5], normal.percentiles[50], normal.percentiles[95] }, 0.03)
    near(math.sqrt(0.84134 * 0.15866 / 2e5), normal.probability_error, 1e-5)
    near(0.84134, normal.probability, 3 * normal.probability_error)
    near(10 * math.exp(0.125), em.uncertainty(level, { vary = { x = em.lognormal(10, 0.5) }, samples = 2e5 }).mean,
      0.05)
  end)

  it("cuts a distribution off at the physical range, and says so", function()
    local result = em.uncertainty(level, { x = 0, vary = { size = em.normal(0, 1) }, samples = 2e5 })
    near(math.sqrt(2 / math.pi), result.mean, 0.005)
    help.warns(result, "50 % of the distribution")
  end)

  it("depends on the seed, and not on the threads", function()
    local before = em.threads()
    local function run(threads, seed)
      em.threads(threads)
      local result = em.uncertainty(em.library.fabrics.neruda_1,
        { frequency = em.logspace(1e8, 1e9, 45), seed = seed, samples = 5e4,
        vary = { conductivity = em.normal(nil, 972), density = em.uniform("12 /cm", "14 /cm") } })
      return { result.std:totable(), result.percentiles[5]:totable(), result.sobol }
    end
    local one, three, other = run(1, 7), run(3, 7), run(3, 8)
    em.threads(before)
    assert.same(one, three)
    assert.not_same(one, other)
  end)
end)
