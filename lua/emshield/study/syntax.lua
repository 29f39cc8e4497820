-- A slip in a Lua study's syntax, explained for someone who knows no Lua.
local tables = require "emshield.support.tables"

local syntax = {}

-- What a line may look like when Lua cannot parse it, and the likely cure.
local SLIPS = {
  { "\226\128[\152\153\156\157]", "use straight quotes" },
  { "[=,{]%s*[%d.]+%s*[A-DF-Za-df-z/\194\206]", 'put a quantity in quotes, as in "300 um"' },
  { '"%a:\\', "write a path with /, not \\" },
  { "=%s*%[[^[=]", 'write a list in braces, as in { "a", "b" }' },
  { "^%s*#", "a comment starts with --" },
  { "^%s*[%w_\"]+%s*:%s", "write name = value" },
  { "[{,]%s*[%a_]+%.[%w_.]+%s*=", 'write a path as ["yarn.resistance"] = ...' },
}

---Lua's message, with the line and a likely cure.
---@param problem string
---@param source string
---@return string
function syntax.explain(problem, source)
  if problem:find("<eof>") then return problem .. "\n  a closing brace is missing somewhere above" end
  local lines = {}
  for line in (source .. "\n"):gmatch("([^\n]-)\r?\n") do table.insert(lines, line:sub(1, 200)) end
  local line = lines[tonumber(problem:match(":(%d+): ")) or 1] or ""
  local without_text = line:gsub('"[^"\\]*"', '""')
  local cures = tables.map(SLIPS, function(slip) return without_text:find(slip[1]) and slip[2] end)
  local cure = cures[1] or "a comma may be missing here, or at the end of the line before"
  return ("%s\n  %s\n  %s"):format(problem, line:match("^%s*(.*)"), cure)
end

return syntax
