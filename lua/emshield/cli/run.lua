-- emshield run: a study into its report.
local console = require "emshield.cli.console"
local em = require "emshield"
local files = require "emshield.support.files"
local tables = require "emshield.support.tables"
local verdicts = require "emshield.views.shared.verdicts"

local command = { summary = "Run a study, and write its report." }

local MOST_WARNINGS = 6
local VERDICTS = { pass = "[pass] ", fail = "[FAIL] ", ["in doubt"] = "[in doubt] " }

---Each section's first warning matters most, so every section gets its turn before any has a second.
---@param sections table[]
---@return string[]
local function first_warnings(sections)
  local all = {}
  for index, section in ipairs(sections) do
    for rank, text in ipairs(section.warnings) do
      table.insert(all, { rank = rank, text = ("section %d: %s"):format(index, text) })
    end
  end
  local texts = tables.map(tables.sorted(all, function(a, b) return a.rank < b.rank end), "text")
  if #texts <= MOST_WARNINGS then return texts end
  local rest = ("%d more are in the report"):format(#texts - MOST_WARNINGS)
  return tables.join({ table.unpack(texts, 1, MOST_WARNINGS) }, { rest })
end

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
  local results = em.report(arguments.study, folder)
  for index, section in ipairs(results.sections) do
    console.say("%2d. %s%s: %s", index, VERDICTS[verdicts.word(section)] or "", section.title, section.finding)
  end
  console.say("Wrote %s/report.html", (folder:gsub("/+$", "")))
  console.flush()
  console.warn(first_warnings(results.sections))
  console.warn(results.warnings)
  return results.passes and console.SUCCESS or console.TARGET_MISSED
end

return command
