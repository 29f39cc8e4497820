local em = require "emshield"
local help = require "spec.support.help"

describe("the command #process", function()
  local folder
  local function emshield(words, before)
    return help.shell(("cd %s && %s emshield %s"):format(folder, before or "", words))
  end
  local function gives(code, phrase, words, before)
    local status, output = emshield(words, before)
    assert.equal(code, status, output)
    assert.matches(phrase, output, 1, true)
    assert.is_nil(output:find("traceback"))
    return output
  end
  before_each(function() folder = help.folder() end)

  it("has help, a version, and the models' descriptions", function()
    gives(0, "Exit codes", "--help")
    gives(0, "emshield " .. em.version, "--version")
    for name in pairs(em.models) do gives(0, name .. ": ", "models") end
    gives(0, "pitch              m", "models mesh")
  end)

  it("starts a study, whose commented parts work too", function()
    gives(0, "Wrote study.lua", "init")
    gives(2, "exists already", "init")
    gives(0, "no mistakes", "check study.lua")
    local source = help.read(folder .. "/study.lua")
    for _, start in ipairs { "sample = [^\n]*reference", "{ kind", "  free" } do
      source = source:gsub("%-%- (" .. start .. ")", "%1")
    end
    help.write(folder .. "/study.lua", source)
    help.succeeds(("cp spec/inputs/load.s2p spec/inputs/reference.s2p %s"):format(folder))
    assert.matches("conductivity = 2%d%d%d ± %d+ S/m", gives(0, "Wrote study-report/report.html", "run study.lua"))
    assert.equal("%PDF", help.read(folder .. "/study-report/figures/04-fit-of-blend-1.pdf"):sub(1, 4))
  end)

  it("computes a fabric from its data sheet", function()
    local result = em.fabric { density = "260T", yarn_count = "50D", sheet_resistance = "<0.05 ohm/sq",
      thickness = "0.08 mm" }:se { frequency = 1e9, fixture = "d4935" }
    local output = gives(0, result.narrowed_by, "se --density 260T --yarn-count 50D --sheet-resistance '<0.05 ohm/sq' "
      .. "--thickness 0.08mm --frequency 1GHz --fixture d4935")
    local se, low, high = output:match("se_low %(dB%),se_high %(dB%)\n1000000000,([^,]+),[^\n]*,([^,]+),([^,\n]+)\n")
    help.near({ result.se, result.se_low, result.se_high }, { tonumber(se), tonumber(low), tonumber(high) }, 1e-12)
    gives(0, "weft.pitch (m),frequency (Hz),se (dB)",
      "se fabric --yarn F1003 --pitch 1mm --weft-pitch 1mm:2mm:3 --weft-pattern 1:2 --frequency 1GHz")
    gives(2, "'--density'?\nSee emshield se fabric --help", "se --densty 260T")
  end)

  it("takes a list of values, and still a decimal comma", function()
    local sheet = "se --sheet-resistance 1 --frequency "
    for _, list in ipairs { "900MHz,2.4GHz", "'900 MHz, 2.4 GHz'", "9e8,2.4e9" } do
      assert.matches("\n900000000,45%.5[^\n]*\n2400000000,45%.5", gives(0, "se (dB)", sheet .. list))
    end
    gives(0, "\n1500000000,", sheet .. "1,5GHz")
    for _, list in ipairs { "0.9,2.4GHz", "1,2,3GHz", "1,2.4GHz", "1GHz,2,3GHz" } do
      gives(2, "give each value its unit", sheet .. list)
    end
    gives(0, "\n0.002,1000000000,", "se foil --frequency 1GHz --conductivity 1 --thickness 1mm,2mm")
  end)

  it("computes a model from flags, and shows a file", function()
    gives(0, "\n1000000000,493.77", "se foil --frequency 1GHz --conductivity 5.8e7 --thickness 0.1mm")
    gives(0, "thickness (m),frequency (Hz),se (dB)",
      "se foil --frequency 1e9 --conductivity 1 --thickness 1mm:3mm:3 --eps-r 4-1j")
    gives(0, "\n1500000000,39,", ("read %s/spec/inputs/no_unit.csv --frequency-unit MHz"):format(help.ROOT))
  end)

  it("computes the models of the stack solver, and of each kind of cloth", function()
    -- At 1 kHz each is a sheet of 1 ohm, and 20 log(1 + Z0/2R) is 45.546 dB.
    for _, words in ipairs { "sheet --sheet-resistance 1", "layer --thickness 1mm --conductivity 1000",
      "stack --thickness 1mm --conductivity 1000", "cloth --diameter 0.2mm --pitch 1mm --conductivity 31831",
      "printed_mesh --pitch 200um --line-width 5um --sheet-resistance 1",
      "nonwoven --mass-per-area 0.04 --conductivity 1e5 --mass-density 2000" } do
      gives(0, "\n1000,45.546", ("se %s --frequency 1kHz"):format(words))
    end
  end)

  it("tells a missed target, bad input and unwritable output apart", function()
    help.write(folder .. "/a.lua",
      [[return { sections = { { kind = "curves", frequency = 1e9, shields = { "neruda_7" }, target = 30 } } }]])
    gives(1, "[FAIL]", "run a.lua --out out")
    gives(2, "cannot read", "run b.lua")
    gives(2, "Did you mean", "runn")
    gives(2, "'thickness' is missing", "se foil --frequency 1GHz --conductivity 1")
    gives(3, "cannot write", "run a.lua --out a.lua")
  end)

  it("shows each section's first warning before any second one", function()
    help.write(folder .. "/a.lua", [[local function citing(...)
        return { kind = "table", columns = { "a" }, rows = { { 1 } }, models = { ... } }
      end
      return { sections = { citing("a", "b", "c", "d", "e", "f", "g"), citing("z") } }]])
    assert.matches("'a'.*section 2: [^\n]*'z'.*'b'.*2 more are in the report", gives(0, "Wrote", "run a.lua"))
  end)

  it("does not take a broken installation for a missed target", function()
    help.succeeds(("mkdir %s/bin && cp lua/bin/emshield %s/bin"):format(folder, folder))
    gives(2, "not found", "--version", "chmod +x bin/* && LUA_PATH_5_4=none PATH=$PWD/bin:$PATH")
  end)

  it("reports a disk that fills, and keeps the old report", function()
    local run = ("run %s/examples/crossed_plies.lua --out out"):format(help.ROOT)
    gives(0, "Wrote", run)
    local before, html = help.tree(folder), help.read(folder .. "/out/report.html")
    gives(3, "cannot write out/", run, "trap '' XFSZ; ulimit -f 8;")
    assert.same(before, help.tree(folder))
    assert.equal(html, help.read(folder .. "/out/report.html"))
  end)

  it("stops cleanly on Ctrl-C, with no bar in a pipe", function()
    help.write(folder .. "/long.lua", [[local axis = em.linspace(1e-4, 1e-3, 1e4)
      return { sections = { { kind = "sweep", shield = em.layer { thickness = 1 }, frequency = 1e9, reduce = "best",
        over = { { "thickness", axis }, { "conductivity", axis }, { "angle", axis } } } } }]])
    assert.equal("interrupted\n",
      gives(130, "interrupted", "run long.lua --out out", "timeout --foreground --preserve-status -s INT 1"))
    assert.same({ folder .. "/long.lua" }, help.tree(folder))
  end)

  it("stops on Ctrl-C inside a study's pcall", function()
    help.write(folder .. "/stubborn.lua", [[pcall(function() while true do end end)
      return { sections = { { kind = "table", columns = { "a" }, rows = { { 1 } } } } }]])
    gives(130, "interrupted", "run stubborn.lua", "timeout --foreground --preserve-status -s INT 0.5")
  end)

  it("leaves no draft behind when it is terminated, while computing or while drawing", function()
    help.write(folder .. "/long.lua", [[return { sections = { { kind = "curves", frequency = { 1e8, 1e9 },
      shields = { em.layer { thickness = 1, conductivity = function(f) while f > 1e8 do end return 1 end } } } } }]])
    assert.equal(143, emshield("run long.lua --out out", "timeout --foreground --preserve-status 0.5"))
    -- This gnuplot ends the run that started it.
    help.write(folder .. "/gnuplot", '#!/bin/sh\nkill "$(cat "$PID_FILE")"; echo "<svg></svg>"\n')
    assert.equal(143, help.shell(("cd %s && chmod +x gnuplot && PATH=$PWD:$PATH PID_FILE=$PWD/pid sh -c "
      .. "'echo $$ > pid; exec emshield run %s/examples/crossed_plies.lua --out out'; exit $?"):format(folder,
      help.ROOT)))
    assert.equal("gnuplot\nlong.lua\npid\n", help.succeeds("ls -A " .. folder))
  end)

  it("writes the tables without gnuplot, and says what to install", function()
    help.succeeds(('cd %s && mkdir bin && ln -s "$(command -v lua5.4)" "$(command -v emshield)" bin'):format(folder))
    gives(0, "install gnuplot-nox", ("run %s/examples/crossed_plies.lua --out out"):format(help.ROOT), "PATH=$PWD/bin")
    assert.matches("crossed", help.read(folder .. "/out/tables/02-summary.csv"))
  end)

  it("writes the same results.json each time, from anywhere, on any number of threads", function()
    for _, name in ipairs { "mill", "specimens" } do
      local _, one = emshield(("run %s/examples/%s.lua --out one"):format(help.ROOT, name), "OMP_NUM_THREADS=1")
      local _, three = help.shell(("OMP_NUM_THREADS=3 emshield run examples/%s.lua -o %s/three"):format(name, folder))
      assert.matches("Wrote.*Wrote", one .. three)
      assert.equal(help.read(folder .. "/one/results.json"), help.read(folder .. "/three/results.json"))
    end
  end)
end)
