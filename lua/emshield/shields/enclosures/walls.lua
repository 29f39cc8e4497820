-- Flat shields as an enclosure's wall, as its panels, and as the surface of its contents.
local cavity = require "emshield.solver.cavity"
local errors = require "emshield.support.errors"
local formula = require "emshield.shields.formula"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local walls = {}

local OF_A_WAVE = { "frequency", "distance", "angle", "polarization", "azimuth", "waveguide", "backing" }
local NOT_FLAT = {
  enclosure = "it has an 'enclosure' of its own",
  hole = "it has a 'hole'; list that among the leaks, as an em.opening",
  measured_se = "'measured_se' does not say what it absorbs; give its 'sheet_resistance' or its yarns",
}

---Whether it gives its shielding alone, and nothing of what it absorbs.
---@param flat emshield.Shield
---@return boolean
function walls.is_formula(flat) return not shield.class_of(flat).parts end

---@param flat emshield.Shield a formula
---@return emshield.Descriptor
local function descriptor_of(flat) return (assert(models.find(node.state(flat).given.model))) end

---Why a shield cannot be a wall or a panel, if it cannot.
---@param flat emshield.Shield
---@return string?
local function obstacle(flat)
  local class = shield.class_of(flat).name
  if class == "enclosure" then return "it is not flat" end
  if class == "leaky" then return "its leaks have no area; give its first part alone, and list the rest as 'leaks'" end
  for _, name in ipairs(tables.keys(NOT_FLAT)) do
    if class ~= "shield" and flat[name] then return NOT_FLAT[name] end
  end
  if not walls.is_formula(flat) then return nil end
  local descriptor = descriptor_of(flat)
  if not tables.find(tables.map(descriptor.outputs, "name"), "se") then
    return ("model '%s' gives no shielding"):format(descriptor.name)
  elseif descriptor.schema.by_name.wall_distance then
    return ("model '%s' is an enclosure already"):format(descriptor.name)
  elseif descriptor.schema.by_name.length and not descriptor.schema.by_name.open_area then
    return ("model '%s' is of single openings, which have no area; list them as em.opening"):format(descriptor.name)
  end
  for _, name in ipairs(OF_A_WAVE) do
    if node.state(flat).given[name] then return ("it has its own '%s'"):format(name) end
  end
end

---A field that holds a flat shield.
---@param name string
---@param role string such as "a wall"
---@param help string
---@return emshield.Field
function walls.field(name, role, help)
  return { name = name, help = help, convert = function(value, owner)
    local flat = formula.any_shield(value, owner)
    local why = obstacle(flat)
    if why then errors.fail("%s: %s cannot be %s, as %s", owner, tostring(flat), role, why) end
    return flat
  end }
end

---@param flat emshield.Shield
---@param lighting emshield.Lighting
---@param lit_from "inside"|"outside"
---@param context emshield.Context
---@return emshield.Way
function walls.solve(flat, lighting, lit_from, context)
  if not walls.is_formula(flat) then
    context.log:cite(kernels.by_name.stack)
    return cavity.flat(shield.parts(flat, lighting.wave, context), lighting, lit_from, context)
  end
  local descriptor = descriptor_of(flat)
  local inputs = descriptor.schema.by_name
  local options = { outputs = { "se" }, frequency = inputs.frequency and lighting.frequency }
  if inputs.angle and lighting.resonates then
    context:warn("model '%s' counts at normal incidence alone, and a diffuse field passes more; a layer, a sheet or a "
      .. "cloth takes every angle", descriptor.name)
  end
  return { middle = kernels.compute("lossless_wall", shield.evaluate(flat, options, context.log), context) }
end

return walls
