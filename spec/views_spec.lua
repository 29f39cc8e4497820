-- What figures, tables and findings say of a range, of two factors and grades, and of a design among many choices.
local em = require "emshield"
local help = require "spec.support.help"
local json = require "dkjson"
local layers = require "emshield.report.layers"
local range = require "emshield.solver.range"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local verdicts = require "emshield.views.shared.verdicts"
local views = require "emshield.views"

local function figure_of(result, name)
  return tables.filter(views.section(result).figures, function(figure) return figure.name == name end)[1]
end

local function legend_of(figure) return tables.map(select(3, layers.of(figure)), "label") end

local function layers_of(figure, shape)
  return tables.filter(select(2, layers.of(figure)), function(layer) return layer.shape == shape end)
end

local function svg_of(given)
  local path = help.folder() .. "/figure.svg"
  help.quietly(em.plot, given, path)
  return (help.read(path):gsub("</?tspan[^>]*>", ""))
end

local function csv_of(result, name)
  local path = help.folder() .. "/table.csv"
  em.write(result, path, { table = name })
  return help.read(path)
end

describe("a range", function()
  local function ranged(low, high)
    return Result.new({ frequency = em.array { 1e9, 2e9 }, se = em.array { 50, 40 }, se_low = em.array(low),
      se_high = em.array(high), narrowed_by = "the weave" }, { columns = { range.SE, range.LOW, range.HIGH } })
  end

  it("is shaded, up to the frame where it has no upper end, and not where it has no width", function()
    local figure = figure_of(ranged({ 45, 33 }, { 60, math.huge }), "se")
    local band = layers_of(figure, "band")[1].points
    help.near({ 45, 33, 60, layers.of(figure).y.high }, { band[1].low, band[2].low, band[1].high, band[2].high }, 1e-12)
    assert.same({ "the shield", "range" }, legend_of(figure))
    assert.same({ "the shield" }, legend_of(figure_of(ranged({ 50, 40 }, { 50, 40 }), "se")))
  end)

  it("has a table, with what would narrow it", function()
    assert.equal("curve,mean se_low (dB),mean se_high (dB),narrowed by\nthe shield,39,52,the weave\n",
      csv_of(ranged({ 45, 33 }, { 60, 44 }), "range"))
  end)

  it("is shaded about the lines of a sweep that holds it", function()
    local sweep = em.sweep(em.fabric { yarn = "F1003", pitch = 1e-3 }, { outputs = { "se", "se_low", "se_high" },
      over = { { "pitch", { 1e-3, 2e-3 } }, { "frequency", { 1e9, 1e10 } } } })
    local drawn = views.section(sweep).figures
    assert.same({ 1, 2 }, { #drawn, #layers_of(drawn[1], "band") })
    help.near(em.fabric { yarn = "F1003", pitch = 2e-3 }:se { frequency = { 1e9, 1e10 } }.se_low,
      drawn[1][2].low, 1e-12)
  end)

  it("puts a target in doubt only if se meets it and se_low does not", function()
    local result = ranged({ 45, 33 }, { 60, 44 })
    local function word(level) return verdicts.word(verdicts.of(level, result, "se", "test")) end
    assert.same({ "pass", "in doubt", "in doubt", "fail" }, { word(33), word(34), word(40), word(41) })
    assert.matches("misses by 2.0 dB at 2 GHz (what would narrow the range most: the weave)",
      verdicts.doubt(verdicts.of(35, result, "se", "test")), 1, true)
  end)

  it("reaches a report's findings and files, and leaves its exit code #process", function()
    local cloth = { type = "fabric", sheet_resistance = "<0.05 ohm/sq", density = "260T", thickness = "0.08 mm" }
    local result = em.fabric(cloth):se { frequency = { 1e9, 3e9 } }
    local level, folder = (result.se:min() + result.se_low:min()) / 2, help.folder()
    help.write(folder .. "/study.json", json.encode { frequency = { 1e9, 3e9 }, shields = { taffeta = cloth },
      sections = {
        { kind = "curves", shields = { "taffeta" }, target = level },
        { kind = "series", samples = { { at = "new", shield = "taffeta" } }, target = level },
        { kind = "sweep", shield = "taffeta", over = { { "rotation", { 0, 1 } } }, reduce = "worst", target = level },
        { kind = "curves", shields = { "taffeta" }, target = result.se_low:min() - 1 } } })
    local output = help.succeeds(("cd %s && emshield run study.json --out out"):format(folder))
    assert.matches("1%. %[in doubt%].*2%. %[in doubt%].*3%. %[in doubt%].*4%. %[pass%]", output)
    local stored = json.decode(help.read(folder .. "/out/results.json"))
    assert.same({ true, true, result.narrowed_by }, { stored.passes, stored.in_doubt, stored.sections[1].narrowed_by })
    assert.matches(result.narrowed_by, stored.sections[1].finding, 1, true)
    help.near(result.se_low, stored.sections[1].result.curves[1].se_low, 1e-12)
    assert.matches("^[^\n]*,se_low %(dB%),se_high %(dB%)\n", help.read(folder .. "/out/tables/01-taffeta.csv"))
    assert.matches("^[^\n]*,target,[^\n]*,in doubt\n[^\n]*,pass,[^\n]*,1\n$",
      help.read(folder .. "/out/tables/01-summary.csv"))
  end)
end)

describe("a series with two factors", function()
  local function sample(fabric, state, se)
    return { at = { fabric, state },
             measurement = em.measurement { frequency = { 1e9, 2e9 }, se = { se - 1, se + 1 } } }
  end
  local trial = em.series { by = { "fabric", "washes" }, grades = { { "good", 40 }, { "fair", 30 }, { "top", 90 } },
    samples = { sample("cotton", 0, 50), sample("cotton", 10, 25), sample("wool", 0, 40), sample("wool", 5, 38),
                sample("wool", 10, 36) } }

  it("has a line for each group, and a legend of the factors' values", function()
    local trend = figure_of(trial, "trend")
    assert.same({ "cotton", "wool" }, legend_of(trend))
    assert.same({ { 0, 10 }, { 50, 25 }, { 0, 5, 10 }, { 40, 38, 36 } },
      { trend[1].x:totable(), trend[1].y:totable(), trend[2].x:totable(), trend[2].y:totable() })
    assert.same({ "cotton", "wool", "washes = 0", "washes = 5", "washes = 10" }, legend_of(figure_of(trial, "curves")))
  end)

  it("has bars where the variable is labels, with a gap where a sample is missing", function()
    local trend = figure_of(em.series { by = { "fabric", "state" }, samples = { sample("cotton", "new", 50),
      sample("cotton", "torn", 25), sample("wool", "new", 40), sample("wool", "worn", 38),
      sample("wool", "torn", 9) } }, "trend")
    assert.same({ "new", "worn", "torn" }, trend.x.values)
    assert.same({ "bars", { 1, 3 }, { 1, 2, 3 } }, { trend[1].style, trend[1].x:totable(), trend[2].x:totable() })
  end)

  it("compares the groups in a table and in words", function()
    assert.equal("washes,cotton (dB),wool (dB)\n0,50,40\n5,,38\n10,25,36\n", csv_of(trial, "comparison"))
    assert.matches("from washes = 0 to washes = 10, cotton goes from 50.0 to 25.0 dB, which retains 50 %; wool goes "
      .. "from 40.0 to 36.0 dB, which retains 90 %", views.section(trial).finding, 1, true)
  end)

  it("shows each sample's grade, and the levels about them", function()
    assert.equal("grade,from (dB),samples\ntop,90,0\ngood,40,1\nfair,30,3\nbelow fair,,1\n", csv_of(trial, "grades"))
    assert.matches("^fabric,washes,[^\n]*,grade\ncotton,0,[^\n]*,good\n", csv_of(trial, "shielding"))
    assert.matches(">fair<.*>good<.*>top<", svg_of { trial, figure = "grades" })
  end)
end)

describe("the parts of the shielding", function()
  it("get error bars, and can be drawn as curves", function()
    local paths = tables.map({ 0.5, 0.6 }, function(s11)
      return help.file("specimen.s2p",
        ("# GHz S RI R 50\n1 X 0 0.1 0 0.1 0 X 0\n2 X 0 0.1 0 0.1 0 X 0\n"):gsub("X", s11))
    end)
    local trial = em.series { samples = { { at = "felt", measurement = em.read(paths) } } }
    local deviation = 10 * math.log(0.75 / 0.64, 10) / math.sqrt(2) -- of two values of −10·log(1 − |S11|²)
    local bars = figure_of(trial, "bars")
    help.near({ deviation, deviation }, { bars[2].deviation[1], bars[3].deviation[1] }, 1e-9)
    assert.equal(2, #layers_of(bars, "errors"))
    assert.same({ "SE_{R}", "SE_{A}" },
      { figure_of(trial, "reflection").y.label, figure_of(trial, "absorption").y.label })
  end)
end)

describe("a trade-off among many choices", function()
  it("names only a few, and the design's own among them", function()
    local resistances = {}
    for k = 1, 19 do resistances[k] = em.yarn { name = "y" .. k, diameter = 1e-4, resistance = 1e5 / k ^ 2,
                                                linear_density = k * 1e-5 } end
    local design = em.design(em.fabric { yarn = resistances[1], pitch = 1e-3 }, { frequency = 1e8, target = 30,
      choose = { yarn = resistances }, minimize = "mass" })
    assert.equal(19, #design.front)
    local legend = legend_of(figure_of(design, "front"))
    assert.same({ 7, "14 other choices", "the design" }, { #legend, legend[6], legend[7] })
    assert.is_truthy(tables.find(legend, design.labels.yarn))
  end)
end)

describe("a budget of many leaks", function()
  it("draws the smaller ones as their sum, so that its shares still make the whole", function()
    local leaks = {}
    for k = 1, 9 do leaks[k] = em.opening { diameter = 0.01 + 0.001 * k } end
    local box = em.enclosure { wall = em.sheet { resistance = 0.01 }, cube_side = 1, leaks = leaks }
    local figure, whole = figure_of(box:se { frequency = { 2e9, 3e9 } }, "budget"), 0
    for _, line in ipairs(figure) do whole = whole + line.y end
    assert.equal("the other 5", figure[#figure].label)
    help.near(1, whole, 1e-12)
  end)
end)

describe("a standard error", function()
  it("is shown in the unit of its fitted value", function()
    local _ <close> = require("emshield.models.register").scope()
    em.define_model { name = "per_millimetre", inputs = { frequency = "Hz", depth = "m" },
      formula = function(given) return 1000 * given.depth + 0 * given.frequency end }
    -- The mean of 20 and 22 dB is 21 ± 1 dB, at 1 dB for each millimetre.
    local fit = em.fit(em.shield { model = "per_millimetre", depth = 0.01 },
      em.measurement { frequency = { 1e9, 2e9 }, se = { 20, 22 } }, { free = { depth = { 1e-3, 0.1 } } })
    assert.matches("depth = 21 ± 1 mm", views.section(fit).finding, 1, true)
  end)

  it("is the same share of a percolation threshold in per cent as it is of the fraction", function()
    local fit = em.fit_percolation { loading = { 0.012, 0.015, 0.02, 0.03, 0.05, 0.08 },
      conductivity = { 0.042, 0.24, 1.05, 3.8, 16.5, 48 } }
    local value, spread = views.section(fit).finding:match("φc = (%S+) ± (%S+) %%")
    help.near(1, tonumber(value), 0.05)
    help.near(1, spread / value / (fit.errors.threshold / fit.values.threshold), 0.05) -- it has two digits
  end)
end)

describe("em.plot", function()
  local typed = { frequency = { 1e9, 2e9 }, se = { 10, 20 } }

  it("takes the user's colours and a legend's place", function()
    assert.matches("rgb%( 27, 158, 119%)", svg_of { typed, colours = { "#1b9e77" } })
    local function height_of_label(place)
      local svg = svg_of { typed, labels = { "mine" }, legend = place }
      return tonumber(svg:match("translate%([%d.]+,([%d.]+)%)[^>]*>%s*<text>mine<"))
    end
    assert.is_true(height_of_label("top left") < height_of_label("bottom right"))
    assert.is_true(height_of_label("bottom right") < height_of_label("below"))
    assert.is_nil(svg_of { typed, labels = { "mine" }, legend = "none" }:find(">mine<"))
  end)

  it("leaves out of a default legend what all the names share", function()
    local function named(name) return em.measurement(help.merge(typed, { name = name })) end
    assert.matches(">dry<.*>wet<", svg_of { named("trial 7.xlsx, dry"), named("trial 7.xlsx, wet") })
  end)

  it("prints the warnings of what it draws", function()
    local result = em.layer { thickness = 2, conductivity = 1 }:se { frequency = { 1e6, 2e6 } }
    result.warnings = { "mind the gap" }
    assert.equal("warning: mind the gap\n", help.quietly(em.plot, { result, result }, help.folder() .. "/figure.svg"))
  end)
end)

describe("a script's LaTeX table of a series", function()
  it("is a study's", function()
    local options = { density = 500, thickness = 1e-3,
      samples = { { at = 1, measurement = em.measurement { frequency = { 1e9, 2e9 }, se = { 20, 20 } } } } }
    local folder = help.folder()
    em.report({ author = "A. Weaver", organisation = "Lab <1>", date = "1 May",
                sections = { help.merge(options, { kind = "series" }) } }, folder)
    em.write(em.series(options), folder .. "/own.tex")
    local body = help.read(folder .. "/tables/01-specific.tex"):match("\\toprule.*\\bottomrule")
    assert.matches("SSE.* 40 & 400 ", body)
    assert.matches(body, help.read(folder .. "/own.tex"), 1, true)
    assert.matches("A. Weaver · Lab &lt;1&gt; · 1 May", help.read(folder .. "/report.html"), 1, true)
  end)
end)
