-- The slips of a first day: each message must lead to the cure, and a report must say what was meant.
local em = require "emshield"
local help = require "spec.support.help"
local inputs = require "emshield.views.shared.inputs"
local study_file = require "emshield.study.load"
local units = require "emshield.support.units"
local views = require "emshield.views"

local function refuses(build, fields, ...) help.fails(function() build(fields) end, ...) end

describe("a data sheet's words", function()
  it("lead to the fields that hold them", function()
    for word, cure in pairs { surface_resistivity = "write 'sheet_resistance'", weight = "write 'mass_per_area'",
      mesh = "write 'density'", denier = "write 'yarn_count'", metal = "yarn = {", wire_diameter = "yarn = {" } do
      refuses(em.fabric, { [word] = 1 }, cure)
    end
    refuses(em.fabric, { density = "100 mesh", yarn_diameter = "0.1 mm" }, "a screen of wire has yarn = {")
    refuses(em.fabric, { sheet_resistance = 1, weave = "Rip-stop" }, "ground weave")
    refuses(em.fabric, { sheet_resistance = 1, weave = "knitted" }, "a knit has no weave")
    refuses(em.knit, { sheet_resistance = 1 }, "is an em.fabric with a 'sheet_resistance'")
  end)

  it("show as a bound in a report, until the value is changed", function()
    local function shown(shield) return inputs.of_shield(shield)[1][2] end
    local cloth = em.fabric { sheet_resistance = "≤0.05 ohm/sq" }
    assert.equal("0.05 Ω/sq (an upper bound, used as the value)", shown(cloth))
    assert.equal(shown(cloth), shown(cloth:with { density = "260T" }))
    assert.equal("0.02 Ω/sq", shown(cloth:with { sheet_resistance = "0.02 ohm/sq" }))
  end)
end)

describe("a seam", function()
  it("says how to convert an ohmmeter's reading and a count of stitches", function()
    refuses(em.seam, { length = 1, resistance = "0.3 ohm" }, "multiply the ohms")
    refuses(em.seam, { length = 1, stitch = "4 /cm" }, "from one to the next")
  end)

  it("is found by a path that lacks its start", function()
    local tent = em.enclosure { wall = em.sheet { resistance = 1 }, cube_side = 2,
      leaks = { em.seam { name = "zip", length = 1, resistance = 1 } } }
    help.fails(function() em.sweep(tent, { frequency = 1e9, over = { { "zip.resistance", { 1, 2 } } } }) end,
      "did you mean 'leaks.zip.resistance'?")
  end)
end)

describe("habits from Python", function()
  local function load(name) return function(content) study_file.load(help.file(name, content), em) end end

  it("are named in a Lua study", function()
    for content, cure in pairs {
      ['# note\ntitle = "x"'] = "starts with --", ['seed = 1, # note\ntitle = "x"'] = "starts with --",
      ["a = em.sheet(resistance=1)"] = "fields in braces", ["a = em.sheet(\nresistance=1)"] = "fields in braces",
    } do
      refuses(load("study.lua"), "return {\n" .. content .. "\n}", cure)
    end
  end)

  it("are named in a JSON study", function()
    for word, cure in pairs { Infinity = 'write "inf"', NaN = "give a number", True = "write true" } do
      refuses(load("study.json"), '{"a": [1, ' .. word .. "]}", cure)
    end
  end)
end)

describe("a user's formula", function()
  local function run(formula)
    return em.define_model { name = "slip", inputs = { Rs = "ohm" }, formula = formula } { Rs = 1 }
  end

  it("is told of a misspelt input and of a missing return", function()
    refuses(run, function(x) return 2 * x.rs end, "no input 'rs' (did you mean 'Rs'?)")
    refuses(run, function() end, "'return'")
    assert.equal(3, run(function(x) return x.Rs + (x.offset or 2) end).se)
  end)
end)

describe("a fit", function()
  it("prints its values with their units, and is not taken for its shield", function()
    -- 20 log(1 + Z0/2R) is 45.546 dB for 1 ohm.
    local measured = em.measurement { frequency = { 1e8, 2e8, 3e8 }, se = { 45.536, 45.546, 45.556 } }
    local fit = em.fit(em.sheet { resistance = 2 }, measured, { free = { resistance = { 0.1, 10 } } })
    assert.matches("^resistance  [01][.%d]* Ω/sq$", tostring(fit.values))
    refuses(em.stack, { fit }, "fit.shield")
  end)
end)

describe("a report", function()
  it("gives areas, inductances and capacitances in a unit that suits them", function()
    assert.same({ "24 m²", "900 cm²", "60 pH", "2.2 nF" },
      { units.format(24, "m^2"), units.format(0.09, "m^2"), units.format(6e-11, "H"), units.format(2.2e-9, "F") })
  end)

  it("says in a design's table that it is in doubt, as its finding does", function()
    local found = em.design(em.fabric { sheet_resistance = 1 }, { frequency = { 1e9, 1e10 }, target = 60,
      vary = { sheet_resistance = { 0.01, 10 } }, maximize = "sheet_resistance" })
    local section = views.section(found, { label = "cloth" })
    assert.matches("in doubt", section.finding)
    local row = require("emshield.report.readable").rows(section.tables[1], 5)[2]
    assert.equal("in doubt", row[#row].text)
  end)
end)
