-- How a stack of parts is lit: picks the kernel, and refuses what has no meaning.
local arrays = require "emshield.support.arrays"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local neighbours = require "emshield.shields.neighbours"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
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

local stack = kernels.by_name.stack
local INPUTS = stack.schema.by_name

illumination.schema = schema.new({
  INPUTS.frequency,
  { name = "source", choices = { "plane", "diffuse", "magnetic", "electric", "loop" }, default = "plane",
    help = "a plane wave, a diffuse field, a small dipole, or a loop with a probe" },
  shield.optional(INPUTS.angle),
  tables.merge(shield.optional(INPUTS.polarization), { choices = { "unpolarized", "te", "tm" } }),
  shield.optional(INPUTS.azimuth),
  shield.optional(INPUTS.distance, "from a dipole to the shield, or from a loop to its probe"),
  shield.positive("radius", "m", "of a loop"),
  tables.merge(shield.optional(INPUTS.waveguide), { names = WAVEGUIDES, max = schema.LARGEST,
    help = 'width of a rectangular guide, or a name such as "WR-90"' }),
  { name = "backing", choices = { "metal" }, optional = true, help = "puts a perfect conductor behind the shield" },
  { name = "outputs", type = "table", optional = true, help = "the names of the outputs to compute" },
}, { { "polarization", "azimuth" } })

---The checked options, as a shield gets them to make its parts.
---@class emshield.Wave
---@field frequency number|emshield.Array
---@field source string
---@field is_oblique boolean? whether any of it strikes the shield at an angle

local METAL = { thickness = 1, conductivity = math.huge }
local POWERS = { "se", "reflectance", "transmittance", "absorptance", "reflection_loss", "layer_absorptance" }
local ONE_WAVE = tables.join(POWERS, { "s11", "s21", "s22" })
local NOT_ON_METAL = { se = true, transmittance = true, s21 = true, s22 = true }
local DIPOLE = { kernel = "stack", takes = { distance = "needs", polarization = true, azimuth = true },
                 gives = { "se" }, why = "a dipole's field is taken along the normal, and carries no simple power" }

local MODES = {
  plane = { kernel = "stack", takes = { angle = true, polarization = true, azimuth = true, backing = true },
            gives = ONE_WAVE, why = "a plane wave comes from far away" },
  waveguide = { kernel = "stack", takes = { waveguide = true, backing = true }, gives = ONE_WAVE, is_oblique = true,
                why = "the TE10 mode fixes the angle, and has E along the weft" },
  diffuse = { kernel = "diffuse", takes = { backing = true }, gives = POWERS, is_oblique = true,
              why = "a diffuse field holds every angle and polarization" },
  magnetic = DIPOLE,
  electric = DIPOLE,
  loop = { kernel = "loop", takes = { radius = "needs", distance = "needs" }, gives = { "se" }, is_oblique = true,
           why = "a loop lies parallel to the shield, and sets its own field" },
}

---@param options table
---@param owner string
---@return table mode
local function checked_mode(options, owner)
  local name = options.source == "plane" and options.waveguide and "waveguide" or options.source
  local mode = MODES[name]
  local setting = name == "waveguide" and "a waveguide" or ('source = "%s"'):format(name)
  for _, key in ipairs { "angle", "polarization", "azimuth", "distance", "radius", "waveguide", "backing" } do
    local implied = name == "waveguide" and key == "polarization" and options[key] == "te"
    if options[key] ~= nil and not mode.takes[key] and not implied then
      errors.fail("%s: '%s' has no meaning with %s: %s", owner, key, setting, mode.why)
    elseif options[key] == nil and mode.takes[key] == "needs" then
      errors.fail("%s: %s needs '%s'", owner, setting, key)
    end
  end
  return mode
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

---@param mode table
---@param options table
---@param is_mixed boolean whether the two halves of an unpolarized wave fare differently
---@param owner string
---@return table<string, true>
local function wanted_outputs(mode, options, is_mixed, owner)
  local available, unasked = {}, {}
  for _, name in ipairs(mode.gives) do
    local why
    if options.backing and NOT_ON_METAL[name] then
      why = "nothing passes a metal backing, so there is no '%s'; ask for 'reflection_loss'"
    elseif is_mixed and name:find("^s%d") then
      why = "an unpolarized wave has no single '%s' here; give 'polarization' or 'azimuth'"
    end
    if not why then
      table.insert(available, { name = name })
      if name ~= "layer_absorptance" and (name ~= "reflection_loss" or options.backing) then
        table.insert(unasked, name)
      end
    elseif tables.find(options.outputs or {}, name) then
      errors.fail("%s: " .. why, owner, name)
    end
  end
  return kernels.wanted(available, options.outputs or unasked, owner)
end

---@param parts table[]
---@param options table
---@param log emshield.Log
---@param owner string
local function note_near_source(parts, options, log, owner)
  local depth, pitch, distance = 0, 0, arrays.of(options.distance):min()
  for _, part in ipairs(parts) do
    depth, pitch = depth + arrays.of(part.thickness or 0):max(), math.max(pitch, arrays.of(part.pitch or 0):max())
  end
  -- One wave impedance stands for the field on both sides, so even air would seem to shield if it were deep.
  if options.source ~= "loop" and 10 * depth > distance then
    log:add(owner, "the source is within ten thicknesses, too close for one wave impedance; source = \"loop\" is exact")
  end
  if 5 * pitch > distance then log:add(owner, "the source is within five pitches, where it sees single openings") end
  if options.source == "electric" and pitch > 0 then
    log:add(owner, "a near electric field also passes straight through the openings, which is left out, so this may "
      .. "promise too much")
  end
end

---A cloth that was measured as a whole has S-parameters as a whole: the mean of its two directions'.
---@param part table
---@return boolean
local function is_polarizing(part) return part.kind == "network" and not part.is_measured end

---@param given table the user's options
---@param owner string
---@param log emshield.Log
---@param add_parts fun(wave: emshield.Wave, parts: table[])
---@return emshield.Result
function illumination.solve(given, owner, log, add_parts)
  local options = schema.check(illumination.schema, given, owner)
  local mode, parts = checked_mode(options, owner), {}
  local is_slanted = arrays.any(options.angle or 0)
  options.is_oblique = is_slanted or mode.is_oblique
  add_parts(options, parts)
  local is_directional = tables.find(tables.map(parts, "kind"), "network") ~= nil
  if is_directional and options.source == "loop" then
    errors.fail("%s: a loop's currents run in circles, which the model cannot follow in a directional sheet", owner)
  end
  if options.distance then note_near_source(parts, options, log, owner) end
  if parts[2] and not log.is_muted then neighbours.note(parts, options.frequency, log, owner) end
  options.polarization = options.azimuth and "linear" or options.waveguide and "te" or options.polarization
    or "unpolarized"
  local is_mixed = options.polarization == "unpolarized" and (is_slanted or tables.filter(parts, is_polarizing)[1])
  local wanted = wanted_outputs(mode, options, is_mixed, owner)
  parts[#parts + 1] = options.backing and METAL
  local result = kernels.run(kernels.by_name[mode.kernel], options, wanted, log, owner, parts)
  if options.backing and result.layer_absorptance then table.remove(result.layer_absorptance) end
  result.frequency = options.frequency
  log:cite(stack)
  return Result.new(result, { columns = stack.outputs })
end

return illumination
