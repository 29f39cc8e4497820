-- One curve under many headers: it is read right, or else refused or warned of.
local em = require "emshield"
local help = require "spec.support.help"

local SE, PHASE = { 40, 30, 20 }, { -20, -65, -130 }
local folder = help.folder()

---A line with {names} stands for three rows, at 100, 500 and 900 MHz.
local function file(name, template)
  return help.write(folder .. "/" .. name, (template:gsub("[^\n]*{%a+}[^\n]*", function(line)
    local rows = {}
    for k, se in ipairs(SE) do
      local size, angle = 10 ^ (-se / 20), math.rad(PHASE[k])
      rows[k] = line:gsub("{(%a+)}", { k = k, MHz = 400 * k - 300, GHz = 0.4 * k - 0.3, se = se, db = -se, size = size,
        mV = 1e3 * size, power = size ^ 2, percent = 100 * size ^ 2, phase = PHASE[k], re = size * math.cos(angle),
        im = size * math.sin(angle) })
    end
    return table.concat(rows, "\n")
  end)))
end

local function read(template, options) return em.read(file("a.csv", template), options) end
local function under(header, value) return ('f (MHz),"%s"\n{MHz},{%s}'):format(header, value) end

local function assert_right(measured)
  help.near({ 1e8, 5e8, 9e8 }, measured.frequency, 1e-3)
  help.near(SE, measured.se, 1e-4)
  return measured
end

describe("a header", function()
  for value, headers in pairs {
    se = { "SEtotal (dB)", "SE\\-(T)", "S.E. (dB)", "ShieldingEffectiveness_dB", "SE = -20log|S21| (dB)", "SE R1 (dB)",
      "20*log10(1/abs(S21))", "SE 5 wt% (dB)", "SE square mesh, phase 2 (dB)", "SE Re-washed (dB)", "SE ± SD (dB)" },
    db = { "|S₂₁| (dB)", "$|S_{21}|$ (dB)", "S-parameter, dB, 21 component (dB)", "S21 normalized (dB)",
      "S21 pH 7 (dB)", "S21 theta 30 (dB)" },
    power = { "|S21|2", "abs(S21).^2", "S21_abs_sqr", "T = |S21|^2", "Power transmission" },
    percent = { "%Transmittance", "Transmittance_pct", "Transmittance percent" },
  } do
    for _, header in ipairs(headers) do
      it("may be " .. header, function() assert.same({}, assert_right(read(under(header, value))).warnings) end)
    end
  end

  for phrase, headers in pairs {
    phase = { "∠S21", "S21 φ", "S21 Winkel", "S21 фаза", "S21 UnwrappedPhase", "S21_pha", "S21 (º)" },
    delay = { "S21 tau", "S21 (nsec)" },
    formula = { "sqrt(Transmittance)", "1-Transmittance", "log(|S21|)", "|S21|/2", "S21 (dB) + 10" },
    term = { "SE\\-(A)", "SE<sub>A</sub> (dB)", "MXene SEA (dB)", "Absorptive shielding (dB)", "SEabs" },
    ["no shielding"] = { "Attenuation constant", "Shielding factor", "Attenuation (Np/m)" },
    ["field or of the power"] = { "Transmission (%)", "Transmittance amplitude" },
    ["per thickness"] = { "SE/t" }, reflection = { "Return loss (dB)" },
  } do
    for _, header in ipairs(headers) do
      it("is refused as " .. header, function() help.fails(function() read(under(header, "size")) end, phrase) end)
    end
  end

  for _, header in ipairs { "Frequency (100 MHz)", "Frequency (E9 Hz)", "Frequency (Hz), millions", "log10(f/Hz)" } do
    it("is refused as " .. header, function()
      help.fails(function() read(('"%s",SE\n{k},{se}'):format(header)) end, "column")
    end)
  end
end)

describe("a table", function()
  for name, case in pairs {
    ["a factor in Origin's markup"] = { "Frequency (10\\+(9) Hz),SE\n{GHz},{se}" },
    ["its band in its header"] = { "Frequency (100 MHz to 900 MHz),SE\n{MHz},{se}" },
    ["a measured attenuation beside a level"] = { "f (MHz),Level (dBm),Atten (dB)\n{MHz},{db},{se}.00001" },
    ["a bandwidth in hertz"] = { "f (MHz),IF (kHz),SE\n{MHz},10,{se}" },
    ["one name over two columns"] = { "f (MHz),S21,\n,Re,Im\n{MHz},{re},{im}" },
    ["its parameter in the settings"] = { "!PARAMETER:,S21\nPNT,FREQ1.GHZ,REAL1,IMAG1\n{k},{GHz},{re},{im}" },
    ["a target"] = { "f (MHz),SE (dB),Target SE (dB)\n{MHz},{se},30" },
    ["the specimens' mean"] = { "f (MHz),SE 1,SE 2,SE max\n{MHz},{se},{se},45", { column = "SE*" } },
    ["pairs with names"] = { "a X,a Y,b X,b Y\n{k},3,{GHz},{se}",
      { column = 4, quantity = "se", frequency_unit = "GHz" } },
    ["a sum under any name"] = { "No,f (MHz),SE\n{k},{MHz},{se}\nΣ,1500,90" },
    ["a mean without a name"] = { "f (MHz),SE\n{MHz},{se}\n500,30" },
    ["a noise floor with a gap"] = { "f (MHz),S21 (dB),Noise (dB)\n100,-40,\n500,-30,-90\n900,-20,-90" },
    ["wrapped headings"] = { '"Frequency\n(MHz)","SE\n(dB)"\n{MHz},{se}' },
    ["each row saved as one cell"] = { '"f (MHz),SE (dB)";;\n"{MHz},{se}";;' },
    ["the index of pandas"] = { ",K2\n,SE (dB)\nf (MHz),\n{MHz},{se}" },
  } do
    it("may have " .. name, function() assert_right(read(case[1], case[2])) end)
  end

  it("has its unit from wherever it is stated", function()
    for load, reference in pairs {
      ["Unit: dBm\nf (MHz),Amplitude\n{MHz},{db}"] = "Unit: dBuV\nf (MHz),Amplitude\n{MHz},106.9897",
      ["# Amplitude in dBm\nf (MHz),Trace\n{MHz},{db}"] = "Units: GHz, dBW\nf,Trace\n{GHz},-30",
      ["f (MHz),U (mVrms)\n{MHz},{mV}"] = "f (MHz),U (volts)\n{MHz},1",
      ["f_MHz,E_dBV/m\n{MHz},{db}"] = "f (MHz),E (V/m)\n{MHz},1",
    } do
      assert_right(read(load, { reference = file("reference.csv", reference) }))
    end
    for _, setting in ipairs { "! S21 phase in degrees", "Y axis: Phase (deg)", "! DATA UNIT dB,Degrees", ",,Phase" } do
      help.fails(function() read(setting .. "\nf (MHz),S11,S21\n{MHz},-1,{phase}") end, "is a phase")
    end
  end)

  for phrase, case in pairs {
    ['the word "kąt" in it is not understood'] = { under("S21 kąt", "phase") },
    ["a target, a difference"] = { under("ΔSE (dB)", "k") },
    ["is taken as the frequency"] = { "Washes,SE\n{k},{se}", { frequency_unit = "GHz" } },
    ["head each pair"] = { "{k},3,{GHz},{se}", { column = 4, frequency_unit = "GHz" } },
    ["has several labels"] = { "Typ,f (MHz),SE\nA,{k},{se}\nB,{MHz},{se}" },
    ["unit is mislabelled"] = { "f (Hz),SE\n{GHz},{se}" },
    ["exactly 0 dB"] = { "f (MHz),S21 (dB)\n{MHz},0" },
    ["if each is a specimen"] = { "f (MHz),S21 without seam (dB),S21 with seam (dB)\n{MHz},-10,{db}" },
  } do
    it("draws the warning: " .. phrase, function() help.warns(read(case[1], case[2]), phrase) end)
  end

  for phrase, templates in pairs {
    ["could mean the"] = { under("SE A (dB)", "se"), under("SE (A) (dB)", "se"), under("SE ref fabric (dB)", "se"),
      under("sea water SE", "se"), under("Reflective fabric SE (dB)", "se"), under("SE ABS (dB)", "se") },
    ["a share of the field"] = { under("Transmission (linear)", "size") },
    ["for another specimen"] = { "f (MHz),Blank (dB),S21 (dB)\n{MHz},-3,{db}",
      "f (MHz),S21 (dB),Air gap (dB)\n{MHz},{db},-3" },
    ["could name another quantity"] = { under("S21 Gd", "db"), under("S21 I", "db"), under("S21 (S)", "db"),
      under("S21 PHA (dB)", "db"), under("SE imp. cotton (dB)", "se") },
    ["the text above it gives the unit"] = { "Phase in degrees\n" .. under("S21", "db"),
      "Values in mV\n" .. under("S21", "db"), "Units: dB\n" .. under("S21 Mag", "size") },
    ["so it is kept"] = { "f (MHz),SE,note\n100,40,ok\n500,30,mean\n900,20,",
      "f (MHz),SE,note\n100,40,\n500,30,\n900,20,mean" },
    ["is left out"] = { "f (MHz),SE,note\n{MHz},{se},\n1500,90,total\n500,30,mean" },
  } do
    it("is read in spite of a doubt: " .. phrase, function()
      for _, template in ipairs(templates) do help.warns(assert_right(read(template)), phrase) end
    end)
  end

  it("may have an eleventh specimen named S11, but no reflection for a shielding", function()
    help.warns(assert_right(read(under("S11", "se"), { column = 2, quantity = "se" })), "named as a reflection")
    help.fails(function() read(under("S11", "db"), { column = 2, quantity = "se" }) end, "is a reflection")
  end)

  it("prefers a sure column to a doubtful one", function()
    assert.same({}, assert_right(read("f (MHz),SE A (dB),S21 Gd,S21 (dB)\n{MHz},{k},{phase},{db}")).warnings)
  end)

  it("converts a peak-to-peak level as a sine's", function()
    local load = under("RMS (V)", "size")
    local swing = file("reference.csv", "f (MHz),Peak-to-peak (V)\n{MHz}," .. 2 * math.sqrt(2))
    help.warns(assert_right(read(load, { reference = swing })), "converted as for a sine")
    help.warns(read(under("Level (V)", "size"), { reference = swing }), "taken to be alike")
    help.warns(assert_right(read(load, { reference = file("peak.csv", "f (MHz),Peak (V)\n{MHz},1") })), "to be alike")
  end)

  it("gives no setting for the shielding", function()
    for _, setting in ipairs { "RF Attenuation (dB)", "Cable insertion loss (dB)", "Ref offset (dB)" } do
      help.fails(function() read(("f (MHz),Level (dBm),%s\n{MHz},{db},{k}"):format(setting)) end, "'reference'")
    end
  end)

  it("is not read upright if unnamed frequencies head its columns", function()
    help.fails(function() read(",100,500,900\nSE (dB),40,30,20") end, "along row 1", "'frequency_unit'")
  end)

  it("has its own shielding held against a noise floor in any unit", function()
    local measured = read("f (MHz),Reference (dBm),Load (dBm),SE (dB),Noise (dBuV)\n{MHz},0,{db},{se},65")
    assert.same({ 1, 0, 0 }, assert_right(measured).lower_bound:totable())
  end)
end)

describe("a network", function()
  it("is refused if its transmission is a filler", function()
    for _, content in ipairs { "# MHz S DB\n{MHz} -1 20 0 0 0 0 0 0", "# MHz S RI\n{MHz} .5 0 1e-9 0 1e-9 0 0 0" } do
      help.fails(function() em.read(file("a.s2p", content)) end, "never measured")
    end
  end)

  it("may be a CITIfile without phases", function()
    assert_right(em.read(file("a.cti", "CITIFILE A.01.00\nVAR FREQ MAG 3\nDATA S[2,1] DB\nVAR_LIST_BEGIN\n{MHz}e6\n"
      .. "VAR_LIST_END\nBEGIN\n{db}\nEND")))
  end)
end)
