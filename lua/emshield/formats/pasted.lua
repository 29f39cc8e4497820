-- A table, or else a Touchstone file that was pasted into a spreadsheet or under a title.
local errors = require "emshield.support.errors"
local table_format = require "emshield.formats.table"
local tables = require "emshield.support.tables"
local text = require "emshield.formats.text"
local touchstone = require "emshield.formats.touchstone"

local pasted = tables.merge(table_format)

local LONGEST_PREAMBLE = 500 -- lines

---@return boolean
function pasted.recognises() return true end

---@param content string
---@return string? network with blanks between its cells and no titles; nil without an option line
local function network_in(content)
  local head, is_open, follows_numbers = {}, false, false
  for number, line, position in text.lines(content) do
    local spaced = line:sub(1, 1000):gsub("[,;\"']", " ")
    local has_numbers = spaced:find("^%s*[%d.]+%S*%s+[%d.+-]") ~= nil
    if has_numbers and (is_open or follows_numbers) or number > LONGEST_PREAMBLE then
      if not is_open then return nil end
      local has_decimal_commas = line:find("[%d.][;%s]+[%d+-]") and not line:find(",%s")
      local rows = content:sub(position):gsub(has_decimal_commas and '[;"]' or '[,"]', " ")
      return table.concat(head, "\n") .. "\n" .. rows
    end
    follows_numbers = has_numbers
    is_open = is_open or (spaced:find("^%s*[#[]") ~= nil and touchstone.is_opening(spaced))
    head[number] = is_open and spaced:find("^%s*[#[]") and spaced or ""
  end
end

---Names that its user wrote over the columns count first, and its option line only where those will not do.
---@param path string
---@param content string
---@param sheet emshield.SheetLook? of a workbook's sheet whose cells are parted by tabs
---@return emshield.Reader
---@return boolean has_frequency
function pasted.open(path, content, sheet)
  local network = network_in(content)
  if not network then return table_format.open(path, content, sheet) end
  ---@type emshield.Reader
  local function as_table(options, role) return table_format.open(path, content, sheet)(options, role) end
  return function(options, role)
    if options.column or options.real or options.is_material then return as_table(options, role) end
    if options.ports then return touchstone.open(path, network)(options, role) end
    local ok, traces = errors.try(as_table, options, role)
    return ok and traces or touchstone.open(path, network)(options, role)
  end, true
end

return pasted
