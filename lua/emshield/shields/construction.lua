-- What follows from a fabric's description: each quantity that a model may ask for, worked out when it is asked for.
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Yarn = require "emshield.shields.yarn"

local construction = {}

---One direction of a fabric. Indexing it gives a quantity, or raises an error that says what is missing.
---@class emshield.Direction
---@field fabric emshield.Shield
---@field side "warp"|"weft"
---@field own table the direction's own fields
---@field yarn emshield.Node|false
---@field conducts boolean
---@field other emshield.Direction

---@param what string
local function missing(what)
  errors.fail("needs %s", what)
end

---@type table<string, fun(d: emshield.Direction): any>
local QUANTITIES = {}

QUANTITIES.properties = function(d) return Yarn.properties(d.yarn) end
QUANTITIES.thickness = function(d) return d.fabric.thickness or missing("'thickness'") end

QUANTITIES.thread_pitch = function(d)
  local given = (d.own.pitch or d.own.density) and d.own or d.fabric
  return given.pitch or 1 / (given.density or missing(("the %s's 'pitch' or 'density'"):format(d.side)))
end

-- The mean distance between conductive threads.
QUANTITIES.pitch = function(d)
  local conductive, plain = (d.own.pattern or ""):match("(%d+):(%d+)")
  return conductive and d.thread_pitch * ((conductive + plain) / conductive) or d.thread_pitch
end

QUANTITIES.radius = function(d)
  if d.yarn then return d.properties.radius end
  return (d.own.yarn_diameter or d.fabric.yarn_diameter or missing("'yarn_diameter'")) / 2
end

QUANTITIES.diameter = function(d) return 2 * d.radius end

QUANTITIES.sheet_resistance = function(d)
  if d.yarn then return d.properties.resistance * d.pitch end
  return d.fabric.sheet_resistance
    or 1 / ((d.fabric.conductivity or missing("'conductivity', 'sheet_resistance' or yarns")) * d.thickness)
end

QUANTITIES.conductivity = function(d) return d.fabric.conductivity or 1 / (d.sheet_resistance * d.thickness) end
QUANTITIES.yarn_resistance = function(d) return d.yarn and d.properties.resistance or d.sheet_resistance / d.pitch end

-- Of a solid yarn that would conduct as well.
QUANTITIES.yarn_conductivity = function(d)
  if d.yarn then return d.properties.solid_conductivity end
  return kernels.derive("yarn_conductivity", { radius = d.radius, resistance = d.yarn_resistance }).conductivity
end

QUANTITIES.mu_r = function(d) return d.fabric.mu_r or 1 end
QUANTITIES.yarn_mu_r = function(d) return d.yarn and d.properties.solid_mu_r or d.mu_r end

-- For the models that follow the current into a coating.
QUANTITIES.metal_conductivity = function(d) return d.yarn and d.properties.conductivity or d.yarn_conductivity end
QUANTITIES.metal_mu_r = function(d) return d.yarn and d.properties.mu_r or d.mu_r end
QUANTITIES.coating = function(d) return d.yarn and d.properties.coating or math.huge end
QUANTITIES.yarn_eps_r = function(d) return d.yarn and d.yarn.eps_r or 1 end

QUANTITIES.weave = function(d)
  if not d.other.conducts then missing("conductive yarns in both directions") end
  if d.side == "weft" then return d.other.weave end
  return kernels.derive("weave", { warp_pitch = d.pitch, weft_pitch = d.other.pitch, warp_diameter = d.diameter,
    weft_diameter = d.other.diameter }, "needs an open weave")
end

QUANTITIES.aperture = function(d) return d.fabric.aperture or d.weave.aperture end
QUANTITIES.open_area = function(d) return d.weave.open_area end
QUANTITIES.count = function(d)
  return d.fabric.count or kernels.derive("holder_row", { warp_pitch = d.pitch, weft_pitch = d.other.pitch }).count
end

QUANTITIES.aperture_width = function(d)
  return d.fabric.aperture_width or d.fabric.aperture or d.weave.aperture_width
end

-- Twice the volume over the surface.
QUANTITIES.wall_distance = function(d)
  local enclosure = d.fabric.enclosure or missing("an 'enclosure'")
  return enclosure.wall_distance or (enclosure.cube_side or enclosure.sphere_diameter
    or 6 * enclosure.volume / enclosure.surface) / 3
end

QUANTITIES.yarn_mass = function(d)
  if not d.yarn then return d.conducts and missing("'mass_per_area'") or 0 end
  return (d.properties.linear_density or missing("the yarn's 'linear_density'")) / d.pitch
end

QUANTITIES.yarn_cost = function(d)
  if not d.yarn then return d.conducts and missing("'price'") or 0 end
  return d.yarn_mass * (d.yarn.price or missing("the yarn's 'price'"))
end

QUANTITIES.mass_per_area = function(d)
  return d.fabric.mass_per_area or d.yarn_mass + d.other.yarn_mass + (d.fabric.base_mass or 0)
end

QUANTITIES.cost_per_area = function(d)
  return d.fabric.price and d.fabric.price * d.mass_per_area or d.yarn_cost + d.other.yarn_cost
end

local Direction = { __index = function(self, name)
  self[name] = QUANTITIES[name](self)
  return self[name]
end }

---The quantities that any model may ask for by name, and that :derived shows.
construction.UNITS = {
  thickness = "m", conductivity = "S/m", sheet_resistance = "ohm/sq", mu_r = "",
  pitch = "m", radius = "m", diameter = "m", yarn_conductivity = "S/m", yarn_resistance = "ohm/m", yarn_mu_r = "",
  aperture = "m", aperture_width = "m", count = "", open_area = "",
  wall_distance = "m", mass_per_area = "kg/m^2", cost_per_area = "",
}

---@param fabric emshield.Shield
---@return emshield.Direction warp
---@return emshield.Direction weft
function construction.directions(fabric)
  local sides, any_yarn = {}, false
  for index, side in ipairs { "warp", "weft" } do
    local own = fabric[side] or {}
    sides[index] = { fabric = fabric, side = side, own = own, yarn = own.yarn or fabric.yarn or false }
    any_yarn = any_yarn or sides[index].yarn
  end
  for index, direction in ipairs(sides) do
    direction.conducts, direction.other = not any_yarn or direction.yarn ~= false, sides[3 - index]
    setmetatable(direction, Direction)
  end
  return sides[1], sides[2]
end

---Whether the two directions are described alike, so that one stands for both.
---@param warp emshield.Direction
---@param weft emshield.Direction
---@return boolean
function construction.alike(warp, weft)
  if warp.yarn ~= weft.yarn then return false end
  for _, name in ipairs { "pitch", "density", "pattern", "yarn_diameter" } do
    if warp.own[name] ~= weft.own[name] then return false end
  end
  return true
end

---The directions that conduct, or one of them if they are alike.
---@param fabric emshield.Shield
---@return emshield.Direction[]
function construction.distinct(fabric)
  local warp, weft = construction.directions(fabric)
  if not warp.conducts then return { weft } end
  return (not weft.conducts or construction.alike(warp, weft)) and { warp } or { warp, weft }
end

---@param direction emshield.Direction
---@param name string
---@return any value nil if something is missing
---@return string? why
function construction.find(direction, name)
  local ok, value = errors.try(function() return direction[name] end)
  if ok then return value end
  return nil, value
end

return construction
