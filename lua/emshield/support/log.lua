-- Collects warnings, so that one that recurs over parts or batches is given once, with its whole frequency range.
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

---@class emshield.Finding
---@field text string "{}" stands for `worst`
---@field worst number?
---@field low number? the lowest frequency that it concerns
---@field high number?
---@field inputs table<string, number>? the inputs at a point that is refused

---@class emshield.Log
---@field sources emshield.Source[] of the models that were used
local Log = {}
Log.__index = Log

---@return emshield.Log
function Log.new()
  return setmetatable({ sources = {} }, Log)
end

---@param source emshield.Source
function Log:cite(source)
  if not tables.find(self.sources, source) then table.insert(self.sources, source) end
end

---@param owner string
---@param finding emshield.Finding|string
function Log:add(owner, finding)
  if type(finding) == "string" then finding = { text = finding } end
  local text = owner .. ": " .. finding.text
  for _, entry in ipairs(self) do
    if entry.text == text then
      entry.worst = entry.worst and math.max(entry.worst, finding.worst)
      entry.low = entry.low and math.min(entry.low, finding.low)
      entry.high = entry.high and math.max(entry.high, finding.high)
      return
    end
  end
  self[#self + 1] = { text = text, worst = finding.worst, low = finding.low, high = finding.high }
end

---@return string[]
function Log:lines()
  local lines = {}
  for index, entry in ipairs(self) do
    local text = entry.text
    if entry.worst and text:find("{}", 1, true) then
      local size = entry.worst == math.huge and "any number of"
        or (entry.worst >= 10 and "%.0f" or "%.2g"):format(entry.worst)
      text = text:gsub("{}", size)
    end
    if entry.low then
      local low, high = units.format(entry.low, "Hz"), units.format(entry.high, "Hz")
      text = low == high and ("%s (at %s)"):format(text, low) or ("%s (%s to %s)"):format(text, low, high)
    end
    lines[index] = text
  end
  return lines
end

return Log
