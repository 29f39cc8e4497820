local em = require "emshield"
local help = require "spec.support.help"
local json = require "dkjson"

local function run(source, name)
  local path = help.file(name or "study.lua", source)
  local folder = path:gsub("[^/]*$", "out")
  return em.report(path, folder), folder
end

describe("a study", function()
  it("means the same in Lua and in JSON", function()
    local _, from_lua = run [[return { frequency = em.logspace("30 MHz", "1 GHz", 5),
      shields = { pair = em.stack { em.sheet { name = "a", warp_resistance = math.huge, weft_resistance = 1 },
                                    em.layer { thickness = "1 mm", eps_r = em.complex(4, -1) } } },
      sections = { { kind = "uncertainty", shield = "pair", vary = { ["a.rotation"] = em.normal(0, "5 deg") } } } }]]
    local _, from_json = run([[{ "frequency": { "from": "30 MHz", "to": "1 GHz", "points": 5 },
      "shields": { "a": { "type": "sheet", "warp_resistance": "inf", "weft_resistance": 1 },
        "pair": { "type": "stack",
          "parts": [ "a", { "type": "layer", "thickness": "1 mm", "eps_r": { "re": 4, "im": -1 } } ] } },
      "sections": [ { "kind": "uncertainty", "shield": "pair",
        "vary": { "a.rotation": { "type": "normal", "mean": 0, "std": "5 deg" } } } ] }]], "study.json")
    assert.equal(help.read(from_lua .. "/results.json"), help.read(from_json .. "/results.json"))
  end)

  it("takes every kind of cloth from JSON, and stores it so that it can be built again", function()
    local cloths = {
      { type = "knit", yarn = "F1005", wale_pitch = 8e-4, course_pitch = 6e-4, loop_length = 3.6e-3,
        contact_resistance = 2 },
      { type = "nonwoven", mass_per_area = 0.01, fibre = { conductivity = 6e4, mass_density = 1800 } },
      { type = "printed_mesh", pitch = 2e-4, line_width = 1e-5, thickness = 1e-6, metal = "copper" },
      { type = "cell", period = { 1e-3, 1e-3 }, refinement = 1,
        paths = { { yarn = "F1005", points = { { 0, 0, 0 }, { 1e-3, 0, 0 } } } } } }
    local study = { frequency = 1e9, sections = { { kind = "curves", shields = cloths } } }
    local _, folder = run(json.encode(study), "study.json")
    local stored = json.decode(help.read(folder .. "/results.json"), 1, nil, nil, nil)
    for index, cloth in ipairs(cloths) do
      local se = stored.sections[1].result.curves[index].se
      help.near(em[cloth.type](cloth):se { frequency = 1e9 }.se, se, 1e-12)
      help.near(em[cloth.type](stored.shields[index].shield):se { frequency = 1e9 }.se, se, 1e-12)
    end
    help.near(0.95 ^ 2, stored.sections[1].result.curves[3].transparency, 1e-12)
    help.fails(function() run "return { shields = { a = em.knit {}, b = em.nonwoven {} }, sections = {} }" end,
      "'loop_length' is missing", "'fibre' is missing")
  end)

  it("takes mixtures, enclosures, measured plies, materials and a holder, in Lua and in JSON", function()
    local ply = help.file("ply.s2p", "# GHz S RI R 50\n1 -0.9 0 0.1 0 0.1 0 -0.9 0\n2 -0.9 0 0.1 0 0.1 0 -0.9 0\n")
    local folder = ply:match("(.*)/")
    help.write(folder .. "/eps.csv", "frequency (GHz),e',e''\n1,9,2\n1.5,9,-0.01\n2,9,2\n")
    local lua = em.report(help.write(folder .. "/study.lua", [[
      local wall = em.sheet { resistance = 0.1 }
      return { frequency = 1e9, sections = {
        { kind = "curves", shields = {
          em.stack { em.read "ply.s2p", em.read "ply.s2p" },
          em.layer { thickness = 2e-3, eps_r = em.mixture { host = 2, filler = { eps_r = 9 }, loading = 0.2,
                                                            law = "bruggeman" } },
          em.enclosure { wall = wall, cube_side = 2, leaks = { em.seam { length = 4, resistance = 0.02 },
            em.opening { diameter = 0.01 }, em.panel { shield = wall, area = 0.04 } } },
          em.read_material("eps.csv", { thickness = 2e-3 }).layer } },
        { kind = "curves", fixture = "d4935", shields = { em.sheet { warp_resistance = 1, weft_resistance = 9 } } } } }
      ]]), folder .. "/lua")
    local from_json = em.report(help.write(folder .. "/study.json", [[{ "frequency": 1e9,
      "measurements": { "ply": { "file": "ply.s2p" } },
      "shields": { "wall": { "type": "sheet", "resistance": 0.1 },
                   "pair": { "type": "stack", "parts": [ "ply", { "file": "ply.s2p" } ] } },
      "sections": [
        { "kind": "material", "file": "eps.csv", "thickness": 2e-3, "save_as": "composite" },
        { "kind": "curves", "shields": [ "pair",
          { "type": "layer", "thickness": 2e-3, "eps_r": { "type": "mixture", "host": 2, "filler": { "eps_r": 9 },
                                                           "loading": 0.2, "law": "bruggeman" } },
          { "type": "enclosure", "wall": "wall", "cube_side": 2, "leaks": [
            { "type": "seam", "length": 4, "resistance": 0.02 }, { "type": "opening", "diameter": 0.01 },
            { "type": "panel", "shield": "wall", "area": 0.04 } ] },
          "composite" ] },
        { "kind": "curves", "fixture": "d4935",
          "shields": [ { "type": "sheet", "warp_resistance": 1, "weft_resistance": 9 } ] } ] }]]), folder .. "/json")
    local curves = lua.sections[1].result.curves
    help.near(-20 * math.log(0.01 / (1 - 0.81), 10), curves[1].se, 1e-9) -- the cascade of two equal two-ports
    for k = 1, 4 do help.near(curves[k].se, from_json.sections[2].result.curves[k].se, 1e-12) end
    local held = em.sheet { warp_resistance = 1, weft_resistance = 9 }:se { frequency = 1e9, fixture = "d4935" }.se
    help.near({ held, held }, { lua.sections[2].result.curves[1].se, from_json.sections[3].result.curves[1].se }, 1e-12)
    help.warns(lua, "taken as no loss")
    help.warns(from_json.sections[1], "taken as no loss")
    for index, entry in ipairs(json.decode(help.read(folder .. "/lua/results.json"), 1, nil, nil, nil).shields) do
      if index <= 4 then
        local again = em.report({ frequency = 1e9, sections = { { kind = "curves", shields = { entry.shield } } } },
          help.folder())
        help.near(curves[index].se, again.sections[1].result.curves[1].se, 1e-9)
      end
    end
  end)

  it("puts one of its curves on metal, and says which curves a figure lacks", function()
    local section = run([[local film = em.sheet { name = "bare", resistance = em.constants.z0 / 3 }
      local screen = em.stack { film, em.layer { thickness = em.constants.c / 4e9 } }
      return { frequency = 1e9, sections = {
        { kind = "curves", shields = { { shield = screen, backing = "metal" }, film } } } }]]).sections[1]
    help.near(20 * math.log(0.5, 10), section.result.curves[1].reflection_loss, 1e-9)
    help.warns(section, "bare has no 'reflection_loss'")
  end)

  it("judges a shield on metal by its reflection loss", function()
    local function section(level) -- a Salisbury screen of Z0/3 reflects half of the field: -6.02 dB
      return run(([[local screen = em.stack { em.sheet { resistance = em.constants.z0 / 3 },
        em.layer { thickness = em.constants.c / 4e9 } }
        return { frequency = 1e9, sections = { { kind = "curves", shields = { screen }, backing = "metal",
          target = %g } } }]]):format(level)).sections[1]
    end
    assert.same({ true, false }, { section(-6).passes, section(-6.1).passes })
    help.fails(function() section(6) end, "which is negative")
  end)

  it("gives the same bandwidth in whatever order the frequencies are listed", function()
    local spacer = em.layer { thickness = em.constants.c / 4e9 }
    local function finding(frequency)
      local screen = em.stack { em.sheet { resistance = em.constants.z0 }, spacer }
      local section = { kind = "curves", shields = { screen }, backing = "metal", frequency = frequency }
      return em.report({ sections = { section } }, help.folder()).sections[1].finding:match("under.*")
    end
    -- A Salisbury screen reflects 1 / (1 + 4 tan² kd) of the power: a tenth at 0.6257 and at 1.3743 GHz.
    local edge = 1e9 * math.atan(1.5) / (math.pi / 2)
    assert.equal("under -10 dB over 748.7 MHz", finding { 1e8, edge, 0.9e9, 2e9 - edge, 1.9e9 })
    assert.equal("under -10 dB over 748.7 MHz", finding { 0.9e9, 1e8, 1.9e9, edge, 2e9 - edge })
  end)

  it("hints at units where a band is in bare small numbers", function()
    local results = run [[return { frequency = { from = 30, to = 3000, points = 3 }, sections = {
      { kind = "curves", shields = { "neruda_1" }, target = { from = 30, to = 3000, level = 20 } },
      { kind = "curves", shields = { "neruda_1" }, frequency = { from = 1, to = 18, points = 3 } },
      { kind = "curves", shields = { "neruda_1" }, frequency = { from = "1 Hz", to = "18 Hz", points = 3 } } } }]]
    help.warns(results, '"3000 MHz"')
    help.warns(results.sections[1], '"3000 MHz"')
    help.warns(results.sections[2], '"18 GHz"')
    assert.is_nil(table.concat(results.sections[3].warnings):find("bare"))
  end)

  it("stores its numbers, its format version, and shields that a study takes back", function()
    local _, folder = run [[return { sections = {
      { kind = "curves", frequency = { 1e8, 1e9 }, shields = { "raz_5" } } } }]]
    local stored = json.decode(help.read(folder .. "/results.json"), 1, nil, nil, nil)
    local expected = em.library.fabrics.raz_5:se { frequency = { 1e8, 1e9 } }.se
    assert.same({ 1, em.version }, { stored.version, stored.emshield })
    help.near(expected, stored.sections[1].result.curves[1].se, 1e-12)
    help.near(expected, em.fabric(stored.shields[1].shield):se { frequency = { 1e8, 1e9 } }.se, 1e-12)
  end)

  it("is judged against a mask, at its edges too", function()
    local function verdict(level)
      return run(([[return { sections = { { kind = "curves", frequency = { 1e8, 1e10 },
        target = { { from = 1e8, to = 1e9, level = %g } },
        shields = { { model = "aperture", shape = "slot", length = em.constants.c / 2e11 } } } } }]]):format(level))
    end
    assert.is_true(verdict(39.9).passes)
    assert.is_false(verdict(40.1).passes)
  end)

  it("reaches users' models, materials and loops, and saves a fit for later sections", function()
    local results = run [[
      em.define_model { name = "flat", inputs = { frequency = "Hz", sheet_resistance = "ohm/sq" }, source = "A. Author",
                        formula = function(x) return 10 / x.sheet_resistance end }
      return { frequency = { 1e6, 2e6 }, measurements = { m = { frequency = { 1e6, 2e6 }, se = { 19, 21 } } },
        sections = {
        { kind = "fit", shield = em.fabric { sheet_resistance = 1 }, measurement = "m", model = "flat",
          free = { sheet_resistance = { 0.1, 9 } }, save_as = "best" },
        { kind = "curves", shields = { "best" }, model = "flat" },
        { kind = "curves", source = "loop", radius = 0.05, distance = 0.1,
          shields = { em.layer { thickness = 1e-4, conductivity = function(f) return math.min(f, 1e9) end } } },
      } }]]
    help.near(20, results.sections[2].result.curves[1].se, 1e-6)
    local wave = { frequency = 2e6, source = "loop", radius = 0.05, distance = 0.1 }
    local expected = em.layer { thickness = 1e-4, conductivity = 2e6 }:se(wave).se
    help.near(expected, results.sections[3].result.curves[1].se[2], 1e-9)
  end)

  it("fails if a sweep misses its target", function()
    local function passes(reduce, level) -- sheets of 1 and 10 ohm give 45.5 and 25.9 dB
      return run(([[return { sections = { { kind = "sweep", shield = em.sheet { resistance = 1 }, frequency = 1e9,
        over = { { "resistance", { 1, 10 } } }, reduce = %q, target = %g } } }]]):format(reduce, level)).passes
    end
    assert.same({ true, false, true, false, true, false }, { passes("best", 45), passes("best", 46),
      passes("worst", 25), passes("worst", 26), passes("share", 45), passes("share", 46) })
  end)

  it("changes nothing for the next, and sees a script's models", function()
    local _ <close> = require("emshield.models.register").scope()
    em.define_model { name = "scripted", inputs = { frequency = "Hz" }, formula = function() return 7 end }
    local threads, z0 = em.threads(), em.constants.z0
    local results = run [[
      em.define_model { name = "leftover", inputs = { frequency = "Hz" }, formula = function() return 1 end }
      local rows = { { em.models.leftover { frequency = 1 }.se, em.models.scripted { frequency = 1 }.se } }
      em.define_model { name = "scripted", inputs = { frequency = "Hz" }, formula = function() return 8 end }
      em.constants.z0, em.bessel.I, em.models.foil, em.library.fabrics.lopez = 50, nil, nil, nil
      em.library.measurements.lopez.name = "changed"
      em.threads(em.threads() + 1)
      return { sections = { { kind = "table", columns = { "a", "b" }, rows = rows } } }]]
    assert.same({ { 1, 7 } }, results.sections[1].result.rows)
    assert.same({ threads, z0, 7, "Lopez, measured" },
      { em.threads(), em.constants.z0, em.models.scripted { frequency = 1 }.se, em.library.measurements.lopez.name })
    assert.is_truthy(em.bessel.I and em.models.foil and em.library.fabrics.lopez)
    assert.is_nil(em.models.leftover)
  end)

  it("prepares a section once, and rehearses only one that uses a saved shield", function()
    local prepare = spy.on(require("emshield.study.kinds").curves, "prepare")
    finally(function() prepare:revert() end)
    run [[local film = em.sheet { resistance = 1 }
      return { frequency = 1e9, sections = { { kind = "curves", shields = { film } },
        { kind = "design", shield = film, target = 30, vary = { resistance = { 1, 9 } }, save_as = "best" },
        { kind = "curves", shields = { { type = "stack", "best", film } } },
        { kind = "curves", shields = { film } } } }]]
    assert.same({ "sections.1", "sections.3", "sections.4", "sections.3" },
      require("emshield.support.tables").map(prepare.calls, function(call) return call.vals[4] end))
  end)

  it("lists all its mistakes, with key paths and suggestions, before it writes anything", function()
    local path = help.file("study.lua", [[return { titel = "x", frequency = 1e9,
      shields = { a = em.fabric { thicknes = 1e-3, conductivity = 1 }, b = { type = "sheet", resistance = "3 mm" },
        good = em.sheet { resistance = 1 } },
      measurements = { m = { file = "absent.s2p" } },
      sections = { { kind = "curve" }, { kind = "curves", shields = { "a", "goood" } },
        { kind = "fit", shield = "a", measurement = "m" },
        { kind = "sweep", shield = "good", over = { { "resistence", { 1, 2 } } } } } }]])
    local message = help.fails(function() em.report(path, path .. ".out") end,
      "study.lua:2: fabric: unknown field 'thicknes' (did you mean 'thickness'?) [at shields.a]",
      "did you mean 'title'", "shields.b: 'resistance' cannot be", "measurements.m: cannot read",
      "sections.1: 'kind' cannot be \"curve\" (did you mean 'curves'?)",
      "sections.2.shields.2: nothing is named \"goood\" (did you mean 'good'?)",
      "sections.4: sheet \"good\" has no input 'resistence'")
    assert.equal(6, select(2, message:gsub("\n", "")))
    assert.is_nil(io.open(path .. ".out"))
  end)

  it("takes no word without quotes for nothing", function()
    help.fails(function()
      run [[return { frequency = 1e9, sections = { { kind = "design", shield = em.Sheet { resistance = 1 },
        target = 30, vary = { resistance = { 1, 9 } }, maximize = resistance, modle = "stack" } } }]]
    end, "study.lua:2: 'resistance' is not defined", "study.lua:1: there is no em.Sheet (did you mean 'sheet'?)",
    "did you mean 'model'")
  end)

  it("names such a word inside a function too", function()
    help.fails(function()
      run [[local foam = em.layer { thickness = 1, eps_r = function() return permittivity end }
        return { frequency = 1e9, sections = { { kind = "curves", shields = { foam } } } }]]
    end, "study.lua:1: 'permittivity' is not defined")
  end)

  it("explains a slip in its syntax", function()
    for line, cure in pairs {
      ['a = "1 mm"\n b = 2'] = "a comma may be missing", ["a = 300 um"] = "in quotes", ["a = 300µm"] = "in quotes",
      ["a = “1 mm”"] = "straight quotes", ['a: "1 mm"'] = "name = value", ['a = "C:\\Users"'] = "with /",
      ["# a note"] = "--", ['a = [ "lab" ]'] = "in braces", ["a = True"] = "write true",
      ["a = { yarn.radius = 1 }"] = '["yarn.resistance"]', ["a = {"] = "closing brace",
    } do
      help.fails(function() run("return {\n" .. line .. "\n}") end, cure)
    end
  end)

  it("says where a figure's setting goes, and how a script is run", function()
    local source = 'return { sections = { { kind = "curves", measurements = { "lopez" }, grey = true } } }'
    help.fails(function() run(source) end, "title, text, style)", "style = { grey = ... }")
    help.fails(function() run 'local em = require "emshield"' end, "run it with: lua5.4 ")
  end)

  it("refuses a newer format, broken syntax and a loop of names", function()
    help.fails(function() run "return { version = 2, sections = {} }" end, "format version 2")
    help.fails(function() run "return {\n title = }" end, "study.lua:2:")
    help.fails(function() run('{ "title": "x",\n "sections": [ }', "study.json") end, "not valid JSON", "line 2")
    help.fails(function() run [[return { shields = { a = { type = "stack", "a" } }, sections = {} }]] end,
      "holds itself")
  end)

  it("cannot reach the system", function()
    for _, name in ipairs { "io", "os", "require", "load", "dofile", "loadfile", "debug", "package", "getmetatable",
      "_G", "em.write", "em.plot", "em.report" } do
      help.fails(function() run(("error(type(%s))"):format(name)) end, "study.lua:1: nil")
    end
    help.fails(function() run "os.remove('x')" end, "a study has no 'os'")
    help.fails(function() run(string.dump(function() return {} end)) end, "not UTF-8 text")
  end)
end)

describe("a stack of a study's own names", function()
  local STUDY = [[return { frequency = { 8e9, 9e9 }, shields = { a = em.layer { thickness = 2e-3, eps_r = 4 } },
    sections = { { kind = "design", shield = %s, backing = "metal", target = "-8 dB",
                   vary = { ["a.thickness"] = { 1e-3, 3e-3 } } } } }]]

  it("is explained where em.stack cannot know them, and no other mistake is made up", function()
    local ok, message = pcall(run, STUDY:format('em.stack { "a" }'))
    assert.is_false(ok)
    assert.matches('write { type = "stack", ... } in place of em.stack', message, 1, true)
    assert.is_nil(message:find("level"))
    assert.equal("design", run(STUDY:format('{ type = "stack", "a" }')).sections[1].kind)
  end)
end)
