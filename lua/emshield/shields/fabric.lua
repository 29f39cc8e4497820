-- A fabric, described by what its maker knows.
local arrays = require "emshield.support.arrays"
local construction = require "emshield.shields.construction"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local fabric_models = require "emshield.shields.fabric_models"
local illumination = require "emshield.shields.illumination"
local kernels = require "emshield.models.kernels"
local laminates = require "emshield.shields.laminates"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"
local Yarn = require "emshield.shields.yarn"

local LARGEST_PLAUSIBLE = 0.05 -- m, for a thickness or a pitch

---@param name string
---@param unit string
---@param help string
---@return emshield.Field
local function positive(name, unit, help)
  return { name = name, unit = unit, above = 0, optional = true, help = help }
end

local YARN = node.field_of("yarn", Yarn, "a yarn, a table of its fields, or a library name")
local PITCH = positive("pitch", "m", "from centre to centre of the threads")
local DENSITY = positive("density", "1/m", "threads per length, in place of the pitch")
local YARN_DIAMETER = positive("yarn_diameter", "m", "where no yarn is given")

local Direction = node.class {
  name = "direction",
  may_be_empty = true,
  schema = schema.new({
    YARN, PITCH, DENSITY, YARN_DIAMETER,
    { name = "pattern", optional = true, help = 'conductive to plain threads, such as "2:6"',
      convert = function(pattern, owner)
        local conductive, plain = tostring(pattern):match("^%s*([1-9]%d?%d?)%s*:%s*(%d%d?%d?)%s*$")
        return conductive and conductive .. ":" .. plain
          or errors.fail('%s: must be conductive:plain threads, such as "2:6"; got %s', owner, errors.show(pattern))
      end },
  }, { { "pitch", "density" }, { "yarn", "yarn_diameter" } }),
}

local hole_inputs = kernels.by_name.hole.schema.by_name
local Hole = node.class {
  name = "hole",
  schema = schema.new { hole_inputs.length, hole_inputs.width, hole_inputs.area, hole_inputs.form },
}

local Enclosure = node.class {
  name = "enclosure",
  schema = schema.new({
    positive("wall_distance", "m", "between two endless walls"),
    positive("cube_side", "m", "of a closed cube"),
    positive("sphere_diameter", "m", "of a closed sphere"),
    positive("volume", "m^3", "of any closed shape, with its surface"),
    positive("surface", "m^2", "with its volume"),
  }, { { "wall_distance", "cube_side", "sphere_diameter", "volume" } }),
  validate = function(values, owner)
    if not next(values) or (values.volume == nil) ~= (values.surface == nil) then
      errors.fail("%s: needs 'wall_distance', 'cube_side', 'sphere_diameter', or 'volume' and 'surface'", owner)
    end
  end,
}

---@param values table
---@param owner string
local function validate(values, owner)
  local warp, weft = values.warp or {}, values.weft or {}
  local has_yarn = values.yarn or warp.yarn or weft.yarn
  for _, name in ipairs { "conductivity", "sheet_resistance", "measured_se", "mu_r", "yarn_diameter" } do
    if has_yarn and values[name] then errors.fail("%s: give its yarns or its '%s', not both", owner, name) end
  end
  if not (has_yarn or values.conductivity or values.sheet_resistance or values.measured_se) then
    errors.fail("%s: needs 'conductivity', 'sheet_resistance', 'measured_se', or a yarn in 'yarn', 'warp' or 'weft'",
      owner)
  end
  local overridden = {
    yarn = warp.yarn and weft.yarn,
    yarn_diameter = warp.yarn_diameter and weft.yarn_diameter,
    pitch = (warp.pitch or warp.density) and (weft.pitch or weft.density),
  }
  for _, name in ipairs { "yarn", "yarn_diameter", "pitch", "density" } do
    if values[name] and overridden[name == "density" and "pitch" or name] then
      errors.fail("%s: '%s' would be ignored, as warp and weft both have their own", owner, name)
    end
  end
  for _, side in ipairs { "warp", "weft" } do
    local own = values[side] or {}
    if own.pattern and not (own.yarn or values.yarn) then
      errors.fail("%s: the %s's 'pattern' needs a yarn", owner, side)
    end
    if (own.yarn or values.yarn) and not (own.pitch or own.density or values.pitch or values.density) then
      errors.fail("%s: the %s has a yarn, but no 'pitch' or 'density'", owner, side)
    end
  end
  if values.aperture_width and not values.aperture then errors.fail("%s: 'aperture_width' needs 'aperture'", owner) end
end

---@param self emshield.Shield
---@return boolean
local function is_compact(self)
  return (self.conductivity or self.sheet_resistance) ~= nil
end

---@param self emshield.Shield
---@param options table
---@return string
local function default_model(self, options)
  if self.model then return self.model end
  if self.measured_se then return "measured" end
  if self.enclosure then return "grid" end
  if not is_compact(self) then return "sheet" end
  local needs_solver = false
  for name in pairs(options) do
    needs_solver = needs_solver or (illumination.schema.by_name[name] and name ~= "frequency" and name ~= "outputs")
  end
  if not needs_solver and not fabric_models.obstacle(self, "woven", options) then return "woven" end
  return (self.thickness or self.conductivity) and "layer" or "sheet"
end

local MEASURED = schema.new {
  tables.merge(shield.FREQUENCY, { optional = true }),
  { name = "outputs", optional = true, convert = function(asked, owner)
    return kernels.wanted({ { name = "se" } }, asked, owner)
  end },
}

---@param self emshield.Shield
---@param name string
---@param options table
---@return string?
local function obstacle(self, name, options)
  if name == "measured" then return not self.measured_se and "needs 'measured_se'" or nil end
  return fabric_models.obstacle(self, name, options)
end

---@param self emshield.Shield
---@return string[]
local function model_names(self)
  return tables.join(self.measured_se and { "measured" } or {}, fabric_models.names())
end

---@param self emshield.Shield
---@param name string
---@param options table
---@param log emshield.Log
---@return emshield.Result
local function without_hole(self, name, options, log)
  if name ~= "measured" then return fabric_models.evaluate(self, name, options, log) end
  local frequency, se = schema.check(MEASURED, options, tostring(self)).frequency, self.measured_se
  if core.kind(frequency) == "array" then se = 0 * frequency + se end
  return Result.new({ se = se, frequency = frequency }, { columns = { Result.SE } })
end

---Catches a number that was meant in other units.
---@param self emshield.Shield
---@param log emshield.Log
local function note_sizes(self, log)
  for _, name in ipairs { "thickness", "pitch", "density", "yarn_diameter" } do
    local size = self[name] and arrays.of(name == "density" and 1 / self[name] or self[name]):min()
    if size and size > LARGEST_PLAUSIBLE then
      log:add(tostring(self),
        ("its '%s' means %s, which is no cloth's; a bare number is in SI, so give its unit"):format(
        name, units.format(size, "m")))
    end
  end
end

---@param self emshield.Shield
---@param given table
---@param log emshield.Log
---@return emshield.Result
local function evaluate(self, given, log)
  local options, owner = tables.merge(given), tostring(self)
  options.model = nil
  local name = given.model == nil and default_model(self, options) or (models.find(given.model) or {}).name
    or given.model
  if not tables.find(model_names(self), name) then
    errors.fail("%s: has no model %s%s", owner, errors.show(name), errors.suggest(name, model_names(self)))
  end
  local why = obstacle(self, name, options)
  if why then errors.fail("%s: model '%s' %s", owner, name, why) end
  note_sizes(self, log)

  local result = without_hole(self, name, self.hole and fabric_models.se_only(options, owner) or options, log)
  result.model = name
  if self.hole then
    local warp, weft = construction.directions(self)
    local inputs = errors.within(owner .. " with a hole", function()
      return { fabric_se = result.se, warp_density = 1 / warp.thread_pitch, weft_density = 1 / weft.thread_pitch }
    end)
    Result.new(result, { columns = { Result.SE, { name = "se_fabric", unit = "dB", label = "SE_{fabric}" } } })
    result.se_fabric = not given.outputs and result.se or nil
    result.se = models.evaluate(kernels.by_name.hole, tables.merge(self.hole, inputs), log, owner).se
  end
  return result
end

local WHOLE_FABRIC = { "thickness", "aperture", "aperture_width", "count", "open_area", "wall_distance",
                       "mass_per_area", "cost_per_area" }
local PER_DIRECTION = { "pitch", "radius", "conductivity", "sheet_resistance", "yarn_conductivity", "yarn_resistance" }

---@param self emshield.Shield
---@return table<string, number|emshield.Array>
local function derive(self)
  local derived, directions = {}, construction.distinct(self)
  for _, name in ipairs(WHOLE_FABRIC) do derived[name] = construction.find(directions[1], name) end
  if not derived.aperture then derived.count = nil end
  for _, direction in ipairs(directions) do
    local prefix = (directions[2] or not direction.other.conducts) and direction.side .. "_" or ""
    for _, name in ipairs(PER_DIRECTION) do derived[prefix .. name] = construction.find(direction, name) end
  end
  return derived
end

---@class emshield.Applicability
---@field name string
---@field applies boolean
---@field reason string? why it does not
---@field default boolean

---@param self emshield.Shield
---@param options table? what would be passed to :se
---@return emshield.Applicability[]
local function applicable_models(self, options)
  options = schema.value({ name = "options", type = "table" }, options or {}, tostring(self))
  self = shield.at(self, options.frequency)
  local default = default_model(self, options)
  return tables.map(model_names(self), function(name)
    local reason = obstacle(self, name, options) or fabric_models.refusal(name, options)
    return { name = name, applies = not reason, reason = reason, default = name == default }
  end)
end

return shield.class {
  name = "fabric",
  named = {},
  schema = schema.new({
    shield.NAME,
    { name = "model", type = "string", optional = true, help = "in place of the default one" },
    { name = "thickness", unit = "m", min = 0, optional = true, help = "of the cloth" },
    { name = "conductivity", unit = "S/m", min = 0, optional = true, dispersive = true,
      help = "as measured, over the whole thickness" },
    { name = "sheet_resistance", unit = "ohm/sq", above = 0, max = math.huge, optional = true, dispersive = true,
      help = "as measured" },
    { name = "measured_se", unit = "dB", optional = true, dispersive = true,
      help = "its known shielding, to add a hole to" },
    tables.merge(positive("mu_r", "", "of a fabric without yarns; 1 unless given"), { dispersive = true }),
    YARN, PITCH, DENSITY, YARN_DIAMETER,
    node.field_of("warp", Direction, "what differs for the warp"),
    node.field_of("weft", Direction, "what differs for the weft"),
    positive("aperture", "m", "the longer side of an opening, in place of pitch − diameter"),
    positive("aperture_width", "m", "the shorter side"),
    { name = "count", unit = "", min = 1, optional = true,
      help = "openings in the longest row, in place of those in 69 mm" },
    laminates.ROTATION,
    node.field_of("hole", Hole, "one rectangular hole"),
    node.field_of("enclosure", Enclosure, "what the fabric covers"),
    { name = "mass_per_area", unit = "kg/m^2", min = 0, optional = true, help = "as weighed" },
    { name = "base_mass", unit = "kg/m^2", min = 0, optional = true,
      help = "of the plain threads, to add to the yarns'" },
    tables.merge(shield.PRICE, { help = "per kilogram of cloth, in place of the yarns' prices" }),
    shield.CITATION,
  }, { { "conductivity", "sheet_resistance", "measured_se" }, { "pitch", "density" },
  { "mass_per_area", "base_mass" } }),
  validate = validate,
  evaluate = evaluate,
  derive = derive,
  methods = { models = applicable_models },
  add_parts = function(self, frequency, log, parts)
    for _, name in ipairs { "hole", "enclosure", "measured_se" } do
      if self[name] then errors.fail("%s: a fabric with '%s' cannot be part of a stack", tostring(self), name) end
    end
    local model = is_compact(self) and self.thickness and "layer" or "sheet"
    if (self.model or model) ~= model then
      log:add(tostring(self), ("in a stack it is a %s, so its model '%s' does not apply"):format(model, self.model))
    end
    note_sizes(self, log)
    if model == "layer" then
      local warp = construction.directions(self)
      fabric_models.note_openings(warp, frequency, log)
      parts[#parts + 1] = { thickness = self.thickness, conductivity = warp.conductivity, mu_r = self.mu_r }
    else
      parts[#parts + 1] = fabric_models.sheet_part(self, frequency, log)
    end
  end,
}
