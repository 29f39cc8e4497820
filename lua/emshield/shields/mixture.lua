-- em.mixture: a filler in a host, as a permittivity, a permeability or both.
local arrays = require "emshield.support.arrays"
local Context = require "emshield.support.context"
local deferred = require "emshield.support.deferred"
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local kernels = require "emshield.models.kernels"
local Metal = require "emshield.shields.metal"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local KERNEL = kernels.by_name.mixture.schema.by_name
local PART = schema.new(kernels.by_name.stack.layer_inputs).by_name

local Constituent = node.class {
  name = "constituent",
  schema = schema.new {
    fields.optional(PART.eps_r, "relative permittivity, ε′ − jε″; 1 unless given"),
    { name = "conductivity", unit = "S/m", min = 0, optional = true, deferred = node.deferred,
      help = "conductivity of the material itself; 0 unless given" },
    fields.optional(PART.mu_r, "relative permeability, μ′ − jμ″; 1 unless given"),
  },
  validate = function(values, owner)
    if not next(values) then errors.fail("%s: needs 'eps_r', 'conductivity' or 'mu_r'", owner) end
  end,
}

---A field that takes one value, or a table of `eps_r`, `conductivity` and `mu_r`.
---@param name string
---@param help string
---@return emshield.Field
local function constituent(name, help)
  local single = { name = name, unit = "", complex = true, deferred = node.deferred, help = help }
  return tables.merge(single, { convert = function(value, owner)
    if getmetatable(value) == Constituent.metatable then return value end
    if getmetatable(value) == Metal.metatable or (type(value) == "string" and Metal.named[value]) then
      errors.fail("%s: takes no metal, since the laws leave out eddy currents; for grains thinner than their skin "
        .. "depth, give { conductivity = ..., mu_r = ... }", owner)
    end
    local is_table = tables.is_plain(value) and not (value[1] or value.re)
    if is_table and (value.type or Constituent.name) == Constituent.name then
      return node.new(Constituent, value, owner)
    end
    return schema.value(single, value, (owner:gsub("%.%a+$", "")))
  end })
end

---@param value any a host or a filler, which may be a mixture too
---@return table<string, any> named what it gives by name; nothing for a single value
local function named(value)
  local state = node.state(value)
  if not state then return {} end
  if state.class == Constituent then return state.given end
  return { eps_r = state.values.is_electric and value, mu_r = state.values.is_magnetic and value }
end

---@param values table a mixture's
---@param quantity "eps_r"|"mu_r"
---@param of_single "eps_r"|"mu_r" what a constituent means that is a single value
---@param frequency number|emshield.Array
---@param log emshield.Log
---@return any value real if it has no loss, so that it takes a loss tangent
local function mixed(values, quantity, of_single, frequency, log)
  local inputs = { frequency = frequency, law = values.law, shape = values.shape, loading = values.loading,
                   aspect_ratio = values.aspect_ratio }
  for _, side in ipairs { "host", "filler" } do
    local given = next(named(values[side])) and named(values[side]) or { [of_single] = values[side] }
    local own = node.new(Constituent, deferred.resolve(given, frequency, side, log), side)
    inputs[side] = own[quantity] or 1
    if quantity == "eps_r" then inputs[side .. "_conductivity"] = own.conductivity end
  end
  local value = kernels.compute("mixture", inputs, Context.new(log, "mixture")).value
  return arrays.any(-value.im) and value or value.re
end

return node.class {
  name = "mixture",
  schema = schema.new {
    tables.merge(tables.without(KERNEL.law, "default"), { optional = false }),
    constituent("host", "the material around the particles: one value, or { eps_r, conductivity, mu_r }"),
    constituent("filler", "the material of the particles: one value, or { eps_r, conductivity, mu_r }"),
    KERNEL.loading, KERNEL.shape, KERNEL.aspect_ratio,
  },
  validate = function(values)
    local both = tables.merge(named(values.host), named(values.filler))
    values.is_electric, values.is_magnetic = (both.eps_r or both.conductivity) and true, both.mu_r and true
  end,
  value_at = function(values, frequency, log)
    if not (values.is_electric or values.is_magnetic) then return mixed(values, "eps_r", "eps_r", frequency, log) end
    local of_single = values.is_electric and "eps_r" or "mu_r"
    return { eps_r = values.is_electric and mixed(values, "eps_r", of_single, frequency, log),
             mu_r = values.is_magnetic and mixed(values, "mu_r", of_single, frequency, log) }
  end,
}
