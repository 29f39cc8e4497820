-- emshield check: a study's mistakes.
local console = require "emshield.cli.console"
local em = require "emshield"
local phrases = require "emshield.views.shared.phrases"

local command = { summary = "List a study's mistakes, without running it." }

---@param parser table
function command.declare(parser)
  parser:argument("study", "A .lua or .json file.")
end

---@param arguments table
function command.run(arguments)
  local study = require("emshield.study.check").study(arguments.study, em)
  console.say("%s: no mistakes in %s", arguments.study, phrases.count(#study.computations, "section"))
  console.warn(study.warnings)
end

return command
