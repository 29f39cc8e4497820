local em = require "emshield"
local help = require "spec.support.help"
local slabs = require "spec.support.slabs"

local near, merge = help.near, help.merge

describe("a fit in a holder", function()
  local layer = em.layer { thickness = "2 mm" }
  local options = { waveguide = "WR-90", free = { eps_r = { 1, 100 }, loss_tangent = { 0, 1 } } }
  local lengths = { before = "3 mm", after = "5 mm" }
  local slab = { frequency = slabs.X_BAND, thickness = 2e-3, eps_r = em.complex(12, -0.6), waveguide = slabs.WR90,
                 before = 3e-3, after = 5e-3 }
  local exact = slabs.measured(slab)
  math.randomseed(13)
  local noisy = slabs.measured(merge(slab, { noise = 0.002 }))

  for _, to in ipairs { "se", "s21", "s11", { "s11", "s21" } } do
    it("takes the empty lengths out of " .. (to[1] and "both" or to) .. ", and then has no doubts", function()
      local fit = em.fit(layer, exact, merge(options, lengths, { to = to }))
      near({ 12, 0.05 }, { fit.values.eps_r, fit.values.loss_tangent }, 1e-6)
      fit = em.fit(layer, noisy, merge(options, lengths, { to = to }))
      near(12, fit.values.eps_r, 4 * fit.errors.eps_r)
      assert.same({}, fit.warnings)
    end)
  end

  it("finds the lengths if they are free, or takes each measurement's own", function()
    local free = merge(options.free, { before = { 0, "10 mm" }, after = { 0, "10 mm" } })
    local values = em.fit(layer, exact, merge(options, { to = { "s11", "s21" }, free = free })).values
    near({ 12, 3, 5 }, { values.eps_r, 1e3 * values.before, 1e3 * values.after }, 1e-6)
    local moved = { measurement = slabs.measured(merge(slab, { before = 0.02 })), before = "20 mm" }
    near(0, em.fit(layer, { exact, moved }, merge(options, lengths, { to = { "s11", "s21" } })).rms, 1e-8)
  end)

  it("needs S11 to tell ε from μ", function()
    local magnetic = slabs.measured(merge(slab, { eps_r = 9, mu_r = 2, frequency = em.array { 1e10 } }))
    local fit = em.fit(layer, magnetic, merge(options, lengths,
      { to = { "s11", "s21" }, free = { eps_r = { 1, 15 }, mu_r = { 1, 3 } } }))
    near({ 9, 2 }, { fit.values.eps_r, fit.values.mu_r }, 1e-6)
  end)

  it("says how much empty line it was not told of", function()
    help.warns(em.fit(layer, exact, merge(options, { to = "s21" })), "far better with 8 mm more empty line")
    help.warns(em.fit(layer, exact, options), "only if the holder has 8 mm of empty line")
    help.warns(em.fit(layer, exact, merge(options, { to = { "s11", "s21" }, before = "5 mm", after = "3 mm" })),
      "check the holder's empty lengths")
  end)

  it("by magnitude checks itself against the phases", function()
    local sheet = slabs.measured { frequency = slabs.X_BAND, thickness = 2e-3, eps_r = em.complex(30, -30) }
    local wrong = em.fit(em.sheet { resistance = 1 }, sheet, { free = { resistance = { 1, 1e3 } }, before = 0 })
    help.warns(wrong, "misses the phase of S21")
    near(math.sqrt((sheet.s21:arg() ^ 2):mean()), wrong.curves[1].phase_error, 1e-9) -- a sheet has no phase
    help.warns(wrong, "misses |S11|")
  end)

  it("names what cannot be done", function()
    local function refuses(measured, changes, phrase)
      help.fails(function() em.fit(layer, measured, merge(options, changes)) end, phrase)
    end
    refuses(exact, { band = { "1 GHz", "9 GHz" } }, "reaches outside")
    refuses(exact, { band = { 8.2, 12.4 } }, '"12.4 GHz"')
    refuses(exact, { waveguide = "WR-42" }, "below its cut-off")
    refuses(exact, { to = { "se", "s11" } }, "fitted together")
    refuses(exact, { weighted = true }, "no spread")
    refuses(exact, { free = { before = { 0, 1 } } }, "magnitudes do not depend")
    refuses(em.measurement { frequency = exact.frequency, s21 = exact.s21 }, { to = "s11" }, "no complex S11")
    help.fails(function() em.fit(layer, exact, { free = options.free, angle = 1, before = 0.1 }) end, "no 'angle'")
  end)
end)
