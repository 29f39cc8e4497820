-- A fabric, described by what its maker knows.
local adapters = require "emshield.shields.models"
local arrays = require "emshield.support.arrays"
local cloth = require "emshield.shields.models.cloth"
local construction = require "emshield.shields.construction"
local enclosure = require "emshield.shields.enclosure"
local errors = require "emshield.support.errors"
local hole = require "emshield.shields.hole"
local illumination = require "emshield.shields.illumination"
local laminates = require "emshield.shields.laminates"
local Log = require "emshield.support.log"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"
local unit_cell = require "emshield.shields.unit_cell"
local weave = require "emshield.shields.weave"
local Yarn = require "emshield.shields.yarn"

local positive = shield.positive

local PITCH = positive("pitch", "m", "from centre to centre of the threads")
local DENSITY = positive("density", "1/m", "threads per length, in place of the pitch")
local YARN_DIAMETER = positive("yarn_diameter", "m", "where no yarn is given")

local Direction = node.class {
  name = "direction",
  may_be_empty = true,
  schema = schema.new({
    Yarn.FIELD, PITCH, DENSITY, YARN_DIAMETER, cloth.CRIMP,
    { name = "pattern", optional = true, help = 'conductive to plain threads, such as "2:6"',
      convert = function(pattern, owner)
        local conductive, plain = tostring(pattern):match("^%s*([1-9]%d?%d?)%s*:%s*(%d%d?%d?)%s*$")
        return conductive and conductive .. ":" .. plain
          or errors.fail('%s: must be conductive:plain threads, such as "2:6"; got %s', owner, errors.show(pattern))
      end },
  }, { { "pitch", "density" }, { "yarn", "yarn_diameter" } }),
}

---@param values table
---@param owner string
local function validate(values, owner)
  local warp, weft = values.warp or {}, values.weft or {}
  local has_yarn = values.yarn or warp.yarn or weft.yarn
  for _, name in ipairs { "conductivity", "sheet_resistance", "measured_se", "mu_r", "yarn_diameter" } do
    if has_yarn and values[name] then
      errors.fail("%s: give its yarns or its '%s', not both%s", owner, name,
        name == "yarn_diameter" and "" or "; beside that, a yarn's size is 'yarn_diameter'")
    end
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
    local fields = values[side] or {}
    if fields.pattern and not (fields.yarn or values.yarn) then
      errors.fail("%s: the %s's 'pattern' needs a yarn", owner, side)
    end
    if (fields.yarn or values.yarn) and not (fields.pitch or fields.density or values.pitch or values.density) then
      errors.fail("%s: the %s has a yarn, but no 'pitch' or 'density'", owner, side)
    end
  end
  if values.aperture_width and not values.aperture then errors.fail("%s: 'aperture_width' needs 'aperture'", owner) end
  if values.warp_crimp_share and not values.weave then errors.fail("%s: 'warp_crimp_share' needs 'weave'", owner) end
  if values.model_inputs and not values.model then errors.fail("%s: 'model_inputs' needs 'model'", owner) end
end

---Warns of what is doubtful in the description, or has no effect in a model.
---@param built emshield.Construction
---@param adapter emshield.Adapter
---@param log emshield.Log
local function note_description(built, adapter, log)
  local fabric, owner, heeds = built.fabric, tostring(built.fabric), adapter.heeds or {}
  ---@param what string
  local function note_unheeded(what)
    log:add(owner, ("%s has no effect in model '%s'"):format(what, adapter.descriptor.name))
  end
  shield.note_sizes(fabric, log, "thickness", "pitch", "density", "yarn_diameter")
  if fabric.crossings == "insulated" and not heeds.crossings then note_unheeded("'crossings'") end
  if fabric.weave and fabric.weave ~= "plain" and not heeds.weave then
    log:add(owner, ("model '%s' takes at most the crimp from the 'weave'; model 'cell' solves the weave itself"):format(
      adapter.descriptor.name))
  end
  local is_insulated = fabric.contact_resistance == math.huge
  if arrays.any(fabric.contact_resistance or 0) and not heeds[is_insulated and "crossings" or "contact_resistance"] then
    note_unheeded("'contact_resistance'")
  end
  for _, direction in ipairs { built.warp, built.weft } do
    local yarn, fields = direction.yarn, direction.fields
    if yarn and tables.find(built.distinct, direction) then Yarn.note(yarn, direction.properties, log, owner) end
    if yarn and yarn.eps_r and not heeds.eps_r then note_unheeded("the yarn's 'eps_r'") end
    if yarn and fields.yarn_diameter then
      log:add(owner, ("'%s.yarn_diameter' has no effect, as the yarn has its own size"):format(direction.side))
    end
    if direction.conducts and not yarn and (fields.crimp or fabric.crimp) then
      log:add(owner, "'crimp' has no effect, as a measured figure already holds it")
    end
  end
end

---@param adapter emshield.Adapter
---@param built emshield.Construction
---@param options table
---@param log emshield.Log
---@return string owner who is named in the model's messages
local function checked_owner(adapter, built, options, log)
  local name, why = adapter.descriptor.name, adapter.obstacle(built, options)
  if why then errors.fail("%s: model '%s' %s", tostring(built.fabric), name, why) end
  if not (adapter.heeds or {}).weave then construction.refuse_jam(built, log) end
  if not log.is_muted then note_description(built, adapter, log) end
  log:cite(adapter.descriptor)
  return ("%s, model '%s'"):format(tostring(built.fabric), name)
end

---@param self emshield.Shield
---@param given table
---@param log emshield.Log
---@return emshield.Result
local function evaluate(self, given, log)
  local built, options, name = construction.of(self), tables.without(given, "model"), given.model
  if name == nil then name = self.model end
  local adapter = name == nil and adapters.default(built, options) or adapters.named(name, tostring(self))
  if self.model == adapter.descriptor.name then options = tables.merge(self.model_inputs, options) end
  local owner, run = checked_owner(adapter, built, options, log), name == nil and adapter.by_default or adapter.evaluate
  ---@param chosen table
  ---@return emshield.Result
  local function whole(chosen) return run(built, chosen, log, owner) end
  local result = self.hole and hole.evaluate(built, options, log, whole) or whole(options)
  result.model = adapter.descriptor.name
  return result
end

---@param self emshield.Shield
---@param wave emshield.Wave
---@param log emshield.Log
---@param parts table[]
local function add_parts(self, wave, log, parts)
  for _, name in ipairs { "hole", "enclosure", "measured_se" } do
    if self[name] then errors.fail("%s: a fabric with '%s' cannot be part of a stack", tostring(self), name) end
  end
  local built, adapter = construction.of(self), self.model and adapters.named(self.model, tostring(self))
  local why = adapter and (not adapter.part and "does not apply in a stack" or adapter.obstacle(built, {}))
  if why or not adapter then adapter = adapters.default(built, {}, true) end
  if why then
    log:add(tostring(self), ("its model '%s' %s, so it takes '%s'"):format(self.model, why, adapter.descriptor.name))
  end
  parts[#parts + 1] = adapter.part(built, wave, log, checked_owner(adapter, built, {}, log))
end

---The model is kept unless it is the default anyway, which also takes waves that the model alone would refuse.
---@param self emshield.Shield
---@param model string
---@param options table
---@return emshield.Shield
local function keeping(self, model, options)
  local inputs = tables.merge(self.model == model and self.model_inputs or nil, illumination.model_inputs(options))
  local is_default = not (self.model or options.model or next(inputs))
    and adapters.default(construction.of(shield.at(self, options.frequency)), {}).descriptor.name == model
  return is_default and self or node.with(self, { model = model, model_inputs = next(inputs) ~= nil and inputs })
end

local WHOLE_FABRIC = { "thickness", "aperture", "aperture_width", "count", "open_area", "wall_distance",
                       "mass_per_area", "cost_per_area" }
local PER_DIRECTION = { "pitch", "radius", "conductivity", "sheet_resistance", "yarn_conductivity", "yarn_resistance" }

---@param self emshield.Shield
---@param log emshield.Log?
---@return table<string, number|emshield.Array>
local function derive(self, log)
  local built = construction.of(self)
  local derived, directions = {}, built.distinct
  construction.refuse_jam(built, log or Log.new())
  for _, name in ipairs(WHOLE_FABRIC) do derived[name] = construction.find(directions[1], name) end
  if arrays.any(construction.closed_for(directions[1], "open_area")) then
    derived.open_area, derived.aperture = nil, self.aperture
    derived.aperture_width = self.aperture and derived.aperture_width
  end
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
  options = tables.without(schema.value({ name = "options", type = "table" }, options or {}, tostring(self)), "model")
  local built = construction.of(shield.at(self, options.frequency))
  local default = self.model or adapters.default(built, options).descriptor.name
  return tables.map(adapters.all(), function(adapter)
    local name = adapter.descriptor.name
    local reason = adapter.obstacle(built, name == self.model and tables.merge(self.model_inputs, options) or options)
    if reason and adapter.is_niche then return nil end
    reason = reason or adapters.refusal(adapter, options)
    return { name = name, applies = not reason, reason = reason, default = name == default }
  end)
end

return shield.class {
  name = "fabric",
  named = {},
  schema = schema.new({
    shield.NAME,
    shield.MODEL,
    { name = "model_inputs", type = "table", optional = true,
      help = "options of that model, such as a fit or a design leaves here" },
    { name = "thickness", unit = "m", min = 0, optional = true, help = "of the cloth" },
    { name = "conductivity", unit = "S/m", min = 0, optional = true, deferred = node.deferred,
      help = "as measured, over the whole thickness" },
    { name = "sheet_resistance", unit = "ohm/sq", above = 0, max = math.huge, optional = true, deferred = node.deferred,
      help = "as measured" },
    { name = "measured_se", unit = "dB", optional = true, deferred = node.deferred,
      help = "its known shielding, to add a hole to" },
    tables.merge(positive("mu_r", "", "of a fabric without yarns; 1 unless given"), { deferred = node.deferred }),
    Yarn.FIELD, PITCH, DENSITY, YARN_DIAMETER, cloth.CRIMP, cloth.CROSSINGS,
    weave.FIELD, weave.WARP_CRIMP_SHARE, unit_cell.CONTACT_RESISTANCE, unit_cell.REFINEMENT,
    node.field_of("warp", Direction, "what differs for the warp"),
    node.field_of("weft", Direction, "what differs for the weft"),
    positive("aperture", "m", "the longer side of an opening, in place of pitch − diameter"),
    positive("aperture_width", "m", "the shorter side of an opening"),
    { name = "count", unit = "", min = 1, optional = true,
      help = "openings in the longest row, in place of those in 69 mm" },
    laminates.ROTATION,
    hole.FIELD,
    enclosure.FIELD,
    shield.MASS,
    { name = "base_mass", unit = "kg/m^2", min = 0, optional = true,
      help = "of the plain threads, to add to the yarns'" },
    tables.merge(shield.PRICE, { help = "per kilogram of cloth, in place of the yarns' prices" }),
    shield.CITATION,
  }, {
    { "conductivity", "sheet_resistance", "measured_se" }, { "pitch", "density" }, { "mass_per_area", "base_mass" },
    { "crossings", "contact_resistance" },
  }),
  validate = validate,
  evaluate = evaluate,
  derive = derive,
  methods = { models = applicable_models },
  add_parts = add_parts,
  keeping = keeping,
}
