-- Settles what a column holds, from its header, the option `quantity` and its values.
local columns = require "emshield.formats.table.columns"
local constants = require "emshield.formats.table.constants"
local errors = require "emshield.support.errors"
local rows = require "emshield.formats.rows"
local settings = require "emshield.formats.table.settings"
local tables = require "emshield.support.tables"

local quantity = {}

---@class emshield.Holding
---@field quantity "se"|"transmission"|"level"
---@field form "db"|"magnitude"|"power"|"real"
---@field factor number by which the values are to be multiplied first

local STATED = {
  se = { quantity = "se", form = "db" },
  s21_db = { quantity = "transmission", form = "db" },
  s21_magnitude = { quantity = "transmission", form = "magnitude" },
  s21_power = { quantity = "transmission", form = "power" },
  level = { quantity = "level", form = "db" },
}
quantity.NAMES = tables.keys(STATED)
local CHOICES = table.concat(quantity.NAMES, ", ")

local READINGS = { db = "decibels", magnitude = "a linear magnitude", power = "a power", real = "a complex value" }

local LARGEST_GAIN = 20 -- dB: numbers beyond this that have no unit are no transmission

local SHARE = "is not in dB, and could be a share of the field or of the power; %s"

---@class emshield.Evidence
---@field column emshield.FileColumn
---@field sweep emshield.Rows
---@field low number the least of its values
---@field high number

---@param evidence emshield.Evidence
---@param format string
---@param ... any
local function warn(evidence, format, ...)
  rows.note(evidence.sweep, "column %s %s", columns.listed { evidence.column }, format:format(...))
end

---@param column emshield.FileColumn
---@param holding emshield.Holding
---@return any
local function contradicts(column, holding)
  local unit = column.unit
  return column.kind == "aside" or column.form == "real" or (unit.is_db and holding.form ~= "db")
    or (column.form == "power" and holding.form ~= "power" and not column.is_share)
    or (column.form == "magnitude" and holding.form == "power" and not column.is_share)
    or (unit.kind == "level" and not unit.is_specific and holding.quantity == (unit.is_db and "se" or "transmission"))
end

---@param evidence emshield.Evidence
---@param name string the option's value
---@return emshield.Holding
local function as_stated(evidence, name)
  local column, holding = evidence.column, tables.merge(STATED[name])
  local unit = column.unit
  if name == "level" and unit.kind == "level" then holding.form = unit.form end
  if column.form == "real" and holding.quantity == "transmission" then
    holding.form = "real"
  elseif column.form == "real" and column.to then
    columns.fail(column, "is a real part, not %s", name)
  elseif unit.kind == "percent" and (holding.form == "db" or column.kind == "se") then
    columns.fail(column, SHARE, "convert it")
  elseif column.to and column.to == column.from then
    -- S11 may be the eleventh specimen, if its values or its unit cannot be a reflection's.
    local may_be_specimen = name == "se" and evidence.low > 1 or name == "level" and unit.kind == "level"
    if not may_be_specimen then columns.fail(column, "is a reflection, not a transmission") end
    warn(evidence, "is read as %s, as the option 'quantity' says, though it is named as a reflection", name)
  elseif contradicts(column, holding) then
    warn(evidence, "is read as %s, as the option 'quantity' says, though its header says otherwise", name)
  end
  return holding
end

---@param evidence emshield.Evidence
---@return emshield.Holding
local function as_shielding(evidence)
  local column, unit = evidence.column, evidence.column.unit
  if unit.kind == "percent" or (column.form and column.form ~= "db") then
    columns.fail(column, SHARE, "convert it")
  elseif unit.kind == "level" and unit.is_db and not unit.is_specific then
    warn(evidence, "is named as a shielding, but %s is the unit of a level", unit.name)
  elseif not unit.is_db and evidence.low >= 0 and evidence.high <= 1 then
    warn(evidence, "has no unit and is taken to be in dB, though its values could be shares of the power")
  elseif not unit.is_db and evidence.low >= 90 and evidence.high <= 100 then
    warn(evidence, "has no unit and is taken to be in dB, though its values could be per cent")
  end
  return STATED.se
end

---"Magnitude" alone is written over decibels too.
---@param column emshield.FileColumn
---@return boolean
local function is_form_open(column)
  return not column.form or (column.form == "magnitude" and not column.words.linear)
end

---The form of a transmission or a level whose header leaves it open.
---@param evidence emshield.Evidence
---@param is_transmission boolean
---@return "db"|"magnitude"
local function form_by_sign(evidence, is_transmission)
  local column, low, high = evidence.column, evidence.low, evidence.high
  if low >= 0 and column.form == "magnitude" and not is_transmission then
    warn(evidence, "has no unit, and is taken as a linear amplitude")
    return "magnitude"
  elseif low >= 0 then
    if column.form == "magnitude" and low * (column.scale or 1) < rows.LARGEST_LINEAR then return "magnitude" end
    columns.fail(column, "could be in dB or linear; set the option 'quantity' to what it holds (%s)", CHOICES)
  elseif is_transmission and high > LARGEST_GAIN then
    columns.fail(column, "has no unit, and its values of %g to %g look like a phase; export the magnitude in dB",
      low, high)
  elseif low >= -math.pi then
    warn(evidence, "has no unit and is taken to be in dB, though its values could be a real part or radians")
  end
  return "db"
end

---@param evidence emshield.Evidence
---@return emshield.Holding
local function as_transmission(evidence)
  local column, unit = evidence.column, evidence.column.unit
  local form, is_named_linear = column.form, column.words.transmission and column.title:lower():find("%f[%a]lin")
  if unit.kind == "level" and not unit.is_db and #unit.name > 1 then
    return { quantity = "level", form = unit.form }
  elseif column.is_share and is_named_linear and unit.kind ~= "percent" then
    warn(evidence, "is taken as a share of the field; if it is one of the power, set 'quantity' to \"s21_power\"")
  elseif column.is_share or (unit.kind == "percent" and not form) then
    columns.fail(column, SHARE, "set the option 'quantity' to \"s21_magnitude\" or \"s21_power\"")
  elseif unit.kind ~= "percent" and is_form_open(column) then
    form = form_by_sign(evidence, true)
  elseif (form == "power" or form == "magnitude") and evidence.high < 0 and evidence.low < -1 then
    warn(evidence, "is named as linear, but is negative, so it is taken to be in dB")
    form = "db"
  elseif form == "db" and evidence.low > 0 and evidence.high <= 1 and not column.is_negated then
    warn(evidence, "is taken to be in dB, though its values could be linear")
  elseif form == "power" and unit.kind ~= "percent" and evidence.high > rows.LARGEST_LINEAR then
    columns.fail(column, "is a share of the power, and cannot be %g; put its unit, (%%) or (dB), in its header",
      evidence.high)
  end
  if column.is_negated and form ~= "db" then columns.fail(column, "is negated, and not in dB") end
  if column.is_negated then return STATED.se end
  -- As in "Insertion loss S21" or "SE of sample S12": the sign tells which word counts.
  if (column.words.se or column.words.loss) and form == "db" and evidence.low > 0 then return STATED.se end
  return { quantity = "transmission", form = form }
end

---@param evidence emshield.Evidence
---@return emshield.Holding
local function as_level(evidence)
  local column, unit = evidence.column, evidence.column.unit
  if unit.kind == "percent" then columns.fail(column, SHARE, "convert it") end
  if unit.kind == "level" then return { quantity = "level", form = unit.form } end
  if column.form == "power" and evidence.low >= 0 then warn(evidence, "has no unit, and is taken as a linear power") end
  local is_open = is_form_open(column) or (column.form == "power" and evidence.low < 0)
  return { quantity = "level", form = is_open and form_by_sign(evidence, false) or column.form }
end

---A column that the user chose, and whose name says nothing.
---@param evidence emshield.Evidence
---@return emshield.Holding
local function by_sign(evidence)
  local column, is_db = evidence.column, evidence.column.form == "db"
  local name = (is_db or not (column.unit.name or column.form == "real"))
    and (evidence.high < 0 and "s21_db" or evidence.low >= 0 and (is_db or evidence.high > 1) and "se")
  if not name then
    columns.fail(column, "does not say what it holds; set the option 'quantity' (%s)%s", CHOICES,
      column.form == "real" and ", or name it and its partner with 'real' and 'imaginary'" or "")
  end
  local _, title, is_in_passing = settings.subject(column.block.titles)
  if title and not (is_in_passing and name == "se") then
    columns.fail(column, "stands under a title that names a %s; if it is none, set the option 'quantity' (%s)", title,
      CHOICES)
  end
  local subject = column.pattern and "each column " .. errors.show(column.pattern)
    or "column " .. columns.listed { column }
  rows.note(evidence.sweep, "%s is taken as %s by its sign; the option 'quantity' sets that", subject, name)
  return STATED[name]
end

---@param column emshield.FileColumn
---@param thickness number?
---@return number
local function factor_of(column, thickness)
  local unit = column.unit
  local factor = (column.scale or 1) * (unit.kind ~= "frequency" and unit.factor or 1)
  if not unit.is_specific then return factor end
  if not unit.per_length then
    columns.fail(column, "is a shielding per mass, density or the like; export the shielding itself")
  elseif not thickness then
    columns.fail(column, "is a shielding per thickness; give the specimen's with the option 'thickness'")
  end
  return factor * thickness / unit.per_length
end

---A name that seems to be a reflection's or a material constant's may be a specimen's, if the user says so.
---@param evidence emshield.Evidence
---@param stated string? the option `quantity`
local function judge_name(evidence, stated)
  local column, constant = evidence.column, evidence.column.constant
  local may_be_specimen = column.may_be_specimen or stated == "se" and evidence.low > 0
    or stated and (column.unknown or column.title:find("%-"))
  if column.part == "reflection" and not may_be_specimen then columns.fail(column, "%s", columns.REFLECTION) end
  local term = column.term or column.part
  if term then warn(evidence, "is named as the %s term, which is not the whole shielding", term) end
  if not constant or stated then return end
  if not may_be_specimen then
    columns.fail(column, "%s. Only if the name is a specimen's, set the option 'quantity'", constants.REFUSAL)
  end
  warn(evidence, "is named as a permittivity or a permeability could be; the option 'quantity' settles that")
end

---@param evidence emshield.Evidence
---@param options table
---@param is_compared boolean whether it is a load, a reference or a noise floor
---@return emshield.Holding
function quantity.settle(evidence, options, is_compared)
  local column, unit = evidence.column, evidence.column.unit
  if not columns.is_size(column) then columns.fail(column, "%s", column.refusal or "is an imaginary part") end
  if column.doubt and not options.quantity then
    columns.fail(column, "%s; if its numbers need none, say what they are with the option 'quantity'", column.doubt)
  end
  judge_name(evidence, options.quantity)
  if column.caveat then warn(evidence, "%s", column.caveat) end
  local holding
  if options.quantity then
    holding = as_stated(evidence, options.quantity)
  elseif column.kind == "se" or (unit.per_length and not is_compared) then
    holding = as_shielding(evidence)
  elseif column.kind == "s" then
    holding = as_transmission(evidence)
  elseif is_compared or unit.kind == "level" then
    holding = as_level(evidence)
  else
    holding = by_sign(evidence)
  end
  if column.words.derived and column.kind and not options.quantity then
    warn(evidence, "is named as a target, a difference or the like, but is taken as the specimen's own curve")
  elseif column.unknown and column.kind and not (options.quantity or unit.is_db or column.words.db) then
    warn(evidence, "is read as %s, though the word %s in it is not understood; the option 'quantity' settles that",
      READINGS[holding.form], errors.show(column.unknown))
  elseif column.kind == "se" and column.foreign and not (options.quantity or column.asked) then
    warn(evidence, "is taken as the whole shielding, though the word %s in it is not understood, and could name a "
      .. "term; the option 'quantity' settles that", errors.show(column.foreign))
  end
  -- An aperture in dB·m² is a level like any other, against a reference in that unit.
  local factor = holding.quantity == "level" and unit.is_specific and 1 or factor_of(column, options.thickness)
  return tables.merge(holding, { factor = factor })
end

return quantity
