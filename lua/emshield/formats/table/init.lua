-- Tables of text, as instruments, simulators, digitisers and spreadsheets save them.
local across = require "emshield.formats.table.across"
local blocks = require "emshield.formats.table.blocks"
local choose = require "emshield.formats.table.choose"
local columns = require "emshield.formats.table.columns"
local errors = require "emshield.support.errors"
local lines = require "emshield.formats.table.lines"
local samples = require "emshield.formats.table.samples"
local tables = require "emshield.support.tables"
local traces = require "emshield.formats.table.traces"

local table_format = { name = "table", options = { "column", "real", "imaginary", "quantity", "sample", "decimal" } }

---@return boolean
function table_format.recognises() return true end

---@param sheet emshield.Sheet
---@param options table
---@return emshield.FileColumn
local function complex_column(sheet, options)
  local real, imaginary = table.unpack(tables.map({ options.real, options.imaginary }, function(wanted)
    local found = choose.named(sheet, wanted)
    return #found == 1 and found[1] or choose.fail_unknown(sheet, wanted)
  end))
  for _, part in ipairs { real, imaginary } do
    if part.refusal or part.form == "db" then
      columns.fail(sheet, part, "%s", part.refusal or "is in dB, not a part")
    end
  end
  if real == imaginary or real.block.rows ~= imaginary.block.rows then
    errors.fail("%s: 'real' and 'imaginary' must be two columns with the same rows", sheet.path)
  end
  return tables.merge(real, { kind = "s", form = "real", partner = imaginary })
end

---@param sheet emshield.Sheet
---@param options table
---@param role string?
---@return { column: emshield.FileColumn, asked: string|integer|nil }[]
local function chosen_columns(sheet, options, role)
  if options.real then return { { column = complex_column(sheet, options) } } end
  local chosen = {}
  for _, wanted in ipairs(options.column or {}) do
    local found, by_pattern = choose.named(sheet, wanted)
    if not (found[1] or role) then choose.fail_unknown(sheet, wanted) end
    for _, column in ipairs(found) do
      if not (role and column.kind == "aside") then
        chosen[#chosen + 1] = { column = column, asked = by_pattern and column.label or wanted }
      end
    end
  end
  return chosen[1] and chosen or { { column = choose.unasked(sheet, options, role) } }
end

---@param source emshield.TableText
---@return emshield.Reader
---@return boolean has_frequency whether a header names one
local function open(source)
  local sheet, has_frequency = tables.merge(across.upright(source), { columns = {} }), false
  for _, block in ipairs(blocks.split(sheet)) do
    columns.add(sheet, block)
    has_frequency = has_frequency or (block.header or {}).has_frequency == true
  end
  return function(options, role)
    local found = {}
    for _, choice in ipairs(chosen_columns(sheet, options, role)) do
      for _, sample in ipairs(samples.chosen(sheet, choice.column, options, role)) do
        local trace = traces.of(sheet, choice.column, sample, options, role)
        trace.path, trace.sample = source.path, sample.name
        trace.column, trace.asked = choice.column.label, choice.asked
        if sample.name then trace.origin = ("%s for sample %s"):format(trace.origin, errors.show(sample.name)) end
        found[#found + 1] = trace
      end
    end
    return found
  end, has_frequency
end

---@param path string
---@param content string
---@return emshield.Reader
---@return boolean has_frequency whether a header names one
function table_format.open(path, content)
  local is_markup = content:find("^%s*<") or content:find("^MIME%-Version")
  if is_markup and (content:find("<[Tt][Dd][%s>]") or content:find("[<:%-][Cc]ell[%s>]")) then
    errors.fail("%s: holds HTML or XML, whatever its name says; open it in a spreadsheet, and save it as .xlsx or CSV",
      path)
  end
  local separator, separated = lines.separated(path, content)
  return open { path = path, content = separated, separator = separator }
end

---The same for a workbook's sheet, whose cells are parted by tabs.
---@param path string
---@param content string
---@return emshield.Reader
---@return boolean has_frequency whether a header names one
function table_format.open_cells(path, content)
  if not content:find("\t") then return table_format.open(path, content) end -- text pasted into one column
  return open { path = path, content = content, separator = "\t", has_cells = true }
end

return table_format
