-- Errors at the user's line, and the words that they share.
local core = require "emshield.core"
local tables = require "emshield.support.tables"

core.set_library(debug.getinfo(1, "S").source:match("^(.*[/\\])support[/\\]") or "=emshield")

local errors = {}

---Raises a message, formatted if there are arguments, at the innermost line outside the library.
---@param format string
---@param ... any
---@return any never so that it may stand after an `or`
function errors.fail(format, ...)
  error(core.caller() .. (select("#", ...) > 0 and format:format(...) or format), 0)
end

---Whether errors.cannot_write was called. An error is a plain string, so the command line learns its kind here.
errors.write_failed = false

---@param what string
---@param reason string
function errors.cannot_write(what, reason)
  errors.write_failed = true
  errors.fail("cannot write %s: %s", what, reason)
end

---The interpreter raises a Ctrl-C as a plain string, so only its words tell it from a mistake.
---@param ok boolean
---@param ... any
---@return any ...
local function unless_interrupted(ok, ...)
  if not ok and type((...)) == "string" and (...):find("interrupted!$") then error(..., 0) end
  return ok, ...
end

---Like pcall, but Ctrl-C is not caught.
---@param ... any
---@return boolean ok
---@return any ...
function errors.pcall(...)
  return unless_interrupted(pcall(...))
end

---@param ok boolean
---@param ... any
---@return any ...
local function settle(ok, ...)
  if ok then return true, ... end
  unless_interrupted(ok, ...)
  local message, position = tostring((...)), core.caller()
  return false, message:sub(1, #position) == position and message:sub(#position + 1) or message
end

---Like errors.pcall, but a message comes without the caller's position.
---@param action function
---@param ... any
---@return boolean ok
---@return any ...
function errors.try(action, ...)
  return settle(pcall(action, ...))
end

---Calls `action`, and puts `owner` before each line of its error.
---@param owner string
---@param action function
---@param ... any
---@return any
function errors.within(owner, action, ...)
  local ok, result = errors.try(action, ...)
  if ok then return result end
  errors.fail((result:gsub("[^\n]+", function(line) return owner .. ": " .. line end)))
end

---Calls every action, and raises the mistakes of all at once.
---@param ... function
function errors.all(...)
  local problems = {}
  for _, action in ipairs { ... } do
    local ok, problem = errors.try(action)
    if not ok then table.insert(problems, problem) end
  end
  if problems[1] then errors.fail(table.concat(problems, "\n")) end
end

---A value as a message shows it.
---@param value any
---@return string
function errors.show(value)
  if type(value) == "string" then
    return '"' .. (#value > 60 and value:sub(1, 57) .. "..." or value):gsub("%c", " ") .. '"'
  elseif type(value) == "number" then
    return value ~= value and "NaN" or ("%.10g"):format(value)
  elseif type(value) == "function" or (type(value) == "table" and not getmetatable(value)) then
    return "a " .. type(value)
  end
  return (tostring(value):match("[^\n]*"))
end

---Edits from one word to another, where swapping two neighbours is one.
---@param a string
---@param b string
---@return integer
local function distance(a, b)
  local before, previous = {}, {}
  for j = 0, #b do previous[j] = j end
  for i = 1, #a do
    local row = { [0] = i }
    for j = 1, #b do
      row[j] = math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a:byte(i) == b:byte(j) and 0 or 1))
      if i > 1 and j > 1 and a:byte(i) == b:byte(j - 1) and a:byte(i - 1) == b:byte(j) then
        row[j] = math.min(row[j], before[j - 2] + 1)
      end
    end
    before, previous = previous, row
  end
  return previous[#b]
end

---@param word any
---@param names string[]
---@return string? name that the word may be a slip for
function errors.nearest(word, names)
  word = tostring(word):lower():sub(1, 60)
  local best, least = nil, math.max(1, #word // 3) + 1
  for _, name in ipairs(names) do
    local edits = distance(word, name:lower())
    if edits < least then best, least = name, edits end
  end
  return best
end

---" (did you mean 'x'?)" if one of the names is close, and else the names.
---@param word any
---@param names any[] of which only the strings count
---@return string
function errors.suggest(word, names)
  names = tables.distinct(tables.filter(names, function(name) return type(name) == "string" end))
  local nearest = errors.nearest(word, names)
  if nearest then return (" (did you mean '%s'?)"):format(nearest) end
  return #names == 0 and " (there are none)" or (" (choose from %s)"):format(table.concat(names, ", "))
end

return errors
