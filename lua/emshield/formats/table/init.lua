-- Tables of text, as instruments, simulators, digitisers and spreadsheets save them.
local across = require "emshield.formats.table.across"
local blocks = require "emshield.formats.table.blocks"
local choose = require "emshield.formats.table.choose"
local errors = require "emshield.support.errors"
local lines = require "emshield.formats.table.lines"
local material = require "emshield.formats.table.material"
local samples = require "emshield.formats.table.samples"
local survey = require "emshield.formats.table.survey"
local tables = require "emshield.support.tables"
local traces = require "emshield.formats.table.traces"

local table_format = {
  name = "table", options = { "column", "real", "imaginary", "quantity", "sample", "decimal", "frequency_along" },
}

local ALONG = ". If its frequencies run along a row, set the option 'frequency_along' to \"row\""

---@param source emshield.TableText
---@param look emshield.SheetLook?
---@param along "row"|"column"|nil
---@return emshield.Sheet
local function surveyed(source, look, along)
  local sheet = tables.merge(across.upright(source, look, along), { columns = {} })
  for _, block in ipairs(blocks.split(sheet)) do survey.add_columns(sheet, block) end
  return sheet
end

---@param sheet emshield.Sheet
---@param options table
---@param role string?
---@return emshield.Trace[]
local function traces_in(sheet, options, role)
  if options.is_material then return { material.of(sheet, options) } end
  local found = {}
  for _, column in ipairs(choose.columns(sheet, options, role)) do
    for _, sample in ipairs(samples.chosen(column, options, role)) do
      found[#found + 1] = traces.of(column, sample, options, role)
    end
  end
  return found
end

---@param path string
---@param content string
---@param look emshield.SheetLook? of a workbook's sheet, whose cells are parted by tabs
---@return emshield.Reader
---@return boolean has_frequency whether a header names one
function table_format.open(path, content, look)
  local source = { path = path, content = content, separator = "\t", has_cells = look ~= nil,
                   hidden = look and look.hidden_columns or {}, scales = look and look.column_scales or {} }
  if not look then source.separator, source.content = lines.separated(path, content) end
  local sheet = surveyed(source, look)
  local first = sheet.columns[1].block
  local is_wide = not sheet.titles and first.width > math.max(first.rows, 3)
  return function(options, role)
    local along = options.frequency_along
    local ok, found = errors.try(traces_in, along and surveyed(source, look, along) or sheet, options, role)
    if not ok then errors.fail("%s%s", found, is_wide and not (along or first.header[3]) and ALONG or "") end
    return tables.map(found, function(trace) return tables.merge(trace, { path = path }) end)
  end, tables.filter(sheet.columns, function(column) return column.block.header.has_frequency end)[1] ~= nil
end

return table_format
