-- Finds a material's permittivity and permeability among a table's columns.
local cells = require "emshield.formats.table.cells"
local choose = require "emshield.formats.table.choose"
local columns = require "emshield.formats.table.columns"
local constants = require "emshield.formats.table.constants"
local errors = require "emshield.support.errors"
local rows = require "emshield.formats.rows"
local samples = require "emshield.formats.table.samples"
local selection = require "emshield.formats.selection"
local sweeps = require "emshield.formats.table.sweeps"
local tables = require "emshield.support.tables"
local text = require "emshield.formats.text"
local units = require "emshield.support.units"
local vocabulary = require "emshield.formats.table.words"

local material = {}

material.PARTS = { "eps_real", "eps_imaginary", "eps_tangent", "mu_real", "mu_imaginary", "mu_tangent" }

local USUAL_ORDER = { "eps_real", "eps_imaginary", "mu_real", "mu_imaginary" }
local ADVICE = "name them with the option 'columns', as in { eps_real = 2, eps_imaginary = 3, mu_real = 4, "
  .. "mu_imaginary = 5 }"

---@class emshield.MaterialCurve
---@field frequency emshield.Array
---@field values emshield.Array
---@field is_signed boolean? an imaginary part, whose sign is a convention

---@class emshield.MaterialTable
---@field curves table<string, emshield.MaterialCurve> by the names of material.PARTS, or "eps_conductivity"
---@field origin string
---@field notes string[]

---@param column emshield.FileColumn
---@return emshield.Constant?
local function constant_of(column) return constants.of(vocabulary.plain(column.label)) end

---Four columns without names are ε′, ε″, μ′ and μ″ if their values fit that order, and no other.
---@param list emshield.FileColumn[]
---@return table<string, emshield.FileColumn>?
local function in_usual_order(list)
  local is_named = tables.filter(list, function(column) return column.kind or column.unit.name end)[1]
  if #list ~= #USUAL_ORDER or is_named then return nil end
  local eps, eps_loss, mu, mu_loss = table.unpack(tables.map(list, function(one) return one.data.values:mean() end))
  local could_be_swapped = math.abs(eps_loss - 1) < math.min(0.3, math.abs(mu - 1))
  if eps < 1 or mu < 0.5 or eps < mu or math.abs(mu_loss) > 2 * mu or could_be_swapped then return nil end
  local found = {}
  for index, part in ipairs(USUAL_ORDER) do found[part] = list[index] end
  return found
end

---@param list emshield.FileColumn[] that are all named as one constant
---@param wanted string? the option `sample`
---@return emshield.FileColumn
local function one_specimen(list, wanted)
  local label = list[2] and wanted and text.trim((vocabulary.plain(wanted):gsub("[^%w\128-\255*?]+", " ")))
  local found = label and selection.named(list, label, function(column) return constant_of(column).label end) or list
  if #found == 1 then return found[1] end
  return errors.fail("%s: several columns could be meant (%s); choose a specimen with the option 'sample', or %s",
    list[1].sheet.path, columns.listed(list), ADVICE)
end

---@param sheet emshield.Sheet
---@param options table
---@param notes string[]
---@return table<string, emshield.FileColumn> found by part
---@return boolean is_chosen whether `sample` chose among columns, and not among rows
local function by_name(sheet, options, notes)
  local lists, unknown, found, is_chosen = {}, {}, {}, false
  for _, column in ipairs(columns.where(sheet, function(column) return column.kind ~= "aside" end)) do
    local is_polar = column.words.magnitude or column.form == "phase"
    local constant = not (column.kind or column.unit.is_db or is_polar) and constant_of(column)
    local part = constant and constant.of .. "_" .. constant.part or nil
    -- A second loss tangent of the same name belongs to the μ′ that it follows.
    local is_twin = part == "eps_tangent" and lists[part] and lists[part][1].label == column.label
    if is_twin and tables.find(lists.mu_real or {}, sheet.columns[column.number - 1]) then part = "mu_tangent" end
    if part then lists[part] = tables.join(lists[part] or {}, { column }) else table.insert(unknown, column) end
  end
  if not next(lists) then
    notes[#notes + 1] = "its columns are taken as ε′, ε″, μ′ and μ″ by their order; the option 'columns' sets that"
    return in_usual_order(unknown) or {}, false
  end
  for _, name in ipairs { "eps", "mu" } do
    local loss = tables.filter({ "_imaginary", "_tangent", "_conductivity" }, function(part)
      return lists[name .. part]
    end)[1]
    for _, part in ipairs { name .. "_real", loss and name .. loss } do
      found[part] = lists[part] and one_specimen(lists[part], options.sample)
      is_chosen = is_chosen or (lists[part] or {})[2] ~= nil
    end
    local real, stray = found[name .. "_real"], tables.filter(unknown, function(one) return not one.kind end)
    if stray[1] and real and not loss and not cells.of(real, options).imaginary then
      errors.fail("%s: no column is named as the loss of %s, and some are not understood (%s); %s", sheet.path,
        columns.listed { real }, columns.listed(stray), ADVICE)
    elseif stray[1] and not real then
      notes[#notes + 1] = ("μ is taken as 1, as no column is named so (unused: %s)"):format(columns.listed(stray))
    end
  end
  return found, is_chosen
end

---@param column emshield.FileColumn
---@param part string
---@return number factor by which its values are to be multiplied
local function factor_of(column, part)
  if column.doubt then columns.fail(column, "%s; write its values without one", column.doubt) end
  local spelling = part == "eps_conductivity"
    and column.label:gsub("S[ ·.]*(%a+)%^?[-⁻]+[1¹]+", "S/%1"):match("[^%s(%[/]*S */ *%a+")
  local size = spelling and units.parse("1 " .. spelling, "S/m")
  if part == "eps_conductivity" and not size then columns.fail(column, "needs its unit, such as (S/m)") end
  return (size or column.unit.kind == "percent" and column.unit.factor or 1) * (column.scale or 1)
end

---@param sheet emshield.Sheet
---@param options table those of em.read_material
---@return emshield.MaterialTable
function material.of(sheet, options)
  local notes, found, is_chosen = {}, {}, false
  for part, wanted in pairs(options.columns or {}) do found[part] = choose.one(sheet, wanted) end
  if not options.columns then found, is_chosen = by_name(sheet, options, notes) end
  if not found.eps_real or (found.mu_imaginary or found.mu_tangent) and not found.mu_real then
    errors.fail("%s: no column is named as %s (%s); %s", sheet.path, found.eps_real and "μ′" or "ε′",
      columns.listed(sheet.columns), ADVICE)
  end
  local labels = options.sample and not is_chosen and { options.sample } or nil
  local chosen = samples.chosen(found.eps_real, { sample = labels, decimal = options.decimal })
  if chosen[2] then errors.fail("%s: the option 'sample' fits several: %s", sheet.path, selection.names(chosen)) end
  local curves = {}
  for _, part in ipairs(tables.keys(found)) do
    local column = found[part]
    local sweep = sweeps.of({ column }, column.block == found.eps_real.block and chosen[1] or {}, options)
    local read, factor = cells.at(sweep, column), factor_of(column, part)
    if read.above or read.below then columns.fail(column, "holds bounds, and not values") end
    curves[part] = { frequency = sweep.frequency, values = rows.checked(sweep, read.value * factor, "real"),
                     is_signed = (constant_of(column) or {}).is_signed }
    if read.imaginary then
      curves[part:gsub("_.*", "_imaginary")] = { frequency = sweep.frequency, is_signed = true,
                                                 values = rows.checked(sweep, read.imaginary * factor, "real") }
    end
    notes = tables.join(notes, sweep.notes)
  end
  local used = tables.sorted(tables.values(found), function(a, b) return a.number < b.number end)
  return { curves = curves, notes = notes, origin = "columns " .. columns.listed(used) }
end

return material
