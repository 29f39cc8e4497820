-- What follows from a fabric's description: each quantity that a model may ask for, worked out when it is asked for.
local arrays = require "emshield.support.arrays"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local tables = require "emshield.support.tables"
local weave = require "emshield.shields.weave"
local Yarn = require "emshield.shields.yarn"

local construction = {}

---One direction of a fabric. Indexing it gives a quantity; construction.find also says what is missing.
---@class emshield.Direction
---@field fabric emshield.Shield
---@field side "warp"|"weft"
---@field fields table those given for this direction alone
---@field yarn emshield.Node|false
---@field conducts boolean
---@field other emshield.Direction

---@class emshield.Construction
---@field fabric emshield.Shield
---@field enclosure emshield.Node? the fabric's
---@field warp emshield.Direction
---@field weft emshield.Direction
---@field distinct emshield.Direction[] those that conduct, or the warp alone if they are alike
---@field is_square boolean whether both conduct, and are alike

local Missing = {} -- marks the error of a quantity that the description does not give

---@param what string
local function missing(what)
  error(setmetatable({ why = "needs " .. what }, Missing))
end

---@type table<string, fun(d: emshield.Direction): any>
local QUANTITIES = {}

QUANTITIES.properties = function(d) return Yarn.properties(d.yarn) end
QUANTITIES.thickness = function(d) return d.fabric.thickness or missing("'thickness'") end

QUANTITIES.thread_pitch = function(d)
  local given = (d.fields.pitch or d.fields.density) and d.fields or d.fabric
  return given.pitch or 1 / (given.density or missing(("the %s's 'pitch' or 'density'"):format(d.side)))
end

-- The mean distance between conductive threads.
QUANTITIES.pitch = function(d)
  local threads = d.threads
  return d.fields.pattern and d.thread_pitch * ((threads.conductive + threads.plain) / threads.conductive)
    or d.thread_pitch
end

QUANTITIES.radius = function(d)
  if d.yarn then return d.properties.radius end
  return (d.fields.yarn_diameter or d.fabric.yarn_diameter
    or missing(d.conducts and "'yarn_diameter'" or ("the %s's 'yarn_diameter'"):format(d.side))) / 2
end

QUANTITIES.diameter = function(d) return 2 * d.radius end

-- Of yarn, for each length of cloth. A crimped yarn counts as a straight one that conducts that much less.
QUANTITIES.take_up = function(d)
  local crimp = d.fields.crimp or d.fabric.crimp
  return crimp and 1 + crimp or d.fabric.weave and d.woven_take_up or 1
end

-- Of the crimp's height.
QUANTITIES.crimp_share = function(d)
  local warp_share = d.fabric.warp_crimp_share or 0.5
  return d.side == "warp" and warp_share or 1 - warp_share
end

-- How many conductive threads, and then plain ones, follow in turn.
QUANTITIES.threads = function(d)
  local conductive, plain = (d.fields.pattern or (d.conducts and "1:0" or "0:1")):match("(%d+):(%d+)")
  return { conductive = tonumber(conductive), plain = tonumber(plain) }
end

QUANTITIES.crossover = function(d)
  if not d.fabric.weave then missing("'weave', such as \"plain\"") end
  return weave.crossover(d)
end
QUANTITIES.woven_take_up = function(d) return d.crossover.take_up end

QUANTITIES.sheet_resistance = function(d)
  if d.yarn then return d.yarn_resistance * d.pitch end
  return d.fabric.sheet_resistance
    or 1 / ((d.fabric.conductivity or missing("'conductivity', 'sheet_resistance' or yarns")) * d.thickness)
end

QUANTITIES.conductivity = function(d) return d.fabric.conductivity or 1 / (d.sheet_resistance * d.thickness) end

QUANTITIES.yarn_resistance = function(d)
  return d.yarn and d.properties.resistance * d.take_up or d.sheet_resistance / d.pitch
end

-- Of a solid yarn that would conduct as well.
QUANTITIES.yarn_conductivity = function(d)
  if d.yarn then return d.properties.solid_conductivity / d.take_up end
  return kernels.derive("yarn_conductivity", { radius = d.radius, resistance = d.yarn_resistance }).conductivity
end

QUANTITIES.mu_r = function(d) return d.fabric.mu_r or 1 end
QUANTITIES.yarn_mu_r = function(d) return d.yarn and d.properties.solid_mu_r or d.mu_r end

-- For the models that follow the current into a coating.
QUANTITIES.metal_conductivity = function(d)
  return d.yarn and d.properties.conductivity / d.take_up or d.yarn_conductivity
end
QUANTITIES.metal_mu_r = function(d) return d.yarn and d.properties.mu_r or d.mu_r end
QUANTITIES.coating = function(d) return d.yarn and d.properties.coating or math.huge end
QUANTITIES.yarn_eps_r = function(d) return d.yarn and d.yarn.eps_r or 1 end

-- Where `closed` is 1, the other fields are stand-ins.
QUANTITIES.openings = function(d)
  if not d.other.conducts then missing("conductive yarns in both directions") end
  if d.side == "weft" then return d.other.openings end
  return kernels.derive("weave", { warp_pitch = d.pitch, weft_pitch = d.other.pitch, warp_diameter = d.diameter,
    weft_diameter = d.other.diameter })
end

QUANTITIES.aperture = function(d) return d.fabric.aperture or d.openings.aperture end
QUANTITIES.open_area = function(d) return d.openings.open_area end
QUANTITIES.count = function(d)
  return d.fabric.count or kernels.derive("holder_row", { warp_pitch = d.pitch, weft_pitch = d.other.pitch }).count
end

QUANTITIES.aperture_width = function(d)
  return d.fabric.aperture_width or d.fabric.aperture or d.openings.aperture_width
end

QUANTITIES.wall_distance = function(d) return (d.fabric.enclosure or missing("an 'enclosure'")).equivalent_walls end

QUANTITIES.yarn_mass = function(d)
  if not d.yarn then return d.conducts and missing("'mass_per_area'") or 0 end
  return (d.properties.linear_density or missing("the yarn's 'linear_density'")) * d.take_up / d.pitch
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

---@param direction emshield.Direction
---@param name string
---@return any value nil if something is missing
---@return string? why
function construction.find(direction, name)
  local ok, value = errors.pcall(function() return direction[name] end)
  if ok then return value end
  if getmetatable(value) ~= Missing then error(value, 0) end
  return nil, value.why
end

---1 at the points where a quantity stands for an opening that the yarns do not leave.
---@param direction emshield.Direction
---@param name string
---@return number|emshield.Array
function construction.closed_for(direction, name)
  local is_derived = name == "open_area" or (name == "aperture" and not direction.fabric.aperture)
  return is_derived and construction.find(direction, "openings") and direction.openings.closed or 0
end

---Whether the two directions are described alike, so that one stands for both.
---@param warp emshield.Direction
---@param weft emshield.Direction
---@return boolean
local function are_alike(warp, weft)
  if warp.fabric.weave and not (weave.is_balanced(warp.fabric.weave) and arrays.same(warp.crimp_share, 0.5)) then
    return false
  end
  if warp.yarn ~= weft.yarn or warp.fields.pattern ~= weft.fields.pattern then return false end
  for _, name in ipairs { "pitch", "density", "yarn_diameter", "crimp" } do
    if not arrays.same(warp.fields[name], weft.fields[name]) then return false end
  end
  return true
end

---@param fabric emshield.Shield
---@return emshield.Construction
function construction.of(fabric)
  local built = { fabric = fabric, enclosure = fabric.enclosure }
  for _, side in ipairs { "warp", "weft" } do
    local fields = fabric[side] or {}
    built[side] = setmetatable({ fabric = fabric, side = side, fields = fields,
      yarn = fields.yarn or fabric.yarn or false }, Direction)
  end
  local warp, weft = built.warp, built.weft
  warp.other, warp.conducts = weft, warp.yarn ~= false or not weft.yarn
  weft.other, weft.conducts = warp, weft.yarn ~= false or not warp.yarn
  built.is_square = warp.conducts and weft.conducts and are_alike(warp, weft)
  built.distinct = built.is_square and { warp } or tables.filter({ warp, weft }, function(d) return d.conducts end)
  return built
end

---Why some quantity is not known for a direction that conducts, or nil if all are.
---@param built emshield.Construction
---@param names string[]
---@return string?
function construction.lacks(built, names)
  for _, direction in ipairs(built.distinct) do
    for _, name in ipairs(names) do
      local _, why = construction.find(direction, name)
      if why then return why end
    end
  end
end

---Refuses the points at which a weave whose crimp is needed cannot be made of round yarns.
---@param built emshield.Construction
---@param log emshield.Log
function construction.refuse_jam(built, log)
  local fabric = built.fabric
  local function needs_crimp(direction) return direction.yarn and not (direction.fields.crimp or fabric.crimp) end
  if not (fabric.weave and tables.filter(built.distinct, needs_crimp)[1]) then return end
  for _, direction in ipairs { built.warp, built.weft } do
    local crossover = construction.find(direction, "crossover")
    if crossover and arrays.any(crossover.jammed) then
      log:refuse(crossover.jammed, ("%s: the weave is jammed: a round %s cannot pass between the %s's threads; use a "
        .. "wider pitch or thinner yarns, or give the 'crimp' that flattened yarns have"):format(tostring(fabric),
        direction.side, direction.other.side))
    end
  end
end

---Warns that a model takes a pattern's conductive threads as evenly spaced.
---@param built emshield.Construction
---@param log emshield.Log
function construction.note_patterns(built, log)
  for _, direction in ipairs(built.distinct) do
    if direction.threads.conductive > 1 and direction.threads.plain > 0 then
      log:add(tostring(built.fabric), ("the pattern %s is taken as evenly spaced yarns; grouped ones have more "
        .. "inductance, and shield less at high frequency"):format(direction.fields.pattern))
    end
  end
end

return construction
