-- Splits a text into blocks of rows, each with the header that stands before it.
local errors = require "emshield.support.errors"
local headers = require "emshield.measurement.headers"
local numbers = require "emshield.measurement.numbers"
local tables = require "emshield.support.tables"
local text = require "emshield.measurement.text"

local blocks = {}

local SEPARATORS = { "\t", ";", "|", ",", " " } -- the first wins a tie; " " is any run of blanks
local LINES_SAMPLED, ROWS_SAMPLED, LONGEST_HEADER = 5000, 100, 20000
local MOST_CAPTURES = 32 -- in a Lua pattern

---@class emshield.Block
---@field names string[] of the columns; "" where the file gives none
---@field cells string[][] by column, then by row
---@field lines integer[]
---@field frequency_unit string? as the text before it declares
---@field value_unit string?
---@field problem { line: integer, text: string }? the first bad row, which matters only if the block is used
---@field skipped integer? the first line of a footer

---@param line string
---@return string[]
local function split_blanks(line)
  local cells = {}
  for word in line:gmatch("%S+") do
    if cells[1] and not tonumber(word) and numbers.is_unit(word) then
      cells[#cells] = cells[#cells] .. " " .. word
    else
      cells[#cells + 1] = word
    end
  end
  return cells
end

---@param line string
---@param separator string
---@return string[] cells trimmed, unquoted, and without the empty ones at the end
local function split(line, separator)
  local quoted = line:find('"', 1, true)
  if quoted then
    line = line:gsub('"[^"]*"', function(field) return (field:gsub("%" .. separator, "\0")) end)
  end
  local cells = {}
  if separator == " " then
    cells = split_blanks(line)
  else
    for cell in (line .. separator):gmatch("([^" .. separator .. "]*)" .. separator) do cells[#cells + 1] = cell end
  end
  if quoted or line:find("[ \t]") then
    for k, cell in ipairs(cells) do
      cells[k] = text.trim(quoted and cell:gsub('^%s*="', '"'):gsub('"', ""):gsub("%z", separator) or cell)
    end
  end
  while cells[#cells] == "" do cells[#cells] = nil end
  return cells
end

---@param cells string[]
---@param enough integer?
---@return integer
local function count_numbers(cells, enough)
  local count = 0
  for _, cell in ipairs(cells) do
    if numbers.is_number(cell) then count = count + 1 end
    if count == enough then break end
  end
  return count
end

---@param line string
---@return string? remark the line without its marker, if it is a comment
local function comment_in(line)
  if line:find('^%s*"?#%u[%u/0]*[!?]') or line:find('^%s*"?#N/A') then return nil end -- a spreadsheet's error
  local quote, remark = line:match('^%s*("?)[!#%%]+(.*)')
  return remark and quote .. remark or line:match("^%s*//(.*)")
end

---The separator that turns the most cells into numbers.
---@param content string
---@return string?
local function find_separator(content)
  local scores, seen = {}, 0
  for number, line in text.lines(content) do
    local is_row = false
    for index, separator in ipairs(comment_in(line) and {} or SEPARATORS) do
      local cells = tables.filter(split(line, separator), function(cell) return cell ~= "" end)
      local count = count_numbers(cells)
      if count >= 2 then scores[index], is_row = (scores[index] or 0) + count / #cells, true end
    end
    seen = seen + (is_row and 1 or 0)
    if seen == ROWS_SAMPLED or number == LINES_SAMPLED then break end
  end
  local best = nil
  for index in ipairs(SEPARATORS) do
    if scores[index] and (not best or scores[index] > scores[best]) then best = index end
  end
  return SEPARATORS[best]
end

---@param names string[]
---@return boolean
local function has_frequency(names)
  for _, name in ipairs(names) do
    if not numbers.is_number(name) and headers.meaning(name).kind == "frequency" then return true end
  end
  return false
end

---A header may hold its separator inside a name, so several readings are tried against the width of the rows.
---@param line string
---@param separator string
---@param width integer
---@return string[]
local function split_header(line, separator, width)
  local guarded = line:gsub("[(%[][^()%[%]]*[)%]]", function(group) return (group:gsub("%" .. separator, "\1")) end)
  local readings = { split(guarded, separator), (split(line, separator)) }
  if separator == " " then
    readings = { split(text.trim(line):gsub("%s%s+", "\t"), "\t"), split(guarded:gsub(" +([(%[])", "\1%1"), " "),
                 (split(guarded:gsub("([)%]])%s", "%1\t"), "\t")) }
  end
  local chosen = readings[1]
  for _, names in ipairs(readings) do
    if #chosen ~= width and #names == width then chosen = names end
  end
  return tables.map(chosen, function(name) return (name:gsub("\1", separator)) end)
end

---@param cells string[]
---@return boolean
local function are_units(cells)
  for _, cell in ipairs(cells) do
    if headers.meaning(cell).unit and not cell:find("%d") then return count_numbers(cells) == 0 end
  end
  return false
end

---@class emshield.TextLine
---@field line integer
---@field text string
---@field is_comment boolean

---@param entry emshield.TextLine
---@return string? unit from a line such as "FREQ UNIT Hz"
local function declared_unit(entry)
  local unit = entry.text:lower():match("%f[%a]units?%f[%A]%W*(%w+)%W*$")
  return unit and headers.meaning(unit).unit
end

---The nearest line that names a frequency, and best one as wide as the rows.
---@param preamble emshield.TextLine[]
---@param separator string
---@param width integer
---@return string[]? names
---@return integer? place in the preamble, of the header's last line
local function find_header(preamble, separator, width)
  local best, place
  for index = #preamble, math.max(1, #preamble - 50), -1 do
    local names = split_header(preamble[index].text:sub(1, LONGEST_HEADER), separator, width)
    -- Settings such as "Centre frequency;900" or "x-Unit;Hz" look much like a header.
    local has_numbers = count_numbers(names) > 0
    local is_setting = declared_unit(preamble[index]) or (has_numbers and index < #preamble)
    local fits = #names == width or (#names >= 2 and not (best or has_numbers or preamble[index].is_comment))
    if fits and not is_setting and has_frequency(names) then
      best, place = names, index
      if #names == width then break end
    end
  end
  if not best then return nil end
  -- Names and units may stand on two lines.
  local above = place > 1 and split_header(preamble[place - 1].text:sub(1, LONGEST_HEADER), separator, width) or {}
  if #above >= #best and are_units(best) and has_frequency(above) and headers.meaning(best[1]).rest == "" then
    best = tables.map(above, function(name, k) return text.trim(name .. " " .. (best[k] or "")) end)
  end
  return best, place
end

---@param entry emshield.TextLine
---@return boolean
local function is_marker(entry)
  return entry.text:upper():find('^[%s"]*BEGIN') ~= nil or entry.text:upper():find('^[%s"]*END%f[%W]') ~= nil
end

---@param block emshield.Block
---@param line integer
---@param problem string
local function note_problem(block, line, problem)
  block.problem = block.problem or { line = line, text = problem }
end

---Text among the rows, or after them, is a bad row if it could be meant for one.
---@param block emshield.Block
---@param preamble emshield.TextLine[]
---@param first integer
---@param last integer
---@param is_footer boolean
local function judge_text(block, preamble, first, last, is_footer)
  for index = first, last do
    local entry = preamble[index]
    if is_marker(entry) and is_footer then return end
    if not entry.is_comment and not is_marker(entry) and entry.text:find("%w") then
      if is_footer and not entry.text:find('^[%s"+.,;-]*[%d#]') then
        block.skipped = block.skipped or entry.line
      else
        note_problem(block, entry.line,
          errors.show(entry.text) .. " is not a row of numbers; mend it, or start it with !")
      end
    end
  end
end

---@param preamble emshield.TextLine[]
---@param names string[]?
---@param width integer
---@return emshield.Block
local function new_block(preamble, names, width)
  local block = { names = names or {}, cells = {}, lines = {} }
  for k = 1, names and #names or width do block.names[k], block.cells[k] = block.names[k] or "", {} end
  for _, entry in ipairs(preamble) do
    local unit = declared_unit(entry)
    if unit then block[unit:find("hz") and "frequency_unit" or "value_unit"] = unit end
  end
  return block
end

---@param list emshield.Block[]
---@param preamble emshield.TextLine[] the text since the last row
---@param separator string
---@param width integer of the row that follows it
local function take_text(list, preamble, separator, width)
  local names, place = find_header(preamble, separator, width)
  local previous, marked = list[#list], false
  for _, entry in ipairs(preamble) do marked = marked or is_marker(entry) end
  if previous and not (names or marked) and (previous.names[1] ~= "" or width == #previous.names) then
    return judge_text(previous, preamble, 1, #preamble, false)
  end
  if previous then judge_text(previous, preamble, 1, (place or #preamble + 1) - 1, true) end
  list[#list + 1] = new_block(preamble, names, width)
  if place then judge_text(list[#list], preamble, place + 1, #preamble, false) end
end

---@param block emshield.Block
---@param line integer
---@param cells string[]
local function add_row(block, line, cells)
  local row, columns = #block.lines + 1, block.cells
  block.lines[row] = line
  for k = 1, #columns do columns[k][row] = cells[k] or "" end
end

---A pattern for a row of bare numbers, which spares nearly every line the general splitting.
---@param width integer
---@param separator string
---@return string?
local function plain_row(width, separator)
  local cell = separator == "," and "([+-]?[%d.][%d.eE+-]*)" or "([+-]?[%d.][%d.,eE+-]*)"
  local between = separator == " " and "%s+" or " *" .. separator .. " *"
  return width <= MOST_CAPTURES and "^ *" .. cell:rep(width, between) .. "[ ;]*$" or nil
end

---@param path string
---@param content string
---@return emshield.Block[]
function blocks.split(path, content)
  local separator = find_separator(content) or errors.fail("%s: has no rows of two or more numbers", path)
  local list, preamble, pattern = {}, {}, nil
  for number, line in text.lines(content) do
    local cells = pattern and not preamble[1] and #line < LONGEST_HEADER and { line:match(pattern) }
    local is_plain = cells and cells[1]
    local remark = not is_plain and comment_in(line) or nil
    cells = is_plain and cells or not remark and split(line, separator) or {}
    if is_plain then
      add_row(list[#list], number, cells)
    elseif count_numbers(cells, 2) == 2 and (tonumber(cells[1]) or not has_frequency({ cells[1] })) then
      if preamble[1] or not list[1] then
        take_text(list, preamble, separator, #cells)
        preamble, pattern = {}, plain_row(#list[#list].cells, separator)
      end
      local block = list[#list]
      add_row(block, number, cells)
      if #cells > #block.cells or (separator == " " and #cells < #block.cells) then
        note_problem(block, number, ("the row has %d cells, and the table %d columns"):format(#cells, #block.cells))
      end
    elseif remark or cells[1] then
      preamble[#preamble + 1] = { line = number, text = remark or line, is_comment = remark ~= nil }
    end
  end
  if not list[1] then errors.fail("%s: has no rows of two or more numbers", path) end
  judge_text(list[#list], preamble, 1, #preamble, true)
  return list
end

return blocks
