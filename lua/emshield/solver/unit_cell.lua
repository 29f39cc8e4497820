-- The model `cell` for any repeat of yarns: its two-port, its error and its picture.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Progress = require "emshield.support.progress"
local rows = require "emshield.solver.rows"
local setups = require "emshield.solver.setups"
local stack = require "emshield.solver.stack"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local unit_cell = {}

local MAX_SHAPES = 2000 -- in one call
local COARSE = 1 / 6 -- wavelengths
local SAFETY = 2 -- on the change from the rough solve
local DOUBTFUL = 1 -- dB
local PIXELS = 160

---@class emshield.Repeat
---@field thickness emshield.Numeric? of the cloth; that of its yarns unless given
---@field rotation emshield.Numeric?
---@field refinement integer? unless the wave has one
---@field has_contact_resistance boolean whether one was given
---@field name string tells it from every other repeat of the same sizes
---@field sizes (number|emshield.Array)[] all that its shape depends on
---@field geometry fun(sizes: number[], show: function): userdata
---@field yarns { conductivity: any, mu_r: any, coating: any, radius: any }[] a plain thread has no radius
---@field contact_resistance number|emshield.Array
---@field pitch number|emshield.Array of its openings
---@field axes string[] what x and y run along
---@field is_square boolean? whether it acts alike in every direction
---@field conducts_alone string? "warp" or "weft", if the other does not conduct

---The inputs of core.cell_solve.
---@param cloth emshield.Repeat
---@param frequency any
---@param shape any which of the shapes each point has
---@return any[]
local function inputs_of(cloth, frequency, shape)
  local materials = tables.map(cloth.yarns, function(yarn)
    return { yarn.conductivity, yarn.mu_r, yarn.coating or math.huge }
  end)
  return tables.join({ frequency, cloth.contact_resistance, shape }, tables.flatten(materials))
end

---@param cloth emshield.Repeat
---@param refinement integer?
---@param frequency number|emshield.Array
---@param log emshield.Log
---@return { fine: table, rough: table, error: any } found the two parts, and what limits them
local function solved(cloth, refinement, frequency, log)
  local shapes, shape_of_point = core.cell_variants(cloth.sizes, MAX_SHAPES)
  if not shapes then
    errors.fail("each shape takes about a second, and over %d are asked for; vary the sizes over fewer values, or use "
      .. "the model 'cloth'", MAX_SHAPES)
  end
  log.is_costly = log.is_costly or #shapes > 1
  local bar <close> = Progress.open("cell")
  local function show(fraction) bar:show(fraction) end
  local function setups_of(shape, magnetic)
    bar:stage(shape - 1, 0.5, #shapes)
    local ok, fine, rough = errors.try(setups.get, cloth, shapes[shape], refinement, magnetic, show)
    if not ok then return log:refuse(0, fine) end
    bar:stage(shape - 0.5, 0.5, #shapes)
    return fine, rough
  end
  local fine, rough, found = core.cell_solve(inputs_of(cloth, frequency, shape_of_point), #shapes, setups_of, show)
  found.fine, found.rough = fine, rough
  if arrays.any(found.refused) then log:refuse(found.refused) end
  return found
end

---@param found table<string, any>
---@param wave emshield.Wave
---@param context emshield.Context
local function note_limits(found, wave, context)
  local function tally(text, excess) kernels.tally(context, text, wave.frequency, excess) end
  local is_coarse = core.math.above(found.wavelengths, COARSE)
  tally("the repeat is over a sixth of a wavelength, so it is no longer static; se may be off by {} dB",
    core.where(found.error, is_coarse))
  tally("se may be off by {} dB, as too little passes to resolve, or as the capacitance between yarns counts; a higher "
    .. "'refinement' helps with the first",
    core.where(found.error, core.math.above(found.error, DOUBTFUL) * (1 - is_coarse)))
  if not wave.is_oblique then return end
  tally("at an angle, tm depends on the capacitance of insulated contacts, which is taken as that of enamelled wires",
    core.math.above(found.parted, 0.01))
  tally("at an angle, yarns that run askew, lie in layers or differ are taken to share their charge, as if bonded; tm "
    .. "is an estimate, which may be over 10 dB off", found.approximate)
end

---The charge term may nearly cancel the transfer impedance, so its error is found under the wave itself, with the cloth
---alone in it.
---@param found table
---@param wave emshield.Wave
---@param context emshield.Context
---@return number|emshield.Array
local function slanting_error(found, wave, context)
  return SAFETY * core.math.abs(stack.se({ found.fine }, wave, context) - stack.se({ found.rough }, wave, context))
end

---@param value number|emshield.Array
---@return number
local function middle(value)
  return type(value) == "number" and value or value[(#value + 1) // 2]
end

---The share of the wave whose E lies along x, and that in words. A wave that lies askew is drawn as unpolarized.
---@param cloth emshield.Repeat
---@param wave table
---@return number
---@return string
local function lighting(cloth, wave)
  local azimuth = wave.azimuth or ({ te = math.pi / 2, tm = 0 })[wave.polarization]
  local along_x = azimuth and math.cos(middle(azimuth) - middle(cloth.rotation or 0)) ^ 2 or 0.5
  if along_x > 0.999 then return 1, "with E along the " .. cloth.axes[1] end
  if along_x < 0.001 then return 0, "with E along the " .. cloth.axes[2] end
  return 0.5, "that is unpolarized"
end

---At the middle one of the points.
---@param cloth emshield.Repeat
---@param refinement integer?
---@param wave table
---@return emshield.Figure
local function picture(cloth, refinement, wave)
  local bar <close> = Progress.open("cell")
  local function show(fraction) bar:show(fraction) end
  local inputs = tables.map(inputs_of(cloth, wave.frequency, 1), middle)
  local along_x, lit = lighting(cloth, wave)
  local drawn = core.cell_picture(inputs, function(_, magnetic)
    return setups.get(cloth, tables.map(cloth.sizes, middle), refinement, magnetic, show)
  end, along_x, show, PIXELS)
  local places = core.spaced(0.5, PIXELS - 0.5, PIXELS, false) * (drawn.side / PIXELS)
  return {
    { style = "picture", x = places, y = places, z = core.where(drawn.current, arrays.at_least(drawn.current, 0)),
      shade = drawn.facing },
    x = { name = "x", unit = "m", label = "along the " .. cloth.axes[1] },
    y = { name = "y", unit = "m", label = "along the " .. cloth.axes[2] },
    z = { name = "current", unit = "", label = "surface current over incident H" },
    name = "repeat",
    caption = ("The lit face, which repeats every %s by %s, under a head-on wave of %s %s. Grey threads do not "
      .. "conduct."):format(units.format(drawn.repeat_x, "m", 3), units.format(drawn.repeat_y, "m", 3),
      units.format(inputs[1], "Hz", 3), lit),
  }
end

---@param cloth emshield.Repeat
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part part with its `error` and its `picture`
function unit_cell.part(cloth, wave, context)
  local refinement = wave.refinement or cloth.refinement
  local found = errors.within(context.owner, solved, cloth, refinement, wave.frequency, context.log)
  local has_own_charges = wave.is_oblique and arrays.any(cloth.contact_resistance)
  for _, part in ipairs { found.fine, found.rough } do
    part.kind = cloth.is_square and not has_own_charges and "square" or "network"
    part.thickness = core.math.maximum(part.thickness, cloth.thickness or 0)
    part.rotation, part.pitch, part.conducts_alone = cloth.rotation, cloth.pitch, cloth.conducts_alone
  end
  if cloth.has_contact_resistance and not arrays.any(found.contacts) then
    context:warn("no yarns touch, so 'contact_resistance' has no effect")
  end
  if wave.is_oblique then
    found.error = found.error + slanting_error(found, wave, context)
    rows.note_weak_yarn(cloth.yarns, cloth.pitch, wave, context)
  end
  note_limits(found, wave, context)
  context.log.is_slow = true
  return tables.merge(found.fine,
    { error = found.error, picture = function() return picture(cloth, refinement, wave) end })
end

return unit_cell
