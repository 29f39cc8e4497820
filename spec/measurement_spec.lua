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
