local em = require "emshield"
local help = require "spec.support.help"
local Result = require "emshield.support.result"

local Z0, MU0 = em.constants.z0, em.constants.mu0
local BAND = em.array { 1e2, 1e5, 1e7, 1e9 }
local COPPER, PERFECT = { diameter = 3e-4, conductivity = 5.8e7 }, { diameter = 3e-4, conductivity = math.huge }

local function row(yarn, fields)
  return em.cell(help.merge({ period = 1e-3, paths = { { yarn = yarn, points = { { 0, 0, 0 }, { 1e-3, 0, 0 } } } } },
    fields))
end

local function woven(yarn, weave, fields)
  return em.fabric(help.merge({ yarn = yarn, pitch = 1e-3, weave = weave, model = "cell", refinement = 1 }, fields))
end

local function se(cloth, polarization, options)
  return cloth:se(help.merge({ frequency = BAND, polarization = polarization }, options)).se
end

local function sheet_se(resistance) return 20 * math.log(1 + Z0 / (2 * resistance), 10) end

local function covers(result, truth)
  for k = 1, #truth do help.near(truth[k], result.se[k], result.error[k], "within the error") end
end

describe("one straight row by `cell`", function()
  local function grating(yarn, options)
    return em.models.grating(help.merge({ frequency = BAND, pitch = 1e-3, radius = yarn.diameter / 2,
      conductivity = yarn.conductivity, mu_r = yarn.mu_r, coating = yarn.coating }, options))
  end

  it("equals `grating` for solid, coated, magnetic and perfect yarns", function()
    for _, diameter in ipairs { 2e-5, 3e-4, 6e-4 } do
      for _, yarn in ipairs { { conductivity = 0 }, { conductivity = 10 }, { conductivity = 1e4 },
        { conductivity = 5.8e7 }, { conductivity = math.huge }, { conductivity = 6e7, coating = 1e-7 },
        { conductivity = 1e7, mu_r = 300 }, { conductivity = 1e7, mu_r = 100, coating = 2e-6 } } do
        yarn.diameter = diameter
        local result, exact = row(yarn):se { frequency = BAND, polarization = "tm" }, grating(yarn)
        help.near(exact.se, result.se, 0.005)
        help.near(exact.absorptance, result.absorptance, 1e-4)
      end
    end
  end)

  it("equals it at an angle, and for perfect wires lit along their length", function()
    local slant = { angle = 1.2 }
    help.near(grating(COPPER, slant).se, se(row(COPPER, { rotation = "90 deg" }), "te", slant), 0.005)
    help.near(grating(PERFECT, { frequency = BAND * math.cos(1.4) }).se, se(row(PERFECT), "tm", { angle = 1.4 }), 0.005)
  end)

  it("equals it where the row runs askew across the repeat", function()
    local paths = { { yarn = COPPER, points = { { 0, 0, 0 }, { 2e-3, 2e-3, 0 } } } }
    local result = em.cell { period = 2e-3, paths = paths, contact_resistance = 1 }:se { frequency = BAND,
      azimuth = "45 deg" }
    help.near(grating(COPPER, { pitch = 2e-3 / math.sqrt(2) }).se, result.se, 0.005)
    help.warns(result, "no yarns touch")
  end)

  it("reflects as magnetic rods do when H lies along them", function()
    local rods = { diameter = 3e-4, conductivity = 1e5, mu_r = 300 }
    local options = { frequency = em.array { 1e4, 1e6 } }
    local exact = grating(rods, help.merge(options, { polarization = "tm" })).reflectance
    help.near(1, row(rods):se(help.merge(options, { polarization = "te" })).reflectance / exact, 0.05)
  end)

  it("has an error that covers a coarse pitch, the field across the yarns, and a gap too fine to resolve", function()
    local yarn, high = { diameter = 6e-4, conductivity = 5.8e7 }, em.array { 1e10, 3e10, 6e10 }
    local result = row(yarn):se { frequency = high, polarization = "tm" }
    covers(result, grating(yarn, { frequency = high }).se)
    help.warns(result, "over a sixth of a wavelength")
    covers(row(yarn):se { frequency = high, polarization = "te" },
      grating(yarn, { frequency = high, polarization = "tm" }).se)
    yarn.diameter = 9.3e-4
    result = row(yarn):se { frequency = BAND, polarization = "tm" }
    covers(result, grating(yarn).se)
    help.warns(result, "too little passes to resolve")
  end)
end)

describe("`cell` at low frequency", function()
  -- Current cuts the corner of a bend, so a yarn conducts up to (radius/bend)²/4 better there than its length says.
  local CORNERS = 0.06

  it("is the resistance of Peirce's path, which `cloth` takes as its crimp", function()
    local diameter, pitch, yarn = 3e-4, 1e-3, { diameter = 3e-4, resistance = 500 }
    -- Peirce: pitch = (length − 2·d·θ)·cos θ + 2·d·sin θ, and d = (length − 2·d·θ)·sin θ + 2·d·(1 − cos θ)
    local angle = 0.3
    for _ = 1, 60 do angle = math.atan(diameter * (2 * math.cos(angle) - 1), pitch - 2 * diameter * math.sin(angle)) end
    local crimp = ((pitch - 2 * diameter * math.sin(angle)) / math.cos(angle) + 2 * diameter * angle) / pitch - 1
    for weave, changes in pairs { plain = 1, ["twill 2/1"] = 2 / 3 } do
      local expected = sheet_se(500 * pitch * (1 + changes * crimp))
      help.near(expected, se(woven(yarn, weave), "tm", { frequency = 1e3 }), CORNERS)
      help.near(expected, se(woven(yarn, weave), "tm", { frequency = 1e3, model = "cloth" }), 1e-6)
    end
    local straight_warp = woven(yarn, "plain", { warp_crimp_share = 0, model = "cloth" })
    help.near(sheet_se(500 * pitch), se(straight_warp, "tm", { frequency = 1e3 }), 1e-6)
    assert.is_true(se(straight_warp, "te", { frequency = 1e3 }) < sheet_se(500 * pitch * (1 + 3 * crimp)))
  end)

  it("keeps a measured sheet resistance, and a crimp that is given", function()
    local measured = em.fabric { sheet_resistance = 2, yarn_diameter = 3e-4, pitch = 1e-3, weave = "plain" }
    help.near(sheet_se(2), se(measured, "tm", { frequency = 1e3, model = "cell", refinement = 1 }), CORNERS)
    local crimped = woven({ diameter = 3e-4, resistance = 500 }, "plain", { crimp = "20 %" })
    help.near(sheet_se(0.5 * 1.2), se(crimped, "tm", { frequency = 1e3 }), CORNERS)
  end)

  it("is a knit's network of legs, heads and contacts", function()
    local wale, course, loop, per_metre = 8e-4, 6e-4, 3e-3, 500
    local contacts = em.array { 0, 0.3, 2, 1e3, math.huge }
    local knit = em.knit { yarn = { diameter = 6e-5, resistance = per_metre }, wale_pitch = wale, course_pitch = course,
      loop_length = loop, contact_resistance = contacts, refinement = 1 }
    local options = { frequency = 1e3, model = "cell" }
    local wales, courses = se(knit, "tm", options), se(knit, "te", options)
    -- The network's one unknown is the length of a leg, which perfect contacts show.
    local leg = Z0 / (10 ^ (wales[1] / 20) - 1) * course / wale
    help.near(1, leg / (per_metre * math.sqrt(course ^ 2 + 6e-5 ^ 2)), 0.03)
    for k, contact in ipairs(contacts:totable()) do
      help.near(sheet_se((leg + contact) / 2 * wale / course), wales[k], 0.01)
      local head = per_metre * loop / 2 - leg
      help.near(sheet_se(2 * (head + 1 / (1 / leg + 1 / contact)) * course / wale), courses[k], CORNERS)
    end
  end)
end)

describe("a weave by `cell`", function()
  -- Two wavy yarns that touch where they cross, over `copies` periods along x.
  local function embroidery(copies, place)
    local along, paths = {}, {}
    for k = 0, 8 * copies do
      along[k + 1] = place(k * 1.25e-4, 1e-4 * math.sin(k * math.pi / 4), 1e-4 * math.cos(k * math.pi / 4))
    end
    paths[1] = { yarn = { diameter = 1.5e-4, conductivity = 1e6 }, points = along }
    for k = 0, copies - 1 do
      paths[k + 2] = { yarn = { diameter = 2.5e-4, conductivity = 1e7 },
                       points = { place(k * 1e-3, 0, -1e-4), place(k * 1e-3, 8e-4, -1e-4) } }
    end
    local period = place(copies * 1e-3, 8e-4, 0)
    return em.cell { period = { math.abs(period[1]), math.abs(period[2]) }, paths = paths, contact_resistance = 0.01,
                     refinement = 1 }
  end
  local function as_drawn(x, y, z) return { x, y, z } end

  it("is the same with its repeat doubled", function()
    for _, polarization in ipairs { "te", "tm" } do
      help.near(se(embroidery(1, as_drawn), polarization, { angle = 0.5 }),
        se(embroidery(2, as_drawn), polarization, { angle = 0.5 }), 0.01)
    end
    help.near(se(woven(COPPER, "plain"), "te"), se(woven(COPPER, { "x.x.", ".x.x", "x.x.", ".x.x" }), "te"), 1e-6)
  end)

  it("is the same when it is drawn turned by 90°, and turned back", function()
    local turned = embroidery(1, function(x, y, z) return { -y, x, z } end):with { rotation = "-90 deg" }
    local wave = { azimuth = 0.6, angle = 0.5 }
    help.near(se(embroidery(1, as_drawn), nil, wave), se(turned, nil, wave), 0.001)
    local thick = { yarn = COPPER, pitch = 1.1e-3 }
    local thin = { yarn = { diameter = 2e-4, conductivity = 1e6 }, pitch = 8e-4 }
    local function plain(warp, weft, share)
      return em.fabric { warp = warp, weft = weft, warp_crimp_share = share, weave = "plain", model = "cell",
                         refinement = 1 }
    end
    help.near(se(plain(thick, thin, 0.3), "te"), se(plain(thin, thick, 0.7), "tm"), 0.001)
  end)

  it("conserves power, and is reciprocal", function()
    for _, contact in ipairs { 0, math.huge } do
      local result = woven(PERFECT, "twill 2/1", { contact_resistance = contact }):se {
        frequency = em.array { 1e7, 1e9 }, angle = 0.7, azimuth = 0.4 }
      help.near(1, result.reflectance + result.transmittance, 1e-10)
    end
    local lossy = woven({ diameter = 3e-4, conductivity = 300 }, "twill 2/1"):se { frequency = BAND, azimuth = 0.4 }
    help.near(1, lossy.reflectance + lossy.transmittance + lossy.absorptance, 1e-10)
    help.near(2 * lossy.transmittance[1] ^ 0.5 * (1 - lossy.transmittance[1] ^ 0.5), lossy.absorptance[1], 1e-5)
    -- A 1/2 twill is a 2/1 twill seen from behind.
    help.near(se(woven(COPPER, "twill 2/1")), se(woven(COPPER, "twill 1/2")), 0.001)
  end)

  it("conserves power in a cloth with a handedness, up to where statics ends", function()
    local points = {}
    for k = 0, 8 do
      points[k + 1] = { k / 8 * 1e-3, 2.5e-4 * math.cos(k * math.pi / 4), 2.5e-4 * math.sin(k * math.pi / 4) }
    end
    local helices = row(PERFECT, { paths = { { yarn = PERFECT, points = points } }, refinement = 1 })
    local crossed = em.stack { helices, helices:with { rotation = 1 } }
    for _, cloth in ipairs { helices, crossed, woven(PERFECT, "twill 2/1") } do
      for _, angle in ipairs { 0, 0.7 } do
        local result = cloth:se { frequency = 3e10, angle = angle, azimuth = 0.4 }
        help.near(1, result.reflectance + result.transmittance, 1e-13)
      end
    end
  end)

  it("shields nothing on an enclosure where the yarns close no loop", function()
    local cube = { cube_side = 1 }
    local diagonal = row(COPPER, { paths = { { yarn = COPPER, points = { { 0, 0, 0 }, { 1e-3, 1e-3, 0 } } } } })
    help.near(0, diagonal:with { enclosure = cube }:se { frequency = 1e7 }.se, 1e-6)
    help.near(0, row(COPPER, { enclosure = cube }):se { frequency = 1e7 }.se, 1e-6)
    local screen = woven(COPPER, "plain", { enclosure = cube, warp_crimp_share = 0.4 })
    help.near(screen:se { frequency = 1e4, model = "cloth" }.se, screen:se { frequency = 1e4 }.se, 0.2)
  end)

  it("warns in a stack, and on metal, of the error that it has alone at an angle", function()
    local cloth = woven(COPPER, "plain", { crossings = "insulated" })
    local wave = { frequency = 3e9, angle = 1.2, polarization = "tm" }
    local alone = cloth:se(wave)
    assert.is_true(alone.error > 3)
    local warning = ("se may be off by %.1f dB"):format(alone.error)
    help.warns(em.stack { cloth, em.layer { thickness = 1e-3 } }:se(wave), warning)
    help.warns(cloth:se(help.merge(wave, { backing = "metal" })), warning)
    help.warns(em.stack { woven(COPPER, nil) }:se(wave), "its model 'cell' needs 'weave'")
  end)

  it("takes the seams of a cloth with one conductive direction as `cloth` does", function()
    local cloth = em.fabric { weft = { yarn = COPPER }, warp = { yarn_diameter = 3e-4 }, pitch = 1e-3, weave = "plain",
      enclosure = { cube_side = 1 }, refinement = 1 }
    local result = cloth:se { frequency = 1e4, model = "cell" }
    help.near(cloth:se { frequency = 1e4, model = "cloth" }.se, result.se, 0.2)
    help.warns(result, "the weft alone conducts")
  end)

  it("warns at an angle of unbonded yarns that differ or lie in layers, which it takes at one potential", function()
    local function layer(z) return { yarn = COPPER, points = { { 0, 0, z }, { 1e-3, 0, z } } } end
    local layers = row(COPPER, { paths = { layer(0), layer(3e-3) } })
    help.warns(layers:se { frequency = 1e8, angle = 1, polarization = "tm" }, "lie in layers")
    local poor = { yarn = { diameter = 3e-4, conductivity = 100 }, points = { { 0, 5e-4, 0 }, { 1e-3, 5e-4, 0 } } }
    help.warns(row(COPPER, { paths = { layer(0), poor } }):se { frequency = 1e8, angle = 1 }, "or differ")
    assert.same({}, layers:se { frequency = 1e8, polarization = "tm" }.warnings)
    assert.same({}, woven(COPPER, "twill 2/1"):se { frequency = 1e6, angle = 1, polarization = "tm" }.warnings)
  end)

  it("warns at an angle of a yarn that conducts too little to take any charge, as `cloth` does", function()
    for _, model in ipairs { "cell", "cloth" } do
      local function slanted(conductivity)
        return woven(COPPER, "plain", { weft = { yarn = { diameter = 3e-4, conductivity = conductivity } } }):se {
          frequency = 1e9, angle = 1.3, polarization = "tm", model = model }
      end
      help.warns(slanted(0), "a yarn conducts too little")
      assert.not_matches("conducts too little", table.concat(slanted(1e4).warnings))
    end
  end)

  it("couples the polarizations in an insulated twill, by the way that it runs", function()
    local z = woven(COPPER, "twill 2/1", { crossings = "insulated" })
    local s = z:with { weave = "twill 2/1 S" }
    local function at(cloth, azimuth) return cloth:se { frequency = 1e9, azimuth = azimuth }.se end
    help.near(at(z, "45 deg"), at(s, "-45 deg"), 0.001)
    assert.is_true(math.abs(at(z, "45 deg") - at(z, "-45 deg")) > 0.1)
  end)

  it("leaves as much potential behind it as Laplace's equation does on a grid", function()
    -- From spec/support/screen_potential.py, in metres: the charge term's inductance over μ0.
    local depth, f, angle = 6.11e-6, 1e8, 1
    local function transfer(options)
      return 10 ^ (-se(woven(PERFECT, "plain", { refinement = 2 }), "tm", options) / 20) * Z0 / 2
        * math.cos(options.angle) / (2 * math.pi * f * MU0)
    end
    local lost = transfer { frequency = f, angle = 0 } - transfer { frequency = f, angle = angle }
    help.near(1, lost / math.sin(angle) ^ 2 / depth, 0.01)
  end)

  it("leaks between the threads of a Dutch weave, as the range of `cloth` allows", function()
    local dutch = em.fabric { warp = { yarn = COPPER, pitch = 2e-3 }, weft = { yarn = COPPER, pitch = 3.3e-4 },
      weave = "plain", warp_crimp_share = 0, refinement = 1 }
    local rows = dutch:se { frequency = 1e9, polarization = "te" }
    local solved = se(dutch, "te", { frequency = 1e9, model = "cell" })
    assert.is_true(rows.se_low < solved and solved < rows.se - 20)
  end)

  it("has an error that covers a much finer solve", function()
    for _, yarn in ipairs { COPPER, { diameter = 3e-4, conductivity = 6e7, coating = 5e-8 } } do
      for _, contact in ipairs { 0, math.huge } do
        for _, angle in ipairs { 0, 1.2 } do
          local cloth = woven(yarn, "plain", { contact_resistance = contact })
          local wave = { frequency = BAND, polarization = "tm", angle = angle }
          local finest = cloth:se(help.merge(wave, { refinement = 4 }))
          for refinement = 1, 2 do covers(cloth:with { refinement = refinement }:se(wave), finest.se) end
          assert.is_true(finest.error[4] < 0.05 or angle > 0 and contact > 0)
        end
      end
    end
  end)

  it("gives a curve as it gives each point, on any number of threads", function()
    local f, threads = em.logspace(1e3, 1e10, 200), em.threads()
    finally(function() em.threads(threads) end)
    em.threads(1)
    local cloth = woven(COPPER, "1")
    local alone = cloth:se { frequency = f }.se
    em.threads(3) -- the draft "11" is the same cloth, with a set-up of its own
    assert.same(alone:totable(), woven(COPPER, "11"):se { frequency = f }.se:totable())
    for _, k in ipairs { 1, 77, 131, 200 } do help.near(cloth:se { frequency = f[k] }.se, alone[k], 1e-5) end
  end)
end)

describe("`cell` among the rest", function()
  local cloth = woven({ diameter = 3e-4, conductivity = 1e5 }, "plain")

  it("stacks as `cloth` does, for one row", function()
    local fields = { warp = { yarn = COPPER, pitch = 1e-3 } }
    local function stack(ply)
      return em.stack { ply, em.layer { thickness = 3e-3, eps_r = 3 }, ply:with { rotation = "70 deg" } }
    end
    help.near(se(stack(em.fabric(fields)), "tm", { angle = 0.6 }), se(stack(row(COPPER)), "tm", { angle = 0.6 }), 0.05)
  end)

  it("is fitted and swept, and flags a search's jammed points", function()
    local f = em.logspace(1e6, 1e9, 4)
    local measured = em.measurement { frequency = f, se = se(row(COPPER), "tm", { frequency = f }) }
    local fit = em.fit(row(COPPER), measured,
      { polarization = "tm", free = { ["paths.1.yarn.conductivity"] = { 1e5, 1e9 } } })
    help.near(1, fit.values["paths.1.yarn.conductivity"] / 5.8e7, 1e-4)
    local sweep = em.sweep(cloth, { over = { { "pitch", { 1e-3, 1.2e-3 } }, { "frequency", f } } })
    help.near(cloth:with { pitch = 1.2e-3 }:se { frequency = f }.se, sweep.se:slice(5), 1e-5)
    local log = require("emshield.support.log").for_search()
    require("emshield.shields.shield").evaluate(cloth:with { pitch = { 4e-4, 1e-3 } }, { frequency = 1e8 }, log)
    assert.same({ 1, 0 }, log.search.refused:totable())
  end)

  it("gives only the outputs that are asked for", function()
    local result = cloth:se { frequency = BAND, outputs = { "error" } }
    assert.same({ 4 }, { #result.error, result.se })
    assert.is_nil(cloth:se { frequency = BAND, outputs = { "se" } }.error)
  end)

  it("draws the yarns where they lie, with the current that stops the wave", function()
    local face = Result.about(row(COPPER):se { frequency = 1, polarization = "tm" }).picture()
    help.near(0.3, face.facing:above(-0.5):mean(), 0.02)
    help.near(2 * 1e-3 / (math.pi * 3e-4), face.current:max(), 1e-3) -- twice the incident H, gathered from one pitch
    local sparse = woven(COPPER, "plain", { weft = { pattern = "1:1" } })
    face = Result.about(sparse:se { frequency = 1e6 }).picture()
    local covered, conducting = face.facing:above(-0.5):mean(), face.current:above(-0.5):mean()
    help.near(1 - 0.7 ^ 2, covered, 0.03)
    help.near(0.15 * 0.7 + 0.15 * 0.3 / 2, covered - conducting, 0.02)
  end)

  it("says what to change", function()
    local function fails(shield, ...) help.fails(function() shield:se { frequency = 1e8 } end, ...) end
    local function path(...) return { yarn = COPPER, points = { ... } } end
    fails(woven(COPPER, "plain", { pitch = 5e-4 }), "the weave is jammed", "needs 0.5196 mm")
    fails(woven(COPPER, "plain", { pitch = 5e-4, model = "cloth" }), "the weave is jammed", "'width' and 'height'")
    fails(woven(COPPER, "satin 200"), "the cell is too large", "4000 unknowns")
    fails(woven(COPPER, "plain", { pitch = 5e-324 }), "out of scale")
    fails(woven(COPPER, "plain", { pitch = em.linspace(1e-3, 2e-3, 5000) }), "over 2000 are asked for")
    fails(woven(COPPER, nil), "needs 'weave'")
    fails(row(COPPER, { period = 1.1e-3 }), "path 1 does not close on the period")
    fails(row(COPPER, { paths = { path({ 0, 0, 0 }, { 1e-3, 0, 0 }), path({ 0, 0, 1e-4 }, { 0, 1e-3, 1e-4 }) } }),
      "paths 1 and 2 pass through each other", "need 0.3 mm")
    fails(row(COPPER, { paths = { path({ 0, 0, 0 }, { 2e-3, 0, 0 }) } }), "path 1 passes through itself or its copy")
    fails(em.knit { yarn = COPPER, wale_pitch = 1e-3, course_pitch = 1e-3, loop_length = 5e-3, model = "cell" },
      "the knit is jammed", "'wale_pitch'")
    help.fails(function() woven(COPPER, "satin 6") end, "is no regular satin")
    help.fails(function() woven(COPPER, { "10", "1" }) end, "row 2 is not")
    help.fails(function() woven(COPPER, "twil 2/1") end, '"twill 2/1"')
    help.fails(function() row(COPPER, { paths = { path({ 0, 0 }, { 1e-3, 0 }) } }) end, "point 1 must be { x, y, z }")
  end)

  it("stops on Ctrl-C #process", function()
    local script = help.file("long.lua", [[require("emshield").models.cell { frequency = 1e9, diameter = 3e-4,
      pitch = 1e-3, conductivity = 1e7, weave = "satin 5", refinement = 4 }]])
    local code, output = help.shell("timeout --foreground --preserve-status -k 8 -s INT 0.5 lua5.4 " .. script)
    assert.equal(1, code)
    assert.matches("interrupted", output)
  end)
end)

describe("a weave's name", function()
  it("stands for its draft", function()
    for name, draft in pairs { plain = "10/01", ["twill 2/1"] = "110/101/011", ["twill 2/1 s"] = "101/110/011",
      ["basket 2/1"] = "110/110/001", ["sateen 5"] = "10000/00100/00001/01000/00010",
      ["satin 5 step 3"] = "01111/11101/10111/11110/11011" } do
      assert.equal(draft, table.concat(require("emshield.shields.weave").draft(name), "/"))
    end
    for typed, name in pairs { ["2/1 Twill"] = "twill 2/1", ["3/1 S twill"] = "twill 3/1 s",
      ["5-end satin"] = "satin 5", ["plain weave"] = "plain" } do
      assert.equal(name, woven(COPPER, typed).weave)
    end
    help.warns(woven(COPPER, "twill 2/1"):se { frequency = 1e9, model = "mesh" }, "'cell' solves the weave itself")
    assert.equal("10/01", woven(COPPER, { { 1, 0 }, { 0, 1 } }).weave)
  end)
end)
