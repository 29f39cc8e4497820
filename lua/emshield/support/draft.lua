-- Work in progress beside its final place, so that a rename can put it there.
-- Its writer holds a lock, which the system lifts when the process ends. That tells a live draft from a dead one.
local errors = require "emshield.support.errors"

---@class emshield.Draft
---@field path string of a file or a folder, which the writer makes
---@field lock file*?
local Draft = {}
Draft.__index = Draft

local LOCK = ".lock"
local ATTEMPTS = 3

---This process's own, by name. A lock does not keep out the process that holds it.
---@type table<string, true>
local own = {}

---LuaFileSystem, from the first draft on. Without it em.write still works, and takes no lock.
---@type any
local lfs

---@param path string
local function remove_tree(path)
  if lfs and lfs.symlinkattributes(path, "mode") == "directory" then
    local is_readable, next_entry, listing = errors.pcall(lfs.dir, path)
    if not is_readable then return end
    for entry in next_entry, listing do
      if entry ~= "." and entry ~= ".." then remove_tree(path .. "/" .. entry) end
    end
  end
  os.remove(path)
end

---@param path string of a draft
local function remove_if_dead(path)
  local lock <close> = io.open(path .. LOCK, "r+")
  local is_dead = not lfs.symlinkattributes(path .. LOCK) or lock and lfs.lock(lock, "w")
  if not is_dead then return end
  remove_tree(path)
  os.remove(path .. LOCK)
end

---Removes the drafts that killed runs left beside this one.
function Draft:clear_dead()
  local folder = self.path:match("^(.*)/")
  local is_readable, next_entry, listing = errors.pcall(lfs.dir, folder)
  if not is_readable then return end
  for entry in next_entry, listing do
    local name = entry:gsub("%.lock$", ""):match("^%.emshield%-%x+$")
    if name and not own[name] then remove_if_dead(folder .. "/" .. name) end
  end
end

---Close it when done, as in `local draft <close> = Draft.new(folder)`.
---@param folder string
---@return emshield.Draft
function Draft.new(folder)
  local self = setmetatable({}, Draft)
  local name = (".emshield-%s%x"):format(("%p"):format(self):sub(3), os.time())
  self.path, own[name] = folder .. "/" .. name, true
  local has_lfs, library = errors.pcall(require, "lfs")
  if not has_lfs then return self end
  lfs = library
  for _ = 1, ATTEMPTS do -- another run may clear the lock's file away just before it is locked
    if self.lock then self.lock:close() end
    self.lock = io.open(self.path .. LOCK, "w")
    if self.lock and lfs.lock(self.lock, "w") and lfs.attributes(self.path .. LOCK) then break end
  end
  return self
end

function Draft:__close()
  remove_tree(self.path)
  os.remove(self.path .. LOCK)
  if self.lock then self.lock:close() end
  own[self.path:match("[^/]*$")] = nil
end

return Draft
