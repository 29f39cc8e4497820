-- em.leaky: a wall and its holes, slots and seams, as parallel ways through.
local errors = require "emshield.support.errors"
local formula = require "emshield.shields.formula"
local illumination = require "emshield.shields.illumination"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local MAX_PATHS = 1000
local COLUMNS = { Result.SE, { name = "se_parts", unit = "dB", label = "SE", per_part = true } }

---A leak sees the same wave as the wall. The model and its inputs are the wall's alone.
---@param leak emshield.Shield
---@param options table
---@param owner string
---@param log emshield.Log
---@return table
local function for_leak(leak, options, owner, log)
  local wave, descriptor = {}, models.find(leak.model or "")
  for _, name in ipairs(illumination.schema.names) do wave[name] = options[name] end
  wave.radius = options.source == "loop" and wave.radius or nil
  if (wave.polarization or wave.azimuth) and descriptor and not descriptor.schema.by_name.polarization then
    log:add(owner, ("'%s' does not tell polarizations apart, so that leak is the same for all"):format(leak.model))
    wave.polarization, wave.azimuth = nil, nil
  end
  return wave
end

return shield.class {
  name = "leaky",
  schema = schema.new { shield.NAME, kernels.by_name.parallel_paths.schema.by_name.combine },
  item = formula.any_shield,
  validate = function(values, owner)
    local count = 0
    for _, part in ipairs(values) do count = count + (part.path_count or 1) end
    if count > MAX_PATHS then errors.fail("%s: %d parts are past the limit of %d", owner, count, MAX_PATHS) end
    values.path_count = count
  end,
  evaluate = function(self, options, log)
    local wanted = kernels.wanted(COLUMNS, options.outputs, tostring(self)) or { se = true, se_parts = true }
    local parts, total, frequency, names = {}, nil, nil, {}
    for index, part in ipairs(self) do
      local wave = index == 1 and options or for_leak(part, options, tostring(self), log)
      local result = errors.within(("%s, part %d"):format(tostring(self), index), shield.evaluate, part,
        tables.merge(wave, { outputs = { "se" } }), log)
      parts[index], names[index], frequency = result.se, result.model, result.frequency
      local paths = { first = total, second = result.se, combine = self.combine }
      total = total and kernels.derive("parallel_paths", paths, tostring(self), log).se or result.se
    end
    return Result.new({ model = table.concat(names, " + "), frequency = frequency, se = wanted.se and total,
      se_parts = wanted.se_parts and parts }, { columns = COLUMNS })
  end,
  derive = function(self, log) return shield.totals({ self[1] }, 1, log) end,
  keeping = function(self, model, options)
    return node.with(self, { shield.keeping(self[1], model:match("^%S+"), options) })
  end,
}
