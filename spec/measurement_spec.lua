local em = require "emshield"
local help = require "spec.support.help"

local near = help.near
local function trace(folder, name, rows)
  return help.write(folder .. "/" .. name, "f (MHz),S21 (dB)\n" .. rows:gsub(" ", "\n"))
end

describe("a measurement", function()
  it("subtracts a reference whose grid differs by rounding", function()
    local measured = em.read("spec/inputs/load.s2p", { reference = "spec/inputs/reference.s2p" })
    near({ 41, 42, 42.1 }, measured.se, 1e-12)
    assert.same({}, measured.warnings)
  end)

  it("interpolates one that really differs, and never extrapolates", function()
    local folder = help.folder()
    local reference = trace(folder, "reference.csv", "100,-10 300,-2")
    local measured = em.read(trace(folder, "load.csv", "150,-50"), { reference = reference })
    near(42, measured.se, 1e-12)
    help.warns(measured, "interpolated")
    help.fails(function() em.read(trace(folder, "load.csv", "400,-50"), { reference = reference }) end,
      "leaves out 400 MHz")
  end)

  it("splits its shielding, and divides it by thickness and mass", function()
    local measured = em.read(help.file("a.s2p", "# GHz S MA\n1 .9 0 .1 0 .1 0 .9 0\n"),
      { thickness = "2 mm", mass_per_area = "100 gsm" })
    near({ 0.81, 0.01, 0.18 }, { measured.reflectance[1], measured.transmittance[1], measured.absorptance[1] }, 1e-14)
    near(-10 * math.log(0.19, 10), measured.se_reflection, 1e-12)
    near(10 * math.log(19, 10), measured.se_absorption, 1e-12)
    near({ 1e4, 200 }, { measured.se_per_thickness[1], measured.se_per_mass[1] }, 1e-9)
  end)

  it("warns of gain, and of the holder's band", function()
    local measured = em.read(help.file("a.s2p", "# GHz S MA\n2 .9 0 .5 0 .5 0 .9 0\n"), { fixture = "d4935" })
    help.warns(measured, "R + T exceeds 1")
    help.warns(measured, "above 1.5 GHz")
    help.warns(em.measurement { frequency = { 1e7, 1e9 }, se = { 1, 2 }, fixture = "d4935" }, "(at 10 MHz)")
    assert.same({}, em.measurement { frequency = { 3e7, 1.5e9 }, se = { 1, 2 }, fixture = "d4935" }.warnings)
  end)

  it("averages specimens, but not the reference among them", function()
    local folder = help.folder()
    for index, level in ipairs { 40, 42, 44 } do
      trace(folder, index .. ".csv", ("100,-%d 200,-31"):format(level + 1))
    end
    local measured = em.read(folder .. "/*.CSV", { reference = trace(folder, "reference.csv", "100,-1 200,-1") })
    near({ 42, 30 }, measured.se, 1e-12)
    near({ 2, 0 }, measured.std, 1e-12)
    assert.equal(3, #measured.specimens)
    help.fails(function() em.read(folder .. "/*.s2p") end, "no file matches")
  end)

  it("marks points near the noise floor, which a better prediction does not contradict", function()
    local folder = help.folder()
    local measured = em.read(trace(folder, "load.csv", "100,-60 200,-97"),
      { noise_floor = trace(folder, "noise.csv", "100,-100 200,-100") })
    assert.same({ 0, 1 }, measured.lower_bound:totable())
    near({ 50, 0 }, em.compare(em.fabric { measured_se = 110 }, measured)[1].residuals, 1e-12)
  end)

  local function level(unit, value)
    return help.file("level.csv", ("f (MHz),Level (%s)\n30,%s\n"):format(unit, value))
  end

  it("has its reference and its noise floor in the load's unit", function()
    -- 1 mW in 50 Ω is 106.99 dBµV.
    local converted = em.read(level("dBm", -40), { reference = level("dBµV", 106.9897), noise_floor = level("mV", 2) })
    near({ 40, 1 }, { converted.se[1], converted.lower_bound[1] }, 1e-4)
    help.warns(converted, "converted at 50 Ω")
    for reference, load in pairs { [{ "W", 1 }] = { "dBm", -10 }, [{ "V/m", 1 }] = { "dB(µV/m)", 80 },
      [{ "dBW", -30 }] = { "nW", 100 }, [{ "dBmV", 0 }] = { "uV", 10 } } do
      local measured = em.read(level(table.unpack(load)), { reference = level(table.unpack(reference)) })
      near(40, measured.se, 1e-12)
      assert.same({}, measured.warnings)
    end
    help.fails(function() em.read(level("dBm", -40), { reference = level("dBuV/m", 90) }) end, "cannot be compared")
    help.fails(function() em.read(trace(help.folder(), "a.csv", "30,-40"), { reference = level("dBm", 0) }) end,
      "cannot be compared")
    help.warns(em.read(level("dBm", -40), { reference = level("dB", 0) }), "taken to be in the same unit")
  end)

  it("holds the load against the noise floor when the reference shares its file", function()
    local rows = "f (MHz),Reference (dBm),Load (dBm)%s\n30,-30,-70%s\n60,-30,-97%s\n"
    local noise = help.file("noise.csv", "f (MHz),Noise floor (dBm)\n30,-100\n60,-100\n")
    local range = help.file("range.csv", "f (MHz),SE (dB)\n30,70\n60,70\n")
    for _, floor in ipairs { noise, range } do
      local measured = em.read(help.file("a.csv", rows:format("", "", "")), { noise_floor = floor })
      assert.same({ 0, 1 }, measured.lower_bound:totable())
    end
    assert.same({ 0, 1 }, em.read(help.file("a.csv",
      rows:format(",Noise (dBm)", ",-100", ",-100"))).lower_bound:totable())
    help.fails(function() em.read(range, { noise_floor = noise }) end, "cannot be compared")
  end)

  it("warns of a reference weaker than the load, and of specimens that are no repeats", function()
    help.warns(em.read("spec/inputs/reference.s2p", { reference = "spec/inputs/load.s2p" }),
      "weaker than the load at 3 of 3")
    local path = help.file("a.csv", "f (MHz),SE 1,SE 2,SE 3\n30,40,42,20\n")
    help.warns(em.read(path, { column = "SE*" }), "far more than repeats do")
    assert.same({}, em.read(path, { column = { 2, 3 } }).warnings)
  end)

  it("keeps the means of its specimens' R, A and their terms", function()
    local mean = em.read { help.file("a.s2p", "# GHz S MA\n1 .9 0 .1 0 .1 0 .9 0\n"),
      help.file("b.s2p", "# GHz S MA\n1 .8 0 .1 0 .1 0 .8 0\n") }
    local reflection = -5 * math.log(0.19 * 0.36, 10)
    near({ 0.725, 0.265, reflection, 20 - reflection },
      { mean.reflectance[1], mean.absorptance[1], mean.se_reflection[1], mean.se_absorption[1] }, 1e-12)
  end)

  it("takes a stated uncertainty", function()
    assert.same({ 5, 5 }, em.measurement { frequency = { 1, 2 }, se = { 3, 4 }, std = "5 dB" }.std:totable())
    help.fails(function() em.measurement { frequency = 1, se = 3, std = { 1, 2 } } end, "'std'")
  end)
end)

describe("em.write", function()
  local f = em.linspace(1e9, 2e9, 5)
  local result = em.stack { em.sheet { resistance = 100 },
    em.layer { thickness = 0.01, eps_r = 4 } }:se { frequency = f }

  it("writes Touchstone and CSV that read back", function()
    for name, tolerance in pairs { ["a.s2p"] = 0, ["a.csv"] = 1e-14 } do
      local path = help.folder() .. "/" .. name
      em.write(result, path)
      local back = em.read(path, { column = name == "a.csv" and "s21 re" or nil })
      near(result.se, em.read(path).se, 1e-13)
      for _, parameter in ipairs { "s11", "s21", "s22" } do near(result[parameter], back[parameter], tolerance) end
    end
  end)

  it("keeps the ports' resistances, and repeats no frequency", function()
    local rows = "1 0 0 .1 0 .1 0 0 0\n2 0 0 .2 0 .2 0 0 0\n2 0 0 .3 0 .3 0 0 0\n"
    for head, resistances in pairs { ["# Hz S RI R 75\n"] = { 75, 75 },
      ["[Version] 2.0\n# Hz S RI\n[Number of Ports] 2\n[Two-Port Order] 21_12\n[Reference] 50 25\n"] = { 50, 25 } } do
      local path = help.folder() .. "/b.s2p"
      em.write(em.read(help.file("a.s2p", head .. rows)), path)
      local back = em.read(path)
      assert.same(resistances, back.port_resistances)
      near({ 0.1, 0.2 }, back.s21, 0)
    end
  end)

  it("leaves the old file whole when it refuses", function()
    local path = help.file("a.s2p", "old")
    help.fails(function() em.write(em.library.fabrics.neruda_1:se { frequency = f }, path) end, "phases")
    assert.equal("old", help.read(path))
    help.fails(function() em.write(result, path .. "/a.csv") end, "cannot write")
  end)

  it("writes Touchstone that scikit-rf reads #process", function()
    local python = help.shell("python3 -c 'import skrf'") == 0 and "python3" or "/usr/bin/python3"
    if help.shell(python .. " -c 'import skrf'") ~= 0 then return pending("scikit-rf is not installed") end
    local path, count = help.folder() .. "/a.s2p", 0
    em.write(result, path)
    local script = "import sys, skrf; n = skrf.Network(sys.argv[1])\n"
      .. "for f, s in zip(n.f, n.s): print('row', f, *(x for z in s.flat for x in (z.real, z.imag)))"
    for row in help.succeeds(("%s -c %s %s"):format(python, help.quote(script), path)):gmatch("row ([^\n]+)") do
      local values = {}
      for word in row:gmatch("%S+") do values[#values + 1] = tonumber(word) end
      count = count + 1
      local s11, s21, s22 = result.s11[count], result.s21[count], result.s22[count]
      near({ f[count], s11.re, s11.im, s21.re, s21.im, s21.re, s21.im, s22.re, s22.im }, values, 1e-15)
    end
    assert.equal(#f, count)
  end)
end)
