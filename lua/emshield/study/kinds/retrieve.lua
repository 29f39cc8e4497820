-- The section that finds a slab's material from its S-parameters.
local keys = require "emshield.study.keys"
local laminates = require "emshield.shields.laminates"
local node = require "emshield.support.node"
local retrieve = require "emshield.analysis.retrieve"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local views = require "emshield.views"

local kind = {}

kind.schema = schema.new { keys.MEASUREMENT, keys.SAVE_AS }

---@return emshield.Shield
function kind.stand_in()
  return node.new(laminates.Layer, { thickness = 1e-3, eps_r = 2, conductivity = 1 })
end

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local measured = catalogue:measurement(own.measurement, owner .. ".measurement")
  local compute = retrieve.prepare(measured, options, owner)
  return function()
    local found = compute()
    return tables.merge(views.section(found), { shield = found.layer })
  end
end

return kind
