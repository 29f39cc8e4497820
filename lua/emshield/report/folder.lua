-- An output folder that changes all at once, or not at all.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"

---@class emshield.Folder
---@field path string
---@field draft string where new files wait
---@field names string[] of those, relative to the folder
---@field made string[] the folders that did not exist before
---@field hold table puts off SIGTERM until the draft is gone
local Folder = {}
Folder.__index = Folder

---@param path string
---@param made string[] gets the folders that this makes
---@param shown string
local function make_folders(path, made, shown)
  local lfs = files.library("lfs")
  if lfs.attributes(path, "mode") == "directory" then return end
  local parent = files.split((path:gsub("/+$", "")))
  if parent ~= path then make_folders(parent, made, shown) end
  local ok, problem = lfs.mkdir(path)
  if not ok and lfs.attributes(path, "mode") ~= "directory" then
    errors.cannot_write(shown, lfs.attributes(path, "mode") and path .. " is a file, not a folder" or problem)
  end
  made[#made + 1] = ok and path or nil
end

---@param path string
local function remove_tree(path)
  local lfs = files.library("lfs")
  if lfs.symlinkattributes(path, "mode") == "directory" then
    for entry in lfs.dir(path) do
      if entry ~= "." and entry ~= ".." then remove_tree(path .. "/" .. entry) end
    end
  end
  os.remove(path)
end

---Close it when done, as in `local folder <close> = Folder.open(path)`.
---@param path string
---@return emshield.Folder
function Folder.open(path)
  local self = setmetatable({ path = path, draft = files.draft_of(path .. "/new"), names = {}, made = {},
                              hold = core.hold_termination() }, Folder)
  local made, problem = pcall(make_folders, self.draft, self.made, path)
  if made then return self end
  self:__close()
  error(problem, 0)
end

---@param path string
function Folder.check_writable(path)
  Folder.open(path):__close()
end

---@param name string relative to the folder
---@param content string|fun(put: fun(text: string))
---@param is_scratch boolean? whether it is left behind at the commit
function Folder:write(name, content, is_scratch)
  self.hold:check()
  make_folders((files.split(self.draft .. "/" .. name)), {}, self.path)
  files.write(self.draft .. "/" .. name, content, self.path .. "/" .. name)
  self.names[#self.names + 1] = not is_scratch and name or nil
end

---Puts the new files in place, and undoes every move if one fails or is interrupted.
---@param stale string[] files of the previous output, which go
function Folder:commit(stale)
  self.hold:check()
  local lfs, moves = files.library("lfs"), {}
  ---@param from string
  ---@param to string
  ---@param shown string
  local function move(from, to, shown)
    moves[#moves + 1] = { from, to }
    local moved, problem = os.rename(from, to)
    if not moved then errors.cannot_write(shown, problem) end
  end
  ---@param name string
  local function set_aside(name)
    local path = self.path .. "/" .. name
    local mode = lfs.symlinkattributes(path, "mode")
    if mode == "directory" then errors.cannot_write(path, "a folder is in its place") end
    if mode then move(path, ("%s/old-%d"):format(self.draft, #moves), path) end
  end
  local done, problem = pcall(function()
    for _, name in ipairs(stale) do set_aside(name) end
    for _, name in ipairs(self.names) do
      make_folders((files.split(self.path .. "/" .. name)), self.made, self.path)
      set_aside(name)
      move(self.draft .. "/" .. name, self.path .. "/" .. name, self.path .. "/" .. name)
    end
  end)
  if done then return end
  for k = #moves, 1, -1 do os.rename(moves[k][2], moves[k][1]) end
  error(problem, 0)
end

function Folder:__close()
  local _ <close> = self.hold
  remove_tree(self.draft)
  for k = #self.made, 1, -1 do os.remove(self.made[k]) end -- fails, as it should, where a folder is not empty
end

return Folder
