-- em.write: results as CSV, or as Touchstone for RF tools.
local arrays = require "emshield.arrays"
local core = require "emshield.core"
local csv = require "emshield.report.csv"
local errors = require "emshield.errors"
local files = require "emshield.files"
local version = require "emshield.version"

local write = {}

---@param data any
---@return fun(put: fun(text: string))
function write.touchstone(data)
  for _, name in ipairs { "frequency", "s11", "s21", "s22" } do
    if not (type(data) == "table" and core.kind(data[name])) then
      errors.fail("Touchstone needs s11, s21 and s22 with their phases, as layers, sheets and stacks give them for one "
        .. "polarization; write .csv for the rest")
    end
  end
  local frequency = arrays.of(data.frequency)
  -- Every shield here is reciprocal.
  local parameters = { arrays.of(data.s11), arrays.of(data.s21), arrays.of(data.s12 or data.s21), arrays.of(data.s22) }
  if #frequency ~= #parameters[2] or arrays.least_step(frequency) < 0 then
    errors.fail("Touchstone needs one row for each frequency, in rising order")
  end
  return function(put)
    put(("! emshield %s\n! Normalised to the wave impedance of the empty fixture, which R stands for\n"):format(version))
    put("# Hz S RI R 50\n")
    for row = 1, #frequency do
      put(("%.17g"):format(frequency[row]))
      for _, parameter in ipairs(parameters) do put((" %.17g %.17g"):format(parameter[row].re, parameter[row].im)) end
      put("\n")
    end
  end
end

---@param data any
---@param path any
function write.write(data, path)
  local extension = files.extension(files.checked_path(path, "write"))
  if extension ~= "csv" and extension ~= "s2p" then errors.fail("write: %s must end in .csv or .s2p", errors.show(path)) end
  files.replace(path, extension == "s2p" and errors.within("write", write.touchstone, data)
    or csv.content(errors.within("write", csv.columns, data)))
end

return write
