-- S-parameters as a Touchstone file, for RF tools.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local tables = require "emshield.support.tables"
local version = require "emshield.support.version"

local touchstone = {}

---Version 1 has one resistance for both ports, so unequal ones need version 2.
---@param resistances number[]? a measurement's
---@param points integer
---@return string opening
---@return string closing
local function frame(resistances, points)
  if not resistances then
    return "! Normalised to the wave impedance of the empty fixture, which R stands for\n# Hz S RI R 50\n", ""
  end
  local options = ("# Hz S RI R %.15g\n"):format(resistances[1])
  if resistances[1] == resistances[2] then return options, "" end
  return ("[Version] 2.0\n%s[Number of Ports] 2\n[Two-Port Data Order] 21_12\n[Number of Frequencies] %d\n"
    .. "[Reference] %.15g %.15g\n[Network Data]\n"):format(options, points, resistances[1], resistances[2]), "[End]\n"
end

---@param data any
---@return fun(put: fun(text: string))
function touchstone.content(data)
  local frequency = type(data) == "table" and core.kind(data.frequency) and arrays.of(data.frequency)
  ---@cast frequency emshield.Array without one, the first parameter is refused
  local parameters = tables.map({ "s11", "s21", "s12", "s22" }, function(name)
    -- Every shield here is reciprocal.
    local value = frequency and (data[name] or (name == "s12" and data.s21)) ---@type any
    if not (core.kind(value) or ""):find("complex") then
      errors.fail("Touchstone needs s11, s21 and s22 with their phases, as layers, sheets and stacks give them for one "
        .. "polarization; write .csv for the rest")
    elseif #arrays.of(value) ~= #frequency or core.kind(frequency) ~= "array" or arrays.least_step(frequency) < 0 then
      errors.fail("Touchstone needs one row for each frequency, in rising order")
    end
    return arrays.of(value)
  end)
  return function(put)
    local repeats = core.trend(frequency).repeats
    local opening, closing = frame(data.port_resistances, #frequency - repeats)
    put("! emshield " .. version .. "\n" .. opening)
    for row = 1, #frequency do
      -- Other readers take a repeated frequency for the start of noise data, so its row is kept only as a comment.
      put((frequency[row] == frequency[row - 1] and "! repeated: %.17g" or "%.17g"):format(frequency[row]))
      for _, parameter in ipairs(parameters) do put((" %.17g %.17g"):format(parameter[row].re, parameter[row].im)) end
      put("\n")
    end
    put(closing)
  end
end

return touchstone
