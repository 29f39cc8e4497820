-- Finds the shielding among a table's columns, and refuses to choose between equals.
local columns = require "emshield.formats.table.columns"
local errors = require "emshield.support.errors"
local header = require "emshield.formats.table.header"
local selection = require "emshield.formats.selection"
local settings = require "emshield.formats.table.settings"
local tables = require "emshield.support.tables"

local choose = {}

---@param list emshield.FileColumn[]
---@return string advice on a pattern, if some of their names differ only by a number
local function pattern_advice(list)
  local seen = {}
  for _, column in ipairs(list) do
    local pattern = column.label:gsub("%d+", "*")
    if seen[pattern] and seen[pattern] ~= column.label and not column.to then
      return (". If they are repeats of one material, 'column' = %s takes them all"):format(errors.show(pattern))
    end
    seen[pattern] = column.label
  end
  return ""
end

---@param list emshield.FileColumn[]
---@return emshield.FileColumn?
local function only(list)
  if list[2] then
    errors.fail("%s: several columns could be meant (%s); choose one with the option 'column'%s", list[1].sheet.path,
      columns.listed(list), pattern_advice(list))
  end
  return list[1]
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
local function is_sure_curve(column) return is_curve(column) and not column.is_last_resort end

---@param list emshield.FileColumn[]
---@return emshield.FileColumn[] specimens without a reference, a noise floor, or the specimens' own mean
local function specimens(list)
  local curves = columns.best_forms(tables.filter(list, function(column)
    return is_sure_curve(column) and column.role ~= "reference" and column.role ~= "noise_floor"
  end))
  local single = tables.filter(curves, function(one) return not (one.words.statistic or one.words.derived) end)
  return single[2] and single or curves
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
local function named(sheet, wanted)
  local all = columns.where(sheet)
  local numbered = tables.filter(all, function(column) return column.number == wanted end)
  for index, name_of in ipairs(CALLED) do
    local found, by_pattern = selection.named(all, tostring(wanted), name_of)
    if by_pattern then
      found = specimens(found)
      if found[1] then return found, true end
    elseif found[1] or numbered[1] then
      return { only(tables.distinct(index == 1 and tables.join(numbered, found) or found)) }, false
    end
  end
  return numbered, false
end

---Says why a column is no curve, if its name tells.
---@param column emshield.FileColumn
local function refuse_by_name(column)
  local term = column.term or column.part
  local reason = column.part == "reflection" and columns.REFLECTION
    or term and ("is named as the %s term, and no column holds the whole shielding; export the total. Only if the "
      .. "name is a specimen's, choose it with the option 'column'"):format(term)
    or column.refusal or column.form == "imaginary" and "is an imaginary part, without its real part"
    or column.to and column.to == column.from and "is a reflection, and no column holds a transmission; export S21"
  if reason then columns.fail(column, "%s", reason) end
end

---@param sheet emshield.Sheet
---@param wanted string|integer
local function fail_unknown(sheet, wanted)
  local barred = selection.named(columns.where(sheet), tostring(wanted), CALLED[1])[1]
  if barred and not barred.term then refuse_by_name(barred) end
  errors.fail("%s: has no column %s with a curve in it; give the name or the number of one of %s", sheet.path,
    errors.show(wanted), columns.listed(sheet.columns))
end

---Says why the likeliest column will not do, or else what would.
---@param sheet emshield.Sheet
local function explain(sheet)
  local values = columns.where(sheet, function(column) return column.kind ~= "aside" end)
  local likeliest = tables.filter(values, function(column)
    return column.kind and (not column.to or column.to ~= column.from)
  end)[1]
  if not (likeliest or tables.filter(values, is_curve)[1]) then likeliest = values[1] end
  likeliest = likeliest or columns.where(sheet, function(column) return column.part end)[1]
  if likeliest then refuse_by_name(likeliest) end
  local block = sheet.columns[1].block
  local limit = (". A header must stand within %d lines of its rows"):format(header.FARTHEST)
  errors.fail("%s: no column is named as SE, S21 or a reference and a load (%s); choose one with the options "
    .. "'column' and 'quantity'%s", sheet.path, columns.listed(sheet.columns),
    block.is_far and not block.header[1] and limit or pattern_advice(tables.filter(values, is_curve)))
end

---The first kind of column that the table has counts, from a shielding down to a level without a name.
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
  local references = curves(function(column) return column.role == "reference" end)
  local loads = curves(function(column) return column.role == "load" end)
  local parameters = curves(function(column) return column.kind == "s" and column.role ~= "noise_floor" end)
  local shieldings = curves(function(column)
    return column.kind == "se" and not column.unit.is_specific and column.unit.kind ~= "percent"
  end)
  local unknown = curves(function(column) return not column.kind and (not column.role or column.role == "load") end)
  local is_compared = options.reference or role
  local choices = {
    role and curves(function(column) return column.role == role end) or {},
    options.reference and {} or shieldings,
    references[1] and (loads[1] and loads or unknown) or {},
    tables.filter(parameters, function(column) return column.to == "2" and column.from == "1" end),
    tables.filter(parameters, function(column) return column.to == "1" and column.from == "2" end),
    curves(function(column) return column.kind == "s" and not (tonumber(column.to) and tonumber(column.from)) end),
    shieldings,
    tables.filter(unknown, function(column) return column.unit.kind == "level" and not options.quantity end),
    (is_compared or options.quantity) and (unknown[1] and unknown or references) or {},
    curves(function(column) return column.kind == "se" end),
  }
  for _, list in ipairs(choices) do
    local measured = tables.filter(list, function(column) return not column.words.derived end)
    if list[1] then return only(measured[1] and measured or list) end
  end
  -- The sign settles these, with a warning.
  local totals = tables.filter(unknown, function(column) return column.words.total end)
  if #totals == 1 then return totals[1] end
  if #unknown == 1 and settings.subject(unknown[1].block.titles) then return unknown[1] end
  local all = columns.where(sheet)
  if options.quantity and #all == 1 and all[1].part == "reflection" then return all[1] end
end

---@param sheet emshield.Sheet
---@param wanted string|integer
---@return emshield.FileColumn
function choose.one(sheet, wanted)
  local found = named(sheet, wanted)
  return #found == 1 and found[1] or fail_unknown(sheet, wanted)
end

---@param sheet emshield.Sheet
---@param options table
---@return emshield.FileColumn real with its `partner`
local function complex_column(sheet, options)
  local real, imaginary = choose.one(sheet, options.real), choose.one(sheet, options.imaginary)
  for _, part in ipairs { real, imaginary } do
    if part.refusal or part.form == "db" then columns.fail(part, "%s", part.refusal or "is in dB, not a part") end
  end
  if real == imaginary or real.block.rows ~= imaginary.block.rows then
    errors.fail("%s: 'real' and 'imaginary' must be two columns with the same rows", sheet.path)
  end
  return tables.merge(real, { kind = "s", form = "real", partner = imaginary })
end

---@param sheet emshield.Sheet
---@param options table
---@param role string? a reference or a noise floor need not have the specimen's column
---@return emshield.FileColumn[]
function choose.columns(sheet, options, role)
  if not columns.where(sheet)[1] then
    errors.fail("%s: no column is named as a frequency (%s)", sheet.path, columns.listed(sheet.columns))
  end
  if options.real then return { complex_column(sheet, options) } end
  local chosen = {}
  for _, wanted in ipairs(options.column or {}) do
    local found, by_pattern = named(sheet, wanted)
    if not (found[1] or role) then fail_unknown(sheet, wanted) end
    local offered = by_pattern and tables.map(specimens(columns.where(sheet, function(other)
      return other.kind == found[1].kind or other.kind == "se"
    end)), "label")
    for _, column in ipairs(found) do
      local asking = by_pattern and { asked = column.label, pattern = wanted, offered = offered } or { asked = wanted }
      if column.may_be_direction and options.quantity then asking.refusal, asking.form = false, false end
      if not (role and column.kind == "aside") then chosen[#chosen + 1] = tables.merge(column, asking) end
    end
  end
  chosen[1] = chosen[1] or best_column(sheet, options, role, is_sure_curve)
    or best_column(sheet, options, role, is_curve) or explain(sheet)
  return chosen
end

---The reference or the noise floor that stands beside a load.
---@param load emshield.FileColumn
---@param role string
---@return emshield.FileColumn?
function choose.beside(load, role)
  local found = columns.best_forms(columns.where(load.sheet, function(column)
    return column.role == role and is_curve(column) and (not column.to or not load.to or column.to == load.to)
  end))
  if not found[2] then return found[1] end
  local nearer = tables.filter(found, function(column)
    return column.frequency == load.frequency and column.rest:match("%d+") == load.rest:match("%d+")
  end)
  if #nearer == 1 then return nearer[1] end
  if role == "reference" then
    columns.fail(load, "has several columns that could be its reference (%s); keep one", columns.listed(found))
  end
end

return choose
