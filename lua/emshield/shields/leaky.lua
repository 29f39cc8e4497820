-- em.leaky: a wall and its holes, slots and seams, as parallel ways through.
local errors = require "emshield.errors"
local formula = require "emshield.shields.formula"
local kernels = require "emshield.kernels"
local schema = require "emshield.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.tables"

return shield.class {
  name = "leaky",
  schema = schema.new { shield.NAME, kernels.by_name.parallel_paths.schema.by_name.combine },
  item = formula.any_shield,
  evaluate = function(self, options, log)
    local wanted = kernels.wanted({ { name = "se" }, { name = "se_parts" } }, options.outputs, tostring(self))
    local parts, total, frequency, names = {}, nil, nil, {}
    for index, part in ipairs(self) do
      -- Every part sees the same wave. Only the wall, which comes first, has a choice of model.
      local own = tables.merge(options, { outputs = { "se" } })
      if index > 1 then own.model = nil end
      local result = errors.within(("%s, part %d"):format(tostring(self), index), shield.evaluate, part, own, log)
      parts[index], names[index], frequency = result.se, result.model, result.frequency
      total = total and kernels.derive("parallel_paths",
        { first = total, second = result.se, combine = self.combine }).se
        or result.se
    end
    return { model = table.concat(names, " + "), frequency = frequency, se = (not wanted or wanted.se) and total or nil,
             se_parts = (not wanted or wanted.se_parts) and parts or nil }
  end,
  derive = function(self) return shield.totals({ self[1] }, 1) end,
}
