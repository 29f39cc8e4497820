local em = require "emshield"
local help = require "spec.support.help"
local kernels = require "emshield.models.kernels"

local near, J = help.near, em.complex(0, 1)
local MU0, LIGHT_SPEED = 1.25663706212e-6, 299792458
local Z0 = MU0 * LIGHT_SPEED
local BAND = em.logspace(1e6, 1e10, 9)

local function nickel_mu(f) return 1 + 99 / (1 + J * f / (2 / 3 * 28e9 * 0.61 / 99)) end

-- Schelkunoff's slab.
local function slab_se(f, conductivity, mu_r, thickness)
  local series = J * 2 * math.pi * f * MU0 * mu_r
  local gamma = (series * (conductivity + J * 2 * math.pi * f / (Z0 * LIGHT_SPEED))):sqrt()
  local ratio, growth = series / gamma / Z0, (gamma * thickness):exp()
  return ((growth * (1 + ratio) ^ 2 - (1 - ratio) ^ 2 / growth) / (4 * ratio)):db()
end

describe("a magnetic metal", function()
  local foil = em.layer { metal = "nickel", thickness = "2 um" }

  it("relaxes at Snoek's limit", function()
    near(slab_se(BAND, 1.4e7, nickel_mu(BAND), 2e-6), foil:se { frequency = BAND }.se, 1e-6)
    near(81, foil:se { frequency = 1e10 }.se, 0.5)
    near(171, foil:with { mu_r = 100 }:se { frequency = 1e10 }.se, 0.5)
  end)

  it("keeps its permeability at low frequency, and where none is given", function()
    local plate = foil:with { thickness = "1 mm" }
    near(plate:with { mu_r = 100 }:se { frequency = 1e3 }.se, plate:se { frequency = 1e3 }.se, 1e-3)
    near(100, em.yarn { metal = "nickel", diameter = 1e-4 }:derived().mu_r, 0)
    near(nickel_mu(1e9):abs(), em.yarn { metal = "nickel", diameter = 1e-4 }:derived(1e9).mu_r, 1e-9)
    near(4, em.yarn { metal = "steel_fibre", diameter = 1e-4, metal_share = 0.1 }:derived(1e3).mu_r, 1e-6)
    near(1, em.yarn { metal = "steel_fibre", diameter = 1e-4, metal_share = 0.1 }:derived(1e11).mu_r, 1e-3)
  end)

  it("may be the user's own, by its saturation, its relaxation or its curve", function()
    local expected = slab_se(BAND, 1e6, 1 + 560 / (1 + J * BAND / 5e7), 1e-5)
    for _, fields in ipairs {
      { mu_r = 561, saturation = "1.5 T" }, { mu_r = 561, saturation = "1500 mT" },
      { mu_r = 561, relaxation_frequency = "50 MHz" },
      { mu_r = em.debye { static = 561, infinite = 1, relaxation_time = 1 / (2 * math.pi * 5e7) } },
    } do
      local metal = help.merge(fields, { conductivity = 1e6 })
      near(expected, em.layer { metal = metal, thickness = 1e-5 }:se { frequency = BAND }.se, 1e-6)
    end
    near(slab_se(BAND, 1.4e7, 1, 2e-6), foil:with { ["metal.mu_r"] = 1 }:se { frequency = BAND }.se, 1e-6)
    help.fails(function() foil:with { ["metal.mu_r"] = em.complex(5, -1) } end, "'saturation' makes a real")
    help.fails(function() foil:with { ["metal.mu_r"] = 0.5 } end, "at least 1")
  end)

  it("has a saturation that a fit recovers", function()
    local measured = em.measurement { frequency = BAND, se = slab_se(BAND, 1.4e7, nickel_mu(BAND), 2e-6) }
    local fit = em.fit(foil, measured, { free = { ["metal.saturation"] = { 0.1, 2 } } })
    near(0.61, fit.values["metal.saturation"], 1e-4)
  end)

  it("gives a wire the impedance of Bessel's functions", function()
    local z = (J * 2 * math.pi * BAND * MU0 * nickel_mu(BAND) * 1.4e7):sqrt() * 1e-5
    local expected = z * em.bessel.I_scaled(0, z) / em.bessel.I_scaled(1, z) / (2 * math.pi * 1e-10 * 1.4e7)
    near(1, em.wire_impedance { frequency = BAND, radius = 1e-5, conductivity = 1.4e7, mu_r = nickel_mu(BAND) }
      / expected, 1e-7)
  end)

  for _, coating in ipairs { math.huge, 2e-6 } do
    local row = { frequency = BAND, pitch = 5e-5, radius = 2e-5, conductivity = 1.4e7, mu_r = nickel_mu(BAND),
                  coating = coating }

    it("agrees with the exact grating in round and flat rows, coated to " .. coating, function()
      local exact = em.models.grating(help.merge(row, { polarization = "te" })).se
      for _, flatness in ipairs { 1, 0.9999 } do
        local port = kernels.compute("row", help.merge(row, { thickness = 4e-5, flatness = flatness }))
        local diagonal = 1 + port.arm * port.admittance
        near(exact, (diagonal + port.arm * (1 + diagonal) / (2 * Z0) + port.admittance * Z0 / 2):db(), 0.05)
      end
    end)

    it("agrees with it in cell, coated to " .. coating, function()
      local yarn = { metal = "nickel", radius = 2e-5, coating = coating < 1 and coating or nil }
      local wires = em.cell { period = { 1e-4, 1e-4 },
        paths = { { yarn = yarn, points = { { 0, 0, 0 }, { 0, 1e-4, 0 } } } } }
      near(em.models.grating(help.merge(row, { pitch = 1e-4, polarization = "te" })).se,
        wires:se { frequency = BAND, polarization = "te" }.se, 0.05)
    end)
  end

  it("serves every model of every cloth", function()
    for _, yarn in ipairs { { metal = "nickel", diameter = 1e-4 },
                            { metal = "nickel", diameter = 1e-4, coating = 1e-6 },
                            { metal = "steel_fibre", diameter = 1e-4, metal_share = 0.2 } } do
      for _, cloth in ipairs {
        em.fabric { yarn = yarn, pitch = 5e-4, thickness = 2e-4 },
        em.fabric { yarn = yarn, pitch = 1e-4, thickness = 2e-4 },
        em.fabric { yarn = yarn, pitch = 5e-4, enclosure = { cube_side = 0.1 } },
        em.knit { yarn = yarn, wale_pitch = 1.6e-3, course_pitch = 1.2e-3, loop_length = 6e-3 },
        em.printed_mesh { metal = yarn.metal, pitch = 2e-4, line_width = 2e-5, thickness = 2e-6 },
        em.nonwoven { fibre = yarn.metal, mass_per_area = 0.01 },
      } do
        assert.is_table(cloth:derived())
        for _, model in ipairs(cloth:models()) do
          if model.applies and model.name ~= "cell" and not (model.name == "grating" and cloth.pitch == 1e-4) then
            assert.is_true(cloth:se { frequency = BAND, model = model.name }.se:min() > 0, model.name)
          end
        end
      end
    end
  end)

  it("makes a printed mesh without openings the same as its foil", function()
    local mesh = em.printed_mesh { metal = "nickel", pitch = 1e-4, line_width = 0.99999e-4, thickness = 2e-6 }
    near(foil:se { frequency = 1e10 }.se, mesh:se { frequency = 1e10 }.se, 0.01)
  end)
end)
