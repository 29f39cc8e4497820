-- Whether a curve meets a target, and whether all of its range does.
local phrases = require "emshield.views.shared.phrases"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local units = require "emshield.support.units"

local verdicts = {}

---@class emshield.RangedVerdict: emshield.Verdict
---@field margin_low number? of the worse end of the range, in dB
---@field frequency_low number? at which that end has its least margin
---@field in_doubt boolean? whether the curve meets the target and that end misses it
---@field narrowed_by string? if so, the one fact that would narrow the range most

---@param wanted emshield.Target
---@param result emshield.Result|table
---@param name string of the column that the target is about
---@param owner string
---@return emshield.RangedVerdict
function verdicts.of(wanted, result, name, owner)
  local verdict = target.judge(wanted, result.frequency, result[name], owner) --[[@as emshield.RangedVerdict]]
  local column = Result.column(result, name) or {}
  local worse_end = result[target.sense(wanted) > 0 and column.low or column.high]
  if not worse_end then return verdict end
  local low = target.judge(wanted, result.frequency, worse_end, owner)
  verdict.margin_low, verdict.frequency_low = low.margin, low.limiting_frequency
  verdict.in_doubt = verdict.passes and verdict.margin_low < 0
  verdict.narrowed_by = verdict.in_doubt and result.narrowed_by or nil
  return verdict
end

---The clause that ends a finding; empty unless the verdict is in doubt.
---@param verdict emshield.RangedVerdict
---@param subject string? what is in doubt; "that" unless given
---@return string
function verdicts.doubt(verdict, subject)
  if not verdict.in_doubt then return "" end
  local cure = verdict.narrowed_by and (" (what would narrow the range most: %s)"):format(verdict.narrowed_by) or ""
  local by = verdict.margin_low and (" by %.1f dB"):format(math.max(-verdict.margin_low, 0.1)) or ""
  local place = verdict.frequency_low and " at " .. units.format(verdict.frequency_low, "Hz") or ""
  return ("; %s is in doubt, as the low end of the range misses%s%s%s"):format(subject or "that", by, place, cure)
end

---@param all (emshield.RangedVerdict|{ label: string })[]
---@return emshield.RangedVerdict verdict of the worst, or if that passes of the one that is most in doubt
---@return string doubt the clause that ends a finding
function verdicts.of_all(all)
  local worst = tables.sorted(all, function(a, b) return a.margin < b.margin end)[1]
  local doubted = tables.filter(all, function(one) return one.in_doubt end)
  if not doubted[1] then return worst, "" end
  local most = tables.sorted(doubted, function(a, b) return a.margin_low < b.margin_low end)[1]
  local others = ""
  if doubted[3] then
    others = (", and so are %d more"):format(#doubted - 1)
  elseif doubted[2] then
    others = ", and so is " .. phrases.name((doubted[1] == most and doubted[2] or doubted[1]).label)
  end
  return worst.passes and most or worst, verdicts.doubt(most, phrases.name(most.label)) .. others
end

---@param verdict { passes: boolean?, in_doubt: boolean? }
---@return "pass"|"fail"|"in doubt"|nil
function verdicts.word(verdict)
  if verdict.passes == nil then return nil end
  if verdict.in_doubt then return "in doubt" end
  return verdict.passes and "pass" or "fail"
end

---A table's column of verdicts. Its file says only "pass" or "fail", as scripts expect.
---@type emshield.ColumnRecipe
verdicts.COLUMN = { "target", function(row) return verdicts.word { passes = row.passes } end, printed = verdicts.word }

---@type emshield.ColumnRecipe[]
verdicts.RANGE_COLUMNS = {
  { "margin of se_low", "margin_low", "dB", label = "margin of the low end" },
  { "in doubt", function(row) return row.in_doubt ~= nil and (row.in_doubt and 1 or 0) end, file_only = true },
}

return verdicts
