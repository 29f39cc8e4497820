-- Puts the models that the solver computes into em.models. Called by name, each builds a shield and lights it.
local carried = require "emshield.solver.carried"
local Fabric = require "emshield.shields.fabric"
local fields = require "emshield.support.fields"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local Knit = require "emshield.shields.knit"
local laminates = require "emshield.shields.laminates"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local Nonwoven = require "emshield.shields.nonwoven"
local offers = require "emshield.shields.models"
local PrintedMesh = require "emshield.shields.printed_mesh"
local range = require "emshield.solver.range"
local schema = require "emshield.support.schema"
local Sheet = require "emshield.shields.sheet"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local STACK = kernels.by_name.stack
local DESCRIPTORS = offers.descriptors

---@param descriptor table with its `name`, `summary`, `source` and `validity`; it gets the rest
---@param class emshield.Class of the shield
---@param inputs emshield.Field[] beside those of the wave
---@param fields_of (fun(inputs: table): table)? the shield's fields, where they are not the inputs themselves
---@param output emshield.Output? one beside the solver's
local function register(descriptor, class, inputs, fields_of, output)
  local description = schema.new(inputs)
  local wave = tables.filter(illumination.schema.fields, function(field) return field.name ~= "outputs" end)
  descriptor.inputs = tables.join({ table.remove(wave, 1) }, inputs, wave) -- the frequency leads
  descriptor.outputs = tables.join(STACK.outputs, { output }, { range.LOW, range.HIGH })
  descriptor.schema = schema.new(descriptor.inputs)
  descriptor.solve = function(given, context)
    local checked, options = schema.split(description, given, context.owner)
    context.log:cite(descriptor)
    local described = node.new(class, fields_of and fields_of(checked) or checked, context.owner)
    ---@cast described emshield.Shield
    local result = shield.evaluate(described, options, context.log)
    result.model = descriptor.name
    return result
  end
  models.register(descriptor)
end

---The inputs of a square cloth of one yarn.
local ROWS = tables.join({ { name = "diameter", unit = "m", above = 0, help = "diameter of a yarn" } },
  fields.of(kernels.by_name.row.schema, "pitch", "conductivity", "mu_r"),
  { fields.positive("coating", "m", "thickness of the conductor on an insulating core") })

---@param inputs table those above, and any other fields of a fabric
---@return table fields
local function fabric_of(inputs)
  local yarn, others = tables.partition(inputs, function(name)
    return tables.find({ "diameter", "conductivity", "mu_r", "coating" }, name)
  end)
  return tables.merge(others, { yarn = yarn })
end

register(DESCRIPTORS.cell, Fabric, tables.join(ROWS, { fields.required(Fabric.schema.by_name.weave) },
  fields.of(Fabric.schema, "warp_crimp_share", "contact_resistance", "refinement")),
  function(inputs) return tables.merge(fabric_of(inputs), { model = "cell" }) end, carried.ERROR)

register(DESCRIPTORS.cloth, Fabric, tables.join(ROWS, fields.of(Fabric.schema, "crimp", "crossings")), fabric_of)

local SLAB = tables.join(fields.of(laminates.Layer.schema, "thickness"), { table.unpack(STACK.layer_inputs, 2) })
register(DESCRIPTORS.layer, laminates.Layer, SLAB)

-- So that the name which every stack's result bears can be looked up and called too.
register({ name = "stack", summary = STACK.summary .. "; by this name alone, one layer", source = STACK.source,
  paper = STACK.paper, validity = STACK.validity }, laminates.Layer, SLAB)

register(DESCRIPTORS.sheet, Sheet,
  { tables.merge(Sheet.schema.by_name.resistance, { name = "sheet_resistance", optional = false }) },
  function(inputs) return { resistance = inputs.sheet_resistance } end)

register(DESCRIPTORS.knit, Knit,
  tables.join(fields.of(kernels.by_name.jersey.schema, "diameter", "yarn_resistance", "wale_pitch", "course_pitch"),
    fields.of(Knit.schema, "loop_length", "contact_resistance", "sheet_resistance", "thickness")),
  function(inputs)
    local yarn = { diameter = inputs.diameter, resistance = inputs.yarn_resistance }
    return tables.merge(tables.without(inputs, "diameter", "yarn_resistance"), { yarn = yarn })
  end)

register(DESCRIPTORS.nonwoven, Nonwoven,
  tables.join(kernels.by_name.veil.inputs, fields.of(Nonwoven.schema, "thickness")),
  function(inputs)
    return { mass_per_area = inputs.mass_per_area, thickness = inputs.thickness,
             fibre = { conductivity = inputs.conductivity, mass_density = inputs.mass_density } }
  end)

register(DESCRIPTORS.printed_mesh, PrintedMesh,
  fields.of(PrintedMesh.schema, "pitch", "line_width", "thickness", "conductivity", "sheet_resistance"), nil,
  carried.TRANSPARENCY)
