-- The sheets of an .xlsx file (ECMA-376, SpreadsheetML), each as tab-separated text with a line for each row.
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local number_format = require "emshield.formats.number_format"
local tables = require "emshield.support.tables"
local with_primes = require("emshield.formats.text").with_primes
local zip = require "emshield.formats.zip"

local xlsx = {}

local MOST_ROWS, MOST_COLUMNS, MOST_CELLS, LONGEST_CELL = 1 << 20, 1 << 14, 10000000, 200
local PLAIN = {}

xlsx.UNCOMPUTED = "=?" -- stands for a formula whose value was never saved

---@class emshield.Workbook
---@field archive emshield.Archive
---@field sheets { name: string, part: string, is_hidden: boolean }[]
---@field strings string[] that the sheets share, from index 0
---@field styles emshield.NumberFormat[] from index 0
---@field is_stale boolean? its writer asks for every formula to be computed when it is opened
---@field takes_hidden boolean? whether hidden rows and columns count as any other
---@field offered string[]? the sheets that hold a table, once a pattern has chosen among them

---How a sheet is shown, where that differs from what it stores.
---@class emshield.SheetLook
---@field hidden_rows integer[] those that hold a number
---@field hidden_columns table<integer, true> those that hold anything
---@field column_scales table<integer, emshield.ShownScale>
---@field row_scales table<integer, emshield.ShownScale>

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
      local handler = handlers[name] or handlers[name:match(":(.*)")]
      if handler then handler(attributes) end
    end,
    EndElement = function(_, name)
      local handler = handlers["/" .. (name:match(":(.*)") or name)]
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

---@param folder string with its closing slash
---@param target string a URI, which may be relative to that
---@return string part
local function resolved(folder, target)
  target = target:gsub("\\", "/")
  local steps = {}
  for step in (target:find("^/") and target or folder .. target):gmatch("[^/]+") do
    if step == ".." then table.remove(steps) elseif step ~= "." then table.insert(steps, step) end
  end
  return table.concat(steps, "/")
end

---@param archive emshield.Archive
---@param folder string with its closing slash
---@param name string
---@return table<string, string> parts that it refers to, by identifier and by type
local function relations(archive, folder, name)
  local parts = {}
  parse(archive, folder .. "_rels/" .. name .. ".rels", { Relationship = function(link)
    local part = resolved(folder, link.Target or "")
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
      local whole = with_primes(with_primes(table.concat(runs), "”"), '"')
      whole = whole:gsub("_x000[9AD]_", " "):gsub("%c", " "):gsub('"', "'")
      finish(whole:sub(1, (utf8.offset(whole, LONGEST_CELL + 1) or 0) - 1))
      runs = {}
    end,
  }
end

---@param attribute string?
---@return boolean
local function is_true(attribute) return attribute == "1" or attribute == "true" end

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
      book.styles[count] = number_format.of(tonumber(style.numFmtId) or 0, codes[style.numFmtId])
      count = count + 1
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
  end, calcPr = function(settings) book.is_stale = is_true(settings.fullCalcOnLoad) end })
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
---@return emshield.ShownScale?
local function text_of(book, cell, value)
  if value == "" then return "" end
  if cell.t == "s" then return book.strings[tonumber(value)] or zip.fail(book.archive, "a cell lacks its text") end
  if cell.t == "b" then return value == "0" and "FALSE" or "TRUE" end
  local number, style = (cell.t or "n") == "n" and tonumber(value), book.styles[tonumber(cell.s) or 0] or PLAIN
  if not number then return (value:gsub('[%c"]', " ")) end
  -- A spreadsheet turns "1.5" into the first of May, whose serial number would pass for a value.
  if style.is_date then return "a date" end
  if style.is_percent then return ("%.15e%%"):format(100 * number) end
  local is_scaled = style.scale and number >= (style.scale.from or -math.huge)
  -- One more digit, so that its point cannot part thousands.
  return value:find("^%-?[1-9]%d?%d?%.%d%d%d$") and value .. "0" or value, is_scaled and style.scale or nil
end

---@param line emshield.ShownScale? of a row or a column so far
---@param scale emshield.ShownScale of a further cell
---@return emshield.ShownScale
local function with_cell(line, scale)
  line = line or { divisor = scale.divisor, hertz = scale.hertz }
  local is_alike = line.divisor == scale.divisor and line.count ~= 0
  line.count = is_alike and (line.count or 0) + 1 or 0
  return line
end

---A program that cannot compute a formula saves 0 as its value.
---@param grid string[][] gets a mark in place of each such value
---@param formulas table<integer, integer[]> the rows that hold one, by column
---@param is_stale boolean? so that a column of zeros is enough, and the whole sheet need not be
local function mark_dummies(grid, formulas, is_stale)
  local zero_columns, count, has_values = {}, 0, false
  for column, rows in pairs(formulas) do
    local is_zero = true
    for _, row in ipairs(rows) do is_zero = is_zero and tonumber((grid[row][column]:gsub("%%$", ""))) == 0 end
    if is_zero then zero_columns[column], count = rows, count + #rows else has_values = true end
  end
  if not is_stale and (has_values or count < 2) then return end
  for column, rows in pairs(zero_columns) do
    for _, row in ipairs(rows) do grid[row][column] = xlsx.UNCOMPUTED end
  end
end

---@param grid table<integer, string[]>
---@param hidden { rows: integer[], spans: number[][] } as the sheet lists them
---@param look emshield.SheetLook gets those that hold something
local function note_hidden(grid, hidden, look)
  look.hidden_rows = tables.filter(hidden.rows, function(row)
    for _, text in pairs(grid[row] or {}) do
      if text:find("^%s*[+-]?[%d.,]+[%deE+-]*%s*$") then return true end
    end
  end)
  if not hidden.spans[1] then return end
  local used = {}
  for _, line in pairs(grid) do
    for column in pairs(line) do used[column] = true end
  end
  for column in pairs(used) do
    for _, span in ipairs(hidden.spans) do
      if column >= span[1] and column <= span[2] then look.hidden_columns[column] = true end
    end
  end
end

---@param book emshield.Workbook
---@param part string
---@return string content
---@return emshield.SheetLook
function xlsx.text(book, part)
  local look = { hidden_rows = {}, hidden_columns = {}, column_scales = {}, row_scales = {} }
  local formulas, hidden = {}, { rows = {}, spans = {} }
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
  function handlers.col(span)
    if not (is_true(span.hidden) or tonumber(span.width) == 0) then return end
    table.insert(hidden.spans, { tonumber(span.min) or 0, tonumber(span.max) or 0 })
  end
  function handlers.row(attributes)
    row, column = attributes.r and place_of(book, "A" .. attributes.r) or row + 1, 0
    if is_true(attributes.hidden) or tonumber(attributes.ht) == 0 then table.insert(hidden.rows, row) end
  end
  function handlers.c(attributes)
    cell, column = attributes, column + 1
    if cell.r then row, column = place_of(book, cell.r) end
  end
  function handlers.f()
    if cell.t == "str" then return end
    put(row, column, xlsx.UNCOMPUTED)
    formulas[column] = formulas[column] or {}
    table.insert(formulas[column], row)
  end
  handlers["/v"] = function(value)
    local text, scale = text_of(book, cell, value)
    put(row, column, text)
    if not scale then return end
    look.column_scales[column] = with_cell(look.column_scales[column], scale)
    look.row_scales[row] = with_cell(look.row_scales[row], scale)
  end
  -- Dropdowns, sparklines and controls follow the cells, and use some of the same names.
  handlers["/sheetData"] = function()
    for _, name in ipairs { "row", "c", "f", "/v", "/is" } do handlers[name] = nil end
    mark_dummies(grid, formulas, book.is_stale)
  end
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
  if not book.takes_hidden then note_hidden(grid, hidden, look) end
  for _, number in ipairs(look.hidden_rows) do grid[number], widths[number] = nil, nil end

  local lines = {}
  for number = 1, last_row do
    local line = grid[number] or {}
    for k = 1, widths[number] or 0 do line[k] = line[k] or "" end
    lines[number] = table.concat(line, "\t")
  end
  return table.concat(lines, "\n"), look
end

return xlsx
