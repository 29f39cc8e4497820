-- Collects warnings, so that one that recurs over parts or batches is given once, with its whole frequency range.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

---@class emshield.Breach
---@field text string "{}" stands for `worst`
---@field worst number?
---@field is_least boolean? whether the worst value is the least, and `worst` its reciprocal
---@field low number? the lowest frequency that it concerns
---@field high number?
---@field inputs table<string, number>? the inputs at a point that is refused

---@class emshield.Log
---@field sources emshield.Source[] of the models that were used
---@field is_slow boolean? whether one of those takes microseconds a point
---@field is_costly boolean? whether one had to set up several shapes
---@field is_muted boolean? whether no one will read the warnings
---@field search { refused: number|emshield.Array }? flags the points that have no result, in place of an error
local Log = {}
Log.__index = Log

---@return emshield.Log
function Log.new()
  return setmetatable({ sources = {} }, Log)
end

---A log for the trial points of a search, of which some may be refused.
---@return emshield.Log
function Log.for_search()
  return setmetatable({ sources = {}, is_muted = true, search = { refused = 0 } }, Log)
end

---A log for a side calculation: its warnings are dropped, and its refusals count as this one's.
---@return emshield.Log
function Log:muted()
  return setmetatable({ sources = {}, is_muted = true, search = self.search }, Log)
end

---@param flags number|emshield.Array 1 at the points that have no result
---@param message string? the error, outside a search
function Log:refuse(flags, message)
  if not self.search then errors.fail(message) end
  self.search.refused = core.math.maximum(self.search.refused, flags)
end

---@param source emshield.Source
function Log:cite(source)
  local sources = self.sources
  if not (sources[1] and tables.find(sources, source)) then sources[#sources + 1] = source end
end

---@param owner string
---@param finding emshield.Breach|string
function Log:add(owner, finding)
  if type(finding) == "string" then finding = { text = finding } end
  for _, entry in ipairs(self) do
    if entry.owner == owner and entry.text == finding.text then
      entry.worst = entry.worst and math.max(entry.worst, finding.worst or 0)
      entry.low = entry.low and finding.low and math.min(entry.low, finding.low)
      entry.high = entry.low and math.max(entry.high, finding.high)
      return
    end
  end
  self[#self + 1] = tables.merge(finding, { owner = owner })
end

---@param finding emshield.Breach
---@return string
local function worst_of(finding)
  local worst = finding.is_least and math.floor(10 / finding.worst + 0.5) / 10 or finding.worst
  if worst == math.huge then return "any number of" end
  return (worst >= 100 and "%.0f" or worst >= 1 and "%.1f" or "%.2g"):format(worst)
end

---@param renamed table<string, string>? other names for some owners
---@return string[]
function Log:lines(renamed)
  local lines = {}
  for index = 1, #self do
    local entry = self[index]
    local text = entry.worst and entry.text:gsub("{}", worst_of(entry)) or entry.text
    text = (renamed and renamed[entry.owner] or entry.owner) .. ": " .. text
    if entry.low then
      local low, high = units.format(entry.low, "Hz"), units.format(entry.high, "Hz")
      text = low == high and ("%s (at %s)"):format(text, low) or ("%s (%s to %s)"):format(text, low, high)
    end
    lines[index] = text
  end
  return lines
end

return Log
