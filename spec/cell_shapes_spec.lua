local em = require "emshield"
local help = require "spec.support.help"
local kernels = require "emshield.models.kernels"

describe("`cell` over several shapes", function()
  local function screen(pitch, weave)
    return em.fabric { yarn = { diameter = 3e-4, conductivity = 1e6 }, pitch = pitch, weave = weave or "plain",
      model = "cell", refinement = 1 }
  end

  it("gives on threads just what it gives for each alone, with one that comes twice", function()
    local pitches, threads = { 7e-4, 8e-4, 7e-4, 9e-4, 1.1e-3 }, em.threads()
    finally(function() em.threads(threads) end)
    em.threads(3)
    local together = screen(pitches, "101010/010101"):se { frequency = 1e8, angle = 0.5 }
    em.threads(1)
    local in_turn = screen(pitches, "1010/0101"):se { frequency = 1e8, angle = 0.5 } -- with set-ups of its own
    assert.same({ in_turn.se:totable(), in_turn.error:totable() }, { together.se:totable(), together.error:totable() })
    for k, pitch in ipairs(pitches) do
      help.near(screen(pitch):se { frequency = 1e8, angle = 0.5 }.se, together.se[k], 1e-10)
    end
  end)

  it("solves a weave far from its set-up's size as it does the same paths at their own", function()
    for _, pitch in ipairs { 4e-5, 2e-2 } do
      local d = 0.3 * pitch
      local yarn = em.yarn { diameter = d, conductivity = 1e6, coating = 0.05 * d }
      local wave = { frequency = em.logspace(1e2, 1e7, 6) / pitch, angle = 1, polarization = "tm", refinement = 1 }
      local rows = em.fabric { yarn = yarn, pitch = pitch, weave = "1", contact_resistance = 5e3, model = "cell" }
      local paths = em.cell { period = pitch, contact_resistance = 5e3, paths = {
        { yarn = yarn, points = { { 0, 0, d / 2 }, { pitch, 0, d / 2 } } },
        { yarn = yarn, points = { { 0, 0, -d / 2 }, { 0, pitch, -d / 2 } } } } }
      local found, expected = rows:se(wave), paths:se(wave)
      for k = 1, 6 do
        help.near(expected.se[k], found.se[k], 1e-3)
        help.near(expected.error[k], found.error[k], 1e-3)
      end
    end
  end)

  -- A bend of curvature κ raises a round wire's conductance by (κ·radius)²/4, as in a torus. Torsion adds nothing at
  -- that order.
  it("gives a helix its resistance, though the frame along it twists", function()
    local coil, rise, radius, points = 2.5e-4, 1e-3 / (2 * math.pi), 7.5e-5, {}
    for k = 0, 24 do
      local turn = k * math.pi / 12
      points[k + 1] = { rise * turn, coil * math.cos(turn), coil * math.sin(turn) }
    end
    local helix = em.cell { period = { 1e-3, 2e-3 },
      paths = { { yarn = { diameter = 2 * radius, conductivity = 1e6 }, points = points } } }
    local squared = coil ^ 2 + rise ^ 2
    local conductance = 1e6 * math.pi * radius ^ 2 / (2 * math.pi * math.sqrt(squared))
      * (1 + (radius * coil / squared) ^ 2 / 4)
    help.near(20 * math.log(1 + 376.7303 / 2 * conductance / 2, 10),
      helix:se { frequency = 1e3, polarization = "tm", refinement = 1 }.se, 0.005)
  end)

  it("adds twice the change from the rough solve to the error at an angle", function()
    local found = kernels.compute("cell_limits", { frequency = 1e9, error = 0.1, wavelengths = 0.01,
      fine_se = em.array { 40, 40, math.huge }, rough_se = em.array { 39.75, 41, math.huge } }).error
    for k, expected in ipairs { 0.6, 2.1, 0.1 } do help.near(expected, found[k], 1e-12) end
  end)

  it("names the user's own sizes when it refuses a shape", function()
    local tight = em.fabric { yarn = { diameter = 0.03, conductivity = 1e6 }, pitch = 0.05, weave = "plain" }
    help.fails(function() tight:se { frequency = 1e6, model = "cell" } end, "jammed", "needs 51.96 mm")
  end)

  it("raises the error of a shape on a thread, and works afterwards", function()
    local threads = em.threads()
    finally(function() em.threads(threads) end)
    em.threads(2)
    local cloth = screen { 7e-4, 8e-4 }
    local before = cloth:se { frequency = 1e8 }.se:totable()
    help.fails(function() cloth:se { frequency = 1e-300 } end, "overflow")
    assert.same(before, cloth:se { frequency = 1e8 }.se:totable())
  end)

  it("stops on Ctrl-C while threads are at work #process", function()
    local script = help.file("long.lua", [[local em = require "emshield"
      em.threads(2)
      em.models.cell { frequency = 1e9, diameter = 3e-4, pitch = em.linspace(1e-3, 2e-3, 500), conductivity = 1e7,
        weave = "satin 5", refinement = 3 }]])
    local code, output = help.shell("timeout --foreground --preserve-status -k 8 -s INT 0.4 lua5.4 " .. script)
    assert.equal(1, code)
    assert.matches("interrupted", output)
  end)
end)
