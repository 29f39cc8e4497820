-- The construction of a fabric: its two directions of threads, and what holds for them together.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local directions_of = require "emshield.shields.direction"
local tables = require "emshield.support.tables"
local weave = require "emshield.shields.weave"

---@class emshield.Woven: emshield.Construction
---@field warp emshield.Direction
---@field weft emshield.Direction
---@field distinct emshield.Direction[] those that conduct, or the warp alone if they are alike
---@field is_square boolean whether both conduct, and are alike
---@field has_square_weave boolean whether its weave's symmetry makes it act alike in every direction
---@field is_flat boolean whether a yarn that conducts is flat
---@field latitude emshield.Latitude? kept here by the first call that wants a range
---@field crowded boolean? kept here by :is_crowded
---@field is_insulated boolean whether no current passes its crossings
local Woven = {}
Woven.__index = Woven

local CROWDED = 0.58 -- share of the pitch, from which a square cloth jams
local SIZES = { "pitch", "density", "yarn_diameter", "yarn_width", "yarn_height", "yarn_count", "crimp" }

---Whether the two directions are described alike, so that one stands for both.
---@param warp emshield.Direction
---@param weft emshield.Direction
---@return boolean
local function are_alike(warp, weft)
  if warp.fabric.weave and not (weave.is_balanced(warp.fabric.weave) and arrays.same(warp.crimp_share, 0.5)) then
    return false
  end
  if warp.yarn ~= weft.yarn or warp.fields.pattern ~= weft.fields.pattern then return false end
  for _, name in ipairs(SIZES) do
    if not arrays.same(warp.fields[name], weft.fields[name]) then return false end
  end
  return true
end

---@param fields table a fabric's
---@return emshield.Woven
function Woven.new(fields)
  local warp, weft = directions_of(fields)
  local is_square = warp.conducts and weft.conducts and are_alike(warp, weft)
  return setmetatable({
    warp = warp, weft = weft, is_square = is_square,
    distinct = is_square and { warp } or tables.filter({ warp, weft }, function(d) return d.conducts end),
    has_square_weave = fields.weave ~= nil and weave.is_square(fields.weave),
    is_flat = (warp.conducts and warp.is_flat) or (weft.conducts and weft.is_flat),
    is_insulated = fields.crossings == "insulated" or fields.contact_resistance == math.huge,
  }, Woven)
end

---Why some quantity is not known for a direction that conducts, or nil if all are.
---@param names string[]
---@return string?
function Woven:lacks(names)
  for _, direction in ipairs(self.distinct) do
    for _, name in ipairs(names) do
      local _, why = direction:find(name)
      if why then return why end
    end
  end
end

---Refuses the points at which a weave whose crimp is needed cannot be made of round yarns.
---@param context emshield.Context
function Woven:refuse_jam(context)
  local fabric = self.fields
  if not fabric.weave or fabric.crimp then return end
  if not tables.filter(self.distinct, function(d) return d.yarn and not d.fields.crimp end)[1] then return end
  for _, direction in ipairs { self.warp, self.weft } do
    local crossover = direction:find("crossover")
    if crossover and arrays.any(crossover.jammed) then
      context.log:refuse(crossover.jammed, ("%s: the weave is jammed: a round %s cannot pass between the %s's threads; "
        .. "use a wider pitch or thinner yarns, or give the yarn's 'width' and 'height'"):format(context.owner,
        direction.side, direction.other.side))
    end
  end
end

---Whether round yarns lie so close that straight rows of them may be far from the cloth.
---@return boolean
function Woven:is_crowded()
  if self.crowded == nil then
    self.crowded = tables.filter(self.distinct, function(d)
      return not d.is_flat and arrays.any(core.math.above(d.diameter, CROWDED * d.thread_pitch))
    end)[1] ~= nil
  end
  return self.crowded
end

---@return string? sentence if it has round yarns that lie too close to be woven
function Woven:too_dense()
  for _, direction in ipairs(self.distinct) do
    local section = not direction.is_flat and direction:find("woven_section")
    if section and arrays.any(section.jammed) then
      return ("%s: round yarns cannot be woven this densely; real ones would flatten, and shield less, as se_low shows")
        :format(self.title)
    end
  end
end

---Warns that a model takes a pattern's conductive threads as evenly spaced.
---@param context emshield.Context
function Woven:note_patterns(context)
  for _, direction in ipairs(self.distinct) do
    if direction.threads.conductive > 1 and direction.threads.plain > 0 then
      context:as(self.title):warn("the pattern %s is taken as evenly spaced yarns; grouped ones have more inductance, "
        .. "and shield less at high frequency", direction.fields.pattern)
    end
  end
end

return Woven
