-- Where a calculation's warnings go, and whose name they and its errors bear.
local errors = require "emshield.support.errors"

---@class emshield.Context
---@field log emshield.Log
---@field owner string such as 'fabric "Silver"'
local Context = {}
Context.__index = Context

---@param log emshield.Log
---@param owner string
---@return emshield.Context
function Context.new(log, owner)
  return setmetatable({ log = log, owner = owner }, Context)
end

---The same log under another name.
---@param owner string
---@return emshield.Context
function Context:as(owner)
  return Context.new(self.log, owner)
end

---For a side calculation: its warnings are dropped, and its refusals still count.
---@return emshield.Context
function Context:muted()
  return self.log.is_muted and self or Context.new(self.log:muted(), self.owner)
end

---@param text string a format, if there are arguments
---@param ... any
function Context:warn(text, ...)
  self.log:add(self.owner, select("#", ...) > 0 and text:format(...) or text)
end

---Raises an error.
---@param text string a format, if there are arguments
---@param ... any
---@return any never so that it may stand after an `or`
function Context:fail(text, ...)
  return errors.fail("%s: %s", self.owner, select("#", ...) > 0 and text:format(...) or text)
end

return Context
