local core = require "emshield.core"
local em = require "emshield"
local help = require "spec.support.help"

describe("arrays", function()
  local a = em.array { 1, 4, 9 }

  it("index from 1, and are nil past their ends", function()
    assert.same({ 3, 1, 9 }, { #a, a[1], a[3] })
    assert.is_nil(a[0])
    assert.is_nil(a[4])
    assert.is_nil(a[(1 << 32) + 1])
  end)

  it("broadcast numbers, lists and arrays of one point", function()
    assert.same({ 3, 9, 19 }, (2 * a + 1):totable())
    assert.same({ 0, 2, 6 }, (a - { 1, 2, 3 }):totable())
    assert.same({ 36, 9, 4 }, (em.array { 36 } / a):totable())
    assert.same({ -1, -16, -81 }, (-(a ^ 2)):totable())
  end)

  it("reduce", function()
    assert.same({ 1, 9, 1, 3, 14 }, { a:min(), a:max(), a:argmin(), a:argmax(), a:sum() })
    help.near(14 / 3, a:mean(), 1e-15)
    help.near(7 / math.sqrt(3), a:std(), 1e-14)
    assert.same({ 4, 9 }, a:slice(2):totable())
  end)

  it("find infinite extremes, and an extreme at any place", function()
    for count = 1, 20 do
      local infinite = em.linspace(1, 2, count) * math.huge
      assert.same({ math.huge, 1, -math.huge, 1 },
        { infinite:min(), infinite:argmin(), (-infinite):max(), (-infinite):argmax() })
      for place = 1, count do
        local distances = (em.linspace(1, count, count) - place):abs()
        assert.same({ 0, place, place }, { distances:min(), distances:argmin(), (-distances):argmax() })
      end
    end
  end)

  it("agree with Lua's own functions over several blocks", function()
    local x = em.linspace(0.01, 1.5, 1001)
    for _, name in ipairs { "sqrt", "exp", "log", "sin", "cos", "tan", "atan", "floor" } do
      local values = x[name](x)
      for i = 1, #x do help.near(math[name](x[i]), values[i], 1e-14, name) end
    end
    assert.same({ 0, 0, 1 }, a:above(4):totable())
    assert.same({ 2, 4, 5 }, a:maximum(2):minimum(5):totable())
  end)

  it("are spaced between exact ends, which may carry units", function()
    assert.same({ 0.001, 0.002, 0.003 }, em.linspace("1 mm", "3 mm", 3):totable())
    assert.same({ 1e6, 1e7, 1e8, 1e9 }, em.logspace("1 MHz", "1 GHz", 4):totable())
    help.fails(function() em.logspace(0, 1, 3) end, "positive")
    help.fails(function() em.linspace("1 mm", "1 GHz", 3) end, "does not convert")
  end)

  it("print briefly", function()
    assert.equal("[1, 4, 9]", tostring(a))
    assert.equal("[1, 2, 3, ..., 98, 99, 100] (100 points)", tostring(em.linspace(1, 100, 100)))
  end)

  it("refuse NaN, gaps, changes, unequal lengths and sizes past the limit", function()
    help.fails(function() em.array { 1, 0 / 0 } end, "element 2 is NaN")
    help.fails(function() em.array { 1, x = 2 } end, "plain list")
    help.fails(function() a[1] = 2 end, "cannot be changed")
    help.fails(function() return a + { 1, 2 } end, "unequal length", "arrays_spec.lua")
    help.fails(function() return (-a):sqrt() end, "NaN", "em.complex")
    help.fails(function() em.linspace(0, 1, 50000001) end, "50000000")
  end)
end)

describe("grids", function()
  -- The index, from 0, at which a placement puts each point.
  local function indices(sizes, placement)
    local list = { placement[0] or 0 }
    for axis, size in ipairs(sizes) do
      local inner = #list
      for i = inner + 1, inner * size do list[i] = list[i - inner] + placement[axis] end
    end
    return list
  end

  -- An array of random values that is repeated along some axes, and its placement.
  local function random_part(sizes)
    local part, placement, points, values = {}, {}, 1, {}
    for axis, size in ipairs(sizes) do
      part[axis] = help.pick { 1, size, size }
      placement[axis], points = part[axis] > 1 and points or 0, points * part[axis]
    end
    for i = 1, points do values[i] = math.random(1000) end
    return core.reshape(values, part), placement, part
  end

  local function random_sizes()
    local sizes = {}
    for axis = 1, 4 do sizes[axis] = math.random(3) end
    sizes[math.random(4)] = help.pick { 5, 50, 131 }
    return sizes
  end

  local function values_at(array, places)
    local values = {}
    for i, place in ipairs(places) do values[i] = array[place + 1] end
    return values
  end

  before_each(function() math.randomseed(1) end)

  it("are broadcast, expanded and picked from as their strides say", function()
    for _ = 1, 60 do
      local sizes = random_sizes()
      local array, placement = random_part(sizes)
      local expected = values_at(array, indices(sizes, placement))
      assert.same(expected, (array + core.expand(0, sizes)):totable())
      assert.same(expected, core.expand(array, sizes):totable())
      local scattered = { [0] = 7, math.random(0, 3), math.random(0, 3), math.random(0, 6), math.random(0, 9) }
      assert.same(indices(sizes, scattered), core.pick(em.linspace(0, 2000, 2001), sizes, scattered):totable())
    end
  end)

  it("fold into sums and labelled minima, with labels past 32 bits", function()
    for _ = 1, 60 do
      local sizes = random_sizes()
      local array, from = random_part(sizes)
      local _, to, kept = random_part(sizes)
      local label = { [0] = 1 << 40, 1, sizes[1], sizes[1] * sizes[2], 1 << 33 }
      local values, labels = values_at(array, indices(sizes, from)), indices(sizes, label)
      local sums, minima, places = {}, {}, {}
      for i, index in ipairs(indices(sizes, to)) do
        local k = index + 1
        sums[k] = (sums[k] or 0) + values[i]
        if values[i] < (minima[k] or math.huge) then minima[k], places[k] = values[i], labels[i] end
      end
      local sum, least, place = core.totals("sum", kept), core.totals("min", kept), core.totals("sum", kept)
      core.fold("sum", array, sizes, sum, to)
      core.fold("min", array, sizes, least, to, place, label)
      assert.same({ sums, minima, places }, { sum:totable(), least:totable(), place:totable() })
    end
  end)
end)

describe("complex numbers", function()
  local z = em.complex(3, 4)

  it("do arithmetic", function()
    assert.equal(em.complex(-7, 24), z * z)
    help.near(em.complex(0.12, -0.16), 1 / z, 1e-16)
    help.near(em.complex(2, 1), z:sqrt(), 1e-15)
    assert.same({ 5, 3, -4 }, { z:abs(), z.re, z:conj().im })
    assert.equal("3+4j", tostring(z))
  end)

  it("meet Euler's identities, alone and in arrays", function()
    help.near(-1, em.complex(0, math.pi):exp(), 1e-15)
    local w = em.complex(em.linspace(-2, 2, 300), em.linspace(3, -3, 300))
    help.near(w, w:exp():log(), 1e-14)
    help.near(1, w:cosh() ^ 2 - w:sinh() ^ 2, 1e-13)
    help.near(w, w:abs() * em.complex(0, w:arg()):exp(), 1e-14)
  end)
end)
