-- The command line.
local console = require "emshield.cli.console"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local escape = require "emshield.report.escape"
local files = require "emshield.support.files"
local version = require "emshield.support.version"

local cli = {}

---@class emshield.Command
---@field summary string
---@field default string? the subcommand that is meant where flags follow the command at once
---@field declare fun(parser: table) adds its arguments and flags to argparse's command
---@field run fun(arguments: table): integer? returns the exit code, unless that is success

---@type { [1]: string, [2]: emshield.Command }[] in the order of the help
local COMMANDS = {
  { "run", require "emshield.cli.run" },
  { "check", require "emshield.cli.check" },
  { "init", require "emshield.cli.starter" },
  { "models", require "emshield.cli.models" },
  { "se", require "emshield.cli.se" },
  { "read", require "emshield.cli.read" },
  { "retrieve", require "emshield.cli.retrieve" },
}

---@param words string[]
---@return integer status
local function dispatch(words)
  local parser = files.library("argparse")("emshield", "Shielding of conductive textiles, meshes, foils and laminates.",
    "Exit codes: 0 success, 1 a target is missed, 2 bad input, 3 the output cannot be written.")
  parser:command_target("command"):help_max_width(100):usage_max_width(100)
  parser:flag("--version", "Show the version."):action(function()
    io.stdout:write("emshield ", version, "\n")
    os.exit(console.SUCCESS, true)
  end)
  local by_name = {}
  for _, entry in ipairs(COMMANDS) do
    local name, command = table.unpack(entry)
    by_name[name] = command
    command.declare(parser:command(name, command.summary))
  end
  local default = by_name[words[1]] and by_name[words[1]].default
  if default and (words[2] or ""):find("^%-%-") and words[2] ~= "--help" then
    words = { words[1], default, table.unpack(words, 2) }
  end
  local understood, arguments = parser:pparse(words)
  if not understood then
    local topic = default and words[2] == default and words[1] .. " " .. default or by_name[words[1]] and words[1]
    errors.fail("%s\nSee emshield %s--help", arguments, topic and topic .. " " or "")
  end
  local status = by_name[arguments.command].run(arguments) or console.SUCCESS
  console.flush()
  return status
end

---@param words string[]
---@return integer status
cli.main = core.entry(function(words)
  errors.write_failed = false
  local finished, ok, result = pcall(errors.try, dispatch, words)
  if finished and ok then return result end
  io.stderr:write(finished and escape.plain(result) or "interrupted", "\n")
  if not finished then return console.INTERRUPTED end
  return errors.write_failed and console.CANNOT_WRITE or console.BAD_INPUT
end)

return cli
