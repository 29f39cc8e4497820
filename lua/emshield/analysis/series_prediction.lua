-- A shield's prediction beside the samples of a series.
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local node = require "emshield.support.node"
local summaries = require "emshield.analysis.summaries"
local tables = require "emshield.support.tables"

local prediction = {}

local PREDICTED_POINTS = 25

---The band mean of a shield against the variable: at the samples, and between them where the input allows it.
---@param subject emshield.Shield
---@param path string
---@param list emshield.Sample[]
---@param options table for :se
---@param context emshield.Context
---@return fun(): { at: emshield.Array, se: emshield.Array, model: string }
function prediction.prepare(subject, path, list, options, context)
  if type(list[1].at) ~= "number" then context:fail("a prediction needs samples at numbers, not labels") end
  local places, is_input = tables.map(list, "at"), node.owns(subject, path)
  ---@param at number
  ---@return emshield.Shield
  ---@return table options
  local function set_to(at)
    if is_input then return node.with(subject, { [path] = at }) --[[@as emshield.Shield]], options end
    return subject, tables.merge(options, { [path] = at })
  end
  ---@param at number
  ---@param changes table?
  ---@param heard emshield.Context
  ---@return emshield.Result
  local function predict(at, changes, heard)
    local changed, own_options = set_to(at)
    return summaries.evaluate(changed, tables.merge(own_options, changes), heard)
  end
  local place = ("%s: the shield's input '%s' (name another with 'path')"):format(context.owner, path)
  errors.within(place, predict, places[#places], { frequency = options.frequency:slice(1, 1) }, context:muted())
  local last, last_options = set_to(places[#places])
  local wave = summaries.wave_for(last, last_options, tables.map(list, "measurement"), context)
  local span = core.array(places)
  if not (is_input and node.find(subject, path).whole) then
    places = tables.join(places, core.spaced(span:min(), span:max(), PREDICTED_POINTS, false):totable())
  end
  table.sort(places)
  return function()
    local at, model = core.array(tables.distinct(places)), nil
    local se = tables.map(at:totable(), function(value)
      local result = errors.within(place, predict, value, wave, context)
      model = model or result.model
      return band.mean(result.se)
    end)
    return { at = at, se = core.array(se), model = model }
  end
end

return prediction
