-- The keys that several kinds of section share.
local schema = require "emshield.support.schema"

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

return keys
