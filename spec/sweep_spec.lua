local em = require "emshield"
local help = require "spec.support.help"

local near = help.near
local net = em.fabric { yarn = "F1005", pitch = "2 mm" }

-- Each digit of its result tells one input.
local digits = em.define_model { name = "digits", inputs = { frequency = "Hz", a = "", b = "" },
                                 formula = function(x) return 100 * x.a + 10 * x.b + x.frequency end }
local function sweep(options)
  return em.sweep(digits,
    help.merge({ over = { { "a", { 1, 2 } }, { "frequency", { 7, 5, 6 } }, { "b", { 3, 4 } } } }, options))
end

describe("em.sweep", function()
  it("runs its last axis fastest, and labels them all", function()
    local result = sweep {}
    assert.same({ 137, 147, 135, 145, 136, 146, 237, 247, 235, 245, 236, 246 }, result.se:totable())
    assert.same({ "frequency", "Hz", 3 }, { result.axes[2].name, result.axes[2].unit, #result.axes[2].values })
  end)

  it("slices by value, and writes tidy CSV", function()
    assert.same({ 135, 145, 235, 245 }, sweep {}:slice { frequency = "5 Hz" }.se:totable())
    assert.equal(246, sweep {}:slice { a = 2, b = 4, frequency = 6 }.se)
    help.fails(function() sweep {}:slice { a = 1.9 } end, "the nearest is 2")
    local path = help.folder() .. "/grid.csv"
    em.write(sweep {}, path)
    assert.matches("^a,frequency %(Hz%),b,se %(dB%)\n1,7,3,137\n1,7,4,147\n1,5,3,135\n.*\n2,6,4,246\n$",
      help.read(path))
  end)

  it("equals single calls, over categories, parts of a stack and options", function()
    local stack = em.stack { net, em.layer { thickness = 1e-3 }, em.layer { thickness = 1e-3, conductivity = 10 } }
    local yarns, thicknesses, angles, sides = { "F1002", "F1003" }, { 1e-4, 2e-3 }, { 0, 0.5, 1 }, { "te", "tm" }
    local result = em.sweep(stack, { frequency = 1e9, outputs = { "se", "s21" },
      over = { { "3.thickness", thicknesses }, { "1.yarn", yarns }, { "angle", angles }, { "polarization", sides } } })
    for index = 0, 23 do
      local single = stack:with { ["3.thickness"] = thicknesses[index // 12 + 1],
        ["1.yarn"] = yarns[index // 6 % 2 + 1] }
        :se { frequency = 1e9, angle = angles[index // 2 % 3 + 1], polarization = sides[index % 2 + 1] }
      near(single.se, result.se[index + 1], 1e-11)
      near(single.s21, result.s21[index + 1], 1e-13)
    end
  end)

  it("runs over models, and against a baseline", function()
    local both = em.sweep(net, { frequency = { 1e9, 2e9 }, over = { { "model", { "mesh", "grating" } } } })
    near(net:se { frequency = { 1e9, 2e9 }, model = "grating" }.se, both:slice { model = "grating" }.se, 0)
    local gap = em.sweep(net,
      { model = "mesh", baseline = { model = "grating" }, over = { { "frequency", { 1e9, 2e9 } } } })
    near(both.se:slice(1, 2) - both.se:slice(3, 4), gap.difference, 1e-12)
  end)

  it("reduces", function()
    local worst = sweep { reduce = "worst" }
    assert.same({ 135, 145, 235, 245 }, worst.se:totable())
    near(5, worst.limiting_frequency, 0)
    assert.same({ 142, 140, 141, 242, 240, 241 }, sweep { reduce = "mean", across = { "b" } }.se:totable())
    local best = sweep { reduce = "best" }
    assert.same({ 245, { a = 2, b = 4 } }, { best.se, best.point })
    assert.same({ 135, 235 },
      em.sweep(digits, { frequency = 5, b = 3, over = { { "a", { 1, 2 } } }, reduce = "worst" }).se:totable())
    assert.equal(0.75, sweep { reduce = "share", target = 145 }.share)
    assert.same({ 0, 0.5 }, sweep { reduce = "share", target = 236, across = { "b" } }.share:totable())
    assert.same({ -4, 6, 96, 106 },
      sweep { reduce = "worst", target = { { from = 6, to = 7, level = 140 } } }.margin:totable())
  end)

  it("gives the same across the seams of its batches", function()
    local over = { { "a", em.linspace(1, 41, 41) }, { "b", em.linspace(0, 9.99, 1000) },
      { "frequency", em.linspace(1, 30, 30) } }
    local stored = em.sweep(digits, { over = over })
    near(2100 + 49.95 + 15.5, stored.se:mean(), 1e-9)
    near(4100 + 99.9 + 30, stored.se[#stored.se], 1e-9)
    near(2100 + 49.95 + 15.5, em.sweep(digits, { over = over, reduce = "mean", across = { "a", "b", "frequency" } }).se,
      1e-9)
    assert.same({ a = 41, b = 9.99 }, em.sweep(digits, { over = over, reduce = "best" }).point)
    near(20.5 / 41, em.sweep(digits, { over = over, reduce = "share", target = 2150.95 }).share, 1e-12)
  end)

  it("takes more axes than a batch has", function()
    local layers, over = {}, {}
    for k = 1, 10 do
      layers[k], over[k] = em.sheet { resistance = 1 }, { k .. ".resistance", { math.huge, em.constants.z0 / 2 ^ k } }
    end
    local se = em.sweep(em.stack(layers), { frequency = 1e9, over = over }).se
    for _, index in ipairs { 1, 2, 513, 700, 1024 } do
      local sum = 0
      for k = 1, 10 do sum = sum + ((index - 1) >> (10 - k) & 1) * 2 ^ (k - 1) end
      near(20 * math.log(1 + sum, 10), se[index], 1e-11)
    end
  end)

  it("refuses at once what is too large to store", function()
    local axis = em.linspace(1, 2, 1000)
    help.fails(function() em.sweep(digits, { over = { { "a", axis }, { "b", axis }, { "frequency", axis } } }) end,
      "1e+09 values", "'reduce'")
  end)

  it("sees an effect that only one corner of the grid shows", function()
    local corner = em.define_model { name = "corner", inputs = { a = "", b = "", c = "" },
                                     formula = function(x) return x.a:above(2) * x.b:above(2) + 0 * x.c end }
    local result = em.sweep(corner, { over = { { "a", { 1, 2, 3 } }, { "c", { 1, 2 } }, { "b", { 1, 2, 3 } } } })
    assert.same({ "sweep: 'c' has no effect in model 'corner'" }, result.warnings)
  end)

  it("ignores nothing", function()
    help.warns(em.sweep(net, { frequency = 1e9, over = { { "thickness", { 1e-3, 2e-3 } } } }),
      "'thickness' has no effect")
    help.fails(function() sweep { target = 30 } end, "'target' needs")
    help.fails(function() sweep { a = 1 } end, "'a' is both given and varied")
    help.fails(function() sweep { reduc = "best" } end, "did you mean 'reduce'")
    help.fails(function() em.sweep(net:with { pitch = { 1e-3, 2e-3 } },
      { over = { { "frequency", { 1e8, 1e9 } } } }) end, "holds an array")
  end)
end)
