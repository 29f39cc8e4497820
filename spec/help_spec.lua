local editor_types = require "spec.support.editor_types"
local em = require "emshield"
local help = require "spec.support.help"
local json = require "dkjson"

local function shown(...)
  local path, output = help.file("help.txt", ""), io.output()
  io.output(path)
  local ok, problem = pcall(em.help, ...)
  io.output():close()
  io.output(output)
  return ok and help.read(path) or error(problem, 0)
end

describe("em.help", function()
  it("shows fields with their units, choices and defaults", function()
    assert.matches("\n  sheet_resistance +ohm/sq ", shown("fabric"))
    assert.matches("\n  source +[^\n]*one of plane, diffuse[^\n]*; plane unless given", shown("se"))
    assert.matches('\n  over [^\n]*; required\n.*em.help%("se"%)', shown("em.sweep"))
    assert.matches("\nGives:\n  se +dB .*Holds for: .*Source: ", shown("mesh"))
    assert.matches('See also em.help("models.layer")', shown("layer"), 1, true)
    assert.matches("\n  touchstone ", shown("study.curves"))
    assert.equal(shown("fabric"), shown(em.library.fabrics.lopez))
  end)

  it("knows every function and model, a user's too", function()
    local scope <close> = require("emshield.models.register").scope() -- luacheck: ignore
    em.define_model { name = "mine", inputs = { frequency = "Hz", gap = "m" }, formula = function(x) return x.gap end }
    assert.matches("\n  gap +m ", shown("mine"))
    local index = shown()
    for name, value in pairs(em) do
      if type(value) == "function" then assert.matches(" " .. name .. "%s", index) end
    end
    for name in pairs(em.models) do assert.matches("\nTakes:\n", shown("models." .. name)) end
  end)

  it("lists the fields of every function that takes a table of them", function()
    for _, topic in ipairs(require("emshield.help.topics").all()) do
      if topic.usage:find("fields%)") or topic.usage:find("options%)") then
        assert.is_table(topic.fields, topic.name .. " has no schema that help/topics.lua finds")
      end
    end
  end)

  it("suggests a name", function()
    help.fails(function() em.help("fabirc") end, "did you mean 'fabric'")
    help.fails(function() em.help(em.fabric) end, "a name in quotes")
  end)
end)

describe("in the interpreter", function()
  local thick = em.models.mesh { frequency = 1e12, pitch = "1 mm", radius = "0.4 mm", conductivity = 5.8e7 }
  local net = em.fabric { yarn = "F1005", pitch = "2 mm" }

  it("warnings print one a line, and stay a plain list", function()
    assert.is_true(#thick.warnings > 0)
    assert.equal(table.concat(thick.warnings, "\n"), tostring(thick.warnings))
    assert.same({ table.unpack(thick.warnings) }, json.decode(json.encode(thick.warnings)))
    local quiet = em.layer { thickness = 1 }:se { frequency = 1 }
    assert.equal("no warnings", tostring(quiet.warnings))
    assert.equal("[]", json.encode(quiet.warnings))
    assert.is_true(require("emshield.support.tables").is_list(thick.warnings))
  end)

  it("derived values print with their units, and stay a plain table", function()
    local derived = net:derived()
    assert.matches("\npitch +2 mm\n", tostring(derived))
    assert.matches("\nresistance +220 Ω/m", tostring(em.library.yarns.F1005:derived()))
    assert.matches("\npitch +2 values from 1 mm to 2 mm\n", tostring(net:with { pitch = { 1e-3, 2e-3 } }:derived()))
    assert.equal(2e-3, json.decode(json.encode(derived)).pitch)
    assert.equal(1e-3, em.layer(em.layer { thickness = 1e-3, conductivity = 1 }:derived()).thickness)
  end)

  it("the warnings of analyses print so too", function()
    local measured = em.measurement { frequency = { 1e8, 1e9 }, se = { 30, 20 } }
    local compared = em.compare(net, measured)
    for _, result in ipairs { measured, compared, compared[1],
      em.series { samples = { { at = 1, measurement = measured } } },
      em.sweep(net, { frequency = 1e9, over = { { "pitch", { 1e-3, 2e-3 } } } }) } do
      local lines = table.concat(result.warnings, "\n")
      assert.equal(lines == "" and "no warnings" or lines, tostring(result.warnings))
    end
  end)
end)

describe("the editors' types", function()
  it("are current", function()
    assert.is_true(help.read(editor_types.PATH) == editor_types.text(), "run `make docs`")
  end)
end)

describe("emshield init #process", function()
  it("points an editor at the types, and keeps the user's own settings", function()
    local folder = help.folder()
    help.succeeds(("emshield init %s/a.lua"):format(folder))
    local library = json.decode(help.read(folder .. "/.luarc.json"))["workspace.library"][1]
    assert.matches("emshield.takes.fabric", help.read(library .. "/emshield/types/generated.lua"), 1, true)
    for _, name in ipairs { "/.luarc.json", "/.luarc.jsonc" } do
      folder = help.folder()
      help.write(folder .. name, "{ mine }")
      assert.matches(library, help.succeeds(("cd %s && emshield init"):format(folder)), 1, true)
      assert.equal("{ mine }", help.read(folder .. name))
      assert.same({ folder .. name, folder .. "/study.lua" }, help.tree(folder))
    end
  end)
end)
