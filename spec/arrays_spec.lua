local em = require "emshield"
local help = require "spec.support.help"

describe("arrays", function()
  local a = em.array { 1, 4, 9 }

  it("index from 1, and are nil past their ends", function()
    assert.same({ 3, 1, 9 }, { #a, a[1], a[3] })
    assert.is_nil(a[0])
    assert.is_nil(a[4])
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
