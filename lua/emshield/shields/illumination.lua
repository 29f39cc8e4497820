-- How a stack of parts is lit: picks the kernel, and refuses what has no meaning.
local arrays = require "emshield.support.arrays"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Result = require "emshield.support.result"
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

local stack = kernels.by_name.stack

---@param name string
---@return emshield.Field
local function optional(name)
  local field = tables.merge(stack.schema.by_name[name], { optional = true })
  field.default, field.only_with = nil, nil
  return field
end

illumination.schema = schema.new({
  stack.schema.by_name.frequency,
  { name = "source", choices = { "plane", "diffuse", "magnetic", "electric", "loop" }, default = "plane",
    help = "a plane wave, a diffuse field, a small dipole, or a loop with a probe" },
  optional("angle"),
  tables.merge(optional("polarization"), { choices = { "unpolarized", "te", "tm" } }),
  optional("azimuth"),
  tables.merge(optional("distance"), { help = "from a dipole to the shield, or from a loop to its probe" }),
  { name = "radius", unit = "m", above = 0, optional = true, help = "of a loop" },
  tables.merge(optional("waveguide"), { names = WAVEGUIDES, max = schema.LARGEST,
    help = 'width of a rectangular guide, or a name such as "WR-90"' }),
  { name = "outputs", type = "table", optional = true, help = "the names of those to compute" },
}, { { "polarization", "azimuth" } })

local ONE_WAVE = { "se", "reflectance", "transmittance", "absorptance", "layer_absorptance", "s11", "s21", "s22" }
local DIPOLE = { kernel = "stack", takes = { distance = "needs", polarization = true, azimuth = true },
                 gives = { "se" }, why = "a dipole's field is taken along the normal, and carries no simple power" }

local MODES = {
  plane = { kernel = "stack", takes = { angle = true, polarization = true, azimuth = true }, gives = ONE_WAVE,
            why = "a plane wave comes from far away" },
  waveguide = { kernel = "stack", takes = { waveguide = true }, gives = ONE_WAVE,
                why = "the TE10 mode fixes the angle, and has E along the weft" },
  diffuse = { kernel = "diffuse", takes = {}, gives = { table.unpack(ONE_WAVE, 1, 5) },
              why = "a diffuse field holds every angle and polarization" },
  magnetic = DIPOLE,
  electric = DIPOLE,
  loop = { kernel = "loop", takes = { radius = "needs", distance = "needs" }, gives = { "se" },
           why = "a loop lies parallel to the shield, and sets its own field" },
}

---@param options table
---@param owner string
---@return table mode
local function checked_mode(options, owner)
  local name = options.source == "plane" and options.waveguide and "waveguide" or options.source
  local mode = MODES[name]
  local setting = name == "waveguide" and "a waveguide" or ('source = "%s"'):format(name)
  for _, key in ipairs { "angle", "polarization", "azimuth", "distance", "radius", "waveguide" } do
    local implied = name == "waveguide" and key == "polarization" and options[key] == "te"
    if options[key] ~= nil and not mode.takes[key] and not implied then
      errors.fail("%s: '%s' has no meaning with %s: %s", owner, key, setting, mode.why)
    elseif options[key] == nil and mode.takes[key] == "needs" then
      errors.fail("%s: %s needs '%s'", owner, setting, key)
    end
  end
  return mode
end

---@param mode table
---@param options table
---@param directional boolean
---@param owner string
---@return table<string, true>
local function wanted_outputs(mode, options, directional, owner)
  local mixed = options.polarization == "unpolarized" and (directional or (options.angle or 0) ~= 0)
  local available = tables.map(mode.gives, function(name)
    if not (mixed and name:find("^s%d")) then return { name = name } end
    if tables.find(options.outputs or {}, name) then
      errors.fail("%s: an unpolarized wave has no single '%s' here; give 'polarization' or 'azimuth'", owner, name)
    end
  end)
  local all = tables.map(available, function(output)
    return output.name ~= "layer_absorptance" and output.name or nil
  end)
  return kernels.wanted(available, options.outputs or all, owner)
end

---One wave impedance stands for the field on both sides, so even air would seem to shield if it were deep.
---@param parts table[]
---@param distance number|emshield.Array
---@param owner string
---@param log emshield.Log
local function note_depth(parts, distance, owner, log)
  local depth = 0
  for _, part in ipairs(parts) do depth = depth + arrays.of(part.thickness or 0):max() end
  if 10 * depth > arrays.of(distance):min() then
    log:add(owner, "the source is within ten thicknesses, too close for one wave impedance; source = \"loop\" is exact")
  end
end

---@param given table the user's options
---@param owner string
---@param log emshield.Log
---@param add_parts fun(frequency: any, parts: table[])
---@return emshield.Result
function illumination.solve(given, owner, log, add_parts)
  local options = schema.check(illumination.schema, given, owner)
  local mode = checked_mode(options, owner)
  local parts, directional = {}, false
  add_parts(options.frequency, parts)
  for _, part in ipairs(parts) do directional = directional or part.kind == "directional" end
  if directional and options.source == "loop" then
    errors.fail("%s: a loop's currents run in circles, which the model cannot follow in a directional sheet", owner)
  end
  if mode == DIPOLE then note_depth(parts, options.distance, owner, log) end
  options.polarization = options.azimuth and "linear" or options.waveguide and "te" or options.polarization
    or "unpolarized"
  local wanted = wanted_outputs(mode, options, directional, owner)
  local result = kernels.run(kernels.by_name[mode.kernel], options, wanted, log, owner, parts)
  result.frequency = options.frequency
  log:cite(stack)
  return Result.new(result, { columns = stack.outputs })
end

return illumination
