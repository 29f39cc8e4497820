-- Sets up lua-language-server in a study's folder, so that an editor completes the fields of emshield.
local files = require "emshield.support.files"

local completion = {}

local SETTINGS = [[
{
  "runtime.version": "Lua 5.4",
  "workspace.library": [%s],
  "workspace.checkThirdParty": false
}
]]

---@return string folder that holds the library and its types, as a JSON string
local function library()
  local path = assert(package.searchpath("emshield", package.path))
  local folder = files.split((files.split(files.from(path, files.library("lfs").currentdir()))))
  return files.library("dkjson").quotestring((folder:gsub("/bin/%.%./", "/")))
end

---Settings that are there already are the user's, and stay as they are.
---@param folder string
---@return string note for the user
function completion.set_up(folder)
  local lfs = files.library("lfs")
  for _, name in ipairs { ".luarc.json", ".luarc.jsonc" } do
    local path = files.from(name, folder)
    if lfs.symlinkattributes(path) then
      return ('Kept %s. For completion in an editor, its "workspace.library" must list %s.'):format(path, library())
    end
  end
  local path = files.from(".luarc.json", folder)
  files.replace(path, SETTINGS:format(library()))
  return ("Wrote %s, with which an editor that has lua-language-server completes the study's fields."):format(path)
end

return completion
