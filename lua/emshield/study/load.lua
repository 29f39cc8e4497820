-- Reads a study from a JSON or a Lua file.
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local json = require "emshield.formats.json"
local sandbox = require "emshield.study.sandbox"
local tables = require "emshield.support.tables"
local text = require "emshield.formats.text"

local study_file = {}

---@param path string
---@param interface table the module emshield, of which a Lua study gets a copy
---@return any study
---@return string[] mistakes those found while it was built
---@return string[] warnings
function study_file.load(path, interface)
  local source, warnings = text.narrowed(files.read(path)):gsub("^\239\187\191", ""), {}
  if source:find("[\0\27]") then errors.fail("%s: is not UTF-8 text; a study is a .lua or .json file", path) end
  ---@param position integer
  ---@param warning string
  local function warn(position, warning)
    warnings[#warnings + 1] = ("%s:%d: %s"):format(select(2, files.split(path)), text.line_number(source, position),
      warning)
  end
  local is_utf8, first_foreign = utf8.len(source)
  if not is_utf8 then warn(first_foreign, "its text is not UTF-8, so letters may come out wrong; save it as UTF-8") end
  if files.extension(path) == "json" then return json.decode(path, source, warn), {}, warnings end
  local study, mistakes, own_warnings = sandbox.run(path, source, interface)
  return study, mistakes, tables.join(warnings, own_warnings)
end

return study_file
