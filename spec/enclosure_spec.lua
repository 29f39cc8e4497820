-- em.enclosure and its leaks, against limiting cases, Mie's series and York's measured box.
local em = require "emshield"
local help = require "spec.support.help"
local sphere = require "spec.support.sphere"

local near, C, MU0, Z0 = help.near, 299792458, 4e-7 * math.pi, 376.730313461771
local CLOTH = em.sheet { resistance = 0.1 }
local NET = em.fabric { yarn = { diameter = 1e-4, metal = "copper" }, pitch = 1e-3 }

local function decibels(ratio) return 10 * math.log(ratio, 10) end
local function cube(fields) return em.enclosure(help.merge({ wall = CLOTH, cube_side = 1 }, fields)) end

---A resistive sheet's diffuse transmittance and absorptance, integrated by hand.
local function diffuse_powers(resistance)
  local g = Z0 / (2 * resistance)
  local te, tm = 1 - 4 * g + 6 * g * g * math.log(1 + 1 / g) - 2 * g * g / (1 + g),
    2 / g ^ 2 * (math.log(1 + g) - g / (1 + g))
  local te_field, tm_field = 1 - 2 * g + 2 * g * g * math.log(1 + 1 / g), 2 / g * (1 - math.log(1 + g) / g)
  return (te + tm) / 2, te_field - te + tm_field - tm -- a shunt absorbs 2·t·(1 − t)
end

describe("an enclosure", function()
  local passes, absorbs = diffuse_powers(5)
  local film = cube { wall = em.sheet { resistance = 5 } }

  it("is a closed loop below resonance, with its seams in series", function()
    local reactance = 2 * math.pi * 5e7 * MU0 / 6
    near(em.complex(1, reactance / 0.1):db(), cube():se { frequency = 5e7 }.se, 1e-9)
    local sewn = cube { leaks = { em.seam { length = 12, resistance = 0.3 } } }
    near(em.complex(1, reactance / (0.1 + 0.3 * 12 / (2 * 6))):db(), sewn:se { frequency = 5e7 }.se, 1e-4)
  end)

  it("is Kaden's sphere with a hole", function()
    local ball = em.enclosure { wall = em.sheet { resistance = 1e-9 }, sphere_diameter = 1,
      leaks = { em.opening { diameter = 0.04 } } }
    near(2 * decibels(math.pi * 25 ^ 3), ball:se { frequency = 1e7 }.se, 0.01)
  end)

  it("is Hill's balance above resonance, with its Q and its swing", function()
    local result = film:with { contents = { { cross_section = 0.02 } } }:se { frequency = 5e8 }
    local k, lost = 2 * math.pi * 5e8 / C, 1.5 * (passes + absorbs) + 0.02
    near(decibels(lost / (1.5 * passes)), result.se, 1e-5)
    near(k / lost, result.q, 1e-3)
    near(C / math.sqrt(2), result.resonance, 1)
    local overlap = math.exp(math.pi * (5e8 / result.q) * 8 * math.pi * 5e8 ^ 2 / C ^ 3) -- e^2M
    near(result.se - decibels((overlap + 1) / (overlap - 1)), result.se_low, 1e-9)
  end)

  it("lets a plane wave in through its largest face", function()
    local square_on = (1 + Z0 / 10) ^ -2
    near(decibels(1.5 * (passes + absorbs) / square_on), film:se { frequency = 2e9, source = "plane" }.se, 1e-5)
  end)

  it("gains by mending what it gives without that leak", function()
    local zip, hole = em.opening { name = "zip", length = 0.15, width = 0.002 }, em.opening { diameter = 0.005 }
    local result = cube { leaks = { hole, zip } }:se { frequency = 9.3e8 }
    assert.same({ "wall", "opening", "zip" }, result.ways)
    near(cube { leaks = { hole } }:se { frequency = 9.3e8 }.se, result.se_mended, 1e-9)
  end)

  it("holds both ends of its wall's range in its own", function()
    local wall = em.knit { yarn = { diameter = 1e-4, resistance = 500 }, wale_pitch = 8e-4, course_pitch = 6e-4,
      loop_length = 3e-3 }
    local flat = wall:se { frequency = 3e9, source = "diffuse" }
    local result = cube { wall = wall, contents = { { cross_section = 1e4 } } }:se { frequency = 3e9 }
    assert.is_true(flat.se_low < flat.se - 0.5 and flat.se_high > flat.se + 0.5)
    -- Contents that absorb nearly all leave the wall's transmittance as the only thing that varies.
    near(flat.se - flat.se_low, result.se - result.se_low, 0.01)
    near(flat.se_high - flat.se, result.se_high - result.se, 0.01)
    assert.is_nil(cube():se { frequency = 3e9, outputs = { "se_low" } }.se)
  end)

  it("holds what close plies may lose in its range, as a flat wall does", function()
    local wall = em.stack { NET, NET }
    local flat = wall:se { frequency = 3e9, source = "diffuse" }
    local result = cube { wall = wall, contents = { { cross_section = 1e4 } } }:se { frequency = 3e9 }
    near(flat.se - flat.se_low, result.se - result.se_low, 0.01)
  end)

  it("says where the balance does not hold", function()
    help.warns(cube():se { frequency = 3e8 }, "too small")
    local pouch = em.enclosure { wall = CLOTH, length = 0.2, width = 0.1, height = 0.02 }
    help.warns(pouch:se { frequency = 3e9 }, "too flat")
    help.warns(cube { wall = { model = "hole_array", diameter = 1e-3, pitch = 3e-3 } }:se { frequency = 3e9 },
      "absorbing nothing")
    local gauze = em.panel { shield = { model = "sheet", sheet_resistance = 1 }, area = 0.1 }
    help.warns(cube { leaks = { gauze } }:se { frequency = 3e9 }, "at normal incidence alone")
    assert.same({}, cube():se { frequency = { 1e6, 3e9 } }.warnings)
  end)

  it("warns of the flux that a magnetic wall leads round, and not of a thick wall's air", function()
    local shell = em.enclosure { wall = em.layer { thickness = 1e-3, mu_r = 500 }, sphere_diameter = 1 }
    local static = 20 * math.log(1 + 2 / 3 * 499 ^ 2 / 500 * 1e-3 / 0.5, 10) -- a thin permeable shell
    help.warns(shell:se { frequency = 1 }, ("it adds up to %.1f dB"):format(static))
    local plies = em.stack { CLOTH, em.layer { thickness = 2e-3 }, CLOTH }
    local pouch = em.enclosure { wall = plies, length = 0.16, width = 0.08, height = 0.01 }
    assert.equal(0, #pouch:se { frequency = { 1e3, 1e5, 1e7 } }.warnings)
  end)

  it("names what cannot be", function()
    local function refuses(fields, phrase) help.fails(function() cube(fields) end, phrase) end
    refuses({ leaks = { em.panel { shield = CLOTH, area = 7 } } }, "larger than its whole surface")
    refuses({ leaks = { em.opening { length = 1.5, width = 1e-3 } } }, "longer than the enclosure")
    refuses({ leaks = em.opening { diameter = 0.1 } }, "a list in braces")
    refuses({ leaks = { CLOTH } }, "expected a seam, an opening or a panel")
    refuses({ wall = cube() }, "not flat")
    refuses({ wall = em.fabric { measured_se = 50 } }, "does not say what it absorbs")
    refuses({ wall = em.shield { model = "aperture", length = 0.01 } }, "single openings")
    refuses({ wall = NET:with { enclosure = { cube_side = 1 } } }, "an 'enclosure' of its own")
    refuses({ length = 1 }, "not both")
    help.fails(function() em.enclosure { wall = CLOTH, volume = 1, surface = 1 } end, "not even a sphere")
    help.fails(function() cube():se { frequency = 1e9, angle = 0.1 } end, "largest face")
    help.fails(function() em.seam { length = 1 } end, "needs 'resistance'")
  end)

  it("weighs and costs what its wall and panels do", function()
    local known = cube { wall = CLOTH:with { mass_per_area = 0.1, price = 20 }, leaks = {
      em.opening { length = 1, width = 0.5 },
      em.panel { shield = CLOTH:with { mass_per_area = 0.4, price = 50 }, area = 0.5 } } }:derived()
    near({ 0.7, 20, 0.7 / 6, 1, 6 }, { known.mass, known.cost, known.mass_per_area, known.volume, known.surface }, 1e-9)
    assert.is_nil(cube():derived().mass)
  end)
end)

describe("a cloth's own enclosure", function()
  local frequency = em.array { 1e4, 1e8, 1.6e8, 2.2e8, 3e9 }
  local covered = NET:with { enclosure = { cube_side = 1 } }

  it("is `grid` up to half the first resonance, and em.enclosure from that resonance", function()
    local result = covered:se { frequency = frequency }
    near(covered:se { frequency = frequency, model = "grid" }.se:slice(1, 2), result.se:slice(1, 2), 1e-12)
    near(cube { wall = NET }:se { frequency = frequency }.se:slice(4), result.se:slice(4), 1e-9)
    assert.same({}, covered:se { frequency = 3e9 }.warnings)
  end)

  it("gives the same below resonance, whatever other frequencies are asked for", function()
    for _, crossings in ipairs { "bonded", "insulated" } do
      local exact = covered:with { crossings = crossings, model = "cloth" }
      near(exact:se { frequency = 1e8 }.se, exact:se { frequency = frequency }.se[2], 1e-9)
    end
  end)

  it("takes flat yarns as they are", function()
    local ribbons = em.fabric { yarn = { width = 9e-4, height = 1e-6, conductivity = math.huge }, pitch = 1e-3 }
    local result = ribbons:with { enclosure = { cube_side = 1 } }:se { frequency = 1e6 }
    local strips = 1e-3 / (2 * math.pi) * math.log(1 / math.sin(0.9 * math.pi / 2)) -- Lamb's inductance, over μ0
    near(20 * math.log(1 + 1 / 6 / strips, 10), result.se, 0.5)
    assert.equal(0, #result.warnings)
  end)

  it("holds the exact rows in the range of `grid`", function()
    local result, exact = covered:se { frequency = 1e6 }, covered:se { frequency = 1e6, model = "cloth" }.se
    assert.is_true(result.se_low <= math.min(exact, result.se) and result.se_high >= math.max(exact, result.se))
  end)
end)

describe("random enclosures", function()
  local function sheet() return em.sheet { resistance = help.log_uniform(0.003, 300) } end
  local function wall()
    return help.pick {
      sheet(), em.stack { sheet(), em.layer { thickness = help.log_uniform(1e-4, 5e-3), eps_r = 1.5 }, sheet() },
      NET:with { pitch = help.log_uniform(3e-4, 3e-3) }, em.layer { thickness = 1e-3, conductivity = 100, mu_r = 3 },
    }
  end
  local function leak(side)
    return help.pick {
      em.seam { length = side * help.uniform(1, 12), resistance = help.log_uniform(1e-3, 10), stitch = 2e-3 },
      em.seam { length = side, overlap = help.log_uniform(1e-3, 1e-2) },
      em.opening { diameter = side * help.log_uniform(1e-3, 0.2), count = math.random(4) },
      em.opening { length = side * help.log_uniform(0.02, 0.9), width = side * help.log_uniform(1e-3, 0.2) },
      em.panel { shield = sheet(), area = side ^ 2 * help.log_uniform(1e-3, 0.2) },
    }
  end
  local function each(seed, check)
    math.randomseed(seed)
    for _ = 1, 20 do
      local side = help.log_uniform(0.1, 3)
      local box = em.enclosure { wall = wall(), length = side, width = side * help.uniform(1, 2),
        height = side * help.uniform(0.3, 1), leaks = { leak(side), leak(side), leak(side) },
        contents = { { cross_section = side ^ 2 * help.log_uniform(1e-5, 1) } } }
      check(box, box:derived().resonance)
    end
  end
  local function se(box, frequency, source)
    return box:se { frequency = frequency, source = source, outputs = { "se" } }.se
  end

  it("are continuous, and never under 0 dB in a diffuse field", function()
    each(1, function(box, first)
      -- Quartering the steepest step 8 times leaves 4^-8 of a slope, and all of a jump.
      local grid = first * em.logspace(1e-3, 30, 40)
      local curve = se(box, grid)
      assert.is_true(curve:min() >= 0)
      for _ = 1, 8 do
        local step = (curve:slice(2) - curve:slice(1, #curve - 1)):abs():argmax()
        grid = em.logspace(grid[step], grid[step + 1], 5)
        curve = se(box, grid)
      end
      near(curve[1], curve[5], 0.02)
      local joins = first * em.array { 0.5, 1 }
      near(se(box, joins * (1 - 1e-8)), se(box, joins * (1 + 1e-8)), 1e-3)
    end)
  end)

  it("never shield less above resonance with more contents", function()
    each(2, function(box, first)
      local frequency, source = first * em.logspace(1, 30, 6), help.pick { "diffuse", "plane" }
      local fuller = box:with { contents = { box.contents[1], { shield = wall(), area = box:derived().surface / 9 } } }
      assert.is_true((se(fuller, frequency, source) - se(box, frequency, source)):min() > 0)
    end)
  end)

  it("have shares that sum to 1, and a range that holds se", function()
    each(3, function(box, first)
      local result = box:se { frequency = first * em.logspace(1e-3, 30, 12), source = help.pick { "diffuse", "plane" } }
      local sum = 0
      for _, share in ipairs(result.shares) do
        assert.is_true(share:min() >= 0)
        sum = sum + share
      end
      assert.equal(4, #result.shares)
      near(1, sum, 1e-12)
      assert.is_true((result.se - result.se_low):min() >= 0 and (result.se_high - result.se):min() >= 0)
    end)
  end)

  it("are unchanged by a panel of the wall's own cloth", function()
    each(4, function(box, first)
      local frequency, source = first * em.logspace(0.01, 30, 8), help.pick { "diffuse", "plane" }
      local panel = em.panel { shield = box.wall, area = box.length ^ 2 / 10 }
      local patched = box:with { leaks = { panel, table.unpack(box.leaks) } }
      near(se(box, frequency, source), se(patched, frequency, source), 1e-8)
    end)
  end)
end)

describe("a resistive sphere", function()
  local RESISTANCES = { 0.6, 5, 50 }
  local function ball(resistance)
    return em.enclosure { wall = em.sheet { resistance = resistance }, sphere_diameter = 2 }
  end

  it("follows Mie's series at its centre, well below resonance", function()
    local x = em.array { 0.01, 0.1, 0.3 }
    for _, resistance in ipairs(RESISTANCES) do
      near(sphere.at_centre(x, resistance), ball(resistance):se { frequency = x * C / (2 * math.pi) }.se, 0.4)
    end
  end)

  it("lies under Mie's mean energy by what the manual says", function()
    local energies = sphere.energy(em.linspace(16, 24, 8000), RESISTANCES)
    for index, resistance in ipairs(RESISTANCES) do
      near(({ 27.2, 18.1, 8.8 })[index], -decibels(energies[index]:mean()), 0.05)
      near(({ 22.1, 14.9, 7.7 })[index], ball(resistance):se { frequency = 20 * C / (2 * math.pi) }.se, 0.05)
    end
  end)
end)

-- The AEG Box Test Suite of I. D. Flintoft, L. Dawson, J. F. Dawson and A. C. Marvin, University of York (CC BY 4.0).
describe("York's brass box", function()
  local MEASURED = { 56.4, 51.6, 48.5, 47.3, 41.0 } -- the open front over the perforated one, from 1 to 6 GHz

  it("is within 4 dB in each of five bands", function()
    local absorber = em.layer { thickness = "110 mm", eps_r = function(hertz)
      local eps_r = 1
      for _, pole in ipairs { { 3.7733, 10.0723e-12 }, { 3.14418, 155.686e-12 }, { 20.2441, 344.129e-12 } } do
        eps_r = eps_r + pole[1] / em.complex(1, 2 * math.pi * hertz * pole[2])
      end
      return eps_r
    end }
    local box = em.enclosure { wall = em.layer { thickness = "1 mm", conductivity = 1.5e7 }, length = "600 mm",
      width = "500 mm", height = "300 mm", contents = { { shield = absorber, area = 5 * 0.11 ^ 2 } } }
    local plate = em.shield { model = "hole_array", diameter = "3 mm", pitch = "10 mm", depth = "0.3 mm" }
    local function inside(front, band)
      local frequency = em.linspace(band * 1e9 + 2.5e7, (band + 1) * 1e9 - 2.5e7, 20)
      return (10 ^ (-box:with { leaks = { front } }:se { frequency = frequency, source = "plane" }.se / 10)):mean()
    end
    for band, measured in ipairs(MEASURED) do
      local found = decibels(inside(em.opening { length = "540 mm", width = "240 mm" }, band)
        / inside(em.panel { shield = plate, area = 0.04 }, band))
      near(({ 52.9, 48.8, 46.0, 43.9, 42.2 })[band], found, 0.05, "the manual's figure")
      near(measured, found, 4)
    end
  end)

  help.with_instrument_files(it, pending)("was measured at those values", function()
    local function band_powers(name)
      local sums = { 0, 0, 0, 0, 0 }
      for line in io.lines(("%s/york_box_%s-PAPB-A2.dat"):format(help.INSTRUMENT_FILES, name)) do
        local hertz, level = line:match("^%s*(%d%S*)%s+(%S+)")
        local band = hertz and math.floor(tonumber(hertz) / 1e9)
        if sums[band] then sums[band] = sums[band] + 10 ^ (tonumber(level) / 10) end
      end
      return em.array(sums)
    end
    near(MEASURED, 10 * (band_powers("OF") / band_powers("PP")):log10(), 0.05)
  end)
end)

describe("the analyses of an enclosure", function()
  local tent = cube { name = "tent", contents = { { name = "person", cross_section = 0.3 } },
    leaks = { em.seam { name = "edges", length = 12, resistance = 0.3 }, em.opening { diameter = 0.01 } } }

  it("reach its leaks and contents by path", function()
    for path, values in pairs { ["leaks.edges.resistance"] = { 0.1, 1 }, ["leaks.2.diameter"] = { 0.01, 0.1 },
      ["contents.person.cross_section"] = { 0.1, 1 }, ["wall.resistance"] = { 0.1, 1 }, cube_side = { 0.5, 2 } } do
      local swept = em.sweep(tent, { over = { { path, values }, { "frequency", { 1e6, 2e9 } } } }).se
      for index, value in ipairs(values) do
        near(tent:with { [path] = value }:se { frequency = { 1e6, 2e9 } }.se,
          swept:slice(2 * index - 1, 2 * index), 1e-9)
      end
    end
  end)

  it("find the seam that a target allows", function()
    local allowed = 2 * math.pi * 1e7 * MU0 / 6 / math.sqrt(1000 - 1) - 0.1 -- for 30 dB
    local found = em.design(tent, { frequency = 1e7, target = 30, vary = { ["leaks.edges.resistance"] = { 0.01, 10 } },
      maximize = "leaks.edges.resistance" })
    near(allowed, found.values["leaks.edges.resistance"], 1e-3)
  end)

  it("carry a seam's tolerance", function()
    local spread = em.uncertainty(tent, { frequency = 1e7, samples = 2000, seed = 1,
      vary = { ["leaks.edges.resistance"] = em.normal(0.3, 0.004) } })
    near(20 / math.log(10) * 0.004 / 0.4, spread.std, 0.005)
  end)

  it("fit a seam to Rădulescu's cube as the manual says", function()
    local sewn = em.enclosure { wall = em.library.fabrics.raz_1:with { enclosure = false }, cube_side = 1,
      leaks = { em.seam { length = 12, resistance = 1 } } }
    local measured, path = em.library.measurements.raz_1, "leaks.1.resistance"
    local fit = em.fit(sewn, measured, { free = { [path] = { 0.1, 1000 } } })
    near({ 14, 8 }, { fit.values[path], fit.errors[path] }, 0.5)
    near({ 0.6, 1.5, 1.9, 2.4, 2.9, 3.4, 3.9 }, fit.shield:se { frequency = measured.frequency }.se, 0.06)
    local first_six = em.measurement { frequency = measured.frequency:slice(1, 6), se = measured.se:slice(1, 6) }
    local without_jump = em.fit(sewn, first_six, { free = { [path] = { 0.1, 1000 } } })
    near(55, without_jump.values[path], 0.5)
    near({ 2.8, 0.7 }, { fit.rms, without_jump.rms }, 0.05)
  end)
end)

describe("a study of an enclosure #process", function()
  local STUDY = [[{ "version": 1, "title": "t", "frequency": [1e6, 5e8, 9.3e8, 3e9],
    "shields": {
      "cloth": { "type": "sheet", "resistance": 0.1 }, "gauze": { "type": "sheet", "resistance": 0.2 },
      "box": { "type": "enclosure", "wall": "cloth", "cube_side": "1 m", "contents": [ { "cross_section": 0.3 } ],
        "leaks": [ { "type": "panel", "shield": "gauze", "area": 0.1 },
                   { "type": "opening", "name": "zip", "length": "15 cm", "width": "2 mm" } ] } },
    "sections": [ { "kind": "curves", "shields": [ "box" ], "target": 20 } ] }]]
  local sound = cube { contents = { { cross_section = 0.3 } },
    leaks = { em.panel { shield = em.sheet { resistance = 0.2 }, area = 0.1 } } }

  it("names the leak that limits it, draws the budget, and stores a shield that opens again", function()
    local folder = help.folder()
    local section = em.report(help.file("box.json", STUDY), folder).sections[1]
    local se = section.result.curves[1].se
    local gain = sound:se { frequency = 9.3e8 }.se - se[3]
    assert.is_false(section.passes)
    assert.matches("at 930 MHz.*the leak “zip” limits it", section.finding)
    assert.matches(("would gain %.1f dB"):format(gain), section.finding, 1, true)
    assert.matches("Share of what gets in", help.read(folder .. "/report.html"), 1, true)
    local stored = require("dkjson").decode(help.read(folder .. "/results.json"), 1, nil, nil).shields[1].shield
    near(se[3], em.enclosure(stored):se { frequency = 9.3e8 }.se, 1e-9)
  end)

  it("says so where the wall limits it", function()
    local study = { title = "t", frequency = 1e9, sections = { { kind = "curves", shields = { sound } } } }
    assert.matches("the wall itself limits it", em.report(study, help.folder()).sections[1].finding)
  end)
end)
