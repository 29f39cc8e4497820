-- A table's columns: how they are found, and named in messages.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local selection = require "emshield.formats.selection"
local tables = require "emshield.support.tables"

local columns = {}

---@class emshield.FileColumn: emshield.Meaning, emshield.Heading
---@field sheet emshield.Sheet
---@field block emshield.Block
---@field number integer counted through all blocks
---@field index integer in its block
---@field label string by which messages call it
---@field data emshield.TextColumn
---@field unit_column emshield.FileColumn? whose cells are the units of this one's
---@field frequency emshield.FileColumn? the one that it stands against
---@field is_assumed boolean? it is taken as the frequency only for standing first
---@field asked (string|integer)? the name or the number that finds it, if the option `column` chose it
---@field pattern string? that chose it
---@field offered string[]? the labels of all the columns of its kind that a pattern could have chosen

---@class emshield.Sheet: emshield.TableText
---@field columns emshield.FileColumn[]

columns.REFLECTION = "is a reflection loss, which is not the shielding; export S21, or the total. Only if the name is "
  .. "a specimen's, set the option 'quantity'"

local PREFERENCE = { real = 1, db = 2, magnitude = 3, power = 4 }

---@param list emshield.FileColumn[]
---@return string
function columns.listed(list)
  return selection.listed(list, function(column) return ("%d %s"):format(column.number, errors.show(column.label)) end)
end

---@param column emshield.FileColumn
---@param format string
---@param ... any
function columns.fail(column, format, ...)
  errors.fail("%s: column %s %s", column.sheet.path, columns.listed { column }, format:format(...))
end

---The columns that stand against a frequency, and pass the test if there is one.
---@param sheet emshield.Sheet
---@param accepts (fun(column: emshield.FileColumn): any)?
---@return emshield.FileColumn[]
function columns.where(sheet, accepts)
  return tables.filter(sheet.columns, function(column)
    return column.frequency and column.kind ~= "frequency" and (not accepts or accepts(column))
  end)
end

---@param column emshield.FileColumn
---@return string[]
function columns.texts(column)
  local sheet = column.sheet
  column.texts = column.texts or core.column_cells(sheet.content, column.block.runs, sheet.separator, column.index)
  return column.texts
end

---Whether a column gives a size: a shielding, a magnitude or a real part.
---@param column emshield.FileColumn
---@return boolean
function columns.is_size(column) return column.form ~= "imaginary" and not column.refusal end

---Where an S-parameter is given in several forms, keeps the most complete.
---@param list emshield.FileColumn[]
---@return emshield.FileColumn[]
function columns.best_forms(list)
  local best, ranks, traces = {}, {}, {}
  for _, column in ipairs(list) do
    local trace, rank = ("%s %s %s"):format(column.to, column.from, column.rest), PREFERENCE[column.form] or math.huge
    best[trace], ranks[column], traces[column] = math.min(best[trace] or rank, rank), rank, trace
  end
  return tables.filter(list, function(column) return column.kind ~= "s" or ranks[column] == best[traces[column]] end)
end

return columns
