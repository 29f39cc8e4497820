-- A stand-in for what could not be built, so that the rest of a study can still be checked.
local failed = {}

local MARK = "\1mistake\1" -- how it reads in a message

local Failed = { __tostring = function() return MARK end, __call = function(self) return self end }
Failed.__index = function(self, key) return key == "with" and self or nil end

---@return table
function failed.new() return setmetatable({}, Failed) end

---@param value any
---@return boolean
function failed.is(value) return getmetatable(value) == Failed end

---The lines of a message, less those that only follow from another mistake.
---@param message string
---@return string[]
function failed.own_mistakes(message)
  local lines = {}
  for line in message:gmatch("[^\n]+") do
    if not line:find(MARK, 1, true) then table.insert(lines, line) end
  end
  return lines
end

return failed
