-- The section that fits the percolation law to conductivities.
local errors = require "emshield.support.errors"
local keys = require "emshield.study.keys"
local materials = require "emshield.shields.materials"
local node = require "emshield.support.node"
local percolation = require "emshield.analysis.percolation"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local views = require "emshield.views"

local kind = {}

kind.schema = schema.new {
  keys.unchecked("shield", "a layer, or its name, that is to get the fitted law as its conductivity", true),
  keys.SAVE_AS,
}

local ANY_LAW = { loading = 0.5, threshold = 0, exponent = 2, scale = 1 }

---@param section table
---@param catalogue emshield.Catalogue
---@param owner string
---@return emshield.Shield
function kind.stand_in(section, catalogue, owner)
  local shield = catalogue:shield(section.shield, owner .. ".shield")
  return errors.within(owner, shield.with, shield, { conductivity = node.new(materials.Percolation, ANY_LAW) })
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  if (own.shield == nil) ~= (own.save_as == nil) then errors.fail("%s: 'shield' and 'save_as' go together", owner) end
  local shield = own.shield and kind.stand_in(own, catalogue, owner)
  local compute = percolation.prepare(options, owner)
  return function()
    local fit = compute()
    return tables.merge(views.section(fit), { shield = shield and shield:with { conductivity = fit.material } })
  end
end

return kind
