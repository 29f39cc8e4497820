-- `cell`: one repeat of a weave, a knit or a user's paths, in three dimensions.
local core = require "emshield.core"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local setups = require "emshield.solver.setups"
local tables = require "emshield.support.tables"
local unit_cell = require "emshield.solver.unit_cell"

local cell = {}

cell.descriptor = {
  name = "cell",
  summary = "the currents in one repeat of a weave, a knit or any periodic paths, in three dimensions",
  source = "Galerkin's method for the yarns' surface currents, with Peirce's geometry for a weave; emshield's manual "
    .. "gives its equations",
  validity = "within its own estimate for round yarns, while the repeat is far under a wavelength; a spun yarn, which "
    .. "is not all conductor, may shield less",
}

local OPTIONS = tables.merge(illumination.schema.by_name, { refinement = illumination.REFINEMENT })

---@param built emshield.Construction
---@param shape table the fields of a Repeat that differ between the kinds of cloth
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part
local function part_of(built, shape, wave, context)
  local given = built.fields
  return unit_cell.part(tables.merge({ thickness = given.thickness, rotation = given.rotation,
    refinement = (given.model_inputs or {}).refinement or given.refinement,
    contact_resistance = given.contact_resistance or 0, has_contact_resistance = given.contact_resistance ~= nil,
  }, shape), wave, context)
end

---The weave lengthens the yarn, so the conductivity is given back what the crimp took from it.
---@param direction emshield.Direction
---@return table
local function yarn_of(direction)
  if not direction.conducts then return { conductivity = 0, mu_r = 1 } end
  local straight = { crimp = direction.round_crossover.crimp, conductivity = direction.metal_conductivity }
  return { conductivity = kernels.compute("crimped_yarn", straight).uncrimped, mu_r = direction.metal_mu_r,
           coating = direction.coating, radius = direction.radius }
end

---@type emshield.Adapter
cell.of_weave = {
  descriptor = cell.descriptor, options = OPTIONS, is_niche = true,
  heeds = { crossings = true, contact_resistance = true, weave = true, yarns = true },
  obstacle = function(built) return built:lacks { "crossover", "thread_pitch", "metal_conductivity" } end,
  part = function(built, wave, context)
    local warp, weft, first = built.warp, built.weft, built.distinct[1]
    return part_of(built, {
      name = table.concat({ built.fields.weave, warp.threads.conductive, warp.threads.plain, weft.threads.conductive,
        weft.threads.plain }, " "),
      sizes = { warp.thread_pitch, warp.radius, weft.thread_pitch, weft.radius, warp.crimp_share }, lengths = 4,
      geometry = function(sizes, show)
        return core.cell_weave(table.concat(warp.draft), #warp.draft[1],
          tables.merge(warp.threads, { pitch = sizes[1], radius = sizes[2] }),
          tables.merge(weft.threads, { pitch = sizes[3], radius = sizes[4] }), sizes[5], show)
      end,
      yarns = { yarn_of(warp), yarn_of(weft) },
      contact_resistance = built.is_insulated and math.huge or nil,
      pitch = core.math.maximum(first.pitch, built.distinct[#built.distinct].pitch),
      axes = { "warp", "weft" },
      is_square = built.is_square and built.has_square_weave and warp.threads.plain == 0,
      conducts_alone = not first.other.conducts and first.side or nil,
    }, wave, context)
  end,
}

---@type emshield.Adapter
cell.of_jersey = {
  descriptor = cell.descriptor, options = OPTIONS,
  part = function(built, wave, context)
    local loops = built.loops
    if loops.sheet_resistance then
      context:warn("the contact resistance is that at which the model 'knit' gives the 'sheet_resistance'; the loop's "
        .. "true legs are longer, and add to it")
    end
    local network = kernels.compute("jersey", loops, context)
    return part_of(built, {
      name = "jersey", yarns = { built.yarn },
      sizes = { loops.wale_pitch, loops.course_pitch, loops.loop_length, built.yarn.radius }, lengths = 4,
      geometry = function(sizes, show) return core.cell_jersey(sizes[1], sizes[2], sizes[3], sizes[4], show) end,
      contact_resistance = network.contact_resistance, pitch = network.opening, axes = { "wales", "courses" },
    }, wave, context)
  end,
}

---@type emshield.Adapter
cell.of_paths = {
  descriptor = cell.descriptor, options = OPTIONS,
  part = function(built, wave, context)
    local period = built.fields.period
    return part_of(built, {
      name = table.concat(tables.map(built.paths, function(path)
        return setups.exactly(tables.join({ path.yarn, period[1], period[2] }, path.coordinates:totable()))
      end), "/"),
      sizes = tables.map(built.yarns, "radius"),
      geometry = function(radii, show)
        return core.cell_paths(period[1], period[2],
          tables.map(built.paths, function(path) return tables.merge(path, { radius = radii[path.yarn] }) end), show)
      end,
      yarns = built.yarns, pitch = period:max(), axes = { "x axis", "y axis" },
    }, wave, context)
  end,
}

return cell
