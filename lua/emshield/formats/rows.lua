-- What every format does with its rows: their frequencies and order, and the forms of an S-parameter.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local text = require "emshield.formats.text"
local units = require "emshield.support.units"

local rows = {}

rows.HERTZ_FROM = 1e6 -- frequencies without a unit that reach this are in hertz
rows.LARGEST_LINEAR = 2 -- numbers beyond this are no linear transmission
rows.BEYOND_MEASURE = 200 -- dB: past any analyser's range, and what some write for a trace that they lack

local LOWEST_BAND, HIGHEST_FREQUENCY = 50, 1e13
local HALF_FIELD = -6.02 -- dB: a matched sheet does reflect and pass this much alike
local FILLER = 150 -- dB: a trace that is this far down, and the same at every point, holds not even noise

local RANGES = {
  db = { low = -math.huge, high = 1000, name = "a level in dB" },
  se = { low = -1000, high = math.huge, name = "a shielding in dB" },
  magnitude = { low = 0, high = 1e50, name = "a linear magnitude" },
  power = { low = 0, high = 1e50, name = "a power" },
  real = { low = -1e50, high = 1e50, name = "a measured value" },
}

---The rows of a file that make one curve.
---@class emshield.Rows
---@field path string
---@field line_of fun(row: integer): integer|string where a row of the file stands
---@field kept emshield.Array? the file's rows that are used, by rising frequency; nil for all, as they stand
---@field frequency emshield.Array
---@field notes string[]

---@param path string
---@param line_of fun(row: integer): integer|string
---@param kept integer[]?
---@return emshield.Rows
function rows.new(path, line_of, kept)
  return { path = path, line_of = line_of, kept = kept and core.array(kept), notes = {} }
end

---@param list { runs: emshield.Run[], rows: integer } gets the rows of a run
---@param run emshield.Run
function rows.append(list, run)
  local last = list.runs[#list.runs]
  if last and last.line + last.rows == run.line then
    last.rows = last.rows + run.rows
  else
    table.insert(list.runs, run)
  end
  list.rows = list.rows + run.rows
end

---@param runs emshield.Run[]
---@param row integer
---@return integer
function rows.line_in(runs, row)
  local index = 1
  while row > runs[index].rows do row, index = row - runs[index].rows, index + 1 end
  return runs[index].line + row - 1
end

---@param self emshield.Rows
---@param point integer
---@return string
local function line_of_point(self, point)
  local line = self.line_of(math.tointeger(self.kept and self.kept[point] or point))
  return tostring(math.tointeger(line) or line)
end

---@param self emshield.Rows
---@param point integer
---@param format string
---@param ... any
function rows.fail(self, point, format, ...)
  errors.fail("%s:%s: %s", self.path, line_of_point(self, point), format:format(...))
end

---@param self emshield.Rows|emshield.Trace
---@param format string
---@param ... any
function rows.note(self, format, ...)
  table.insert(self.notes, format:format(...))
end

---Reads what the shielding does not depend on. If that fails, it is left out with a note.
---@param self emshield.Rows|emshield.Trace
---@param what string
---@param action function
---@param ... any
---@return any
function rows.optional(self, what, action, ...)
  local ok, result = errors.try(action, ...)
  if ok then return result end
  local cause = result:sub(1, #self.path) == self.path and result:sub(#self.path + 1) or result
  rows.note(self, "%s is left out (%s)", what, cause:gsub("^:(%d)", "line %1"):gsub("^: ", ""))
end

---@param self emshield.Rows
---@param values emshield.Array one for each row of the file
---@return emshield.Array values one for each point of the curve
function rows.arranged(self, values)
  return self.kept and core.take(values, self.kept) or values
end

---Sets the frequencies in hertz, and puts the rows in their order.
---@param self emshield.Rows
---@param written emshield.Array one for each row that is kept
---@param unit number? in Hz; nil if the file names none
function rows.set_frequency(self, written, unit)
  if written:min() < 0 then
    rows.fail(self, written:argmin(), "the frequency %s is negative", errors.show(written:min()))
  elseif not unit and written:max() < rows.HERTZ_FROM then
    errors.fail("%s: its frequencies have no unit; set the option 'frequency_unit', such as \"MHz\"", self.path)
  end
  local hertz = core.to_hertz(written, unit or 1)
  if hertz:max() > HIGHEST_FREQUENCY then
    rows.fail(self, hertz:argmax(), "%s is above 10 THz, so its unit is mislabelled; set the option 'frequency_unit'",
      units.format(hertz:max(), "Hz"))
  elseif hertz:max() < LOWEST_BAND and hertz:max() > 0 then
    rows.note(self, "its frequencies end at %s; if their unit is mislabelled, set the option 'frequency_unit'",
      units.format(hertz:max(), "Hz"))
  end
  local trend = core.trend(hertz)
  if trend.first_fall and trend.rises > 0 then
    rows.note(self, "the frequency falls at line %s, so the rows were sorted; split a file of several sweeps",
      line_of_point(self, trend.first_fall))
  elseif trend.repeats > 1 and trend.repeats >= #hertz / 2 then
    rows.note(self, "most of its frequencies stand more than once; split a file of several sweeps")
  end
  if trend.first_fall then
    local order = core.rising_order(hertz)
    hertz, self.kept = core.take(hertz, order), self.kept and core.take(self.kept, order) or order
  end
  self.frequency = hertz
end

---@param self emshield.Rows
---@param values emshield.Array
---@param form "db"|"se"|"magnitude"|"power"|"real"
---@return emshield.Array values
function rows.checked(self, values, form)
  local range = RANGES[form]
  local point = values:min() < range.low and values:argmin() or values:max() > range.high and values:argmax()
  if point then rows.fail(self, point, "%s cannot be %s", errors.show(values[point]), range.name) end
  return values
end

---@class emshield.Parameter
---@field db emshield.Array? nil where the file gives the two parts
---@field value emshield.Array? complex, where the phase is known

---@param self emshield.Rows
---@param form "db"|"magnitude"|"power"|"real"
---@param size emshield.Array
---@param other emshield.Array? the imaginary part, or the phase
---@param radians boolean? whether the phase is in radians, not degrees
---@return emshield.Parameter
function rows.parameter(self, form, size, other, radians)
  rows.checked(self, size, form)
  if other then rows.checked(self, other, "real") end
  if form == "real" then return { value = core.complex(size, other) } end
  local db = form == "db" and size or form == "power" and kernels.compute("power_level", { power = size }).level
    or size:db()
  if not other then return { db = db } end
  local is_db = form ~= "magnitude"
  return { db = db, value = core.polar(is_db and db or size, other, radians and 1 or math.pi / 180, is_db) }
end

---@param parameter emshield.Parameter
---@return emshield.Array
function rows.decibels(parameter)
  return parameter.db or parameter.value:db()
end

---@param decibels emshield.Array
---@return emshield.Array
function rows.power_share(decibels) return kernels.compute("power_share", { level = decibels }).share end

---Refuses a transmission that was never measured, and warns of points that were not.
---@param self emshield.Rows
---@param loss emshield.Array
---@param what string
---@param cure string?
function rows.check_measured(self, loss, what, cure)
  local low, high = loss:min(), loss:max()
  local depth = high == math.huge and "zero" or ("%g dB down"):format(high)
  if low == math.huge or (#loss > 1 and low >= FILLER and low == high) then
    errors.fail("%s: %s is %s throughout, so it was never measured; %s", self.path, what, depth,
      cure or "measure the transmission, and export it again")
  elseif high >= rows.BEYOND_MEASURE then
    rows.note(self, "%s is %s at line %s, which no instrument can measure; do not trust such points", what, depth,
      line_of_point(self, loss:argmax()))
  end
end

---@param self emshield.Rows
---@param quantity "se"|"transmission"|"level"
---@param loss emshield.Array
---@return emshield.Trace
function rows.trace(self, quantity, loss)
  return { path = self.path, notes = self.notes, quantity = quantity, unit = units.NONE,
           frequency = self.frequency, loss = loss }
end

---An analyser that measured one parameter may write it in the place of all four.
---@param reflection emshield.Parameter
---@param transmission emshield.Parameter
---@return boolean
local function is_copy(reflection, transmission)
  local field = reflection.value and transmission.value and "value" or "db"
  local one, other = reflection[field], transmission[field]
  if not (one and other) or one[1] ~= other[1] or (one - other):abs():max() > 0 then return false end
  return (rows.decibels(reflection) - HALF_FIELD):abs():max() > 0.1
end

---The trace of a transmission, with whichever of the other three parameters can be read.
---@param self emshield.Rows
---@param from integer|string the sending port
---@param to integer|string
---@param parameter fun(to: any, from: any): emshield.Parameter? nil for one that the file lacks
---@return emshield.Trace
function rows.two_port(self, from, to, parameter)
  local transmission = parameter(to, from)
  local trace = rows.trace(self, "transmission", 0 - rows.decibels(transmission))
  trace.s21 = transmission.value
  for _, entry in ipairs { { "s11", from, from }, { "s12", from, to }, { "s22", to, to } } do
    text.release(8 * #self.frequency)
    local found = rows.optional(self, entry[1], parameter, entry[2], entry[3])
    if found and entry[2] == entry[3] and is_copy(found, transmission) then
      rows.note(self, "%s is a copy of the transmission, so it was never measured, and is left out", entry[1]:upper())
      found = nil
    end
    trace[entry[1]] = found and found.value
    if found and entry[1] == "s11" then trace.reflectance = rows.power_share(rows.decibels(found)) end
  end
  return trace
end

---The same, for a format whose ports have numbers.
---@param self emshield.Rows
---@param from integer
---@param to integer
---@param parameter fun(to: integer, from: integer): emshield.Parameter?
---@return emshield.Trace
function rows.network(self, from, to, parameter)
  local trace = rows.two_port(self, from, to, parameter)
  local name, loss, reflectance = ("S%d%d"):format(to, from), trace.loss, trace.reflectance
  local is_reversed = trace.s12 and loss:min() >= rows.BEYOND_MEASURE and trace.s12:db():min() > -rows.BEYOND_MEASURE
  rows.check_measured(self, loss, name,
    is_reversed and ("the other direction was, and the option 'ports' = { %d, %d } reads it"):format(to, from))
  if loss:min() == 0 and loss:max() == 0 and reflectance and reflectance:max() > 0.01 and reflectance:min() < 1 then
    errors.fail("%s: %s is exactly 0 dB throughout, beside a reflection, so it was never measured", self.path, name)
  end
  trace.origin = ("the transmission from port %d to port %d"):format(from, to)
  return trace
end

return rows
