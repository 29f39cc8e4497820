-- What a workbook's number format makes of a cell's value (ECMA-376, part 1, 18.8.30 and 18.8.31).
local units = require "emshield.support.units"

local number_format = {}

---@class emshield.NumberFormat
---@field is_date boolean?
---@field is_percent boolean?
---@field scale emshield.ShownScale?

---@class emshield.ShownScale
---@field divisor number the value that is stored, over the one that is shown
---@field hertz number? the unit that is shown with it
---@field from number? the least value that is shown so
---@field count integer? of the cells in a row or a column that are shown so; 0 if they differ

-- The built-in formats of dates and times: Western, East Asian and Thai.
local DATES = { { 14, 22 }, { 45, 47 }, { 27, 36 }, { 50, 58 }, { 71, 81 } }
local PERCENTS = { [9] = true, [10] = true, [67] = true, [68] = true }

---@param id integer
---@return emshield.NumberFormat?
local function built_in(id)
  for _, range in ipairs(DATES) do
    if id >= range[1] and id <= range[2] then return { is_date = true } end
  end
  return PERCENTS[id] and { is_percent = true } or nil
end

---Each comma after the last digit divides by a thousand.
---@param section string
---@return emshield.ShownScale? scale nil too if a prefix such as "k" makes up for it
local function scale_of(section)
  local commas, suffix = section:match("[0#?](,+)([^0#?]*)$")
  if not commas then commas, suffix = section:match("[0#?](,+)%.[0#?]*([^0#?]*)$") end
  if not commas then return nil end
  local letters = suffix:gsub("[_*].", ""):gsub("%A", "")
  if #letters == 1 then return nil end
  return { divisor = 1000 ^ #commas, hertz = units.HERTZ[letters] }
end

---@param id integer
---@param code string? for a format that is not built in
---@return emshield.NumberFormat? format nil if it shows the value as it is
function number_format.of(id, code)
  if not code then return built_in(id) end
  local from = tonumber(code:match("^[^;]-%[>=?([^%]]*)%]") or "")
  code = code:sub(1, 255):lower():gsub("%[([hms]+)%]", "%1"):gsub("%[[^%]]*%]", "")
  local bare = code:gsub('"[^"]*"', ""):gsub("[\\_*].", ""):gsub("s%.0+", "s")
  if bare:find("%%") then return { is_percent = true } end
  -- Eras and weekdays have letters of their own. "G/" starts the East Asian names of the general format.
  local has_date = bare:find("[dmyh]") or bare:find("^%A*[abegrs]+%A*$") and not bare:find("^g/")
  if has_date and not bare:find("[0#]") then return { is_date = true } end
  local scale = scale_of(code:match("^[^;]*"))
  if scale then scale.from = from end
  return scale and { scale = scale }
end

return number_format
