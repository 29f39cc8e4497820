-- Workbooks: chooses the sheets, and reads each as a table.
local errors = require "emshield.support.errors"
local pasted = require "emshield.formats.pasted"
local selection = require "emshield.formats.selection"
local tables = require "emshield.support.tables"
local text = require "emshield.formats.text"
local xlsx = require "emshield.formats.xlsx"
local zip = require "emshield.formats.zip"

local workbook = { name = "workbook", options = tables.join({ "sheet", "hidden" }, pasted.options), is_binary = true }

local ZIP, COMPOUND_FILE = "PK\3\4", "\208\207\17\224"
local ENCRYPTED = ("EncryptedPackage"):gsub(".", "%0\0")
local UNCOMPUTED = "; the sheet has formulas without a saved value (" .. xlsx.UNCOMPUTED
  .. "), so choose a column of values with 'column', or recalculate it in a spreadsheet and save it"

---@param _ string
---@param bytes string
---@return boolean
function workbook.recognises(_, bytes)
  return bytes:sub(1, 4) == ZIP or bytes:sub(1, 4) == COMPOUND_FILE
end

---@param path string
---@param bytes string
---@return emshield.Workbook
local function open_book(path, bytes)
  if bytes:sub(1, 4) == COMPOUND_FILE then
    errors.fail("%s: %s", path, bytes:find(ENCRYPTED, 1, true) and "is encrypted; save a copy without the password"
      or "is a workbook of the old kind (.xls); save it as .xlsx, or export the sheet as CSV")
  end
  local archive = zip.open(path, bytes)
  if not archive.parts["_rels/.rels"] or archive.parts["xl/workbook.bin"] then
    errors.fail("%s: is an archive, or a workbook that is not .xlsx; save it as that, or export the sheet as CSV", path)
  end
  return xlsx.open(archive)
end

---Parses a sheet the first time that it is needed.
---@param book emshield.Workbook
---@param sheet table gets its `reader`, or else its `problem`, and `has_frequency`
---@return table sheet
local function opened(book, sheet)
  if sheet.reader or sheet.problem then return sheet end
  local file = { path = ("%s[%s]"):format(book.archive.path, sheet.name) }
  file.content, sheet.look = xlsx.text(book, sheet.part)
  local ok, result, has_frequency = errors.try(function()
    text.decode(file)
    -- A sheet without a tab has one column, into which the text of a table was pasted.
    return pasted.open(file.path, file.content, file.content:find("\t") and sheet.look)
  end)
  if ok then
    sheet.reader, sheet.has_frequency = result, has_frequency
  else
    sheet.problem = result
  end
  sheet.is_uncomputed = file.content:find(xlsx.UNCOMPUTED, 1, true) ~= nil
  return sheet
end

---@param book emshield.Workbook
---@param sheets table[]
---@return table[] sheets the visible ones that hold a table: with a frequency's name, if any has one
local function with_tables(book, sheets)
  local visible = tables.filter(sheets, function(sheet) return not sheet.is_hidden and opened(book, sheet) end)
  for _, sign in ipairs { "has_frequency", "reader", "is_uncomputed" } do
    local found = tables.filter(visible, function(sheet) return sheet[sign] end)
    if found[1] then return found end
  end
  return #visible == 1 and visible or {}
end

---@param book emshield.Workbook
---@param wanted string|integer
---@return table[]
local function named(book, wanted)
  local found, by_pattern = selection.named(book.sheets, tostring(wanted), function(sheet) return sheet.name end)
  if math.type(wanted) and found[1] and book.sheets[wanted] and found[1] ~= book.sheets[wanted] then
    errors.fail("%s: sheet %d is %s, and another is named \"%d\"; give the option 'sheet' a name, in quotes",
      book.archive.path, wanted, errors.show(book.sheets[wanted].name), wanted)
  end
  if not by_pattern then return { found[1] or book.sheets[wanted] } end
  book.offered = tables.map(with_tables(book, book.sheets), "name")
  return with_tables(book, found)
end

---@param book emshield.Workbook
---@param wanted (string|integer)[]?
---@param role string? a reference or a noise floor need not have the specimen's sheet
---@return table[]
local function chosen_sheets(book, wanted, role)
  local path, chosen = book.archive.path, {}
  for _, one in ipairs(wanted or {}) do
    local found = named(book, one)
    if not (found[1] or role) then
      errors.fail("%s: has no sheet %s; it has %s", path, errors.show(one), selection.names(book.sheets))
    end
    chosen = tables.join(chosen, found)
  end
  if chosen[1] then return chosen end
  chosen = with_tables(book, book.sheets)
  if chosen[2] then
    errors.fail("%s: several sheets hold a table (%s); choose one with the option 'sheet'", path,
      selection.names(chosen))
  end
  return chosen[1] and chosen
    or errors.fail("%s: no visible sheet has rows of two or more numbers (%s)", path, selection.names(book.sheets))
end

---@param look emshield.SheetLook
---@return string? note
local function hidden_note(look)
  local parts = {}
  if look.hidden_rows[1] then
    parts[1] = ("its hidden rows (%s) are left out"):format(selection.listed(look.hidden_rows, tostring))
  end
  if next(look.hidden_columns) then
    parts[#parts + 1] = ("its hidden columns (%s) are passed over, unless they are named or no other will do"):format(
      selection.listed(tables.keys(look.hidden_columns), tostring))
  end
  return parts[1] and table.concat(parts, ", and ") .. "; the option 'hidden' = \"read\" takes them like the rest"
end

---@param path string
---@param bytes string
---@return emshield.Reader
function workbook.open(path, bytes)
  local book = open_book(path, bytes)
  return function(options, role)
    book.takes_hidden = options.hidden == "read"
    return tables.flatten(tables.map(chosen_sheets(book, options.sheet, role), function(sheet)
      local ok, traces = false, opened(book, sheet).problem
      if sheet.reader then ok, traces = errors.try(sheet.reader, options, role) end
      local note = hidden_note(sheet.look)
      if not ok then
        errors.fail("%s%s%s", traces, sheet.is_uncomputed and UNCOMPUTED or "", note and "; " .. note or "")
      end
      for _, trace in ipairs(traces) do
        trace.path, trace.sheet, trace.has_other_sheets = path, sheet.name, #book.sheets > 1
        trace.offered = tables.merge(trace.offered, { sheet = book.offered })
        trace.notes[#trace.notes + 1] = note
        trace.origin = ("%s of sheet %s"):format(trace.origin, errors.show(sheet.name))
      end
      return traces
    end))
  end
end

return workbook
