-- What a measurement records of how it was made.
local em = require "emshield"

describe("a measurement", function()
  local typed = { frequency = { 1e9, 2e9 }, s21 = { em.complex(0, 0.3), 0.1 } }
  local function with(fields)
    for name, value in pairs(typed) do fields[name] = value end
    return em.measurement(fields)
  end

  it("keeps its holder, its guide or its angle", function()
    assert.equal("d4935", em.read("spec/inputs/load.s2p", { fixture = "d4935" }).fixture)
    assert.equal("d4935", em.read({ "spec/inputs/load.s2p", "spec/inputs/load.s2p" }, { fixture = "d4935" }).fixture)
    assert.near(0.02286, em.read("spec/inputs/load.s2p", { waveguide = "WR-90" }).waveguide, 1e-12)
    local oblique = with { angle = "30 deg", polarization = "te" }
    assert.near(math.pi / 6, oblique.angle, 1e-12)
    assert.equal("te", oblique.polarization)
    assert.is_nil(with({}).angle)
  end)

  it("refuses two waves", function()
    assert.error_matches(function() with { waveguide = "WR-90", angle = 0.1 } end, "'angle' has no meaning")
    assert.error_matches(function() with { waveguide = "WR-90", fixture = "d4935" } end, "'waveguide' has no meaning")
  end)

  it("takes s11, which stands for s22 too", function()
    local m = with { s11 = { em.complex(-0.6, 0.3), -0.9 } }
    assert.near(0.45, m.reflectance[1], 1e-12)
    assert.near(0.46, m.absorptance[1], 1e-12)
    assert.equal(0.3, m.s22.im[1])
    assert.equal(0.5, with({ s11 = { 0.1, 0.2 }, s22 = { 0.4, 0.5 } }).s22.re[2])
    assert.error_matches(function() with { s11 = { 0.1 } } end, "'s11' has 1 values for 2")
    assert.error_matches(function() with { s22 = { 0.1, 0.2 } } end, "needs 's11'")
  end)
end)
