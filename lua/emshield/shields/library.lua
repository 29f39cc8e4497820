-- Common metals, and the yarns, fabrics and measurements of the source papers.
local Fabric = require "emshield.shields.fabric"
local measurement = require "emshield.measurement.measurement"
local Metal = require "emshield.shields.metal"
local node = require "emshield.support.node"
local papers = require "emshield.models.papers"
local tables = require "emshield.support.tables"
local Yarn = require "emshield.shields.yarn"

local NERUDA, LIU = papers.cite("neruda") .. ", Tables 1 and 3", papers.cite("liu") .. ", Table 1"
local LOPEZ, RADULESCU = papers.cite("lopez"), papers.cite("radulescu")

---@param class emshield.Class
---@param name string
---@param citation string
---@param fields table
local function add(class, name, citation, fields)
  class.named[name] = node.new(class, tables.merge(fields, { name = name, citation = citation }))
end

-- { S/m, μ_r, kg/m³, T at saturation }. A ferromagnet's μ_r varies widely with its working.
for name, row in pairs {
  silver = { 6.3e7, 1, 10490 },
  copper = { 5.8e7, 1, 8960 },
  gold = { 4.1e7, 1, 19300 },
  aluminium = { 3.5e7, 1, 2700 },
  brass = { 1.5e7, 1, 8500 },
  nickel = { 1.4e7, 100, 8900, 0.61 },
  tin = { 8.7e6, 1, 7300 },
  stainless_steel = { 1.4e6, 1, 7900 },
} do
  add(Metal, name, "typical handbook values at 20 °C",
    { conductivity = row[1], mu_r = row[2], mass_density = row[3], saturation = row[4] })
end
add(Metal, "steel_fibre", "stainless steel, with the μ_r of " .. RADULESCU .. "; its saturation is assumed",
  { conductivity = 1.4e6, mu_r = 40, saturation = 1.5, mass_density = 7900 })
add(Metal, "carbon_fibre", "Toray T300, data sheet CFA-001: 1.7e-3 Ω·cm along the fibre, and 1.76 g/cm³",
  { conductivity = 1 / 1.7e-5, mass_density = 1760 })

-- { diameter µm, Ω/m, μ_r, dtex of all plies }
for name, row in pairs {
  F1001 = { 287, 6700, 7.36, 470 },
  F1002 = { 146, 750, 9.93, 220 },
  F2002 = { 273, 2200, 7.36, 401 },
  F1003 = { 284, 76, 1, 602 },
  F1004 = { 444, 30, 1, 1248 },
  F1005 = { 228, 220, 1, 296 },
} do
  add(Yarn, name, RADULESCU .. ", Table 1",
    { diameter = row[1] / 1e6, resistance = row[2], mu_r = row[3], linear_density = row[4] / 1e7 })
end

-- { S/m, threads/cm, thickness µm, yarn µm, g/m² }
for index, row in ipairs {
  { 17100, 13, 295, 251, 75 },
  { 17700, 16, 300, 251, 95 },
  { 1070, 13, 469, 239, 92 },
  { 1000, 16, 537, 239, 115 },
  { 1370, 19, 533, 239, 135 },
  { 244, 16, 476, 220, 115 },
  { 39, 16, 491, 240, 117 },
} do
  add(Fabric, "neruda_" .. index, NERUDA, { conductivity = row[1], density = 100 * row[2], thickness = row[3] / 1e6,
    yarn_diameter = row[4] / 1e6, mass_per_area = row[5] / 1e3 })
end

-- The pitches are the stated holes, 220 by 120 µm, plus the thread.
add(Fabric, "lopez", LOPEZ, { conductivity = 2040, thickness = "360 um", yarn_diameter = "270 um",
  warp = { pitch = "490 um" }, weft = { pitch = "390 um" } })

local CUBE = { wall_distance = 1 } -- the paper's own choice for its cube of 1 m
add(Fabric, "raz_1", RADULESCU .. ", Table 2 and the figures under Fig. 7", { pitch = "4 mm", thickness = "0.55 mm",
  yarn = { name = "F2002, rounded", radius = "135 um", conductivity = 7700, mu_r = 7.36 },
  mass_per_area = "143 g/m^2", enclosure = CUBE })
add(Fabric, "raz_5", RADULESCU .. ", Table 2; it states pitches of 2 and 4 mm, but not which, so 4 mm is assumed",
  { weft = { yarn = "F1003", pitch = "4 mm" }, thickness = "0.49 mm", mass_per_area = "134 g/m^2", enclosure = CUBE })

-- { warp and weft per 10 cm, dB without the hole, the hole's sides in mm }
for name, row in pairs {
  p1 = { 386, 227, 30.1, 7, 4 }, p2 = { 323, 201, 31.9, 13, 7 }, p3 = { 295, 190, 33.5, 15, 9 },
  s1 = { 392, 259, 27.8, 9, 5 }, s2 = { 361, 215, 31.3, 13, 8 }, s3 = { 320, 197, 33.2, 18, 11 },
  t1 = { 379, 261, 28.7, 5, 3 }, t2 = { 351, 239, 32.6, 9, 5 }, t3 = { 312, 195, 34.4, 11, 6 },
} do
  add(Fabric, "liu_" .. name, LIU, { warp = { density = 10 * row[1] }, weft = { density = 10 * row[2] },
    measured_se = row[3], hole = { length = row[4] / 1e3, width = row[5] / 1e3, area = "900 cm^2" } })
end

local CUBE_FREQUENCIES = { 5e6, 10e6, 12e6, 14e6, 16e6, 18e6, 20e6 }

return {
  metals = tables.merge(Metal.named),
  yarns = tables.merge(Yarn.named),
  fabrics = tables.merge(Fabric.named),
  measurements = {
    lopez = measurement.new { name = "Lopez, measured", frequency = { 1e9 }, se = { 42.1 }, std = 5, citation = LOPEZ },
    raz_1 = measurement.new { name = "RAZ-1, measured", frequency = CUBE_FREQUENCIES,
      se = { -0.8, 0, 0.4, 0.4, 0.8, 1.6, 10 }, citation = RADULESCU .. ", Table 3" },
    raz_5 = measurement.new { name = "RAZ-5, measured", frequency = CUBE_FREQUENCIES,
      se = { 1.6, -0.4, -0.4, -0.4, -0.4, -1.2, -1.6 }, citation = RADULESCU .. ", Table 4" },
  },
}
