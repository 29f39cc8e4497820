local em = require "emshield"
local help = require "spec.support.help"

local FOIL = { frequency = 1e9, conductivity = 1e4, thickness = 1e-4 }
local function foil(changes) return em.models.foil(help.merge(FOIL, changes)) end

describe("a model", function()
  it("gives numbers for numbers, and arrays for any array", function()
    assert.equal("number", type(foil {}.se))
    assert.equal(1, #foil { thickness = { 1e-4 } }.se)
    help.near(foil {}.se, foil { thickness = { "1 um", "0.1 mm" } }.se[2], 1e-12)
  end)

  it("gives only the outputs that are asked for", function()
    local result = foil { outputs = { "absorption" } }
    assert.is_nil(result.se)
    assert.equal(foil {}.absorption, result.absorption)
    help.fails(function() foil { outputs = { "es" } } end, "did you mean 'se'")
  end)

  it("names bad input, at the caller's line", function()
    local line = debug.getinfo(1, "l").currentline + 1
    help.fails(function() return em.models.foil { frequency = 1e9, conductivity = 1, thickness = -1 } end,
      "models_spec.lua:" .. line .. ":", "'thickness' must be zero or more", "-1")
    help.fails(function() foil { thickness = 0 / 0 } end, "'thickness'", "NaN")
    help.fails(function() foil { thicknes = 1 } end, "unknown field 'thicknes' (did you mean 'thickness'?)")
    help.fails(function() em.models.foil { frequency = 1e9, thickness = 1 } end, "'conductivity' is missing")
    help.fails(function() foil { frequency = { 1, 2 }, thickness = { 1, 2, 3 } } end, "unequal length",
      "'thickness' has 3")
    help.fails(function() foil { frequency = { 1, -2 } } end, "at element 2")
  end)

  it("ignores no option", function()
    help.fails(function() foil { angle = 0.5 } end, "normal incidence")
    help.fails(function() foil { distance = 1 } end, "no meaning")
    help.fails(function() foil { source = "magnetic" } end, "'distance' is missing")
  end)

  it("is right at the edges", function()
    help.near(0, foil { thickness = 0 }.se, 1e-12)
    help.near(0, foil { conductivity = 0 }.se, 1e-12)
    help.near(0, em.models.mesh { frequency = 1e9, pitch = 1e-3, radius = 1e-5, conductivity = 0 }.se, 1e-12)
    local thick = foil { conductivity = 5.8e7, thickness = 1 }
    help.near(20 / math.log(10) / em.skin_depth { frequency = 1e9, conductivity = 5.8e7 }, thick.absorption, 0.01)
    local perfect = em.models.mesh { frequency = 1e9, pitch = 1e-3, radius = 1e-5, conductivity = math.huge }
    help.near(1, perfect.reflectance + 10 ^ (-perfect.se / 10), 1e-14)
  end)

  it("warns outside its validated range, and says where", function()
    local woven = em.library.fabrics.neruda_1:with { model = "woven" }
    assert.same({}, woven:se { frequency = { 30e6, 1.5e9 } }.warnings)
    assert.matches("^a result of model 'woven' with se, .*\nwarning: .*not validated above",
      tostring(woven:se { frequency = 2e9 }))
    help.warns(woven:se { frequency = { 1e9, 2e9, 3e9 } }, "not validated above 1.5 GHz (2 GHz to 3 GHz)")
    help.warns(woven:se { frequency = em.linspace(1e9, 3e9, 20001) }, "(1.5 GHz to 3 GHz)")
  end)

  it("gives in a long array what it gives point by point, whichever input varies", function()
    local wires = { frequency = 1e9, pitch = 1e-3, radius = 1e-4, conductivity = 1e6, mu_r = 2 }
    for name, inputs in pairs {
      woven = help.merge(FOIL, { aperture = 5e-4, aperture_width = 2e-4, count = 80, mu_r = 2 }),
      mesh = help.merge(wires, { angle = 0.5 }),
      grid = help.merge(wires, { wall_distance = 1 }),
    } do
      for key, value in pairs(inputs) do
        local values = em.linspace(value, 2 * value, 5000)
        local all = em.models[name](help.merge(inputs, { [key] = values })).se
        for i = 1, #values, 113 do
          help.near(em.models[name](help.merge(inputs, { [key] = values[i] })).se, all[i], 1e-11, name .. " " .. key)
        end
      end
    end
  end)

  it("gives the same bits on any number of threads", function()
    local f, before = em.logspace(1e3, 1e11, 50001), em.threads()
    local laminate = em.stack { em.layer { thickness = 1e-5, metal = "nickel" },
      em.library.fabrics.raz_5:with { enclosure = false } }
    local function results(threads)
      em.threads(threads)
      local mesh = em.models.mesh { frequency = f, pitch = 1e-3, radius = 1e-4, conductivity = 1e6 }
      return { mesh.se, foil { frequency = f }.se, laminate:se { frequency = f, angle = 0.3 }.se }, mesh.warnings
    end
    local one, warnings = results(1)
    local three, same_warnings = results(3)
    em.threads(before)
    for k = 1, #one do assert.equal(0, (one[k] - three[k]):abs():max()) end
    assert.same(warnings, same_warnings)
  end)
end)

describe("the helpers", function()
  it("give textbook values", function()
    help.near(66.09e-6, em.skin_depth { frequency = "1 MHz", conductivity = 5.8e7 }, 1e-8)
    help.near(376.7303 / 2, em.intrinsic_impedance { frequency = 1e9, conductivity = 0, eps_r = 4 }, 1e-4)
    help.near(em.complex(0, 2 * math.pi * 1e3 * em.constants.mu0),
      em.wave_impedance { frequency = 1e3, source = "magnetic", distance = 1 }, 1e-9)
    help.near(1 / (math.pi * 1e-6 * 5.8e7),
      em.wire_impedance { frequency = 1e-3, radius = 1e-3, conductivity = 5.8e7 }.re, 1e-12)
  end)
end)

describe("a user's model", function()
  local sheet = em.define_model {
    name = "thin_sheet",
    inputs = { frequency = "Hz", sheet_resistance = { unit = "ohm/sq", above = 0, valid = { 0.1, 100 } } },
    formula = function(x) return (1 + em.constants.z0 / (2 * x.sheet_resistance)):db() end,
  }

  it("takes units and arrays, with the same checks", function()
    help.near(em.sheet { resistance = 2 }:se { frequency = 1e6 }.se,
      sheet { frequency = "1 MHz", sheet_resistance = "2 ohm/sq" }.se, 1e-12)
    assert.equal(3, #em.models.thin_sheet { frequency = { 1, 2, 3 }, sheet_resistance = 1 }.se)
    help.fails(function() sheet { frequency = 1, sheet_resistance = "2 mm" } end, "does not convert")
    help.warns(sheet { frequency = 1, sheet_resistance = 1e3 }, "validated range")
  end)

  it("gets its inputs from a fabric", function()
    local result = em.fabric { conductivity = 1e3, thickness = 5e-4 }:se { frequency = 1e6, model = "thin_sheet" }
    help.near(20 * math.log(1 + 376.730313 / 4, 10), result.se, 1e-6)
  end)

  it("may not give NaN, or take a built-in name", function()
    local root = em.define_model { name = "root", inputs = { x = "" }, formula = function(x) return x.x:sqrt() end }
    help.fails(function() root { x = -1 } end, "root", "NaN")
    help.fails(function() em.define_model { name = "foil", inputs = {}, formula = print } end, "built-in")
  end)

  it("is searched around the points at which it has no value, but not around a mistake", function()
    local function fit(formula)
      local model = em.define_model { name = "partial", inputs = { frequency = "Hz", x = "" }, formula = formula }
      return em.fit(model, em.measurement { frequency = { 1, 2 }, se = { 2, 2 } }, { free = { x = { -900, 900 } } })
    end
    help.near(4, fit(function(p) return p.x:sqrt() end).values.x, 1e-6)
    help.near(0.5, fit(function(p) return 1 / p.x:maximum(0) end).values.x, 1e-6)
    help.near(-2, fit(function(p) return -p.x + 0 * em.bessel.I(0, p.x) end).values.x, 1e-6)
    help.fails(function() fit(function(p) return p.x:sqrt() + p.y end) end, "partial", "got nil")
    help.fails(function() return em.array { -1 }:sqrt() end, "NaN")
  end)
end)
