-- An output folder that changes all at once, or not at all.
local core = require "emshield.core"
local Draft = require "emshield.support.draft"
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local tables = require "emshield.support.tables"

---@class emshield.Folder
---@field path string
---@field replaceable string[]
---@field draft emshield.Draft a folder where new files wait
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

---Close it when done, as in `local folder <close> = Folder.open(path, replaceable)`.
---@param path string
---@param replaceable string[] the files of the previous output, which go; no other file is touched
---@return emshield.Folder
function Folder.open(path, replaceable)
  local self = setmetatable({ path = path, replaceable = replaceable, names = {}, made = {},
                              hold = core.hold_termination() }, Folder)
  local made, problem = pcall(function()
    make_folders(path, self.made, path)
    self.draft = Draft.new(path)
    make_folders(self.draft.path, {}, path)
    self.draft:clear_dead()
  end)
  if made then return self end
  self:__close()
  error(problem, 0)
end

---Refuses if one of these names is taken by a file that may not be replaced.
---@param names string[] relative to the folder
function Folder:check_free(names)
  local lfs = files.library("lfs")
  local taken = tables.filter(names, function(name)
    return lfs.symlinkattributes(self.path .. "/" .. name) and not tables.find(self.replaceable, name)
  end)
  if not taken[1] then return end
  errors.cannot_write(self.path, ("that would replace %s, which no earlier report there wrote; move %s, or choose "
    .. "another folder"):format(table.concat(taken, ", "), taken[2] and "them" or "it"))
end

---@param name string relative to the folder
---@param content string|fun(put: fun(text: string))
---@param is_scratch boolean? whether it is left behind at the commit
function Folder:write(name, content, is_scratch)
  self.hold:check()
  make_folders((files.split(self.draft.path .. "/" .. name)), {}, self.path)
  files.write(self.draft.path .. "/" .. name, content, self.path .. "/" .. name)
  self.names[#self.names + 1] = not is_scratch and name or nil
end

---Puts the new files in place, and undoes every move if one fails or is interrupted.
---@param index string? the file that lists the others. It goes last and comes first, so that a run that is killed
---here leaves no file that it does not list.
function Folder:commit(index)
  self.hold:check()
  self:check_free(self.names)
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
    if mode then move(path, ("%s/old-%d"):format(self.draft.path, #moves), path) end
  end
  local done, problem = pcall(function()
    for _, name in ipairs(self.replaceable) do
      if name ~= index then set_aside(name) end
    end
    for _, name in ipairs(tables.distinct(tables.join({ index }, self.names))) do
      make_folders((files.split(self.path .. "/" .. name)), self.made, self.path)
      set_aside(name)
      move(self.draft.path .. "/" .. name, self.path .. "/" .. name, self.path .. "/" .. name)
    end
  end)
  if done then return end
  for k = #moves, 1, -1 do os.rename(moves[k][2], moves[k][1]) end
  error(problem, 0)
end

function Folder:__close()
  local _ <close> = self.hold
  if self.draft then self.draft:__close() end
  for k = #self.made, 1, -1 do os.remove(self.made[k]) end -- fails, as it should, where a folder is not empty
end

return Folder
