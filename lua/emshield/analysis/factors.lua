-- What the samples of a series differ in: each one's value of a factor, their order, and the baseline.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local factors = {}

local SECONDS = { s = 1, sec = 1, second = 1, min = 60, minute = 60, h = 3600, hr = 3600, hour = 3600, d = 86400,
                  day = 86400, wk = 604800, week = 604800, month = 2629800, yr = 31557600, year = 31557600 }

---@class emshield.Level one sample's value of a factor
---@field value number|string in SI, or a label
---@field text string for legends

---@class emshield.Factor: emshield.Column its `unit` is the one that was typed, or nil for labels
---@field size number? of that unit, in SI

---A number with any unit or word after it. The unit's size is 1 if it is not known, as for "washes".
---@param at number|string
---@param unit string? of a bare number
---@return { number: number, unit: string, size: number }?
local function as_number(at, unit)
  local digits, gap, word = at, "", ""
  if type(at) == "string" then digits, gap, word = at:match("^%s*([+-]?[%d.,]*%d[eE]?[+-]?%d*)(%s*)(.-)%s*$") end
  local number = type(digits) == "string" and units.parse(digits, "") or tonumber(digits)
  if not number then return nil end
  local typed = word ~= "" and word or unit or ""
  local size = typed:find("%%$") and 0.01 or units.parse("1 " .. typed, units.dimension_of("1 " .. typed))
  if not size and word ~= "" and gap == "" then return nil end -- a label such as "3b"
  return { number = number, unit = typed, size = size or 1 }
end

---@param word string
---@return string stem that "ply" and "plies", or "wash" and "washes", share
local function stem(word) return (word:lower():gsub("ies$", "y"):gsub("[es]+$", "")) end

---A word that is no unit converts only to itself.
---@param unit string
---@param other string
---@return boolean
local function converts(unit, other)
  local dimension = units.dimension_of("1 " .. other)
  if dimension ~= "" then return units.parse("1 " .. unit, dimension) ~= nil end
  return units.dimension_of("1 " .. unit) == "" and stem(unit) == stem(other)
end

---Puts the values into SI, or makes labels of them all.
---@param typed (number|string)[]
---@param name string
---@param unit string? of a bare number
---@param context emshield.Context
---@return emshield.Level[]
---@return emshield.Factor without its values
local function levels_of(typed, name, unit, context)
  local numbers = tables.map(typed, function(at) return as_number(at, unit) end)
  if #numbers < #typed then
    return tables.map(typed, function(at)
      local label = type(at) == "number" and units.format(at) or at
      return { value = label, text = label }
    end), { name = name }
  end
  local shown = tables.filter(numbers, function(one) return one.unit ~= "" end)[1] or numbers[1]
  local levels = tables.map(numbers, function(one, index)
    if one.unit == "" and one.number ~= 0 and shown.size ~= 1 then
      context:fail("the sample at %s needs a unit, as another is in %s", errors.show(typed[index]), shown.unit)
    elseif one.unit ~= "" and not converts(one.unit, shown.unit) then
      context:fail("the samples are in '%s' and in '%s', which do not convert", shown.unit, one.unit)
    end
    local number = units.format(one.number)
    return { value = one.number * one.size,
             text = one.unit ~= "" and number .. " " .. one.unit or ("%s = %s"):format(name, number) }
  end)
  local is_unit = shown.size ~= 1 or units.dimension_of("1 " .. shown.unit) ~= ""
  return levels, { name = name, unit = is_unit and shown.unit or "", size = shown.size }
end

---@param label string
---@return number[] numbers in it; for a quantity such as "500um" or a time such as "2h", its value in SI
---@return string wording all the rest, which is the same for all quantities
local function parts_of(label)
  local quantity = as_number(label)
  if quantity and not SECONDS[quantity.unit] and units.dimension_of("1 " .. quantity.unit) ~= "" then
    return { quantity.number * quantity.size }, "a quantity"
  end
  local numbers = {}
  local rest = label:gsub("(%d+%.?%d*) ?(%a*)", function(digits, word)
    local seconds = SECONDS[word] or #word > 2 and SECONDS[word:lower():gsub("s$", "")]
    table.insert(numbers, tonumber(digits) * (seconds or 1))
    return seconds and " time " or " " .. word
  end)
  if label:find("^%-%d") then numbers[1] = -numbers[1] end
  return numbers, (rest:gsub("%a+", stem):gsub("[%s%p]", ""))
end

---Labels go by their numbers. Those with fewer numbers than the rest come first, as "unwashed.s2p" does before
---"5wash.s2p". Labels in different words stay apart, in the order in which those words first appear.
---@param labels string[] distinct
---@return string[]
local function in_label_order(labels)
  local wordings, fewest = {}, math.huge
  local parsed = tables.map(labels, function(label)
    local numbers, wording = parts_of(label)
    if not tables.find(wordings, wording) then table.insert(wordings, wording) end
    fewest = math.min(fewest, #numbers)
    return { label = label, numbers = numbers, wording = tables.find(wordings, wording) }
  end)
  return tables.map(tables.sorted(parsed, function(a, b)
    if (#a.numbers == fewest) ~= (#b.numbers == fewest) then return #a.numbers == fewest end
    if a.wording ~= b.wording then return a.wording < b.wording end
    for index = 1, math.min(#a.numbers, #b.numbers) do
      if a.numbers[index] ~= b.numbers[index] then return a.numbers[index] < b.numbers[index] end
    end
    return #a.numbers < #b.numbers
  end), "label")
end

---@param values (number|string)[]
---@return table<number|string, integer> the place of each in rising order
local function ranks_of(values)
  local ordered, ranks = tables.distinct(values), {}
  if type(ordered[1]) == "string" then ordered = in_label_order(ordered) else table.sort(ordered) end
  for rank, value in ipairs(ordered) do ranks[value] = rank end
  return ranks
end

---Gives each sample its values in SI, or as labels, and its label.
---@param list emshield.Sample[] whose `at` and `group_at` are as typed
---@param names string[] of the factors; the last is the variable
---@param typed_units string[] of each one's bare numbers
---@param context emshield.Context
---@return emshield.Factor variable
---@return emshield.Factor? grouping
function factors.place(list, names, typed_units, context)
  local levels, variable = levels_of(tables.map(list, "at"), names[#names], typed_units[#typed_units], context)
  for index, sample in ipairs(list) do sample.at, sample.level = levels[index].value, levels[index].text end
  if not names[2] then
    for _, sample in ipairs(list) do
      sample.label = sample.label or sample.level
      sample.level = sample.label
    end
    return variable, nil
  end
  local groups, grouping = levels_of(tables.map(list, "group_at"), names[1], typed_units[2] and typed_units[1], context)
  local seen = {}
  for index, sample in ipairs(list) do
    local value = groups[index].value
    seen[value] = seen[value] or { text = groups[index].text, levels = {} }
    sample.group_at, sample.group = value, seen[value].text
    sample.label = sample.label or sample.group .. ", " .. sample.level
    if seen[value].levels[sample.at] then
      context:fail("two samples are at %s, %s; read repeats as the specimens of one", sample.group, sample.level)
    end
    seen[value].levels[sample.at] = true
  end
  return variable, grouping
end

---@param list emshield.Sample[]
---@return emshield.Sample[] by group, and then by the variable
function factors.sorted(list)
  local groups, places = ranks_of(tables.map(list, "group_at")), ranks_of(tables.map(list, "at"))
  return tables.sorted(list, function(a, b)
    if a.group_at ~= b.group_at then return groups[a.group_at] < groups[b.group_at] end
    return places[a.at] < places[b.at]
  end)
end

---Whether the first label stands first only by chance, as "after" does beside "before".
---@param list emshield.Sample[] in order
---@return boolean
function factors.starts_by_chance(list)
  if type(list[1].at) ~= "string" then return false end
  local first_numbers, first_wording = parts_of(tostring(list[1].at))
  for _, label in ipairs(tables.map(list, "at")) do
    local numbers, wording = parts_of(label)
    if #numbers == #first_numbers and wording ~= first_wording then return true end
  end
  return false
end

---@param name string
---@return string? label if the name has a subscript or a superscript, as in "Fe_{3}O_{4}"
function factors.label(name) return name:find("[_^]{") and name or nil end

---A factor with a value for each sample, in the unit that was typed.
---@param factor emshield.Factor
---@param values (number|string)[] in SI
---@param texts string[]
---@return emshield.Factor
function factors.column(factor, values, texts)
  return tables.merge(factor, { values = factor.size and core.array(values) / factor.size or texts,
                                label = factors.label(factor.name) })
end

---The first sample at the value of the variable that retention starts from.
---@param list emshield.Sample[]
---@param variable emshield.Factor
---@param asked number|string|nil a value or a label; the first sample's unless given
---@param context emshield.Context
---@return emshield.Sample
function factors.baseline(list, variable, asked, context)
  if asked == nil then return list[1] end
  local number = variable.size and as_number(asked, variable.unit)
  local value = number and number.number * number.size
  local found = tables.filter(list, function(sample)
    local is_named = sample.at == asked or sample.level:lower() == tostring(asked):lower()
    return is_named or (value and math.abs(sample.at - value) <= 1e-9 * math.abs(value))
  end)[1]
  if not found then
    context:fail("'baseline' = %s is no sample's; they are at %s", errors.show(asked),
      table.concat(tables.distinct(tables.map(list, "level")), ", "))
  end
  return found
end

return factors
