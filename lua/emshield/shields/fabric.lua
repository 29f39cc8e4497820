-- A fabric, described by what its maker knows.
local arrays = require "emshield.support.arrays"
local cloth = require "emshield.shields.cloth"
local enclosure = require "emshield.shields.enclosure"
local errors = require "emshield.support.errors"
local fields = require "emshield.support.fields"
local hole = require "emshield.shields.hole"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local node = require "emshield.support.node"
local offers = require "emshield.shields.models"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"
local weave = require "emshield.shields.weave"
local Woven = require "emshield.shields.construction"
local Yarn = require "emshield.shields.yarn"

local positive = fields.positive

local PITCH = positive("pitch", "m", "distance between the centres of neighbouring threads")
local DENSITY = positive("density", "1/m", "threads per length, in place of the pitch")
local YARN_DIAMETER = positive("yarn_diameter", "m", "diameter of round threads, where no yarn is given")
local YARN_WIDTH = positive("yarn_width", "m", "width of flat threads, where no yarn is given")
local YARN_HEIGHT = positive("yarn_height", "m", "height of flat threads; half the cloth's thickness unless given")
local YARN_COUNT = positive("yarn_count", "kg/m", 'count of flat threads, such as "50D", from which their size follows')
local HEAVIEST_YARN = 0.1 -- kg/m, which is a rope
local WIRE = 'a screen of wire has yarn = { diameter = "0.1 mm", metal = "stainless_steel" }'
local FLAT_SIZES = { "yarn_width", "yarn_height", "yarn_count" }
local YARN_SIZES = tables.join({ "yarn_diameter" }, FLAT_SIZES)
local ROUND_OR_FLAT = tables.map(FLAT_SIZES, function(name) return { "yarn_diameter", name } end)
local CRIMP = { name = "crimp", unit = "", min = 0, max = 1, optional = true,
  help = 'how much longer a yarn is than the cloth, such as "5 %"' }

local Direction = node.class {
  name = "direction",
  may_be_empty = true,
  schema = schema.new({
    Yarn.FIELD, PITCH, DENSITY, YARN_DIAMETER, YARN_WIDTH, YARN_HEIGHT, YARN_COUNT, CRIMP,
    { name = "pattern", optional = true, help = 'conductive to plain threads, such as "2:6"',
      convert = function(pattern, owner)
        local conductive, plain = tostring(pattern):match("^%s*([1-9]%d?%d?)%s*:%s*(%d%d?%d?)%s*$")
        return conductive and conductive .. ":" .. plain
          or errors.fail('%s: must be conductive:plain threads, such as "2:6"; got %s', owner, errors.show(pattern))
      end },
  }, tables.join({ { "pitch", "density" }, { "yarn", "yarn_diameter" } }, ROUND_OR_FLAT,
    tables.map(FLAT_SIZES, function(name) return { "yarn", name } end))),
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
  for _, name in ipairs(FLAT_SIZES) do
    if has_yarn and values[name] then
      errors.fail("%s: give its yarns or its '%s', not both; a yarn has its own 'width' and 'height'", owner, name)
    elseif values[name] and warp[name] and weft[name] then
      errors.fail("%s: '%s' would be ignored, as warp and weft both have their own", owner, name)
    end
  end
  for _, described in ipairs { values, warp, weft } do
    local count = described.yarn_count and arrays.of(described.yarn_count):max()
    if count and count > HEAVIEST_YARN then
      errors.fail("%s: a 'yarn_count' of %g kg/m is no yarn's; a bare number is in SI, so give its unit, as in %q",
        owner, count, "50D")
    end
  end
  for _, name in ipairs { "fibre_density", "packing" } do
    if values[name] and not (values.yarn_count or warp.yarn_count or weft.yarn_count) then
      errors.fail("%s: '%s' needs 'yarn_count'", owner, name)
    end
  end
  if not (has_yarn or values.conductivity or values.sheet_resistance or values.measured_se) then
    errors.fail("%s: needs 'conductivity', 'sheet_resistance', 'measured_se', or a yarn in 'yarn', 'warp' or 'weft'%s",
      owner, values.yarn_diameter and "; " .. WIRE or "")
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
  if values.warp_crimp_share and not values.weave then errors.fail("%s: 'warp_crimp_share' needs 'weave'", owner) end
  if values.model_inputs and not values.model then errors.fail("%s: 'model_inputs' needs 'model'", owner) end
end

---@param direction emshield.Direction whose yarns are flat
---@param keeps_flat boolean? whether the model takes them as they are
---@param context emshield.Context
local function remark_on_flat(direction, keeps_flat, context)
  local facts, why = direction:find("flat_facts")
  if not facts then return context:warn("the flat yarn's size has no effect, as the fabric still %s", why) end
  kernels.compute("flat_section", facts, context)
  if not (keeps_flat or direction.yarn) then Yarn.note_rounded(context) end
end

---Warns of what is doubtful in the description, or has no effect in a model.
---@param built emshield.Woven
---@param adapter emshield.Adapter
---@param context emshield.Context
local function remark(built, adapter, context)
  local fabric, heeds, model = built.fields, adapter.heeds or {}, adapter.descriptor.name
  ---@param what string
  local function note_unheeded(what) context:warn("%s has no effect in model '%s'", what, model) end
  shield.note_sizes(fabric, context, "thickness", "pitch", "density", "yarn_diameter", "yarn_width", "yarn_height")
  if fabric.crossings == "insulated" and not heeds.crossings then note_unheeded("'crossings'") end
  if fabric.weave and fabric.weave ~= "plain" and not (heeds.weave or heeds.range) then
    context:warn("model '%s' takes at most the crimp from the 'weave'; model 'cell' solves the weave itself", model)
  end
  if fabric.aperture and heeds.yarns then
    context:warn("the openings follow from the pitch and the yarns' size in model '%s', so 'aperture' has no effect",
      model)
  end
  local is_insulated = fabric.contact_resistance == math.huge
  if arrays.any(fabric.contact_resistance or 0) and not heeds[is_insulated and "crossings" or "contact_resistance"] then
    note_unheeded("'contact_resistance'")
  end
  for _, direction in ipairs { built.warp, built.weft } do
    local yarn, own = direction.yarn, direction.fields
    if yarn and tables.find(built.distinct, direction) then
      Yarn.note(yarn, direction.properties, context, heeds.flat)
    end
    if direction.is_flat then remark_on_flat(direction, heeds.flat, context) end
    if yarn then
      if yarn.eps_r and not heeds.eps_r then note_unheeded("the yarn's 'eps_r'") end
      for _, name in ipairs(YARN_SIZES) do
        if own[name] then context:warn("'%s.%s' has no effect, as the yarn has its own size", direction.side, name) end
      end
    elseif direction.conducts and (own.crimp or fabric.crimp) then
      context:warn("'crimp' has no effect, as a measured figure already holds it")
    end
  end
end

local ASSUMED = kernels.by_name.flat_section.schema.by_name
local WHOLE_FABRIC = { "thickness", "aperture", "aperture_width", "count", "open_area", "wall_distance",
                       "mass_per_area", "cost_per_area" }
local PER_DIRECTION = { "pitch", "radius", "conductivity", "sheet_resistance", "yarn_conductivity", "yarn_resistance" }

---@param built emshield.Woven
---@param context emshield.Context
---@return table<string, number|emshield.Array>
local function measures(built, context)
  local derived, directions = {}, built.distinct
  built:refuse_jam(context)
  for _, name in ipairs(WHOLE_FABRIC) do derived[name] = directions[1]:find(name) end
  if arrays.any(directions[1]:closed_for("open_area")) then
    derived.open_area, derived.aperture = nil, built.fields.aperture
    derived.aperture_width = built.fields.aperture and derived.aperture_width
  end
  if not derived.aperture then derived.count = nil end
  for _, direction in ipairs(directions) do
    local prefix = (directions[2] or not direction.other.conducts) and direction.side .. "_" or ""
    for _, name in ipairs(PER_DIRECTION) do derived[prefix .. name] = direction:find(name) end
    if direction.is_flat and direction:find("section") then
      derived[prefix .. "yarn_width"], derived[prefix .. "yarn_height"] = direction.width, direction.height
      if direction.is_counted then
        derived.fibre_density = built.fields.fibre_density or ASSUMED.fibre_density.default
        derived.packing = built.fields.packing or ASSUMED.packing.default
      end
    end
  end
  return derived
end

local Fabric = cloth.class {
  name = "fabric",
  named = {},
  schema = schema.new({
    shield.NAME,
    shield.MODEL,
    { name = "model_inputs", type = "table", optional = true,
      help = "inputs of the named model, as a fit or a design stores them" },
    { name = "thickness", unit = "m", min = 0, optional = true, help = "thickness of the cloth" },
    { name = "conductivity", unit = "S/m", min = 0, optional = true, deferred = node.deferred,
      help = "measured conductivity, over the whole thickness" },
    { name = "sheet_resistance", unit = "ohm/sq", above = 0, max = math.huge, optional = true, deferred = node.deferred,
      help = "measured sheet resistance" },
    { name = "measured_se", unit = "dB", optional = true, deferred = node.deferred,
      help = "the fabric's known shielding, to which a hole can be added" },
    tables.merge(positive("mu_r", "", "relative permeability of a fabric without yarns; 1 unless given"),
      { deferred = node.deferred }),
    Yarn.FIELD, PITCH, DENSITY, YARN_DIAMETER, YARN_WIDTH, YARN_HEIGHT, YARN_COUNT,
    positive("fibre_density", "kg/m^3", "mass per volume of the fibres in a count; polyester's 1380 unless given"),
    fields.optional(ASSUMED.packing, "share of a counted yarn's section that is fibre; 0.7 unless given"),
    CRIMP,
    { name = "crossings", choices = { "bonded", "insulated" }, optional = true,
      help = "whether current passes between warp and weft; bonded unless given" },
    weave.FIELD, weave.WARP_CRIMP_SHARE, cloth.CONTACT_RESISTANCE, illumination.REFINEMENT,
    node.field_of("warp", Direction, "the fields that hold for the warp alone"),
    node.field_of("weft", Direction, "the fields that hold for the weft alone"),
    positive("aperture", "m", "the longer side of an opening, in place of pitch − diameter"),
    positive("aperture_width", "m", "the shorter side of an opening"),
    { name = "count", unit = "", min = 1, optional = true,
      help = "openings in the longest row, in place of those in 69 mm" },
    shield.ROTATION,
    hole.FIELD,
    enclosure.FIELD,
    shield.MASS,
    { name = "base_mass", unit = "kg/m^2", min = 0, optional = true,
      help = "mass per area of the plain threads, to add to that of the yarns" },
    tables.merge(shield.PRICE, { help = "price of a kilogram of cloth, in place of the yarns' prices" }),
    shield.CITATION,
  }, tables.join({
    { "conductivity", "sheet_resistance", "measured_se" }, { "pitch", "density" }, { "mass_per_area", "base_mass" },
    { "crossings", "contact_resistance" },
  }, ROUND_OR_FLAT)),
  validate = validate,
  models = offers.fabric,
  names_model = true,
  construct = Woven.new,
  check = function(built, adapter, context)
    if not (adapter.heeds or {}).weave then built:refuse_jam(context) end
  end,
  remark = remark,
  density_remark = Woven.too_dense,
  measures = measures,
}

-- What data sheets call these fields.
for hint, words in pairs {
  ["write 'sheet_resistance'"] = { "surface_resistivity", "surface_resistance", "sheet_resistivity", "resistance" },
  ["write 'mass_per_area'"] = { "weight", "gsm", "grammage", "areal_density", "basis_weight" },
  ['write \'density\', as in "100 mesh" or "260T"'] = { "mesh", "mesh_count", "thread_count" },
  ['write \'yarn_count\', as in "50D"'] = { "denier", "dtex", "tex" },
  [WIRE .. "; a plated cloth needs only its 'sheet_resistance'"] = { "metal", "material", "coating", "plating" },
  [WIRE] = { "wire", "wire_diameter" },
} do
  for _, word in ipairs(words) do Fabric.schema.hints[word] = hint end
end

return Fabric
