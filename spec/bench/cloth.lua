-- What a `cloth` curve costs beside `grating`'s, which solves the same row at each frequency.
local em = require "emshield"
local kernels = require "emshield.models.kernels"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local timing = require "spec.support.timing"

local POINTS = 10000
local frequency = em.logspace("30 MHz", "10 GHz", POINTS)
local YARNS = {
  { "copper", { metal = "copper" } },
  { "steel blend", { conductivity = 7700, mu_r = 7.36 } },
  { "coated", { metal = "silver", coating = "100 nm" } },
}

local function ratio(fabric)
  local function seconds(model, repeats)
    return timing.best(function() fabric:se { frequency = frequency, model = model, outputs = { "se" } } end, repeats)
  end
  return seconds("grating", 3) / seconds("cloth", 20)
end

timing.row("\n`cloth`: times cheaper than `grating`, over %d points", POINTS)
timing.row("%-14s %6s %14s %22s", "yarn", "fill", "one geometry", "a geometry per point")
for _, case in ipairs(YARNS) do
  for _, fill in ipairs { 0.3, 0.7 } do
    case[2].diameter = fill * 1e-3
    local fabric = em.fabric { yarn = case[2], pitch = 1e-3 }
    timing.row("%-14s %6.1f %14.0f %22.0f", case[1], fill, ratio(fabric),
      ratio(fabric:with { pitch = em.linspace(0.95e-3, 1.05e-3, POINTS) }))
  end
end

local CURVE = em.logspace("30 MHz", "18 GHz", 1000)

local function kernel_seconds(name, fill, coating, flatness)
  local inputs = { frequency = CURVE, pitch = 2e-4, radius = fill * 1e-4, conductivity = 1e6, coating = coating,
    flatness = flatness, thickness = flatness and 0 }
  return timing.best(function() kernels.compute(name, inputs) end, 3)
end

timing.row("\nflat yarns, a quarter as high as wide: times cheaper than `grating`, over %d points with set-up", #CURVE)
timing.row("%-14s %6s %14s %22s", "yarn", "fill", "one geometry", "a geometry per point")
for _, case in ipairs { { "solid", math.huge }, { "coated", 1e-7 } } do
  for _, fill in ipairs { 0.3, 0.7, 0.9 } do
    local grating = kernel_seconds("grating", fill, case[2])
    timing.row("%-14s %6.1f %14.1f %22.1f", case[1], fill, grating / kernel_seconds("row", fill, case[2], 0.25),
      grating / kernel_seconds("row", fill, case[2], em.linspace(0.24, 0.26, #CURVE)))
  end
end

local function range_cost(shield)
  local function seconds(outputs)
    return timing.best(function() shield:se { frequency = CURVE, outputs = outputs } end)
  end
  local alone, with_range = seconds { "se" }, seconds { "se", "se_low", "se_high" }
  local others = tables.filter(tables.map(Result.columns(shield:se { frequency = 1e9 }), "name"),
    function(name) return name ~= "se_low" and name ~= "se_high" end)
  return with_range / alone, seconds(nil) / seconds(others)
end

local screen = em.fabric { yarn = { diameter = 1e-4, metal = "copper" }, pitch = 3e-4 }
local plated = em.fabric { sheet_resistance = 0.05, thickness = 8e-5 }
local taffeta = plated:with { density = "260T", yarn_count = "50D" }

timing.row("\nthe range: a call with it over one without, over %d points", #CURVE)
timing.row("%-22s %10s %12s", "shield", "se alone", "all outputs")
for _, case in ipairs { { "a screen", screen },
  { "two screens", em.stack { screen, em.layer { thickness = 2e-3 }, screen } },
  { "a data sheet", taffeta }, { "flat yarns", taffeta:with { yarn_width = 1.7e-4, yarn_height = 4e-5 } },
  { "no weave", plated }, { "Neruda's first", em.library.fabrics.neruda_1 },
  { "a knit", em.knit { yarn = "F1005", wale_pitch = 2e-3, course_pitch = 1.5e-3, loop_length = 8e-3 } } } do
  timing.row("%-22s %10.1f %12.1f", case[1], range_cost(case[2]))
end

local weft = { yarn = { diameter = 1e-4, metal = "copper" }, pitch = 1e-3 }
local one_way, band = em.fabric { weft = weft }, em.logspace("30 MHz", "1.5 GHz", 1000)
local function seconds(shield, options)
  options.frequency, options.outputs = band, { "se" }
  return timing.best(function() shield:se(options) end, 3)
end

timing.row("\nthe coaxial holder: its cost in curves of `grating`, over %d points", #band)
for _, case in ipairs { { "a weft alone", one_way },
  { "two, crossed", em.stack { one_way, one_way:with { rotation = "90 deg" } } },
  { "two, at 45 deg", em.stack { one_way, one_way:with { rotation = "45 deg" } } } } do
  timing.row("%-14s %6.1f", case[1], seconds(case[2], { fixture = "d4935" }) / seconds(one_way, { model = "grating" }))
end
