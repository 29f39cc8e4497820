-- The wave that lights a shield: its options, the kernel that they call for, and what has no meaning together.
local arrays = require "emshield.support.arrays"
local fields = require "emshield.support.fields"
local kernels = require "emshield.models.kernels"
local range = require "emshield.solver.range"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local illumination = {}

local INCH = 0.0254

-- Inner widths of the EIA guides.
local WAVEGUIDES = {}
for number, inches in pairs {
  [2300] = 23, [2100] = 21, [1800] = 18, [1500] = 15, [1150] = 11.5, [975] = 9.75, [770] = 7.7, [650] = 6.5,
  [510] = 5.1, [430] = 4.3, [340] = 3.4, [284] = 2.84, [229] = 2.29, [187] = 1.872, [159] = 1.59, [137] = 1.372,
  [112] = 1.122, [90] = 0.9, [75] = 0.75, [62] = 0.622, [51] = 0.51, [42] = 0.42, [34] = 0.34, [28] = 0.28,
  [22] = 0.224, [19] = 0.188, [15] = 0.148, [12] = 0.122, [10] = 0.1,
} do
  WAVEGUIDES["WR-" .. number] = inches * INCH
end

local INPUTS = kernels.by_name.stack.schema.by_name

illumination.schema = schema.new({
  tables.merge(INPUTS.frequency, { help = "frequency of the wave" }),
  { name = "source", choices = { "plane", "diffuse", "magnetic", "electric", "loop" }, default = "plane",
    help = "a plane wave, a diffuse field, a small dipole, or a loop with a probe" },
  fields.optional(INPUTS.angle, "angle of incidence, from the normal"),
  tables.merge(fields.optional(INPUTS.polarization), { choices = { "unpolarized", "te", "tm" } }),
  fields.optional(INPUTS.azimuth, "angle of E from the plane of incidence: 0 is tm, and 90° is te"),
  fields.optional(INPUTS.distance, "distance from a dipole to the shield, or from a loop to its probe"),
  fields.positive("radius", "m", "radius of a loop source"),
  tables.merge(fields.optional(INPUTS.waveguide), { names = WAVEGUIDES, max = schema.LARGEST,
    help = 'width of a rectangular guide, or a name such as "WR-90"' }),
  { name = "backing", choices = { "metal" }, optional = true, help = "puts a perfect conductor behind the shield" },
  { name = "fixture", choices = { "d4935" }, optional = true,
    help = "puts the shield in the coaxial holder of ASTM D4935, whose field is radial" },
  { name = "outputs", type = "table", optional = true, help = "the names of the outputs to compute" },
}, { { "polarization", "azimuth" } })

illumination.REFINEMENT = { name = "refinement", unit = "", min = 1, max = 7, whole = true, scalar = true,
  optional = true,
  help = "how finely the model `cell` solves: higher is finer and slower; 2 unless given, or 1 for a large repeat" }

local REFINED = schema.new(tables.join(illumination.schema.fields, { illumination.REFINEMENT }),
  illumination.schema.alternatives)

---@class emshield.WaveKind
---@field kernel string
---@field takes table<string, true|"needs"> the options that have a meaning with it
---@field gives string[] its outputs
---@field why string why the other options have none
---@field is_oblique boolean?

---The checked options of :se, for which a shield makes its parts.
---@class emshield.Wave
---@field kind emshield.WaveKind
---@field frequency number|emshield.Array
---@field source string
---@field polarization "unpolarized"|"te"|"tm"|"linear"
---@field angle emshield.Numeric?
---@field azimuth emshield.Numeric?
---@field distance emshield.Numeric?
---@field radius emshield.Numeric?
---@field waveguide emshield.Numeric?
---@field backing string?
---@field fixture "d4935"?
---@field outputs string[]?
---@field refinement integer?
---@field wants_range boolean whether its parts must bring their `low` and `high`
---@field is_slanted boolean whether it has an angle of incidence
---@field is_oblique boolean? whether any of it strikes the shield at an angle

local POWERS = { "se", "reflectance", "transmittance", "absorptance", "reflection_loss", "layer_absorptance" }
local ONE_WAVE = tables.join(POWERS, { "s11", "s21", "s22" })
local DIPOLE = { kernel = "stack", takes = { distance = "needs", polarization = true, azimuth = true },
                 gives = { "se" }, why = "a dipole's field is taken along the normal, and carries no simple power" }

---@type table<string, emshield.WaveKind>
local KINDS = {
  plane = { kernel = "stack", takes = { angle = true, polarization = true, azimuth = true, backing = true },
            gives = ONE_WAVE, why = "a plane wave comes from far away" },
  waveguide = { kernel = "stack", takes = { waveguide = true, backing = true }, gives = ONE_WAVE, is_oblique = true,
                why = "the TE10 mode fixes the angle, and has E along the weft" },
  fixture = { kernel = "stack", takes = { fixture = true, backing = true }, gives = ONE_WAVE, is_oblique = true,
              why = "the holder sets its own field, which is radial" },
  diffuse = { kernel = "diffuse", takes = { backing = true }, gives = POWERS, is_oblique = true,
              why = "a diffuse field holds every angle and polarization" },
  magnetic = DIPOLE,
  electric = DIPOLE,
  loop = { kernel = "loop", takes = { radius = "needs", distance = "needs" }, gives = { "se" }, is_oblique = true,
           why = "a loop lies parallel to the shield, and sets its own field" },
}

local SETTINGS = { "angle", "polarization", "azimuth", "distance", "radius", "waveguide", "backing", "fixture" }

---@param options table
---@param context emshield.Context
---@return emshield.WaveKind
local function checked_kind(options, context)
  local line = options.fixture and "fixture" or options.waveguide and "waveguide"
  local name = options.source == "plane" and line or options.source
  local kind = KINDS[name]
  local setting = name == line and "a " .. line or 'source = "' .. name .. '"'
  for _, key in ipairs(SETTINGS) do
    local is_implied = name == "waveguide" and key == "polarization" and options[key] == "te"
    if options[key] ~= nil and not kind.takes[key] and not is_implied then
      context:fail("'%s' has no meaning with %s: %s", key, setting, kind.why)
    elseif options[key] == nil and kind.takes[key] == "needs" then
      context:fail("%s needs '%s'", setting, key)
    end
  end
  return kind
end

---@param options table of :se, without the model
---@param context emshield.Context
---@return emshield.Wave
function illumination.check(options, context)
  local wave = schema.check(options.refinement ~= nil and REFINED or illumination.schema, options, context.owner)
  wave.kind = checked_kind(wave, context)
  wave.wants_range = not wave.backing and range.is_wanted(wave.outputs)
  wave.is_slanted = arrays.any(wave.angle or 0)
  wave.is_oblique = wave.is_slanted or wave.kind.is_oblique
  wave.polarization = wave.azimuth and "linear" or (wave.waveguide or wave.fixture) and "te" or wave.polarization
    or "unpolarized"
  return wave
end

---Whether options say anything of the wave besides its frequency.
---@param options table
---@return boolean
function illumination.is_described(options)
  for name in pairs(options) do
    if illumination.schema.by_name[name] and name ~= "frequency" and name ~= "outputs" then return true end
  end
  return false
end

---The options that are a model's own inputs: neither its name, nor about the wave.
---@param options table
---@return table
function illumination.model_inputs(options)
  local inputs = tables.without(options, "model", table.unpack(illumination.schema.names))
  inputs.radius = options.source ~= "loop" and options.radius or nil -- a yarn's, unless it is a loop's
  return inputs
end

return illumination
