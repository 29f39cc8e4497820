local em = require "emshield"
local help = require "spec.support.help"

local near, uniform, log_uniform, Z0 = help.near, help.uniform, help.log_uniform, 376.730313461771
local f = em.logspace(1e5, 4e10, 11)

local function random_layer()
  return em.layer { thickness = log_uniform(1e-7, 1e-2), conductivity = help.pick { 0, log_uniform(1e-3, 1e6) },
                    eps_r = em.complex(uniform(1, 10), -uniform(0, 1)),
                    mu_r = help.pick { 1, em.complex(uniform(1, 50), -uniform(0, 5)) } }
end

local function random_parts(directional)
  local parts = {}
  for k = 1, math.random(1, 6) do
    parts[k] = math.random() < 0.6 and random_layer()
      or not directional and em.sheet { resistance = log_uniform(0.01, 1e4) }
      or em.sheet { warp_resistance = help.pick { math.huge, log_uniform(0.01, 1e4) },
      weft_resistance = log_uniform(0.01, 1e4), rotation = uniform(-3, 3) }
  end
  return parts
end

local function random_wave()
  return help.merge({ frequency = f, angle = uniform(0, 1.5) },
    help.pick { { polarization = "te" }, { polarization = "tm" }, {}, { azimuth = uniform(-3, 3) } })
end

local function property(name, check)
  it(name, function()
    for seed = 1, 100 do
      math.randomseed(seed)
      check(random_parts(seed % 2 == 0), random_wave())
    end
  end)
end

local function with_part(parts, place, ...)
  local longer = table.move(parts, 1, #parts, 1, {})
  for k, part in ipairs { ... } do table.insert(longer, place + k - 1, part) end
  return em.stack(longer)
end

---The share of the incident power that each layer turns to heat: Simpson's rule over ε″|E|² + μ″|H|², from fields
---that are carried back from the far face. They are in units where the impedance of air is 1.
local function dissipation(layers, wave)
  local STEPS, j, is_te = 400, em.complex(0, 1), wave.polarization == "te"
  local k, sine, cosine = 2 * math.pi * wave.frequency / 299792458, math.sin(wave.angle), math.cos(wave.angle)
  local air = is_te and 1 / cosine or cosine
  local e, h, heat = em.complex(1, 0), em.complex(1 / air, 0), {}
  for index = #layers, 1, -1 do
    local layer = layers[index]
    local eps, mu = layer.eps_r - j * layer.conductivity * Z0 / k, em.complex(0, 0) + layer.mu_r
    local normal, step = (eps * mu - sine ^ 2):sqrt(), k * layer.thickness / STEPS
    local impedance, turn = is_te and mu / normal or normal / eps, (j * normal * step):exp()
    local forward, backward, sum = (e + impedance * h) / 2, (e - impedance * h) / 2, 0
    for n = 0, STEPS do
      e, h = forward + backward, (forward - backward) / impedance
      local e_normal, h_normal = is_te and 0 or (sine * h / eps):abs(), is_te and (sine * e / mu):abs() or 0
      local loss = -eps.im * (e:abs() ^ 2 + e_normal ^ 2) - mu.im * (h:abs() ^ 2 + h_normal ^ 2)
      sum = sum + loss * ((n == 0 or n == STEPS) and 1 or 2 + 2 * (n % 2))
      forward, backward = forward * turn, backward / turn
    end
    heat[index] = sum * step / 3
  end
  local incident = ((e + air * h) / 2):abs() ^ 2 / air
  for index, power in ipairs(heat) do heat[index] = power / incident end
  return heat
end

describe("over random stacks,", function()
  it("each layer absorbs what its fields dissipate, and with R and T that is all the power", function()
    for seed = 1, 40 do
      math.randomseed(seed)
      local wave = { frequency = log_uniform(1e8, 1e10), angle = uniform(0, 1.4),
        polarization = help.pick { "te", "tm" }, outputs = { "reflectance", "transmittance", "layer_absorptance" } }
      local layers = {}
      for k = 1, math.random(1, 4) do
        layers[k] = random_layer():with { thickness = log_uniform(1e-5, 1e-3), conductivity = log_uniform(1e-2, 30) }
      end
      local result, heat = em.stack(layers):se(wave), dissipation(layers, wave)
      near(heat, result.layer_absorptance, 1e-8)
      near(1, result.reflectance + result.transmittance + em.array(heat):sum(), 1e-8)
    end
  end)

  property("no part has gain, and the parts' absorption sums to A", function(parts, wave)
    local result = em.stack(parts):se(wave)
    local total = 0
    for _, share in ipairs(em.stack(parts):se(help.merge(wave,
      { outputs = { "layer_absorptance" } })).layer_absorptance) do
      assert.is_true(share:min() > -1e-12)
      total = total + share
    end
    near(result.absorptance, total, 1e-10)
  end)

  property("transmission is reciprocal", function(parts, wave)
    local reversed = {}
    for k, part in ipairs(parts) do reversed[#parts + 1 - k] = part end
    wave = { frequency = f, angle = wave.angle, polarization = help.pick { "te", "tm" } }
    local forward, backward = em.stack(parts):se(wave), em.stack(reversed):se(wave)
    near(0, (forward.s21 - backward.s21):abs() / (forward.transmittance + backward.transmittance + 1e-280):sqrt(), 1e-8)
    near(forward.s22, backward.s11, 1e-10)
    wave.polarization = nil
    near(em.stack(parts):se(wave).se, em.stack(reversed):se(wave).se, 1e-7)
  end)

  property("splitting a layer changes nothing", function(parts, wave)
    local layer, share, place = random_layer(), uniform(0, 1), math.random(#parts + 1)
    local split = with_part(parts, place, layer:with { thickness = share * layer.thickness },
      layer:with { thickness = (1 - share) * layer.thickness })
    near(with_part(parts, place, layer):se(wave).se, split:se(wave).se, 1e-7)
  end)

  property("rotating an isotropic sheet changes nothing", function(parts, wave)
    local ohms, place = log_uniform(0.01, 1e3), math.random(#parts + 1)
    -- A hair apart, so that the sheet takes the path of a directional one.
    local turned = em.sheet { warp_resistance = ohms, weft_resistance = ohms * (1 + 1e-12), rotation = uniform(-3, 3) }
    near(with_part(parts, place, em.sheet { resistance = ohms }):se(wave).se,
      with_part(parts, place, turned):se(wave).se, 1e-7)
  end)

  property("a sheet is the limit of a thin layer", function(parts, wave)
    local ohms, place = log_uniform(0.1, 1e3), math.random(#parts + 1)
    local film = em.layer { thickness = 1e-14, conductivity = 1e14 / ohms }
    near(with_part(parts, place, em.sheet { resistance = ohms }):se(wave).se, with_part(parts, place, film):se(wave).se,
      1e-6)
  end)
end)

describe("a stack", function()
  local ply = em.sheet { warp_resistance = math.huge, weft_resistance = 0.1 }
  local full = 20 * math.log(1 + Z0 / 0.2, 10)

  it("of weft-only plies goes from 3 dB to full shielding", function()
    local se = em.stack { ply, ply:with { rotation = { 0, math.pi / 2 } } }:se { frequency = 1e9 }.se
    near({ 10 * math.log(2, 10), full }, se, 1e-6)
  end)

  it("follows Malus's law", function()
    near(math.cos(0.6) ^ 2, ply:with { weft_resistance = 1e-9 }:se { frequency = 1e9, azimuth = 0.6 }.transmittance,
      1e-10)
  end)

  it("is clear at half a wavelength, and at Brewster's angle", function()
    near(0, em.layer { thickness = em.constants.c / 4e9, eps_r = 4 }:se { frequency = 1e9 }.se, 1e-12)
    near(0, em.layer { thickness = 0.03, eps_r = 4 }:se { frequency = f, angle = math.atan(2),
      polarization = "tm" }.reflectance, 1e-25)
  end)

  it("averages a sheet over a diffuse field as the closed form does", function()
    local a = Z0 / (2 * 50) -- T = (c/(c + a))² for te and 1/(1 + ac)² for tm, weighted by 2c
    local te = 1 - 4 * a + 6 * a ^ 2 * math.log(1 + 1 / a) - 2 * a ^ 2 / (1 + a)
    local tm = 2 / a ^ 2 * (math.log(1 + a) - a / (1 + a))
    near((te + tm) / 2, em.sheet { resistance = 50 }:se { frequency = 1e9, source = "diffuse" }.transmittance, 1e-9)
    local turned = ply:with { rotation = { 0, 0.7 } }:se { frequency = 1e9, source = "diffuse" }.se
    near(turned[1], turned[2], 1e-6)
  end)

  it("nests, repeats, and stays finite with 10,000 layers and at grazing incidence", function()
    local leaf = em.layer { thickness = 1e-7, metal = "copper" }
    local deep = em.stack { em.stack { leaf, times = 100 }, times = 100 }
    near(leaf:with { thickness = 1e-3 }:se { frequency = f }.se, deep:se { frequency = f }.se, 1e-6)
    assert.is_true(deep:se { frequency = 1e9, angle = "90 deg" }.se > 4000)
    near(0, em.layer { thickness = 1 }:se { frequency = 1e9, angle = "90 deg" }.se, 1e-9)
  end)

  it("meets `foil` near a dipole", function()
    for _, source in ipairs { "electric", "magnetic" } do
      local wave = { frequency = f, source = source, distance = 0.1 }
      local slab = { thickness = 1e-5, conductivity = 1e6 }
      near(em.models.foil(help.merge(wave, slab)).se, em.layer(slab):se(wave).se, 1e-9)
    end
  end)

  it("warns when it is deep beside a dipole's distance", function()
    help.warns(em.layer { thickness = 0.05 }:se { frequency = 1e6, source = "magnetic", distance = 0.1 }, "too close")
  end)

  it("knows waveguides by name", function()
    local slab = em.layer { thickness = 5e-3, eps_r = 6 }
    assert.equal(slab:se { frequency = 1e10, waveguide = "22.86 mm" }.se,
      slab:se { frequency = 1e10, waveguide = "wr90" }.se)
  end)

  it("says why a combination has no meaning", function()
    help.fails(function() ply:se { frequency = 5e9, waveguide = "WR-90" } end, "cut-off")
    help.fails(function() ply:se { frequency = 1e10, waveguide = "WR-90", angle = 0.1 } end, "fixes the angle")
    help.fails(function() ply:se { frequency = 1e9, source = "diffuse", polarization = "te" } end, "every angle")
    help.fails(function() ply:se { frequency = 1e6, source = "loop", radius = 0.1, distance = 0.1 } end, "directional")
    help.fails(function() ply:se { frequency = 1e9, angle = 30 } end, '"30 deg"')
  end)
end)

describe("a material", function()
  local function se(eps_r, more)
    return em.layer(help.merge({ thickness = 0.01, eps_r = eps_r }, more or {})):se { frequency = 2e9 }.se
  end
  local expected = se(em.complex(4, -2))

  it("may be a loss tangent, a relaxation, a table or a function", function()
    near(expected, se(4, { loss_tangent = 0.5 }), 1e-12)
    near(expected, se(em.debye { static = 6, infinite = 2, relaxation_time = 1 / (2 * math.pi * 2e9) }), 1e-12)
    near(expected, se(em.tabulated { frequency = { 1e9, 3e9 }, value = { em.complex(5, -1), em.complex(3, -3) } }),
      1e-12)
    near(expected, se(function(hertz) return em.complex(4, -hertz / 1e9) end), 1e-12)
  end)

  it("is never extrapolated, and has no gain", function()
    help.fails(function() se(em.tabulated { frequency = { 1e6, 1e9 }, value = { 4, 3 } }) end, "not extrapolated")
    help.fails(function() se(em.complex(4, 0.1)) end, "gain", "e^(+jωt)")
    help.fails(function() se(function() return em.complex(4, 0.1) end) end, "gain")
  end)
end)
