-- em.write: results as CSV or LaTeX, or as Touchstone for RF tools.
local adopt = require "emshield.export.adopt"
local csv = require "emshield.report.csv"
local errors = require "emshield.support.errors"
local escape = require "emshield.report.escape"
local files = require "emshield.support.files"
local latex = require "emshield.report.latex"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local touchstone = require "emshield.report.touchstone"
local views = require "emshield.views"

local write = {}

write.schema = schema.new {
  { name = "table", type = "string", optional = true, help = "one of the tables that a study shows, by name" },
}

---@param data any
---@param name string? of one of its view's tables
---@param is_printed boolean
---@return emshield.Table[]
local function tables_of(data, name, is_printed)
  local result = views.kind(data) and data or adopt.result(data)
  local has_rows = Result.about(result) and not (is_printed and views.of(result).is_summary)
  if has_rows and not name then return { tabular.of_result(result) } end
  local all = views.of(result).tables(result, views.setting(result))
  if is_printed and not name then return tables.filter(all, function(one) return one.shown end) end
  local names = tables.map(all, "name")
  if not name then
    errors.fail('a .csv file holds one table; name it, as in { table = "%s" }, or take one of a %s\'s curves',
      names[1], views.kind(result))
  end
  return { all[tables.find(names, name)] or errors.fail("there is no table '%s'%s", name, errors.suggest(name, names)) }
end

---@type table<string, fun(data: any, name: string?, path: string): string|function>
local CONTENTS = {
  csv = function(data, name) return csv.content(tables_of(data, name, false)[1]) end,
  tex = function(data, name, path)
    local stem = select(2, files.split(path)):gsub("%.%w+$", "")
    return table.concat(tables.map(tables_of(data, name, true), function(columns, index)
      local key = escape.file_name(stem) .. (index > 1 and "-" .. columns.name or "")
      return latex.table(columns, columns.caption or stem, key)
    end), "\n")
  end,
  s2p = function(data, name)
    if name then errors.fail("'table' is for .csv and .tex") end
    return touchstone.content(data)
  end,
}

---@param data any
---@param path any
---@param options any
function write.write(data, path, options)
  local extension = files.extension(files.checked_path(path, "write"))
  local content = CONTENTS[extension] or errors.fail("write: %s must end in .csv, .tex or .s2p", errors.show(path))
  local name = tables.is_plain(options) and schema.check(write.schema, options, "write").table or nil
  if type(options) == "string" then errors.fail("write: name a table as in { table = %s }", errors.show(options)) end
  files.replace(path, errors.within("write", content, data, name, path))
end

return write
