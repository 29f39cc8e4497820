-- A progress bar on a terminal, for work that takes more than a moment.
local core = require "emshield.core"

local QUIET_SECONDS, REDRAW_SECONDS, WIDTH = 0.4, 0.1, 30

---@class emshield.Progress
---@field label string
---@field outer emshield.Progress? work inside other work moves the outer bar, within its present stage
local Progress = {}
Progress.__index = Progress

local current

---Close it when done, as in `local bar <close> = Progress.open(label)`.
---@param label string
---@return emshield.Progress
function Progress.open(label)
  current = setmetatable({ label = label, outer = current, from = 0, to = 1, due = core.seconds() + QUIET_SECONDS },
    Progress)
  return current
end

---@param fraction number of the present stage that is done
function Progress:show(fraction)
  fraction = self.from + (self.to - self.from) * fraction
  if self.outer then return self.outer:show(fraction) end
  if not core.on_terminal or core.seconds() < self.due then return end
  self.due, self.drawn = core.seconds() + REDRAW_SECONDS, true
  self.shown = math.max(self.shown or 0, math.min(fraction, 1))
  local filled = math.floor(self.shown * WIDTH)
  io.stderr:write(("\r%s [%s%s] %3.0f%%"):format(self.label, ("#"):rep(filled), (" "):rep(WIDTH - filled),
    100 * self.shown))
end

---Starts the stage that takes the work from `done` to `done + size`, out of `total`.
---@param done number
---@param size number
---@param total number
function Progress:stage(done, size, total)
  self.from, self.to = done / total, (done + size) / total
  self:show(0)
end

function Progress:__close()
  current = self.outer
  if self.drawn then io.stderr:write("\r\27[K") end
end

return Progress
