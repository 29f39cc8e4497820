local em = require "emshield"
local help = require "spec.support.help"

local grating, near, C = em.models.grating, help.near, em.constants.c

describe("grating", function()
  it("meets the values from matching waves on the unit cell", function()
    near({ 23.742, 54.422, 71.367, 99.483, 0.860 }, grating {
      frequency = { 1e9, 1e9, 1e9, 1e9, 1e11 }, pitch = { 4e-3, 0.769e-3, 1e-3, 1e-3, 4e-3 },
      radius = { 135e-6, 125.5e-6, 250e-6, 350e-6, 135e-6 }, conductivity = { 7700, 78000, 5.8e7, 5.8e7, 2e5 },
    }.se, 0.001)
  end)

  local function random_row()
    return { frequency = help.log_uniform(1e-4, 3) * C / 1e-3, pitch = 1e-3, radius = help.uniform(0.005, 0.45) * 1e-3,
             angle = help.uniform(0, 1.4), polarization = help.pick { "te", "tm" } }
  end

  it("conserves power with lossless yarns", function()
    math.randomseed(1)
    for _ = 1, 150 do
      local result = grating(help.merge(random_row(), help.pick {
        { conductivity = math.huge }, { conductivity = 0, eps_r = help.uniform(1, 12), mu_r = help.uniform(1, 3) } }))
      near(1, result.reflectance + 10 ^ (-result.se / 10), 1e-9)
    end
  end)

  it("has an error that covers the difference from a much higher order", function()
    math.randomseed(2)
    for _ = 1, 40 do
      local row = help.merge(random_row(), { conductivity = help.log_uniform(1, 1e8), mu_r = help.pick { 1, 100 } })
      local chosen = grating(row)
      near(grating(help.merge(row, { order = 90 })).se, chosen.se, chosen.error)
    end
  end)

  it("tends to `mesh` for thin wires", function()
    local row = { frequency = 1e8, pitch = 1e-3, radius = { 1e-5, 1e-6, 1e-7 }, conductivity = 5.8e7,
      polarization = "te", angle = 0.5 }
    local gap = (grating(row).se - em.models.mesh(row).se):abs()
    assert.is_true(gap[1] < 0.2 and gap[2] < gap[1] / 5 and gap[3] < 1e-3, tostring(gap))
  end)

  it("is stable down to a pitch of 1e-7 wavelengths", function()
    -- There a row of perfect conductors is a pure inductance, and a lossy one a pure resistance.
    local row = { frequency = em.logspace(1e-7, 1e-4, 4) * C / 1e-3, pitch = 1e-3, radius = 2e-4,
      conductivity = math.huge }
    local se = grating(row).se
    near(20, se:slice(1, 3) - se:slice(2, 4), 1e-4)
    row.conductivity = 100
    near(20 * math.log(1 + em.constants.z0 * 100 * math.pi * 4e-8 / 2e-3, 10), grating(row).se[1], 1e-6)
  end)

  it("takes a thick coating for a solid yarn, and a thin one for its resistance", function()
    local row = { frequency = 1e10, pitch = 1e-3, radius = 2e-4, conductivity = 5.8e7 }
    near(grating(row).se, grating(help.merge(row, { coating = 2e-5 })).se, 1e-6)
    local ohms = 1e-3 / (5.8e7 * math.pi * (4e-8 - (2e-4 - 1e-8) ^ 2))
    near(20 * math.log(1 + em.constants.z0 / (2 * ohms), 10),
      grating(help.merge(row, { coating = 1e-8, frequency = 1e4 })).se, 1e-6)
  end)

  it("warns of hard cases, and refuses overlap", function()
    local row = { frequency = 1e9, pitch = 1e-3, radius = 0.499e-3, conductivity = math.huge }
    help.warns(grating(row), "may be off")
    help.warns(grating(help.merge(row, { radius = 1e-4, frequency = C / 1e-3 })), "grazing")
    help.fails(function() grating(help.merge(row, { radius = 0.5e-3 })) end, "overlap")
  end)

  it("acts on a fabric by each direction of yarns, and says so", function()
    local cloth = em.fabric { yarn = { radius = 1e-4, conductivity = 1e5 }, warp = { pitch = 1e-3 },
      weft = { pitch = 2e-3 } }
    local rows = grating { frequency = 1e9, pitch = { 1e-3, 2e-3 }, radius = 1e-4, conductivity = 1e5 }.se
    local result = cloth:se { frequency = 1e9, model = "grating" }
    near(-10 * math.log((10 ^ (-rows / 10)):mean(), 10), result.se, 1e-10)
    help.warns(result, "crossing yarns")
    near(rows[2], cloth:se { frequency = 1e9, model = "grating", polarization = "te" }.se, 1e-10)
  end)
end)

describe("the warning of `mesh`", function()
  it("is within 3 dB of the true shortfall for solid yarns, and is given wherever that passes 2 dB", function()
    math.randomseed(3)
    for _ = 1, 300 do
      local row = { frequency = help.log_uniform(1e6, 3e9), pitch = 1e-3, radius = help.uniform(0.01, 0.3) * 1e-3,
                    conductivity = help.log_uniform(1e3, 1e8), mu_r = help.pick { 1, 7.36, 100 }, polarization = "te" }
      local mesh = em.models.mesh(row)
      local stated = tonumber((mesh.warnings[1] or ""):match("about ([%d.]+) dB; use 'grating'"))
      near(grating(row).se - mesh.se, stated or 0, stated and 3 or 2)
    end
  end)
end)
