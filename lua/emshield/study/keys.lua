-- The keys that several kinds of section share.
local schema = require "emshield.support.schema"
local style = require "emshield.report.style"
local tables = require "emshield.support.tables"

local keys = {}

---A key whose value the catalogue checks.
---@param name string
---@param help string
---@param optional boolean?
---@return emshield.Field
function keys.unchecked(name, help, optional)
  return { name = name, help = help, optional = optional, convert = schema.unchecked }
end

keys.SHIELD = keys.unchecked("shield", "a shield, or its name")
keys.MEASUREMENT = keys.unchecked("measurement", "a measurement, or its name")
keys.SAVE_AS = { name = "save_as", type = "string", optional = true,
                 help = "a name by which later sections use the resulting shield" }

---Every section may have these.
keys.COMMON = {
  { name = "title", type = "string", optional = true, help = "the section's heading" },
  { name = "text", type = "string", optional = true, help = "plain paragraphs under the heading" },
  style.FIELD,
}

---Rules that refuse whatever is left of a section once its kind's keys are taken out.
---@param rules emshield.Schema the kind's
---@return emshield.Schema
function keys.no_others(rules)
  return schema.only(tables.join(rules.names, tables.map(keys.COMMON, "name")))
end

return keys
