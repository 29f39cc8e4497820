-- Values that depend on frequency: a Debye relaxation, a measured table, or a Lua function.
local arrays = require "emshield.support.arrays"
local Context = require "emshield.support.context"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local kernels = require "emshield.models.kernels"
local Log = require "emshield.support.log"
local node = require "emshield.support.node"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local materials = {}

materials.Debye = node.class {
  name = "debye",
  schema = schema.new { table.unpack(kernels.by_name.debye.inputs, 2) },
  validate = function(values, owner)
    if not schema.are_numbers(values.static, values.infinite) then return end
    kernels.compute("debye", tables.merge(values, { frequency = 1 }), Context.new(Log.new(), owner))
  end,
  value_at = function(values, frequency, log)
    return kernels.compute("debye", tables.merge(values, { frequency = frequency }), Context.new(log, "debye")).value
  end,
}

materials.Percolation = node.class {
  name = "percolation",
  schema = kernels.by_name.percolation.schema,
  value_at = function(values, _, log)
    return kernels.compute("percolation", values, Context.new(log, "percolation")).conductivity
  end,
}

materials.Tabulated = node.class {
  name = "tabulated",
  schema = schema.new {
    { name = "frequency", unit = "Hz", min = 0, help = "the frequencies of the table, in rising order" },
    { name = "value", unit = "", complex = "any", help = "the value in SI at each frequency" },
  },
  validate = function(values, owner)
    local frequency = values.frequency
    if type(frequency) == "number" or #frequency < 2 or not core.kind(values.value):find("array")
      or #values.value ~= #frequency then
      errors.fail("%s: needs a 'value' for each 'frequency', and at least two", owner)
    elseif arrays.least_step(frequency) <= 0 then
      errors.fail("%s: 'frequency' must rise from each row to the next", owner)
    end
  end,
  value_at = function(values, frequency)
    local found, outside = core.interpolate(values.frequency, values.value,
      type(frequency) == "number" and { frequency } or frequency)
    if not found then
      errors.fail("its table covers %s to %s and is not extrapolated to %s", units.format(values.frequency[1], "Hz"),
        units.format(values.frequency:max(), "Hz"), units.format(outside, "Hz", 10))
    end
    return type(frequency) == "number" and found[1] or found
  end,
}

return materials
