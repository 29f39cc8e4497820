-- A cell that is more than a bare number: groups of thousands, a unit, a bound, a spread or an imaginary part.
local units = require "emshield.support.units"

local numbers = {}

local LONGEST, INFINITE = 80, "^[+-]?[Ii][Nn][Ff]$"

---@class emshield.Marks what a file shows of its decimal mark
---@field [string] boolean by "." and ","

---@param cell string
---@return string? digits with their sign and marks
---@return string exponent
---@return string unit
local function parts(cell)
  if #cell > LONGEST then return nil, "", "" end
  local digits, rest = cell:gsub("%f[%D][ '](%d%d%d)%f[%D]", "%1"):match("^([+-]?[%d.,]*%d%.?)(.*)$")
  if not digits then return nil, "", "" end
  local exponent, unit = rest:match("^([eE][+-]?%d+)(.*)$")
  return digits, exponent or "", (unit or rest):match("^ *(.*)$")
end

---@class emshield.Reading
---@field value number
---@field unit emshield.FileUnit?
---@field imaginary number?
---@field spread number?
---@field above 1? the true value is above the one written
---@field below 1?
---@field is_inferred boolean? a lone mark was taken for thousands, on the evidence of other cells

local SPELLINGS = { ["≥"] = ">", ["≤"] = "<", ["＞"] = ">", ["＜"] = "<" }

---@param cell string
---@return table<string, string> pieces `value`, and any of `imaginary`, `spread` and `bound`
local function pieces_of(cell)
  if #cell > LONGEST then return { value = cell } end
  if cell:find("[ijIJ]%)?$") then
    local real, imaginary = cell:gsub(" ", ""):match("^%(?(.*%d%.?)([+-][%d.,].-)[ijIJ]%)?$")
    if real then return { value = real, imaginary = imaginary } end
  end
  cell = cell:gsub("[\226\239]..", SPELLINGS):gsub("%+/?%-", "±"):gsub("^'", ""):gsub("^%((.*±.*)%)", "%1")
  local bound, rest = cell:match("^([<>])=? *(.*)$")
  local value, spread = (rest or cell):match("^(.-) *%(?± *(.-)%)?$")
  return { value = value or rest or cell, spread = spread, bound = bound }
end

---Whether a cell has the look of a number, whatever its marks turn out to mean.
---@param cell string
---@return boolean
function numbers.is_number(cell)
  if tonumber(cell) or cell:find(INFINITE) then return true end
  if not cell:find("%d") then return false end
  local digits, _, unit = parts(pieces_of(cell).value)
  return digits ~= nil and (unit == "" or units.of_label(unit) ~= nil)
end

local MISSING = { nan = true, na = true, ["n/a"] = true, ["#n/a"] = true }

---@param cell string
---@return boolean whether it is empty, or as programs write a missing value
function numbers.is_blank(cell) return MISSING[cell:lower()] or cell:find("^%-*$") ~= nil end

---@param cell string
---@return emshield.FileUnit?
function numbers.unit_of(cell)
  local pieces = pieces_of(cell)
  return units.of_label(select(3, parts(pieces.value))) or units.of_label(select(3, parts(pieces.spread or "")))
end

---@param cells string[]
---@param enough integer? where counting stops
---@return integer
function numbers.count(cells, enough)
  local count = 0
  for _, cell in ipairs(cells) do
    if numbers.is_number(cell) then count = count + 1 end
    if count == enough then break end
  end
  return count
end

---@param digits string
---@param mark string
---@return boolean
local function is_grouped_by(digits, mark)
  return digits:gsub("%" .. mark .. "%d%d%d", ""):find("^[+-]?[1-9]%d?%d?$") ~= nil
    and digits:find("^[+-]?%d%d?%d?%" .. mark) ~= nil and not digits:find("%d%d%d%d")
end

---@param digits string
---@param exponent string
---@return string? mark the last one
---@return "decimal"|"group"|"either"|nil role
local function last_mark(digits, exponent)
  local mark = digits:match("([.,])%d*$")
  if not mark then return nil end
  if exponent ~= "" or not is_grouped_by(digits, mark) then return mark, "decimal" end
  return mark, digits:find("[.,].*[.,]") and "group" or "either"
end

local OTHER = { ["."] = ",", [","] = "." }

---Notes what cells that are not bare numbers prove of the decimal mark.
---@param cells string[]
---@param marks emshield.Marks
function numbers.observe(cells, marks)
  for _, cell in ipairs(cells) do
    if cell:find("[.,]") and not tonumber(cell) then
      local digits, exponent = parts(pieces_of(cell).value)
      local mark, role = last_mark(digits or "", exponent)
      if role == "decimal" then marks[mark] = true end
      if role == "group" then marks[OTHER[mark]] = true end
    end
  end
end

---What a mark means in a cell such as "1,500".
---@param mark string
---@param marks emshield.Marks
---@return "decimal"|"group"|nil role nil if that cannot be told
function numbers.role_of(mark, marks)
  if marks[OTHER[mark]] then return not marks[mark] and "group" or nil end
  return (mark == "." or marks[","]) and "decimal" or nil
end

---@param piece string
---@param marks emshield.Marks
---@return emshield.Reading?
---@return string? problem
local function read_piece(piece, marks)
  if piece:find(INFINITE) then return { value = piece:sub(1, 1) == "-" and -math.huge or math.huge } end
  local digits, exponent, spelling = parts(piece)
  local unit = spelling ~= "" and units.of_label(spelling) or nil
  if not digits or (spelling ~= "" and not unit) then return nil, "is not a number" end
  local mark, role = last_mark(digits, exponent)
  local is_open = role == "either"
  if is_open then role = numbers.role_of(mark, marks) end
  if role == "group" then
    digits = digits:gsub("%" .. mark, "")
  elseif role == "decimal" then
    local whole, fraction = digits:match("^(.*)[.,](%d*)$")
    digits = (is_grouped_by(whole, OTHER[mark]) and whole:gsub("[.,]", "") or whole) .. "." .. fraction
  elseif mark then
    return nil, ("is ambiguous, as its '%s' may mark decimals or thousands; set the option 'decimal'"):format(mark)
  end
  local value = tonumber(digits .. exponent)
  if not value or math.abs(value) == math.huge then return nil, "is not a number" end
  return { value = value, unit = unit, is_inferred = is_open and role == "group" }
end

---@param cell string
---@param marks emshield.Marks
---@return emshield.Reading?
---@return string? problem
function numbers.read(cell, marks)
  local pieces = pieces_of(cell)
  local reading, problem = read_piece(pieces.value, marks)
  if not reading then return nil, problem end
  if pieces.bound then reading[pieces.bound == ">" and "above" or "below"] = 1 end
  if not (pieces.imaginary or pieces.spread) then return reading end
  local second, its_problem = read_piece(pieces.imaginary or pieces.spread, marks)
  if not second then return nil, its_problem end
  if pieces.imaginary then
    reading.imaginary = second.value
  elseif second.value < 0 or second.value == math.huge or (second.unit and second.unit.kind == "percent") then
    return nil, "needs a spread that is a positive number, in the unit of its value"
  else
    reading.spread, reading.unit = second.value, reading.unit or second.unit
  end
  return reading
end

return numbers
