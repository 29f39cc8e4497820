-- Files: finding, reading and writing them, with errors that name the cause.
local core = require "emshield.core"
local Draft = require "emshield.support.draft"
local errors = require "emshield.support.errors"

local files = {}

local MAX_BYTES = 256 << 20
local WILD = { ["*"] = ".-", ["?"] = "[^\128-\191][\128-\191]*" }

local PACKAGES = { lfs = "luafilesystem (Debian: lua-filesystem)", dkjson = "dkjson (Debian: lua-dkjson)",
                   argparse = "argparse (Debian: lua-argparse)", zlib = "lua-zlib (Debian: lua-zlib)",
                   lxp = "luaexpat (Debian: lua-expat)" }

---Loads a library that only some features need.
---@param name "lfs"|"dkjson"|"argparse"|"zlib"|"lxp"
---@return any
function files.library(name)
  local found, library = errors.pcall(require, name)
  return found and library or errors.fail("this needs the Lua library %s; install it", PACKAGES[name])
end

---@param path any
---@param owner string
---@return string
function files.checked_path(path, owner)
  if type(path) ~= "string" or path == "" or path:find("\0", 1, true) then
    errors.fail("%s: expected a file's path, got %s", owner, errors.show(path))
  end
  return path
end

---@param path string
---@return string folder
---@return string name
function files.split(path)
  local folder, name = path:match("^(.*)/([^/]*)$")
  return folder == "" and "/" or folder or ".", name or path
end

---@param path string
---@return string extension in lower case, without its dot
function files.extension(path)
  return (path:match("%.(%w+)$") or ""):lower()
end

---@param path string
---@param folder string? that a relative path starts from
---@return string
function files.from(path, folder)
  return (not folder or folder == "." or path:sub(1, 1) == "/") and path or folder .. "/" .. path
end

---@param path string
---@return string
function files.read(path)
  local file <close>, problem = io.open(path, "rb")
  if not file then errors.fail("cannot read %s", problem) end
  local _, unreadable = file:read(0)
  local size = file:seek("end")
  file:seek("set")
  -- A pipe has no size, so the limit is held again on what was read.
  local text = not unreadable and (size or 0) <= MAX_BYTES and (file:read((size or MAX_BYTES) + 1) or "")
  if unreadable then errors.fail("cannot read %s: %s", path, unreadable) end
  if not text or #text > MAX_BYTES then errors.fail("%s: is larger than the limit of %d MiB", path, MAX_BYTES >> 20) end
  return text
end

---Writes in place. A full disk may show only when the file is closed.
---@param path string
---@param content string|fun(put: fun(text: string))
---@param shown string? the name for messages
function files.write(path, content, shown)
  ---@param ok any
  ---@param problem string?
  ---@return any
  local function checked(ok, problem)
    return ok or errors.cannot_write(shown or path, problem:match("([^:]*)$"):gsub("^ ", ""))
  end
  local hold <close> = core.hold_termination()
  local file = checked(io.open(path, "wb"))
  local written, problem = pcall(function()
    ---@param text string
    local function put(text)
      hold:check()
      checked(file:write(text))
    end
    if type(content) == "string" then put(content) else content(put) end
  end)
  local closed, why = file:close()
  if not written then error(problem, 0) end
  checked(closed, why)
end

---Writes a whole file, or leaves the old one as it was.
---@param path string
---@param content string|fun(put: fun(text: string))
function files.replace(path, content)
  local hold <close> = core.hold_termination()
  local draft <close> = Draft.new((files.split(path)))
  files.write(draft.path, content, path)
  hold:check()
  local moved, problem = os.rename(draft.path, path)
  if not moved then errors.cannot_write(path, problem) end
end

---A Lua pattern for names in lower case, in which * is any text and ? any one character.
---@param name string
---@return string
function files.wildcards(name)
  return (name:lower():gsub("%*+", "*"):gsub("%p", function(mark) return WILD[mark] or "%" .. mark end))
end

---The files that a name with * or ? stands for, in order. Letter case does not count.
---@param pattern string
---@return string[]
function files.matching(pattern)
  local folder, name = files.split(pattern)
  if not name:find("[*?]") then return { pattern } end
  local lfs, paths = files.library("lfs"), {}
  if lfs.attributes(pattern, "mode") then return { pattern } end
  if lfs.attributes(folder, "mode") ~= "directory" then errors.fail("%s: there is no folder %s", pattern, folder) end
  local wanted = "^" .. files.wildcards(name) .. "$"
  for entry in lfs.dir(folder) do
    local path = files.from(entry, folder)
    if entry:lower():find(wanted) and entry:sub(1, 1) ~= "." and lfs.attributes(path, "mode") == "file" then
      paths[#paths + 1] = path
    end
  end
  table.sort(paths)
  return paths[1] and paths or errors.fail("%s: no file matches", pattern)
end

return files
