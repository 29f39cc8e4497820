local em = require "emshield"
local help = require "spec.support.help"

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
