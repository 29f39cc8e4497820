-- What every reader does with its rows: the frequency unit, the order, and the forms of an S-parameter.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local rows = {}

local HIGHEST_FREQUENCY, HERTZ_FROM = 1e13, 1e6

local FORMS = {
  db = { low = -math.huge, high = 1000, name = "a level in dB" },
  magnitude = { low = 0, high = 1e50, name = "a linear magnitude" },
  real = { low = -1e50, high = 1e50, name = "a measured value" },
}

rows.HERTZ = { hz = 1, khz = 1e3, mhz = 1e6, ghz = 1e9, thz = 1e12 }

---@class emshield.Rows
---@field path string
---@field lines integer[] where each row stands in the file
---@field notes string[]
---@field order integer[]? the rows by rising frequency, if they are not so already

---@param self emshield.Rows
---@param row integer
---@param format string
---@param ... any
function rows.fail(self, row, format, ...)
  errors.fail("%s:%d: %s", self.path, self.lines[row], format:format(...))
end

---A column as an array, in the order of rising frequency.
---@param self emshield.Rows
---@param values any[]
---@return emshield.Array
function rows.array(self, values)
  return core.array(self.order and tables.map(self.order, function(row) return values[row] end) or values)
end

---@param self emshield.Rows
---@param values number[]
local function find_order(self, values)
  local first_fall, rises = nil, false
  for row = 2, #values do
    first_fall, rises = first_fall or (values[row] < values[row - 1] and row), rises or values[row] > values[row - 1]
  end
  if not first_fall then return end
  self.order = tables.sorted(tables.spread(#values, #values), function(a, b) return values[a] < values[b] end)
  if rises then
    table.insert(self.notes,
      ("the frequency falls at line %d, so the rows were sorted; split a file of several sweeps"):format(
        self.lines[first_fall]))
  end
end

---Also settles the order of the rows.
---@param self emshield.Rows
---@param values number[] as written
---@param unit_of fun(row: integer): string? a key of HERTZ
---@return emshield.Array
function rows.frequency(self, values, unit_of)
  local largest, hertz = core.array(values):max(), {}
  for row, value in ipairs(values) do
    local unit = unit_of(row) or (largest >= HERTZ_FROM and "hz")
    if not unit then
      errors.fail("%s: its frequencies have no unit; set the option 'frequency_unit', such as \"MHz\"", self.path)
    end
    -- Without the product's rounding error, so that 0.03 GHz is the very number 3e7.
    local scaled = value * rows.HERTZ[unit]
    local whole = (scaled + 0.5) // 1
    hertz[row] = math.abs(scaled - whole) <= 1e-15 * whole and whole or scaled
    if value < 0 then rows.fail(self, row, "the frequency %s is negative", errors.show(value)) end
    if hertz[row] > HIGHEST_FREQUENCY then
      rows.fail(self, row, "%s is above 10 THz, so its unit is mislabelled; set the option 'frequency_unit'",
        units.format(hertz[row], "Hz"))
    end
  end
  find_order(self, hertz)
  return rows.array(self, hertz)
end

---@param self emshield.Rows
---@param values number[]
---@param form "db"|"magnitude"|"real"
---@return emshield.Array
function rows.checked(self, values, form)
  local array, range = rows.array(self, values), FORMS[form]
  if array:min() >= range.low and array:max() <= range.high then return array end
  for row, value in ipairs(values) do
    if value < range.low or value > range.high then
      rows.fail(self, row, "%s cannot be %s", errors.show(value), range.name)
    end
  end
  return array
end

---@class emshield.Parameter
---@field db emshield.Array
---@field value emshield.Array? complex, where the phase is known

---@param self emshield.Rows
---@param form "db"|"magnitude"|"real"
---@param first number[]
---@param second number[]? the imaginary part, or the phase
---@param radians boolean? whether the phase is in radians, not degrees
---@return emshield.Parameter
function rows.parameter(self, form, first, second, radians)
  local size, other = rows.checked(self, first, form), second and rows.checked(self, second, "real")
  if form == "real" then
    local value = core.complex(size, other)
    return { db = value:db(), value = value }
  end
  local magnitude = form == "db" and 10 ^ (size / 20) or size
  local phasor = other and core.complex(0, other * (radians and 1 or math.pi / 180)):exp()
  return { db = form == "db" and size or size:db(), value = phasor and magnitude * phasor }
end

---@param self emshield.Rows
---@param frequency emshield.Array
---@param parameters table<string, emshield.Parameter> s21, and any of s11, s12 and s22
---@return emshield.Trace
function rows.trace(self, frequency, parameters)
  local trace = { name = self.path, notes = self.notes, frequency = frequency, se = 0 - parameters.s21.db,
                  reflectance = parameters.s11 and 10 ^ (parameters.s11.db / 10) }
  for name, parameter in pairs(parameters) do trace[name] = parameter.value end
  return trace
end

return rows
