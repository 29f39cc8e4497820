-- The numbers in a table's cells, with either decimal mark, groups of thousands and units.
local numbers = {}

local LONGEST = 80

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

local UNITS = { "^[kmgt]?hz$", "^db[%a/µμ]*$", "^°$", "^deg$", "^rad$", "^$" }

---@param word string
---@return boolean
function numbers.is_unit(word)
  word = word:lower()
  for _, pattern in ipairs(UNITS) do
    if word:find(pattern) then return true end
  end
  return false
end

---The two parts of a cell such as "0.1-0.2j".
---@param cell string
---@return string? re
---@return string? im
function numbers.complex_parts(cell)
  if #cell > LONGEST then return nil end
  return cell:gsub(" ", ""):match("^%(?(.*%d%.?)([+-][%d.,].-)[ijIJ]%)?$")
end

---Whether a cell has the look of a number, whatever its marks turn out to mean.
---@param cell string
---@return boolean
function numbers.is_number(cell)
  if tonumber(cell) or cell:find("^[+-]?[Ii][Nn][Ff]$") then return true end
  local digits, _, unit = parts(cell)
  return digits ~= nil and numbers.is_unit(unit) or numbers.complex_parts(cell) ~= nil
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

---Notes what a column proves of the decimal mark.
---@param cells string[]
---@param marks emshield.Marks
function numbers.observe(cells, marks)
  local whole = table.concat(cells, " ")
  for mark in pairs(OTHER) do
    for _, cell in ipairs(whole:find(mark, 1, true) and cells or {}) do
      local digits, exponent = parts(cell)
      local last, role = last_mark(digits or "", exponent)
      if last == mark and role ~= "either" then
        marks[role == "decimal" and mark or OTHER[mark]] = true
        break
      end
    end
  end
end

---@param cell string
---@param marks emshield.Marks
---@return number? value
---@return string detail the cell's unit, or else the problem
---@return boolean? inferred whether a lone mark was taken for thousands, on the evidence of other cells
function numbers.parse(cell, marks)
  local comma = marks[","]
  local plain = not (comma and marks["."]) and not cell:find(comma and "[.xX]" or "[xX]")
    and tonumber(comma and cell:gsub(",", ".") or cell)
  if plain then return plain, "" end
  if cell:find("^[+-]?[Ii][Nn][Ff]$") then return cell:sub(1, 1) == "-" and -math.huge or math.huge, "" end
  local digits, exponent, unit = parts(cell)
  if not (digits and numbers.is_unit(unit)) then return nil, "is not a number" end
  local mark, role = last_mark(digits, exponent)
  local inferred = role == "either" and marks[OTHER[mark]] and not marks[mark]
  if role == "either" and not inferred and (marks[OTHER[mark]] or (mark == "," and not marks[","])) then
    return nil, ("is ambiguous, as its '%s' may mark decimals or thousands; set the option 'decimal'"):format(mark)
  end
  if inferred or role == "group" then
    digits = digits:gsub("%" .. mark, "")
  elseif mark then
    local whole, fraction = digits:match("^(.*)[.,](%d*)$")
    digits = (is_grouped_by(whole, OTHER[mark]) and whole:gsub("[.,]", "") or whole) .. "." .. fraction
  end
  local value = tonumber(digits .. exponent)
  return value, value and unit or "is not a number", inferred
end

return numbers
