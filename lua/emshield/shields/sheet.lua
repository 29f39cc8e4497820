-- em.sheet: an impedance without thickness, which may differ along the warp and the weft.
local errors = require "emshield.support.errors"
local flat = require "emshield.shields.flat"
local kernels = require "emshield.models.kernels"
local node = require "emshield.support.node"
local part = require "emshield.solver.part"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"

-- Each is in series with the others. Below a nano-ohm, rounding would hide what a directional sheet does to the other
-- direction.
local ELEMENTS = {
  { name = "resistance", unit = "ohm/sq", min = 1e-9, max = math.huge,
    help = "sheet resistance %s; math.huge is no conduction" },
  { name = "impedance", unit = "ohm/sq", min = 0, max = math.huge, complex = "impedance",
    help = "sheet impedance R + jX %s, in place of the resistance" },
  { name = "inductance", unit = "H", min = 0, help = "series inductance %s" },
  { name = "capacitance", unit = "F", min = 0, max = math.huge, help = "series capacitance %s" },
}

---@param prefix string
---@param where string
---@return emshield.Field[]
local function elements(prefix, where)
  return tables.map(ELEMENTS, function(element)
    return tables.merge(element,
      { name = prefix .. element.name, help = element.help:format(where), optional = true, deferred = node.deferred })
  end)
end

local ALTERNATIVES = { { "resistance", "impedance" } }
for _, side in ipairs { "warp_", "weft_" } do
  for _, element in ipairs(ELEMENTS) do table.insert(ALTERNATIVES, { element.name, side .. element.name }) end
  table.insert(ALTERNATIVES, { side .. "resistance", side .. "impedance" })
  table.insert(ALTERNATIVES, { "resistance", side .. "impedance" })
  table.insert(ALTERNATIVES, { "impedance", side .. "resistance" })
end

---@param values table
---@param side "warp_"|"weft_"
---@return table circuit the inputs of the kernel `series_circuit`, but for the frequency
local function circuit_of(values, side)
  local resistance = values.resistance or values[side .. "resistance"]
  return { impedance = resistance or values.impedance or values[side .. "impedance"],
           is_resistive = resistance and true,
           inductance = values.inductance or values[side .. "inductance"],
           capacitance = values.capacitance or values[side .. "capacitance"] }
end

---@param circuit table
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Numeric
local function admittance(circuit, wave, context)
  if circuit.is_resistive and not (circuit.inductance or circuit.capacitance) then return 1 / circuit.impedance end
  return kernels.compute("series_circuit", tables.merge(circuit, { frequency = wave.frequency }), context).admittance
end

return shield.class {
  name = "sheet",
  schema = schema.new(tables.join({ shield.NAME },
    elements("", "in any direction"), elements("warp_", "along the warp"), elements("weft_", "along the weft"), {
      shield.ROTATION,
      { name = "mass_per_area", unit = "kg/m^2", min = 0, optional = true, help = "mass per area of the sheet" },
      shield.PRICE,
    }), ALTERNATIVES),
  validate = function(values, owner)
    if not (next(circuit_of(values, "warp_")) and next(circuit_of(values, "weft_"))) then
      errors.fail("%s: needs 'resistance', or both 'warp_resistance' and 'weft_resistance' (math.huge for none); an "
        .. "'impedance', 'inductance' or 'capacitance' also does", owner)
    end
  end,
  evaluate = flat.evaluate,
  parts = function(self, wave, context)
    local values = node.state(self).values
    local warp, weft = circuit_of(values, "warp_"), circuit_of(values, "weft_")
    local is_even = warp.impedance == weft.impedance and warp.inductance == weft.inductance
      and warp.capacitance == weft.capacitance
    return { part.sheet(admittance(warp, wave, context), not is_even and admittance(weft, wave, context) or nil,
      values.rotation) }
  end,
  derive = function(self) return shield.bulk(0, self.mass_per_area, self.price) end,
}
