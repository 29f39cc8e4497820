-- A slip in a Lua study's syntax, explained for someone who knows no Lua.
local tables = require "emshield.support.tables"

local syntax = {}

-- What a line may look like when Lua cannot parse it, and the likely cure.
local COMMENT = "a comment starts with --"
local NAMED_FIELDS = 'put named fields in braces, as in em.fabric{ pitch = "1 mm" }'
local SLIPS = {
  { "\226\128[\152\153\156\157]", "use straight quotes" },
  { "[=,{]%s*[%d.]+%s*[A-DF-Za-df-z/\194\206]", 'put a quantity in quotes, as in "300 um"' },
  { '"%a:\\', "write a path with /, not \\" },
  { "=%s*%[[^[=]", 'write a list in braces, as in { "a", "b" }' },
  { "^%s*#", COMMENT },
  { "[,{]%s*#%s", COMMENT },
  { "[%w_]%(%s*[%a_][%w_]*%s*=[^=]", NAMED_FIELDS },
  { "^%s*[%w_\"]+%s*:%s", "write name = value" },
  { "[{,]%s*[%a_]+%.[%w_.]+%s*=", 'write a path as ["yarn.resistance"] = ...' },
}

-- Slips that Lua notices only on the next line.
local SLIPS_ABOVE = { { "^%s*#", COMMENT }, { "[,{]%s*#%s", COMMENT }, { "em%.[%w_]+%(%s*$", NAMED_FIELDS } }

---@param line string
---@param slips string[][]
---@return string?
local function cure_of(line, slips)
  local without_text = line:gsub('"[^"\\]*"', '""')
  return tables.map(slips, function(slip) return without_text:find(slip[1]) and slip[2] end)[1]
end

---Lua's message, with the line and a likely cure.
---@param problem string
---@param source string
---@return string
function syntax.explain(problem, source)
  if problem:find("<eof>") then return problem .. "\n  a closing brace is missing somewhere above" end
  local lines = {}
  for line in (source .. "\n"):gmatch("([^\n]-)\r?\n") do table.insert(lines, line:sub(1, 200)) end
  local number = tonumber(problem:match(":(%d+): ")) or 1
  local line = lines[number] or ""
  local cure = cure_of(line, SLIPS) or cure_of(lines[number - 1] or "", SLIPS_ABOVE)
    or "a comma may be missing here, or at the end of the line before"
  return ("%s\n  %s\n  %s"):format(problem, line:match("^%s*(.*)"), cure)
end

return syntax
