local em = require "emshield"
local help = require "spec.support.help"
local lfs = require "lfs"

local function study(title)
  return { sections = { { kind = "table", title = title, columns = { "a" }, rows = { { 1 } } } } }
end

local function listing(folder) return help.succeeds("cd " .. folder .. " && find . -mindepth 1 | sort") end

describe("a report's folder", function()
  it("keeps any file that no earlier run wrote, and gets nothing else", function()
    for _, name in ipairs { "sources.bib", "report.md", "report.html", "results.json", "tables/01-table.csv" } do
      local folder = help.folder()
      lfs.mkdir(folder .. "/tables")
      help.write(folder .. "/" .. name, '{ "files": ["mine"] }')
      local before = listing(folder)
      help.fails(function() em.report(study(), folder) end, "would replace " .. name .. ",")
      assert.same({ before, '{ "files": ["mine"] }' }, { listing(folder), help.read(folder .. "/" .. name) })
    end
  end)

  it("is replaced where either release wrote it, but not the sources.bib that 1.0.0 never wrote", function()
    local folder, text = help.folder(), help.read("spec/released/format-1/study.results.json")
    lfs.mkdir(folder .. "/tables")
    lfs.mkdir(folder .. "/figures")
    for name in text:match('"files":(%b[])'):gmatch('"(.-)"') do help.write(folder .. "/" .. name, "old") end
    help.write(folder .. "/results.json", text)
    help.write(folder .. "/sources.bib", "mine")
    help.fails(function() em.report(study(), folder) end, "would replace sources.bib,")
    help.write(folder .. "/results.json", (text:gsub('"report.md"', '%0,"sources.bib"'))) -- as 1.1.0 lists it
    em.report(study(), folder)
    assert.equal(6, #help.tree(folder))
    assert.matches("@misc{emshield", help.read(folder .. "/sources.bib"))
  end)

  it("loses the draft of a killed run, and keeps that of a live one #process", function()
    local folder = help.folder()
    local writer = help.file("writer.lua", ([[
      local folder = require("emshield.report.folder").open(%q, {})
      folder:write("half.csv", "half")
      print("ready") io.stdout:flush()
      while true do io.popen("sleep 0.1"):close() end]]):format(folder))
    local pipe = io.popen("exec timeout -s KILL 60 sh -c 'echo $$; exec lua5.4 " .. writer .. "'")
    local process, state = pipe:read("l", "l")
    local ok, problem = pcall(em.report, study(), folder)
    local while_alive = listing(folder)
    os.execute("kill -KILL " .. process)
    pipe:close()
    assert.same({ "ready", true }, { state, ok }, problem)
    assert.matches("half.csv", while_alive)
    lfs.mkdir(folder .. "/.emshield-55d0c0ffee") -- earlier releases took no lock
    help.write(folder .. "/.emshield-notes", "mine")
    em.report(study(), folder)
    assert.equal(".emshield-notes\n", help.succeeds("ls -A " .. folder .. " | grep emshield"))
  end)
end)

describe("text in a PDF", function()
  it("has its backslashes once, and a question mark with a warning where no font has a character", function()
    local folder = help.folder()
    local section = em.report({ frequency = { 1e8, 1e9 }, figures = { "pdf" }, sections = { { kind = "curves",
      shields = { em.sheet { name = "a\\b it's\u{378}'", resistance = 1 } } } } }, folder).sections[1]
    local text = help.succeeds(("pdftotext %s/figures/01-curves.pdf -"):format(folder)):gsub("\u{200B}", "")
    assert.matches("a\\b it's?'", text, 1, true)
    assert.matches("\u{378}", help.read(folder .. "/figures/01-curves.svg"), 1, true)
    help.warns(section, "no installed font has \u{378}")
  end)
end)

describe("a LaTeX table", function()
  local folder

  setup(function()
    local rows = { { "Ω/□ 10⁻³ Ti₃C₂Tₓ 棉 ę", 0 } }
    for first = 0xA0, 0x4FF, 16 do -- all the Latin, Greek and Cyrillic letters
      local codes = {}
      for k = 1, 16 do codes[k] = first + k - 1 end
      table.insert(rows, { utf8.char(table.unpack(codes)), first })
    end
    folder = help.folder()
    em.report({ sections = { { kind = "table", title = "Ti₃C₂Tₓ 棉", columns = { "a", "b" }, rows = rows } } }, folder)
  end)

  it("spells out symbols, and continues a long table", function()
    local text = help.read(folder .. "/tables/01-table.tex")
    assert.matches([[10\textsuperscript{$-$}\textsuperscript{3} Ti\textsubscript{3}C\textsubscript{2}T]]
      .. [[\textsubscript{x} \emshieldchar{棉}]], text, 1, true)
    assert.same({ 3, 1 }, { select(2, text:gsub("\\begin{table}", "")), select(2, text:gsub("\\label", "")) })
  end)

  local with_latex = help.shell("kpsewhich booktabs.sty && command -v pdflatex") == 0 and it or pending
  with_latex("compiles with pdfLaTeX, and fits its pages", function()
    help.write(folder .. "/paper.tex", [[\documentclass[12pt]{article}\usepackage{booktabs,graphicx}
      \begin{document}\listoftables\input{tables/01-table}\end{document}]])
    local log = help.succeeds(("cd %s && pdflatex -draftmode -halt-on-error paper"):format(folder))
    assert.is_nil(log:find("too large"))
  end)
end)
