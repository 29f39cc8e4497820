-- emshield init: a study to start from.
local completion = require "emshield.cli.completion"
local console = require "emshield.cli.console"
local errors = require "emshield.support.errors"
local escape = require "emshield.report.escape"
local files = require "emshield.support.files"
local starter = require "emshield.study.starter"

local command = { summary = "Write a commented starter study, and settings for an editor to complete it." }

---@param parser table
function command.declare(parser)
  parser:argument("file", "Its name.", "study.lua")
end

---@param arguments table
function command.run(arguments)
  local path = files.checked_path(arguments.file, "init")
  if files.extension(path) ~= "lua" then
    errors.fail("%s: the starter study is Lua, so its name must end in .lua", path)
  end
  if files.library("lfs").symlinkattributes(path) then errors.fail("%s exists already; name another file", path) end
  local folder, name = files.split(path)
  files.replace(path, (starter:gsub("FILE", { FILE = escape.one_line(name) })))
  console.say("%s", completion.set_up(folder))
  console.say("Wrote %s. Next: emshield run %s --out report", path, path)
end

return command
