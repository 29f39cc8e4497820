local em = require "emshield"
local deferred = require "emshield.support.deferred"
local help = require "spec.support.help"

local near, cx, merge = help.near, em.complex, help.merge
local LAWS = { "maxwell_garnett", "bruggeman" }

local function value(fields, frequency)
  return deferred.resolve({ eps_r = em.mixture(fields) }, frequency or 1e9, "test").eps_r
end

describe("em.mixture", function()
  -- In 60 digits, with the depolarization factors by quadrature, Sihvola's form of Maxwell Garnett's law, and the root
  -- of Bruggeman's polynomial whose phase lies between those of the constituents.
  for _, row in ipairs {
    { "fibre", 50, 0.004, cx(10, -1800), cx(3.8949141149798607, -1.2961169115642706),
      cx(3.543238578777844, -1.3509004925469907) },
    { "fibre", 50, 0.05, cx(10, -1e9), cx(35.71669040125782, -0.6614827288531279),
      cx(4.86101146070337, -10699346.196702136) },
    { "flake", 200, 0.03, cx(10, -1800), cx(14.92327030511662, -5.0551301775072925),
      cx(5.361408906793413, -18.54837757714379) },
    { "flake", 1.0004, 0.4, cx(-30, -2), cx(11.830481923832563, -0.7180760951962188),
      cx(-0.8219471143740092, -6.4075833432949025) },
  } do
    it(("has the reference values for a %s of %g at a loading of %g"):format(table.unpack(row)), function()
      for k, law in ipairs(LAWS) do
        near(1, value { law = law, shape = row[1], aspect_ratio = row[2], loading = row[3], filler = row[4],
          host = cx(2.7, -0.05) } / row[4 + k], 1e-11, law)
      end
    end)
  end

  it("solves the spheres' equations, with a conductivity", function()
    local host, phi, f = 2.7, em.linspace(0, 1, 21), 3e9
    local filler = cx(10, -100 / (2 * math.pi * f * em.constants.eps0))
    local fields = { host = host, filler = { eps_r = 10, conductivity = 100 }, loading = phi }
    near(host + 3 * phi * host * (filler - host) / (filler + 2 * host - phi * (filler - host)),
      value(merge(fields, { law = "maxwell_garnett" }), f), 1e-9)
    local eps = value(merge(fields, { law = "bruggeman" }), f)
    near(0, phi * (filler - eps) / (filler + 2 * eps) + (1 - phi) * (host - eps) / (host + 2 * eps), 1e-13)
    assert.is_true(eps.im:max() <= 0 and eps.re:min() > 0)
    near(eps, value(merge(fields, { law = "bruggeman", shape = "fibre", aspect_ratio = 1 }), f), 1e-9)
  end)

  it("conducts from a third for spheres, and from far less for fibres", function()
    local function conductivity(fields)
      local eps = value(merge({ law = "bruggeman", host = 3, filler = { conductivity = 1e6 } }, fields), 1)
      return -eps.im * 2 * math.pi * em.constants.eps0
    end
    near({ 0, 1e6 * (3 * 0.4 - 1) / 2 }, conductivity { loading = { 0.33, 0.4 } }, 1e-6)
    local along = (math.log(2 * 1000) - 1) / 1000 ^ 2 -- of a slender spheroid
    local about_threshold = 4.5 * along * em.array { 0.99, 1.01 }
    local fibres = conductivity { shape = "fibre", aspect_ratio = 1000, loading = about_threshold }
    assert.is_true(fibres[1] < 1e-6 and fibres[2] > 1e-2)
  end)

  it("gives a foam a real value, which takes a loss tangent", function()
    local foam = em.mixture { law = "maxwell_garnett", host = 2.5, filler = 1, loading = "90 %" }
    local function se(eps_r)
      return em.layer { thickness = 0.1, eps_r = eps_r, loss_tangent = 0.1 }:se { frequency = 1e9 }
    end
    near(se(2.5 - 3 * 0.9 * 2.5 * 1.5 / (6 + 0.9 * 1.5)).se, se(foam).se, 1e-12)
  end)

  it("gives a layer ε and μ from one loading", function()
    local fields = { law = "bruggeman", loading = 0.3 }
    local iron = merge(fields, { host = 2.7, filler = { eps_r = 30, mu_r = cx(20, -9) } })
    local function s21(material)
      return em.layer(merge(material, { thickness = 3e-3 })):se { frequency = 5e9 }.s21
    end
    local eps = value(merge(fields, { host = 2.7, filler = 30 }))
    local mu = value(merge(fields, { host = 1, filler = cx(20, -9) }))
    near(s21 { eps_r = eps, mu_r = mu }, s21 { eps_r = em.mixture(iron) }, 1e-13)
    local as_in_json = merge(fields, { type = "mixture", host = 1, filler = { mu_r = cx(20, -9) } })
    near(s21 { mu_r = mu }, s21 { mu_r = as_in_json }, 1e-13)
    local foamed = em.mixture { law = "bruggeman", host = em.mixture(iron), filler = 1, loading = 0 }
    near(s21 { eps_r = eps, mu_r = mu }, s21 { eps_r = foamed }, 1e-13)
    help.fails(function() s21 { mu_r = em.mixture(iron) } end, "gives 'eps_r' too")
    help.fails(function() s21 { mu_r = em.mixture(merge(fields, { host = 1, filler = { conductivity = 5 } })) } end,
      "gives only eps_r")
  end)

  it("has a loading that can be swept, fitted and designed", function()
    local f = em.linspace(8e9, 12e9, 9)
    local layer = em.layer { thickness = 2e-3, eps_r = em.mixture { law = "bruggeman", host = 2.7,
      filler = { eps_r = 10, conductivity = 100 }, loading = 0.41 } }
    local se, bounds = layer:se { frequency = f }.se, { ["eps_r.loading"] = { 0, 1 } }
    local other = layer:with { ["eps_r.loading"] = 0.1 }
    near(se, em.sweep(other, { frequency = f, over = { { "eps_r.loading", { 0.2, 0.41 } } } }).se:slice(10, 18), 1e-12)
    local fit = em.fit(other:with { ["eps_r.filler.conductivity"] = 1 }, em.measurement { frequency = f, se = se },
      { free = merge(bounds, { ["eps_r.filler.conductivity"] = { 1, 1e3 } }) })
    near({ 0.41, 100 }, { fit.values["eps_r.loading"], fit.values["eps_r.filler.conductivity"] }, 1e-4)
    near(0.41, em.design(other, { frequency = f, target = se:min(), vary = bounds, minimize = "eps_r.loading" })
      .values["eps_r.loading"], 1e-9)
    near(2.7, em.fit(layer, em.measurement { frequency = f, se = se }, { free = { ["eps_r.host"] = { 1, 9 } } })
      .values["eps_r.host"], 1e-6)
  end)

  it("warns where Maxwell Garnett's particles would touch", function()
    local function se(loading)
      return em.layer { thickness = 1e-3, eps_r = em.mixture { law = "maxwell_garnett", host = 3,
        filler = { conductivity = 1e3 }, loading = loading } }:se { frequency = 1e9 }
    end
    help.warns(se(0.5), "1.5 times that at which such particles form a network")
    assert.same({}, se(0.3).warnings)
  end)

  it("warns of fibres and flakes from the loading at which Bruggeman's mixture of them conducts", function()
    -- Depolarization factors of 0.020286 and 0.860804 along the axis, by quadrature, for spheroids of 10 to 1.
    for shape, threshold in pairs { fibre = 0.077749, flake = 0.130821 } do
      for _, ratio in ipairs { 0.99, 1.01 } do
        local fields = { host = 3, filler = { conductivity = 1e6 }, shape = shape, aspect_ratio = 10,
          loading = ratio * threshold }
        assert.equal(ratio > 1, -value(merge(fields, { law = "bruggeman" }), 1).im > 1e9)
        local layer = em.layer { thickness = 1e-3, eps_r = em.mixture(merge(fields, { law = "maxwell_garnett" })) }
        assert.equal(ratio > 1, layer:se { frequency = 1 }.warnings[1] ~= nil)
      end
    end
  end)

  it("names what is wrong", function()
    local function with(fields)
      return function() value(merge({ law = "bruggeman", host = 2, filler = 9, loading = 0.2 }, fields)) end
    end
    help.fails(with { loading = 28 }, "'loading'")
    help.fails(with { shape = "fibre" }, "'aspect_ratio' is missing")
    help.fails(with { filler = { conductivty = 1 } }, "did you mean 'conductivity'")
    help.fails(with { filler = "copper" }, "eddy currents")
    help.fails(with { filler = em.library.metals.nickel }, "eddy currents")
    help.fails(with { host = function() return cx(2, 1) end }, "host", "gain")
    help.fails(function() em.mixture { host = 2, filler = 9, loading = 0.2 } end, "'law' is missing")
  end)
end)
