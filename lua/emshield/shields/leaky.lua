-- em.leaky: a wall and its holes, slots and seams, as parallel ways through.
local errors = require "emshield.support.errors"
local formula = require "emshield.shields.formula"
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local range = require "emshield.solver.range"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

local MAX_PATHS = 1000
local COLUMNS = { Result.SE, { name = "se_parts", unit = "dB", label = "SE", per_part = true } }
local RANGED = tables.join(COLUMNS, { range.LOW, range.HIGH })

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

---@param levels (number|emshield.Array)[] the se of each way through
---@param combine string
---@param context emshield.Context?
---@return number|emshield.Array
local function combined(levels, combine, context)
  local total = levels[1]
  for index = 2, #levels do
    local paths = { first = total, second = levels[index], combine = combine }
    total = kernels.compute("parallel_paths", paths, context).se
  end
  return total
end

---@param self emshield.Shield
---@param options table
---@param context emshield.Context
---@return emshield.Result
local function evaluate(self, options, context)
  local wanted = kernels.wanted(RANGED, options.outputs, context.owner)
  local results = tables.map(self, function(part, index)
    local wave = index == 1 and options or for_leak(part, options, context)
    return errors.within(("%s, part %d"):format(context.owner, index), shield.evaluate, part,
      range.inner_options(wave), context.log)
  end)
  ---A formula has no range, so its se stands for both ends.
  ---@param name string
  ---@return number|emshield.Array
  local function total(name)
    local levels = tables.map(results, function(result) return result[name] or result.se end)
    return combined(levels, self.combine, name == "se" and context or nil)
  end
  local result = Result.new({ model = table.concat(tables.map(results, "model"), " + "),
    frequency = results[#results].frequency, se = (not wanted or wanted.se) and total("se") or nil,
    se_parts = (not wanted or wanted.se_parts) and tables.map(results, "se") or nil }, { columns = COLUMNS })
  if not range.is_wanted(options.outputs) then return result end
  return range.add(result, { se_low = total("se_low"), se_high = total("se_high"),
    narrowed_by = tables.map(results, "narrowed_by")[1] }, wanted)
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
  evaluate = evaluate,
  derive = function(self, context) return shield.totals({ self[1] }, 1, context) end,
  has_wall = true,
}
