local books = require "spec.support.books"
local each = require("emshield.measurement.read").each
local em = require "emshield"
local help = require "spec.support.help"

local near, HEAD = help.near, { "Frequency (MHz)", "SE (dB)" }
local function file(sheets) return help.file("book.xlsx", books.xlsx(sheets)) end
local function refused(bytes, ...) help.fails(function() em.read(help.file("book.xlsx", bytes)) end, ...) end

describe("a workbook", function()
  it("is read as openpyxl writes it, from its one sheet with a table", function()
    local measured = em.read("spec/inputs/harder/workbook_a.xlsx")
    assert.same({ 41.5, 40.5, 39.5, 38.5 }, measured.se:totable())
    assert.equal('column 3 "SE (dB)" of sheet "5 washes" of workbook_a.xlsx', measured.origin)
    assert.same({}, measured.warnings)
  end)

  for name, sheet in pairs {
    ["the saved values of formulas"] = { HEAD, { 30, { 40.125, formula = "A2+10.125" } }, { 1500, 20 } },
    ["numbers stored as text"] = { HEAD, { " 30", "40.125" }, { "1500", "20" } },
    ["text with a comma beside numbers"] = { HEAD, { 30, 40.125 }, { 1500, "20,0" } },
    ["a format that shows a unit"] = { HEAD, { 30, { 40.125, style = books.DECIBELS } }, { 1500, 20 } },
    ["a merged title, and a margin"] = { { false, "Reference liner, phase 2" }, {}, { false, table.unpack(HEAD) },
      { false, 30, 40.125 }, {}, { false, 1500, 20 }, merged = { "B1:C1" } },
    ["merged headings"] = { { "Frequency (MHz)", "SE (dB)", false }, { false, "total", "absorption" },
      { 30, 40.125, 9 },
      { 1500, 20, 8 }, merged = { "A1:A2", "B1:C1" } },
    ["notes and sums beside it"] = { HEAD, { 30, 40.125, false, "mean", 30.06 }, { 1500, 20, "again" } },
    ["a row of means"] = { HEAD, { 30, 40.125 }, { 1500, 20 }, { "Mean", 30.06 } },
    ["its frequencies along a row"] = { { "Frequency (MHz)", 30, 1500 }, { "SE (dB)", 40.125, 20 } },
    ["per cent as a format"] = { { "f (MHz)", "Transmittance (%)" }, { 30, { 10 ^ -4.0125, style = books.PERCENT } },
      { 1500, { 0.01, style = books.PERCENT } } },
  } do
    it("may have " .. name, function()
      local measured = em.read(file { sheet })
      assert.same({ 3e7, 1.5e9 }, measured.frequency:totable())
      near({ 40.125, 20 }, measured.se, 1e-12)
    end)
  end

  it("has its sheets chosen by name, number or pattern, and never at random", function()
    local path = file { { name = "Notes", { "Trial" } }, { name = "0 washes", HEAD, { 30, 40 } },
      { name = "5 washes", HEAD, { 30, 38 } }, { name = "1", hidden = true, HEAD, { 30, 1 } } }
    help.fails(function() em.read(path) end, '"0 washes", "5 washes"', "'sheet'")
    for _, sheet in ipairs { "5 Washes", 3, "5*" } do assert.equal(38, em.read(path, { sheet = sheet }).se[1]) end
    assert.equal(39, em.read(path, { sheet = "*" }).se[1])
    assert.equal("5 washes", each(path, { sheet = "*" })[2].label)
    help.fails(function() em.read(path, { sheet = "9 washes" }) end, "has no sheet")
    help.fails(function() em.read(path, { sheet = 1 }) end, "another is named")
    help.fails(function() em.read("spec/inputs/levels.csv", { sheet = 1 }) end, "no meaning")
  end)

  it("names its sheet, advises a pattern for repeats, and warns once for them all", function()
    local head = { "f (MHz)", "Specimen 1 (dB)", "Specimen 2 (dB)", "Mean (dB)" }
    local path = file { { name = "Knit", head, { 30, 40, 42, 41 } }, { name = "Twill", head, { 30, 50, 52, 51 } } }
    help.fails(function() em.read(path, { sheet = "Knit" }) end, '"Specimen * (dB)" takes them all')
    help.fails(function() em.read(path, { sheet = "Knit", column = "B" }) end, "the name or the number")
    local measured = em.read(path, { sheet = "Knit", column = "Specimen * (dB)" })
    assert.same({ 41, 1 }, { measured.se[1], #measured.warnings })
    help.warns(measured, "book.xlsx, sheet Knit: each column")
    assert.matches("^book.xlsx, sheet Knit", measured.name)
  end)

  it("names the row of a date, an error or a formula without a value", function()
    refused(books.xlsx { { HEAD, { 30, 40 }, { 60, { 45413, style = books.DATE } } } }, "[Sheet1]:3", "a date")
    refused(books.xlsx { { HEAD, { 30, 40 }, { 60, "#DIV/0!" } } }, "[Sheet1]:3")
    refused(books.xlsx { { HEAD, { 30, { formula = "A2" } } } }, "formulas without a saved value")
  end)

  it("is refused if it is damaged, encrypted, too large or of another kind", function()
    local function altered(change)
      local parts = books.parts { { HEAD, { 30, 40 } } }
      change(parts[1])
      return books.zip(parts, true)
    end
    local whole = altered(function() end)
    assert.equal(40, em.read(help.file("book.xlsx", whole)).se[1])
    refused(whole:sub(1, -30), "damaged", "cut short")
    refused(whole:gsub("<v>40<", "<v>41<"), "damaged", "checksum")
    refused(altered(function(part) part.flags = 1 end), "encrypted")
    refused(altered(function(part) part.size = 129 << 20 end), "limit of 128 MiB")
    refused(altered(function(part) part.size = 10 end), "stated size")
    refused(altered(function(part) part[2] = '<!DOCTYPE a [<!ENTITY b "c">]>' .. part[2] end), "document type")
    refused(altered(function(part) part[2] = part[2]:gsub("B2", "ZZZ2") end), "is no cell")
    refused("\208\207\17\224" .. ("EncryptedPackage"):gsub(".", "%0\0"), "encrypted")
    refused("\208\207\17\224 older", ".xls", "export the sheet as CSV")
    refused(books.zip { { "mimetype", "application/vnd.oasis.opendocument.spreadsheet" } }, "not .xlsx")
  end)

  it("says what to install, while other files need nothing #process", function()
    for library, package in pairs { zlib = "lua-zlib", lxp = "lua-expat" } do
      local script = ("package.preload.%s = error; local em = require 'emshield'; "
        .. "print(em.read('spec/inputs/levels.csv').se[2], pcall(em.read, 'spec/inputs/harder/workbook_a.xlsx'))")
      local output = help.succeeds("lua5.4 -e " .. help.quote(script:format(library)))
      assert.matches("^10%.0%s+false", output)
      assert.matches(package, output, 1, true)
    end
  end)
end)
