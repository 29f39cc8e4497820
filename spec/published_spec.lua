-- The figures that the papers and handbooks print, each to the digits that it has.
local em = require "emshield"
local help = require "spec.support.help"

local fabrics, models, near = em.library.fabrics, em.models, help.near

describe("Neruda", function()
  it("has the reflection constant 168.14 dB", function()
    local result = models.foil { frequency = 1e6, conductivity = 5.8e5, thickness = 1e-3, mu_r = 10, assume = "both" }
    near(168.14 + 10 * math.log(0.01 / 1e7, 10), result.reflection, 0.005)
  end)

  it("has the aperture constants 158.55, 153.58 and 163.52", function()
    near(158.55, models.aperture { frequency = 1, length = 1 }.se, 0.01)
    near(153.58, models.aperture { frequency = 1, length = 2, shape = "circle" }.se, 0.01)
    near(163.52, models.aperture { frequency = 1, length = 1, shape = "slot" }.se, 0.01)
  end)

  -- aperture in µm, count, constant, and GHz from which it is 7 and 5 skin depths thick
  for index, row in ipairs {
    { 517, 89, 0.0244, 8.34, 4.25 }, { 373, 110, 0.0276, 7.79, 3.98 }, { 530, 89, 0.0061, 52, 27 },
    { 386, 110, 0.0066, 43, 22 }, { 287, 131, 0.0084, 31, 16 }, { 405, 110, 0.0032, 228, 110 },
    { 385, 110, 0.0013, 1316, 680 },
  } do
    it("has the constants of sample " .. index, function()
      local fabric = fabrics["neruda_" .. index]
      assert.equal(row[2], fabric:derived().count)
      near(row[1], 1e6 * fabric:derived().aperture, 1.5)
      near(1, fabric:se { frequency = 1e9 }.constant / row[3], 0.015)
      for depths, gigahertz in pairs { [7] = row[4], [5] = row[5] } do
        -- Within 5 % of the limit, the openings' depth starts to count.
        local holes = fabric:se { frequency = { 0.95e9 * gigahertz, 1.05e9 * gigahertz },
          thick_after = depths }.se_aperture
        near(27.2 * fabric.thickness / fabric:derived().aperture - 20 * math.log(1.05 / 0.95, 10), holes[2] - holes[1],
          1e-9)
      end
    end)
  end
end)

describe("the copper screen of MIL-HDBK-419A", function()
  local screen = em.fabric { yarn = { diameter = "15 mil", metal = "copper" }, density = "22 /in",
    thickness = "15 mil" }

  it("near a loop", function()
    local se = screen:se { model = "perforated", frequency = { 85e3, 1e6, 1e7 }, source = "magnetic",
      distance = "1.75 in" }.se
    near({ 29.2, 46.3, 50.1 }, se, 0.05)
    near({ 29, 46, 49 }, se, 1.2) -- the handbook's own calculation
  end)

  it("under a plane wave", function()
    near({ 116.9, 106.1, 93.9 }, screen:se { model = "mesh", frequency = { 2e5, 1e6, 5e6 } }.se, 0.05)
  end)
end)

describe("Lopez", function()
  it("gets 45.3 dB from overlapping wires", function()
    local result = models.mesh { frequency = 1e9, pitch = { 120e-6, 220e-6 }, radius = 135e-6, conductivity = 2040 }
    near({ 45.3, 40.1 }, result.se, 0.05)
    help.warns(result, "overlap")
  end)

  it("has a compact layer near his 43.5 dB", function()
    near(43.09, fabrics.lopez:se { frequency = 1e9, model = "layer" }.se, 0.005)
  end)

  it("needs the yarn's conductivity, not the fabric's", function()
    near(39.9, fabrics.neruda_4:se { frequency = 1e9, model = "mesh" }.se, 0.05)
    near(23.2, models.mesh { frequency = 1e9, pitch = 625e-6, radius = 119.5e-6, conductivity = 1000 }.se, 0.05)
  end)

  it("is never clamped in thick copper", function()
    near({ 493.771, 8390.765 }, em.layer { metal = "copper", thickness = { 1e-4, 2e-3 } }:se { frequency = 1e9 }.se,
      5e-4)
  end)
end)

describe("Rădulescu", function()
  local f = em.library.measurements.raz_1.frequency

  it("has a cube that no form matches", function()
    near({ 24.1, 30.1, 31.7, 33.0, 34.2, 35.2, 36.1 }, fabrics.raz_1:se { frequency = f, form = "published" }.se, 0.05)
    near({ 7.6, 13.0, 14.55, 15.8, 17.0, 18.0, 18.9 }, fabrics.raz_1:se { frequency = f }.se, 0.05)
    near({ 1.9, 5.0, 6.1, 7.2, 8.1, 9.0, 9.8 },
      fabrics.raz_1:with { ["enclosure.cube_side"] = 1 }:se { frequency = f }.se, 0.05)
  end)

  it("has a fabric whose loops close only through the seams", function()
    help.warns(fabrics.raz_5:se { frequency = f }, "seams")
  end)

  it("has a pitch that inverts the simplified form", function()
    local yarn = { frequency = f, radius = 135e-6, conductivity = 7700, mu_r = 7.36, wall_distance = 1 }
    local pitch = models.grid_pitch(help.merge(yarn, { se = 20 })).pitch
    near(math.pi * 135e-6 ^ 2 * math.pi * 5e6 * 4e-7 * math.pi * 7.36 * 7700 / 10, pitch[1], 1e-15)
    near(20, models.grid(help.merge(yarn, { pitch = pitch, form = "simplified" })).se, 1e-12)
  end)

  it("has the conductivity and permeability of yarn F2002", function()
    near(7700, em.library.yarns.F2002:derived().conductivity, 70)
    local blend = em.yarn { diameter = "273 um", resistance = 2200, metal = "steel_fibre", metal_share = 0.2,
      packing = 0.92 }
    near(7.36, blend:derived().mu_r, 1e-12)
  end)
end)

describe("Liu", function()
  it("has sample S3 beside the pole", function()
    local published = fabrics.liu_s3:with { ["hole.form"] = "published" }:se {}
    near(27.7, published.se, 0.05)
    help.warns(published, "pole")
    near(32.95, fabrics.liu_s3:se {}.se, 0.005)
  end)

  it("has no value below the pole", function()
    help.fails(function() fabrics.liu_s3:with { ["hole.form"] = "published", ["hole.length"] = "14 mm" }:se {} end,
      "1.587")
  end)
end)

describe("the University of York's brass plate", function()
  it("is within 0.7 dB of its 42 pH model", function()
    local se = models.hole_array { frequency = { 1.02e9, 3e9, 6e9 }, diameter = "3 mm", pitch = "10 mm",
      depth = "0.3 mm" }.se
    near({ 57.5, 48.15, 42.1 }, se, 0.05)
    near({ 56.9, 47.5, 41.5 }, se, 0.7)
  end)
end)

local folder, it_with_files = help.INSTRUMENT_FILES, help.with_instrument_files(it, pending)
it_with_files("the York plate's measured curve lies as far from `hole_array` as the manual says", function()
  local plate = em.read(folder .. "/york_plate_coaxial.csv")
  local excess = em.models.hole_array { frequency = plate.frequency, diameter = 3e-3, pitch = 1e-2, depth = 3e-4 }.se
    - plate.se
  help.near({ 0.6, 0.7 }, { excess:mean(), math.sqrt((excess * excess):mean()) }, 0.05)
end)
