-- Checked fields as flags, and the flags' text as values.
local errors = require "emshield.support.errors"
local read = require "emshield.measurement.read"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local flags = {}

local REPEATED = { column = true, sheet = true, sample = true }
local NAME_OR_NUMBER = { column = true, sheet = true, real = true, imaginary = true, ports = true }

---The items of a list such as 900MHz,2.4GHz. Only a comma after a unit or an exponent parts them, as 1,5GHz is one.
---@param text string
---@return string[]?
local function items_of(text)
  local parted, commas = text:gsub("(%a%^?[+-]?%d*)%s*,%s*%f[%d]", "%1\n")
  local is_list = commas > 0 and text:find("^%d")
  if is_list and parted:find(",") or text:find("^%d+[.,]%d+,%d") or text:find("^%d+,%d+%.") then
    errors.fail("%s: in a list, give each value its unit and a decimal point, as in 900MHz,2.4GHz", text)
  end
  if not is_list then return nil end
  local items = {}
  for item in parted:gmatch("[^\n]+") do table.insert(items, tonumber(item) or item) end
  return items
end

---A flag's text as a value: a plain number is SI, from:to:points is a range, and commas make a list.
---@param text string
---@return any
function flags.value(text)
  local from, to, points = text:match("^([^:]+):([^:]+):([^:]+)$")
  if from then
    return { from = tonumber(from) or from, to = tonumber(to) or to, points = tonumber(points) or points }
  end
  if text:find(":") then errors.fail("%s: a range is from:to:points", text) end
  local items = items_of(text)
  if items then return items end
  local re, im = text:gsub(" ", ""):match("^%(?(.*%d%.?)([+-][%d.,].-)[ijIJ]%)?$")
  return tonumber(text) or (re and { re = tonumber(re) or re, im = tonumber(im) or im }) or text
end

---@param field emshield.Field
---@return string
function flags.describe(field)
  local default = schema.default_of(field)
  local allowed = field.choices and table.concat(field.choices, ", ") or field.unit and schema.range(field)
  return field.help .. (allowed and ": " .. allowed or "") .. (default and "; default " .. default or "")
end

---@param parser table
---@param field emshield.Field
---@param help string? the field's unless given
---@return table option
function flags.add(parser, field, help)
  help = help or field.help .. (field.choices and ": " .. table.concat(field.choices, " or ") or "")
  local option = parser:option("--" .. field.name:gsub("_", "-"), help):target(field.name):overwrite(false)
  if field.name:find("_") then option:hidden_name("--" .. field.name) end
  return option:argname(field.unit and field.unit ~= "" and "<" .. field.unit .. ">" or "<value>")
end

---The inputs that were given as ranges or lists, as columns. A result has its frequency already.
---@param fields emshield.Field[]
---@param values table by the fields' names
---@param prefix string? for the columns' names
---@return emshield.Column[]
function flags.swept(fields, values, prefix)
  return tables.map(fields, function(field)
    local given = values[field.name]
    if field.name == "frequency" or type(given) ~= "table" or not (given.from or given[1]) then return nil end
    return { name = (prefix or "") .. field.name, unit = field.unit, values = schema.value(field, given, "se") }
  end)
end

---Adds a flag for each option of em.read.
---@param parser table
function flags.add_reading(parser)
  for _, field in ipairs(read.schema.fields) do
    local option = flags.add(parser, field)
    if REPEATED[field.name] then option:count("*") end
    if field.name == "ports" then option:args(2):argname { "<from>", "<to>" } end
  end
end

---@param arguments table
---@return table options for em.read
function flags.reading(arguments)
  local options = {}
  for _, field in ipairs(read.schema.fields) do
    local given = arguments[field.name]
    local values = tables.map(type(given) == "table" and given or { given }, function(text)
      return (field.unit or NAME_OR_NUMBER[field.name]) and tonumber(text) or text
    end)
    options[field.name] = values[2] and values or values[1]
  end
  return options
end

return flags
