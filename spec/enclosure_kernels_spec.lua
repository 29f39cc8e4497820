-- The kernels in csrc/enclosure, each against values that were found another way.
local help = require "spec.support.help"
local kernels = require "emshield.models.kernels"

local C = 299792458
local Z0 = 4e-7 * math.pi * C

local function wavenumber(frequency) return 2 * math.pi * frequency / C end
local function decibels(ratio) return 10 * math.log(ratio, 10) end

local function assert_close(expected, actual, tolerance)
  assert.near(1, actual / expected, tolerance or 1e-12)
end

describe("an enclosure's size", function()
  local function check(given, expected, tolerance)
    local size = kernels.compute("enclosure_size", given)
    for name, value in pairs(expected) do assert_close(value, size[name], tolerance) end
  end

  it("is that of a box, whichever way it lies", function()
    -- TE110 of 600 × 500 × 300 mm, from Pozar's eq. 6.40
    local box = { volume = 0.09, surface = 1.26, wall_distance = 1 / 7, face = 0.3, span = 0.61 ^ 0.5, depth = 0.3,
                  resonance = 390242324.7 }
    check({ length = 0.6, width = 0.5, height = 0.3 }, box, 1e-9)
    check({ length = 0.3, width = 0.6, height = 0.5 }, box, 1e-9)
    check({ length = 0.5, width = 0.3, height = 0.6 }, box, 1e-9)
    check({ cube_side = 2 }, { volume = 8, surface = 24, wall_distance = 2 / 3, face = 4, resonance = C / 8 ^ 0.5 })
  end)

  it("is that of a sphere", function()
    check({ sphere_diameter = 2 }, { volume = 4 * math.pi / 3, surface = 4 * math.pi, wall_distance = 2 / 3,
                                     face = math.pi, span = 2, depth = 2 })
    check({ sphere_diameter = 2 }, { resonance = 2.74370727 * C / (2 * math.pi) }, 3e-6) -- mpmath's root of (x·j1)′
  end)

  it("fits a half wave between two walls", function()
    check({ wall_distance = 0.5 }, { wall_distance = 0.5, resonance = C, depth = 0.5 })
  end)

  it("finds the flat and the slender box of a volume and a surface", function()
    check({ volume = 4, surface = 16 }, { wall_distance = 0.5, resonance = C / 4, face = 4, depth = 1 }) -- 2 × 2 × 1
    check({ volume = 5, surface = 22 }, { span = 26 ^ 0.5 }) -- 1 × 1 × 5
  end)
end)

describe("an opening", function()
  local function opening(inputs) return kernels.compute("enclosure_opening", inputs) end

  -- From spec/support/apertures.py: length, width, frequency, and the cross-sections, diffuse and plane
  local MOMENTS = {
    { 0.15, 0.002, 0.03e9, 1.378e-10, 8.268e-10 }, { 0.15, 0.002, 0.3e9, 1.688e-06, 1.022e-05 },
    { 0.15, 0.002, 0.7e9, 1.910e-04, 1.204e-03 }, { 0.15, 0.002, 0.93e9, 4.100e-03, 2.676e-02 },
    { 0.15, 0.002, 1.5e9, 2.515e-04, 1.687e-03 }, { 0.15, 0.002, 2e9, 7.868e-04, 9.783e-04 },
    { 0.15, 0.002, 3e9, 4.326e-04, 2.104e-03 }, { 0.15, 0.002, 6e9, 1.872e-04, 5.535e-04 },
    { 0.15, 0.015, 0.1e9, 6.709e-08, 4.023e-07 }, { 0.15, 0.015, 0.6e9, 2.691e-04, 1.681e-03 },
    { 0.15, 0.015, 0.9e9, 4.405e-03, 2.883e-02 }, { 0.15, 0.015, 1.5e9, 6.807e-04, 4.270e-03 },
    { 0.15, 0.015, 3e9, 7.426e-04, 3.841e-03 }, { 0.15, 0.015, 6e9, 5.487e-04, 2.224e-03 },
    { 0.15, 0.05, 0.1e9, 2.487e-07, 1.409e-06 }, { 0.15, 0.05, 0.6e9, 1.018e-03, 6.399e-03 },
    { 0.15, 0.05, 0.9e9, 4.418e-03, 2.988e-02 }, { 0.15, 0.05, 1.5e9, 1.714e-03, 9.428e-03 },
    { 0.15, 0.05, 2.2e9, 2.150e-03, 6.781e-03 }, { 0.15, 0.05, 3e9, 2.380e-03, 8.775e-03 },
    { 0.15, 0.05, 4e9, 2.127e-03, 7.297e-03 }, { 0.15, 0.15, 0.1e9, 2.351e-06, 6.508e-06 },
    { 0.15, 0.15, 0.4e9, 8.325e-04, 2.649e-03 }, { 0.15, 0.15, 0.6e9, 5.454e-03, 2.001e-02 },
    { 0.15, 0.15, 0.9e9, 9.245e-03, 4.078e-02 }, { 0.15, 0.15, 1.2e9, 8.240e-03, 3.135e-02 },
    { 0.15, 0.15, 2e9, 7.021e-03, 2.143e-02 }, { 0.15, 0.15, 3e9, 6.313e-03, 2.462e-02 },
  }

  it("follows the method of moments through its resonances", function()
    local BOUNDS = { [0.002] = { 0.5, 0.9 }, [0.015] = { 0.3, 0.3 }, [0.05] = { 1.1, 1.2 }, [0.15] = { 2.2, 3.7 } }
    for _, row in ipairs(MOMENTS) do
      local found, bounds = opening { length = row[1], width = row[2], frequency = row[3] }, BOUNDS[row[2]]
      if row[3] <= 1e8 then bounds = { 0.2, 0.2 } end
      help.near(0, decibels(found.passed / row[4]), bounds[1], table.concat(row, " "))
      help.near(0, decibels(found.entering / row[5]), bounds[2], table.concat(row, " "))
    end
  end)

  it("is Bethe's hole while it is small", function()
    for _, frequency in ipairs { 1, 1e5, 1e8 } do
      local k, alpha = wavenumber(frequency), 0.004 ^ 3 / 6
      local found = opening { diameter = 0.004, count = 3, frequency = frequency }
      assert_close(3 * k ^ 4 * alpha ^ 2 / (2 * math.pi), found.passed, 5e-3)
      assert_close(3 * 4 * k ^ 4 * alpha ^ 2 / (3 * math.pi), found.entering, 5e-3)
      assert_close(3 * Z0 * k * alpha, found.impedance.im)
    end
  end)

  it("is its area once it is large, whichever side is called its length", function()
    local door = opening { length = 0.8, width = 1.9, frequency = 6e9 }
    assert_close(1.52 / 4, door.passed)
    assert_close(1.52, door.entering)
    assert_close(math.pi / 16, opening { diameter = 1, frequency = 6e9 }.passed)
    local size = kernels.compute("opening_size", { length = 0.8, width = 1.9, count = 2 })
    assert.same({ area = 3.04, longest = 1.9 }, size)
  end)
end)

describe("a seam", function()
  local function seam(inputs)
    return kernels.compute("enclosure_seam", help.merge({ length = 40, gap = 2e-4, frequency = 3e9 }, inputs))
  end

  it("is a line of magnetic current while it is long and tight", function()
    local k, z, found = wavenumber(3e9), 0.002 / Z0, seam { resistance = 0.002 }
    assert_close(4 / 15 * k * 40 * z ^ 2, found.passed, 3e-3)
    assert_close(2 / 3 * 40 * z, found.absorbed, 3e-3)
    assert_close(2 * k * 40 * z ^ 2, found.entering, 3e-3)
    assert_close(0.002 * 40 / 2, seam { resistance = 0.002, frequency = 1e6 }.impedance.re, 1e-6)
  end)

  it("has the inductance of the slots between its stitches", function()
    -- The moments above give 150 × 2 mm a polarizability of 0.0331·length³.
    local found = seam { resistance = 0, stitch = 0.015, frequency = 1e6 }
    assert_close(Z0 * wavenumber(1e6) * 0.0331 * 0.015 ^ 2 * 40 / 2, found.impedance.im, 0.02)
  end)

  it("is the capacitor of its overlap where nothing touches", function()
    local reactance = 2e-4 / (2 * math.pi * 3e9 * 8.8541878e-12 * 0.02)
    assert_close(4 / 15 * wavenumber(3e9) * 40 * (reactance / Z0) ^ 2,
      seam { resistance = math.huge, overlap = 0.02 }.passed, 0.1)
  end)

  it("is the open slot without any contact, and never passes more", function()
    math.randomseed(6)
    for _ = 1, 200 do
      local size = { length = help.log_uniform(0.03, 20), frequency = help.log_uniform(1e6, 1e10) }
      local slot = kernels.compute("enclosure_opening", help.merge(size, { width = 2e-4 }))
      assert_close(slot.passed, seam(help.merge(size, { resistance = math.huge })).passed, 1e-3)
      local sewn = seam(help.merge(size, { resistance = help.log_uniform(1e-3, 1e3), stitch = help.uniform(0, 0.03),
                                           overlap = help.pick { 0, 0.002 } }))
      assert.is_true(sewn.passed <= slot.passed and sewn.entering <= slot.entering)
      assert.is_true(sewn.impedance:abs() <= slot.impedance:abs() * (1 + 1e-12))
    end
  end)
end)

describe("a wall", function()
  local function wall(parts, inputs)
    return kernels.compute("enclosure_wall", help.merge({ frequency = 1e9 }, inputs), nil, nil, parts)
  end
  local function sheet(resistance) return { kind = "square", admittance_xx = 1 / resistance } end

  it("has the chain matrix of its parts, from outside", function()
    local phase = wavenumber(1e9) * 0.01
    local found = wall { sheet(2), { thickness = 0.01 } } -- [1, 0; 1/2, 1] times a line of air
    help.near(Z0 * math.sin(phase), found.chain_b.im, 1e-9)
    help.near(math.cos(phase) / 2, found.chain_c.re, 1e-12)
    help.near(math.cos(phase), found.chain_d.re, 1e-9)
    help.near(Z0 * math.sin(phase) / 2, found.chain_d.im, 1e-9)
  end)

  it("has a resistive sheet's diffuse powers", function()
    -- With g = Z0/2R, te passes 1/(1 + g/cos θ)² and tm 1/(1 + g·cos θ)². These are their integrals.
    local g = Z0 / 10
    local te = 1 - 4 * g + 6 * g * g * math.log(1 + 1 / g) - 2 * g * g / (1 + g)
    local tm = 2 / g ^ 2 * (math.log(1 + g) - g / (1 + g))
    local found = wall { sheet(5) }
    assert_close((te + tm) / 2, found.transmittance, 1e-7)
    assert_close(1 / (1 + g) ^ 2, found.normal_transmittance, 1e-12)
  end)

  it("absorbs on the side that is lit", function()
    local lined = { { thickness = 1e-3, conductivity = 5.8e7 }, { thickness = C / 4e9 }, sheet(Z0) }
    assert.is_true(wall(lined).absorptance > 0.7)
    assert.is_true(wall(lined, { lit_from = "outside" }).absorptance < 1e-3)
  end)

  it("counts its weakest direction, however it is turned", function()
    for _, rotation in ipairs { 0, 0.4, math.pi / 4, 2 } do
      local found = wall { { kind = "network", admittance_xx = 10, admittance_yy = 0.1, rotation = rotation } }
      help.near(0.1, found.chain_c, 1e-9)
      assert_close((1 / (1 + 5 * Z0) ^ 2 + 1 / (1 + 0.05 * Z0) ^ 2) / 2, found.normal_transmittance, 1e-9)
    end
  end)

  it("is an inductance where a formula gives only its shielding", function()
    local reactance = 0.3 -- ohms
    local found = kernels.compute("lossless_wall", { se = decibels(1 + (Z0 / (2 * reactance)) ^ 2) })
    assert_close(-1 / reactance, found.chain_c.im)
    assert.equal(0, found.absorptance)
  end)
end)
