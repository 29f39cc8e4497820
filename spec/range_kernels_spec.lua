-- The kernels behind se_low and se_high. Fitted constants are read from the source, so that a new fit breaks no test.
local em = require "emshield"
local help = require "spec.support.help"
local compute = require("emshield.models.kernels").compute

local near, cx, PI, MU0 = help.near, em.complex, math.pi, em.constants.mu0

local function fitted(name)
  local list = help.read(help.ROOT .. "/csrc/textile/weave_range.c"):match(name .. " = (%b{})")
  return assert(load("return " .. list))()
end

describe("a weave's range", function()
  local MIDDLE, LOSS, GAIN = fitted("MIDDLE"), fitted("LOSS"), fitted("GAIN")

  -- Thin wires act as one whose radius is their mean geometric distance, here over every pair of them.
  local function grouping(conductive, plain)
    local period, sum = conductive + plain, 0
    for one = 1, conductive do
      for other = 1, conductive do
        if one ~= other then sum = sum - math.log(2 * math.abs(math.sin(PI * (one - other) / period))) end
      end
    end
    return period / (2 * PI) * (sum / conductive + math.log(conductive)) / conductive
  end

  -- The dB below and above the rows, as spec/support/fit_range.py has them when it fits the constants.
  local function as_fitted(s)
    local c, per_henry = MIDDLE, cx(0, 2 * PI * s.frequency) * s.admittance
    local function exclusion(resistance, half_way)
      local skin = cx(0, 2 * PI * s.frequency * MU0 / (PI * resistance))
      return skin / (skin + half_way)
    end
    local pitch = s.pitch * (1 + s.plain / s.conductive)
    local fill, cross_fill = s.width / pitch, s.cross_width / s.cross_pitch
    local odds, tilt = cross_fill / (1 - cross_fill), math.sin(math.atan(s.rise, pitch))
    local crossing = -per_henry * s.inductance * (1 - 1 / (1 + 0.5 * odds * exclusion(s.cross_resistance, c[1])))
    local parting = -per_henry * MU0 * pitch * c[2] * fill ^ c[3] * tilt ^ c[4]
      * math.exp(-s.changes * (c[5] + c[6] * s.span ^ 2))
      / (1 + c[7] * odds ^ c[8] * exclusion(s.cross_resistance, c[9]))
    local grouped = per_henry * MU0 * c[10] * s.pitch * grouping(s.conductive, s.plain)
    local estimate = (1 + crossing + parting + grouped):abs()
    local function doubt(w)
      local locked = 1 + w[6] * (s.changes * s.span) ^ 4 * exclusion(s.cross_resistance, w[7]):abs() ^ 2
      return (w[1] * crossing:abs() + w[2] * parting:abs()
        + exclusion(s.resistance, 1):abs() * (w[4] * fill ^ 2 + w[5] * cross_fill)) / locked + w[3] * grouped:abs()
    end
    local least = math.min(math.max(estimate ^ 2 / (estimate + doubt(GAIN)), 1 / 30), 1 / (1 + 0.2 * fill ^ 2))
    return { 0.1 + 20 * math.log(math.max(estimate + doubt(LOSS), 1), 10), 0.1 - 20 * math.log(least, 10) }
  end

  it("is the formula that its constants were fitted in", function()
    math.randomseed(19)
    for _ = 1, 200 do
      local width, resistance = help.uniform(5e-5, 6e-4), help.log_uniform(0.1, 1e4)
      local s = { frequency = help.log_uniform(1e6, 1e10), pitch = 1e-3, width = width, height = width,
        conductive = math.random(3), plain = math.random(0, 4), rise = help.uniform(0, 1e-3), changes = math.random(),
        span = math.random(), cross_pitch = 1.2e-3, cross_width = help.uniform(5e-5, 7e-4), resistance = resistance,
        cross_resistance = help.log_uniform(0.1, 1e4), inductance = help.log_uniform(1e-11, 1e-9) }
      s.admittance = 1 / cx(resistance * s.pitch, 2 * PI * s.frequency * s.inductance)
      local gains = compute("weave_gains", help.merge(s, compute("weave_shape", s)))
      near(as_fitted(s), { -20 * math.log(gains.low, 10), 20 * math.log(gains.high, 10) }, 1e-3)
    end
  end)

  it("keeps the charge term of the thinnest yarns, and none of it from a third of the pitch on", function()
    near({ 1, 0.5, 0, 0 }, compute("woven_charge", { inductance = 1, fill = 0,
      cross_fill = em.array { 0, 1 / 6, 1 / 3, 0.9 } }).inductance, 1e-15)
  end)

  it("has, for flat yarns, the leak of each gap between round ones of their height", function()
    local round = { pitch = 2e-4, width = 1e-4, height = 1e-4, conductive = 1, plain = 0, rise = 1e-4, span = 0.4,
      cross_pitch = 5e-4, cross_width = 4e-4 }
    local flat = compute("weave_shape", help.merge(round, { pitch = 6e-4, width = 5e-4, stretch = 1.25 }))
    near({ 1 / 3, 1 / 3, 0.5, 0.25 },
      { flat.parting / compute("weave_shape", round).parting, flat.narrowing, flat.fill, flat.crimp }, 1e-12)
  end)
end)

describe("a range", function()
  it("takes its margin on both sides and its loss on one, but stops at 0 dB", function()
    assert.same({ se_low = 35, se_high = 47 },
      compute("range_ends", { se = 40, low = 45, high = 38, margin = 2, loss = 1 }))
    assert.same({ se_low = 0, se_high = 3 }, compute("range_ends", { se = 1, low = 1, high = 1, margin = 2 }))
  end)

  it("weighs a doubt in dB", function()
    near(20, compute("level_change", { first = cx(3, 4), second = 50 }).change, 1e-12)
    local layer = { frequency = 1e9, thickness = 2e-5, sheet_resistance = 1 / (5.8e7 * 2e-5), open = cx(0, -100) }
    near(em.models.foil { frequency = 1e9, thickness = 2e-5, conductivity = 5.8e7 }.se
      - (1 + em.constants.z0 / 2 * layer.open):db(), compute("openings_worth", layer).change, 0.01)
  end)

  it("adds 0.6 of the mutual impedance of thin wires to what two plies pass through their gap", function()
    local per_metre, mutual = 2 * PI * 1e9 * MU0, 0
    for harmonic = 1, 20 do mutual = mutual + per_metre * 1e-3 / (2 * PI * harmonic) * math.exp(-PI * harmonic) end
    local through_gap = 2 * 4 / (2 + 4 + per_metre * 5e-4)
    near(20 * math.log(1 + 0.6 * mutual / through_gap, 10), compute("close_plies", { frequency = 1e9, pitch = 1e-3,
      gap = 3e-4, first_thickness = 1e-4, second_thickness = 3e-4, first = 1 / 2, second = 1 / 4 }).loss, 1e-12)
  end)

  it("allows two rows in line what `cell` finds that they lose, and little more", function()
    local wave = { frequency = 1e9, polarization = "tm" }
    for _, diameter in ipairs { 5e-5, 1e-4 } do
      local function path(z)
        return { yarn = { diameter = diameter, metal = "copper" }, points = { { 0, 0, z }, { 1e-3, 0, z } } }
      end
      local row = em.cell { period = { 1e-3, 1e-3 }, paths = { path(0) } }
      local apart = em.stack { row, em.layer { thickness = 5e-4 }, row }:se(wave)
      near(apart.se_low + 0.05, row:with { paths = { path(0), path(diameter + 5e-4) } }:se(wave).se, 0.05)
    end
  end)
end)
