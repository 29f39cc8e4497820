-- Finds the shielding among a table's columns, and refuses to choose between equals.
local columns = require "emshield.formats.table.columns"
local errors = require "emshield.support.errors"
local header = require "emshield.formats.table.header"
local selection = require "emshield.formats.selection"
local tables = require "emshield.support.tables"

local choose = {}

---@param sheet emshield.Sheet
---@param list emshield.FileColumn[]
---@return emshield.FileColumn?
local function only(sheet, list)
  if list[2] then
    errors.fail("%s: several columns could be meant (%s); choose one with the option 'column'", sheet.path,
      columns.listed(list))
  end
  return list[1]
end

---@param column emshield.FileColumn
---@return boolean
local function is_shielding(column)
  local unit = column.unit or {}
  return column.kind == "se" and not unit.is_specific and unit.kind ~= "percent"
end

---Whether a column could be a specimen's curve, and is not a phase, a spread, a term or a reflection.
---@param column emshield.FileColumn
---@return boolean
local function is_curve(column)
  return columns.is_size(column) and column.kind ~= "aside" and not column.term
    and not (column.to and (column.to == column.from or column.is_cross_polar))
end

---@param column emshield.FileColumn
---@return boolean
local function is_sure_curve(column)
  return is_curve(column) and not column.is_last_resort
end

-- The ways to call a column, the most exact first.
---@type (fun(column: emshield.FileColumn): string?)[]
local CALLED = {
  function(column) return column.label end,
  function(column) return column.name end,
  function(column) return column.name:match("^(.-)%s*[(%[][^()]*[)%]]$") end,
  function(column) return column.title end,
  function(column) return column.aliases[#column.aliases] end,
  function(column) return column.aliases[1] end,
  function(column) return is_curve(column) and column.group or nil end,
}

---@param sheet emshield.Sheet
---@param wanted string|integer
---@return emshield.FileColumn[] found one at most, unless a pattern found them
---@return boolean by_pattern
function choose.named(sheet, wanted)
  local all = columns.where(sheet, function() return true end)
  local numbered = tables.filter(all, function(column) return column.number == wanted end)
  for index, name_of in ipairs(CALLED) do
    local found, by_pattern = selection.named(all, tostring(wanted), name_of)
    if by_pattern then
      found = columns.best_forms(tables.filter(found, function(column)
        return is_sure_curve(column) and column.role ~= "reference" and column.role ~= "noise_floor"
      end))
      -- The specimens' own mean is no further specimen.
      local single = tables.filter(found, function(one) return not (one.words.statistic or one.words.derived) end)
      if found[1] then return single[2] and single or found, true end
    elseif found[1] or numbered[1] then
      return { only(sheet, tables.distinct(index == 1 and tables.join(numbered, found) or found)) }, false
    end
  end
  return numbered, false
end

---@param sheet emshield.Sheet
local function fail_without_frequency(sheet)
  if columns.where(sheet, function() return true end)[1] then return end
  errors.fail("%s: no column is named as a frequency (%s)", sheet.path, columns.listed(sheet.columns))
end

---@param sheet emshield.Sheet
---@param wanted string|integer
function choose.fail_unknown(sheet, wanted)
  fail_without_frequency(sheet)
  errors.fail("%s: has no column %s with a curve in it; it has %s", sheet.path, errors.show(wanted),
    columns.listed(sheet.columns))
end

---Says why the likeliest column will not do, or else what would.
---@param sheet emshield.Sheet
local function explain(sheet)
  fail_without_frequency(sheet)
  local values = columns.where(sheet, function(column) return column.kind ~= "aside" end)
  local named = tables.filter(values, function(column)
    return column.kind and (not column.to or column.to ~= column.from)
  end)
  local likeliest = named[1] or not tables.filter(values, is_curve)[1] and values[1]
  if likeliest and likeliest.term then
    columns.fail(sheet, likeliest, "is named as the %s term, and no column holds the whole shielding; export the "
      .. "total. Only if the name is a specimen's, choose it with the option 'column'", likeliest.term)
  elseif likeliest and (likeliest.refusal or likeliest.form == "imaginary") then
    columns.fail(sheet, likeliest, "%s", likeliest.refusal or "is an imaginary part, without its real part")
  elseif likeliest and likeliest.to == likeliest.from then
    columns.fail(sheet, likeliest, "is a reflection, and no column holds a transmission; export S21")
  end
  local block = sheet.columns[1].block
  errors.fail("%s: no column is named as SE, S21 or a reference and a load (%s); choose one with the options "
    .. "'column' and 'quantity'%s", sheet.path, columns.listed(sheet.columns), block.is_far and not block.header
    and (". A header must stand within %d lines of its rows"):format(header.FARTHEST) or "")
end

---@param sheet emshield.Sheet
---@param options table
---@param role string?
---@param admits fun(column: emshield.FileColumn): any
---@return emshield.FileColumn?
local function best_column(sheet, options, role, admits)
  ---@param accepts fun(column: emshield.FileColumn): any
  ---@return emshield.FileColumn[]
  local function curves(accepts)
    return columns.best_forms(columns.where(sheet, function(column) return admits(column) and accepts(column) end))
  end
  ---@param wanted string
  ---@return emshield.FileColumn[]
  local function playing(wanted) return curves(function(column) return column.role == wanted end) end
  ---@param to string
  ---@param from string
  ---@return emshield.FileColumn[]
  local function transmissions(to, from)
    return curves(function(column)
      return column.to == to and column.from == from and column.kind == "s" and column.role ~= "noise_floor"
    end)
  end
  local shieldings = curves(is_shielding)
  local unknown = curves(function(column) return not column.kind and (not column.role or column.role == "load") end)
  local is_compared = options.reference or role
  local choices = {
    role and playing(role) or {},
    options.reference and {} or shieldings,
    playing("reference")[1] and (playing("load")[1] and playing("load") or unknown) or {},
    transmissions("2", "1"),
    transmissions("1", "2"),
    curves(function(column) return column.kind == "s" and not (tonumber(column.to) and tonumber(column.from)) end),
    shieldings,
    tables.filter(unknown, function(column) return (column.unit or {}).kind == "level" and not options.quantity end),
    (is_compared or options.quantity) and (unknown[1] and unknown or playing("reference")) or {},
    curves(function(column) return column.kind == "se" end),
  }
  for _, list in ipairs(choices) do
    local measured = tables.filter(list, function(column) return not column.words.derived end)
    if list[1] then return only(sheet, measured[1] and measured or list) end
  end
end

---@param sheet emshield.Sheet
---@param options table
---@param role string?
---@return emshield.FileColumn
function choose.unasked(sheet, options, role)
  return best_column(sheet, options, role, is_sure_curve) or best_column(sheet, options, role, is_curve)
    or explain(sheet)
end

---The reference or the noise floor that stands beside a load.
---@param sheet emshield.Sheet
---@param load emshield.FileColumn
---@param role string
---@return emshield.FileColumn?
function choose.beside(sheet, load, role)
  local found = columns.best_forms(columns.where(sheet, function(column)
    return column.role == role and is_curve(column) and (not column.to or not load.to or column.to == load.to)
  end))
  if found[2] then
    local nearer = tables.filter(found, function(column)
      return column.frequency == load.frequency and column.rest:match("%d+") == load.rest:match("%d+")
    end)
    if #nearer ~= 1 and role == "reference" then
      columns.fail(sheet, load, "has several columns that could be its reference (%s); keep one", columns.listed(found))
    end
    return #nearer == 1 and nearer[1] or nil
  end
  return found[1]
end

return choose
