-- Tables of ε and μ, and the arithmetic that turns any file's numbers into a measurement.
local books = require "spec.support.books"
local em = require "emshield"
local help = require "spec.support.help"
local kernels = require "emshield.models.kernels"

local near, folder = help.near, help.folder()
local USUAL = "8,10,2,1.5,0.3\n10,8,1,1.2,0.6"

local function read(text, options)
  return em.read_material(help.write(folder .. "/a.csv", text), help.merge({ thickness = "2 mm" }, options or {}))
end

local function is_usual(found, is_magnetic)
  near({ 8e9, 1e10 }, found.frequency, 1e-3)
  near({ em.complex(10, -2), em.complex(8, -1) }, found.eps_r, 1e-6)
  near(is_magnetic == false and em.complex(1) or { em.complex(1.5, -0.3), em.complex(1.2, -0.6) }, found.mu_r, 1e-12)
  return found
end

describe("em.read_material", function()
  for _, names in ipairs { "e',e'',u',u''", 'e\',e",u\',u"', '"e\'","e""","u\'","u"""', "ε′,ε″,μ′,μ″", "ε’,ε”,µ’,µ”",
    "eps1,eps2,mu1,mu2", "eps_r',eps_r'',mu_r',mu_r''", "Re(eps),Im(eps),Re(mu),Im(mu)", "er_re,er_im,ur_re,ur_im",
    "Real permittivity,Imaginary permittivity,Real permeability,Imaginary permeability", "εr',εr'',μr',μr''",
    "介电常数实部,介电常数虚部,磁导率实部,磁导率虚部", "epsp,epspp,mup,mupp", "eps_r,eps_i,mu_r,mu_i", "E',E'',U',U''",
    "$\\varepsilon'$,$\\varepsilon''$,$\\mu'$,$\\mu''$", "Permittivity,,Permeability,\n,real,imag,real,imag",
    "RealEps,ImagEps,RealMu,ImagMu", "e',e'',m',m''", "ε＇,ε＂,μ＇,μ＂", "𝜀′,𝜀″,𝜇′,𝜇″", "EpsReal,EpsImag,MuReal,MuImag",
    "유전율 실수부,유전율 허수부,투자율 실수부,투자율 허수부",
    "permitivita reálná,permitivita imaginární,permeabilita reálná,permeabilita imaginární",
    "\\g(e)',\\g(e)'',\\g(m)',\\g(m)''" } do
    it("understands " .. names, function()
      assert.same({}, is_usual(read("Frequency (GHz)," .. names .. "\n" .. USUAL)).warnings)
    end)
  end

  it("takes any order, loss tangents, a conductivity, and no μ", function()
    is_usual(read("u'';u';f/GHz;e'';e'\n0,3;1,5;8;2;10\n0,6;1,2;10;1;8"))
    for _, names in ipairs { "ε',tan δε,μ',tan δμ", "eps,tand_e,mu,tand_m", "Dk,Df,u',Magnetic loss tangent",
      "e',e''/e',u',u''/u'", "ε',tan δ,μ',tan δ" } do
      is_usual(read("f (GHz)," .. names .. "\n8,10,0.2,1.5,0.2\n10,8,0.125,1.2,0.5"))
    end
    is_usual(read("f (GHz),e',e'',tan d\n8,10,2,0.2\n10,8,1,0.125"), false)
    -- ω·ε0·ε″ with ε0 = 8.8541878e-12 F/m
    local found = is_usual(read("f (GHz),e',Conductivity (mS/cm)\n8,10,8.9012004\n10,8,5.5632503"), false)
    near({ 0.89012004, 0.55632503 }, found.conductivity, 1e-7)
    near({ 0.2, 0.125 }, found.loss_tangent, 1e-7)
  end)

  it("takes a conductivity's unit with a power, and a loss that is named with its minus", function()
    is_usual(read("f (GHz),e',σ (S m-1)\n8,10,0.89012004\n10,8,0.55632503"), false)
    is_usual(read("f (GHz),e',-e'',u',-u''\n8,10,-2,1.5,-0.3\n10,8,-1,1.2,-0.6"))
  end)

  it("does not take a magnitude for a real part", function()
    help.fails(function() read("f (GHz),|ε|,tan δ\n8,10.2,0.2\n10,8.06,0.125") end, "no column is named as ε′")
  end)

  it("takes an imaginary part in either convention, and a negative ε″ only when told", function()
    local negative = "\n8,10,-2,1.5,-0.3\n10,8,-1,1.2,-0.6"
    is_usual(read("f (GHz),Re(eps),Im(eps),Re(mu),Im(mu)" .. negative))
    is_usual(read("f (GHz),eps,mu\n8,10-2j,1.5-0.3j\n10,8-1j,1.2-0.6j"))
    is_usual(read("f (GHz),eps,mu\n8,10+2i,1.5+0.3i\n10,8+1i,1.2+0.6i"))
    help.fails(function() read("f (GHz),e',e'',u',u''" .. negative) end, "gain at 2 of 2", "'negative'")
    is_usual(read("f (GHz),e',e'',u',u''" .. negative, { negative = "loss" }))
    help.fails(function() read("f (GHz),Re(eps),Im(eps),Re(mu),Im(mu)\n8,10,-2,1.5,0.3\n10,8,-1,1.2,0.6") end, "gain")
  end)

  it("takes noise below zero as no loss, and says where", function()
    local found = read("f (GHz),e',e'',u',u''\n8,9,2,1,0.01\n9,9,2,1,-0.01\n10,9,2,1,-0.02\n11,9,2,1,0.01")
    near({ -0.01, 0, 0, -0.01 }, found.mu_r.im, 0)
    help.warns(found, "μ″ means gain at 2 of 4 points")
    help.warns(found, "(9 GHz to 10 GHz)")
    local throughout = "f (GHz),e',e'',u',u''\n8,9,2,1,-0.01\n9,9,2,1,-0.01"
    help.fails(function() read(throughout) end, "gain")
    help.fails(function() read("f (GHz),e',e''\n8,9,-2\n9,9,-2\n10,9,0") end, "gain")
    near(0, read(throughout, { negative = "noise" }).mu_r.im, 0)
  end)

  it("takes five columns without names only if they fit the usual order", function()
    help.warns(is_usual(read(USUAL, { frequency_unit = "GHz" })), "μ″ by their order")
    local swapped = "8e9,1.5,0.3,10,2\n1e10,1.2,0.6,8,1"
    help.fails(function() read(swapped) end, "'columns'")
    help.fails(function() read("8e9,10,1.01,3,0.1\n1e10,8,1.02,3,0.1") end, "'columns'")
    is_usual(read(swapped, { columns = { eps_real = 4, eps_imaginary = 5, mu_real = 2, mu_imaginary = 3 } }))
  end)

  it("refuses what is unsure, or no material", function()
    help.fails(function() read("f (GHz),e',Dielectric loss\n8,10,2") end, "not understood", "'columns'")
    help.fails(function() read("f (GHz),SE (dB)\n8,10") end, "no column is named as ε′")
    help.fails(function() read("f (GHz),e',e''\n8,8e-11,1e-11") end, "relative")
    help.fails(function() em.read_material("spec/inputs/load.s2p", { thickness = 1e-3 }) end, "em.retrieve")
    help.fails(function() em.read_material("spec/inputs/levels.csv") end, "'thickness' is missing")
  end)

  it("chooses a specimen among columns or rows", function()
    local wide = ",10 wt%,,20 wt%,\nf (GHz),e',e'',e',e''\n8,5,1,10,2\n10,4,1,8,1"
    help.fails(function() read(wide) end, "'sample'")
    is_usual(read(wide, { sample = "20 wt%" }), false)
    is_usual(read("Sample,f (GHz),e',e''\na,8,5,1\na,10,4,1\nb,8,10,2\nb,10,8,1", { sample = "b" }), false)
    help.fails(function() read(wide, { sample = "30 wt%" }) end, "'sample'")
  end)

  it("interpolates columns that have frequencies of their own", function()
    local found = read("f (GHz),e',f (GHz),e''\n6,12,7,2.5\n8,10,9,1.5\n10,8,11,0.5")
    help.warns(is_usual(found, false), "interpolated")
  end)

  it("reads a workbook's sheet", function()
    local path = help.file("a.xlsx", books.xlsx { { name = "Notes", { "Trial" } },
      { { "f (GHz)", "ε'", 'ε"' }, { 8, 10, 2 }, { 10, 8, 1 } } })
    is_usual(em.read_material(path, { thickness = "2 mm" }), false)
  end)

  it("gives a layer, and a table that it reads again", function()
    local found = read("f (GHz),e',e'',u',u''\n" .. USUAL)
    -- 20·log10|(z − 1)/(z + 1)| with z = √(μ/ε)·tanh(j·2π·f·d·√(μ·ε)/c), from mpmath
    near(-7.949404647, found.layer:se { frequency = 8e9, backing = "metal" }.reflection_loss, 1e-6)
    em.write(found, folder .. "/b.csv")
    is_usual(em.read_material(folder .. "/b.csv", { thickness = "2 mm" }))
  end)
end)

describe("the reduction of levels", function()
  it("agrees with hand calculations", function()
    near(0.01, kernels.compute("power_share", { level = -20 }).share, 1e-17)
    near(-30, kernels.compute("power_level", { power = 0.001 }).level, 1e-13)
    near(1 / 60, kernels.compute("port_normalisation", { kind = "z", one = 40, other = 90 }).factor, 1e-16)
    near(60, kernels.compute("port_normalisation", { kind = "y", one = 40, other = 90 }).factor, 1e-13)
    near(0.8685889638, kernels.compute("level_spread", { value = 2, spread = 0.2 }).std, 1e-9)
    near(0.4342944819, kernels.compute("level_spread", { value = 2, spread = 0.2, form = "power" }).std, 1e-9)
    -- Into 50 Ω, 1 V gives 20 mW, 1 V from peak to peak 2.5 mW, and a peak of 1 A 25 W.
    for watts, level in pairs { [0.02] = { base = "V" }, [0.0025] = { base = "V", amplitude = "peak-to-peak" },
      [25] = { base = "A", amplitude = "peak" } } do
      near(watts, 10 ^ (kernels.compute("level_in_watts", help.merge(level, { resistance = 50 })).offset / 10), 1e-12)
    end
    local found = kernels.compute("against_reference", { load = 52, reference = 12, load_std = 3, reference_std = 4 })
    assert.same({ 40, 5 }, { found.se, found.std })
    assert.equal(8e4, kernels.compute("shielding_per_amount", { se = 40, amount = 5e-4 }).specific)
  end)
end)
