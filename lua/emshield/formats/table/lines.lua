-- The lines of a table: comments, the separator, and cells.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local numbers = require "emshield.formats.table.numbers"
local tables = require "emshield.support.tables"
local text = require "emshield.formats.text"
local units = require "emshield.support.units"

local lines = {}

lines.LONGEST_PREAMBLE, lines.LONGEST_HEADER = 5000, 20000 -- lines, and bytes

local SEPARATORS = { "\t", ";", "|", ",", " " } -- the first wins a tie; " " is any run of blanks
local ROWS_SAMPLED = 100

---@param line string
---@param separator string
---@return string[] cells trimmed, unquoted, and without the empty ones at the end
function lines.split(line, separator)
  local cells = core.split_line(line, separator)
  while cells[#cells] == "" do cells[#cells] = nil end
  return cells
end

---@param line string
---@return string? remark the line without its marker, if it is a comment
function lines.comment_in(line)
  if line:find('^%s*"?#%u[%u/0]*[!?]') or line:find('^%s*"?#N/A') then return nil end -- a spreadsheet's error
  if line:find("^\t+#%d+\t") then return nil end -- numbered specimens, under a heading
  local quote, remark = line:match('^%s*("?)[!#%%]+(.*)')
  return remark and quote .. remark or line:match("^%s*//(.*)")
end

---Where blanks part the cells, "30 MHz", "44 ± 0.5" and "> 85" must each become one word.
---@param line string
---@return string
local function closed_up(line)
  if not (line:find(" ", 1, true) and line:find("^ *[%d+.-]")) then return line end
  line = line:gsub(" ± ", "±"):gsub(" %+/%- ", "±"):gsub("([<>]) ", "%1")
  return (line:gsub("%f[%D] +([%a\128-\255]%S*)", function(word) return units.of_label(word) and word end))
end

---@param line string
---@param separator string
---@return number share of its cells that are numbers; 0 if it is no row
local function share_of_numbers(line, separator)
  if separator ~= " " and not line:find(separator, 1, true) then return 0 end
  local cells = lines.split(separator == " " and closed_up(line) or line, separator)
  cells = tables.filter(cells, function(cell) return cell ~= "" end)
  local count = numbers.count(cells)
  return count >= 2 and count / #cells or 0
end

---A spreadsheet quotes a heading that is wrapped over several lines. The breaks move to the end of its row.
---@param content string
---@return string
local function with_whole_headings(content)
  local head = content:sub(1, lines.LONGEST_HEADER)
  local joined = head:gsub('%f[^,;\t\n\0]"[^"]*"%f[,;\t\r\n]', function(cell) return (cell:gsub("\r?\n", "\0")) end)
  if joined == head then return content end
  return joined:gsub("[^\n]*\n", function(line)
    local mended, breaks = line:gsub("%z", " ")
    return mended .. ("\n"):rep(breaks)
  end):gsub("%z", "\n") .. content:sub(#head + 1)
end

---A spreadsheet that expected another separator keeps each row in one cell, and saves it so.
---@param line string
---@return string
local function out_of_its_cell(line)
  line = line:match("^.*[^,;\t]") or ""
  return line:find('^".*"$') and line:sub(2, -2):gsub('""', '"') or line
end

---The separator that turns the most cells into numbers.
---@param content string
---@return string? separator nil if none makes a row
---@return boolean needs_closing
---@return integer last line looked at
local function best_separator(content)
  local scores, seen, last, needs_closing = { 0, 0, 0, 0, 0 }, 0, 0, false
  for number, whole in text.lines(content) do
    local line, is_row = whole:sub(1, lines.LONGEST_HEADER), false
    if not lines.comment_in(line) then
      for index, separator in ipairs(SEPARATORS) do
        local share = share_of_numbers(line, separator)
        scores[index], is_row = scores[index] + share, is_row or share > 0
      end
    end
    needs_closing = needs_closing or (is_row and closed_up(line) ~= line)
    seen, last = seen + (is_row and 1 or 0), number
    if seen == ROWS_SAMPLED or number > lines.LONGEST_PREAMBLE then break end
  end
  return seen > 0 and SEPARATORS[tables.find(scores, math.max(table.unpack(scores)))] or nil, needs_closing, last
end

---@param path string
---@param content string
---@return string separator
---@return string content in which that separator parts the cells, and nothing else
function lines.separated(path, content)
  local is_markup = content:find("^%s*<") or content:find("^MIME%-Version")
  if is_markup and (content:find("<[Tt][Dd][%s>]") or content:find("[<:%-][Cc]ell[%s>]")) then
    errors.fail("%s: holds HTML or XML, whatever its name says; open it in a spreadsheet, and save it as .xlsx or CSV",
      path)
  end
  content = with_whole_headings(content)
  local separator, needs_closing, last = best_separator(content)
  if not separator and last <= lines.LONGEST_PREAMBLE then
    content = content:gsub("[^\r\n]+", out_of_its_cell)
    separator, needs_closing = best_separator(content)
  end
  if not separator then
    local limit = (" in its first %d lines, which is the limit on a preamble"):format(lines.LONGEST_PREAMBLE)
    errors.fail("%s: has no rows of two or more numbers%s", path, last > lines.LONGEST_PREAMBLE and limit or "")
  end
  if separator == " " and needs_closing then content = content:gsub("[^\n]+", closed_up) end
  return separator, content
end

return lines
