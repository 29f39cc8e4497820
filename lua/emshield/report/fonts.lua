-- Characters that no installed font has. Gnuplot draws each as a box far larger than a PDF's or a PNG's page.
local tables = require "emshield.support.tables"

local fonts = {}

local MOST_NAMED = 8

---@type integer[][]? the first and last code of each run of characters that some font has
local covered

---@return integer[][] runs none if the system cannot say
local function installed()
  local runs = {}
  local listing <close> = io.popen("fc-list -f '%{charset}\\n' :outline=true 2>/dev/null")
  for first, last in (listing and listing:read("a") or ""):gmatch("(%x+)%-?(%x*)") do
    table.insert(runs, { tonumber(first, 16), tonumber(last, 16) or tonumber(first, 16) })
  end
  return runs
end

---@param character string
---@return boolean
local function is_missing(character)
  local code = utf8.codepoint(character)
  local is_invisible = code >= 0x200B and code <= 0x200F or code >= 0xFE00 and code <= 0xFE0F
  if is_invisible then return false end
  covered = covered or installed()
  for _, run in ipairs(covered) do
    if code >= run[1] and code <= run[2] then return false end
  end
  return covered[1] ~= nil
end

---A script that draws a question mark for each such character. An SVG keeps them, as its viewer finds the fonts.
---@param commands string for gnuplot, with all its text in single quotes
---@return string commands
---@return string? warning
function fonts.substitute(commands)
  local missing = {}
  commands = commands:gsub("[\194-\244][\128-\191]*", function(character)
    if not is_missing(character) then return nil end
    table.insert(missing, character)
    return ("'.(format eq 'svg' ? '%s' : '?').'"):format(character)
  end)
  if not missing[1] then return commands end
  missing = tables.distinct(missing)
  return commands, ("no installed font has %s%s, so a PDF or a PNG shows ? there; install one (Debian and Ubuntu: "
    .. "apt install fonts-noto), or use the SVG"):format(table.concat(missing, " ", 1, math.min(#missing, MOST_NAMED)),
    #missing > MOST_NAMED and " …" or "")
end

return fonts
