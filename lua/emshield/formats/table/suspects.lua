-- What a column's values betray, where its name does not.
local cells = require "emshield.formats.table.cells"
local columns = require "emshield.formats.table.columns"
local core = require "emshield.core"
local rows = require "emshield.formats.rows"
local tables = require "emshield.support.tables"

local suspects = {}

local NEAR = 3 -- columns, within which the terms and their total stand
local ROUNDING = 0.11 -- dB, by which numbers with one decimal may miss their sum
local LEAST_TERM = 0.5 -- dB
local FAR_FROM_ZERO = 3 -- dB

---A term in an unknown language, such as "SE odraz", shows in that it and a neighbour add up to another.
---@param curve emshield.FileCurve of a shielding
function suspects.note_term(curve)
  local sweep = curve.sweep --[[@as emshield.TableRows]]
  local column, options = curve.column, sweep.options
  if not column.unknown or column.term or column.part or options.quantity then return end
  local others = columns.where(column.sheet, function(other)
    return other.number ~= column.number and math.abs(other.number - column.number) <= NEAR
      and other.block == column.block and (other.kind or "se") == "se" and other.unit.kind ~= "level"
      and not (other.role or other.words.derived or other.words.statistic)
  end)
  local own = cells.of(column, options).value
  local values = tables.map(others, function(other) return cells.of(other, options).value end)
  for second, term in ipairs(values) do
    for third, total in ipairs(term:mean() > LEAST_TERM and own:mean() > 0 and values or {}) do
      if second ~= third and (own + term - total):abs():max() < ROUNDING then
        return rows.note(sweep, "column %s seems to be only a term of the shielding, as it and column %s add up "
          .. "to column %s; if it is a specimen's own, set the option 'quantity'", columns.listed { column },
          columns.listed { others[second] }, columns.listed { others[third] })
      end
    end
  end
end

---A formula that was never computed, or that refers to an empty cell, is saved as 0.
---@param trace emshield.Trace of a shielding or a transmission
---@param sweep emshield.TableRows
---@param is_compared boolean whether it may be a reference, which is 0 dB throughout once it is normalised
function suspects.note_zeros(trace, sweep, is_compared)
  if trace.loss:min() ~= 0 then return end
  local others = core.flagged(trace.loss:above(0))
  if others and core.take(trace.loss, others):min() < FAR_FROM_ZERO or not others and is_compared then return end
  rows.note(sweep, "%s is exactly 0 dB at %d of %d points, which is how a spreadsheet may save a formula that was "
    .. "never computed, or an empty cell", trace.origin, #trace.loss - (others and #others or 0), #trace.loss)
end

return suspects
