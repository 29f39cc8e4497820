-- From parts and a wave to a result.
local arrays = require "emshield.support.arrays"
local carried = require "emshield.solver.carried"
local coaxial = require "emshield.solver.coaxial"
local kernels = require "emshield.models.kernels"
local neighbours = require "emshield.solver.neighbours"
local part = require "emshield.solver.part"
local range = require "emshield.solver.range"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"

local stack = {}

local DESCRIPTOR = kernels.by_name.stack
local METAL = part.layer(1, math.huge)
local NOT_ON_METAL = { se = true, se_low = true, se_high = true, transmittance = true, s21 = true, s22 = true }
local RANGE = { "se_low", "se_high" }
local AMPLITUDES = { s11 = true, s21 = true, s22 = true }
local ONLY_SE = { se = true }

---@param parts emshield.Part[]
---@param wave emshield.Wave
---@return string
local function kernel_for(parts, wave) return coaxial.couples(parts, wave) and "coaxial" or wave.kind.kernel end

---Whether the two halves of an unpolarized wave fare differently.
---@param parts emshield.Part[]
---@param wave emshield.Wave
---@return boolean
local function is_mixed(parts, wave)
  if wave.polarization ~= "unpolarized" then return false end
  for _, one in ipairs(parts) do
    if one.kind == "network" and not one.is_measured then return true end
  end
  return wave.is_slanted
end

---@param parts emshield.Part[]
---@param wave emshield.Wave
---@param extra emshield.Column[] the columns that the parts carry
---@param context emshield.Context
---@return table<string, true>
local function wanted_outputs(parts, wave, extra, context)
  local asked = wave.outputs
  if asked and asked[1] == "se" and next(asked, next(asked)) == nil and not wave.backing then return ONLY_SE end
  local available, unasked, lacks_amplitudes = {}, {}, is_mixed(parts, wave)
  for _, name in ipairs(tables.join(wave.kind.gives, tables.map(extra, "name"), RANGE)) do
    local why
    if wave.backing and NOT_ON_METAL[name] then
      why = "nothing passes a metal backing, so there is no '%s'; ask for 'reflection_loss'"
    elseif lacks_amplitudes and AMPLITUDES[name] then
      why = "an unpolarized wave has no single '%s' here; give 'polarization' or 'azimuth'"
    elseif name == "layer_absorptance" and coaxial.couples(parts, wave) then
      why = "the holder gives no '%s' for a directional shield; ask for 'absorptance'"
    end
    if not why then
      table.insert(available, { name = name })
      if name ~= "layer_absorptance" and (name ~= "reflection_loss" or wave.backing) then
        table.insert(unasked, name)
      end
    elseif asked and tables.find(asked, name) then
      context:fail(why, name)
    end
  end
  return kernels.wanted(available, asked or unasked, context.owner) or {}
end

---@param parts emshield.Part[]
---@param wave emshield.Wave
---@param context emshield.Context
local function note_near_source(parts, wave, context)
  local depth, pitch, distance = 0, 0, arrays.of(wave.distance):min()
  for _, one in ipairs(parts) do
    depth, pitch = depth + arrays.of(one.thickness or 0):max(), math.max(pitch, arrays.of(one.pitch or 0):max())
  end
  -- One wave impedance stands for the field on both sides, so even air would seem to shield if it were deep.
  if wave.source ~= "loop" and 10 * depth > distance then
    context:warn("the source is within ten thicknesses, too close for one wave impedance; source = \"loop\" is exact")
  end
  if 5 * pitch > distance then context:warn("the source is within five pitches, where it sees single openings") end
  if wave.source == "electric" and pitch > 0 then
    context:warn("a near electric field also passes straight through the openings, which is left out, so this may "
      .. "promise too much")
  end
end

---@param parts emshield.Part[]
---@param wave emshield.Wave
---@param context emshield.Context
local function check_parts(parts, wave, context)
  if wave.source == "loop" and tables.find(tables.map(parts, "kind"), "network") then
    context:fail("a loop's currents run in circles, which the model cannot follow in a directional sheet")
  elseif wave.refinement and not tables.map(parts, "error")[1] then
    context:fail("'refinement' is for the model 'cell', which is not in use here")
  end
  if wave.fixture then coaxial.note_band(wave.frequency, context) end
  if coaxial.couples(parts, wave) then context.log.is_slow = true end
  if wave.distance then note_near_source(parts, wave, context) end
  if parts[2] and not context.log.is_muted then neighbours.note(parts, wave.frequency, context) end
end

---The shielding alone, for a side calculation: nothing is checked, and nothing is warned of.
---@param parts emshield.Part[]
---@param wave emshield.Wave
---@param context emshield.Context
---@return number|emshield.Array
function stack.se(parts, wave, context)
  return kernels.compute(kernel_for(parts, wave), wave, context:muted(), ONLY_SE, parts).se
end

---@param parts emshield.Part[]
---@param wave emshield.Wave
---@param se number|emshield.Array of those parts under that wave
---@param context emshield.Context
---@return emshield.Range
function stack.range(parts, wave, se, context)
  local low, high = range.parts_at(parts, "low"), range.parts_at(parts, "high")
  local ends = range.around(se, low and stack.se(low, wave, context), high and stack.se(high, wave, context),
    range.margin(parts), neighbours.loss(parts, wave.frequency))
  ends.narrowed_by = range.narrowed_by(parts)
  return ends
end

---@param parts emshield.Part[] from the lit side
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Result result without its warnings, which are in the log
function stack.solve(parts, wave, context)
  check_parts(parts, wave, context)
  local extra = carried.columns(parts)
  local wanted = wanted_outputs(parts, wave, extra, context)
  local computed = kernels.compute(kernel_for(parts, wave), wave, context,
    (extra[1] or wave.wants_range) and tables.merge(wanted, ONLY_SE) or wanted,
    wave.backing and tables.join(parts, { METAL }) or parts)
  local ends = wave.wants_range and stack.range(parts, wave, computed.se, context) or nil
  if wave.backing and computed.layer_absorptance then table.remove(computed.layer_absorptance) end
  computed.frequency = wave.frequency
  context.log:cite(DESCRIPTOR)
  local result = Result.new(computed, { columns = DESCRIPTOR.outputs })
  if extra[1] then result = carried.add(result, extra, wanted) end
  return range.add(result, ends, wanted)
end

return stack
