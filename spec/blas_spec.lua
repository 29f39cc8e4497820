local help = require "spec.support.help"

describe("OpenBLAS #process", function()
  -- `cell` calls it itself. `grating` and a fit call BLAS through GSL.
  local SCRIPT = [[
    local em = require "emshield"
    em.threads(%d)
    local f = em.logspace(1e6, 1e9, 300)
    local cloth = em.fabric { yarn = { diameter = 3e-4, conductivity = 1e7 }, pitch = 1e-3, weave = "plain" }
    local row = em.models.grating { frequency = f, pitch = 1e-3, radius = 3e-4, conductivity = 1e7 }
    local fit = em.fit(em.layer { thickness = 1e-5, conductivity = 1e5 }, em.measurement { frequency = f, se = row.se },
      { free = { conductivity = { 1e2, 1e9 } } })
    local cell = cloth:se { frequency = 1e8, model = "cell", refinement = 1 }
    print(("%%.17g %%.17g %%.17g"):format(cell.se, row.se:mean(), math.log(fit.values.conductivity)))]]

  local function answers(threads, settings)
    local script = help.file("script.lua", SCRIPT:format(threads))
    return help.succeeds(("%s timeout -s KILL 60 lua5.4 %s"):format(settings, script))
  end

  local usual
  setup(function() usual = answers(1, "") end)

  it("is called by one thread at a time in its serial build", function()
    local serial = help.folder() .. "/serial.so"
    help.succeeds(("cc -shared -fPIC spec/support/serial_blas.c -o %s -ldl"):format(serial))
    assert.equal(usual, answers(4, "LD_PRELOAD=" .. serial))
  end)

  it("is done without where the memory has no room for its buffers", function()
    for _, limit in ipairs { "ulimit -v 160000;", "ulimit -d 100000;", "ulimit -v 520000;" } do
      local expected = usual:gmatch("%S+")
      for found in answers(2, limit):gmatch("%S+") do help.near(tonumber(expected()), tonumber(found), 1e-6) end
      assert.is_nil(expected())
    end
  end)
end)
