-- em.leaky: a wall and its holes, slots and seams, as parallel ways through.
local errors = require "emshield.support.errors"
local formula = require "emshield.shields.formula"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local MAX_PATHS = 1000
local COLUMNS = { Result.SE, { name = "se_parts", unit = "dB", label = "SE", per_part = true } }

---A leak sees the same wave as the wall. The model and its inputs are the wall's alone.
---@param leak emshield.Shield
---@param options table
---@param context emshield.Context
---@return table
local function for_leak(leak, options, context)
  local wave, descriptor = {}, models.find(leak.model or "")
  for _, name in ipairs(illumination.schema.names) do wave[name] = options[name] end
  wave.radius = options.source == "loop" and wave.radius or nil
  if (wave.polarization or wave.azimuth) and descriptor and not descriptor.schema.by_name.polarization then
    context:warn("'%s' does not tell polarizations apart, so that leak is the same for all", leak.model)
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
  evaluate = function(self, options, context)
    local wanted = kernels.wanted(COLUMNS, options.outputs, context.owner) or { se = true, se_parts = true }
    local parts, total, frequency, names = {}, nil, nil, {}
    for index, part in ipairs(self) do
      local wave = index == 1 and options or for_leak(part, options, context)
      local result = errors.within(("%s, part %d"):format(context.owner, index), shield.evaluate, part,
        tables.merge(wave, { outputs = { "se" } }), context.log)
      parts[index], names[index], frequency = result.se, result.model, result.frequency
      local paths = { first = total, second = result.se, combine = self.combine }
      total = total and kernels.compute("parallel_paths", paths, context).se or result.se
    end
    return Result.new({ model = table.concat(names, " + "), frequency = frequency, se = wanted.se and total,
      se_parts = wanted.se_parts and parts }, { columns = COLUMNS })
  end,
  derive = function(self, context) return shield.totals({ self[1] }, 1, context) end,
  has_wall = true,
}
