-- `layer`: the cloth as a uniform slab of its mean conductivity.
local arrays = require "emshield.support.arrays"
local construction = require "emshield.shields.construction"
local core = require "emshield.core"
local described = require "emshield.shields.described"
local formula = require "emshield.shields.models.formula"
local illumination = require "emshield.shields.illumination"
local kernels = require "emshield.models.kernels"
local laminates = require "emshield.shields.laminates"
local surface = require "emshield.shields.surface"
local tables = require "emshield.support.tables"

local layer = { options = illumination.schema.by_name }

local stack = kernels.by_name.stack
local SLAB = tables.join({ laminates.Layer.schema.by_name.thickness }, { table.unpack(stack.layer_inputs, 2) })

layer.descriptor = described.model({
  name = "layer",
  summary = "a uniform slab, under any wave",
  source = stack.source,
  paper = stack.paper,
  validity = "exact for a foil, a film or a foam; on cloth it leaves out the openings, and may promise far too much",
  inputs = SLAB,
}, "layer")

-- So that the name which every stack's result bears can be looked up and called too.
described.model({ name = "stack", summary = stack.summary .. "; by this name alone, one layer", source = stack.source,
  paper = stack.paper, validity = stack.validity, inputs = SLAB }, "layer")

---@param built emshield.Construction
---@return string?
function layer.obstacle(built) return construction.lacks(built, { "thickness", "conductivity" }) end

---@param built emshield.Construction
---@return boolean
function layer.suits(built) return (built.fabric.thickness or built.fabric.conductivity) ~= nil end

---@param built emshield.Construction
---@param wave emshield.Wave
---@param log emshield.Log
---@param owner string
---@return table
function layer.part(built, wave, log, owner)
  local first, last = built.distinct[1], built.distinct[#built.distinct]
  local conductivity = core.math.minimum(first.conductivity, last.conductivity)
  formula.note_square(built, not arrays.same(first.conductivity, last.conductivity), log, owner)
  laminates.note_openings({ frequency = wave.frequency, sheet_resistance = first.sheet_resistance,
    thickness = first.thickness, mu_r = first.mu_r, pitch = construction.find(first, "pitch"),
    radius = construction.find(first, "radius") }, log, owner)
  return { thickness = first.thickness, conductivity = conductivity, mu_r = first.mu_r }
end

layer.evaluate = surface.evaluator(layer.part)

return layer
