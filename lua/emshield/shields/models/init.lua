-- The models that each kind of cloth is offered, in the order in which :models lists them.
local cell = require "emshield.shields.models.cell"
local cloth = require "emshield.shields.models.cloth"
local formula = require "emshield.shields.models.formula"
local grating = require "emshield.shields.models.grating"
local grid = require "emshield.shields.models.grid"
local kernels = require "emshield.models.kernels"
local knit = require "emshield.shields.models.knit"
local layer = require "emshield.shields.models.layer"
local measured = require "emshield.shields.models.measured"
local nonwoven = require "emshield.shields.models.nonwoven"
local perforated = require "emshield.shields.models.perforated"
local printed_mesh = require "emshield.shields.models.printed_mesh"
local sheet = require "emshield.shields.models.sheet"
local woven = require "emshield.shields.models.woven"

return {
  ---@type emshield.Offer
  fabric = {
    measured,
    woven.named,
    formula.adapter(kernels.by_name.metallized),
    formula.adapter(kernels.by_name.foil),
    layer,
    sheet,
    formula.adapter(kernels.by_name.mesh, formula.WIRES),
    grating,
    cloth,
    cell.of_weave,
    perforated,
    grid.named,
    defaults = { measured, grid.default, woven.default, cloth, layer, sheet },
    takes_users = true,
  },
  knit = { knit, cell.of_jersey },
  nonwoven = { nonwoven },
  printed_mesh = { printed_mesh },
  cell = { cell.of_paths },
  descriptors = { cell = cell.descriptor, cloth = cloth.descriptor, knit = knit.descriptor, layer = layer.descriptor,
    nonwoven = nonwoven.descriptor, printed_mesh = printed_mesh.descriptor, sheet = sheet.descriptor },
}
