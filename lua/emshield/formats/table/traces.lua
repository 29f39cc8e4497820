-- From a chosen column of a table to its trace.
local cells = require "emshield.formats.table.cells"
local choose = require "emshield.formats.table.choose"
local columns = require "emshield.formats.table.columns"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local quantity = require "emshield.formats.table.quantity"
local rows = require "emshield.formats.rows"
local suspects = require "emshield.formats.table.suspects"
local sweeps = require "emshield.formats.table.sweeps"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local traces = {}

local LEAST_SHIELDING = -3 -- dB

---@class emshield.FileCurve: emshield.Evidence, emshield.Values, emshield.Holding

---The imaginary part or the phase that goes with a column.
---@param column emshield.FileColumn
---@param form "imaginary"|"phase"
---@return emshield.FileColumn?
local function partner_of(column, form)
  local partners = columns.where(column.sheet, function(other)
    return other.form == form and other.to == column.to and other.from == column.from and other.rest == column.rest
      and other.kind == column.kind and cells.same_frequencies(column, other)
  end)
  if partners[2] then
    partners = tables.filter(partners, function(other) return other.number == column.number + 1 end)
  end
  return partners[1]
end

---A column at the points of a curve, and what it holds.
---@param sweep emshield.TableRows
---@param column emshield.FileColumn
---@param options table
---@param is_compared boolean
---@return emshield.FileCurve
local function curve_of(sweep, column, options, is_compared)
  local values = cells.at(sweep, column)
  local curve = tables.merge(values, { sweep = sweep, low = values.value:min(), high = values.value:max() })
  -- Complex cells are an S-parameter's parts, whatever stands above them.
  local parts = values.imaginary and { form = "real", kind = column.kind or "s", refusal = false }
  curve.column = tables.merge(column, parts)
  local holding = quantity.settle(curve, options, is_compared)
  for _, field in ipairs(holding.factor ~= 1 and { "value", "imaginary", "spread" } or {}) do
    curve[field] = curve[field] and curve[field] * holding.factor
  end
  return tables.merge(curve, holding)
end

---@param curve emshield.FileCurve
---@return emshield.Parameter
local function parameter_of(curve)
  local sweep, column, size = curve.sweep, curve.column, curve.value
  if curve.imaginary then return rows.parameter(sweep, "real", size, curve.imaginary) end
  if curve.form == "real" then
    local partner = column.partner or partner_of(column, "imaginary")
    if not partner then
      columns.fail(column, "is a real part, without one imaginary part; name the two with the options 'real' and "
        .. "'imaginary'")
    end
    return rows.parameter(sweep, "real", size, cells.at(sweep, partner).value * (partner.scale or 1))
  end
  local partner = column.to and partner_of(column, "phase")
  local phase = partner and rows.optional(sweep, "a phase", cells.at, sweep, partner)
  if not phase then return rows.parameter(sweep, curve.form, size) end
  return rows.parameter(sweep, curve.form, size, phase.value, partner.words.rad or partner.words.radians)
end

---Another parameter of the same two-port, if the table has just one and says what form it is in.
---@param transmission emshield.FileCurve
---@param to string
---@param from string
---@return emshield.Parameter?
local function companion(transmission, to, from)
  local sweep, column = transmission.sweep, transmission.column
  local found = columns.best_forms(columns.where(column.sheet, function(other)
    return other.kind == "s" and other.to == to and other.from == from and columns.is_size(other)
      and not other.is_cross_polar and cells.same_frequencies(column, other)
  end))
  if found[2] then found = tables.filter(found, function(other) return other.rest == column.rest end) end
  if #found ~= 1 or not (found[1].form or cells.of(found[1], sweep.options).imaginary) then return nil end
  local curve = curve_of(sweep, found[1], {}, false)
  return curve.quantity == "transmission" and parameter_of(curve) or nil
end

---@param curve emshield.FileCurve
---@return emshield.Trace
local function bare_trace(curve)
  local sweep, to, from = curve.sweep, curve.column.to or "2", curve.column.from or "1"
  if curve.quantity == "se" then
    return rows.trace(sweep, "se", rows.checked(sweep, curve.value, "se"))
  elseif curve.quantity == "level" then
    return rows.trace(sweep, "level", 0 - rows.decibels(parameter_of(curve)))
  end
  if to == from then columns.fail(curve.column, "is a reflection, not a transmission") end
  return rows.two_port(sweep, from, to, function(i, j)
    if i == to and j == from then return parameter_of(curve) end
    return companion(curve, i, j)
  end)
end

---Bounds and spreads stand in the cells, or in the columns that follow, as em.write puts them.
---@param trace emshield.Trace
---@param curve emshield.FileCurve
local function add_uncertainty(trace, curve)
  local sweep, column, spread, lower, upper = curve.sweep, curve.column, curve.spread, curve.below, curve.above
  if curve.quantity == "se" then lower, upper = upper, lower end
  if upper and upper:max() > 0 then
    rows.fail(sweep, upper:argmax(), "column %d gives an upper bound on the shielding, which cannot be used; "
      .. "start the line with ! to leave it out", column.number)
  end
  trace.lower_bound = lower and lower:max() > 0 and lower or nil
  for number = column.number + 1, column.number + 2 do
    local other = column.sheet.columns[number]
    if not other or other.kind ~= "aside" or other.block ~= column.block or curve.quantity ~= "se" then break end
    local is_bound = other.rest == "lower bound"
    local is_spread = other.words.spread and not spread and (other.unit == units.NONE or other.unit == units.DB)
    local found = (is_bound or is_spread)
      and rows.optional(sweep, "a column of spreads or bounds", cells.at, sweep, other)
    if found and found.value:min() >= 0 and found.value:max() < math.huge then
      if is_spread then spread = found.value * curve.factor end
      if is_bound then trace.lower_bound = found.value:above(0) end
    end
  end
  if spread and curve.form == "db" then
    trace.std = spread
  elseif spread and curve.form ~= "real" and curve.low > 0 then
    trace.std = kernels.compute("level_spread", { value = curve.value, spread = spread, form = curve.form }).std
  end
end

---@param curve emshield.FileCurve
---@param is_compared boolean
---@return emshield.Trace
local function trace_of(curve, is_compared)
  local trace, sweep, column, unit = bare_trace(curve), curve.sweep, curve.column, curve.column.unit
  local is_se, most = curve.quantity == "se", trace.loss:max()
  add_uncertainty(trace, curve)
  trace.origin = "column " .. columns.listed { column }
  if not is_se and (unit.is_db or curve.quantity == "level" and unit.kind == "level") then
    trace.unit = unit.kind == "level" and unit or units.DB
    trace.amplitude = unit.is_power and "RMS" or column.amplitude
  end
  if not is_se or trace.loss:min() == math.huge then
    rows.check_measured(sweep, trace.loss, is_se and "the transmission" or trace.origin)
  elseif most > rows.BEYOND_MEASURE and not tables.map(columns.where(column.sheet), "to")[1] then
    rows.note(sweep, "%s reaches %g dB, which no instrument can measure", trace.origin, most)
  end
  if is_se then suspects.note_term(curve) end
  if curve.quantity ~= "level" then suspects.note_zeros(trace, sweep, is_compared) end
  if curve.quantity ~= "level" and most < LEAST_SHIELDING and not is_compared then
    rows.note(sweep, "its shielding is negative throughout; if %s", is_se
      and "it is S21, set 'quantity' to \"s21_db\"" or "it is the shielding itself in dB, set 'quantity' to \"se\"")
  end
  return trace
end

---"Blank" may be an uncoated cloth, and "air gap" a specimen. Either is a reference only to a column that needs one.
---@param reference emshield.FileColumn
---@param column emshield.FileColumn
---@param options table
---@return any
local function is_other_specimen(reference, column, options)
  local is_loose = reference.words.blank or (reference.words.air and reference.unknown)
  local needs_one = column.unit.kind == "level" or options.quantity == "level"
    or (not column.asked and (column.role == "load" or not column.kind))
  return is_loose and (options.reference or not needs_one)
end

---Two columns that are named like a reference and a load may be two specimens.
---@param trace emshield.Trace of the load
---@param reference emshield.FileColumn
---@param options table
local function note_subtraction(trace, reference, options)
  if trace.quantity == "level" and trace.unit == units.DB and trace.loss:max() < 0 and options.quantity ~= "level" then
    rows.note(trace, "%s are taken as levels, and subtracted; if each is a shielding, set 'column', and 'quantity' to "
      .. "\"se\"", trace.origin)
  elseif reference.unknown and not (reference.unit.base or reference.rest:find("%f[%a]ref")) then
    rows.note(trace, "%s are taken as a reference and a load, and subtracted; if each is a specimen, rename the first",
      trace.origin)
  end
end

---@param trace emshield.Trace gets the noise floor that stands beside it, and the load to hold against a floor
---@param column emshield.FileColumn
---@param read fun(column: emshield.FileColumn): emshield.Trace
---@param can_be_load boolean
---@param has_floor_file boolean
local function add_noise(trace, column, read, can_be_load, has_floor_file)
  local noise = not has_floor_file and choose.beside(column, "noise_floor")
  -- A shielding that was worked out in the table is held against the floor by the load that stands beside it.
  local load = column.kind == "se" and (noise or has_floor_file) and choose.beside(column, "load")
  if load and load.kind ~= "se" then trace.load = rows.optional(trace, "the load", read, load) end
  local signal = trace.load or can_be_load and trace
  if not (noise and signal) or (signal.unit.base == nil) ~= (noise.unit.base == nil) then return end
  trace.noise_floor = rows.optional(trace, "the noise floor", function()
    local floor = read(noise)
    if floor.frequency:min() > trace.frequency:min() or floor.frequency:max() < trace.frequency:max() then
      columns.fail(noise, "does not cover the whole band")
    end
    return floor
  end)
end

---@param column emshield.FileColumn
---@param sample emshield.SampleRows
---@param options table
---@param role string?
---@return emshield.Trace
function traces.of(column, sample, options, role)
  local can_be_load = column.kind ~= "se" and options.quantity ~= "se" and (not column.role or column.role == "load")
  local reference, passed_over = can_be_load and choose.beside(column, "reference"), nil
  if reference and is_other_specimen(reference, column, options) then reference, passed_over = nil, reference end
  ---@param own emshield.FileColumn
  ---@return emshield.Trace
  local function read(own)
    local partner = own.form == "real" and (own.partner or partner_of(own, "imaginary"))
    local sweep = sweeps.of({ own, partner or nil }, own.block == column.block and sample or {}, options,
      own == column and reference or nil)
    local is_compared = own.number ~= column.number or (reference or options.reference or role) ~= nil
    return trace_of(curve_of(sweep, own, options, is_compared), is_compared)
  end
  local trace = read(column)
  if reference then
    trace.reference = read(tables.merge(reference, { form = reference.form or column.form }))
    trace.origin = "columns " .. columns.listed { reference, column }
    note_subtraction(trace, reference, options)
  elseif passed_over then
    rows.note(trace, "column %s is taken for another specimen; name it Reference to have it subtracted",
      columns.listed { passed_over })
  end
  if not role then add_noise(trace, column, read, can_be_load, options.noise_floor ~= nil) end
  trace.column, trace.asked, trace.sample = column.label, column.asked, sample.name
  trace.offered = { column = column.offered, sample = sample.offered }
  if sample.name then trace.origin = ("%s for sample %s"):format(trace.origin, errors.show(sample.name)) end
  return trace
end

return traces
