-- How each kind of result is shown, in scripts, on the command line and in studies alike.
local tables = require "emshield.support.tables"

local views = {}

---What a caller knows beyond the result. A view may ask for more, in a class of its own.
---@class emshield.Setting
---@field label string the name of the shield
---@field target emshield.Target?
---@field wants_first boolean? whether only the first figure will be drawn, so that costly others may be left out

---@class emshield.Finding
---@field text string
---@field verdict { passes: boolean?, in_doubt: boolean?, narrowed_by: string? }? against a target

---A file in this folder, named after the `kind` in its results' metatable.
---@class emshield.View
---@field title fun(result: any, setting: any): string
---@field finding fun(result: any, setting: any): emshield.Finding
---@field figures fun(result: any, setting: any): emshield.Figure[] each with a `name`; em.plot draws the first
---@field tables fun(result: any, setting: any): emshield.Table[] each with a `name`
---@field is_summary boolean? whether a LaTeX file gets its printed tables, and not every row of the result

---@param result any
---@return string? kind nil if the value is no result
function views.kind(result)
  local about = getmetatable(result)
  return type(about) == "table" and about.kind or nil
end

---@param result table
---@return emshield.View
function views.of(result) return (require("emshield.views." .. views.kind(result))) end

---What a figure or a table calls a result. A fitted curve bears the name of its measurement.
---@param result table
---@return string?
function views.name(result)
  local name = result.name or result.shield and result.shield.name
  if not name then return result.model and tostring(result.model) end
  return getmetatable(result).fitted and "fit to " .. name or tostring(name)
end

---@param result table
---@param given table?
---@return emshield.Setting
function views.setting(result, given) return tables.merge({ label = views.name(result) or "the shield" }, given) end

---All that a view gives, as the fields of a study's section.
---@param result table
---@param given table? its setting
---@return table
function views.section(result, given)
  local view, setting = views.of(result), views.setting(result, given)
  local finding = view.finding(result, setting)
  local verdict = finding.verdict or {}
  return { title = view.title(result, setting), figures = view.figures(result, setting),
           tables = view.tables(result, setting), finding = finding.text, passes = verdict.passes,
           in_doubt = verdict.in_doubt or nil, narrowed_by = verdict.narrowed_by, results = { result }, data = result }
end

return views
