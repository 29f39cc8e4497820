-- What a tent with ten leaks costs beside the diffuse curve of its wall.
local em = require "emshield"
local timing = require "spec.support.timing"

local frequency = em.logspace("100 MHz", "18 GHz", 1000)
local LEAKS = {
  em.seam { length = "24 m", resistance = "0.02 ohm m", stitch = "3 mm" },
  em.seam { length = "4 m", resistance = "0.3 ohm m", stitch = "2 mm" },
  em.seam { length = "2 m", resistance = "1 ohm m", overlap = "2 mm" },
  em.opening { length = "15 cm", width = "2 mm" },
  em.opening { length = "3 cm", width = "1 mm", count = 2 },
  em.opening { length = "20 cm", width = "10 cm" },
  em.opening { diameter = "10 mm", count = 4 },
  em.opening { diameter = "1 mm", count = 100 },
  em.panel { shield = em.sheet { resistance = 2 }, area = "0.25 m^2" },
  em.panel { shield = { model = "hole_array", diameter = "2 mm", pitch = "3 mm" }, area = "0.04 m^2" },
}
local sheet = em.sheet { resistance = 0.05 }
local WALLS = {
  { "sheet", sheet },
  { "cloth", em.fabric { yarn = { diameter = "0.1 mm", metal = "copper" }, pitch = "0.3 mm" } },
  { "two plies", em.stack { sheet, em.layer { thickness = "2 mm" }, sheet } },
}

local function seconds(shield, outputs)
  return timing.best(function() shield:se { frequency = frequency, source = "diffuse", outputs = outputs } end, 5)
end

timing.row("\na tent with ten leaks: times the cost of its wall's diffuse curve, over %d points", #frequency)
timing.row("%-12s %10s %10s %14s", "wall", "wall, ms", "se alone", "every output")
for _, case in ipairs(WALLS) do
  local tent = em.enclosure { wall = case[2], cube_side = "2 m", leaks = LEAKS,
    contents = { { cross_section = "0.3 m^2" } } }
  local alone = seconds(case[2], { "se" })
  timing.row("%-12s %10.1f %10.1f %14.1f", case[1], 1e3 * alone, seconds(tent, { "se" }) / alone,
    seconds(tent) / seconds(case[2]))
end
