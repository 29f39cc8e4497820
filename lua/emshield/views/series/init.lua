-- A series of samples in words. Its figures and its tables have files of their own.
local band = require "emshield.analysis.band"
local phrases = require "emshield.views.shared.phrases"
local Result = require "emshield.support.result"
local samples = require "emshield.views.series.samples"
local series_figures = require "emshield.views.series.figures"
local series_tables = require "emshield.views.series.tables"
local tables = require "emshield.support.tables"
local verdicts = require "emshield.views.shared.verdicts"

local view = { is_summary = true, figures = series_figures.of, tables = series_tables.of }

local MOST_GROUPS = 4 -- that each get a clause
local MOST_NAMED = 3 -- samples that miss the target

---@param sample emshield.Sample|emshield.Summary
---@return string
local function bound(sample) return sample.lower_bound == 1 and "at least " or "" end

---@param first emshield.Sample|emshield.Summary
---@param last emshield.Sample|emshield.Summary
---@return string clause empty unless the first is the baseline, and the last has not gained
local function retained(first, last)
  if first.retention ~= 1 or not last.retention or last.retention > 1 then return "" end
  return (", which retains %s%.0f %%"):format(bound(last), 100 * last.retention)
end

---@param sample emshield.Sample|emshield.Summary
---@param name_key "label"|"level"
---@return string
local function level_of(sample, name_key)
  return ("%s%.1f%s dB (%s)"):format(bound(sample), sample.se,
    sample.se_std and (" ± %.1f"):format(sample.se_std) or "", sample[name_key])
end

---@param list (emshield.Sample|emshield.Summary)[]
---@param is_ordered boolean whether they run from a first to a last
---@param name_key "label"|"level"
---@return string
local function course_of(list, is_ordered, name_key)
  local best = tables.sorted(list, function(a, b) return a.se > b.se end)[1]
  local worst = tables.sorted(list, function(a, b) return a.se < b.se end)[1]
  local first, last = list[1], list[#list]
  if not list[2] then return level_of(first, name_key) end
  if not is_ordered then return ("best %s, worst %s"):format(level_of(best, name_key), level_of(worst, name_key)) end
  local course = ("from %s to %s"):format(level_of(first, name_key), level_of(last, name_key))
  if best ~= first and best ~= last then return ("%s, and best %s"):format(course, level_of(best, name_key)) end
  return course .. retained(first, last)
end

---@param list (emshield.Sample|emshield.Summary)[] of one group
---@return string its first and last level without their places, which the finding names once for all groups
local function ends_of(list)
  local first, last = list[1], list[#list]
  return ("%s%.1f to %s%.1f dB%s"):format(bound(first), first.se, bound(last), last.se, retained(first, last))
end

---@param trial emshield.SampleSeries
---@return string
local function levels_of(trial)
  local groups, is_ordered = samples.groups(trial), Result.axes(trial)[1].unit ~= nil
  if not groups[1] or groups[MOST_GROUPS + 1] then
    return course_of(trial.samples, is_ordered and not groups[1], "label")
  end
  local lists = tables.map(groups, function(group)
    return tables.filter(trial.samples, function(sample) return sample.group == group end)
  end)
  local spans = tables.distinct(tables.map(lists, function(list)
    return ("from %s to %s, "):format(list[1].level, list[#list].level)
  end))
  local is_shared = is_ordered and lists[1][2] and not spans[2]
  return (is_shared and spans[1] or "") .. table.concat(tables.map(lists, function(list, index)
    return ("%s %s"):format(phrases.name(groups[index]),
      is_shared and "goes from " .. ends_of(list) or course_of(list, is_ordered, "level"))
  end), "; ")
end

---@param trial emshield.SampleSeries
---@return string
local function grades_of(trial)
  if not trial.grades then return "" end
  return "; grades: " .. table.concat(tables.map(samples.by_grade(trial), function(grade)
    return grade.samples[1] and ("%s (%s)"):format(grade.label, phrases.count(#grade.samples, "sample"))
  end), ", ")
end

---@param trial emshield.SampleSeries
---@param level number
---@return emshield.Finding
local function against(trial, level)
  local all = tables.map(trial.samples, function(sample)
    return tables.merge(verdicts.of(level, samples.curve(sample), "se", "series"), { label = sample.label })
  end)
  local short = tables.map(all, function(one) return not one.passes and phrases.name(one.label) or nil end)
  local text = short[1] and ("; under %g dB: %s"):format(level, table.concat(short, ", "))
    or ("; all stay above %g dB"):format(level)
  if short[MOST_NAMED + 1] then text = ("; %d of %d samples fall under %g dB"):format(#short, #all, level) end
  local verdict, doubt = verdicts.of_all(all)
  return { text = text .. doubt, verdict = verdict }
end

---@param trial emshield.SampleSeries
---@param setting { target: number? }
---@return emshield.Finding
function view.finding(trial, setting)
  local judged = setting.target and against(trial, setting.target) or { text = "" }
  return { text = ("mean SE, %s: %s%s%s"):format(band.describe(trial.band), levels_of(trial), grades_of(trial),
             judged.text), verdict = judged.verdict }
end

---@param trial emshield.SampleSeries
---@return string
function view.title(trial) return "Series by " .. (trial.group_by and trial.group_by .. " and " or "") .. trial.by end

return view
