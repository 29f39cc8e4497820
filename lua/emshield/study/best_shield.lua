-- The kind of section whose analysis finds a shield, which `save_as` can keep for later sections.
local keys = require "emshield.study.keys"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local views = require "emshield.views"

---@param prepare fun(shield: emshield.Shield, options: table, owner: string): fun(): table the analysis
---@return emshield.SectionKind
return function(prepare)
  return {
    schema = schema.new { keys.SHIELD, keys.SAVE_AS },
    prepare = function(own, options, catalogue, owner)
      local shield, label = catalogue:shield(own.shield, owner .. ".shield")
      local compute = prepare(shield, catalogue:with_frequency(options, shield), owner)
      return function()
        local result = compute()
        return tables.merge(views.section(result, { label = label }),
          { frequency = result.frequency, shield = result.shield })
      end
    end,
  }
end
