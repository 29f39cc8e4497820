-- emshield run: a study into its report.
local console = require "emshield.cli.console"
local em = require "emshield"
local files = require "emshield.support.files"

local command = { summary = "Run a study, and write its report." }

local MOST_WARNINGS = 6
local VERDICTS = { [true] = "[pass] ", [false] = "[FAIL] " }

---@param parser table
function command.declare(parser)
  parser:argument("study", "A .lua or .json file.")
  parser:option("-o --out", "The output folder; NAME-report for NAME.lua unless given."):argname("<folder>")
end

---@param arguments table
---@return integer status
function command.run(arguments)
  local _, name = files.split(arguments.study)
  local folder = arguments.out or name:gsub("%.%w+$", "") .. "-report"
  local results, warnings = em.report(arguments.study, folder), {}
  for index, section in ipairs(results.sections) do
    console.say("%2d. %s%s: %s", index, VERDICTS[section.passes] or "", section.title, section.finding)
    for _, text in ipairs(section.warnings) do warnings[#warnings + 1] = ("section %d: %s"):format(index, text) end
  end
  console.say("Wrote %s/report.html", (folder:gsub("/+$", "")))
  console.flush()
  console.warn { table.unpack(warnings, 1, MOST_WARNINGS) }
  if #warnings > MOST_WARNINGS then
    console.warn { ("%d more are in the report"):format(#warnings - MOST_WARNINGS) }
  end
  console.warn(results.warnings)
  return results.passes and console.SUCCESS or console.TARGET_MISSED
end

return command
