local em = require "emshield"
local help = require "spec.support.help"
local json = require "dkjson"
local lfs = require "lfs"

local f = em.logspace(3e7, 1.5e9, 21)
local function study(title, more)
  return help.merge({ frequency = f, sections = { { kind = "curves", title = title, shields = { "neruda_7" } } } },
    more or {})
end

local function snapshot(folder)
  local contents = {}
  for _, path in ipairs(help.tree(folder)) do contents[path] = help.read(path) end
  return contents
end

describe("a report", function()
  it("is one page: findings, warnings and figures, inputs, sources", function()
    local folder = help.folder()
    em.report(study("First", { figures = { "pdf", "png" } }), folder)
    local html = help.read(folder .. "/report.html")
    assert.matches("Findings.*<svg.*Frequency %(MHz%).*</svg>.*Inputs.*<details>.*491 µm.*</details>"
      .. ".*Materials 11%(9%).*emshield " .. em.version, html)
    assert.is_nil(html:find("src=") or html:find("<link") or html:find("<script"))
    assert.matches("!%[.-%]%(figures/01%-first%.svg%)", help.read(folder .. "/report.md"))
    assert.equal("%PDF", help.read(folder .. "/figures/01-first.pdf"):sub(1, 4))
    assert.equal("PNG", help.read(folder .. "/figures/01-first.png"):sub(2, 4))
  end)

  it("puts a section's warnings in that section", function()
    local folder = help.folder()
    em.report({ frequency = 1e9, sections = {
      { kind = "table", columns = { "a" }, rows = { { 1 } }, models = { "msh" } },
      { kind = "table", columns = { "b" }, rows = { { 2 } } } } }, folder)
    assert.matches('id="section%-1".*no model &#39;msh&#39; to cite.*id="section%-2"',
      help.read(folder .. "/report.html"))
  end)

  it("answers each section's question, and gives band means", function()
    local folder, three = help.folder(), { 1e8, 2e8, 3e8 }
    local function film(name, resistance) return em.sheet { name = name, resistance = resistance } end
    -- 20 log(1 + Z0/2R) is 45.5 dB for 1 ohm, and 25.9 dB for 10 ohm.
    local sections = em.report({ frequency = three, measurements = { m = { frequency = three, se = { 22, 27, 32 } } },
      sections = {
        { kind = "curves", shields = { film("thin", 10), film("thick", 1) } },
        { kind = "curves", shields = { film("thin", 10), film("thick", 1) }, measurements = { "m" } },
        { kind = "measurement", measurement = "m" },
        { kind = "sweep", shield = film("any", 1), over = { { "resistance", { 10, 1 } } } },
        { kind = "sweep", shield = film("any", 1), over = { { "resistance", { 10, 1 } } }, reduce = "worst",
          target = 30 },
        { kind = "curves", shields = { em.stack { name = "pair", film("a", 1), film("b", 3) } },
          outputs = { "layer_absorptance" } },
        { kind = "curves", shields = { film("a", 1), film("b", 1), film("c", 10) } },
      } }, folder).sections
    assert.equal("SE of thin and thick", sections[1].title)
    assert.equal("thick has the highest mean SE from 100 to 300 MHz, 45.5 dB, and thin the lowest, 25.9 dB",
      sections[1].finding)
    assert.equal("thin is nearest, 4.2 dB RMS from m", sections[2].finding)
    assert.equal("mean SE 27.0 dB from 100 to 300 MHz, least 22.0 dB at 100 MHz", sections[3].finding)
    assert.equal("the mean SE from 100 to 300 MHz is highest at resistance = 1 Ω/sq (45.5 dB) and lowest at "
      .. "resistance = 10 Ω/sq (25.9 dB)", sections[4].finding)
    assert.matches("^1 of 2 settings meet 30 dB; the worst margin is highest .*15.5 dB", sections[5].finding)
    assert.matches("^part 1 of pair has the highest mean layer absorptance", sections[6].finding)
    assert.matches("\npart 2 of pair,stack,0.0", help.read(folder .. "/tables/06-summary.csv"))
    assert.matches("^a and b have the highest", sections[7].finding)
    assert.matches("mean se %(dB%),.*\nm,3,27,22,32\n", help.read(folder .. "/tables/03-summary.csv"))
  end)

  it("writes tables for LaTeX and sources for BibTeX, in which users' text stays text", function()
    local folder = help.folder()
    em.report({ frequency = 1e9, sections = {
      { kind = "table", title = "Rădulescu & 100 % Łódź", columns = { "a_{b}", { "σ", "S/m" }, { "σ", "dB" } },
        rows = { { "[x] \\input{y} --", 5.8e7, -1.5 } } },
      { kind = "curves", title = "Rădulescu, Œuvre ßĲ žÿ", frequency = { 1e8, 1e9 }, model = "woven",
        shields = { em.library.fabrics.neruda_1:with { citation = "Smith } @misc{x, 5% $" } } } } }, folder)
    assert.matches([[
\caption{Rădulescu \& 100 \% Łódź}
\label{tab:01-table}
\smallskip
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%
\begin{tabular}{lrr}
\toprule
a\_\textbraceleft{}b\textbraceright{} & $\sigma$ & $\sigma$ \\
 & (S/m) & (dB) \\
\midrule
{[}x] \textbackslash{}input\textbraceleft{}y\textbraceright{} -{}- & $5.8\times10^{7}$ & $-$1.50 \\
]], help.read(folder .. "/tables/01-table.tex"), 1, true)
    assert.matches("^a_{b},σ %(S/m%),σ 2 %(dB%)\n", help.read(folder .. "/tables/01-table.csv"))
    assert.is_truthy(lfs.attributes(folder .. "/figures/02-radulescu-oeuvre-ssij-zy.svg"))
    local sources = help.read(folder .. "/sources.bib")
    assert.matches("^@misc{emshield,.*version " .. em.version, sources)
    assert.matches("@article{neruda,\n  author = {M. Neruda and L. Vojtech},.*year = {2018}", sources)
    assert.matches("note = {Smith \\textbraceright{} @misc\\textbraceleft{}x, 5\\% \\$},", sources, 1, true)
  end)

  it("prints a column of one quantity in one format", function()
    local folder = help.folder()
    em.report({ sections = { { kind = "table", columns = { { "a", "" }, { "b", "" }, { "c", "m" }, "mixed" },
      rows = { { 100, 8e-4, 0, 140 }, { 81.6, 7.252e-5, 1.5e-3, 0.012 }, { 90.24, 0, 2e-3, 3 } } } } }, folder)
    assert.matches([[
| 100.00 | 8.000e-4 | 0.0 | 140 |
| 81.60 | 7.252e-5 | 1.5 | 0.012 |
| 90.24 | 0 | 2.0 | 3 |]], help.read(folder .. "/report.md"), 1, true)
  end)

  it("has its LaTeX tables in a script too", function()
    local function sample(at, ...)
      local paths, text = {}, "f (MHz),SE (dB)\n30,%d\n90,%d\n"
      for k, se in ipairs { ... } do paths[k] = help.file("a.csv", text:format(se, se)) end
      return { at = at, measurement = em.read(paths) }
    end
    local path = help.folder() .. "/Washed.tex"
    em.write(em.series { by = "washes", samples = { sample(0, 39, 41), sample(5, 20, 20) } }, path)
    assert.matches("± is one standard deviation.*tab:washed.*\n0 & 2 & 40.00 ± 1.41 &", help.read(path))
    em.write({ frequency = { 1e9, 2e9 }, se = { 3, 4 } }, path)
    assert.matches("(GHz) & (dB) \\\\\n\\midrule\n1 & 3.00", help.read(path), 1, true)
  end)

  it("leads a comparison with the shield's own model", function()
    local folder, net = help.folder(), em.fabric { yarn = "F1003", pitch = "2 mm", thickness = "0.3 mm" }
    local lab = { frequency = f, se = net:se { frequency = f, model = "layer" }.se }
    local section = em.report({ sections = { { kind = "compare", shield = net:with { model = "mesh" },
      measurement = lab, models = { "layer", "mesh" }, tolerance = 0.01 } } }, folder).sections[1]
    assert.matches("^mesh, the shield's own model, is off by [%d.]+ dB RMS, and strays beyond ±0.01 dB; "
      .. "layer is closest, 0.0 dB RMS; within ±0.01 dB throughout: layer$", section.finding)
    assert.matches("own\nlayer,[^\n]*,yes,\nmesh,[^\n]*,no,yes\n", help.read(folder .. "/tables/01-ranking.csv"))

    local cloth, wide = em.library.fabrics.neruda_1, { 1e9, 6e9 } -- its default, woven, is validated to 1.5 GHz
    lab = { frequency = wide, se = cloth:se { frequency = wide, model = "perforated" }.se }
    section = em.report({ sections = { { kind = "compare", shield = cloth, measurement = lab } } }, folder).sections[1]
    assert.matches("^woven, the shield's own.*perforated is closest", section.finding)
    assert.matches("model 'woven'", section.warnings[1])
  end)

  it("comes with scripts that redraw its figures", function()
    local folder = help.folder()
    em.report(study("First"), folder)
    local svg = help.read(folder .. "/figures/01-first.svg")
    os.remove(folder .. "/figures/01-first.svg")
    help.succeeds(("cd %s/figures && gnuplot -d 01-first.gp"):format(folder))
    assert.equal(svg, help.read(folder .. "/figures/01-first.svg"))
  end)

  it("replaces its own files, and no others", function()
    local folder = help.folder()
    em.report(study("First"), folder)
    help.write(folder .. "/figures/mine.svg", "mine")
    em.report(study("Second"), folder)
    assert.equal("mine", help.read(folder .. "/figures/mine.svg"))
    assert.is_nil(table.concat(help.tree(folder)):find("first"))
  end)

  it("leaves the previous output whole when it fails, even half way through the change", function()
    local folder = help.folder()
    em.report(study("First"), folder)
    os.remove(folder .. "/report.md")
    lfs.mkdir(folder .. "/report.md")
    local before = snapshot(folder)
    help.fails(function() em.report(study("Second"), folder) end, "cannot write", "report.md")
    assert.same(before, snapshot(folder))
    help.fails(function() em.report(study("Second", { frequency = { 1e10, 1e9 }, sections = {
      { kind = "curves", shields = { "neruda_1" }, waveguide = "WR-90" } } }), folder) end, "cut-off")
    assert.same(before, snapshot(folder))
    help.fails(function() em.report(study("Second"), folder .. "/report.html/out") end, "is a file, not a folder")
  end)

  it("keeps users' text as text", function()
    local root = help.folder()
    local folder, mark = root .. "/it's `a` $(folder)", root .. "/ran"
    local names = { "it's \"quoted\"", "''", "`touch " .. mark .. "`", "'; system('touch " .. mark .. "'); '",
      "\\' `touch " .. mark .. "`", "<script>alert(1)</script>", "=1+1", "../../up", "two\nlines\r!touch " .. mark,
      "a_b^c @x {/:Bold y} 100%d", "&#xZZ; &amp; \\", "[x](y) | *z*", "]]>", "\255\1" }
    local sections = {}
    for index, name in ipairs(names) do
      sections[index] = { kind = "curves", title = name, text = name,
        shields = { em.sheet { name = name, resistance = 1 } } }
    end
    em.report({ title = names[6], frequency = f, sections = sections }, folder)
    for _, path in ipairs(help.tree(root)) do assert.matches("^/%a*/?[%w-]+%.%w+$", path:sub(#folder + 1)) end
    assert.is_nil(io.open(mark))
    for _, path in ipairs(help.tree(folder .. "/figures")) do
      assert.is_truthy(not path:find("svg$") or require("lxp").new({}):parse(help.read(path)), path)
    end

    local html, markdown = help.read(folder .. "/report.html"), help.read(folder .. "/report.md")
    assert.is_nil(html:find("<script") or markdown:find("<script") or markdown:find("[x](y)", 1, true)
      or html:find("&#xZZ"))
    assert.is_truthy(utf8.len(html))
    for _, text in ipairs { "it's \"quoted\"", "a_b^c @x {/:Bold y} 100%d", "&lt;script>alert(1)&lt;/script>",
      "../../up", "`touch " } do
      assert.matches(">" .. text, html:gsub("<[^>]*tspan[^>]*>", ""):gsub("<p>.-</p>", ""):gsub("<t[dh].-</t[dh]>", ""),
        1, true)
    end
    assert.matches("\n'=1+1,", help.read(folder .. "/tables/07-summary.csv"), 1, true)
    assert.matches('\n"it\'s ""quoted""",', help.read(folder .. "/tables/01-summary.csv"), 1, true)
    assert.equal(names[4], json.decode(help.read(folder .. "/results.json")).sections[4].title)
  end)
end)

describe("a result's columns", function()
  it("keep their own units, whatever they are called", function()
    local _ <close> = require("emshield.models.register").scope()
    em.define_model { name = "soaking", inputs = { frequency = "Hz" }, outputs = { se = "dB", absorption = "" },
      formula = function(x) return { se = 0 * x.frequency, absorption = x.frequency / 2e9 } end }
    local folder = help.folder()
    em.report({ frequency = f, measurements = { m = { frequency = f, se = f / 1e8, mass_per_area = 0.1 } }, sections = {
      { kind = "curves", title = "a", shields = { { model = "soaking" } }, outputs = { "absorption" } },
      { kind = "curves", title = "b", measurements = { "m" }, outputs = { "se_per_mass" } } } }, folder)
    assert.matches("^frequency %(Hz%),absorption\n", help.read(folder .. "/tables/01-soaking.csv"))
    assert.is_nil(help.read(folder .. "/figures/01-a.gp"):find("dB"))
    assert.matches("label 'SSE/t %(dB.c?m", help.read(folder .. "/figures/02-b.gp"))
    assert.same({ name = "absorption", unit = "", label = "absorption" },
      json.decode(help.read(folder .. "/results.json")).sections[1].result.curves[1].columns[2])
  end)
end)
