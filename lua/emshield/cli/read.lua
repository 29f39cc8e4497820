-- emshield read: measurement files as CSV.
local console = require "emshield.cli.console"
local em = require "emshield"
local escape = require "emshield.report.escape"
local flags = require "emshield.cli.flags"

local command = { summary = "Show a measurement file as CSV; for several, their mean." }

---@param parser table
function command.declare(parser)
  parser:argument("files", "Touchstone files, tables or workbooks."):args("+")
  flags.add_reading(parser)
  parser:option("-o --out", "A .csv or .s2p file to write instead."):argname("<file>")
end

---@param arguments table
function command.run(arguments)
  local measured = em.read(arguments.files, flags.reading(arguments))
  if arguments.out then em.write(measured, arguments.out) else console.csv(measured) end
  io.stderr:write("read: ", escape.one_line(measured.origin), "\n")
  console.warn(measured.warnings)
end

return command
