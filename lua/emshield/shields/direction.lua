-- What follows from a fabric's description for its warp or its weft: each quantity, worked out when it is first needed.
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local weave = require "emshield.shields.weave"
local Yarn = require "emshield.shields.yarn"

local compute = kernels.compute

---Indexing it gives a quantity; :find also says what is missing.
---@class emshield.Direction
---@field fabric table the fabric's fields
---@field side "warp"|"weft"
---@field fields table those given for this direction alone
---@field yarn emshield.Node|false
---@field conducts boolean
---@field properties emshield.YarnProperties
---@field other emshield.Direction
---@field lacking table<string, string> why a quantity that was looked for is not known
---@field supplies table<emshield.Field, emshield.Supply> what it gives the inputs of formulas
---@field [string] any
local Direction = {}

local Missing = {} -- marks the error of a quantity that the description does not give

---@param what string
local function missing(what)
  error(setmetatable({ why = "needs " .. what }, Missing))
end

---@type table<string, fun(d: emshield.Direction): any>
local QUANTITIES = {}

-- Sizes

QUANTITIES.properties = function(d) return Yarn.properties(d.yarn --[[@as emshield.Node]]) end
QUANTITIES.thickness = function(d) return d.fabric.thickness or missing("'thickness'") end

QUANTITIES.thread_pitch = function(d)
  local given = (d.fields.pitch or d.fields.density) and d.fields or d.fabric
  return given.pitch or (1 / (given.density or missing(("the %s's 'pitch' or 'density'"):format(d.side))))
end

-- How many conductive threads, and then plain ones, follow in turn.
QUANTITIES.threads = function(d)
  local conductive, plain = (d.fields.pattern or (d.conducts and "1:0" or "0:1")):match("(%d+):(%d+)")
  return { conductive = tonumber(conductive), plain = tonumber(plain) }
end

-- The mean distance between conductive threads.
QUANTITIES.pitch = function(d)
  if not d.fields.pattern then return d.thread_pitch end
  return compute("pattern_pitch",
    { thread_pitch = d.thread_pitch, conductive = d.threads.conductive, plain = d.threads.plain }).pitch
end

-- The yarns' section

---@param fields table a fabric's or a direction's
---@return boolean
local function has_flat_size(fields) return (fields.yarn_width or fields.yarn_height or fields.yarn_count) ~= nil end

-- By the names in the description, whatever their values.
QUANTITIES.is_flat = function(d)
  if d.yarn then return d.yarn.width ~= nil end
  return not d.fields.yarn_diameter and (has_flat_size(d.fields) or has_flat_size(d.fabric))
end

-- What is known of a flat yarn, as the inputs of the kernel `flat_section`.
QUANTITIES.flat_facts = function(d)
  local own, fabric = d.fields, d.fabric
  if d.yarn then return { width = d.yarn.width, height = d.yarn.height, pitch = d.thread_pitch } end
  local facts = { width = own.yarn_width or fabric.yarn_width, height = own.yarn_height or fabric.yarn_height,
    count = own.yarn_count or fabric.yarn_count, thickness = fabric.thickness, pitch = d.thread_pitch,
    fibre_density = fabric.fibre_density, packing = fabric.packing }
  if facts.count or (facts.width and (facts.height or facts.thickness)) then return facts end
  missing(facts.width and "'yarn_height'" or "'yarn_width'")
end

QUANTITIES.is_counted = function(d)
  local facts = d.is_flat and d.flat_facts or {}
  return facts.count ~= nil and not (facts.width and facts.height)
end

-- A width and a height.
QUANTITIES.section = function(d)
  if d.is_flat then return compute("flat_section", d.flat_facts) end
  return { width = d.diameter, height = d.diameter }
end

QUANTITIES.width = function(d) return d.section.width end
QUANTITIES.height = function(d) return d.section.height end

-- Of a flat yarn, that of the round one that stands for it.
QUANTITIES.radius = function(d)
  if d.yarn then return d.properties.radius end
  if d.is_flat then return compute("ellipse", d.section).round_radius end
  return (d.fields.yarn_diameter or d.fabric.yarn_diameter
    or missing(d.conducts and "'yarn_diameter' or 'yarn_count'" or ("the %s's 'yarn_diameter'"):format(d.side))) / 2
end

QUANTITIES.diameter = function(d) return 2 * d.radius end

-- The width and height of a round yarn once it is woven, and where it is `squashed` or `jammed`.
QUANTITIES.woven_section = function(d)
  return compute("squashed_yarn", { pitch = d.thread_pitch, diameter = d.diameter, thickness = d.fabric.thickness,
    cross_pitch = d.other:find("thread_pitch"), cross_diameter = not d.other.is_flat and d.other:find("width") or nil })
end

-- The weave

QUANTITIES.draft = function(d) return weave.draft(d.fabric.weave or missing("'weave', such as \"plain\"")) end
QUANTITIES.changes = weave.changes
QUANTITIES.round_crossover = weave.round_crossover
QUANTITIES.crossover = weave.crossover
QUANTITIES.crimp = function(d) return d.fields.crimp or d.fabric.crimp or d.fabric.weave and d.crossover.crimp or 0 end

-- Of the crimp's height.
QUANTITIES.crimp_share = function(d)
  local warp_share = d.fabric.warp_crimp_share or 0.5
  return d.side == "warp" and warp_share or 1 - warp_share
end

-- Conduction

QUANTITIES.sheet_resistance = function(d)
  if d.yarn then
    return compute("row_resistance", { resistance = d.yarn_resistance, pitch = d.pitch }).sheet_resistance
  end
  if d.fabric.sheet_resistance then return d.fabric.sheet_resistance end
  local conductivity = d.fabric.conductivity or missing("'conductivity', 'sheet_resistance' or yarns")
  return compute("layer_resistance", { conductivity = conductivity, thickness = d.thickness }).sheet_resistance
end

QUANTITIES.conductivity = function(d)
  return d.fabric.conductivity
    or compute("layer_conductivity", { sheet_resistance = d.sheet_resistance, thickness = d.thickness }).conductivity
end

-- Per length of cloth.
QUANTITIES.yarn_resistance = function(d)
  if d.yarn then
    return compute("crimped_yarn", { crimp = d.crimp, resistance = d.properties.resistance }).resistance
  end
  return compute("thread_resistance", { sheet_resistance = d.sheet_resistance, pitch = d.pitch }).resistance
end

---@param d emshield.Direction
---@param conductivity emshield.Numeric of its crimped yarn
---@return emshield.Numeric conductivity of the straight yarn that stands for it
local function straightened(d, conductivity)
  return compute("crimped_yarn", { crimp = d.crimp, conductivity = conductivity }).conductivity
end

-- Of a solid yarn that would conduct as well.
QUANTITIES.yarn_conductivity = function(d)
  if d.yarn then return straightened(d, d.properties.solid_conductivity) end
  return compute("yarn_conductivity", { radius = d.radius, resistance = d.yarn_resistance }).conductivity
end

QUANTITIES.mu_r = function(d) return d.fabric.mu_r or 1 end
QUANTITIES.yarn_mu_r = function(d) return d.yarn and d.properties.solid_mu_r or d.mu_r end

-- For the models that follow the current into a coating.
QUANTITIES.metal_conductivity = function(d)
  return d.yarn and straightened(d, d.properties.conductivity) or d.yarn_conductivity
end
QUANTITIES.metal_mu_r = function(d) return d.yarn and d.properties.mu_r or d.mu_r end
QUANTITIES.coating = function(d) return d.yarn and d.properties.coating or math.huge end
QUANTITIES.yarn_eps_r = function(d) return d.yarn and d.yarn.eps_r or 1 end

-- Openings

-- Where `closed` is 1, the other fields are stand-ins.
QUANTITIES.openings = function(d)
  if not d.other.conducts then missing("conductive yarns in both directions") end
  if d.side == "weft" then return d.other.openings end
  return compute("weave", { warp_pitch = d.pitch, weft_pitch = d.other.pitch, warp_diameter = d.width,
    weft_diameter = d.other.width })
end

QUANTITIES.aperture = function(d) return d.fabric.aperture or d.openings.aperture end
QUANTITIES.open_area = function(d) return d.openings.open_area end
QUANTITIES.count = function(d)
  return d.fabric.count or compute("holder_row", { warp_pitch = d.pitch, weft_pitch = d.other.pitch }).count
end

QUANTITIES.aperture_width = function(d)
  return d.fabric.aperture_width or d.fabric.aperture or d.openings.aperture_width
end

QUANTITIES.wall_distance = function(d) return (d.fabric.enclosure or missing("an 'enclosure'")).equivalent_walls end

-- Mass and cost

QUANTITIES.yarn_mass = function(d)
  if not d.yarn then return d.conducts and missing("'mass_per_area'") or 0 end
  local count = d.properties.linear_density or missing("the yarn's 'linear_density'")
  return compute("row_mass", { linear_density = count, crimp = d.crimp, pitch = d.pitch }).mass_per_area
end

QUANTITIES.yarn_cost = function(d)
  if not d.yarn then return d.conducts and missing("'price'") or 0 end
  local priced = { mass_per_area = d.yarn_mass, price = d.yarn.price or missing("the yarn's 'price'") }
  return compute("area_cost", priced).cost_per_area
end

QUANTITIES.mass_per_area = function(d)
  return d.fabric.mass_per_area or d.yarn_mass + d.other.yarn_mass + (d.fabric.base_mass or 0)
end

QUANTITIES.cost_per_area = function(d)
  if not d.fabric.price then return d.yarn_cost + d.other.yarn_cost end
  return compute("area_cost", { mass_per_area = d.mass_per_area, price = d.fabric.price }).cost_per_area
end

local METATABLE = { __index = function(self, name)
  if Direction[name] then return Direction[name] end
  self[name] = QUANTITIES[name](self)
  return self[name]
end }

---@param name string
---@return any value nil if something is missing
---@return string? why
function Direction:find(name)
  local known = rawget(self, name)
  if known or self.lacking[name] then return known, self.lacking[name] end
  local ok, value = errors.pcall(METATABLE.__index, self, name)
  if ok then return value end
  if getmetatable(value) ~= Missing then error(value, 0) end
  self.lacking[name] = value.why
  return nil, value.why
end

---1 at the points where a quantity stands for an opening that the yarns do not leave.
---@param name string
---@return number|emshield.Array
function Direction:closed_for(name)
  local is_derived = name == "open_area" or (name == "aperture" and not self.fabric.aperture)
  return is_derived and self:find("openings") and self.openings.closed or 0
end

---@param fabric table a fabric's fields
---@return emshield.Direction warp
---@return emshield.Direction weft
return function(fabric)
  ---@param side "warp"|"weft"
  ---@return emshield.Direction
  local function direction(side)
    local fields = fabric[side] or {}
    return setmetatable({ fabric = fabric, side = side, fields = fields, yarn = fields.yarn or fabric.yarn or false,
      lacking = {}, supplies = {} }, METATABLE)
  end
  local warp, weft = direction("warp"), direction("weft")
  warp.other, warp.conducts = weft, warp.yarn ~= false or not weft.yarn
  weft.other, weft.conducts = warp, weft.yarn ~= false or not warp.yarn
  return warp, weft
end
