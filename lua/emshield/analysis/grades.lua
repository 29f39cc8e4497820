-- A table of grades, and the one that each sample of a series earns.
local errors = require "emshield.support.errors"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local grades = {}

---@alias emshield.Grade { label: string, level: number }

local GRADE = schema.new {
  { name = "label", type = "string", help = "the grade's name" },
  { name = "level", unit = "dB", scalar = true, help = "the least shielding that earns it" },
}

---@param given any
---@param owner string
---@return emshield.Grade[] from the highest level down
local function checked(given, owner)
  local list = schema.list(given, owner, function(grade, place)
    if tables.is_list(grade) and #grade == 2 then grade = { label = grade[1], level = grade[2] } end
    if not tables.is_plain(grade) or tables.is_list(grade) then
      errors.fail('%s: expected a label and a level, as in { "good", "30 dB" }; got %s', place, errors.show(grade))
    end
    return schema.check(GRADE, grade, place)
  end)
  for _, key in ipairs { "label", "level" } do
    if #tables.distinct(tables.map(list, key)) < #list then errors.fail("%s: two grades have one %s", owner, key) end
  end
  return tables.sorted(list, function(a, b) return a.level > b.level end)
end

grades.FIELDS = {
  { name = "grades", optional = true, convert = checked,
    help = 'a list of labels, each with the least level that earns it, as in { { "good", "30 dB" }, ... }' },
  { name = "graded_by", choices = { "se_worst", "se" }, optional = true,
    help = "whether the least SE in the band earns the grade, as it does unless given, or the mean" },
}

---Gives each sample its `grade`, and warns where that is not sure.
---@param list table[] the samples, with their summaries
---@param scale emshield.Grade[]
---@param graded_by "se_worst"|"se"
---@param context emshield.Context
function grades.assign(list, scale, graded_by, context)
  ---@param value number
  ---@return string
  local function grade_of(value)
    for _, grade in ipairs(scale) do
      if value >= grade.level - 1e-9 then return grade.label end -- a mean of equal levels may round down
    end
    return "below " .. scale[#scale].label
  end
  for _, sample in ipairs(list) do
    local value, spread = sample[graded_by], sample.se_std or 0
    local is_bound = sample[graded_by == "se" and "lower_bound" or "worst_is_bound"] == 1
    local lower, higher = grade_of(value - spread), grade_of(value + spread)
    sample.grade = grade_of(value)
    if is_bound and sample.grade ~= scale[1].label then
      context:as(sample.label):warn("its grade, %s, rests on a lower bound, and may be higher", sample.grade)
    elseif lower ~= higher then
      context:as(sample.label):warn("within one standard deviation, its grade runs from %s to %s", lower, higher)
    end
  end
end

return grades
