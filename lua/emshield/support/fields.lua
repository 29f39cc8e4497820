-- Shorthands for the fields of a schema.
local tables = require "emshield.support.tables"

local fields = {}

---A field for a size that may be left out.
---@param name string
---@param unit string
---@param help string
---@return emshield.Field
function fields.positive(name, unit, help)
  return { name = name, unit = unit, above = 0, optional = true, help = help }
end

---A copy of a model's input that has no value unless one is given.
---@param field emshield.Field
---@param help string? in place of its own
---@return emshield.Field
function fields.optional(field, help)
  return tables.merge(tables.without(field, "default", "same_as", "only_with"), { optional = true, help = help })
end

---A copy of a field that must be given.
---@param field emshield.Field
---@return emshield.Field
function fields.required(field)
  return tables.merge(field, { optional = false })
end

---Some fields of a schema, by name.
---@param rules emshield.Schema
---@param ... string
---@return emshield.Field[]
function fields.of(rules, ...)
  return tables.map({ ... }, function(name) return rules.by_name[name] end)
end

return fields
