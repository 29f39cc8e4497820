-- Tables of real numbers and text: from a result, or from a list of items.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"

local tabular = {}

---@class emshield.TableColumn: emshield.Column
---@field values any indexed by row; a missing cell is `false`
---@field every integer? rows that each value stands for, after which the values repeat
---@field deviations (number|false)[]? by row, printed after ±
---@field bounds boolean[]? by row: whether the value is only a lower bound
---@field file_only boolean? whether it is left out where the table is printed
---@field printed (string|false)[]? by row, in place of the values where the table is printed
---@field is_last boolean? whether it follows all others
---@field part string? which part of a result's column it is, in words

---@class emshield.Table
---@field [integer] emshield.TableColumn
---@field rows integer
---@field name string? for its files
---@field caption string?
---@field shown boolean? whether the report prints it
---@field touchstone any the content of an .s2p file that goes beside it

local HALVES = {
  { key = "re", symbol = "Re", words = "real part" },
  { key = "im", symbol = "Im", words = "imaginary part" },
}

---A result's column as real ones: a complex column gives two, and one for each part of a shield gives several.
---@param column emshield.Column
---@return emshield.TableColumn[]
function tabular.real_columns(column)
  local values = column.values
  if column.per_part then
    return tables.flatten(tables.map(values, function(part, index)
      return tabular.real_columns(tables.merge(column, { name = column.name .. " " .. index, per_part = false,
        label = ("%s of part %d"):format(column.label, index), part = "part " .. index, values = part }))
    end))
  end
  if (core.kind(values) or ""):find("complex") then
    return tables.map(HALVES, function(half)
      return tables.merge(column, { name = column.name .. " " .. half.key, label = half.symbol .. " " .. column.label,
                                    part = half.words, complex = false, values = arrays.of(values[half.key]) })
    end)
  end
  return { tables.merge(column, { values = type(values) == "number" and arrays.of(values) or values }) }
end

---@param result emshield.Result
---@param name string?
---@return emshield.Table
function tabular.of_result(result, name)
  local axes = tables.flatten(tables.map(Result.axes(result), tabular.real_columns))
  local columns = tables.join(axes, tables.flatten(tables.map(Result.columns(result), tabular.real_columns)))
  local rows = 1
  for k = #axes, 1, -1 do axes[k].every, rows = rows, rows * #axes[k].values end
  for _, column in ipairs(columns) do rows = math.max(rows, #column.values) end
  return tables.merge(columns, { rows = rows, name = name })
end

---@class emshield.ColumnRecipe
---@field [1] string its name
---@field [2] any an item's key, or a function of the item
---@field [3] string? its SI unit
---@field label string? as a paper prints it
---@field deviation any like [2], for what is printed after ±
---@field deviation_last boolean? whether the deviation's column goes last in a file, so that no other moves
---@field printed any like [2], for what is printed in place of the value
---@field file_only boolean?
---@field lower_bound any like [2], for whether the value is only a lower bound

---@param items table[]
---@param source any an item's key, or a function of the item
---@return any[]? cells nil if all are empty
local function cells_of(items, source)
  local cell_of = type(source) == "function" and source or function(item) return item[source] end
  local cells = tables.map(items, function(item) return cell_of(item) or false end)
  return tables.filter(cells, function(cell) return cell end)[1] and cells
end

---A CSV holds plain numbers, so a deviation and the marks of lower bounds get columns of their own there.
---@param items table[]
---@param recipe emshield.ColumnRecipe
---@return emshield.TableColumn[]
local function columns_of(items, recipe)
  local name, unit, values = recipe[1], recipe[3], cells_of(items, recipe[2])
  if not values then return {} end
  local column = { name = name, unit = unit, label = recipe.label, values = values, file_only = recipe.file_only,
                   printed = recipe.printed and cells_of(items, recipe.printed) }
  local columns = { column }
  column.deviations = recipe.deviation and cells_of(items, recipe.deviation)
  if column.deviations then
    table.insert(columns, { name = name .. " std", unit = unit, values = column.deviations, file_only = true,
                            is_last = recipe.deviation_last })
  end
  column.bounds = tables.map(recipe.lower_bound and cells_of(items, recipe.lower_bound) or {}, function(flag)
    return flag and flag ~= 0
  end)
  if tables.find(column.bounds, true) then
    table.insert(columns, { name = name .. " is a lower bound", file_only = true,
                            values = tables.map(column.bounds, function(flag) return flag and 1 or 0 end) })
  end
  return columns
end

---A table that the report shows, with a row for each item. A column that is empty throughout is left out.
---@param name string
---@param items table[]
---@param recipes emshield.ColumnRecipe[]
---@return emshield.Table
function tabular.of_items(name, items, recipes)
  local columns = tables.flatten(tables.map(recipes, function(recipe) return columns_of(items, recipe) end))
  columns = tables.sorted(columns, function(a, b) return b.is_last and not a.is_last end)
  return tables.merge(columns, { rows = #items, name = name, shown = true })
end

---@param column emshield.TableColumn
---@param row integer
---@return any
function tabular.cell(column, row)
  return column.values[(row - 1) // (column.every or 1) % #column.values + 1]
end

return tabular
