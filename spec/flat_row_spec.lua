-- The kernel `row` with yarns of elliptical section.
local help = require "spec.support.help"
local Context = require "emshield.support.context"
local em = require "emshield"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"

local Z0, MU0, LIGHT_SPEED = 376.730313668, 1.25663706212e-6, 299792458
local PITCH = 1e-3

local function row(inputs, context)
  inputs.pitch, inputs.thickness = inputs.pitch or PITCH, inputs.thickness or 0
  return kernels.compute("row", inputs, context)
end

local function se(admittance, arm)
  local across = 1 / admittance
  return -20 * math.log((2 * across * Z0 / ((Z0 + arm) * (Z0 + arm + 2 * across))):abs(), 10)
end

local function se_along(inputs)
  local network = row(inputs)
  return se(network.admittance, network.arm)
end

local function assert_ratio(expected, actual, tolerance)
  local error = actual / expected - 1
  assert.near(0, type(error) == "number" and error or error:abs(), tolerance)
end

describe("a row of flat yarns", function()
  it("gives what currents on small pieces of the section give", function()
    local pitch = 25.4e-3 / 130
    for _, case in ipairs {
      { 120e-6, 60e-6, { 71.6, 74.5, 69.0, 61.3, 57.1 } },
      { 150e-6, 40e-6, { 71.5, 73.7, 75.1, 67.5, 63.7 } },
      { 168.5e-6, 35e-6, { 71.5, 73.0, 80.0, 75.9, 72.9 } },
      { 183e-6, 40e-6, { 71.5, 73.2, 81.0, 89.4, 89.0 } },
    } do
      local width, height, expected = table.unpack(case)
      for i, frequency in ipairs { 1e8, 1e9, 3e9, 1e10, 1.8e10 } do
        assert.near(expected[i], se_along { frequency = frequency, pitch = pitch, radius = width / 2,
          flatness = height / width, conductivity = pitch / (0.05 * math.pi * width * height / 4) }, 0.08)
      end
    end
    assert.near(94.7681, se_along { frequency = 727e6, pitch = 768e-6, radius = 331e-6, flatness = 299 / 662,
      conductivity = 137551582, coating = 1e-7 }, 0.02)
    assert.near(91.4548, se_along { frequency = 534e6, pitch = 376e-6, radius = 151e-6, flatness = 47.1 / 302,
      conductivity = math.huge }, 0.01)
  end)

  it("is `grating` when all but round, from either side", function()
    for _, fill in ipairs { 0.1, 0.5, 0.85 } do
      for _, wall in ipairs { math.huge, 0.001, 0.3 } do
        for _, mu_r in ipairs { 1, 50 } do
          for exponent = 2, 10, 2 do
            local yarn = { frequency = 1e8, pitch = PITCH, radius = fill * PITCH / 2, conductivity = 10 ^ exponent,
              mu_r = mu_r, coating = wall * fill * PITCH / 2 }
            local expected, round = kernels.compute("grating", yarn).se, row(yarn)
            yarn.flatness = exponent % 4 == 0 and 1 - 1e-7 or 1 + 1e-7
            local flat = row(yarn)
            assert.near(expected, se(flat.admittance, flat.arm), 0.06)
            for _, name in ipairs { "arm", "inductance", "normal_depth", "cross_admittance", "cross_arm" } do
              assert_ratio(round[name], flat[name], 0.005)
            end
          end
        end
      end
    end
  end)

  it("tends to a grating of strips, along them and across", function()
    for _, fill in ipairs { 0.1, 0.6, 0.99 } do
      local strips = row { frequency = 1e6, radius = fill * PITCH / 2, flatness = 1e-4, conductivity = math.huge }
      local angle = math.pi * fill / 2
      assert_ratio(-MU0 * PITCH / (2 * math.pi) * math.log(math.sin(angle)), strips.inductance,
        fill < 0.9 and 1e-3 or 0.03)
      assert_ratio(-4 * PITCH * 1e6 / LIGHT_SPEED / Z0 * math.log(math.cos(angle)), strips.cross_admittance.im, 2e-3)
    end
  end)

  it("has its metal's resistance at low frequency", function()
    for _, flatness in ipairs { 0.02, 0.4, 3 } do
      local yarn = { frequency = 1e-3, radius = 4e-4, flatness = flatness, conductivity = 1e5, mu_r = 20 }
      local conductance = 1e5 * math.pi * 4e-4 ^ 2 * flatness / PITCH
      assert_ratio(conductance, row(yarn).admittance, 1e-6)
      yarn.closed, yarn.thickness = 1, 1e-4
      assert_ratio(conductance, row(yarn).admittance, 1e-6)
    end
    -- Steiner's area of an even coating. An ellipse of half axes 2 and 1 has the perimeter 9.688448.
    local coated = row { frequency = 1e-3, radius = 2e-4, flatness = 0.5, conductivity = 1e5, coating = 2e-5 }
    assert_ratio(1e5 * (9.688448e-4 * 2e-5 - math.pi * 2e-5 ^ 2) / PITCH, coated.admittance, 1e-6)
  end)

  it("is within 0.3 dB when solved roughly, from sparse ribbons to dense yarns", function()
    local frequency = em.logspace(3e7, 1.8e10, 200)
    for _, fill in ipairs { 0.01, 0.1, 0.6, 0.95 } do
      for _, flatness in ipairs { 0.01, 0.22, 0.9 } do
        local function level(rough)
          return kernels.compute("row", { frequency = frequency, pitch = 2e-4, radius = fill * 1e-4, thickness = 0,
            flatness = flatness, conductivity = 4e5, rough = rough }).admittance:db()
        end
        help.near(level(0), level(1), 0.3, fill .. " " .. flatness)
      end
    end
  end)

  it("has the internal inductance of an even current at low frequency", function()
    -- An ellipse's geometric mean distance from itself is e^(−1/4)·(a + b)/2.
    local network = row { frequency = 1, radius = 1e-5, flatness = 0.2, conductivity = 1e7 }
    local even = 1 / network.admittance + network.arm / 2
    local expected = MU0 * PITCH * (0.25 - math.log(2 * math.pi * 6e-6 / PITCH))
    assert_ratio(expected, even.im, 1e-3)
  end)

  it("is magnetised as an ellipse is, lying flat or on edge", function()
    for _, flatness in ipairs { 0.05, 4 } do
      local network = row { frequency = 1e6, radius = 2e-6, flatness = flatness, conductivity = 0, mu_r = 30 }
      local per_pitch = 2 * math.pi * 1e6 * MU0 * math.pi * 2e-6 ^ 2 * flatness / (2 * PITCH)
      assert_ratio(per_pitch * 29 / (1 + 29 * flatness / (1 + flatness)), network.arm.im, 1e-3)
      assert_ratio(per_pitch * 29, network.cross_arm.im, 1e-6)
      assert.equal(0, network.admittance:abs())
    end
  end)

  it("becomes solid as its coating fills it", function()
    local function with(coating)
      return se_along { frequency = 1e9, radius = 4e-4, flatness = 0.2, conductivity = 1e5, coating = coating }
    end
    assert.near(with(math.huge), with(0.985 * 8e-5), 0.05)
  end)

  it("gives each point of a sweep what it gives alone, and a round one its own numbers", function()
    local flatness = { 0.3, 1, 2, 0.3, 1 }
    local swept = row { frequency = 1e9, radius = 3e-4, flatness = em.array(flatness), conductivity = 1e5 }
    for i, each in ipairs(flatness) do
      local alone = row { frequency = 1e9, radius = 3e-4, flatness = each ~= 1 and each or nil, conductivity = 1e5 }
      assert_ratio(alone.admittance, swept.admittance[i], 1e-12)
    end
  end)

  it("gives each point of a curve what it gives alone, to 0.001 dB", function()
    local frequency = em.logspace(1e6, 2e10, 400)
    for _, flatness in ipairs { 0.02, 0.25, 0.9, 3 } do
      for _, coating in ipairs { math.huge, 1e-7, 2e-5 } do
        for _, mu_r in ipairs { 1, 40, em.complex(5, -20) } do
          local yarn = { frequency = frequency, radius = 3.5e-4, flatness = flatness, conductivity = 1e6, mu_r = mu_r,
            coating = coating }
          local curve = row(yarn)
          for i = 7, #frequency, 49 do
            yarn.frequency = frequency[i]
            local alone = row(yarn)
            assert_ratio(alone.admittance, curve.admittance[i], 1e-4)
            assert_ratio(alone.arm, curve.arm[i], 1e-4)
          end
        end
      end
    end
  end)

  it("stays passive and finite at the ends of its range", function()
    local conductivity = em.array { 0, 1e-20, 1, 1e4, 1e8, 1e20, math.huge }
    for _, flatness in ipairs { 1e-4, 0.02, 50 } do
      for _, fill in ipairs { 1e-6, 0.5, 0.99 } do
        for _, coating in ipairs { math.huge, 1e-12 } do
          local network = row { frequency = 1e9, radius = fill * PITCH / 2, flatness = flatness,
            conductivity = conductivity, coating = coating }
          for i = 1, #conductivity do
            local even = network.admittance[i] / (2 + network.arm[i] * network.admittance[i])
            assert.is_true(even.re >= -1e-6 * even:abs())
          end
        end
      end
    end
  end)

  it("says where it is an estimate, and refuses a section that it cannot solve", function()
    local function warnings(fill)
      local context = Context.new(Log.new(), "row")
      row({ frequency = 1e9, radius = fill * PITCH / 2, flatness = 0.9, conductivity = 1e6 }, context)
      return table.concat(context.log:lines(), "\n")
    end
    assert.equal("", warnings(0.8))
    assert.matches("se is an estimate", warnings(0.98))
    assert.error_matches(function() row { frequency = 1e9, radius = 1e-4, flatness = 60, conductivity = 1 } end,
      "to 50 times its width")
  end)
end)
