-- The kernels in csrc/enclosure, each against values that were found another way.
local kernels = require "emshield.models.kernels"

local C = 299792458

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
