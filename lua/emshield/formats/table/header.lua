-- Finds a table's header in the text before its rows, and gathers all that the text says of each column.
local lines = require "emshield.formats.table.lines"
local meaning = require "emshield.formats.table.meaning"
local numbers = require "emshield.formats.table.numbers"
local tables = require "emshield.support.tables"
local text = require "emshield.formats.text"
local units = require "emshield.support.units"
local vocabulary = require "emshield.formats.table.words"

local header = {}

header.FARTHEST = 50 -- lines of text above the rows

local MOST_LINES_BELOW = 8

---@class emshield.TextLine
---@field line integer
---@field text string
---@field is_comment boolean
---@field is_summary boolean? a row of totals or means

---@class emshield.Heading
---@field name string its cells on the lines of names and of units
---@field title string all its cells, with the unit in brackets
---@field aliases string[] each cell alone
---@field group string? what stands above it, and perhaps above its neighbours too

---@class emshield.Header
---@field [integer] emshield.Heading
---@field first integer? its first line's place in the preamble; nil for the empty header of a block that has none
---@field last integer?
---@field has_frequency boolean?

---A header may hold its separator inside a name, so several readings are tried against the width of the rows.
---@param line string
---@param separator string
---@param width integer
---@return string[]
local function split_names(line, separator, width)
  local guarded = line:gsub("[(%[][^()%[%]]*[)%]]", function(group) return (group:gsub("%" .. separator, "\1")) end)
  local readings = { lines.split(guarded, separator), lines.split(line, separator) }
  if separator == " " then
    readings = { lines.split(text.trim(line):gsub("%s%s+", "\t"), "\t"),
                 lines.split(guarded:gsub(" ([(%[])", "\1%1"):gsub(" / ", "\1/\1"), " "),
                 lines.split(guarded:gsub("([)%]])%s", "%1\t"), "\t") }
  elseif separator == "," then
    readings[3] = lines.split(guarded:gsub("%f[%a]([Ss]%d),(%d)", "%1\1%2"), ",")
  end
  local chosen = tables.filter(readings, function(names) return #names == width end)[1] or readings[1]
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
---@return boolean
local function are_units(cells)
  for _, cell in ipairs(cells) do
    if #cell > 1 and bare_unit(cell) then return numbers.count(cells) == 0 end
  end
  return false
end

---@param entry emshield.TextLine
---@return emshield.FileUnit[]? units from a line such as "FREQ UNIT Hz", "y-Unit;dBm" or "Units: MHz, dBm"
local function declared_units(entry)
  local found = {}
  for word in (entry.text:sub(1, 200):lower():match("%f[%a]units?%f[%A](.*)$") or ""):gmatch('[^%s:=;,"()%[%]]+') do
    local unit = units.of_label(word)
    if not unit or tonumber(word) then return nil end
    found[#found + 1] = unit
  end
  return found[1] and found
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
    local is_setting = declared_units(preamble[place]) or (has_numbers and place < #preamble)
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
  local is_setting = #(declared_units(entry) or {}) == 1
  if header.is_marker(entry) or is_setting or not entry.text:find("%w") then return false end
  if are_units(cells) then return true end
  local under_frequency = cells[frequency] or ""
  return not entry.is_comment and not under_frequency:find("^[%d#+.-]")
    and (under_frequency == "" or numbers.count(cells) == 0)
end

---@param heading emshield.Heading
---@param cell string
---@param is_unit boolean
local function extend(heading, cell, is_unit)
  if cell == "" or cell:find("^%-+$") or tables.find(heading.aliases, cell) then return end
  table.insert(heading.aliases, cell)
  if is_unit then heading.name = text.trim(heading.name .. " " .. cell) end
  heading.title = text.trim(heading.title .. " " .. (is_unit and "(" .. (bare_unit(cell) or cell) .. ")" or cell))
end

---A line above the names tells equal ones apart, as in a digitiser's "plain,,twill," over "X,Y,X,Y".
---@param found emshield.Header
---@param cells string[]
---@param frequency integer
local function add_groups(found, cells, frequency)
  local titles = tables.filter(tables.map(found, "title"), function(title) return title ~= "" end)
  local has_twins = #tables.distinct(titles) < #titles
  if #cells > #found + 1 or not (has_twins or cells[frequency] == "") then return end
  local group
  for index, heading in ipairs(found) do
    group = (cells[index] or "") ~= "" and cells[index] or group
    heading.group = group
  end
end

---Without a frequency's name, the line just above the rows is the header if it is as wide as they are.
---@param entry emshield.TextLine?
---@param names string[]
---@param separator string
---@param width integer
---@return boolean
local function is_plain_header(entry, names, separator, width)
  if not entry or entry.is_summary or #names ~= width or declared_units(entry) then return false end
  return names[1]:lower() == "x" or not (entry.is_comment or separator == " " or numbers.count(names) > 0)
end

---Whether a line of names is the units of the line above it, or the lower half of a merged heading.
---@param names string[]
---@param above string[]
---@param frequency integer the place of that column
---@return any
local function belongs_under(names, above, frequency)
  return #above >= 2 and header.is_frequency(above[frequency] or "") and numbers.count(above) == 0
    and (bare_unit(names[frequency]) or above[frequency] == names[frequency])
end

---@param found emshield.Header
---@param names string[] its first line
---@param cells string[] a further one
local function add_line(found, names, cells)
  local is_unit = are_units(cells)
  for index, cell in ipairs(cells) do
    found[index] = found[index] or { name = "", title = "", aliases = {} }
    -- One name may stand over a pair of columns, as "S21" does over "Re" and "Im".
    if found[index].title == "" and cell ~= "" and meaning.of(names[index - 1] or "").to then
      extend(found[index], names[index - 1], false)
    end
    extend(found[index], cell, is_unit)
  end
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
  while #preamble - place < header.FARTHEST and belongs_under(names_at(place), names_at(place - 1), frequency)
    and not declared_units(preamble[place - 1]) do
    place = place - 1
  end
  local names, found = names_at(place), { first = place, last = place, has_frequency = named ~= nil }
  for index, name in ipairs(names) do found[index] = { name = name, title = name, aliases = { name } } end
  for below = place + 1, math.min(#preamble, place + MOST_LINES_BELOW) do
    local cells = names_at(below)
    local is_aligned = separator ~= " " and #cells <= math.max(width, #names) or #cells == #names
    if cells[frequency] ~= names[frequency] and not (is_aligned and continues(preamble[below], cells, frequency)) then
      break
    end
    add_line(found, names, cells)
    found.last = below
  end
  if separator ~= " " and place > 1 and not preamble[place - 1].is_comment then
    add_groups(found, names_at(place - 1), frequency)
  end
  return found
end

local SETTINGS = vocabulary.grouped { parameters = "parameter parameters measurement meas trace", forms = "format" }
local SUBJECTS = vocabulary.grouped { size = "amplitude level levels magnitude trace data values s21",
                                      other = "phase delay" }

---What an instrument's settings say of columns whose own names do not.
---@class emshield.Settings
---@field frequency_unit emshield.FileUnit
---@field value_units emshield.FileUnit[] one for all traces, or one for each
---@field parameters string[] one for each trace, such as "S21"
---@field forms string[] such as "Log Mag"

---@param entry emshield.TextLine
---@return emshield.FileUnit[] units from a remark such as "Amplitude in dBm" or "Y axis: Phase (deg)"
local function remarked_units(entry)
  local remark, found = entry.text:sub(1, 200):lower(), {}
  for subject, word in remark:gmatch('(%w+) in ([^%s,;."]+)') do
    local unit = units.of_label(word)
    local is_frequency = subject:find("^fre") ~= nil
    if unit and (unit.kind == "frequency") == is_frequency and (is_frequency or SUBJECTS[subject]) then
      -- "Phase in degrees" does not say that the table holds a phase, and "S21 phase in degrees" does.
      local is_aside = SUBJECTS[subject] == "other" and not remark:find("s%d%d " .. subject)
      found[#found + 1] = tables.merge(unit, { is_remarked = true, is_aside = is_aside })
    end
  end
  if remark:find("^%W*y[ -]?axis") then found[#found + 1] = meaning.of(remark).unit end
  return tables.filter(found, function(unit) return unit.name and #unit.name > 1 and unit.kind ~= "other" end)
end

---@param preamble emshield.TextLine[]
---@return emshield.Settings
function header.settings(preamble)
  local settings = { parameters = {}, forms = {}, value_units = {}, frequency_unit = units.NONE }
  for _, entry in ipairs(preamble) do
    for _, unit in ipairs(declared_units(entry) or remarked_units(entry)) do
      if unit.kind == "frequency" then settings.frequency_unit = unit else table.insert(settings.value_units, unit) end
    end
    local key, values = entry.text:sub(1, 200):match("^[%w%s\"-]-(%a+)[%s%d\"]*[:=,;\t](.*)$")
    local list = key and SETTINGS[key:lower()]
    if entry.text:find('^%W*[Ss]%d,?%d%W*$') then table.insert(settings.parameters, entry.text) end
    if list then
      for value in values:gmatch("[^,;\t]+") do
        local said = meaning.of(value)
        local is_form = (said.form or said.refusal) and not said.words.sweep
        if list == "parameters" and said.to or list == "forms" and is_form then table.insert(settings[list], value) end
      end
    end
  end
  return settings
end

return header
