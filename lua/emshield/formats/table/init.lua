-- Tables of text, as instruments, simulators, digitisers and spreadsheets save them.
local across = require "emshield.formats.table.across"
local blocks = require "emshield.formats.table.blocks"
local choose = require "emshield.formats.table.choose"
local lines = require "emshield.formats.table.lines"
local material = require "emshield.formats.table.material"
local samples = require "emshield.formats.table.samples"
local survey = require "emshield.formats.table.survey"
local tables = require "emshield.support.tables"
local traces = require "emshield.formats.table.traces"

local table_format = { name = "table", options = { "column", "real", "imaginary", "quantity", "sample", "decimal" } }

---@return boolean
function table_format.recognises() return true end

---@param path string
---@param content string
---@param look emshield.SheetLook? of a workbook's sheet, whose cells are parted by tabs
---@return emshield.Reader
---@return boolean has_frequency whether a header names one
function table_format.open(path, content, look)
  local source = { path = path, content = content, separator = "\t", has_cells = look ~= nil,
                   hidden = look and look.hidden_columns or {}, scales = look and look.column_scales or {} }
  if not look then source.separator, source.content = lines.separated(path, content) end
  local sheet, has_frequency = tables.merge(across.upright(source, look), { columns = {} }), false
  for _, block in ipairs(blocks.split(sheet)) do
    survey.add_columns(sheet, block)
    has_frequency = has_frequency or block.header.has_frequency == true
  end
  return function(options, role)
    if options.is_material then return { material.of(sheet, options) } end
    local found = {}
    for _, column in ipairs(choose.columns(sheet, options, role)) do
      for _, sample in ipairs(samples.chosen(column, options, role)) do
        found[#found + 1] = tables.merge(traces.of(column, sample, options, role), { path = path })
      end
    end
    return found
  end, has_frequency
end

return table_format
