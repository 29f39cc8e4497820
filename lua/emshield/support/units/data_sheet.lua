-- How data sheets print quantities: bounds, tolerances, the trade's units and its spellings.
local data_sheet = {}

local PER_INCH = { 1 / 254, 4, { m = -1 } }
local OUNCE, YARD = 28.349523125, 0.9144 -- g and m

---Units beside the common ones, as { factor, decade, dimension }.
data_sheet.UNITS = {
  oz = { OUNCE, -3, { kg = 1 } },
  lb = { 16 * OUNCE, -3, { kg = 1 } },
  yd = { YARD, 0, { m = 1 } },
  osy = { OUNCE / YARD ^ 2, -3, { kg = 1, m = -2 } },
  ktex = { 1, -3, { kg = 1, m = -1 } },
  gsm = { 1, -3, { kg = 1, m = -2 } },
  iacs = { 58, 6, { kg = -1, m = -3, s = 3, A = 2 } }, -- the conductivity of standard annealed copper
  mesh = PER_INCH, opi = PER_INCH, wpi = PER_INCH, cpi = PER_INCH, tpi = PER_INCH,
}

local FEWEST_THREADS = 20 -- of a "T"; a smaller number is more likely in tesla
local COARSEST_TAFFETA = 150 -- under this, a "T" is more likely a screen mesh's threads in a centimetre
local UPPER_BOUNDS = { "^<=?%s*(.+)", "^[Mm]ax%.?%s*(%d.*)", "^less than (.+)", "^up to (.+)", "^(.-),? [Mm]ax%.?$" }
local APPROXIMATIONS = { "^~%s*", "^[Aa]pprox%.?%s*", "^ca%.%s*", "^about " }

-- { pattern, replacement }, for the unit alone
local SPELLINGS = {
  { "%.$", "" }, { "^t/", "/" }, { '^"$', "in" }, { "^gr/", "g/" }, { "^mesh%s*/", "/" }, { "^mesh per ", "/" },
  { "ounces?", "oz" }, { "oz%.", "oz" }, { "yards?", "yd" }, { "%%IACS", "%% IACS" },
  { "met[er][er]s?%f[%A]", "m" }, { "square ", "sq " }, { "sq%.?%s*([cm]?m)$", "%12" },
  { "sq%.?%s*(yd)$", "%12" }, { "sq%.?%s*(ft)$", "%12" }, { "sq%.?%s*(in)c?h?$", "%12" },
  { "([Oo]hms?)[.-]?([cm]?m)$", "%1 %2" },
}

---@param text string in ASCII, and trimmed
---@return string? value of an upper bound, such as "<0.05 ohm/sq"
function data_sheet.upper_bound(text)
  for _, pattern in ipairs(UPPER_BOUNDS) do
    local value = text:match(pattern)
    if value then return value end
  end
end

---The one value that an entry states: a bound itself, or the middle of a tolerance.
---@param text string in ASCII, and trimmed
---@return string? value with its unit
---@return string? problem
function data_sheet.nominal(text)
  text = data_sheet.upper_bound(text) or text
  for _, pattern in ipairs(APPROXIMATIONS) do text = text:gsub(pattern, "") end
  if text:find("^>") then return nil, "it is a lower bound; give the value that you expect, without its sign" end
  local value, unit = text:match("^(.*%S)%s*%+/%-%s*[%d.,]*%d%s*(.*)$")
  if value then
    local is_bare = value:find("^[+-]?[%d.,]+$")
    if is_bare and unit == "%" then return value .. " %" end
    return is_bare and value .. " " .. unit:gsub("^%%", "") or value
  end
  local low, high = text:match("^([%d.,]+)%s*[-~]%s*([%d.,]+)")
  if not low then low, high = text:match("^([%d.,]+) to ([%d.,]+)") end
  if low then return nil, ("it is a range; give one value from %s to %s, with its unit"):format(low, high) end
  return text
end

---One of a warp's and a weft's values, as in "100 x 100 mesh" or "50D*50D", if they are the same.
---@param text string
---@return string? value
---@return string? problem
function data_sheet.either_direction(text)
  local warp, warp_unit, weft, unit = text:match("^([%d.]+)%s*(%a-)%s*[xX*]%s*([%d.]+)%s*([%a/].*)$")
  if not warp or (warp_unit ~= "" and warp_unit ~= unit) then return text end
  if tonumber(warp) == tonumber(weft) then return weft .. " " .. unit end
  return nil, ('it holds two values; give "%s %s" in \'warp\' and "%s %s" in \'weft\''):format(warp, unit, weft, unit)
end

---"260T" counts warp and weft together, in an inch. This is the half that runs each way.
---@param text string
---@return string? text as a plain quantity, or as it was
---@return string? problem
function data_sheet.threads_each_way(text)
  local threads = tonumber(text:match("^(%d+)%s*TC?$") or "")
  if not threads or threads < FEWEST_THREADS then return text end
  if threads < COARSEST_TAFFETA and text:find("T$") then
    return nil, ('write "%g /cm" for a screen mesh, or "%g /in" if it counts warp plus weft in an inch'):format(threads,
      threads / 2)
  end
  return ("%.1f /in"):format(threads / 2)
end

---@param unit string
---@return string unit as the parser spells it
function data_sheet.respelt(unit)
  for _, spelling in ipairs(SPELLINGS) do unit = unit:gsub(spelling[1], spelling[2]) end
  return unit
end

---The cure for a unit that data sheets print loosely.
---@param unit string respelt
---@param si string
---@return string?
function data_sheet.cure(unit, si)
  if si == "kg/m^2" and (unit == "oz" or unit == "oz/yd") then
    return "its yard may be square or running; write oz/yd2, after dividing a running yard's by the width in yards"
  elseif si == "ohm/sq" and unit:find("[Oo]hms?%s*/%s*%a+%^?2$") then
    return "a sheet resistance is the same for a square of any size; if that is meant, write ohm/sq"
  end
end

return data_sheet
