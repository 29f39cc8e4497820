-- The sheets of an .xlsx file (ECMA-376, SpreadsheetML), each as tab-separated text with a line for each row.
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local tables = require "emshield.support.tables"
local zip = require "emshield.formats.zip"

local xlsx = {}

local MOST_ROWS, MOST_COLUMNS, MOST_CELLS, LONGEST_CELL = 1 << 20, 1 << 14, 10000000, 200

xlsx.UNCOMPUTED = "=?" -- stands for a formula whose value was never saved

---@class emshield.Workbook
---@field archive emshield.Archive
---@field sheets { name: string, part: string, is_hidden: boolean }[]
---@field strings string[] that the sheets share, from index 0
---@field styles ("date"|"percent"|false)[] from index 0
---@field offered string[]? the sheets that hold a table, once a pattern has chosen among them

---Calls `handlers[name]` with the attributes where an element starts, and `handlers["/name"]` with its text at its end.
---@param archive emshield.Archive
---@param part string
---@param handlers table<string, function>
local function parse(archive, part, handlers)
  local characters = {}
  local parser = errors.within(archive.path, files.library, "lxp").new {
    StartDoctypeDecl = function() zip.fail(archive, "it declares a document type, which no workbook does") end,
    CharacterData = function(_, piece) characters[#characters + 1] = piece end,
    StartElement = function(_, name, attributes)
      if characters[1] then characters = {} end
      local handler = handlers[name:match("[^:]*$")]
      if handler then handler(attributes) end
    end,
    EndElement = function(_, name)
      local handler = handlers["/" .. name:match("[^:]*$")]
      if handler then handler(table.concat(characters)) end
    end,
  }
  ---@param piece string? nil at the end
  local function feed(piece)
    local ok, problem = parser:parse(piece)
    if not ok then zip.fail(archive, ("%s: %s"):format(errors.show(part), problem)) end
  end
  zip.unpack(archive, part, feed)
  feed(nil)
end

---@param archive emshield.Archive
---@param folder string with its closing slash
---@param name string
---@return table<string, string> parts that it refers to, by identifier and by type
local function relations(archive, folder, name)
  local parts = {}
  parse(archive, folder .. "_rels/" .. name .. ".rels", { Relationship = function(link)
    local target = link.Target or ""
    local part = target:match("^/(.*)") or folder .. target
    parts[link.Id or ""], parts[(link.Type or ""):match("[^/]*$")] = part, part
  end })
  return parts
end

---Handlers that gather the runs of a rich text, without their phonetic guides.
---@param finish fun(text: string)
---@param element string that holds the runs
---@return table<string, function>
local function rich_text(finish, element)
  local runs, is_guide = {}, false
  return {
    rPh = function() is_guide = true end,
    ["/rPh"] = function() is_guide = false end,
    ["/t"] = function(run) runs[#runs + 1] = not is_guide and run or nil end,
    ["/" .. element] = function()
      local whole = table.concat(runs):gsub("_x000[9AD]_", " "):gsub("%c", " "):gsub('"', "'")
      finish(whole:sub(1, (utf8.offset(whole, LONGEST_CELL + 1) or 0) - 1))
      runs = {}
    end,
  }
end

---@param id integer
---@param code string? for a format that is not built in
---@return "date"|"percent"|false
local function style_of(id, code)
  if not code then
    return (id == 9 or id == 10) and "percent" or ((id >= 14 and id <= 22) or (id >= 45 and id <= 47)) and "date"
  end
  code = code:sub(1, 255):lower():gsub('"[^"]*"', ""):gsub("[\\_*].", ""):gsub("%[[^%]]*%]", "")
  return code:find("%%") and "percent" or (code:find("[dmyh]") and not code:find("[0#]")) and "date" or false
end

---@param book emshield.Workbook
---@param part string
local function read_styles(book, part)
  local codes, count = {}, nil
  parse(book.archive, part, {
    numFmt = function(format) codes[format.numFmtId or ""] = format.formatCode end,
    cellXfs = function() count = 0 end,
    ["/cellXfs"] = function() count = nil end,
    xf = function(style)
      if not count then return end
      book.styles[count], count = style_of(tonumber(style.numFmtId) or 0, codes[style.numFmtId]), count + 1
    end,
  })
end

---@param archive emshield.Archive
---@return emshield.Workbook
function xlsx.open(archive)
  local book = { archive = archive, sheets = {}, strings = {}, styles = {} }
  local main = relations(archive, "", "").officeDocument or zip.fail(archive, "it names no main part")
  local parts = relations(archive, main:match("^(.-)([^/]*)$"))
  parse(archive, main, { sheet = function(sheet)
    local key = tables.filter(sheet, function(attribute) return attribute:find(":id$") end)[1]
    table.insert(book.sheets, { name = sheet.name or "", is_hidden = (sheet.state or "visible") ~= "visible",
      part = parts[sheet[key]] or zip.fail(archive, "a sheet has no part") })
  end })
  if parts.sharedStrings then
    local count = 0
    parse(archive, parts.sharedStrings, rich_text(function(text)
      book.strings[count], count = text, count + 1
    end, "si"))
  end
  if parts.styles then read_styles(book, parts.styles) end
  return book
end

---@param book emshield.Workbook
---@param reference string such as "B12"
---@return integer row
---@return integer column
local function place_of(book, reference)
  local letters, digits = reference:match("^(%u%u?%u?)(%d%d?%d?%d?%d?%d?%d?)$")
  local row, column = tonumber(digits) or 0, 0
  for k = 1, #(letters or "") do column = 26 * column + letters:byte(k) - 64 end
  if row < 1 or row > MOST_ROWS or column > MOST_COLUMNS then
    zip.fail(book.archive, errors.show(reference) .. " is no cell")
  end
  return row, column
end

---@param book emshield.Workbook
---@param cell table its attributes
---@param value string
---@return string
local function text_of(book, cell, value)
  if cell.t == "s" then return book.strings[tonumber(value)] or zip.fail(book.archive, "a cell lacks its text") end
  if cell.t == "b" then return value == "0" and "FALSE" or "TRUE" end
  local number, style = (cell.t or "n") == "n" and tonumber(value), book.styles[tonumber(cell.s) or 0]
  if not number then return (value:gsub('[%c"]', " ")) end
  -- A spreadsheet turns "1.5" into the first of May, whose serial number would pass for a value.
  if style == "date" then return "a date" end
  if style == "percent" then return ("%.15e%%"):format(100 * number) end
  return value:find("^%-?[1-9]%d?%d?%.%d%d%d$") and value .. "0" or value -- so that its point cannot part thousands
end

---@param book emshield.Workbook
---@param part string
---@return string content
function xlsx.text(book, part)
  local grid, widths, last_row, cells, bytes = {}, {}, 0, 0, 0
  ---@param row integer
  ---@param column integer
  ---@param text string
  local function put(row, column, text)
    if text == "" then return end
    local width = widths[row] or 0
    cells, bytes = cells + math.max(1, column - width), bytes + #text
    if cells > MOST_CELLS or bytes > zip.MOST_BYTES or row > MOST_ROWS then
      errors.fail("%s: a sheet is past the limit of %d cells or %d MiB; export its table as CSV", book.archive.path,
        MOST_CELLS, zip.MOST_BYTES >> 20)
    end
    grid[row] = grid[row] or {}
    grid[row][column], widths[row], last_row = text, math.max(width, column), math.max(last_row, row)
  end
  local row, column, cell = 0, 0, {}
  local handlers = rich_text(function(text) put(row, column, text) end, "is")
  function handlers.row(attributes) row, column = attributes.r and place_of(book, "A" .. attributes.r) or row + 1, 0 end
  function handlers.c(attributes)
    cell, column = attributes, column + 1
    if cell.r then row, column = place_of(book, cell.r) end
  end
  function handlers.f() put(row, column, cell.t == "str" and "" or xlsx.UNCOMPUTED) end
  handlers["/v"] = function(value) put(row, column, text_of(book, cell, value)) end
  -- A merged heading or label stands for each of its cells.
  function handlers.mergeCell(merged)
    local first, last = (merged.ref or ""):match("^([^:]*):(.*)$")
    if not first then return end
    local top, left = place_of(book, first)
    local bottom, right = place_of(book, last)
    local text = grid[top] and grid[top][left]
    if not text then return end
    for each_row = top, math.min(bottom, last_row) do
      for each_column = left, right do put(each_row, each_column, text) end
    end
  end
  parse(book.archive, part, handlers)

  local lines = {}
  for number = 1, last_row do
    local line = grid[number] or {}
    for k = 1, widths[number] or 0 do line[k] = line[k] or "" end
    lines[number] = table.concat(line, "\t")
  end
  return table.concat(lines, "\n")
end

return xlsx
