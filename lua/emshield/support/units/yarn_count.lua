-- A yarn's count as the trade writes it, with its plies and filaments: "Ne 30/2", "50D/36F", "117/17 dtex 2-ply".
local symbols = require "emshield.support.units.symbols"

local yarn_count = {}

-- Systems of length per mass, as the count times the tex: hanks of 840 yards to the pound, and metres to the gram.
local COTTON = 453.59237 / 0.768096
local INDIRECT = { ne = COTTON, nec = COTTON, s = COTTON, nm = 1000 }

-- Systems of mass per length.
local DIRECT = { d = "denier", den = "denier", denier = "denier", deniers = "denier", td = "denier", tex = "tex",
                 dtex = "dtex", dtx = "dtex", decitex = "dtex" }

-- How a filament yarn was drawn or textured, which its count does not depend on.
local PROCESSES = { fdy = "", dty = "", poy = "", aty = "" }

local MOST_PLIES = 6 -- a larger number without a mark counts filaments

---@class emshield.WrittenCount
---@field system string
---@field numbers number[] those that bear no mark
---@field plies number?
---@field filaments number?

---@param number number?
---@return boolean
local function is_whole(number) return number ~= nil and number >= 1 and number % 1 == 0 end

---@param text string in lower case
---@param patterns string[] each captures a whole number
---@return string rest without the first that is found
---@return number? number
local function take(text, patterns)
  for _, pattern in ipairs(patterns) do
    local first, last, digits = text:find(pattern)
    if first then return text:sub(1, first - 1) .. " " .. text:sub(last + 1), tonumber(digits) end
  end
  return text
end

---@param text string
---@return emshield.WrittenCount? count nil if it is written in none of the systems
local function read(text)
  if text:find("[1-9],%d%d%d") or text:find("%d%s*nm") then return nil end -- perhaps thousands; nanometres
  local rest = text:lower():gsub("(%d),(%d)", "%1.%2"):gsub("%s*(%a+)%s*", PROCESSES)
  local plies, filaments
  rest, plies = take(rest, { "%f[%d.](%d+)[%s-]*ply$", "%f[%d.](%d+)[%s-]*fold$", "%f[%a]x%s*(%d+)$", "^(%d+)%s*x" })
  rest, filaments = take(rest, { "%f[%d.](%d+)%s*f%f[%A]%s*$", "%f[%d.](%d+)%s*f%s*/", "%f[%a]f%s*(%d+)%f[^%d.]" })
  local before, system, after = rest:match("^([%d./%s]*)(%a+)([%d./,%s]*)$")
  if not (INDIRECT[system] or DIRECT[system]) then return nil end
  local numbers = {}
  for word in (before .. " " .. after):gmatch("[^/,%s]+") do
    local number = tonumber(word)
    if not number or number == 0 then return nil end
    table.insert(numbers, number + 0.0)
  end
  if not numbers[1] or plies == 0 or (numbers[2] and not text:find("/")) then return nil end
  return { system = system, numbers = numbers, plies = plies, filaments = filaments }
end

---Either order is in use, so the plies are the whole number, or the smaller of two.
---@param written emshield.WrittenCount
---@return number? count of a single yarn
---@return number|string plies or the problem
local function indirect(written)
  local first, second, third = table.unpack(written.numbers)
  if not second then return first, written.plies or 1 end
  if third or written.plies or not (is_whole(first) or is_whole(second)) then
    return nil, 'it needs one count and one whole number of plies, as in "Ne 30/2"'
  elseif not is_whole(second) then
    return second, first
  elseif not is_whole(first) or first >= second then
    return first, second
  end
  return second, first
end

---@param written emshield.WrittenCount
---@return number? count of a single yarn
---@return number|string plies or the problem
local function direct(written)
  local first, second, third, fourth = table.unpack(written.numbers)
  local plies, unit = written.plies, DIRECT[written.system]
  if not second then return first, plies or 1 end
  local function is_plies(number) return is_whole(number) and number <= MOST_PLIES end
  if third then
    if not (fourth or plies or written.filaments) and is_plies(first) ~= is_plies(third) then
      if is_plies(first) then return second, first end
      return first, third
    end
  elseif written.filaments and not plies and is_plies(second) then
    return first, second
  elseif written.filaments and not plies and is_plies(first) then
    return second, first
  elseif not written.filaments and is_whole(second) then
    if plies or second == 1 or not (is_plies(first) or is_plies(second)) then return first, plies or 1 end
    local count, few = math.max(first, second), math.min(first, second)
    return nil, ('its %g may count plies or filaments; write "%g %s %g-ply" or "%g %s/%gF"'):format(few, count, unit,
      few, first, unit, second)
  end
  return nil, ('it is not clear which number is the count; mark the others, as in "75 %s/36F 2-ply"'):format(unit)
end

---The whole yarn's mass per length. Gives nothing for what is no count.
---@param text string in ASCII
---@return number? value in kg/m
---@return string? problem
function yarn_count.parse(text)
  local written = read(text)
  if not written then return nil end
  local tex_times_count = INDIRECT[written.system]
  local count, plies = (tex_times_count and indirect or direct)(written)
  if not count then return nil, tostring(plies) end
  if tex_times_count then return 1e-6 * tex_times_count / (count / plies) end
  return count * plies * symbols.size(DIRECT[written.system], "kg/m")
end

return yarn_count
