-- Writes small workbooks for the tests.
local zlib = require "zlib"

local books = {}

---A ZIP archive of { name, content, flags = ?, size = ? }. Parts are deflated unless `stored`.
function books.zip(parts, stored)
  local bodies, entries, offset = {}, {}, 0
  for index, part in ipairs(parts) do
    local name, content = part[1], part[2]
    local packed = stored and content or zlib.deflate(1, -15)(content, "finish")
    local common = string.pack("<I2I2I2I4I4I4I4I2I2", 20, part.flags or 0, stored and 0 or 8, 0,
      math.tointeger((zlib.crc32()(content))), #packed, part.size or #content, #name, 0)
    bodies[index] = "PK\3\4" .. common .. name .. packed
    entries[index] = "PK\1\2\20\0" .. common .. string.pack("<I2I2I2I4I4", 0, 0, 0, 0, offset) .. name
    offset = offset + #bodies[index]
  end
  local directory = table.concat(entries)
  return table.concat(bodies) .. directory
    .. string.pack("<c4I4I2I2I4I4I2", "PK\5\6", 0, #parts, #parts, #directory, offset, 0)
end

local function link(id, kind, target)
  return ('<Relationship Id="%s" Type="http://example.org/%s" Target="%s"/>'):format(id, kind, target)
end

local STYLES = '<styleSheet><numFmts><numFmt numFmtId="164" formatCode="d\\-mmm"/>'
  .. '<numFmt numFmtId="165" formatCode="0.0 &quot;dB&quot;"/></numFmts><cellStyleXfs><xf numFmtId="14"/>'
  .. '</cellStyleXfs><cellXfs><xf numFmtId="0"/><xf numFmtId="10"/><xf numFmtId="164"/><xf numFmtId="165"/></cellXfs>'
  .. "</styleSheet>"
books.PERCENT, books.DATE, books.DECIBELS = 1, 2, 3

---The parts of a workbook. A sheet is a list of rows, with `name`, and perhaps `merged` and `hidden`.
---A cell is a number, a text, false for none, or { value, formula = ?, style = ? }.
function books.parts(sheets)
  local parts, names, strings = {}, {}, {}
  local links = { link("s", "sharedStrings", "sharedStrings.xml"), link("y", "styles", "styles.xml") }
  local function cell_xml(place, cell)
    if type(cell) == "string" then
      strings[#strings + 1] = ("<si><r><t>%s</t></r><rPh><t>guide</t></rPh></si>"):format(cell:gsub("<", "&lt;"))
      return ('<c r="%s" t="s"><v>%d</v></c>'):format(place, #strings - 1)
    end
    cell = type(cell) == "table" and cell or { cell }
    return ('<c r="%s" s="%d">%s%s</c>'):format(place, cell.style or 0,
      cell.formula and "<f>" .. cell.formula .. "</f>" or "", cell[1] and ("<v>%.15g</v>"):format(cell[1]) or "")
  end
  for index, sheet in ipairs(sheets) do
    local xml = { "<worksheet><sheetData>" }
    for number, row in ipairs(sheet) do
      xml[#xml + 1] = ('<row r="%d">'):format(number)
      for column, cell in ipairs(row) do
        xml[#xml + 1] = cell and cell_xml(string.char(64 + column) .. number, cell) or ""
      end
      xml[#xml + 1] = "</row>"
    end
    xml[#xml + 1] = "</sheetData><mergeCells>"
    for _, range in ipairs(sheet.merged or {}) do xml[#xml + 1] = ('<mergeCell ref="%s"/>'):format(range) end
    parts[index] = { ("xl/worksheets/%d.xml"):format(index), table.concat(xml) .. "</mergeCells></worksheet>" }
    names[index] = ('<sheet name="%s" state="%s" r:id="%d"/>'):format(sheet.name or "Sheet" .. index,
      sheet.hidden and "hidden" or "visible", index)
    links[#links + 1] = link(index, "worksheet", ("worksheets/%d.xml"):format(index))
  end
  for _, part in ipairs {
    { "_rels/.rels", "<Relationships>" .. link("w", "officeDocument", "xl/workbook.xml") .. "</Relationships>" },
    { "xl/_rels/workbook.xml.rels", "<Relationships>" .. table.concat(links) .. "</Relationships>" },
    { "xl/workbook.xml", "<workbook><sheets>" .. table.concat(names) .. "</sheets></workbook>" },
    { "xl/sharedStrings.xml", "<sst>" .. table.concat(strings) .. "</sst>" },
    { "xl/styles.xml", STYLES },
  } do parts[#parts + 1] = part end
  return parts
end

function books.xlsx(sheets) return books.zip(books.parts(sheets)) end

return books
