-- `grid` is the default on an enclosure whose yarns are known.
local cloth = require "emshield.shields.models.cloth"
local enclosure = require "emshield.shields.enclosure"
local formula = require "emshield.shields.models.formula"
local kernels = require "emshield.models.kernels"

local grid = formula.adapter(kernels.by_name.grid, formula.SOLID_YARNS)
local evaluate = grid.evaluate

---@param built emshield.Construction
---@param options table
---@return boolean
function grid.suits(built, options)
  return built.fabric.enclosure ~= nil and not grid.obstacle(built, options)
end

---@param built emshield.Construction
---@param options table
---@param log emshield.Log
---@param owner string
---@return emshield.Result
function grid.evaluate(built, options, log, owner)
  for _, direction in ipairs(built.distinct) do
    if direction.coating ~= math.huge then
      log:add(owner, "a coated yarn is taken as a solid one of the same resistance")
    end
  end
  local result = evaluate(built, options, log, owner)
  if built.fabric.enclosure and not options.wall_distance then
    enclosure.note_resonance(built.fabric.enclosure, result.frequency, log, owner)
  end
  return result
end

grid.by_default = cloth.checked(grid.evaluate)

return grid
