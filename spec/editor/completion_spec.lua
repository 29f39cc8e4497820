local Client = require "spec.support.language_client"
local em = require "emshield"
local help = require "spec.support.help"
local tables = require "emshield.support.tables"
local topics = require "emshield.help.topics"

local SCRIPT = 'local em = require "emshield"\nlocal net = em.fabric{ pitch = 1 }\n'

describe("in a folder that `emshield init` has set up, the language server", function()
  local client, folder
  setup(function()
    folder = help.folder()
    help.succeeds(("cd %s && emshield init"):format(folder))
    client = Client.start(folder)
  end)
  teardown(function() client:stop() end)

  local function offers(text, names)
    local offered = client:completions(text)
    assert.same({}, tables.filter(names, function(name) return not offered[name] end), "not offered in " .. text)
    return offered
  end

  it("completes the fields of every constructor, analysis and model", function()
    local count = 0
    for _, topic in ipairs(topics.all()) do
      local call, parameters = topic.usage:match("^(em%.[%w_.]+)(%b())")
      if call and topic.fields then
        local before = topic.name == "plot" and "" or parameters:gsub("[^,]", ""):gsub(",", "nil, ")
        offers(("%s%s(%s{ | })"):format(SCRIPT, call, before), tables.map(topic.fields, "name"))
        count = count + 1
      end
    end
    assert.is_true(count > 40)
  end)

  for typed, names in pairs {
    ["em.fabric{ | }"] = "sheet_resistance density yarn",
    ["em.fabric{ yarn = { | } }"] = "diameter resistance",
    ["em.fabric{ warp = { yarn = { | } } }"] = "diameter resistance",
    ['em.layer{ metal = "|" }'] = "copper nickel",
    ["net:se{ | }"] = "frequency angle model refinement outputs",
    ['net:se{ source = "|" }'] = "plane diffuse",
    ['net:se{ model = "|" }'] = "woven cell",
    ["em.stack{ net }:se{ | }"] = "frequency backing",
    ["em.library.fabrics.lopez:se{ | }"] = "frequency",
    ["net:|"] = "se with derived models",
    ["net:with{ | }"] = "pitch thickness",
    ["em.sweep(net, { | })"] = "over reduce frequency model",
    ["em.models.|"] = table.concat(tables.keys(em.models), " "),
    ["em.library.yarns.|"] = "F1005",
    ["local r = net:se{}\nprint(r.|)"] = "se frequency s21 reflectance warnings model",
    ["local r = net:se{}\nprint(r.se:|)"] = "min max totable",
    ["local r = em.models.foil{}\nprint(r.|)"] = "se warnings",
    ["local d = net:derived()\nprint(d.|)"] = "sheet_resistance open_area",
    ["local r = em.fit(net, nil, {})\nprint(r.|)"] = "values errors rms",
    ["em.fit(net, nil, {}).shield:se{ | }"] = "frequency",
    ["local r = em.sweep(net, {})\nprint(r.|)"] = "se axes",
    ["local r = em.design(net, {})\nprint(r.|)"] = "values feasible margin",
    ["local r = em.uncertainty(net, {})\nprint(r.|)"] = "mean std",
    ["local r = em.series{}\nprint(r.|)"] = "se se_std at",
    ["local r = em.absorber(net, {})\nprint(r.|)"] = "bandwidth",
    ["local r = em.fit_percolation{}\nprint(r.|)"] = "values",
    ['local m = em.read("a.s2p")\nprint(m.|)'] = "frequency se s21 se_absorption",
  } do
    it("completes " .. typed, function()
      local list = {}
      for name in names:gmatch("%S+") do table.insert(list, name) end
      offers(SCRIPT .. typed, list)
    end)
  end

  it("offers a field only where it belongs, with its unit and help", function()
    local offered = offers(SCRIPT .. "em.layer{ | }", { "mass_density" })
    assert.is_nil(offered.pitch)
    assert.matches("kg/m^3.*mass per volume", client:documentation(offered.mass_density))
  end)

  it("completes the starter study's keys, its sections' and its shields'", function()
    local study = help.read(folder .. "/study.lua"):gsub("|", "")
    local function at(text) return (study:gsub(text, "%0 | ", 1)) end
    offers(at("\nreturn {"), { "seed", "style" })
    offers(at('{ kind = "design",'), { "choose", "minimize", "save_as", "angle" })
    offers(at("net = em.fabric{"), { "thickness" })
  end)

  it("finds no fault in the starter study", function()
    assert.matches("no problems found", help.succeeds(("%s --check %s --logpath %s --metapath %s"):format(
      help.quote(os.getenv("LUALS")), folder, help.folder(), help.folder())))
  end)
end)
