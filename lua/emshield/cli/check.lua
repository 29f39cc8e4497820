-- emshield check: a study's mistakes.
local console = require "emshield.cli.console"

local command = { summary = "List a study's mistakes, without running it." }

---@param parser table
function command.declare(parser)
  parser:argument("study", "A .lua or .json file.")
end

---@param arguments table
function command.run(arguments)
  local study = require("emshield.study.check").study(arguments.study)
  local count = #study.computations
  console.say("%s: no mistakes in %d section%s", arguments.study, count, count > 1 and "s" or "")
  console.warn(study.warnings)
end

return command
