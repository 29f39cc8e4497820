-- The models of a fabric: which apply, what each takes from the fabric, and how the two directions combine.
local arrays = require "emshield.support.arrays"
local construction = require "emshield.shields.construction"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local illumination = require "emshield.shields.illumination"
local kernels = require "emshield.models.kernels"
local laminates = require "emshield.shields.laminates"
local models = require "emshield.models.register"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local fabric_models = {}

local BUILT_IN = { "woven", "metallized", "foil", "layer", "sheet", "mesh", "grating", "perforated", "grid" }

-- The quantity behind an input, where their names differ.
local WIRES = { conductivity = "metal_conductivity", mu_r = "metal_mu_r", eps_r = "yarn_eps_r", coating = "coating" }
local SOURCES = {
  mesh = WIRES,
  grating = WIRES,
  yarn_row = WIRES,
  grid = { conductivity = "yarn_conductivity", mu_r = "yarn_mu_r" },
  perforated = { conductivity = "yarn_conductivity", mu_r = "yarn_mu_r", depth = "thickness",
    wire_diameter = "diameter" },
}

local LAYER = { name = "layer", inputs = { { name = "thickness" }, { name = "conductivity" }, { name = "mu_r" } } }
local SHEET = { name = "sheet", inputs = { { name = "sheet_resistance" } } }

---@return string[]
function fabric_models.names()
  return tables.join(BUILT_IN, tables.map(models.list, function(descriptor)
    return descriptor.by_user and descriptor.outputs[1].name == "se" and descriptor.name or nil
  end))
end

---A model's inputs, as far as the fabric gives them and the options do not.
---@param descriptor emshield.Descriptor
---@param direction emshield.Direction
---@param options table
---@return table inputs
---@return string? lacking
local function inputs_of(descriptor, direction, options)
  local inputs, lacking, sources = {}, {}, SOURCES[descriptor.name] or {}
  for _, field in ipairs(descriptor.inputs) do
    local quantity, why = sources[field.name] or field.name, nil
    if options[field.name] == nil and field.name ~= "frequency" then
      local unit = construction.UNITS[quantity]
      if unit and descriptor.by_user and not units.parse("1 " .. unit, field.unit or "K") then
        lacking[#lacking + 1] = ("declares '%s' in another unit than the fabric's, %s"):format(quantity,
          errors.show(unit))
      elseif unit or sources[field.name] then
        inputs[field.name], why = construction.find(direction, quantity)
      elseif not field.only_with then
        why = ("needs the option '%s'"):format(field.name)
      end
    end
    if why and field.default == nil and not field.same_as and not tables.find(lacking, why) then
      lacking[#lacking + 1] = why
    end
  end
  return inputs, lacking[1] and table.concat(lacking, "; ")
end

---@param name string
---@return emshield.Descriptor
local function descriptor_of(name)
  return name == "layer" and LAYER or name == "sheet" and SHEET or models.find(name)
end

---Why a model does not apply to a fabric, or nil if it does.
---@param fabric emshield.Shield
---@param name string
---@param options table
---@return string?
function fabric_models.obstacle(fabric, name, options)
  local descriptor = descriptor_of(name)
  if fabric.enclosure and not (descriptor.schema and descriptor.schema.by_name.wall_distance) then
    return "describes a flat wall, and the fabric is on an 'enclosure'"
  end
  for _, direction in ipairs(construction.distinct(fabric)) do
    local _, lacking = inputs_of(descriptor, direction, options)
    if lacking then return lacking end
  end
end

---Why a model refuses some options of :se, or nil if it takes them all.
---@param name string
---@param options table
---@return string?
function fabric_models.refusal(name, options)
  local descriptor = descriptor_of(name)
  local fields = (descriptor and descriptor.call_schema or illumination.schema).by_name
  for _, key in ipairs(tables.keys(options)) do
    local taken = fields[key] or key == "model" or (name == "grating" and key == "azimuth")
    local choices = fields[key] and fields[key].choices
    if not taken or (choices and not tables.find(choices, options[key])) then
      return ("takes no %s = %s"):format(tostring(key), errors.show(options[key]))
    end
  end
end

---@param direction emshield.Direction
---@param log emshield.Log
local function note_yarn(direction, log)
  local yarn, owner = direction.yarn, tostring(direction.fabric)
  if yarn and yarn.metal_share and not (yarn.resistance or yarn.conductivity) then
    log:add(owner, "the blend's fibres are taken as continuous; staple fibres conduct far less, so give 'resistance'")
  end
  local conductive, plain = (direction.own.pattern or ""):match("(%d+):(%d+)")
  if conductive and tonumber(conductive) > 1 and tonumber(plain) > 0 then
    log:add(owner, ("the pattern %s is taken as evenly spaced yarns; grouped ones have more inductance, and shield "
      .. "less at high frequency"):format(direction.own.pattern))
  end
end

---@param direction emshield.Direction
---@param frequency any
---@param log emshield.Log
---@return any
local function admittance(direction, frequency, log)
  if not direction.conducts then return 0 end
  local owner = tostring(direction.fabric)
  if not direction.yarn then return 1 / errors.within(owner, function() return direction.sheet_resistance end) end
  note_yarn(direction, log)
  local row = kernels.by_name.yarn_row
  local inputs, lacking = inputs_of(row, direction, {})
  if lacking then errors.fail("%s: %s", owner, lacking) end
  inputs.frequency = frequency
  return kernels.run(row, inputs, nil, log, owner).admittance
end

---A uniform layer has no openings. Where the weave is known, this says from which frequency that matters.
---@param direction emshield.Direction
---@param frequency number|emshield.Array
---@param log emshield.Log
function fabric_models.note_openings(direction, frequency, log)
  local inputs, lacking = inputs_of(kernels.by_name.crossover, direction, {})
  if lacking then return end
  local ok, found = errors.try(kernels.derive, "crossover", inputs)
  if not ok then return end
  local from, band = arrays.of(found.frequency):min(), arrays.of(frequency)
  if from >= band:max() then return end
  log:add(tostring(direction.fabric), { low = math.max(from, band:min()), high = band:max(),
    text = "a uniform layer leaves out the openings, and may promise too much; check it with 'grating'" })
end

---The fabric as a sheet without thickness, with Z1 of `mesh` along each direction of yarns.
---@param fabric emshield.Shield
---@param frequency any
---@param log emshield.Log
---@return table
function fabric_models.sheet_part(fabric, frequency, log)
  local warp, weft = construction.directions(fabric)
  if fabric.mu_r then log:add(tostring(fabric), "a sheet has no thickness, so 'mu_r' has no effect") end
  local along_warp = admittance(warp, frequency, log)
  local same = construction.alike(warp, weft) or not (warp.yarn or weft.yarn)
  return laminates.sheet_part(along_warp, same and along_warp or admittance(weft, frequency, log), fabric.rotation)
end

---@param descriptor emshield.Descriptor
---@param inputs table
---@param options table
---@param owner string
---@param log emshield.Log
---@return emshield.Result
local function run(descriptor, inputs, options, owner, log)
  if descriptor ~= LAYER then return models.evaluate(descriptor, tables.merge(inputs, options), log, owner) end
  return illumination.solve(options, owner, log, function(_, parts) parts[1] = inputs end)
end

---Options that ask for se alone, for a result that is put together from several.
---@param options table
---@param owner string
---@return table
function fabric_models.se_only(options, owner)
  kernels.wanted({ { name = "se" } }, options.outputs, owner)
  return tables.merge(options, { outputs = { "se" } })
end

---@param a table
---@param b table
---@return boolean
local function same_inputs(a, b)
  for name, value in pairs(a) do
    if b[name] ~= value then return false end
  end
  return true
end

---A model that knows one kind of yarn and one pitch.
---@param descriptor emshield.Descriptor
---@param fabric emshield.Shield
---@param options table
---@param owner string
---@param log emshield.Log
---@return emshield.Result
local function as_square(descriptor, fabric, options, owner, log)
  local directions = construction.distinct(fabric)
  local first = directions[1]
  for _, direction in ipairs(directions) do
    note_yarn(direction, log)
    if descriptor.name == "grid" and direction.coating ~= math.huge then
      log:add(owner, "a coated yarn is taken as a solid one of the same resistance")
    end
  end
  if not first.other.conducts then
    log:add(owner, ("the %s alone conducts, so %s"):format(first.side, fabric.enclosure
      and "its loops close only through the seams; without conductive seams expect about 0 dB"
      or "this holds only for a field along it; 'sheet' and 'grating' follow the polarization"))
  end
  local inputs = inputs_of(descriptor, first, options)
  local others = directions[2] and inputs_of(descriptor, directions[2], options)
  if not others or same_inputs(inputs, others) then return run(descriptor, inputs, options, owner, log) end
  log:add(owner, "warp and weft differ, so this is the worse of two square cloths; 'sheet' and 'grating' take both")
  options = fabric_models.se_only(options, owner)
  local result = run(descriptor, inputs, options, owner, log)
  result.se = core.math.minimum(result.se, run(descriptor, others, options, owner, log).se)
  return result
end

---@param value number|emshield.Array
---@return boolean
local function is_zero(value)
  return (type(value) == "number" and math.abs(value) or value:abs():max()) == 0
end

local GRATING_WAVE = schema.new({
  kernels.by_name.grating.schema.by_name.angle,
  illumination.schema.by_name.polarization,
  illumination.schema.by_name.azimuth,
}, { { "polarization", "azimuth" } })

---The share of the power whose field lies along the weft.
---@param wave table
---@param rotation any
---@return any
local function weft_share(wave, rotation)
  if not wave.azimuth and (wave.polarization or "unpolarized") == "unpolarized" then return 0.5 end
  return core.math.sin((wave.azimuth or (wave.polarization == "te" and math.pi / 2 or 0)) - rotation) ^ 2
end

---Each direction of yarns acts on the field along it. Where there is none, the other direction is crossed by it.
---@param fabric emshield.Shield
---@param options table
---@param owner string
---@param log emshield.Log
---@return emshield.Result
local function as_gratings(fabric, options, owner, log)
  local grating, warp, weft = kernels.by_name.grating, construction.directions(fabric)
  local wave, rest = schema.split(GRATING_WAVE, options, owner)
  local share = weft_share(wave, fabric.rotation)
  if not is_zero(wave.angle) and not (is_zero(fabric.rotation) and (share == 1 or not warp.conducts)) then
    errors.fail("%s: at an angle the plane of incidence must lie across the yarns that act: the weft, unrotated, "
      .. "with polarization = \"te\" if the warp conducts too. 'sheet' has no such limit", owner)
  end
  if warp.conducts and weft.conducts then
    log:add(owner, "each direction of yarns acts on the field along it; the effect of the crossing yarns is left out")
  end
  local wanted = kernels.wanted(grating.outputs, rest.outputs, owner)
  rest.outputs, rest.angle = nil, wave.angle
  ---@param direction emshield.Direction
  ---@return emshield.Result
  local function along(direction)
    local row = direction.conducts and direction or direction.other
    note_yarn(row, log)
    local own = tables.merge(rest, { polarization = direction.conducts and "te" or "tm" })
    return run(grating, inputs_of(grating, row, own), own, owner, log)
  end
  local result = along(share == 0 and warp or weft)
  if share ~= 0 and share ~= 1 and not construction.alike(warp, weft) then
    local other = along(warp)
    result.se = kernels.derive("parallel_paths", { first = result.se, second = other.se, first_weight = share,
      second_weight = 1 - share, combine = "power" }).se
    result.reflectance = share * result.reflectance + (1 - share) * other.reflectance
    result.absorptance = share * result.absorptance + (1 - share) * other.absorptance
    result.error = core.math.maximum(result.error, other.error)
  end
  for _, output in ipairs(grating.outputs) do
    if wanted and not wanted[output.name] then result[output.name] = nil end
  end
  return result
end

---@param fabric emshield.Shield
---@param name string a model that applies
---@param options table
---@param log emshield.Log
---@return emshield.Result
function fabric_models.evaluate(fabric, name, options, log)
  local owner = ("%s, model '%s'"):format(tostring(fabric), name)
  if name == "grating" then return as_gratings(fabric, options, owner, log) end
  if name ~= "sheet" then
    local result = as_square(descriptor_of(name), fabric, options, owner, log)
    if name == "layer" then fabric_models.note_openings(construction.distinct(fabric)[1], result.frequency, log) end
    return result
  end
  return illumination.solve(options, owner, log, function(frequency, parts)
    parts[1] = fabric_models.sheet_part(fabric, frequency, log)
  end)
end

return fabric_models
