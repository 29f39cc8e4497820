-- One curve in the layouts that people and programs save: it is read right, or else refused with a way out.
local books = require "spec.support.books"
local em = require "emshield"
local help = require "spec.support.help"

local SE, folder = { 40, 30, 20 }, help.folder()

---A line with {names} stands for three rows, at 100, 500 and 900 MHz.
local function expanded(template)
  return (template:gsub("[^\n]*{%a+}[^\n]*", function(line)
    local rows = {}
    for k, se in ipairs(SE) do
      local size, megahertz = 10 ^ (-se / 20), 400 * k - 300
      rows[k] = line:gsub("{(%a+)}", { MHz = megahertz, Hz = 1000000 * megahertz, se = se, db = -se, a = se - 6, r = 6,
        size = size, re = 0.6 * size, im = -0.8 * size, phase = -50 - k })
    end
    return table.concat(rows, "\n")
  end))
end

local function read(template, options) return em.read(help.write(folder .. "/a.csv", expanded(template)), options) end

local function is_right(measured)
  help.near({ 1e8, 5e8, 9e8 }, measured.frequency, 1e-3)
  help.near(SE, measured.se, 1e-9)
  return measured
end

---Each case is { text, options, warning }. Without a warning, there must be none.
local function reads(cases)
  for _, case in ipairs(cases) do
    it("reads " .. case[1]:gsub("\n", " / "), function()
      local measured = is_right(read(case[1], case[2]))
      if case[3] then help.warns(measured, case[3]) else assert.same({}, measured.warnings) end
    end)
  end
end

local function refuses(cases)
  for _, case in ipairs(cases) do
    it("refuses " .. case[1]:gsub("\n", " / "), function()
      help.fails(function() read(case[1], case[2]) end, case[3])
    end)
  end
end

describe("a heading over several columns", function()
  reads {
    { "f (MHz),SE (dB),,\n,R,A,T\n{MHz},{r},{a},{se}" },
    { "f (MHz);;SE (dB);\n;A;T;R\n{MHz};{a};{se};{r}" },
    { "f,Shielding effectiveness,,\n,Reflection,Absorption,Total\nMHz,dB,dB,dB\n{MHz},{r},{a},{se}" },
    { ",EMI SE [dB],,\nf (MHz),A,R,T\n{MHz},{a},{r},{se}" },
    { "频率(MHz)\t屏蔽效能(dB)\t\t\n\t反射\t吸收\t总\n{MHz}\t{r}\t{a}\t{se}" },
    { "f (MHz),EMI SE (dB),,\n,SER,SEA,SET\n{MHz},{r},{a},{se}" },
    { "f (MHz),屏蔽效能(dB),,\n,R,A,T\n{MHz},{r},{a},{se}" },
    { "f,SE,,\n,R,A,T\nMHz,dB,dB,dB\n{MHz},{r},{a},{se}" },
    { "Twill,SE (dB),,\nf (MHz),R,A,T\n{MHz},{r},{a},{se}" },
    { ",Absorption,,Total,\nf (MHz),SE 1,SE 2,SE 1,SE 2\n{MHz},{a},{a},{se},{se}", { column = "*" } },
    { "f (MHz)\tSE (dB)\n\t#1\t#2\n{MHz}\t{a}\t{se}", { column = "#2" } },
    { "f (MHz),S11,,S21,\n,Re,Im,Re,Im\n{MHz},0.5,0.1,{re},{im}" },
    { "f (MHz),S21,,S11,\n,deg,dB,deg,dB\n{MHz},{phase},{db},10,-3" },
    { "f (MHz),SE (dB),,\n,SD,Mean,Remark\n{MHz},0.5,{se},good" },
    { "f (MHz),SE (dB),,\n,1,2,3\n{MHz},{se},{se},{se}", { column = "SE*" } },
    { "f (MHz),twill,,plain,\n,SE (dB),,SE (dB),\n,A,T,A,T\n{MHz},1,2,{a},{se}", { column = "plain*" } },
    { ",twill,,plain,\n,SE (dB),,SE (dB),\nf (MHz),A,T,A,T\n{MHz},1,2,{a},{se}", { column = "plain*" } },
  }
  refuses {
    { "f (MHz),SE (dB),\n,Run 1,Run 2\n{MHz},{se},{a}", nil, "several columns" },
    { "f (MHz),SE (dB),\n,A,R\n{MHz},{a},{r}", nil, "absorption" },
    { ",Absorption\nf (MHz),SE (dB)\n{MHz},{a}", nil, "absorption" },
  }
end)

describe("a term of the shielding", function()
  for _, names in ipairs { "吸收屏蔽效能,反射屏蔽效能,总屏蔽效能", "SE吸收,SE反射,SE总", "吸收损耗,反射损耗,屏蔽效能",
    "シールド効果(吸収),シールド効果(反射),シールド効果", "흡수 차폐,반사 차폐,전체 차폐", "SEA,SER,Total",
    "SE поглощения,SE отражения,SE общая", "Absorption (dB),Reflection (dB),Total (dB)", "SE_A,SE_R,Gesamt" } do
    it("is told from the whole in " .. names, function()
      is_right(read("f (MHz)," .. names .. "\n{MHz},{a},{r},{se}"))
      help.fails(function() read("f (MHz)," .. names:match("^[^,]*") .. "\n{MHz},{a}") end, "absorption")
    end)
  end
  reads {
    { "f (MHz),SEA,SER,T (dB)\n{MHz},{a},{r},{se}" },
    { "f (MHz),se,se_low,se_high\n{MHz},{se},{a},50" },
    { "f (MHz),Attenuation A,Attenuation B\n{MHz},{se},{se}", { column = "* A" } },
    { "f (MHz),Shielding 1 m,Shielding 3 m\n{MHz},{se},{se}", { column = "*" } },
    { "f (MHz),SE 棉 (dB)\n{MHz},{se}", nil, "could name a term" },
    { "f (MHz),Total (dB)\n{MHz},{se}", nil, "by its sign" },
    { "f (MHz),SE การดูดกลืน (dB)\n{MHz},{se}", nil, "could name a term" },
  }
end)

describe("what is no shielding", function()
  for _, name in ipairs { "RL (dB)", "RL_2mm", "RL1", "Reflection loss (dB)", "反射损耗(dB)", "Return loss",
    "R.L. (dB)", "RLmin", "Refl. loss", "ReflectionLoss", "ReturnLoss(dB)", "Γ (dB)" } do
    refuses {
      { "f (MHz)," .. name .. "\n{MHz},{db}", { column = 2 }, "reflection" },
      { "f (MHz)," .. name .. "\n{MHz},{db}", { column = "*" }, "reflection" },
      { "f (MHz)," .. name .. "\n{MHz},{se}", nil, "reflection" },
    }
  end
  for _, name in ipairs { "e'", "ε″", "eps_r", "Permittivity", "u''", "Re(mu)", "tan δ", "介电常数实部", "eps1", "Dk" } do
    refuses { { "f (MHz)," .. name .. "\n{MHz},{se}", { column = 2 }, "permittivity" } }
  end
  refuses {
    { "Reflection loss on metal\nf (MHz),1 mm,2 mm\n{MHz},{db},{db}", { column = 2 }, "reflection" },
    { "S11 of the twill\nf (MHz),Data\n{MHz},{db}", { column = 2 }, "reflection" },
    { "f (MHz),RL (dB)\n{MHz},{db}", { column = 2, quantity = "s21_db" }, "reflection" },
    { "f (MHz),E1,E2,U1,U2\n{MHz},{se},1,1,0", { column = 2 }, "permittivity" },
    { "Permittivity\nf (MHz),A,B\n{MHz},{se},{se}", { column = 2 }, "permittivity" },
  }
  reads {
    { "f (MHz),Ag/RL (dB)\n{MHz},{db}", { column = 2, quantity = "s21_db" }, "reflection term" },
    { "f (MHz),E1,E2\n{MHz},{se},{a}", { column = 2 }, "as a permittivity or a permeability could be" },
    { "f (MHz),EPS\n{MHz},{se}", { column = 2, quantity = "se" } },
    { "f (MHz),SE RL-1 (dB)\n{MHz},{se}" },
    { "Sample,RL-1\nf (MHz),twill\n{MHz},{db}", { column = 2 }, "by its sign" },
    { "Study of reflection in twills\nf (MHz),twill\n{MHz},{se}", { column = 2 }, "by its sign" },
    { "f (MHz),RL (dB)\n{MHz},{se}", { column = 2, quantity = "se" }, "reflection term" },
    { "f (MHz),Mu metal,EPS foam,E1\n{MHz},{se},{se},{se}", { column = "*", quantity = "se" } },
  }
end)

describe("a blank cell", function()
  for _, rows in ipairs { "50,\n{MHz},{se}", "{MHz},{se}\n950,", "100,40\n200,--\n500,30\n900,20", ",12.5\n{MHz},{se}",
    "100,40\n,35\n500,30\n900,20", "{MHz},{se}\n,7" } do
    reads { { "f (MHz),SE (dB)\n" .. rows, nil, "left out" } }
  end
  reads {
    { "f (MHz),S21 Re,S21 Im\n,0.1,0.2\n{MHz},{re},{im}", nil, "line 2" },
    { "f (MHz),S21 Re,S21 Im\n50,0.1,\n{MHz},{re},{im}\n,0.1,0.2\n950,,0.1", nil, "left out" },
    { "f (MHz),Reference (dBm),Load (dBm)\n50,,-3\n{MHz},0,{db}\n950,,-3", nil, "left out" },
    { "Cloth,f (MHz),SE (dB)\ntwill,50,\ntwill,{MHz},{se}", nil, "line 2" },
    { "# f (MHz),T (°C),SE (dB)\n50,21,\n{MHz},21,{se}", nil, "line 2" },
    { "f (MHz) SE (dB)\n50\n{MHz} {se}", nil, "line 2" },
    { ",12.5\n{Hz},{se}", { quantity = "se" }, "line 1" },
    { "f (MHz),SE 1,SE 2\n50,40,\n{MHz},{se},{se}\n950,,3", { column = "SE*" }, "only from 100 MHz to 900 MHz" },
    { "f (MHz),twill,plain\n50,,3\n{MHz},{se},3\n950,,3", { column = "tw*" }, "left out" },
    { "f (MHz);SE (dB);SE (dB)\n;0,5;0,7\n{MHz};{se};{se}", { column = 2 }, "line 2 has no frequency" },
    { "f (MHz),SE (dB),SE (dB)\n,12.5,13\n{MHz},{se},{se}", { column = 2 }, "line 2 has no frequency" },
  }
  refuses { { "f (MHz),Side,SE (dB)\n1,a,40\n,b,41\n2,a,42\n,b,43", nil, "a.csv:3" } }
end)

describe("a parameter that is named above the table", function()
  reads {
    { "Meas Type,S21\nFormat,Log Mag\nf (MHz),Data\n{MHz},{db}" },
    { "Messgröße;S21\nf (MHz);Wert (dB)\n{MHz};{db}" },
    { "! CH1 S21 LOG\nf (MHz),Data\n{MHz},{db}" },
    { "测量参数：S21\nf (MHz),Data\n{MHz},{db}" },
    { "Quantity = S21\nDisplay = Lin Mag\nf (MHz),Value\n{MHz},{size}" },
    { "Tr1 S21 Log Mag 10.00dB/ Ref 0.000dB\nf (MHz),Data\n{MHz},{db}" },
    { "Trace 1: S11\nTrace 2: S21\nf (MHz),Trace 1 (dB),Trace 2 (dB)\n{MHz},-1,{db}" },
    { "Parameter,S11,S21\nFormat,Log Mag,Log Mag\nf (MHz),Data,Data\n{MHz},-1,{db}" },
    { "Type: S21\nf (MHz),Real,Imag\n{MHz},{re},{im}" },
    { "S21 of the washed twill\nf (MHz),Value\n{MHz},{db}", nil, "by its sign" },
    { "Shielding effectiveness of twill\nf (MHz),Value (dB)\n{MHz},{se}", nil, "by its sign" },
    { "S21 measurement\nf (MHz),twill (dB)\n{MHz},{se}", { column = 2 }, "by its sign" },
  }
  refuses {
    { "Meas Type,S11\nf (MHz),Data\n{MHz},{db}", { quantity = "s21_db" }, "reflection" },
    { "Messgröße;S21\nDarstellung;Phase\nf (MHz);Wert\n{MHz};{phase}", nil, "phase" },
  }
end)

describe("a name", function()
  for _, name in ipairs { "S21 (dB) 30°", "S21 θ=30° (dB)", "S21 (dB) θ = 30 deg", "S21 (dB) angle 30",
    "S21_30deg (dB)", "S21 (dB) phi = 90 deg", "S21 (dB) ±45°", "S21 (dB) 45-degree", "S21 (dB) 0.5 rad",
    "S21 (dB) Angle of incidence = 30°", "S21 dB incident angle (deg) 30", "S21 (dB) 入射角30°", "dB(S21) phi=90°",
    "S21 (dB) Einfallswinkel 30°", "S21 (dB) @ -30°", "S21 (dB) TE30°" } do
    reads { { "f (MHz);" .. name .. "\n{MHz};{db}" } }
  end
  reads {
    { "f (MHz),Incidence angle (°),\n,0,30\n{MHz},{a},{se}", { column = 3, quantity = "se" } },
    { ",SE (dB),\nf (MHz),θ (deg),\n,0,30\n{MHz},{a},{se}", { column = 3 } },
    { "f (MHz),S21 (dB) 1,S21 angle (°) 1\n{MHz},{db},{phase}" },
    { '#"Frequency / MHz"\t"S2,1 [Real/Imaginary] [Im]"\t"S2,1 [Real/Imaginary] [Re]"\n{MHz}\t{im}\t{re}' },
    { '#"Frequency / MHz"\t"S2,1 [Real Part]"\n{MHz}\t{re}\n#"Frequency / MHz"\t"S2,1 [Imaginary Part]"\n{MHz}\t{im}' },
    { '#"Frequency / MHz"\t"S2,1 [Re]"\t"S2,1 [Im]"\t"Ref.Imp. [Re]"\t"Ref.Imp. [Im]"\n{MHz}\t{re}\t{im}\t50\t0' },
    { "f (MHz),S21 [Re],S21 [Im],Ref.Imp. [Re],Ref.Imp. [Im]\n{MHz},{re},{im},377,0", { column = "*" } },
    { "f (MHz),S21 [Magnitude/Phase] [Mag],S21 [Magnitude/Phase] [Phase]\n{MHz},{size},{phase}" },
    { "f (MHz),S21 [Real and Imaginary] (Re),S21 [Real and Imaginary] (Im)\n{MHz},{re},{im}" },
    { "f (MHz),Angle 0,Angle 45\n{MHz},-1,{db}", { column = 3, quantity = "s21_db" } },
    { "频率/MHz,S21虚部,S21实部\n{MHz},{im},{re}" },
    { "# Freq(MHz) S21(dB)\n{MHz},{db}" },
    { "Frequency (MHz);SE (dB)\n{MHz}\t{se}" },
    { "# f (MHz), SE (dB)\n{MHz} {se}" },
  }
  refuses {
    { "f (MHz),S21 angle (°) 1\n{MHz},{phase}", { column = 2, quantity = "s21_db" }, "phase" },
    { "f (MHz),Trc1 deg\n{MHz},{phase}", { column = 2 }, "phase" },
    { "f (MHz),Angle 45\n{MHz},{db}", { column = 2 }, "If it names a direction" },
  }
end)

describe("sweeps along rows", function()
  reads {
    { "Sweep,1e8,5e8,9e8\n1,-39,-29,-19\n2,-41,-31,-21", { column = "*", quantity = "s21_db" }, "line 1 is taken" },
    { "Time;100;500;900\n12:00:01;40;30;20", { quantity = "se", frequency_unit = "MHz" }, "line 1 is taken" },
    { "1e8,5e8,9e8\n-1,-2,-3\n-40,-30,-20", { column = 3, quantity = "s21_db" }, "line 1 is taken" },
    { "Parameter,S21\nFrequency (MHz),100,500,900\nData,-40,-30,-20" },
    { "S21 (dB),1e8,5e8,9e8\ntwill,-40,-30,-20", nil, "line 1 is taken" },
    { "Sample/Frequency (MHz),100,500,900\n1,39,29,19\n2,41,31,21", { column = "*", quantity = "se" } },
    { "Run,9e8,5e8,1e8\n1,20,30,40", { quantity = "se", frequency_along = "row" } },
    { "a,100,40,200\nb,500,30,20\nc,900,20,10",
      { frequency_along = "column", column = 3, quantity = "se", frequency_unit = "MHz" } },
  }
  refuses {
    { "Run,9e8,5e8,1e8\n1,20,30,40", { quantity = "se" }, "'frequency_along'" },
    { "Run,9e8,5e8\n1,20,30,40", { frequency_along = "row" }, "more cells" },
  }
end)

describe("a pasted Touchstone file", function()
  local ROW = "{MHz} -1 170 {db} 20 {db} 20 -1 170"
  reads {
    { ("# MHz S DB R 50\n" .. ROW):gsub(" ", ",") .. "" },
    { "! saved,,,\n# MHz S DB R 50,,,,,,,,\n" .. ROW:gsub(" ", ",") },
    { "Washed twill\n\n;#;MHz;S;DB;R;50\n;" .. ROW:gsub(" ", ";"):gsub("170", "170,5") },
    { "# MHz S DB R 50\n" .. ROW:gsub(" ", ","), { ports = { 2, 1 } } },
    { "2024 05 twill\n'# MHz S DB R 50\n" .. ROW },
    { "Washed twill\n# MHz S DB R 50\n!freq S11 S21 S12 S22\n" .. ROW },
  }
end)

describe("what an analyser never measured", function()
  local function citifile(name, ...)
    return help.file("a.cti", ("CITIFILE A.01.00\nNAME %s\nVAR FREQ MAG 3\nDATA S[2,1] RI\nSEG_LIST_BEGIN\n"
      .. "SEG 1e8 9e8 3\nSEG_LIST_END\nBEGIN\n%s,0\n%s,0\n%s,0\nEND\n"):format(name, ...))
  end

  it("is not taken from a CITIfile's display values", function()
    for _, name in ipairs { "FORMATTED", "DATA" } do
      help.fails(function() em.read(citifile(name, -40, -30, -20)) end, "formatted", "'quantity'")
      is_right(em.read(citifile(name, -40, -30, -20), { quantity = "s21_db" }))
    end
    local with_phases = help.write(folder .. "/a.cti", (help.read(citifile("DATA", -40, -30, -20)):gsub(",0", ",55")))
    help.fails(function() em.read(with_phases) end, "formatted")
    help.warns(em.read(citifile("DATA", 0.1, 0.1, 0.1), { quantity = "se" }), "'quantity' is not used")
    help.fails(function() em.read(citifile("FORMATTED", -0.4, -0.3, -0.2)) end, "formatted")
    assert.is_nil(is_right(em.read(citifile("FORMATTED", 0.01, 0.1 ^ 1.5, 0.1))).s21)
  end)

  it("is not taken from an S11 that copies S21", function()
    for _, text in ipairs { "f (MHz),S11 (dB),S21 (dB)\n{MHz},{db},{db}",
      "# MHz S RI R 50\n{MHz}" .. (" {re} {im}"):rep(4) } do
      local measured = is_right(read(text))
      help.warns(measured, "S11 is a copy")
      assert.is_nil(measured.absorptance or measured.s11 or measured.s22)
    end
    -- A sheet of half the wave impedance reflects a quarter of the power, and passes a quarter.
    help.near(0.5, read("f (MHz),S11 (dB),S21 (dB)\n{MHz},-6.0206,-6.0206").absorptance, 1e-5)
  end)
end)

describe("a workbook", function()
  local HEAD = { "Frequency (MHz)", "SE (dB)" }
  local PLAIN = { HEAD, { 100, 40 }, { 500, 30 }, { 900, 20 } }

  ---Reads a sheet whose XML is changed by pairs of a pattern and its replacement.
  local function changed(sheet, options, ...)
    local parts, changes = books.parts { sheet }, { ... }
    for k = 1, #changes, 2 do
      local total = 0
      for _, part in ipairs(parts) do
        local count
        part[2], count = part[2]:gsub(changes[k], changes[k + 1])
        total = total + count
      end
      assert(total > 0, changes[k])
    end
    return em.read(help.write(folder .. "/a.xlsx", books.zip(parts)), options)
  end

  it("may have dropdowns, sparklines, empty strings and any spelling of its parts' names", function()
    is_right(changed(PLAIN, nil, "</worksheet>", "<extLst><xm:f>A1:A3</xm:f><xdr:row>9</xdr:row></extLst>%0"))
    is_right(changed(PLAIN, nil, "</row>", '<c t="s"><v/></c><c t="b"><v></v></c><c t="inlineStr"><is/></c>%0'))
    for _, target in ipairs { "./worksheets/1", "../xl/worksheets/1", "/xl/Worksheets/1", "worksheets\\%%31" } do
      is_right(changed(PLAIN, nil, "worksheets/1", target))
    end
  end)

  it("does not pass a formula's dummy 0 for a value", function()
    local sheet = { { HEAD[1], "S21 (dB)", HEAD[2] } }
    for k, se in ipairs(SE) do sheet[k + 1] = { 400 * k - 300, -se, { 0, formula = "-B" .. k + 1 } } end
    help.fails(function() changed(sheet) end, "formula")
    is_right(changed(sheet, { column = "S21" }))
    sheet[2][4] = { 7, formula = "3+4" }
    help.near(0, changed(sheet).se, 0)
    help.fails(function() changed(sheet, nil, "</workbook>", '<calcPr fullCalcOnLoad="1"/>%0') end, "formula")
  end)

  it("is read as its number formats show it", function()
    local function formatted(name, unit, code, options)
      local sheet = { { name, HEAD[2] } }
      for k, se in ipairs(SE) do sheet[k + 1] = { { (400 * k - 300) * unit, style = books.DECIBELS }, se } end
      return changed(sheet, options, "0.0 &quot;dB&quot;", code)
    end
    help.warns(is_right(formatted("f (MHz)", 1e3, "#,##0,")), "number format")
    is_right(formatted("f (GHz)", 1e6, "0.0,,,_);(0.0,,,)"))
    is_right(formatted("f (MHz)", 1e6, "0,,", { frequency_unit = "Hz" }))
    for _, code in ipairs { "0,,", "0.0,,&quot; MHz&quot;", "0,,\\M", "#,##0" } do
      is_right(formatted("f (Hz)", 1e6, code))
      is_right(formatted("Frequency", 1e6, code))
    end
    is_right(formatted("f (MHz)", 1, "[>999]0.0,;0"))
    help.fails(function() formatted("f (MHz)", 10, "[>1999]0.0,;0") end, "only some", "'frequency_unit'")
    is_right(formatted("f (MHz)", 1, "G/通用格式"))
    for _, code in ipairs { "[$-411]ggge", "[$-804]aaaa", "[ss]", "m&quot;月&quot;d&quot;日&quot;" } do
      help.fails(function() changed({ HEAD, { 100, { 45413, style = books.DECIBELS } }, { 500, 30 } }, nil,
        "0.0 &quot;dB&quot;", code) end, "date")
    end
    local sheet = { HEAD, { 100, { 40000, style = books.DECIBELS } }, { 500, 30 } }
    help.fails(function() changed(sheet, nil, "0.0 &quot;dB&quot;", "0.0,") end, "number format", "'quantity'")
    for _, id in ipairs { 27, 31, 56, 58, 71 } do
      help.fails(function() changed(sheet, nil, '<xf numFmtId="165"', ('<xf numFmtId="%d"'):format(id)) end, "date")
    end
  end)

  it("is read without its hidden rows and columns, unless they are asked for", function()
    local rows = { HEAD, { 100, 40 }, { 200, 3 }, { 500, 30 }, { 900, 20 } }
    local hide_row = { '<row r="3"', '%0 hidden="true"' }
    help.warns(is_right(changed(rows, nil, table.unpack(hide_row))), "hidden rows (3)")
    assert.equal(3, changed(rows, { hidden = "read" }, table.unpack(hide_row)).se[2])
    local sheet = { { HEAD[1], "SE 1", "SE 2" } }
    local hide = { "<sheetData>", '<cols><col min="2" max="2" hidden="1"/></cols>%0' }
    for k, se in ipairs(SE) do sheet[k + 1] = { 400 * k - 300, se - 2, se } end
    help.warns(is_right(changed(sheet, nil, table.unpack(hide))), "hidden columns (2)")
    is_right(changed(sheet, { column = "SE*" }, table.unpack(hide)))
    assert.equal(38, changed(sheet, { column = "SE 1" }, table.unpack(hide)).se[1])
    assert.equal(39, changed(sheet, { column = "SE*", hidden = "read" }, table.unpack(hide)).se[1])
    is_right(changed(PLAIN, nil, table.unpack(hide)))
    sheet[1][2] = "Frequency (GHz)"
    is_right(changed(sheet, nil, table.unpack(hide)))
  end)

  it("may hold a Touchstone file, in cells or in one column", function()
    local in_cells, in_one = { { "Twill" }, { false, "#", "MHz", "S", "DB", "R", 75 } }, { { "# MHz S DB R 75" } }
    for k, se in ipairs(SE) do
      in_cells[k + 2] = { false, 400 * k - 300, -1, 170, -se, 20, -se, 20, -1, 170 }
      in_one[k + 1] = { table.concat(in_cells[k + 2], " ", 2) }
    end
    assert.same({ 75, 75 }, is_right(changed(in_cells)).port_resistances)
    is_right(changed(in_one))
  end)
end)

describe("a column's values", function()
  it("betray a term that is named in an unknown language", function()
    for _, total in ipairs { "SE celkem (dB)", "Celkem (dB)" } do
      local text = "f (MHz),SE heijastus (dB),SE imeytyminen (dB)," .. total .. "\n{MHz},{r},{a},{se}"
      help.warns(read(text, { column = "SE heijastus" }), "only a term")
      assert.same({}, read(text, { column = "SE heijastus", quantity = "se" }).warnings)
    end
    local text = "f (MHz),SE heijastus (dB),SE imeytyminen (dB),SE celkem (dB)\n{MHz},{r},{a},{se}"
    help.warns(read(text, { column = "SE*" }), "only a term")
    assert.same({}, is_right(read(text, { column = "SE celkem" })).warnings)
    assert.same({}, read("f (MHz),SE wool,SE silk (dB),SE felt\n{MHz},{r},{se},{se}", { column = 3 }).warnings)
  end)

  it("betray a dummy 0, but not a curve that starts from 0 dB", function()
    help.warns(read("f (MHz),SE (dB)\n100,40\n500,0\n900,20"), "exactly 0 dB at 1 of 3 points")
    help.warns(read("f (MHz),S21 (dB)\n100,-40\n500,0\n900,0"), "exactly 0 dB at 2 of 3 points")
    help.warns(read("f (MHz),SE (dB)\n100,0\n500,0"), "exactly 0 dB at 2 of 2 points")
    assert.same({}, read("f (MHz),SE (dB)\n1,0\n10,0.4\n900,20").warnings)
  end)
end)

describe("a specimen that is named like another quantity", function()
  for name, warning in pairs { RL = "reflection term", ["反射布"] = "reflection term", EPS = "permittivity",
    Dk = "permittivity", Tan = "permittivity", ["EPS improved"] = "permittivity", ["EPS 泡沫"] = "permittivity" } do
    reads {
      { "Shielding effectiveness (dB)\nf (MHz)," .. name .. "\n{MHz},{se}", { column = 2 }, warning },
      { "f (MHz),twill," .. name .. "\n{MHz},{a},{se}", { column = 3 }, warning },
      { "f (MHz),twill," .. name .. "\n{MHz},{db},{db}", { column = 3 }, warning },
    }
  end
  reads { { "f (MHz),RL (dB)\n{MHz},{se}", { quantity = "se" }, "reflection term" } }
  refuses {
    { "Shielding effectiveness\nf (MHz),RL (dB)\n{MHz},{db}", { column = 2 }, "reflection" },
    { "f (MHz),Z,RL\n{MHz},{se},{db}", { column = 3 }, "reflection" },
    { "f (MHz),RL,Absorption,Total\n{MHz},{r},{a},{se}", { column = 2 }, "reflection" },
    { "f (MHz),RL2mm\n{MHz},{db}", { column = 2 }, "reflection" },
  }

  it("counts among the specimens that a pattern finds", function()
    help.near({ 37, 27, 17 }, read("f (MHz),twill,RL\n{MHz},{a},{se}", { column = "*" }).se, 1e-9)
  end)
end)

describe("a table as other programs save it", function()
  -- The words for absorption and for shielding, as Python's codecs write them.
  for page, words in pairs {
    GBK = { "\xCE\xFC\xCA\xD5", "\xC6\xC1\xB1\xCE\xD0\xA7\xC4\xDC" },
    CP932 = { "\x8B\x7A\x8E\xFB", "\x83\x56\x81\x5B\x83\x8B\x83\x68\x8C\xF8\x89\xCA" },
    CP949 = { "\xC8\xED\xBC\xF6", "\xC2\xF7\xC6\xF3\xC8\xBF\xB0\xFA" },
    BIG5 = { "\xA7\x6C\xA6\xAC", "\xAB\xCC\xBD\xAA\xAE\xC4\xAF\xE0" },
    CP1251 = { "\xEF\xEE\xE3\xEB\xEE\xF9\xE5\xED\xE8\xE5",
      "\xFD\xEA\xF0\xE0\xED\xE8\xF0\xEE\xE2\xE0\xED\xE8\xE5" },
    CP1250 = { "\x70\x6F\x68\x6C\x63\x65\x6E\xED", "\x73\x74\xED\x6E\xEC\x6E\xED" },
  } do
    it("is understood in " .. page, function()
      local both = ("f (MHz),SE %s (dB),%s (dB)\n{MHz},{a},{se}"):format(words[1], words[2])
      assert.same({}, is_right(read(both)).warnings)
      help.fails(function() read("f (MHz),SE (dB) " .. words[1] .. "\n{MHz},{a}") end, "absorption term")
    end)
  end
  for _, missing in ipairs { "NaN", "NA", "n/a", "#N/A" } do
    reads {
      { "f (MHz),SE (dB)\n50," .. missing .. "\n{MHz},{se}", nil, "left out" },
      { "f (MHz),SE (dB)\n" .. missing .. ",7\n{MHz},{se}", nil, "left out" },
    }
  end
  reads {
    { "# Parameter: S21\n# Format: Log Mag\nFrequency,Formatted Data,Formatted Data\n{Hz},{db},0" },
    { "f (MHz),电磁屏蔽效能(dB)\n{MHz},{se}" },
    { "f (MHz),吸波屏蔽效能(dB)\n{MHz},{se}", nil, "could name a term" },
  }
  refuses { { "f (MHz),SE odrazem (dB)\n{MHz},{r}", nil, "reflection term" } }

  it("is not cut short where its frequencies are formulas without values", function()
    local next_one = { formula = "A2+400" }
    local book = books.xlsx { { { "f (MHz)", "SE (dB)" }, { 100, 40 }, { next_one, 30 }, { next_one, 20 } } }
    help.fails(function() em.read(help.file("book.xlsx", book)) end, "formulas without a saved value")
  end)
end)
