-- What a `cloth` curve costs beside `grating`'s, which solves the same row at each frequency.
local em = require "emshield"
local kernels = require "emshield.models.kernels"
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
