-- A fabric's data sheet and the wave that lights it, as flags.
local Fabric = require "emshield.shields.fabric"
local flags = require "emshield.cli.flags"
local illumination = require "emshield.solver.illumination"
local node = require "emshield.support.node"
local tables = require "emshield.support.tables"

local data_sheet = {}

-- These take tables, or have no effect on the shielding.
local LEFT_OUT = { "name", "citation", "price", "base_mass", "model_inputs", "measured_se", "hole", "enclosure", "warp",
                   "weft", "outputs" }
local SIDES = { "warp", "weft" }

---@param rules emshield.Schema
---@return emshield.Field[]
local function offered(rules)
  return tables.filter(rules.fields, function(field) return not tables.find(LEFT_OUT, field.name) end)
end

local CLOTH, WAVE = offered(Fabric.schema), offered(illumination.schema)
local SIDE = offered(Fabric.schema.by_name.warp.class.schema)

---@param field emshield.Field
---@return string
local function help_of(field)
  if field.name == "yarn" then return "the name of a yarn in the library" end
  return field.help:gsub("math%.huge", "inf") .. (field.choices and ": " .. table.concat(field.choices, ", ") or "")
end

---@param parser table
function data_sheet.declare(parser)
  for _, field in ipairs(tables.join(CLOTH, WAVE)) do flags.add(parser, field, help_of(field)) end
  for _, side in ipairs(SIDES) do
    for _, field in ipairs(SIDE) do
      flags.add(parser, tables.merge(field, { name = side .. "_" .. field.name }),
        ("%s, for the %s alone"):format(help_of(field), side))
    end
  end
end

---@param list emshield.Field[]
---@param arguments table
---@param prefix string of the flags' names
---@return table values by the fields' names
local function values_of(list, arguments, prefix)
  local values = {}
  for _, field in ipairs(list) do
    local text = arguments[prefix .. field.name]
    values[field.name] = text and (field.unit and flags.value(text) or tonumber(text) or text)
  end
  return values
end

---@param arguments table
---@return emshield.Result
---@return emshield.Column[] swept the inputs that were given as ranges, but for the frequency
function data_sheet.compute(arguments)
  local cloth, wave = values_of(CLOTH, arguments, ""), values_of(WAVE, arguments, "")
  local swept = tables.join(flags.swept(CLOTH, cloth), flags.swept(WAVE, wave))
  for _, side in ipairs(SIDES) do
    local own = values_of(SIDE, arguments, side .. "_")
    cloth[side], swept = next(own) and own or nil, tables.join(swept, flags.swept(SIDE, own, side .. "."))
  end
  return node.new(Fabric, cloth):se(wave), swept
end

return data_sheet
