-- Reads a study from a JSON or a Lua file.
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local sandbox = require "emshield.study.sandbox"

local study_file = {}

---@param path string
---@param source string
---@return any
local function from_json(path, source)
  local ok, study, position, problem = errors.try(files.library("dkjson").decode, source, 1, nil, nil, nil)
  if not ok then errors.fail("%s: is not valid JSON: it is nested too deeply", path) end
  if problem or source:find("%S", position) then
    errors.fail("%s: is not valid JSON: %s", path, problem or "text follows its end")
  end
  return study
end

---@param path string
---@return any study
---@return string[] mistakes those found while it was built
function study_file.load(path)
  local source = files.read(path):gsub("^\239\187\191", "")
  if source:find("[\0\27]") then errors.fail("%s: is not UTF-8 text; a study is a .lua or .json file", path) end
  if files.extension(path) == "json" then return from_json(path, source), {} end
  return sandbox.run(path, source)
end

return study_file
