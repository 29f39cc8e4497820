local em = require "emshield"
local help = require "spec.support.help"

describe("quantities", function()
  for _, row in ipairs {
    { "295 um", "m", 295e-6 }, { "295µm", "m", 295e-6 }, { "295 μm", "m", 295e-6 }, { "1,5 GHz", "Hz", 1.5e9 },
    { "13 /cm", "1/m", 1300 }, { "180 /10cm", "1/m", 1800 }, { "22 /in", "1/m", 22 / 0.0254 },
    { "15 mil", "m", 381e-6 }, { "2200 Ω/m", "ohm/m", 2200 }, { "0.5 ohm/sq", "ohm/sq", 0.5 },
    { "30 deg", "rad", math.pi / 6 }, { "30°", "rad", math.pi / 6 }, { "1.71e4 S/m", "S/m", 17100 },
    { "58 MS/m", "S/m", 5.8e7 }, { "2 kΩ/cm", "ohm/m", 2e5 }, { "40 tex", "kg/m", 40e-6 },
    { "400 dtex", "kg/m", 40e-6 },
    { "360 denier", "kg/m", 40e-6 }, { "143 g/m²", "kg/m^2", 0.143 }, { "5 %", "", 0.05 }, { "−3 dB", "dB", -3 },
  } do
    it("reads " .. row[1], function() help.near(row[3], em.quantity(row[1], row[2]), 1e-15 * math.abs(row[3])) end)
  end

  for _, row in ipairs {
    { "1,500 MHz", "Hz", "decimals or thousands" }, { "3 GHz", "m", "does not convert" }, { "3", "m", "needs a unit" },
    { "3 furlongs", "m", "not a known unit" }, { "fast", "Hz", "plain number" }, { "30 mHz", "Hz", "not a known unit" },
  } do
    it("refuses " .. row[1], function() help.fails(function() em.quantity(row[1], row[2]) end, row[1], row[3]) end)
  end
end)
