-- Finds a table's header in the text before its rows, and gathers all that the text says of each column.
local lines = require "emshield.formats.table.lines"
local meaning = require "emshield.formats.table.meaning"
local numbers = require "emshield.formats.table.numbers"
local settings = require "emshield.formats.table.settings"
local tables = require "emshield.support.tables"
local text = require "emshield.formats.text"
local units = require "emshield.support.units"

local header = {}

header.FARTHEST = 50 -- lines of text above the rows

local MOST_LINES_BELOW, MOST_LINES_ABOVE = 8, 3

---@class emshield.TextLine
---@field line integer
---@field text string
---@field is_comment boolean
---@field cells string[]? of a line that is no comment
---@field is_summary boolean? a row of totals or means

---@class emshield.Heading
---@field name string its cells on the lines of names and of units
---@field title string all its cells, with the unit in brackets
---@field aliases string[] each cell alone
---@field group string? what stands above it, and perhaps above its neighbours too
---@field is_spanned boolean? part of its name is written over a column to its left

---@class emshield.Header
---@field [integer] emshield.Heading
---@field first integer? its first line's place in the preamble; nil for the empty header of a block that has none
---@field last integer?
---@field top integer? the place of its highest line, with those of the groups
---@field unsure integer? a line of numbers that is taken as part of it, and could be a row
---@field has_frequency boolean?

---Some programs part the names in another way than the numbers.
---@param line string
---@param width integer
---@return string[]? names if they start with a frequency, and go on with something that is understood
local function split_otherwise(line, width)
  local by_blanks = text.trim(line):gsub("%s+([(%[])", "\1%1"):gsub(" / ", "\1/\1"):gsub("%s+", "\t"):gsub("\1", " ")
  for _, tabbed in ipairs { (line:gsub("[,;]", "\t")), (text.trim(line):gsub("%s%s+", "\t")), by_blanks } do
    local names = lines.split(tabbed, "\t")
    if #names == width and header.is_frequency(names[1]) and numbers.count(names) == 0 then
      local second = meaning.of(names[2])
      if second.kind ~= "frequency" and (second.kind or second.form or second.unit.name) then return names end
    end
  end
end

---A header may hold its separator inside a name, so several readings are tried against the width of the rows.
---@param line string
---@param separator string
---@param width integer
---@return string[]
local function split_names(line, separator, width)
  line = text.with_primes(line, (" " .. line):find('[,;%s]"') and '""' or '"')
  local guarded = line:gsub("[(%[][^()%[%]]*[)%]]", function(group) return (group:gsub("%" .. separator, "\1")) end)
  local readings = { lines.split(guarded, separator), lines.split(line, separator) }
  if separator == " " then
    readings = { lines.split(text.trim(line):gsub("%s%s+", "\t"), "\t"),
                 lines.split(guarded:gsub(" ([(%[])", "\1%1"):gsub(" / ", "\1/\1"), " "),
                 lines.split(guarded:gsub("([)%]])%s", "%1\t"), "\t") }
  elseif separator == "," then
    readings[3] = lines.split(guarded:gsub("%f[%a]([Ss]%d),(%d)", "%1\1%2"), ",")
  end
  local chosen = tables.filter(readings, function(names) return #names == width end)[1]
    or (not readings[1][2] or separator == " ") and width > 1 and split_otherwise(line, width) or readings[1]
  return tables.map(chosen, function(name) return text.trim((name:gsub("\1", separator):gsub('"', ""))) end)
end

---@param name string
---@return boolean
function header.is_frequency(name)
  return name ~= "" and not numbers.is_number(name) and meaning.of(name).kind == "frequency"
end

---@param names string[]
---@return integer? place of the first
function header.frequency_in(names)
  for index, name in ipairs(names) do
    if header.is_frequency(name) then return index end
  end
end

---@param cell string
---@return string? spelling without its brackets, if the cell is a unit alone
local function bare_unit(cell)
  local spelling = cell:match("^[(%[](.*)[)%]]$") or cell
  return units.of_label(spelling:gsub("^[x×]*%s*10%^%d+", "")) and not tonumber(spelling) and spelling or nil
end

---@param cells string[]
---@return boolean?
local function are_units(cells)
  return tables.filter(cells, function(cell) return #cell > 1 and bare_unit(cell) end)[1] and numbers.count(cells) == 0
end

---@param entry emshield.TextLine
---@return boolean
function header.is_marker(entry)
  local start = entry.text:sub(1, 40):upper()
  return start:find('^[%s"]*BEGIN') ~= nil or start:find('^[%s"]*END%f[%W]') ~= nil
end

---The nearest line that names a frequency, and best one as wide as the rows.
---@param preamble emshield.TextLine[]
---@param names_at fun(place: integer): string[]
---@param width integer
---@return integer? place
local function find_names(preamble, names_at, width)
  local best
  for place = #preamble, math.max(1, #preamble - header.FARTHEST), -1 do
    local names = names_at(place)
    -- Settings such as "Centre frequency;900" or "x-Unit;Hz" look much like a header.
    local has_numbers = numbers.count(names) > 0
    local is_setting = settings.declared_units(preamble[place]) or (has_numbers and place < #preamble)
    local fits = #names == width or (#names >= 2 and not (best or has_numbers or preamble[place].is_comment))
    if fits and not is_setting and header.frequency_in(names) then
      best = place
      if #names == width then break end
    end
  end
  return best
end

---Whether a line under the names goes on with the header, as units or a sample's name do, and is no bad row.
---@param entry emshield.TextLine
---@param cells string[]
---@param frequency integer the place of that column
---@return boolean
local function continues(entry, cells, frequency)
  local is_setting = #(settings.declared_units(entry) or {}) == 1
  if header.is_marker(entry) or is_setting or not entry.text:find("[%w\128-\255]") then return false end
  local under_frequency = cells[frequency] or ""
  return are_units(cells) or not entry.is_comment and not under_frequency:find("^[%d#+.-]")
    and (under_frequency == "" or numbers.count(cells) == 0)
end

---@param found emshield.Header
---@return boolean whether some of its columns share a name
local function has_twins(found)
  local titles = tables.filter(tables.map(found, "title"), function(title) return title ~= "" end)
  return #tables.distinct(titles) < #titles
end

---A line above the names tells equal ones apart, as in a digitiser's "plain,,twill," over "X,Y,X,Y".
---@param found emshield.Header
---@param cells string[]
---@param frequency integer
---@return boolean is_taken
local function add_groups(found, cells, frequency)
  local are_letters = true -- such as R, A and T, which need a heading that names the shielding
  for index = frequency + 1, #found do are_letters = are_letters and #found[index].title <= 1 end
  local is_needed = found.top == found.first
    and (has_twins(found) or are_letters and meaning.of(cells[frequency + 1] or "").kind == "se")
  if #cells > #found + 1 or not (is_needed or cells[frequency] == "") then return false end
  local group
  for index, heading in ipairs(found) do
    group = (cells[index] or "") ~= "" and cells[index] or group
    if group and group ~= heading.group then heading.group = text.trim(group .. " " .. (heading.group or "")) end
  end
  return true
end

---Without a frequency's name, the line just above the rows is the header if it is as wide as they are.
---@param entry emshield.TextLine?
---@param names string[]
---@param separator string
---@param width integer
---@return boolean
local function is_plain_header(entry, names, separator, width)
  if not entry or entry.is_summary or #names ~= width or settings.declared_units(entry) then return false end
  return names[1]:lower() == "x" or not (entry.is_comment or separator == " " or numbers.count(names) > 0)
end

---A heading stands for the empty cells beside it, where a lower line parts them and no higher one does.
---@param grid string[][] the lines of a header, which get those cells
---@param width integer
---@param frequency integer the place of that column
---@return table<integer, true> columns that got one
local function fill_spans(grid, width, frequency)
  local spanned = {}
  for level = 1, #grid - 1 do
    local cells = grid[level]
    ---@param from integer
    ---@param to integer
    local function spread(from, to)
      if cells[to] ~= "" or cells[from] == "" or from == frequency or to == frequency then return end
      local is_parted = false
      for other, line in ipairs(grid) do
        if other < level and line[from] ~= line[to] then return end
        is_parted = is_parted or (other > level and line[from] ~= "" and line[to] ~= "")
      end
      if is_parted and not header.is_frequency(cells[from]) then cells[to], spanned[to] = cells[from], true end
    end
    for index = 2, width do spread(index - 1, index) end
    -- One that was typed in the middle of its columns.
    for index = width, frequency + 2, -1 do spread(index, index - 1) end
  end
  return spanned
end

---@param grid string[][] the lines of a header
---@param frequency integer
---@return emshield.Header
local function headings(grid, frequency)
  local found, width = {}, 0
  for _, cells in ipairs(grid) do width = math.max(width, #cells) end
  for _, cells in ipairs(grid) do
    for index = #cells + 1, width do cells[index] = "" end
  end
  local spanned = fill_spans(grid, width, frequency)
  for index, name in ipairs(grid[1]) do
    found[index] = { name = name, title = name, aliases = { name }, is_spanned = spanned[index] }
  end
  for level = 2, #grid do
    local is_unit = are_units(grid[level])
    for index, cell in ipairs(grid[level]) do
      local heading = found[index]
      if not (cell:find("^%-*$") or tables.find(heading.aliases, cell)) then
        table.insert(heading.aliases, cell)
        if is_unit then heading.name = text.trim(heading.name .. " " .. cell) end
        heading.title = text.trim(heading.title .. " " .. (is_unit and "(" .. (bare_unit(cell) or cell) .. ")" or cell))
      end
    end
  end
  return found
end

---Numbers under the names may number the specimens, if the names leave that to do. Else they are a row.
---@param grid string[][] the lines of the header so far
---@param cells string[]
---@param frequency integer
---@return boolean
local function is_row_without_frequency(grid, cells, frequency)
  if numbers.count(cells) < #tables.filter(cells, function(cell) return cell ~= "" end) then return false end
  local above = headings(tables.map(grid, function(line) return tables.join(line) end), frequency)
  for index = frequency + 1, #cells do
    if cells[index] ~= "" and (not above[index] or above[index].title == "") then return false end
  end
  return not has_twins(above)
end

---@param preamble emshield.TextLine[]
---@param separator string
---@param width integer of the row that follows
---@return emshield.Header
function header.find(preamble, separator, width)
  ---@param place integer
  ---@return string[]
  local function names_at(place)
    local names = preamble[place] and split_names(preamble[place].text, separator, width) or {}
    -- pandas puts the name of its index on a line of its own, under those of the columns.
    local above = #names == 1 and place == #preamble and names_at(place - 1) or {}
    return above[1] == "" and table.move(above, 2, #above, 2, names) or names
  end
  local named = find_names(preamble, names_at, width)
  if not (named or is_plain_header(preamble[#preamble], names_at(#preamble), separator, width)) then return {} end
  local place = named or #preamble
  local frequency = header.frequency_in(names_at(place)) or 1
  for above = place - 1, math.max(1, #preamble - header.FARTHEST), -1 do
    -- A line of names may be the units of the line above it, or the lower half of a merged heading.
    local upper, own = names_at(above), names_at(place)[frequency]
    local is_heading = #upper >= 2 and header.is_frequency(upper[frequency] or "") and numbers.count(upper) == 0
    if is_heading and (bare_unit(own) or upper[frequency] == own) and not settings.declared_units(preamble[above]) then
      place = above
    elseif upper[frequency] ~= "" then
      break
    end
  end
  local names, last, unsure = names_at(place), place, nil
  local grid = { names }
  for below = place + 1, math.min(#preamble, place + MOST_LINES_BELOW) do
    local cells = names_at(below)
    local is_aligned = separator ~= " " and #cells <= math.max(width, #names) or #cells == #names
    if cells[frequency] ~= names[frequency] then
      if not (is_aligned and continues(preamble[below], cells, frequency)) then break end
      if is_row_without_frequency(grid, cells, frequency) then break end
      local first = cells[frequency + 1] or ""
      local could_be_row = first:find("^[+-]?%d[%d.,]*$") and not first:find("^[01][.,]?0*$")
      if could_be_row then unsure = preamble[below].line end
    end
    grid[#grid + 1], last = cells, below
  end
  local found = headings(grid, frequency)
  found.first, found.top, found.last, found.unsure, found.has_frequency = place, place, last, unsure, named ~= nil
  while separator ~= " " and found.top > math.max(1, place - MOST_LINES_ABOVE)
    and not preamble[found.top - 1].is_comment and add_groups(found, names_at(found.top - 1), frequency) do
    found.top = found.top - 1
  end
  return found
end

return header
