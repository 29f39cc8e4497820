-- The one check of named inputs.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local schema = {}

schema.LARGEST = 0x1.fffffffffffffp1023

---A field is a quantity if it has a `unit`, a choice if it has `choices`, and else has a `type` or `convert`.
---@class emshield.Field
---@field name string
---@field help string?
---@field unit string? SI; "" for a pure number
---@field min number?
---@field above number? an excluded minimum
---@field max number? math.huge admits math.huge itself
---@field whole boolean?
---@field scalar boolean? no array
---@field complex boolean? a complex value is allowed, if its imaginary part is not positive
---@field deferred (fun(value: any, owner: string): any)? converts a function or an object, which gives its value later
---@field names table<string, number>? values that go by a name
---@field choices string[]?
---@field type string? a Lua type
---@field convert (fun(value: any, owner: string): any)? returns the checked value, or raises an error
---@field default any
---@field optional boolean?
---@field same_as string? the field that it defaults to
---@field only_with string? a choice: this field is required unless that has its default, and refused if it has

---@class emshield.Schema
---@field fields emshield.Field[]
---@field by_name table<string, emshield.Field>
---@field names string[]
---@field alternatives string[][] groups of which at most one may be given
---@field hints table<string, string> why a plausible name is not a field

---@param fields emshield.Field[]
---@param alternatives string[][]?
---@return emshield.Schema
function schema.new(fields, alternatives)
  local by_name = {}
  for _, field in ipairs(fields) do by_name[field.name] = field end
  return { fields = fields, by_name = by_name, names = tables.map(fields, "name"), alternatives = alternatives or {},
           hints = {} }
end

---A field's range in words.
---@param field emshield.Field
---@return string
function schema.range(field)
  local bounds = {}
  local low = field.above or field.min
  if low == 0 then
    bounds[1] = field.above and "positive" or "zero or more"
  elseif low and low > -schema.LARGEST then
    bounds[1] = (field.above and "above " or "at least ") .. units.format(low, field.unit, 10)
  end
  if field.max and field.max < schema.LARGEST then
    bounds[#bounds + 1] = "at most " .. units.format(field.max, field.unit, 10)
  elseif field.max ~= math.huge then
    bounds[#bounds + 1] = "finite"
  end
  return #bounds > 0 and table.concat(bounds, " and ") or "a number"
end

---A field's default in words.
---@param field emshield.Field
---@return string?
function schema.default_of(field)
  local default = field.default
  if field.same_as then return "as " .. field.same_as end
  if default == math.huge then return "none" end
  if tables.is_plain(default) then return default[1] and table.concat(default, ", ") end
  return type(default) == "number" and units.format(default, field.unit) or default ~= nil and tostring(default) or nil
end

---@param field emshield.Field
---@param value number
---@return boolean
local function in_range(field, value)
  local above = field.above
  return value <= (field.max or schema.LARGEST) and value >= (field.min or -schema.LARGEST)
    and (not above or value > above)
end

---@param field emshield.Field
---@param values number|emshield.Array
---@return number|emshield.Array flags 1 where a value is out of the field's range
function schema.out_of_range(field, values)
  local above = core.math.above
  local too_low = field.above and 1 - above(values, field.above) or above(field.min or -schema.LARGEST, values)
  return too_low + above(values, field.max or schema.LARGEST)
end

local SPACING = { name = "spacing", choices = { "linear", "log" }, optional = true }
local POINTS = { name = "points", unit = "", min = 1, max = core.max_points, whole = true, scalar = true }

---An array from { from, to, points, spacing }, which is how JSON spells one.
---@param field emshield.Field
---@param given table
---@return emshield.Array
local function spaced(field, given)
  local ends = { name = "from", unit = field.unit, scalar = true }
  local range = schema.check(schema.new { ends, tables.merge(ends, { name = "to" }), POINTS, SPACING }, given, "range")
  local spacing = range.spacing or (field.unit == "Hz" and "log" or "linear")
  return core.spaced(range.from, range.to, range.points, spacing == "log")
end

---From what the user typed to a number, a complex number or an array.
---@param field emshield.Field
---@param value any
---@return any
local function to_numeric(field, value)
  if type(value) == "string" then
    local number, problem = units.parse(value, field.unit)
    number = field.names and field.names[value:upper():gsub("^WR%s*%-?", "WR-")] or number
    if number then return number end
    errors.fail("cannot be %s: %s%s", errors.show(value), problem,
      field.names and errors.suggest(value, tables.keys(field.names)) or "")
  elseif not tables.is_plain(value) then
    errors.fail("must be a number%s, got %s", field.unit == "" and "" or " or a quantity in " .. field.unit,
      errors.show(value))
  elseif value.re or value.im then
    local parts = schema.check(schema.new { { name = "re", unit = "" }, { name = "im", unit = "" } }, value, "complex")
    return core.complex(parts.re, parts.im)
  elseif value.from or value.to then
    return spaced(field, value)
  end
  local list = {}
  for key, item in pairs(value) do
    local spelled = type(item) == "string" or (tables.is_plain(item) and item.re)
    list[key] = spelled and to_numeric(field, item) or item
  end
  local ok, array = errors.try(core.array, list)
  return ok and array or errors.fail("is not an array: %s", array)
end

---@param field emshield.Field
---@param value emshield.Complex|emshield.Array
---@return string? problem
local function complex_problem(field, value)
  if not field.complex then return "must be real, got " .. errors.show(value) end
  local array = core.expand(value, core.kind(value) == "complex" and {} or core.sizes(value))
  if array:abs():max() == math.huge then return "must be finite, got " .. errors.show(value) end
  if array.im:max() > 0 then
    return ("has a positive imaginary part, which is gain: got %s. The time factor is e^(+jωt), so loss is "
      .. "negative, as in em.complex(4, -0.1)"):format(errors.show(value))
  end
end

---@param field emshield.Field
---@param value any
---@return any value
---@return string? problem
local function check_quantity(field, value)
  local kind = core.kind(value)
  if not kind then
    local ok, numeric = errors.try(to_numeric, field, value)
    if not ok then return nil, numeric end
    value, kind = numeric, core.kind(numeric)
  end
  if field.scalar and kind:find("array") then return nil, "must be a single number, not an array" end
  if kind:find("complex") then return value, complex_problem(field, value) end
  local low, high = value, value
  if kind == "array" then low, high = value:min(), value:max() end
  if not (in_range(field, low) and in_range(field, high)) then
    local wrong = in_range(field, low) and high or low
    local place = kind == "array" and (" at element %d"):format(wrong == low and value:argmin() or value:argmax())
    local hint = field.unit == "rad" and wrong > 2 and '; a number is in radians, so write "30 deg"'
    return nil, ("must be %s, got %s%s%s"):format(schema.range(field), errors.show(wrong), place or "", hint or "")
  end
  if field.whole then
    local whole = kind == "number" and math.tointeger(value)
    return whole, not whole and "must be a whole number, got " .. errors.show(value) or nil
  end
  return value
end

---@param field emshield.Field
---@param value any
---@param owner string
---@return any value
---@return string? problem the whole message
local function check_field(field, value, owner)
  local problem
  if field.convert or (field.deferred and schema.is_object(value)) then
    local ok, result = errors.try(field.convert or field.deferred, value, owner .. "." .. field.name)
    if ok then return result end
    return nil, result
  elseif field.unit then
    value, problem = check_quantity(field, value)
  elseif field.choices then
    if not tables.find(field.choices, value) then
      problem = ("cannot be %s%s"):format(errors.show(value), errors.suggest(value, field.choices))
    end
  elseif type(value) ~= field.type then
    problem = ("must be a %s, got %s"):format(field.type, errors.show(value))
  end
  return value, problem and ("%s: '%s' %s"):format(owner, field.name, problem)
end

---Whether a value is a function, an object, or a table with a `type` that spells one.
---@param value any
---@return boolean
function schema.is_object(value)
  return type(value) == "function" or (type(value) == "table" and (getmetatable(value) or value.type) ~= nil)
end

---Whether all are plain numbers. An array may hold a search's trial points, which must not be refused as a whole.
---@param ... any
---@return boolean
function schema.are_numbers(...)
  for _, value in ipairs { ... } do
    if type(value) ~= "number" then return false end
  end
  return true
end

---Checks one value.
---@param field emshield.Field
---@param value any
---@param owner string who is named in an error
---@return any
function schema.value(field, value, owner)
  local checked, problem = check_field(field, value, owner)
  return problem and errors.fail(problem) or checked
end

---@param problems string[]?
---@param problem string
---@return string[]
local function noted(problems, problem)
  problems = problems or {}
  problems[#problems + 1] = problem
  return problems
end

---@param rules emshield.Schema
---@param given table
---@param owner string
---@param problems string[]?
---@return string[]?
local function note_unknown(rules, given, owner, problems)
  for _, key in ipairs(tables.keys(given)) do
    if not rules.by_name[key] then
      local advice = rules.hints[key] and ": " .. rules.hints[key] or errors.suggest(key, rules.names)
      problems = noted(problems, ("%s: unknown field '%s'%s"):format(owner, tostring(key), advice))
    end
  end
  return problems
end

---@param rules emshield.Schema
---@param given table
---@param owner string
---@param problems string[]?
---@return string[]?
local function note_alternatives(rules, given, owner, problems)
  for _, group in ipairs(rules.alternatives) do
    local present = tables.filter(group, function(name) return given[name] ~= nil end)
    if #present > 1 then
      problems = noted(problems, ("%s: give '%s' or '%s', not both"):format(owner, present[1], present[2]))
    end
  end
  return problems
end

---A hint at the field or two that a quantity of the wrong dimension would suit.
---@param rules emshield.Schema
---@param given table
---@param name string
---@return string
local function better_field(rules, given, name)
  local suited = tables.filter(rules.fields, function(field)
    return type(given[name]) == "string" and field.unit and not given[field.name]
      and units.parse(given[name], field.unit)
  end)
  if #suited == 0 or #suited > 2 then return "" end
  return (" (did you mean '%s'?)"):format(table.concat(tables.map(suited, "name"), "' or '"))
end

---Returns the values in SI with the defaults filled in, or raises every mistake at once, one a line.
---@param rules emshield.Schema
---@param given any
---@param owner string who is named in an error
---@return table
function schema.check(rules, given, owner)
  if type(given) ~= "table" or getmetatable(given) then
    errors.fail("%s: expected a table of named fields, got %s", owner, errors.show(given))
  end
  local values, problems, array_name = {}, nil, nil
  local by_name, fields = rules.by_name, rules.fields
  for key in next, given do
    if not by_name[key] then
      problems = note_unknown(rules, given, owner)
      break
    end
  end
  for index = 1, #fields do
    local field = fields[index]
    local name = field.name
    local value, problem = given[name], nil
    local trigger = field.only_with
    local unwanted = trigger and values[trigger] == by_name[trigger].default
    if value == nil then
      value = field.default
      if value == nil then
        value = field.same_as and values[field.same_as]
        if not (field.optional or field.same_as or unwanted) then
          problem = ("%s: '%s' is missing%s"):format(owner, name, field.help and " (" .. field.help .. ")" or "")
        end
      end
    elseif unwanted then
      problem = ("%s: '%s' has no meaning with %s = \"%s\""):format(owner, name, trigger, values[trigger])
    elseif type(value) ~= "number" or not field.unit or field.whole or not in_range(field, value) then
      value, problem = check_field(field, value, owner)
      if problem and problem:find("does not convert") then problem = problem .. better_field(rules, given, name) end
      if not problem and field.unit and (core.kind(value) or ""):find("array") and #value > 1 then
        if array_name and not core.sizes(value, values[array_name]) then
          problem = ("%s: arrays of unequal length: '%s' has %d points, and '%s' has %d"):format(
            owner, array_name, #values[array_name], name, #value)
        end
        array_name = array_name or name
      end
    end
    values[name] = value
    if problem then problems = noted(problems, problem) end
  end
  if rules.alternatives[1] then problems = note_alternatives(rules, given, owner, problems) end
  if problems then errors.fail(table.concat(problems, "\n")) end
  return values
end

---A `convert` that takes anything.
---@param value any
---@return any
function schema.unchecked(value) return value end

---Converts every item of a list, and reports the mistakes of all.
---@param list any
---@param owner string
---@param convert fun(item: any, owner: string): any
---@return any[]
function schema.list(list, owner, convert)
  if not tables.is_list(list) then errors.fail("%s: expected a list of one or more items, in braces", owner) end
  return schema.each(list, owner, convert)
end

---That as a `convert`.
---@param convert fun(item: any, owner: string): any
---@return fun(list: any, owner: string): any[]
function schema.list_of(convert)
  return function(list, owner) return schema.list(list, owner, convert) end
end

---A `convert` for a list of strings.
---@type fun(list: any, owner: string): string[]
schema.names = schema.list_of(function(item, owner)
  return schema.value({ name = "name", type = "string" }, item, owner)
end)

---Converts every entry of a table, and reports the mistakes of all.
---@param entries table
---@param owner string
---@param convert fun(item: any, owner: string, key: any): any
---@return table
function schema.each(entries, owner, convert)
  if not tables.is_plain(entries) then errors.fail("%s: expected a table, got %s", owner, errors.show(entries)) end
  local results, problems = {}, nil
  for _, key in ipairs(tables.keys(entries)) do
    local ok, result = errors.try(convert, entries[key], owner .. "." .. tostring(key), key)
    if ok then results[key] = result else problems = noted(problems, result) end
  end
  return problems and errors.fail(table.concat(problems, "\n")) or results
end

---Rules that refuse every field, for what is left once the known ones are taken out.
---@param names string[] of those, to suggest
---@return emshield.Schema
function schema.only(names)
  return tables.merge(schema.new {}, { names = names })
end

---Splits a table into the fields that `rules` knows, which it checks, and the rest.
---@param rules emshield.Schema
---@param given any
---@param owner string
---@return table known
---@return table rest
function schema.split(rules, given, owner)
  if not tables.is_plain(given) then schema.check(rules, given, owner) end
  local known, rest = {}, {}
  for key, value in pairs(given) do (rules.by_name[key] and known or rest)[key] = value end
  local ok, values = errors.try(schema.check, rules, known, owner)
  if ok then return values, rest end
  -- A misspelt name is in the rest, and is the likely cause of a missing one.
  for _, key in ipairs(tables.keys(rest)) do
    local advice = errors.suggest(key, rules.names)
    if advice:find("did you mean") then
      values = ("%s: unknown field '%s'%s\n%s"):format(owner, tostring(key), advice, values)
    end
  end
  errors.fail(values)
end

return schema
