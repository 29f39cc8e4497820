-- em.absorber: a shield on metal, with its least reflection loss and its bandwidth at each thickness.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local formula = require "emshield.shields.formula"
local node = require "emshield.support.node"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local sweep = require "emshield.analysis.sweep"
local tables = require "emshield.support.tables"

local absorber = {}

---Its columns are arrays over `thickness`, or numbers if no thickness was given.
---@class emshield.Absorber: emshield.Result
---@field frequency emshield.Array
---@field thickness emshield.Array?
---@field minimum number|emshield.Array the least reflection loss, in dB
---@field minimum_frequency number|emshield.Array
---@field bandwidth number|emshield.Array in Hz, of all that lies under the level
---@field level number
---@field map emshield.Sweep the reflection loss over thickness and frequency
---@field widest emshield.Absorption with its `thickness` and its `reflection_loss` over frequency
---@field deepest emshield.Absorption the same
---@field shield emshield.Shield at the widest band's thickness

local THICKNESS = { name = "thickness", unit = "m", above = 0 }

local COLUMNS = {
  { name = "minimum", unit = "dB", label = "RL_{min}" },
  { name = "minimum_frequency", unit = "Hz", label = "frequency of RL_{min}" },
  { name = "bandwidth", unit = "Hz" },
}

absorber.schema = schema.new {
  tables.merge(shield.FREQUENCY, { help = "the frequencies to search, in rising order" }),
  { name = "thickness", optional = true,
    help = "the thicknesses to try, in rising order; the shield's own unless given",
    convert = function(given, owner) return schema.value(THICKNESS, given, owner) end },
  { name = "path", type = "string", default = "thickness",
    help = 'the input of the shield that takes the thicknesses, such as "2.thickness"' },
  { name = "level", unit = "dB", max = 0, scalar = true, default = band.ABSORBING,
    help = "the reflection loss that bounds the bandwidth" },
}

---@param result emshield.Absorber
---@param index integer
---@return emshield.Absorption
function absorber.at(result, index)
  local count = #result.frequency
  local curve = result.map.reflection_loss:slice((index - 1) * count + 1, index * count)
  return tables.merge(band.absorption(result.frequency, curve, result.level),
    { thickness = result.thickness and result.thickness[index], reflection_loss = curve })
end

---@param given any
---@param options any
---@param owner string?
---@return fun(): emshield.Absorber
function absorber.prepare(given, options, owner)
  owner = owner or "absorber"
  local subject = formula.any_shield(given, owner)
  local own, wave_options = schema.split(absorber.schema, options == nil and {} or options, owner)
  local frequency, thickness = arrays.of(own.frequency), own.thickness and arrays.of(own.thickness)
  if #frequency < 2 or arrays.least_step(frequency) < 0 then
    errors.fail("%s: a bandwidth needs two or more frequencies, which rise", owner)
  end
  if thickness and not node.owns(subject, own.path) then
    errors.fail("%s: %s has no input '%s'; say which thickness varies, as in path = \"2.thickness\"", owner,
      tostring(subject), own.path)
  elseif thickness and arrays.least_step(thickness) <= 0 then
    errors.fail("%s: 'thickness' must rise", owner)
  end
  for _, key in ipairs { "over", "outputs", "reduce", "across", "baseline", "target" } do
    if wave_options[key] ~= nil then errors.fail("%s: unknown field '%s'", owner, key) end
  end
  local over = { { "frequency", frequency } }
  if thickness then table.insert(over, 1, { own.path, thickness }) end
  local compute = sweep.prepare(subject,
    tables.merge({ backing = "metal" }, wave_options, { over = over, outputs = { "reflection_loss" } }), owner)

  return function()
    local map = compute()
    local dips = core.dips(frequency, map.reflection_loss, own.level)
    local result = { frequency = frequency, thickness = thickness, level = own.level, map = map, model = map.model,
                     warnings = tables.join(map.warnings) }
    for _, column in ipairs(COLUMNS) do
      result[column.name] = thickness and dips[column.name] or dips[column.name][1]
    end
    -- Of equal bands the deepest is taken, as when none or all of the band is under the level.
    local is_widest = arrays.at_least(dips.bandwidth, dips.bandwidth:max() * (1 - 1e-12))
    result.widest = absorber.at(result, arrays.where(-dips.minimum, is_widest):argmax())
    result.deepest = absorber.at(result, dips.minimum:argmin())
    result.shield = thickness and node.with(subject, { [own.path] = result.widest.thickness }) or subject
    if result.widest.is_cut then
      table.insert(result.warnings, owner .. ": the widest band reaches the end of the frequencies, so it may be wider")
    end
    return Result.new(result, { kind = "absorber", columns = COLUMNS, sources = Result.sources(map),
                                axes = { thickness and { name = "thickness", unit = "m" } or nil } })
  end
end

return absorber
