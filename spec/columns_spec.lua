-- What a table's columns mean. Unless a case says otherwise, it holds 40 dB at 30 MHz and 20 dB at 1.5 GHz.
local each = require("emshield.measurement.read").each
local em = require "emshield"
local help = require "spec.support.help"

local near = help.near
local function read(content, options) return em.read(help.file("a.csv", content), options) end
local function refused(content, options, ...) help.fails(function() read(content, options) end, ...) end
local function under(header, first, second) return ('f (MHz),"%s"\n30,%s\n1500,%s\n'):format(header, first, second) end
local function is_usual(measured)
  near({ 3e7, 1.5e9 }, measured.frequency, 1e-3)
  near({ 40, 20 }, measured.se, 1e-9)
  return measured
end

describe("a header", function()
  for values, headers in pairs {
    [{ 40, 20 }] = { "SE_total (dB)", "EMI SET/dB", "SE 45° (dB)", "SE (V)", "SE (dB) at angle 30", "-dB(S(2,1)) []",
      "-20*log10(abs(emw.S21)) (1)", "Insertion loss S21 (dB)", "SE (sample A)" },
    [{ -40, -20 }] = { "S2,1/abs,dB", "S2,1 [Magnitude in dB]", "S2,1 (20) [Magnitude]", "SZmin(1),Zmax(1)/abs,dB",
      "S2(1),1(1) [dB]", "emw.S21dB (dB)", "dB(St(Out_T1,In_T1)) []", "dB(S(2,1)) [] - phase='90deg' $re='1'",
      "10*log10(abs(S21)^2)", "Transmittance (dB)", "db:Trc1_S21", "S_{21} in dB", "dB20(S21)" },
    [{ 0.01, 0.1 }] = { "|S21|", "abs(emw.S21) (1)", "S2,1/abs,linear", "S21 Lin Mag(U)", "s21m" },
    [{ 1e-4, 1e-2 }] = { "|S21|²", "abs(S21)**2", "mag(S(2,1))^2 []", "S21 squared", "Total transmittance (1)" },
    [{ 0.01, 1 }] = { "Transmittance (%)", "Transmittance / %" },
    [{ 10, 100 }] = { "|S21| (x10^-3)", "|S21| / 10⁻³" },
    [{ 2 * math.log(10), math.log(10) }] = { "Attenuation (Np)" },
    [{ "0.006+0.008i", "-0.1-0i" }] = { "emw.S21 (1)" },
  } do
    for _, header in ipairs(headers) do
      it("is read whole: " .. header, function()
        assert.same({}, is_usual(read(under(header, table.unpack(values)))).warnings)
      end)
    end
  end

  for phrase, headers in pairs {
    phase = { "S21 Phase", "S21 (deg)", "S21 [°]", "ang_deg(S(2,1)) [deg]", "cang_rad(S(2,1))", "S2,1/arg,degrees",
      "arg(emw.S21) (rad)", "s21p", "S21 UPhase" },
    delay = { "S21 GDelay", "S21 (ns)", "GroupDelay(2,1) [ps]", "S21 group delay" },
    ["gives no shielding"] = { "S21 SWR", "S21 (ohm)" },
    ["formula"] = { "1-|S21|^2", "sqrt(S21)", "S21/S11", "dB10(S21)", "log10(abs(S21))", "100*abs(S21)", "|S21|^3" },
    ["logarithm"] = { "10*log10(abs(S21))" },
    ["imaginary part"] = { "S21 Imag", "s21i" },
    ["per mass"] = { "SE (dB cm^3/g)", "SSE/t (dB·cm²·g⁻¹)" },
  } do
    for _, header in ipairs(headers) do
      it("is refused, whatever the options: " .. header, function()
        refused(under(header, -12, -50), nil, header:find("^SSE") and "a.csv" or phrase)
        for _, quantity in ipairs { "se", "s21_db" } do
          refused(under(header, -12, -50), { column = 2, quantity = quantity }, phrase)
        end
      end)
    end
  end

  for header, factor in pairs {
    ["Frequency (×10⁹ Hz)"] = 1e9, ["f / 10^6 Hz"] = 1e6, ["Freq [1e3 MHz]"] = 1e9, ["Frequency (x1000 Hz)"] = 1e3,
    ["f/1e9"] = 1e9, ["ω (rad/s)"] = 0.5 / math.pi, ["omega [Grad/s]"] = 0.5e9 / math.pi, ["频率 (GHz)"] = 1e9,
    ["Angular frequency (10^9 rad/s)"] = 0.5e9 / math.pi, ["FREQ1.GHZ"] = 1e9, ["freq_mhz"] = 1e6,
  } do
    it("gives the frequency's unit and scale: " .. header, function()
      is_usual(read(("%s,SE (dB)\n%.17g,40\n%.17g,20\n"):format(header, 3e7 / factor, 1.5e9 / factor)))
    end)
  end

  it("leads to the right number when its refusal's advice is followed", function()
    for _, case in ipairs {
      { under("SE (dB/mm)", 20, 10), "'thickness'", { thickness = "2 mm" } },
      { under("Transmission", 1e-4, 1e-2), "s21_power", { quantity = "s21_power" } },
      { under("Transmission (%)", 1, 10), "s21_magnitude", { quantity = "s21_magnitude" } },
      { under("S21 Magnitude", 40, 20), "'quantity'", { quantity = "se" } },
      { under("SE x10", 40, 20), "'quantity'", { quantity = "se" } },
      { "Frequency x 10^-9 (Hz),SE\n0.03,40\n1.5,20\n", "'frequency_unit'", { frequency_unit = "GHz" } },
      { "f (MHz),a,b\n30,0.006,0.008\n1500,0,-0.1\n", "'column'", { real = "a", imaginary = 3 } },
      { "X,Y\n0.03,40\n1.5,20\n", "'quantity'", { quantity = "se", frequency_unit = "GHz" } },
    } do
      refused(case[1], nil, case[2])
      is_usual(read(case[1], case[3]))
    end
    near(1e9 / (2 * math.pi), read("Angular frequency,SE\n1,40\n", { frequency_unit = "GHz" }).frequency, 1e-6)
    is_usual(read("Frequency (x10^9 Hz),SE\n0.03,40\n1.5,20\n", { frequency_unit = "GHz" }))
    refused("Frequency (cm-1),SE\n1,40\n", { frequency_unit = "GHz" }, "not a frequency in hertz")
    refused("Time (s),Trace\n1,40\n", { frequency_unit = "GHz", quantity = "se" }, "no column is named as a frequency")
  end)

  it("is not believed against its values", function()
    refused(under("S21", -141, 88), nil, "look like a phase")
    refused(under("Transmittance", 12, 30), nil, "cannot be 30")
    refused(under("S21 (dB)", -200, -200), nil, "never measured")
    refused(under("S21 Mag", 0, 0), nil, "never measured")
    help.warns(read(under("S21 Mag", 0, 0.1)), "is zero at line 2")
    help.warns(read(under("S21 (dB)", 40, 20)), "negative throughout")
    help.warns(read(under("S21", -0.05, 0.12)), "could be a real part")
    help.warns(read(under("Shielding", 0.999, 0.99)), "shares of the power")
    help.warns(read(under("SE (dB)", 40, 9999)), "no instrument")
  end)

  it("tells the terms of SE from specimens", function()
    for _, term in ipairs { "SEA (dB)", "SE_R", "SE_{M} (dB)", "Shielding by reflection (dB)" } do
      refused(under(term, 10, 10), nil, "a.csv")
      is_usual(read(("f (MHz),%s,SE (dB)\n30,1,40\n1500,1,20\n"):format(term)))
    end
    help.warns(read(under("SE abs (dB)", 10, 10)), "could mean the absorption term") -- or an absolute value
    is_usual(read("f (MHz),SE abs (dB),SE (dB)\n30,1,40\n1500,1,20\n"))
    help.warns(read(under("SE_A (dB)", 10, 10), { column = 2 }), "absorption term")
    assert.same({}, is_usual(read("f (MHz),SE A,SE B\n30,40,1\n1500,20,1\n", { column = "SE A" })).warnings)
  end)

  it("has limits, which are named", function()
    refused(("note\n"):rep(5001) .. under("SE", 40, 20), nil, "5000 lines")
    refused("# f (MHz),SE\n" .. ("# note\n"):rep(60) .. "30,40\n", nil, "within 50 lines")
    refused("f (MHz),SE" .. (",remark"):rep(3000) .. "\n30,40\n", nil, "20000 bytes")
  end)
end)

describe("a table", function()
  for name, case in pairs {
    ["CST's curves in turn"] = { "Frequency / GHz      S1,1/abs,dB\n------\n 0.03   -1\n 1.5   -2\n\n"
      .. "Frequency / GHz      S2,1/abs,dB\n------\n 0.03   -40\n 1.5   -20\n" },
    ["CST's parts in turn"] = { '#Parameters = {a=1; b=2}\n#"Frequency / GHz"\t"S2,1 [Real Part]"\n#---\n0.03\t0.006\n'
      .. '1.5\t0\n#"Frequency / GHz"\t"S2,1 [Imaginary Part]"\n#---\n0.03\t0.008\n1.5\t0.1\n' },
    ["COMSOL's text"] = { "% Model:   a.mph\n% Version:   COMSOL 6.1\n% Table:   Table 1\n"
      .. "% freq (GHz)     abs(emw.S11)^2 (1) abs(emw.S21)^2 (1)\n0.03   0.9   1E-4\n1.5   0.8   0.01\n" },
    ["HFSS's two modes"] = { '"Freq [GHz]","dB(S(FloquetPort2:2,FloquetPort1:1)) []",'
      .. '"dB(S(FloquetPort2:1,FloquetPort1:1)) []"\n0.03,-90,-40\n1.5,-80,-20\n' },
    ["Origin's rows of units and comments"] = { "Frequency\tSE\tSE\nMHz\tdB\tdB\n\t0\t5\n30\t50\t40\n1500\t30\t20\n",
      { column = "5" } },
    ["Origin's padding"] = { "Frequency\tSE a\tSE b\nMHz\tdB\tdB\n30\t1\t40\n900\t2\t--\n1500\t3\t20\n",
      { column = 3 } },
    ["a parameter and a format among the settings"] =
      { "Measurement: S21\nFormat: Lin Mag\nf (MHz),Data\n30,0.01\n1500,0.1\n" },
    ["a digitiser's named pairs"] = { "plain,,twill,\nX,Y,X,Y\n0.1,44,0.03,40\n0.6,41,1.5,20\n0.9,40,,\n",
      { column = "twill", quantity = "se", frequency_unit = "GHz" } },
    ["a longer second pair"] = { "f (MHz),SE 1,f (GHz),SE 2\n10,44,0.03,40\n,,1.5,20\n", { column = "SE 2" } },
    ["frequencies along a row"] = { "Trial 4\nFrequency;MHz;30;1500\nSE;dB;40,0;20,0\nPhase;deg;1;2\n" },
    ["frequencies as headings"] = { "Sample,30 MHz,1.5 GHz\nplain,40,20\ntwill,1,2\n",
      { column = "plain", quantity = "se" } },
    ["specimens that are numbered"] = { "f (MHz),1,2\n30,40,1\n1500,20,2\n", { column = "1", quantity = "se" } },
    ["bad cells where they do not matter"] =
      { "f (MHz),S11 (dB),S21 (dB),S21 Phase,T\n30,#N/A,-40,nan,x\n1500,-1,-20,3,4\n" },
    ["units in columns of their own"] = { "Freq,,SE,\n30,MHz,40,dB\n1.5,GHz,20,dB\n" },
    ["units and spreads among blanks"] = { "f SE\n30 MHz 40 ± 1 dB\n1.5 GHz 20 ± 1 dB\n" },
    ["a row of totals"] = { "f (MHz),SE,\n30,40\n1500,20\n1530,60,Total\nAverage,30\n" },
    ["a detector's name on each row"] = { "Detector,f (MHz),SE\nAverage,30,40\n\nAverage,1500,20\n" },
    ["an attenuator beside two levels"] =
      { "f (MHz),Reference (dBm),Load (dBm),Attenuation (dB)\n30,0,-40,10\n1500,0,-20,20\n" },
    ["a reference in another unit"] = { "f (MHz),Reference (V),Load (dBmV)\n30,1,20\n1500,0.1,20\n" },
    ["a reference on frequencies of its own"] =
      { "Empty,,Loaded,\nf (MHz),dBm,f (MHz),dBm\n10,-1,30,-41\n2000,-1,1500,-21\n" },
  } do
    it("may have " .. name, function() is_usual(read(table.unpack(case))) end)
  end

  it("does not take an analyser's settings for a shielding or a reference", function()
    refused("f (MHz),Level (dBm),Att (dB)\n30,-57,10\n1500,-53,20\n", nil, "'reference'")
    refused("f (MHz),Ref Level (dBm),Level (dBm)\n30,0,-57\n1500,0,-53\n", nil, "'reference'")
  end)

  it("does not take frequencies along a row for a row of values", function()
    local turned = read("1,2,3,4,5,6,7,8\n40,41,43,42,44,45,46,47\n", { quantity = "se", frequency_unit = "GHz" })
    assert.same({ 8e9, 47 }, { turned.frequency[8], turned.se[8] })
    help.warns(turned, "line 1 is taken as the frequencies")
    refused("Sweep,3e7,1.5e9\n1,-40,-20\n", nil, "along row 1", "'quantity'")
    is_usual(read("Frequency (Hz),3e7,1.5e9\n1,-40,-20\n", { quantity = "s21_db" }))
  end)

  it("keeps bounds and spreads, also through em.write", function()
    local measured = is_usual(read(under("SE (dB)", "> 40", "20 +/- 0.5")))
    local path = help.folder() .. "/a.csv"
    em.write(measured, path)
    for _, one in ipairs { measured, em.read(path), read(under("S21 (dB)", "≤-40", "-20±0.5")) } do
      assert.same({ { 1, 0 }, { 0, 0.5 } }, { one.lower_bound:totable(), one.std:totable() })
    end
    near(20 / math.log(10) * 0.1, read(under("|S21|", "0.01 ± 0.001", "0.1 ± 0.01")).std, 1e-12)
    refused(under("SE (dB)", 40, "<3"), nil, "a.csv:3", "upper bound")
  end)

  it("gives the columns that fit a pattern, less spreads and phases", function()
    local content = "f (MHz),SE new,SE new std,SE worn,Mass\n30,41,1,39,5\n1500,21,1,19,5\n"
    assert.equal(2, #is_usual(read(content, { column = "se*" })).specimens)
    assert.equal("SE worn", each(help.file("a.csv", content), { column = "SE *" })[2].label)
    refused(content, { column = "S21*" }, "has no column")
  end)

  for name, case in pairs {
    ["in turn"] = { "Cloth,f (MHz),SE\nA,30,1\nA,1500,2\nB,30,40\nB,1500,20\n", "B" },
    ["by frequency"] = { "f (MHz),Washes,SE\n30,0,1\n30,5,40\n1500,0,2\n1500,5,20\n", 5 },
    ["on other frequencies"] = { "Sample,f (MHz),SE\nA,10,1\nB,30,40\nA,900,2\nB,1500,20\n", "b" },
    ["labelled once"] = { "Lot,f (MHz),SE\nA,30,1\n,1500,2\nB,30,40\n,1500,20\n", "B" },
    ["by two columns"] = { "No.,Cloth,Washes,f (MHz),SE\n1,A,0,30,1\n2,A,0,1500,1\n3,A,5,30,40\n4,A,5,1500,20\n"
      .. "5,B,0,30,1\n6,B,0,1500,1\n", "A, 5" },
    ["by a simulator's variable"] =
      { '"theta [deg]","Freq [MHz]","dB(S(2,1)) []"\n0,30,-1\n0,1500,-2\n45,30,-40\n45,1500,-20\n', 45 },
  } do
    it("does not merge samples that stand " .. name, function()
      refused(case[1], nil, "several samples", "'sample'")
      assert.same({}, is_usual(read(case[1], { sample = case[2] })).warnings)
    end)
  end

  it("does not take the segments of one sweep for samples", function()
    assert.equal(4, #read("f (MHz),SE,Segment\n30,40,1\n90,30,1\n90,30,2\n1500,20,2\n").se)
  end)
end)
