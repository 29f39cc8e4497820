local em = require "emshield"
local help = require "spec.support.help"
local reference = require "spec.support.reference"

local function number(value) return type(value) == "table" and em.complex(value.re, value.im) or value end

---Alone, and at the end of an array whose other points differ.
local function check(run, inputs, outputs, tolerance)
  local frequencies = (em.linspace(1.05, 1, 37) * inputs.frequency)
  local one, many = run(inputs), run(help.merge(inputs, { frequency = frequencies }))
  for name, value in pairs(outputs) do
    local allowed = name:find("^s%d") and tolerance * number(value):abs() or tolerance
    help.near(number(value), one[name], allowed, name)
    help.near(number(value), many[name][37], allowed, name)
  end
end

describe("against mpmath,", function()
  for index, case in ipairs(reference.models) do
    it(("%s, case %d"):format(case[1], index), function() check(em.models[case[1]], case[2], case[3], 1e-9) end)
  end

  for index, case in ipairs(reference.stacks) do
    it(("a stack, case %d"):format(index), function()
      local layers, options = {}, help.merge(case[2])
      for k, row in ipairs(options.layers) do
        layers[k] = em.layer { thickness = row[1], conductivity = row[2], eps_r = row[3], mu_r = row[4] }
      end
      options.layers = nil
      check(function(given) return em.stack(layers):se(given) end, options, case[3], options.source and 1e-6 or 1e-10)
    end)
  end

  it("a wire's internal impedance, solid and coated", function()
    for _, case in ipairs(reference.wires) do
      help.near(1, em.wire_impedance(case[2]) / number(case[3]), 1e-12, tostring(case[2].frequency))
    end
  end)

  it("Bessel functions to 1e-12", function()
    for _, case in ipairs(reference.bessel) do
      local name, order, z = case[1], case[2], number(case[3])
      help.near(1, em.bessel[name](order, z) / number(case[4]), 1e-12, ("%s(%d, %s)"):format(name, order, z))
    end
  end)
end)

describe("Bessel functions", function()
  it("meet their Wronskian at random points", function()
    math.randomseed(1)
    local bessel = em.bessel
    for _ = 1, 2000 do
      local n, z = math.random(0, 30), help.log_uniform(0.01, 1e4) * em.complex(0, help.uniform(-1.5, 1.5)):exp()
      local sum = bessel.I_scaled(n, z) * bessel.K_scaled(n + 1, z) + bessel.I_scaled(n + 1, z) * bessel.K_scaled(n, z)
      help.near(1, sum * z * em.complex(0, -z.im):exp(), 1e-12, tostring(z))
    end
  end)

  it("are real for real arguments, and take arrays", function()
    help.near({ 1, 0.765197686557966551 }, em.bessel.J(0, { 0, 1 }), 1e-15) -- Abramowitz and Stegun, Table 9.1
    assert.equal("number", type(em.bessel.K(1, 2)))
  end)

  it("refuse what has no finite value", function()
    help.fails(function() em.bessel.I(0, 1e4) end, "I_scaled")
    help.fails(function() em.bessel.K(0, 0) end, "no finite value")
    help.fails(function() em.bessel.J(0.5, 1) end, "whole number")
  end)
end)
