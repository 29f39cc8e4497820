-- An answer depends on its own inputs alone, and no input is dropped in silence.
local em = require "emshield"
local help = require "spec.support.help"

local near, uniform, log_uniform, pick = help.near, help.uniform, help.log_uniform, help.pick
local POINTS = 6

local function drawn(draw)
  if math.random() < 0.4 then return draw() end
  local list = {}
  for i = 1, POINTS do list[i] = draw() end
  return list
end

local function between(low, high) return drawn(function() return log_uniform(low, high) end) end

---The same description with each list of numbers cut to some places, or to one number.
local function at(value, places)
  if type(value) ~= "table" then return value end
  local chosen = {}
  if type(value[1]) ~= "number" then
    for key, field in pairs(value) do chosen[key] = at(field, places) end
    return chosen
  end
  for k, place in ipairs(type(places) == "table" and places or {}) do chosen[k] = value[place] end
  return chosen[1] and chosen or value[places]
end

---Pitches and diameters overlap, so that some points are closed. Some points of `weft` equal the warp's.
local function random_case()
  local pitch, diameter = between(2e-4, 3e-3), between(5e-5, 4e-4)
  local yarn = help.merge({ diameter = diameter }, pick { { resistance = between(1, 1e4) },
    { conductivity = between(1e3, 1e8), mu_r = between(1, 50) }, { metal = "silver", coating = between(1e-8, 1e-5) } })
  local measured = { thickness = between(1e-4, 1e-3), yarn_diameter = diameter }
  local fabric = help.merge(pick { { pitch = pitch }, { warp = { pitch = 1e-3 },
    weft = { pitch = drawn(function() return pick { 1e-3, 2e-3, 3e-4 } end) } } },
    pick { { yarn = yarn }, { yarn = yarn, thickness = measured.thickness },
      help.merge(measured, { conductivity = between(10, 1e6) }),
      { sheet_resistance = between(0.01, 100), yarn_diameter = diameter } })
  local wave = pick { {}, {}, { angle = drawn(function() return pick { 0, uniform(0, 1.4) } end) },
    { polarization = "te" }, { source = "diffuse" }, { source = "magnetic", distance = between(0.1, 1) } }
  local model = pick { false, false, false, false, "cloth", "sheet", "layer", "woven", "mesh", "grating", "foil",
    "metallized", "perforated" }
  return { fabric = fabric, is_stacked = not model and math.random() < 0.3,
           wave = help.merge(wave, { frequency = between(1e6, 4e10), model = model or nil }) }
end

local function solve(case)
  local fabric = em.fabric(case.fabric)
  return (case.is_stacked and em.stack { fabric, em.layer { thickness = 2e-3, eps_r = 2 } } or fabric):se(case.wave)
end

local function point(se, place) return type(se) == "number" and se or se[place] end

describe("over random fabrics, models and arrays,", function()
  it("each point equals the same point computed alone, in any order", function()
    local solved = 0
    for seed = 1, 400 do
      math.randomseed(seed)
      local case, order, what = random_case(), {}, "seed " .. seed
      for place = 1, POINTS do table.insert(order, math.random(place), place) end
      local ok, whole = pcall(solve, case)
      local shuffled, refusals = ok and solve(at(case, order)), 0
      for k, place in ipairs(order) do
        local is_solved, alone = pcall(solve, at(case, place))
        refusals = refusals + (is_solved and 0 or 1)
        if ok then
          near(alone.se, point(whole.se, place), 1e-7, what)
          near(alone.se, point(shuffled.se, k), 1e-7, what)
          near(alone.se, point(solve(at(case, { place })).se, 1), 1e-7, what)
        end
      end
      assert.equal(ok, refusals == 0, what)
      solved = solved + (ok and 1 or 0)
    end
    assert.is_true(solved > 200)
  end)
end)

describe("an input without effect draws a warning:", function()
  for phrase, fields in pairs {
    ["'warp.yarn_diameter' has no effect"] = { yarn = "F1005", warp = { yarn_diameter = 1e-4 } },
    ["'metal' has no effect"] = { yarn = { diameter = 1e-4, resistance = 100, metal = "silver" } },
    ["'eps_r' has no effect"] = { yarn = { diameter = 1e-4, resistance = 100, eps_r = 3 } },
    ["'fibre_density' has no effect"] = { yarn = { diameter = 1e-4, resistance = 100, fibre_density = 1400 } },
    ["'crimp' has no effect"] = { sheet_resistance = 1, yarn_diameter = 1e-4, crimp = 0.1 },
    ["'crossings' has no effect"] = { yarn = "F1005", crossings = "insulated", model = "mesh" },
    ["'aperture' has no effect"] = { yarn = "F1005", aperture = 1e-4 },
    ["'mu_r' has no effect"] = { sheet_resistance = 1, mu_r = 9 },
  } do
    it(phrase, function()
      help.warns(em.fabric(help.merge(fields, { pitch = 1e-3 })):se { frequency = 1e9 }, phrase)
    end)
  end
end)

describe("no wrong number goes unflagged for", function()
  it("a rotated ply in a waveguide", function()
    local ply = em.sheet { warp_resistance = math.huge, weft_resistance = 0.1 }
    local wave = { frequency = 1e10, waveguide = "WR-90" }
    help.warns(ply:with { rotation = "45 deg" }:se(wave), "cut off")
    assert.same({}, ply:with { rotation = "90 deg" }:se(wave).warnings)
  end)

  it("a warp alone at an angle", function()
    local warp = em.fabric { warp = { yarn = { radius = 4e-4, conductivity = math.huge }, pitch = 1e-3 } }
    help.fails(function() warp:se { frequency = 5e10, model = "grating", angle = 1 } end, "'cloth'")
  end)

  it("a wide slot", function()
    local slot = em.models.aperture { frequency = em.logspace(1e6, 1e10, 50), shape = "slot",
      length = 1.5, width = 1.4 }
    assert.equal(0, slot.se:min())
  end)

  it("a hole that nears resonance", function()
    local zip = em.fabric { measured_se = 70, density = "90 /cm", hole = { length = 0.15, width = 1e-3, area = 24 } }
    local stated = table.concat(zip:se { frequency = 9e8 }.warnings):match("resonance.-([%d.]+) dB")
    near(em.models.aperture { frequency = 9e8, shape = "slot", length = 0.15, width = 1e-3 }.se, tonumber(stated), 0.06)
  end)

  it("`perforated` on a dense plated cloth", function()
    local ripstop = em.fabric { sheet_resistance = 0.05, thickness = 8e-5, density = "230 /in", yarn_diameter = 8e-5 }
    local result = ripstop:se { frequency = 3e9, model = "perforated" }
    local stated = table.concat(result.warnings):match("([%d.]+) dB more than 'cloth'")
    near(result.se - ripstop:se { frequency = 3e9, model = "grating" }.se, tonumber(stated), 0.1)
    assert.not_matches("reads low", table.concat(result.warnings))
  end)

  it("a count inside a unit", function()
    near(0.12, em.quantity("1.2 g/100cm^2", "kg/m^2"), 1e-15)
    near(2300, em.quantity("230 /10cm", "1/m"), 1e-9)
  end)
end)

it("a leaky shield cannot be nested without end", function()
  help.fails(function()
    local leaky = em.shield { model = "aperture", length = 1e-3 }
    for _ = 1, 28 do leaky = em.leaky { leaky, leaky } end
  end, "past the limit")
end)
