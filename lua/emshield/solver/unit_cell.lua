-- The model `cell` for any repeat of yarns: its two-port, its error and the currents on its face.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Progress = require "emshield.support.progress"
local rows = require "emshield.solver.rows"
local setups = require "emshield.solver.setups"
local stack = require "emshield.solver.stack"
local tables = require "emshield.support.tables"

local unit_cell = {}

local MAX_SHAPES = 2000 -- in one call
local AZIMUTHS = { tm = 0, te = math.pi / 2 }

---@class emshield.Repeat
---@field thickness emshield.Numeric? of the cloth; that of its yarns unless given
---@field rotation number|emshield.Array|nil
---@field refinement integer? unless the wave has one
---@field has_contact_resistance boolean whether one was given
---@field name string tells it from every other repeat of the same sizes
---@field sizes (number|emshield.Array)[] all that its shape depends on
---@field lengths integer? how many of those, from the first, are lengths, if it has no others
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
    errors.fail("each shape takes about a tenth of a second, and over %d are asked for; vary the sizes over fewer "
      .. "values, or use the model 'cloth'", MAX_SHAPES)
  end
  ---@cast shapes -nil
  log.is_costly = log.is_costly or #shapes > 1
  local bar <close> = Progress.open("cell")
  local function show(fraction) bar:show(fraction) end
  local function setups_of(shape, magnetic)
    bar:stage(shape - 1, 0.5, #shapes)
    local ok, fine, rough, scale = errors.try(setups.get, cloth, shapes[shape], refinement, magnetic, show)
    if not ok then return log:refuse(0, fine) end
    ---@cast scale -nil
    bar:stage(shape - 0.5, 0.5, #shapes)
    return fine, rough, scale
  end
  local fine, rough, found = core.cell_solve(inputs_of(cloth, frequency, shape_of_point), #shapes, setups_of, show)
  found.fine, found.rough = fine, rough
  if arrays.any(found.refused) then log:refuse(found.refused) end
  return found
end

---Logs the limits that are passed. At an angle both solves are put under the wave, with the cloth alone in it.
---@param found table<string, any>
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Numeric error in dB
local function error_under(found, wave, context)
  local inputs = { frequency = wave.frequency, error = found.error, wavelengths = found.wavelengths }
  if wave.is_oblique then
    inputs.fine_se, inputs.rough_se = stack.se({ found.fine }, wave, context), stack.se({ found.rough }, wave, context)
    inputs.parted, inputs.approximate = found.parted, found.approximate
  end
  return kernels.compute("cell_limits", inputs, context).error
end

---@param value number|emshield.Array
---@return number
local function middle(value)
  return type(value) == "number" and value or value[(#value + 1) // 2]
end

---A square of the lit face under a head-on wave. Its arrays run row by row from the origin.
---@class emshield.Face
---@field places emshield.Array of the pixels' middles, along either side
---@field current emshield.Array over the incident H; negative where nothing conducts
---@field facing emshield.Array the z of the surface's normal; negative where there is no yarn
---@field repeat_x number
---@field repeat_y number
---@field e_along integer? the axis along which E lies; a wave that lies askew is taken as unpolarized
---@field frequency number
---@field axes string[]

---At the middle one of the points.
---@param cloth emshield.Repeat
---@param refinement integer?
---@param wave table
---@return emshield.Face
local function face_of(cloth, refinement, wave)
  local bar <close> = Progress.open("cell")
  local function show(fraction) bar:show(fraction) end
  local function setups_of(_, magnetic)
    return setups.get(cloth, tables.map(cloth.sizes, middle), refinement, magnetic, show)
  end
  local inputs = tables.map(inputs_of(cloth, wave.frequency, 1), middle)
  local azimuth = wave.azimuth or AZIMUTHS[wave.polarization]
  local face = core.cell_picture(inputs, setups_of, azimuth and middle(azimuth), show, middle(cloth.rotation or 0))
  face.frequency, face.axes = inputs[1], cloth.axes
  return face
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
  if wave.is_oblique then rows.note_weak_yarn(cloth.yarns, cloth.pitch, wave, context) end
  context.log.is_slow = true
  return tables.merge(found.fine,
    { error = error_under(found, wave, context), picture = function() return face_of(cloth, refinement, wave) end })
end

return unit_cell
