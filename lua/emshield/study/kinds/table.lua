-- The section that shows numbers of the study's own.
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local keys = require "emshield.study.keys"
local models = require "emshield.models.register"
local phrases = require "emshield.views.shared.phrases"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"

local kind = {}

---@param head any a name, or { name, unit }
---@param owner string
---@return string[]
local function checked_head(head, owner)
  head = schema.names(type(head) == "string" and { head } or head, owner)
  if #head > 2 or not units.is_si(head[2] or "") then
    errors.fail('%s: expected a name, or a name and an SI unit such as "m"', owner)
  end
  return head
end

---@param cell any
---@param owner string
---@return string|number
local function checked_cell(cell, owner)
  if type(cell) == "string" or (type(cell) == "number" and cell == cell) then return cell end
  return errors.fail("%s: expected a number or text, got %s", owner, errors.show(cell))
end

---@param name string
---@return emshield.Source?
local function source_of(name)
  return models.find(name) or kernels.by_name[name]
end

kind.schema = schema.new {
  { name = "columns", convert = schema.list_of(checked_head),
    help = "the columns, each a name or { name, SI unit }" },
  { name = "rows", convert = schema.list_of(schema.list_of(checked_cell)),
    help = "the rows, each a list of numbers in SI and of text" },
  { name = "finding", type = "string", optional = true, help = "what the table shows, for the report's summary" },
  { name = "models", convert = schema.names, default = {}, help = "names of models whose sources the report cites" },
}

---@param own table
---@param options table
---@param _ emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, _, owner)
  schema.check(keys.no_others(kind.schema), options, owner)
  for index, row in ipairs(own.rows) do
    if #row ~= #own.columns then
      errors.fail("%s.rows.%d: has %d cells for %d columns", owner, index, #row, #own.columns)
    end
  end
  local recipes = tables.map(own.columns, function(head, k) return { head[1], k, head[2] } end)
  return function()
    return {
      title = "Table",
      finding = own.finding or phrases.count(#own.rows, "row"),
      tables = { tabular.of_items("table", own.rows, recipes) },
      sources = tables.map(own.models, source_of),
      warnings = tables.map(own.models, function(name)
        return not source_of(name) and ("there is no model '%s' to cite"):format(name) or nil
      end),
      data = { columns = own.columns, rows = own.rows },
      settings = {},
    }
  end
end

return kind
