-- What the commands print, and their exit codes.
local csv = require "emshield.report.csv"
local errors = require "emshield.support.errors"
local escape = require "emshield.report.escape"
local tabular = require "emshield.report.tabular"

local console = { SUCCESS = 0, TARGET_MISSED = 1, BAD_INPUT = 2, CANNOT_WRITE = 3, INTERRUPTED = 130 }

---@param ok any
---@param problem string?
local function check_written(ok, problem)
  if not ok then errors.cannot_write("to the standard output", problem) end
end

---@param text string
function console.put(text) check_written(io.stdout:write(text)) end

function console.flush() check_written(io.stdout:flush()) end

---@param format string
---@param ... any
function console.say(format, ...) console.put(escape.one_line(format:format(...)) .. "\n") end

---@param result emshield.Result
function console.csv(result) csv.content(tabular.of_result(result))(console.put) end

---@param warnings string[]
function console.warn(warnings)
  for _, warning in ipairs(warnings) do io.stderr:write("warning: ", escape.one_line(warning), "\n") end
end

return console
