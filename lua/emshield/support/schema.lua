-- The one check of named inputs.
local arrays = require "emshield.support.arrays"
local bounds = require "emshield.support.bounds"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local schema = {}

schema.LARGEST, schema.range, schema.out_of_range = bounds.LARGEST, bounds.describe, bounds.outside

---A field is a quantity if it has a `unit`, a choice if it has `choices`, and else has a `type` or `convert`.
---@class emshield.Field
---@field name string
---@field help string?
---@field advice string? said after a mistake in it, or if it is missing
---@field unit string? SI; "" for a pure number
---@field min number?
---@field above number? an excluded minimum
---@field max number? math.huge admits math.huge itself
---@field whole boolean?
---@field scalar boolean? no array
---@field complex boolean|"impedance"|"any"|nil a complex value is allowed: true takes a material without gain
---@field deferred (fun(value: any, owner: string): any)? converts a function or an object, which gives its value later
---@field names table<string, number>? values that go by a name, whatever its case, spaces and hyphens
---@field choices string[]?
---@field type string? a Lua type
---@field convert (fun(value: any, owner: string): any)? returns the checked value, or raises an error
---@field class emshield.Class? of the node that `convert` makes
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
  local names = tables.map(fields, "name")
  return { fields = fields, by_name = by_name, names = names, alternatives = alternatives or {}, hints = {} }
end

---A field's default in words.
---@param field emshield.Field
---@return string?
function schema.default_of(field)
  local default = field.default
  if field.same_as then return "as " .. field.same_as end
  if default == math.huge then return "none" end
  if tables.is_plain(default) then return default[1] and table.concat(default, ", ") end
  if type(default) == "number" then return units.format(default, field.unit) end
  return default ~= nil and tostring(default) or nil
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
    for name, named in pairs(field.names or {}) do
      if name:upper():gsub("%-", "") == value:upper():gsub("[%s-]", "") then number = named end
    end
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
---@param value any
---@return any value
---@return string? problem
local function check_quantity(field, value)
  if not core.kind(value) then
    local ok, numeric = errors.try(to_numeric, field, value)
    if not ok then return nil, numeric end
    value = numeric
  end
  if field.scalar and arrays.is(value) then return nil, "must be a single number, not an array" end
  local problem = bounds.problem(field, value)
  if problem or not field.whole then return value, problem end
  local whole = type(value) == "number" and math.tointeger(value)
  if not whole then return nil, "must be a whole number, got " .. errors.show(value) end
  return whole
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
  for _, value in pairs { ... } do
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

---@param rules emshield.Schema
---@param key any
---@param owner string
---@return string
local function unknown_field(rules, key, owner)
  local advice = rules.hints[key] and ": " .. rules.hints[key] or errors.suggest(key, rules.names)
  return ("%s: unknown field '%s'%s"):format(owner, tostring(key), advice)
end

---A hint at the field or two that a quantity of the wrong dimension would suit.
---@param rules emshield.Schema
---@param given table
---@param field emshield.Field
---@return string
local function better_field(rules, given, field)
  local text = given[field.name]
  if not field.unit or type(text) ~= "string" or tonumber(text) or units.parse(text, field.unit) then return "" end
  local suited = tables.filter(rules.fields, function(other)
    return other.unit and not given[other.name] and units.parse(text, other.unit)
  end)
  if #suited == 0 or #suited > 2 then return "" end
  return (" (did you mean '%s'?)"):format(table.concat(tables.map(suited, "name"), "' or '"))
end

---@param given any
---@param owner string
function schema.need_table(given, owner)
  if type(given) == "table" and (not getmetatable(given) or tables.is_plain(given)) then return end
  errors.fail("%s: expected a table of named fields, got %s", owner, errors.show(given))
end

---@param names string[]
---@param given table
---@return string? first
---@return string? second
local function first_two_given(names, given)
  local first
  for index = 1, #names do
    if given[names[index]] ~= nil then
      if first then return first, names[index] end
      first = names[index]
    end
  end
  return first
end

---Returns the values in SI with the defaults filled in, or raises every mistake at once, one a line.
---@param rules emshield.Schema
---@param given any
---@param owner string who is named in an error
---@return table
function schema.check(rules, given, owner)
  schema.need_table(given, owner)
  local values, problems, array_name = {}, {}, nil
  local by_name, fields = rules.by_name, rules.fields
  for key in next, given do
    if not by_name[key] then table.insert(problems, unknown_field(rules, key, owner)) end
  end
  if problems[2] then table.sort(problems) end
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
    elseif type(value) ~= "number" or not field.unit or field.whole or not bounds.admit(field, value) then
      value, problem = check_field(field, value, owner)
      if problem then
        problem = problem .. better_field(rules, given, field)
      elseif field.unit and arrays.is(value) and #value > 1 then
        if array_name and not core.sizes(value, values[array_name]) then
          problem = ("%s: arrays of unequal length: '%s' has %d points, and '%s' has %d"):format(
            owner, array_name, #values[array_name], name, #value)
        end
        array_name = array_name or name
      end
    end
    values[name] = value
    if problem then table.insert(problems, field.advice and problem .. "; " .. field.advice or problem) end
  end
  for index = 1, #rules.alternatives do
    local first, second = first_two_given(rules.alternatives[index], given)
    if second then table.insert(problems, ("%s: give '%s' or '%s', not both"):format(owner, first, second)) end
  end
  if problems[1] then errors.fail(table.concat(problems, "\n")) end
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
  if not tables.is_list(list) then
    errors.fail("%s: expected a list of one or more items, in braces (in JSON, square brackets)", owner)
  end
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
  local results, problems = {}, {}
  for _, key in ipairs(tables.keys(entries)) do
    local ok, result = errors.try(convert, entries[key], owner .. "." .. tostring(key), key)
    if ok then results[key] = result else table.insert(problems, result) end
  end
  return problems[1] and errors.fail(table.concat(problems, "\n")) or results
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
  schema.need_table(given, owner)
  local known, rest = tables.partition(given, function(key) return rules.by_name[key] end)
  local ok, checked = errors.try(schema.check, rules, known, owner)
  if ok then return checked, rest end
  -- A misspelt name is in the rest, and is the likely cause of a missing one.
  local slips = tables.map(tables.keys(rest), function(key)
    return errors.nearest(key, rules.names) and unknown_field(rules, key, owner)
  end)
  errors.fail(table.concat(tables.join(slips, { checked }), "\n"))
end

return schema
