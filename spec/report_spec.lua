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
  it("is one page: findings, figures, inputs, warnings, sources", function()
    local folder = help.folder()
    em.report(study("First", { figures = { "pdf", "png" } }), folder)
    local html = help.read(folder .. "/report.html")
    assert.matches("Findings.*<svg.*1 GHz.*</svg>.*Inputs.*491 µm.*failed at 39 S/m.*Materials 11%(9%).*emshield "
      .. em.version, html)
    assert.is_nil(html:find("src=") or html:find("<link") or html:find("<script"))
    assert.matches("!%[.-%]%(figures/01%-first%.svg%)", help.read(folder .. "/report.md"))
    assert.equal("%PDF", help.read(folder .. "/figures/01-first.pdf"):sub(1, 4))
    assert.equal("PNG", help.read(folder .. "/figures/01-first.png"):sub(2, 4))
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
      "\\' `touch " .. mark .. "`",
                    "<script>alert(1)</script>", "=1+1", "../../up", "two\nlines\r!touch " .. mark,
                    "a_b^c @x {/:Bold y} 100%d", "&#xZZ; &amp; \\", "[x](y) | *z*", "\255\1" }
    local sections = {}
    for index, name in ipairs(names) do
      sections[index] = { kind = "curves", title = name, text = name,
        shields = { em.sheet { name = name, resistance = 1 } } }
    end
    em.report({ title = names[6], frequency = f, sections = sections }, folder)
    for _, path in ipairs(help.tree(root)) do assert.matches("^/%a*/?[%w-]+%.%w+$", path:sub(#folder + 1)) end
    assert.is_nil(io.open(mark))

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
    assert.matches("ylabel 'SSE/t %(dB.c?m", help.read(folder .. "/figures/02-b.gp"))
    assert.same({ name = "absorption", unit = "", label = "absorption" },
      json.decode(help.read(folder .. "/results.json")).sections[1].result.curves[1].columns[2])
  end)
end)

describe("em.plot", function()
  local cloth = em.library.fabrics.neruda_1

  it("draws results, measurements, spreads and sweeps, and leaves nothing else", function()
    local folder = help.folder()
    local spread = em.uncertainty(cloth, { frequency = f, vary = { conductivity = em.normal(nil, 972) }, samples = 50 })
    em.plot({ cloth:se { frequency = f }, em.library.measurements.lopez, spread, title = "Silver", target = 40 },
      folder .. "/a.svg")
    for _, text in ipairs { "Silver", "woven", "Lopez, measured", "percentiles 5 to 95", "target" } do
      assert.matches(text, help.read(folder .. "/a.svg"), 1, true)
    end
    em.plot(em.sweep(cloth, { frequency = f, over = { { "thickness", em.logspace(1e-5, 1e-3, 12) } } }),
      folder .. "/b.pdf")
    assert.same({ folder .. "/a.svg", folder .. "/b.pdf" }, help.tree(folder))
  end)

  it("refuses what is no curve", function()
    help.fails(function() em.plot({ cloth:se { frequency = 1e9 } }, help.folder() .. "/a.svg") end,
      "array of frequencies")
  end)
end)
