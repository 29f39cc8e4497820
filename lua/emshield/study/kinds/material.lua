-- The section that reads a material from a table of its ε and μ.
local errors = require "emshield.support.errors"
local keys = require "emshield.study.keys"
local read_material = require "emshield.analysis.read_material"
local retrieve = require "emshield.study.kinds.retrieve"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local views = require "emshield.views"

local kind = { stand_in = retrieve.stand_in }

kind.schema = schema.new {
  { name = "file", type = "string", help = "a table of frequency, ε′ and ε″, and perhaps μ′ and μ″" },
  keys.SAVE_AS,
}

---@param own table
---@param options table
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function kind.prepare(own, options, catalogue, owner)
  local found = errors.within(owner, read_material.read, own.file, options, catalogue.folder)
  return function() return tables.merge(views.section(found), { shield = found.layer }) end
end

return kind
