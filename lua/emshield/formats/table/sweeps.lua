-- The rows of a table that make a curve, and their frequencies.
local cells = require "emshield.formats.table.cells"
local columns = require "emshield.formats.table.columns"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local rows = require "emshield.formats.rows"
local tables = require "emshield.support.tables"

local sweeps = {}

---@class emshield.TableRows: emshield.Rows
---@field options table those of em.read

---@param column emshield.FileColumn whose frequencies are taken from the first column of numbers
---@param sweep emshield.Rows
local function note_assumed(column, sweep)
  local first, before = assert(column.frequency), column.sheet.columns[column.number - 1]
  local could_be_pair = before and before.index > first.index and (column.index - first.index) % 2 == 1
    and core.trend(before.data.values).rises >= #before.data.values / 2
  if could_be_pair then
    rows.note(sweep, "column %d is taken against column %d; if its frequencies are in column %d, head each pair of "
      .. "columns X and Y", column.number, first.number, before.number)
  elseif first.name ~= "" then
    rows.note(sweep, "column %s is taken as the frequency, though it is not named so", columns.listed { first })
  end
end

---@param block emshield.Block
---@param sweep emshield.Rows gets a note on each kind of line that is not taken as it stands
local function note_lines(block, sweep)
  for _, kind in ipairs {
    { block.header.unsure, "line %d has no frequency, and its numbers are taken as names of the columns" },
    { block.incomplete, "line %d lacks its frequency or its value; such rows are left out" },
    { block.summary, "line %d holds a total or the like, and is left out" },
    { block.marked[1], "line %d is marked as a mean or a total, but is not that of the rows above, so it is kept" },
    { block.footer, "the text from line %d on is not data" },
  } do
    if kind[1] then rows.note(sweep, kind[2], kind[1]) end
  end
end

---@param needed emshield.FileColumn[]
---@param options table
---@param reference emshield.FileColumn? is interpolated within its rows, so it only lacks those at its ends
---@return table<integer, emshield.FileColumn> lacking by row, one that has no value there
local function gaps_of(needed, options, reference)
  local lacking, block = {}, needed[1].block
  for _, column in ipairs(needed) do
    for row in pairs(cells.of(column, options).gaps) do lacking[row] = lacking[row] or column end
  end
  local gaps = reference and reference.frequency == needed[1].frequency and cells.of(reference, options).gaps or {}
  for step, row in pairs { [1] = 1, [-1] = block.rows } do
    while gaps[row] do lacking[row], row = lacking[row] or reference, row + step end
  end
  return lacking
end

---The rows in which the frequency and all the needed columns have a value.
---@param needed emshield.FileColumn[] the first gives the frequencies
---@param sample emshield.SampleRows
---@param options table
---@param reference emshield.FileColumn?
---@return emshield.TableRows
function sweeps.of(needed, sample, options, reference)
  local column, kept = needed[1], sample.rows
  local block, frequency = column.block, assert(column.frequency)
  if block.problem then errors.fail("%s:%s", column.sheet.path, block.problem) end
  local lacking, unused, skipped = gaps_of(needed, options, reference), cells.of(frequency, options).gaps, nil
  if next(lacking) or next(unused) then
    local all = kept or tables.spread(block.rows, block.rows)
    local filled = tables.filter(all, function(row) return not lacking[row] end)
    -- A row with neither belongs to a longer curve beside this one.
    skipped = tables.filter(all, function(row) return (lacking[row] == nil) ~= (unused[row] == nil) end)[1]
    kept = tables.filter(filled, function(row) return not unused[row] end)
    if not filled[1] then columns.fail(lacking[all[1]], "is empty") end
    -- So many blanks may mean "as above", in a table of several samples. They stay, and are refused.
    if #kept <= #filled / 2 then kept = filled end
  end
  ---@class emshield.TableRows
  local sweep = rows.new(column.sheet.path, function(row) return rows.line_in(block.runs, row) end, kept)
  sweep.options = options
  if skipped then
    rows.note(sweep, "column %d has no value on line %d; such rows are left out",
      (lacking[skipped] or frequency).number, sweep.line_of(skipped))
  end
  note_lines(block, sweep)
  if frequency.is_assumed then note_assumed(column, sweep) end
  local written = cells.at(sweep, frequency).value
  local unit, unit_note = cells.frequency_unit(frequency, options)
  for _, note in ipairs(tables.join({ column.sheet.note }, { sample.note }, { unit_note })) do
    rows.note(sweep, "%s", note)
  end
  rows.set_frequency(sweep, written, unit)
  return sweep
end

return sweeps
