-- The model `cell` for any repeat of yarns: its two-port, its error and its picture.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local described = require "emshield.shields.described"
local errors = require "emshield.support.errors"
local illumination = require "emshield.shields.illumination"
local kernels = require "emshield.models.kernels"
local Progress = require "emshield.support.progress"
local Result = require "emshield.support.result"
local rows = require "emshield.shields.rows"
local schema = require "emshield.support.schema"
local setups = require "emshield.shields.setups"
local surface = require "emshield.shields.surface"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"
local weave = require "emshield.shields.weave"

local unit_cell = {}

local MAX_SHAPES = 2000 -- in one call
local COARSE = 1 / 6 -- wavelengths
local SAFETY = 2 -- on the change from the rough solve
local DOUBTFUL = 1 -- dB
local PIXELS = 160

---@class emshield.Repeat
---@field shield emshield.Shield that it is a repeat of
---@field name string tells it from every other repeat of the same sizes
---@field sizes (number|emshield.Array)[] all that its shape depends on
---@field geometry fun(sizes: number[], show: function): userdata
---@field yarns { conductivity: any, mu_r: any, coating: any, radius: any }[] a plain thread has no radius
---@field contact_resistance number|emshield.Array
---@field pitch number|emshield.Array of its openings
---@field axes string[] what x and y run along
---@field is_square boolean? whether it acts alike in every direction
---@field conducts_alone string? "warp" or "weft", if the other does not conduct

unit_cell.CONTACT_RESISTANCE = { name = "contact_resistance", unit = "ohm", min = 0, max = math.huge, optional = true,
  help = "where two yarns touch; 0 unless given, and math.huge for insulated yarns" }
unit_cell.REFINEMENT = { name = "refinement", unit = "", min = 1, max = 7, whole = true, scalar = true,
  optional = true, help = "of the model `cell`: higher is finer and slower; 2 unless given, or 1 for a large repeat" }

local ERROR = { name = "error", unit = "dB", help = "estimate of the error of se; infinite where se cannot be trusted" }

local descriptor = described.model({
  name = "cell",
  summary = "the currents in one repeat of a weave, a knit or any periodic paths, in three dimensions",
  source = "Galerkin's method for the yarns' surface currents, with Peirce's geometry for a weave; emshield's manual "
    .. "outlines it",
  validity = "within its own estimate for round yarns, while the repeat is far under a wavelength; a spun yarn, which "
    .. "is not all conductor, may shield less",
  inputs = tables.join(described.ROWS, { tables.merge(weave.FIELD, { optional = false }), weave.WARP_CRIMP_SHARE,
    unit_cell.CONTACT_RESISTANCE, unit_cell.REFINEMENT }),
  outputs = { ERROR },
}, "fabric", function(inputs) return tables.merge(described.fabric_of(inputs), { model = "cell" }) end)

---@param self emshield.Shield
---@param options table? of :se
---@return integer?
local function refinement_of(self, options)
  local given = tables.merge(self.model_inputs, options).refinement
  return given ~= nil and schema.value(unit_cell.REFINEMENT, given, tostring(self)) or self.refinement
end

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
---@param log emshield.Log
---@param owner string
local function note_limits(found, wave, log, owner)
  local function tally(text, excess) kernels.tally(log, owner, text, wave.frequency, excess) end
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
---@param log emshield.Log
---@param owner string
---@return number|emshield.Array
local function slanting_error(found, wave, log, owner)
  local options = tables.merge(tables.without(wave, "is_oblique", "backing"), { outputs = { "se" } })
  local function se(part)
    return illumination.solve(options, owner, log:muted(), function(_, parts) parts[1] = part end).se
  end
  return SAFETY * core.math.abs(se(found.fine) - se(found.rough))
end

---@param cloth emshield.Repeat
---@param refinement integer?
---@param wave emshield.Wave
---@param log emshield.Log
---@param owner string
---@return table part for the stack solver, with its `error` in dB
local function part_of(cloth, refinement, wave, log, owner)
  local self = cloth.shield
  local found = errors.within(owner, solved, cloth, refinement, wave.frequency, log)
  local has_own_charges = wave.is_oblique and arrays.any(cloth.contact_resistance)
  for _, part in ipairs { found.fine, found.rough } do
    part.kind = cloth.is_square and not has_own_charges and "square" or "network"
    part.thickness = core.math.maximum(part.thickness, self.thickness or 0)
    part.rotation, part.pitch, part.conducts_alone = self.rotation, cloth.pitch, cloth.conducts_alone
  end
  if self.contact_resistance and not arrays.any(found.contacts) then
    log:add(owner, "no yarns touch, so 'contact_resistance' has no effect")
  end
  if wave.is_oblique then
    found.error = found.error + slanting_error(found, wave, log, owner)
    rows.note_weak_yarn(cloth.yarns, cloth.pitch, wave, log, owner)
  end
  note_limits(found, wave, log, owner)
  log.is_slow = true
  return tables.merge(found.fine, { error = found.error })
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
  local along_x = azimuth and math.cos(middle(azimuth) - middle(cloth.shield.rotation or 0)) ^ 2 or 0.5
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

---The model for one kind of cloth. Its result has the column `error`, and a function `picture` in its metatable.
---@param repeat_of fun(self: table, log: emshield.Log, owner: string): emshield.Repeat
---@return emshield.SurfaceModel
function unit_cell.model(repeat_of)
  local model = { descriptor = descriptor }
  function model.part(self, wave, log, owner)
    local cloth = repeat_of(self, log, owner)
    return part_of(cloth, refinement_of(cloth.shield), wave, log, owner)
  end
  function model.evaluate(self, given, log, owner)
    local cloth = repeat_of(self, log, owner)
    local refinement = refinement_of(cloth.shield, given)
    local wave, part
    local function remembered_part(_, checked)
      wave, part = checked, part_of(cloth, refinement, checked, log, owner)
      return part
    end
    local result = surface.with_column(ERROR, tables.without(given, "refinement"), function(options)
      local lit = surface.evaluate(self, options, log, owner, remembered_part)
      return lit, part.error
    end)
    Result.about(result).picture = function() return picture(cloth, refinement, wave) end
    return result
  end
  return model
end

return unit_cell
