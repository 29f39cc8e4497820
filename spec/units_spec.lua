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

describe("a data sheet's", function()
  local units = require "emshield.support.units"
  local INCH, DENIER, COTTON = 0.0254, 1e-3 / 9000, 0.45359237 / (840 * 0.9144)
  local OUNCES = 0.45359237 / 16 / 0.9144 ^ 2

  for unit, rows in pairs {
    ["1/m"] = { ["260T"] = 130 / INCH, ["185 T"] = 92.5 / INCH, ["100 mesh"] = 100 / INCH, ["80 Mesh"] = 80 / INCH,
                ["100x100 mesh"] = 100 / INCH, ["40 mesh/cm"] = 4000, ["230±10 T"] = 115 / INCH,
                ["120TC"] = 60 / INCH, ["130 TPI"] = 130 / INCH, ["28 wpi"] = 28 / INCH },
    ["kg/m"] = {
      ["75D/72F FDY"] = 75 * DENIER, ["DTY 150D/48F/2"] = 300 * DENIER,
      ["50D"] = 50 * DENIER, ["50D/36F"] = 50 * DENIER, ["50d36f"] = 50 * DENIER, ["75/144 D"] = 75 * DENIER,
      ["50D*50D"] = 50 * DENIER, ["150D/48F/2"] = 300 * DENIER, ["2/70/34 denier"] = 140 * DENIER,
      ["70/34/2 den"] = 140 * DENIER, ["20D/3F"] = 20 * DENIER, ["150 denier 2-ply"] = 300 * DENIER,
      ["117/17 dtex"] = 117e-7, ["117/17 dtex 2-ply"] = 234e-7, ["dtex 110 f 34 x 2"] = 220e-7, ["22/1 dtex"] = 22e-7,
      ["110 dtex f34"] = 110e-7, ["2 × 40 tex"] = 80e-6, ["20 tex x 3"] = 60e-6, ["235/36 dtex, 4 ply"] = 940e-7,
      ["Ne 0.5/1"] = COTTON / 0.5, ["Ne 1/0.5"] = COTTON / 0.5, ["Ne 1.5/2"] = COTTON / 0.75, ["Ne 30/2"] = COTTON / 15,
      ["Ne 2/30"] = COTTON / 15, ["40s"] = COTTON / 40, ["Ne 1 2-ply"] = 2 * COTTON, ["Nm 2/28"] = 1e-3 / 14,
      ["Nm 2,5"] = 4e-4, ["50/2 Nm"] = 4e-5, ["3 ktex"] = 3e-3,
    },
    ["kg/m^2"] = { ["2.3 oz/yd2"] = 2.3 * OUNCES, ["2.3 oz/yd²"] = 2.3 * OUNCES, ["2 oz./sq. yd."] = 2 * OUNCES,
                   ["2 ounces per square yard"] = 2 * OUNCES, ["3 osy"] = 3 * OUNCES, ["1 oz/ft2"] = 9 * OUNCES,
                   ["80 g/sqm"] = 0.08, ["80 ± 5 g/m²"] = 0.08, ["80 g/m2 +/- 10%"] = 0.08, ["80 GSM"] = 0.08,
                   ["0.5 lb/yd2"] = 0.5 * 0.45359237 / 0.9144 ^ 2 },
    ["ohm/sq"] = { ["<0.05 ohm/sq"] = 0.05, ["≤ 0.05 Ω/□"] = 0.05, ["<= 50 mΩ/sq."] = 0.05, ["0.1 ohm/sq max"] = 0.1,
                   ["< 1 Ohms per square"] = 1, ["~0.5 Ω/sq"] = 0.5 },
    ["ohm m"] = { ["0.02 ohm m"] = 0.02, ["0.02 Ω·m"] = 0.02, ["2 ohm-cm"] = 0.02, ["2 Ωcm"] = 0.02,
                  ["20 mΩ.m"] = 0.02 },
    ["S/m"] = { ["5.8 × 10^7 S/m"] = 5.8e7, ["50 %IACS"] = 2.9e7 },
    m = { ['0.003"'] = 0.003 * INCH, ["0.08mm±0.01"] = 8e-5, ["approx. 0.1 mm"] = 1e-4 },
  } do
    it("quantities in " .. unit .. " are read", function()
      for text, value in pairs(rows) do help.near(value, em.quantity(text, unit), 1e-14 * value, text) end
    end)
  end

  it("the smaller of two whole numbers is the plies, even of a coarse yarn", function()
    help.near({ 0.5e-3, 2e-3 }, { em.quantity("Nm 1/2", "kg/m"), em.quantity("Nm 1 2-ply", "kg/m") }, 1e-15)
  end)

  it("ambiguous entries are refused with their cure", function()
    for _, row in ipairs {
      { "150D/2", "kg/m", '"150 denier 2-ply" or "150 denier/2F"' }, { "2/150 dtex", "kg/m", "plies or filaments" },
      { "Ne 0.5/1.5", "kg/m", "whole number of plies" },
      { "50/36/24 D", "kg/m", "which number is the count" }, { "1,100 dtex", "kg/m", "decimals or thousands" },
      { "50D x 75D", "kg/m", "'warp'" }, { "100 x 80 mesh", "1/m", '"80 mesh" in \'weft\'' },
      { "2.3 oz", "kg/m^2", "oz/yd2" }, { "3-5 ohm/sq", "ohm/sq", "a range" }, { "≥ 5 ohm", "ohm", "lower bound" },
      { "0.05 ohm/sq in", "ohm/sq", "write ohm/sq" }, { "50 nm", "kg/m", "does not convert" },
      { "120T", "1/m", '"120 /cm" for a screen mesh, or "60 /in"' },
      { "0.6 T", "1/m", "not a known unit" }, { "260T", "m", "not a known unit" }, { "<", "m", "plain number" },
    } do
      help.fails(function() em.quantity(row[1], row[2]) end, row[3])
    end
  end)

  it("entries need no unit named, but a sample's label stays a word", function()
    help.near({ 95 / INCH, 130 / INCH }, em.linspace("190T", "260T", 2), 1e-9)
    help.near(50 * DENIER, em.quantity("50D/36F"), 1e-18)
    help.near(2 * OUNCES, em.quantity("<2 oz/yd2"), 1e-15)
    help.fails(function() em.quantity("5 d") end, "not a known unit")
    for _, word in ipairs { "mesh", "D", "T", "oz" } do assert.equal("", units.dimension_of("100 " .. word)) end
  end)
end)
