-- The :se of a shield that is nothing but its parts.
local errors = require "emshield.support.errors"
local illumination = require "emshield.solver.illumination"
local shield = require "emshield.shields.shield"
local stack = require "emshield.solver.stack"
local tables = require "emshield.support.tables"

local flat = {}

---@param self emshield.Shield
---@param options table
---@param context emshield.Context
---@return emshield.Result
function flat.evaluate(self, options, context)
  if options.model ~= nil then
    if options.model ~= "stack" then
      context:fail("its only model is 'stack', not %s; a fabric takes others, and em.shield holds any one",
        errors.show(options.model))
    end
    options = tables.without(options, "model")
  end
  local wave = illumination.check(options, context)
  local result = stack.solve(shield.parts(self, wave, context), wave, context)
  result.model = "stack"
  return result
end

return flat
