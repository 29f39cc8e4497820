local em = require "emshield"
local help = require "spec.support.help"

local near, INPUTS = help.near, "spec/inputs/"
local function read(name, content, options) return em.read(help.file(name, content), options) end
local function refused(name, content, options, ...) help.fails(function() read(name, content, options) end, ...) end

-- file, points, and the last frequency and se, as written in it
local SAMPLES = {
  { "indented_option.s2p", 2, 1.5e9, 42.25 }, { "bom_crlf.S2P", 2, 9e8, 37.5 }, { "latin1.s2p", 1, 1e9, 51 },
  { "s21_before_s12.s2p", 1, 1e9, -20 * math.log(0.05, 10) },
  { "options_reordered.s2p", 2, 1e8, -20 * math.log(0.02, 10) },
  { "version2.ts", 1, 2.4e9, 33 }, { "version2_upper.ts", 1, 2e9, 29 }, { "segments_repeat.s2p", 4, 1.5e9, 41 },
  { "decimal_comma.s2p", 1, 3e7, 44.5 }, { "title_semicolons.csv", 2, 1.5e9, 38.9 },
  { "spreadsheet_utf16.txt", 2, 1e9, 36.25 },
  { "cr_only.csv", 2, 2e9, 21.5 }, { "real_imaginary.csv", 1, 3e7, 40 }, { "named_block.csv", 1, 1e9, 39.75 },
  { "two_blocks.csv", 2, 9e8, 31.5 }, { "levels.csv", 2, 2e7, 10 },
  { "harder/axis_scale_a.csv", 3, 12.4e9, 30.5 }, { "harder/citifile_a.cti", 3, 9e8, 40 },
  { "harder/dashes_a.ts", 1, 2e9, 33 }, { "harder/decorated_cells_a.csv", 3, 1.5e9, 37.5 },
  { "harder/floquet_ports_a.csv", 3, 6e9, 21 }, { "harder/header_rows_a.dat", 3, 12.4e9, 28 },
  { "harder/magnitude_in_db_a.csv", 3, 1.4e9, 37.25 }, { "harder/nan_in_s11_a.s2p", 3, 5e7, 40 },
  { "harder/parameter_elsewhere_a.csv", 3, 1.5e9, 39.75 }, { "harder/power_as_field_a.csv", 3, 12.4e9, 20 },
  { "harder/port_impedance_a.txt", 3, 4e9, -20 * math.log(0.05, 10) }, { "harder/se_names_a.csv", 2, 12.4e9, 29.75 },
  { "harder/re_im_suffix_a.txt", 3, 12.4e9, -20 * math.log(0.15, 10) }, { "harder/summary_row_a.csv", 3, 9e8, 35.5 },
  { "harder/transmittance_a.txt", 3, 3e9, 30 }, { "harder/two_port_order_a.ts", 2, 1e9, 40 },
  { "harder/variable_in_name_a.csv", 3, 4e9, 23.5 },
}

describe("em.read", function()
  for _, sample in ipairs(SAMPLES) do
    it("reads " .. sample[1], function()
      local measured = em.read(INPUTS .. sample[1])
      assert.equal(sample[2], #measured.se)
      assert.equal(sample[3], measured.frequency[sample[2]])
      near(sample[4], measured.se[sample[2]], 1e-12)
    end)
  end

  for name, phrase in pairs {
    ["short_row.s2p"] = "short_row.s2p:3", ["hertz_labelled_ghz.s2p"] = "frequency_unit", ["one_port.s1p"] = "one port",
    ["no_unit.csv"] = "frequency_unit", ["two_samples.csv"] = '2 "SE washed (dB)", 3 "SE new (dB)"',
    ["absent.csv"] = "cannot read", ["harder/phase_as_db_a.csv"] = "is a phase",
    ["harder/delay_as_db_a.csv"] = "is a delay", ["harder/zero_s21_a.s2p"] = "S21 is zero throughout",
    ["harder/se_term_a.csv"] = "absorption term", ["harder/setting_column_a.csv"] = "'reference'",
    ["harder/frequencies_across_a.csv"] = "along row 1",
  } do
    it("refuses " .. name, function() help.fails(function() em.read(INPUTS .. name) end, phrase) end)
  end

  it("takes the options that its refusals name", function()
    assert.equal(1.5e9, em.read(INPUTS .. "no_unit.csv", { frequency_unit = "MHz" }).frequency[2])
    assert.equal(8.2e9, em.read(INPUTS .. "hertz_labelled_ghz.s2p", { frequency_unit = "Hz" }).frequency[1])
    for _, column in ipairs { "SE new (dB)", "se NEW", 3 } do
      assert.equal(40, em.read(INPUTS .. "two_samples.csv", { column = column }).se[1])
    end
    help.fails(function() em.read(INPUTS .. "load.s2p", { column = 2 }) end, "no meaning")
  end)

  it("refuses binary, marked-up, empty and oversized files, and folders", function()
    refused("trace.dat", "\137PNG\r\n\26\n\0\0\0\r", nil, "binary")
    refused("trace.xls", "<table>\n<tr><td>100</td><td>40.5</td></tr>\n</table>", nil, "HTML", "save it as .xlsx")
    refused("empty.csv", "\n", nil, "is empty")
    help.fails(function() em.read(help.folder()) end, "cannot read")
    local path = help.folder() .. "/huge.s2p"
    local file = assert(io.open(path, "wb"))
    file:seek("set", 256 << 20)
    file:write("1"):close()
    help.fails(function() em.read(path) end, "256 MiB")
  end)
end)

describe("Touchstone", function()
  -- A shunt of 25 Ω, or a series one of 100 Ω, passes half of the wave between ports of 50 Ω.
  local VERSION_2 = "[Version] 2.0\n# MHz %s RI R 50\n[Number of Ports] 2\n[Two-Port Data Order] 12_21\n"
    .. "%s[Network Data]\n%s\n[End]\n"

  it("converts Z and Y, which only version 1 normalises", function()
    near(0.5, read("a.s2p", "# MHz Z RI R 50\n1 .5 0 .5 0 .5 0 .5 0\n").s21, 1e-15)
    near(0.5, read("a.s2p", "# MHz Y RI R 50\n1 .5 0 -.5 0 -.5 0 .5 0\n").s21, 1e-15)
    near(0.5, read("a.ts", VERSION_2:format("Z", "", "1 25 0 25 0 25 0 25 0")).s21, 1e-15)
    near(2 * math.sqrt(50 * 25) / 175,
      read("a.ts", VERSION_2:format("Y", "[Reference] 50\n25\n", "1 .01 0 -.01 0 -.01 0 .01 0")).s21, 1e-15)
  end)

  it("picks two of several ports, from full and triangular matrices", function()
    local full = "# Hz S RI\n1 .11 0 .12 0 .13 0\n.21 0 .22 0 .23 0\n.31 0 .32 0 .33 0\n"
    refused("a.s3p", full, nil, "'ports'")
    local measured = read("a.s3p", full, { ports = { 2, 3 } })
    near({ 0.22, 0.32, 0.23, 0.33 }, { measured.s11[1], measured.s21[1], measured.s12[1], measured.s22[1] }, 0)
    local head = "[Version] 2.0\n# Hz S RI\n[Number of Ports] 3\n[Matrix Format] %s\n[Network Data]\n1 %s\n"
    near(0.32, read("a.ts", head:format("Lower", ".11 0\n.21 0 .22 0\n.31 0 .32 0 .33 0"), { ports = { 3, 2 } }).s21, 0)
    near(0.23, read("a.ts", head:format("Upper", ".11 0 .12 0 .13 0\n.22 0 .23 0\n.33 0"), { ports = { 2, 3 } }).s21, 0)
  end)

  it("has the specification's defaults, and skips noise data", function()
    local measured = read("a.s2p", "2 0 0 .1 90 0 0 0 0\n3 0 0 .1 90 0 0 0 0\n1 .7 .6 69 .38\n")
    assert.same({ 2e9, 3e9 }, measured.frequency:totable())
    near(em.complex(0, 0.1), measured.s21, 1e-16)
    help.warns(measured, "no option line")
  end)

  it("is recognised under any name, and held to its count", function()
    assert.equal(20, read("a.txt", "! saved\n# Hz S DB R 50\n1 0 0 -20 0 -inf 0 0 0\n").se[1])
    refused("a.ts", VERSION_2:format("S", "[Number of Frequencies] 2\n", "1 0 0 1 0 1 0 0 0"), nil, "announces 2")
    refused("a.s2p", "# Hz S RI\n1 0 0 1\n2 0 0 1 0 1 0 0 0\n", nil, "a.s2p:2")
  end)

  it("leaves out a parameter with a bad value, unless it is the transmission", function()
    local measured = em.read(INPUTS .. "harder/nan_in_s11_a.s2p")
    assert.is_nil(measured.reflectance)
    help.warns(measured, 's11 is left out (line 2: "nan" is not a number)')
    refused("a.s2p", "# Hz S RI\n1 0 0 1 0 0 0 0 0\n2 0 0 nan 0 0 0 0 0\n", nil, "a.s2p:3", "not a number")
    refused("a.s2p", "# Hz S RI\n1 0 0 1 0 0 0 0 0\noverload\n2 0 0 1 0 0 0 0 0\n", nil, "a.s2p:3")
  end)

  it("points to the direction that was measured", function()
    local content = "# Hz S DB\n1 0 0 -200 0 -30 0 0 0\n2 0 0 -200 0 -31 0 0 0\n"
    refused("a.s2p", content, nil, "never measured", "{ 2, 1 }")
    assert.same({ 30, 31 }, read("a.s2p", content, { ports = { 2, 1 } }).se:totable())
  end)
end)

describe("CITIfile", function()
  local function package(name, variables, values)
    return ("CITIFILE A.01.00\nNAME %s\n%sDATA S[2,1] DBANGLE\nSEG_LIST_BEGIN\nSEG 1e8 3e8 3\nSEG_LIST_END\n"
      .. "BEGIN\n%sEND\n"):format(name, variables, values)
  end
  local FREQUENCY, VALUES = "VAR FREQ MAG 3\n", "-40,0\n-30,0\n-20,0\n"

  it("expands segments, and passes over a stored trace", function()
    local measured = read("a.d1", package("MEMORY", FREQUENCY, ("-1,0\n"):rep(3)) .. package("DATA", FREQUENCY, VALUES))
    assert.same({ { 1e8, 2e8, 3e8 }, { 40, 30, 20 } }, { measured.frequency:totable(), measured.se:totable() })
  end)

  it("is held to its count, and to one sweep over frequency", function()
    refused("a.cti", package("DATA", FREQUENCY, "-40,0\n"), nil, "announces 3")
    refused("a.cti", package("DATA", FREQUENCY, VALUES):sub(1, -5), nil, "cut short")
    refused("a.cti", package("DATA", FREQUENCY, VALUES:gsub("30", "x")), nil, "a.cti:10")
    refused("a.cti", package("DATA", "VAR ANGLE MAG 3\n", VALUES), nil, 'sweeps "ANGLE"')
    refused("a.cti", package("DATA", FREQUENCY, VALUES):gsub("2,1", "1,1"), nil, "no transmission")
  end)
end)

describe("a table", function()
  local function wide(text, layout, mark)
    return (("\u{FEFF}"):rep(mark) .. text):gsub(utf8.charpattern, function(letter)
      return string.pack(layout, utf8.codepoint(letter))
    end)
  end
  local ENCODINGS = {
    function(text) return text end, function(text) return "\u{FEFF}" .. text end,
    function(text) return wide(text, "<I2", 1) end, function(text) return wide(text, ">I2", 0) end,
    function(text) return wide(text, "<I4", 1) end, function(text) return wide(text, "B", 0) end,
  }

  it("reads the same in any encoding, separator, letter case and line end", function()
    local folder = help.folder()
    for _, encode in ipairs(ENCODINGS) do
      for _, style in ipairs { { ",", "." }, { ";", "," }, { "\t", "," }, { "  ", "." }, { " ", "," }, { "|", "." },
        { '","', ",", '"' } } do
        for _, case in ipairs { string.upper, string.lower } do
          for _, ending in ipairs { "\n", "\r\n", "\r" } do
            local rows = ("<Frequency (MHz)/S21 (dB)/S21 Phase (°)>\n<30.5/-40.25/90>\n<1500/-38/-4.5>\n")
              :gsub("[/.<>]", { ["/"] = style[1], ["."] = style[2], ["<"] = style[3] or "", [">"] = style[3] or "" })
            local text = case("Échantillon 4, 295 µm\n\n" .. rows):gsub("\n", ending)
            local measured = em.read(help.write(folder .. "/table.csv", (encode(text))))
            assert.same({ 30.5e6, 1.5e9, 40.25, 38 },
              { measured.frequency[1], measured.frequency[2], measured.se[1], measured.se[2] })
            near(math.pi / 2, measured.s21[1]:arg(), 1e-15)
          end
        end
      end
    end
  end)

  for name, content in pairs {
    ["units in cells"] = "f,Attenuation\n30 MHz,40 dB\n1.5 GHz,20 dB\n",
    ["units on a line of their own"] = "Frequency;Shielding effectiveness\nMHz;dB\n30;40\n1500;20\n",
    ["hertz without a unit"] = "freq SE\n3e7 40\n1.5e9 20\n",
    ["a magnitude"] = "Freq [GHz],mag(S(2,1)) []\n0.03,0.01\n1.5,0.1\n",
    ["complex cells"] = "f/MHz,S21\n30,0.006+0.008j\n1500,(0-0.1j)\n",
    ["thousands"] = 'f (Hz),Insertion loss (dB)\n"30,000,000",40.0\n"1,500,000,000",20.0\n',
    ["thousands with spaces"] = "f (Hz);SE\n30 000 000;40,0\n1 500 000 000;20,0\n",
    ["falling frequencies and labels"] = "sample,f (MHz),SE (dB),note\nA,1500,20,\nA,30,40,first\n",
    ["the terms of SE"] = "f (MHz),SE_R (dB),SE_A (dB),SE_T (dB)\n30,10,30,40\n1500,5,15,20\n",
    ["voltages"] = "f (MHz),Without (mV),With (mV)\n30,100,1\n1500,50,5\n",
    ["two transmissions"] = "f (MHz),S21 ref (dB),S21 load (dB)\n30,-3,-43\n1500,-1,-21\n",
    ["a column of row numbers"] = "No.,f (MHz),Reference (dBm),Sample (dBm)\n1,30,-3,-43\n2,1500,-1,-21\n",
    ["settings before it"] =
      "Start frequency,30 MHz\nSpan,30,1500\nPoints,2\n\nf (MHz),SE (dB),SE std (dB)\n30,40,1\n1500,20,1\n",
  } do
    it("may have " .. name, function()
      local measured = read("table.csv", content)
      assert.same({ 3e7, 1.5e9 }, measured.frequency:totable())
      near({ 40, 20 }, measured.se, 1e-12)
    end)
  end

  it("may have no header but a spectrum analyser's settings", function()
    local head = "Type;FSP;\nCenter Freq;765;MHz\nx-Unit;MHz;\ny-Unit;dBm;\nValues;2;\n"
    local measured = read("load.dat", head .. "30;-58;\n1500;-36;\n",
      { reference = help.file("ref.dat", head .. "30;-18;\n1500;-16;\n") })
    assert.same({ 3e7, 40, 20 }, { measured.frequency[1], measured.se[1], measured.se[2] })
    assert.equal('column 2 "" of load.dat, against ref.dat', measured.origin)
  end)

  it("may have specimens side by side", function()
    local measured = read("a.csv", "f (MHz),SE 1,SE 2,SE 3\n30,40,42,44\n", { column = { 2, "SE 2", 4 } })
    near({ 42, 2 }, { measured.se[1], measured.std[1] }, 1e-12)
  end)

  it("keeps 0 Hz and repeated frequencies", function()
    assert.same({ 0, 1e6, 1e6 }, read("a.csv", "f (MHz),SE\n0,1\n1,2\n1,3\n").frequency:totable())
  end)

  it("reports a bad row by its line, wherever it stands", function()
    refused("a.csv", "f (MHz),SE\n1,x\n2,3\n", nil, "a.csv:2")
    refused("a.csv", "f (MHz),SE\n1,2\noverload\n2,3\n", nil, "a.csv:3")
    refused("a.csv", "f (MHz),SE\n#DIV/0!,2\n2,3\n", nil, "a.csv:2")
    refused("a.csv", "f (MHz),SE\n1,2\n#REF!,3\n", nil, "a.csv:3")
    refused("a.csv", "f (MHz),Reference (dBm),Load (dBm)\n1,low,2\n2,3,4\n", nil, "a.csv:2")
    refused("a.csv", "f (MHz),SE\n1,40,4\n", nil, "a.csv:2", "3 cells")
  end)

  it("is never guessed at silently", function()
    refused("a.csv", "f (MHz);SE\n1,500;40\n", nil, "'decimal'")
    assert.equal(1.5e6, read("a.csv", "f (MHz);SE\n1,500;40\n", { decimal = "," }).frequency[1])
    help.warns(read("a.csv", "f (MHz);SE\n30;40,4\n1,500;38,9\n"), "taken for decimals")
    local inferred = read("a.csv", "f (MHz);SE\n1.500;40,5\n")
    assert.equal(1.5e9, inferred.frequency[1])
    help.warns(inferred, "is read as 1500")
    refused("a.csv", "f (MHz),S21\n30,0.5\n", nil, "'quantity'")
    refused("a.csv", "f (MHz),Shielding (%)\n30,99\n", nil, "not in dB")
    help.warns(read("a.csv", "f (MHz),Without washing (dB),With washing (dB)\n30,47,40\n"), "are taken as levels")
    refused("a.csv", "3e7,-40\n", nil, "'column'")
    assert.equal(40, read("a.csv", "3e7,-40\n", { quantity = "s21_db" }).se[1])
    refused("a.csv", "f (MHz),SE A,SE B\n30,1,2\n", nil, "several columns")
    refused("a.csv", "f (MHz),Level (dBm)\n30,-40\n", { column = 2 }, "'reference'")
    help.warns(read("a.csv", "f (MHz),Cotton (dB),Wool (dB)\n30,4,5\n", { column = "Wool" }), "by its sign")
  end)
end)
