-- What a design may aim at or be held to besides its target: its thickness, mass, cost and transparency.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local limits = {}

---@class emshield.Limit
---@field name string as the user writes it
---@field key string of :derived
---@field unit string
---@field most number

local ROUNDING = 1e-12 -- of a limit

---@type table<string, { key: string, cure: string }>
limits.MEASURES = {
  thickness = { key = "thickness", cure = "give each part a 'thickness'" },
  mass = { key = "mass_per_area",
           cure = "give each yarn a 'linear_density', each layer a 'mass_density', and other plies a 'mass_per_area'" },
  cost = { key = "cost_per_area", cure = "give each yarn or layer its mass and 'price'" },
  transparency = { key = "transparency", cure = "only a printed mesh has one" },
}

local RULES = schema.new {
  { name = "thickness", unit = "m", above = 0, scalar = true, optional = true },
  { name = "mass", unit = "kg/m^2", above = 0, scalar = true, optional = true },
  { name = "cost", unit = "", above = 0, scalar = true, optional = true },
}

limits.FIELD = {
  name = "limits", default = {}, help = 'the most `thickness`, `mass` and `cost`, as in { mass = "200 g/m^2" }',
  convert = function(given, owner)
    local values = schema.check(RULES, given, owner)
    return tables.map(RULES.fields, function(field)
      local name = field.name
      return values[name] and { name = name, key = limits.MEASURES[name].key, unit = field.unit, most = values[name] }
    end)
  end,
}

---@param name string a key of MEASURES
---@param derived table<string, any> of a shield
---@param owner string
function limits.need(name, derived, owner)
  local measure = limits.MEASURES[name]
  if not derived[measure.key] then errors.fail("%s: the %s is not known; %s", owner, name, measure.cure) end
end

---The share of a limit that is left. Against rounding, a value that is searched keeps a little in hand, and a fixed one
---that equals the limit passes.
---@param limit emshield.Limit
---@param derived table<string, number|emshield.Array>
---@return number|emshield.Array
function limits.room(limit, derived)
  local value = derived[limit.key]
  return 1 - value / limit.most + (core.kind(value) == "number" and ROUNDING or -ROUNDING)
end

---@param list emshield.Limit[] one or more
---@return string such as "the limits on thickness (2 mm) and cost (5)"
function limits.describe(list)
  local each = tables.map(list, function(limit)
    return ("%s (%s)"):format(limit.name, units.format(limit.most, limit.unit))
  end)
  return ("the limit%s on %s"):format(list[2] and "s" or "", table.concat(each, " and "))
end

return limits
