-- The tolerances of a shield's inputs, and random draws from them.
local core = require "emshield.core"
local covariance = require "emshield.analysis.covariance"
local errors = require "emshield.support.errors"
local paths = require "emshield.analysis.paths"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local tolerances = {}

---@class emshield.Tolerance
---@field type "normal"|"lognormal"|"uniform"

---A checked tolerance: its `name`, `family`, `centre` and `spread`, and where it is cut off, `low` and `high`.
---@alias emshield.Distribution table<string, string|number>

local FAMILY = { name = "type", choices = { "normal", "lognormal", "uniform" } }
local SMALLEST = 0x1p-1022

---@param subject emshield.Subject
---@param given any
---@param owner string
---@param path string
---@return emshield.Distribution
function tolerances.check(subject, given, owner, path)
  local field, present = paths.quantity(subject, path)
  if not tables.is_plain(given) then
    errors.fail('%s: expected a tolerance, such as em.normal(nil, "5 %%"); got %s', owner, errors.show(given))
  end
  local family, high = schema.value(FAMILY, given.type, owner), math.min(field.max or math.huge, schema.LARGEST)
  local like_input = { unit = field.unit, scalar = true, min = field.min, above = field.above, max = high }
  if family == "uniform" then
    local min, max = tables.merge(like_input, { name = "min" }), tables.merge(like_input, { name = "max" })
    local ends = schema.check(schema.new { FAMILY, min, max }, given, owner)
    if ends.min > ends.max then errors.fail("%s: 'min' is above 'max'", owner) end
    local middle = ends.min / 2 + ends.max / 2
    return { name = path, family = family, centre = middle, spread = 0, low = ends.min, high = ends.max }
  end
  local centre = tables.merge(like_input,
    { name = "mean", default = type(present) == "number" and present or nil, help = "the shield was not given one" })
  local is_share = type(given.std) == "string" and given.std:find("%%%s*$")
  local spread = { name = "std", unit = is_share and "" or field.unit, min = 0, scalar = true }
  if family == "lognormal" then
    centre.name, centre.above, spread.name, spread.unit = "median", 0, "spread", ""
  elseif given.std == nil then
    errors.fail('%s: em.normal takes a mean and a deviation; for the shield\'s own mean, write em.normal(nil, "5 %%")',
      owner)
  end
  local values = schema.check(schema.new { FAMILY, centre, spread }, given, owner)
  local low = field.min or -schema.LARGEST
  if field.above then low = field.above + math.max(SMALLEST, 1e-15 * math.abs(field.above)) end
  return { name = path, family = family, centre = values[centre.name], low = low, high = high,
           spread = values[spread.name] * (is_share and math.abs(values.mean) or 1) }
end

---Each has its own stream, so its draws depend on neither the threads nor the other tolerances.
---@param one emshield.Distribution|{ name: string, fitted: emshield.Fitted }
---@param samples integer
---@param seed integer
---@param log emshield.Log
---@param owner string
---@return table<string, emshield.Array> values by path
function tolerances.draw(one, samples, seed, log, owner)
  for _, byte in ipairs { one.name:byte(1, 200) } do seed = (seed * 16777619 + byte) % 4294967291 end
  if one.fitted then
    local drawn = covariance.draw(one.fitted.covariance, samples, seed + 1)
    return (tables.partition(drawn, function(path) return one.fitted.values[path] end))
  end
  local values, kept = core.draw(one.family, one.centre, one.spread, one.low, one.high, samples, seed + 1)
  if one.spread > 0 and kept < 0.999 then
    log:add(owner, ("%s %% of the distribution of '%s' is outside its physical range, and is cut off"):format(
      units.format(100 * (1 - kept), "", 2), one.name))
  end
  return { [one.name] = values }
end

return tolerances
