-- Splits a text into blocks of rows, each with the header that stands before it.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local header = require "emshield.formats.table.header"
local lines = require "emshield.formats.table.lines"
local numbers = require "emshield.formats.table.numbers"
local rows = require "emshield.formats.rows"
local settings = require "emshield.formats.table.settings"
local tables = require "emshield.support.tables"
local text = require "emshield.formats.text"
local units = require "emshield.support.units"
local vocabulary = require "emshield.formats.table.words"

local blocks = {}

local MOST_COLUMNS, MOST_CELLS = 20000, 100000000

-- "anywhere" marks a row of totals wherever it stands; "first" could also be a remark after a true row.
local SUMMARIES = vocabulary.grouped {
  anywhere = "total totals subtotal sum summe gesamt celkem somme totale suma mean average avg mittelwert moyenne "
    .. "durchschnitt promedio",
  first = "min minimum max maximum median std stdev sd deviation count range",
}

---@class emshield.Block
---@field header emshield.Header
---@field settings emshield.Settings
---@field width integer
---@field runs emshield.Run[]
---@field rows integer
---@field first_cells string[]
---@field is_far boolean its preamble is longer than the search for a header
---@field problem string? the first bad row, after its line's number, which matters only if the block is used
---@field footer integer? its first line
---@field summary integer? the first line of totals or means, which is left out
---@field incomplete integer? the first line that lacks its frequency or all of its values, and is left out
---@field titles emshield.TextLine[] the text above its header
---@field marked integer[] the lines of rows whose note says "mean" or "total", which need not be true of the row

---@class emshield.TableText
---@field path string
---@field content string
---@field separator string
---@field has_cells boolean? it is a workbook's sheet, whose numbers were never text and whose cells cannot slip
---@field hidden table<integer, true> a sheet's hidden columns
---@field scales table<integer, emshield.ShownScale> by column, where a sheet shows other numbers than it stores
---@field titles emshield.TextLine[]? that stood above a table that was turned
---@field note string?

---Whether a line would be a row like the block's first, but for its empty cells.
---@param entry emshield.TextLine
---@param block emshield.Block
---@return boolean
local function is_incomplete(entry, block)
  if not entry.cells or numbers.count(entry.cells) == 0 or #entry.cells > block.width then return false end
  -- Without its first number, a row with another label may be another sample's, at the frequency above it.
  local leads = true
  for index, cell in ipairs(entry.cells) do
    local first = block.first_cells[index] or ""
    local is_label = not numbers.is_number(first) and (leads or cell == first)
    leads = leads and (is_label or cell ~= "")
    if not (numbers.is_blank(cell) or is_label or numbers.is_number(cell)) then return false end
  end
  return true
end

---Text among the rows, or after them, is a bad row if it could be meant for one.
---@param block emshield.Block
---@param entries emshield.TextLine[]
---@param is_footer boolean
local function judge_text(block, entries, is_footer)
  for index, entry in ipairs(entries) do
    if header.is_marker(entry) and is_footer then return end
    -- Frequencies may be formulas that a workbook saved without their values.
    local is_uncomputed = index > 1 and entry.text:find("^%s*=%?") and entries[index - 1].text:find("^%s*=%?")
    if entry.is_summary or (is_footer and entry.text:find("^[,;\t]+[^,;\t]*%d[,;\t]*$")) then -- with no frequency
      block.summary = block.summary or entry.line
    elseif is_incomplete(entry, block) and not block.footer then
      block.incomplete = block.incomplete or entry.line
    elseif not entry.is_comment and not header.is_marker(entry) and (is_uncomputed or entry.text:find("%w")) then
      if is_footer and not (is_uncomputed or entry.text:find('^[%s"+.,;-]*[%d#]')) then
        block.footer = block.footer or entry.line
      else
        block.problem = block.problem
          or ("%d: %s is not a row of numbers; mend it, or start it with !"):format(entry.line, errors.show(entry.text))
      end
    end
  end
end

---@param list emshield.Block[] gets a block, if the text starts one
---@param preamble emshield.TextLine[] the text since the last row
---@param separator string
---@param cells string[] of the row that follows it
---@param next_line string which is wider if that row ends in blank cells
local function take_text(list, preamble, separator, cells, next_line)
  local found, previous = header.find(preamble, separator, #cells), list[#list]
  if not (found[1] or previous) then
    found = header.find(preamble, separator, math.max(#cells, #lines.split(next_line, separator)))
  end
  if previous then
    local is_named = found.has_frequency or (found[1] and found[1].name:lower() == "x")
    local has_marker = tables.filter(preamble, header.is_marker)[1]
    if not (is_named or has_marker) and (previous.header[1] or #cells == previous.width) then
      return judge_text(previous, preamble, false)
    end
    judge_text(previous, table.move(preamble, 1, found.first and found.first - 1 or #preamble, 1, {}), true)
  end
  local width = found[1] and #found or #cells
  local surplus = cells[width + 1] or ""
  if units.of_label(surplus) and not tonumber(surplus) then width = width + 1 end -- a column of units needs no name
  local above = (found.top or #preamble + 1) - 1
  local titles = table.move(preamble, math.max(1, above - header.FARTHEST), above, 1, {})
  local block = { header = found, settings = settings.of(preamble, titles), width = width, runs = {}, rows = 0,
                  marked = {}, titles = titles, first_cells = cells, is_far = #preamble > header.FARTHEST }
  if found.last then judge_text(block, table.move(preamble, found.last + 1, #preamble, 1, {}), false) end
  local last = not (found.last or previous) and preamble[#preamble]
  if last and last.cells and last.cells[1] == "" and is_incomplete(last, block) then block.incomplete = last.line end
  list[#list + 1] = block
end

---@param cells string[]
---@param block emshield.Block
---@return "summary"|"marked"|nil kind "marked" for a full row with such a word after its numbers
local function summary_kind(cells, block)
  local after_number = false
  for index, cell in ipairs(cells) do
    local words = cell:sub(1, 40):lower()
    local place = SUMMARIES[words:match("^%a+")] or SUMMARIES[words:match("^%a+ (%a+)%W*$")]
    if place and cell ~= block.first_cells[index] then -- and not a detector's name on every row
      if not after_number then return "summary" end
      if place == "anywhere" and words:find("^%a+%W*$") then
        return numbers.count(cells) < numbers.count(block.first_cells) and "summary" or "marked"
      end
    end
    after_number = after_number or numbers.is_number(cell)
  end
end

---@param cells string[]
---@param preamble emshield.TextLine[]
---@param separator string
---@return boolean
local function is_row(cells, preamble, separator)
  if numbers.count(cells, 2) < 2 then return false end
  if tonumber(cells[1]) then return true end
  local first = tables.filter(cells, function(cell) return cell ~= "" end)[1]
  if header.is_frequency(first) then return false end
  -- A header may number its specimens on a line of their own, which has nothing under any frequency.
  local found = header.find(preamble, separator, #cells)
  return not found.has_frequency or header.frequency_in(tables.map(found, function(heading, index)
    return (cells[index] or "") ~= "" and heading.title or nil
  end)) ~= nil
end

---@param block emshield.Block
---@param source emshield.TableText
---@param cells string[] of a row
---@param position integer where that row starts
---@param line integer
---@return integer count of that row and the like ones after it, which the block gets
---@return integer position after them
local function take_rows(block, source, cells, position, line)
  if block.width > MOST_COLUMNS then errors.fail("%s: is past the limit of %d columns", source.path, MOST_COLUMNS) end
  local has_surplus = numbers.count(table.move(cells, block.width + 1, #cells, 1, {})) > 0 and not source.has_cells
  if has_surplus or (source.separator == " " and #cells ~= block.width) then
    block.problem = block.problem
      or ("%d: the row has %d cells, and the table %d columns"):format(line, #cells, block.width)
  end
  local count, following = core.count_rows(source.content, position, source.separator, block.width)
  rows.append(block, { position = position, line = line, rows = count })
  if block.rows * block.width > MOST_CELLS then
    errors.fail("%s: is past the limit of %d cells", source.path, MOST_CELLS)
  end
  return count, following
end

---Lua looks at a line only where the text changes its nature. The rows that follow it alike are counted in C.
---@param source emshield.TableText
---@return emshield.Block[]
function blocks.split(source)
  local content, separator = source.content, source.separator
  local list, preamble, position, number = {}, tables.join(source.titles or {}), 1, 1
  while position <= #content do
    local line, following = text.line_at(content, position)
    local remark, count = lines.comment_in(line), 1
    local cells = remark and {} or lines.split(line, separator)
    local kind = list[1] and #preamble <= header.FARTHEST and numbers.count(cells, 1) == 1
      and summary_kind(cells, list[#list])
    local is_total = kind == "summary" and core.count_rows(content, position, separator, list[#list].width) == 1
    if not is_total and is_row(cells, preamble, separator) then
      if preamble[1] or not list[1] then
        take_text(list, preamble, separator, cells, following <= #content and text.line_at(content, following) or "")
      end
      count, following = take_rows(list[#list], source, cells, position, number)
      if kind == "marked" and count == 1 then table.insert(list[#list].marked, number) end
      preamble = {}
    elseif #line > lines.LONGEST_HEADER and header.frequency_in(lines.split(line:sub(1, 1000), separator)) then
      errors.fail("%s:%d: is longer than %d bytes, which is the limit on a header", source.path, number,
        lines.LONGEST_HEADER)
    elseif remark or cells[1] then
      preamble[#preamble + 1] = { line = number, text = (remark or line):sub(1, lines.LONGEST_HEADER),
                                  is_comment = remark ~= nil, is_summary = is_total,
                                  cells = not remark and cells or nil }
    end
    position, number = following, number + count
  end
  if not list[1] then errors.fail("%s: has no rows of two or more numbers", source.path) end
  judge_text(list[#list], preamble, true)
  return list
end

return blocks
