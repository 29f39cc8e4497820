-- From a chosen column of a table to its trace.
local cells = require "emshield.formats.table.cells"
local choose = require "emshield.formats.table.choose"
local columns = require "emshield.formats.table.columns"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local quantity = require "emshield.formats.table.quantity"
local rows = require "emshield.formats.rows"
local tables = require "emshield.support.tables"
local units = require "emshield.formats.units"

local traces = {}

local DB_PER_NEPER, LEAST_SHIELDING = 20 / math.log(10), -3

---One curve while it is being read.
---@class emshield.Curve
---@field sheet emshield.Sheet
---@field sweep emshield.Rows
---@field options table

---@param sheet emshield.Sheet
---@param column emshield.FileColumn whose frequencies are taken from the first column of numbers
---@param sweep emshield.Rows
local function note_assumed(sheet, column, sweep)
  local first, before = column.frequency, sheet.columns[column.number - 1]
  local could_be_pair = before and before.index > first.index and (column.index - first.index) % 2 == 1
    and core.trend(before.data.values).rises >= #before.data.values / 2
  if could_be_pair then
    rows.note(sweep, "column %d is taken against column %d; if its frequencies are in column %d, head each pair of "
      .. "columns X and Y", column.number, first.number, before.number)
  elseif first.name ~= "" then
    rows.note(sweep, "column %s is taken as the frequency, though it is not named so", columns.listed { first })
  end
end

---The rows in which a column has a value, against their frequencies.
---@param sheet emshield.Sheet
---@param column emshield.FileColumn
---@param sample emshield.Sample
---@param options table
---@return emshield.Rows
local function sweep_of(sheet, column, sample, options)
  local block, gaps, kept = column.block, cells.of(sheet, column, options).gaps, sample.rows
  if block.problem then errors.fail("%s:%d: %s", sheet.path, block.problem.line, block.problem.text) end
  local skipped
  if next(gaps) then
    local unused = cells.of(sheet, column.frequency, options).gaps
    local all = kept or tables.spread(block.rows, block.rows)
    skipped = tables.filter(all, function(row) return gaps[row] and not unused[row] end)[1]
    kept = tables.filter(all, function(row) return not gaps[row] end)
    if not kept[1] then columns.fail(sheet, column, "is empty") end
  end
  local sweep = rows.new(sheet.path, function(row) return rows.line_in(block.runs, row) end, kept)
  if skipped then
    rows.note(sweep, "column %d has no value on line %d; such rows are left out", column.number, sweep.line_of(skipped))
  end
  if block.summary then rows.note(sweep, "line %d holds a total or the like, and is left out", block.summary) end
  if block.marked[1] then
    rows.note(sweep, "line %d is marked as a mean or a total, but is not that of the rows above, so it is kept",
      block.marked[1])
  end
  if block.footer then rows.note(sweep, "the text from line %d on is not data", block.footer) end
  if column.frequency.is_assumed then note_assumed(sheet, column, sweep) end
  if sample.note then rows.note(sweep, "%s", sample.note) end
  rows.set_frequency(sweep, cells.checked(sheet, column.frequency, sweep, options).value,
    cells.frequency_unit(sheet, column.frequency, options))
  return sweep
end

---@param curve emshield.Curve
---@param column emshield.FileColumn
---@return emshield.Values values at the curve's points
local function values_of(curve, column)
  local found, arranged = cells.checked(curve.sheet, column, curve.sweep, curve.options), {}
  for _, field in ipairs { "value", "imaginary", "spread", "above", "below" } do
    arranged[field] = found[field] and rows.arranged(curve.sweep, found[field])
  end
  return arranged
end

---@param values emshield.Array
---@param factor number?
---@return emshield.Array
local function scaled(values, factor)
  return (factor or 1) == 1 and values or values * factor
end

---The imaginary part or the phase that goes with a column.
---@param curve emshield.Curve
---@param column emshield.FileColumn
---@param form "imaginary"|"phase"
---@return emshield.FileColumn?
local function partner_of(curve, column, form)
  local partners = columns.where(curve.sheet, function(other)
    return other.form == form and other.to == column.to and other.from == column.from and other.rest == column.rest
      and other.kind == column.kind and cells.same_frequencies(curve.sheet, column, other)
  end)
  if partners[2] then
    partners = tables.filter(partners, function(other) return other.number == column.number + 1 end)
  end
  return partners[1]
end

---@param curve emshield.Curve
---@param column emshield.FileColumn
---@param values emshield.Values
---@param holding emshield.Holding
---@return emshield.Parameter
local function parameter_of(curve, column, values, holding)
  local sweep, size = curve.sweep, scaled(values.value, holding.factor)
  if values.imaginary then return rows.parameter(sweep, "real", size, scaled(values.imaginary, holding.factor)) end
  if holding.form == "real" then
    local partner = column.partner or partner_of(curve, column, "imaginary") or columns.fail(curve.sheet, column,
      "is a real part, without one imaginary part; name the two with the options 'real' and 'imaginary'")
    return rows.parameter(sweep, "real", size, scaled(values_of(curve, partner).value, partner.scale))
  end
  local partner = column.to and partner_of(curve, column, "phase")
  local phase = partner and rows.optional(sweep, "a phase", values_of, curve, partner)
  if not phase then return rows.parameter(sweep, holding.form, size) end
  return rows.parameter(sweep, holding.form, size, phase.value, partner.words.rad or partner.words.radians)
end

---@param curve emshield.Curve
---@param column emshield.FileColumn
---@param options table
---@param is_compared boolean
---@return emshield.Values
---@return emshield.Holding
local function read_column(curve, column, options, is_compared)
  local values = values_of(curve, column)
  if values.imaginary then
    column = tables.merge(column, { form = "real", kind = column.kind or "s", refusal = false })
  end
  return values, quantity.settle({ sheet = curve.sheet, column = column, sweep = curve.sweep, low = values.value:min(),
    high = values.value:max() }, options, is_compared)
end

---Another parameter of the same two-port, if the table has just one and says what form it is in.
---@param curve emshield.Curve
---@param column emshield.FileColumn the transmission
---@param to string
---@param from string
---@return emshield.Parameter?
local function companion(curve, column, to, from)
  local found = columns.best_forms(columns.where(curve.sheet, function(other)
    return other.kind == "s" and other.to == to and other.from == from and columns.is_size(other)
      and not other.is_cross_polar and cells.same_frequencies(curve.sheet, column, other)
  end))
  if found[2] then found = tables.filter(found, function(other) return other.rest == column.rest end) end
  if #found ~= 1 or not (found[1].form or cells.of(curve.sheet, found[1], curve.options).imaginary) then return nil end
  local values, holding = read_column(curve, found[1], {}, false)
  return holding.quantity == "transmission" and parameter_of(curve, found[1], values, holding) or nil
end

---@param curve emshield.Curve
---@param column emshield.FileColumn
---@param values emshield.Values
---@param holding emshield.Holding
---@return emshield.Trace
local function bare_trace(curve, column, values, holding)
  local sweep = curve.sweep
  if holding.quantity == "transmission" then
    local to, from = column.to or "2", column.from or "1"
    if to == from then columns.fail(curve.sheet, column, "is a reflection, not a transmission") end
    return rows.two_port(sweep, from, to, function(i, j)
      return i == to and j == from and parameter_of(curve, column, values, holding) or companion(curve, column, i, j)
    end)
  end
  local loss = holding.quantity == "se" and rows.checked(sweep, scaled(values.value, holding.factor), "se")
    or 0 - rows.decibels(parameter_of(curve, column, values, holding))
  return { path = sweep.path, notes = sweep.notes, quantity = holding.quantity, frequency = sweep.frequency,
    loss = loss }
end

---Bounds and spreads stand in the cells, or in the columns that follow, as em.write puts them.
---@param curve emshield.Curve
---@param column emshield.FileColumn
---@param values emshield.Values
---@param holding emshield.Holding
---@param trace emshield.Trace
local function add_uncertainty(curve, column, values, holding, trace)
  local lower, upper = values.below, values.above
  if holding.quantity == "se" then lower, upper = upper, lower end
  if upper and upper:max() > 0 then
    rows.fail(curve.sweep, upper:argmax(), "column %d gives an upper bound on the shielding, which cannot be used; "
      .. "start the line with ! to leave it out", column.number)
  end
  trace.lower_bound = lower and lower:max() > 0 and lower or nil
  local spread = values.spread
  for number = column.number + 1, column.number + 2 do
    local other = curve.sheet.columns[number]
    if not other or other.kind ~= "aside" or other.block ~= column.block or holding.quantity ~= "se" then break end
    local is_bound = other.rest == "lower bound"
    local is_spread = other.words.spread and not spread and (not other.unit or other.unit == units.DB)
    local found = (is_bound or is_spread)
      and rows.optional(curve.sweep, "a column of spreads or bounds", values_of, curve, other)
    if found and found.value:min() >= 0 and found.value:max() < math.huge then
      spread = is_spread and found.value or spread
      trace.lower_bound = is_bound and found.value:above(0) or trace.lower_bound
    end
  end
  if spread and holding.form == "db" then
    trace.std = scaled(spread, holding.factor)
  elseif spread and holding.form ~= "real" and values.value:min() > 0 then
    trace.std = spread / values.value * (holding.form == "power" and DB_PER_NEPER / 2 or DB_PER_NEPER)
  end
end

---@param curve emshield.Curve
---@param column emshield.FileColumn
---@param is_compared boolean
---@return emshield.Trace
local function trace_of(curve, column, is_compared)
  local values, holding = read_column(curve, column, curve.options, is_compared)
  local trace = bare_trace(curve, column, values, holding)
  add_uncertainty(curve, column, values, holding, trace)
  trace.origin = "column " .. columns.listed { column }
  local unit = column.unit or {}
  if holding.quantity ~= "se" and (unit.is_db or holding.quantity == "level" and unit.kind == "level") then
    trace.unit = unit.kind == "level" and unit or units.DB
    trace.amplitude = unit.is_power and "RMS" or column.amplitude
  end
  if holding.quantity ~= "se" or trace.loss:min() == math.huge then
    rows.check_measured(curve.sweep, trace.loss, holding.quantity == "se" and "the transmission" or trace.origin,
      "measure the transmission, and export it again")
  elseif trace.loss:max() > 200 and not columns.where(curve.sheet, function(other) return other.to end)[1] then
    rows.note(curve.sweep, "%s reaches %g dB, which no instrument can measure", trace.origin, trace.loss:max())
  end
  if holding.quantity ~= "level" and trace.loss:max() < LEAST_SHIELDING and not is_compared then
    rows.note(curve.sweep, "its shielding is negative throughout; if %s", holding.quantity == "se"
      and "it is S21, set 'quantity' to \"s21_db\"" or "it is the shielding itself in dB, set 'quantity' to \"se\"")
  end
  return trace
end

---@param sheet emshield.Sheet
---@param column emshield.FileColumn
---@param other emshield.Trace of that column
---@param trace emshield.Trace
---@return emshield.Trace other
local function covering(sheet, column, other, trace)
  if other.frequency:min() > trace.frequency:min() or other.frequency:max() < trace.frequency:max() then
    columns.fail(sheet, column, "does not cover the whole band")
  end
  return other
end

---@param sheet emshield.Sheet
---@param column emshield.FileColumn
---@param sample emshield.Sample
---@param options table
---@param role string?
---@return emshield.Trace
function traces.of(sheet, column, sample, options, role)
  local can_be_load = column.kind ~= "se" and options.quantity ~= "se" and (not column.role or column.role == "load")
  local reference = can_be_load and choose.beside(sheet, column, "reference")
  local is_compared = (reference or options.reference or role) and true or false
  ---@param own emshield.FileColumn
  ---@return emshield.Trace
  local function read(own)
    local its_sample = own.block == column.block and sample or {}
    return trace_of({ sheet = sheet, sweep = sweep_of(sheet, own, its_sample, options), options = options }, own,
      is_compared or own ~= column)
  end
  local trace = read(column)
  if reference then
    trace.reference = read(tables.merge(reference, { form = reference.form or column.form }))
    trace.origin = "columns " .. columns.listed { reference, column }
    if trace.quantity == "level" and trace.unit == units.DB and trace.loss:max() < 0
      and options.quantity ~= "level" then
      table.insert(trace.notes, trace.origin .. " are taken as levels, and subtracted; if each is a shielding, "
        .. "set 'column', and 'quantity' to \"se\"")
    elseif reference.unknown and not ((reference.unit or {}).base or reference.rest:find("%f[%a]ref")) then
      table.insert(trace.notes, trace.origin .. " are taken as a reference and a load, and subtracted; if each is a "
        .. "specimen, rename the first")
    end
  end
  if role then return trace end
  local noise = not options.noise_floor and choose.beside(sheet, column, "noise_floor")
  -- A shielding that was worked out in the table is held against the floor by the load that stands beside it.
  local load = column.kind == "se" and (noise or options.noise_floor) and choose.beside(sheet, column, "load")
  local remarks = { path = sheet.path, notes = trace.notes }
  if load and load.kind ~= "se" then trace.load = rows.optional(remarks, "the load", read, load) end
  local has_base = ((trace.load or trace).unit or {}).base ~= nil
  if noise and (can_be_load or trace.load) and has_base == ((noise.unit or {}).base ~= nil) then
    trace.noise_floor = rows.optional(remarks, "the noise floor", function()
      return covering(sheet, noise, read(noise), trace)
    end)
  end
  return trace
end

return traces
