-- The tolerances of a shield's inputs, and random draws from them.
local core = require "emshield.core"
local covariance = require "emshield.analysis.covariance"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local paths = require "emshield.analysis.paths"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local tolerances = {}

---@class emshield.Tolerance
---@field type "normal"|"lognormal"|"uniform"

---A checked tolerance.
---@class emshield.Distribution
---@field name string its input's path
---@field family string
---@field centre any a number, or an array with one for each design of a search
---@field spread any
---@field low number where it is cut off
---@field high number
---@field is_own boolean? whether its centre is the input's own value
---@field share number? its spread over its centre, where it was given so

local FAMILY = { name = "type", choices = { "normal", "lognormal", "uniform" } }
local SMALLEST = 0x1p-1022

tolerances.SAMPLES = { name = "samples", unit = "", min = 2, max = 1e7, whole = true, scalar = true, default = 10000,
  help = "how many shields to draw at random" }
tolerances.SEED = { name = "seed", unit = "", min = 0, max = 2 ^ 31, whole = true, scalar = true, default = 1,
  help = "the seed of the random draws" }

---@param subject emshield.Subject
---@param given any
---@param owner string
---@param path string
---@param own any the input's value, where a design sets it
---@return emshield.Distribution
function tolerances.check(subject, given, owner, path, own)
  local field, present = paths.quantity(subject, path)
  present = own or present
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
           is_own = given[centre.name] == nil, share = is_share and values.std or nil,
           spread = values[spread.name] * (is_share and math.abs(values.mean) or 1) }
end

---The same tolerance about another centre.
---@param one emshield.Distribution
---@param centre number|emshield.Array|nil its own unless given
---@return emshield.Distribution
function tolerances.about(one, centre)
  if not centre then return one end
  return tables.merge(one, { centre = centre, spread = one.share and one.share * core.math.abs(centre) })
end

---@param one emshield.Distribution
---@param ranks emshield.Array shares of the distribution
---@return emshield.Array values under which those shares lie
function tolerances.at_ranks(one, ranks)
  return kernels.compute("tolerance", tables.merge(one, { share = ranks })).value
end

---The standard error of a share that was counted among some draws.
---@param share number
---@param samples integer
---@return number
function tolerances.share_error(share, samples)
  return kernels.compute("counted_share", { share = share, samples = samples }).error
end

---Each has its own stream, so its draws depend on neither the threads nor the other tolerances.
---@param one emshield.Distribution|{ name: string, fitted: emshield.Fitted }
---@param samples integer
---@param seed integer
---@param context emshield.Context
---@return table<string, emshield.Array> values by path
function tolerances.draw(one, samples, seed, context)
  for _, byte in ipairs { one.name:byte(1, 200) } do seed = (seed * 16777619 + byte) % 4294967291 end
  if one.fitted then
    local drawn = covariance.draw(one.fitted.covariance, samples, seed + 1)
    return (tables.partition(drawn, function(path) return one.fitted.values[path] end))
  end
  local values, kept = core.draw(one.family, one.centre, one.spread, one.low, one.high, samples, seed + 1)
  if one.spread > 0 and kept < 0.999 then
    context:warn("%s %% of the distribution of '%s' is outside its physical range, and is cut off",
      units.format(100 * (1 - kept), "", 2), one.name)
  end
  return { [one.name] = values }
end

return tolerances
