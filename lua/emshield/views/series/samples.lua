-- The samples of a series, as its figures, tables and finding all need them.
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"

local samples = {}

local CURVE_COLUMNS = {
  tables.merge(Result.SE, { deviation = "std", lower_bound = "lower_bound", low = "se_low", high = "se_high" }),
  { name = "std", unit = "dB" },
  { name = "lower_bound", unit = "" },
  { name = "se_reflection", unit = "dB", label = "SE_{R}" },
  { name = "se_absorption", unit = "dB", label = "SE_{A}", lower_bound = "lower_bound" },
  { name = "se_low", unit = "dB" },
  { name = "se_high", unit = "dB" },
}

---@param sample emshield.Sample|emshield.Summary
---@return emshield.Result
function samples.curve(sample)
  local kind = sample.shield and "prediction" or "measurement"
  return Result.new(tables.merge(sample.curve, { narrowed_by = sample.narrowed_by }),
    { kind = kind, columns = CURVE_COLUMNS })
end

---@param trial emshield.SampleSeries
---@return string[] values of the first of two factors, in words; none if there is one factor
function samples.groups(trial) return tables.distinct(trial.group or {}) end

---The values of the variable in words, in their order. One that the first groups lack goes beside its neighbours.
---@param trial emshield.SampleSeries
---@return string[]
function samples.levels(trial)
  local list, levels = trial.samples, {}
  if type(list[1].at) == "number" then
    return tables.distinct(tables.map(tables.sorted(list, function(a, b) return a.at < b.at end), "level"))
  end
  for index, sample in ipairs(list) do
    if not tables.find(levels, sample.level) then
      local before = list[index - 1]
      local follows = before and before.group == sample.group and tables.find(levels, before.level)
      local after = list[index + 1]
      local precedes = after and after.group == sample.group and tables.find(levels, after.level)
      table.insert(levels, precedes or follows and follows + 1 or #levels + 1, sample.level)
    end
  end
  return levels
end

---Its label without the factors' names, for an axis whose title gives them: "cotton, 5" for "cotton, washes = 5".
---@param sample { label: string }
---@return string
function samples.short_label(sample) return (sample.label:gsub("[^ ,][^,]- = ", "")) end

---@param trial emshield.SampleSeries with grades
---@return { label: string, level: number?, samples: emshield.Sample[] }[] grades last, any under the lowest level
function samples.by_grade(trial)
  local names = tables.distinct(tables.join(tables.map(trial.grades, "label"), trial.grade))
  return tables.map(names, function(label, index)
    return { label = label, level = (trial.grades[index] or {}).level,
             samples = tables.filter(trial.samples, function(sample) return sample.grade == label end) }
  end)
end

return samples
