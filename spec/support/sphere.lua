-- Mie's series for the field inside a thin resistive sphere: an exact enclosure to hold the power balance against.
local em = require "emshield"

local sphere = {}

---The Riccati–Bessel functions ψ = x·j_n(x) and χ = x·y_n(x), from order −1 to `orders` + 1.
---ψ starts from Sonine's integral over our J_n and runs down in order, and χ runs up, as each is stable that way.
function sphere.riccati(x, orders)
  local STEPS = 8 -- of the midpoint rule
  local function sonine(n)
    local sum = 0
    for step = 1, STEPS do
      local sine = math.sin(math.pi / 2 * (step - 0.5) / STEPS)
      sum = sum + em.bessel.J(n, x * sine).re * sine ^ (n + 1)
    end
    return x * sum * math.pi / 2 / STEPS
  end
  local top = orders + 12 -- what the rule misses there has died away by `orders`
  local psi, chi = { [top + 1] = sonine(top + 1), [top] = sonine(top) }, { [-1] = x:sin(), [0] = -x:cos() }
  for n = top, 0, -1 do psi[n - 1] = (2 * n + 1) / x * psi[n] - psi[n + 1] end
  local amplitude = (psi[0] * psi[0] + psi[-1] * psi[-1]):sqrt() -- sin² + cos²
  for n = -1, top do psi[n] = psi[n] / amplitude end
  for n = 0, orders do chi[n + 1] = (2 * n + 1) / x * chi[n] - chi[n - 1] end
  return psi, chi
end

---1/|1 + coupling·f·(f − jg)|²: the power inside over that without the sphere, for one mode.
local function passed(coupling, f, g)
  local real, imaginary = 1 + coupling * f * f, coupling * f * g
  return 1 / (real * real + imaginary * imaginary)
end

---The energy inside over that which the same volume holds in the open, at each x = k·radius, for each resistance.
function sphere.energy(x, resistances)
  local orders = math.ceil(x:max()) + 8
  local psi, chi = sphere.riccati(x, orders)
  local energies = {}
  for n = 1, orders do
    local dpsi, dchi = psi[n - 1] - n / x * psi[n], chi[n - 1] - n / x * chi[n]
    local held = (x * (psi[n] * psi[n] - psi[n - 1] * psi[n + 1]) + psi[n] * dpsi) * 0.75 * (2 * n + 1) / (x * x * x)
    for index, resistance in ipairs(resistances) do
      local coupling = em.constants.z0 / resistance
      local magnetic, electric = passed(coupling, psi[n], chi[n]), passed(coupling, dpsi, dchi)
      energies[index] = (energies[index] or 0) + held * (magnetic + electric)
    end
  end
  return energies
end

---The magnetic field outside over that at the centre, in dB, where only the first magnetic mode has any.
function sphere.at_centre(x, resistance)
  local psi, chi = sphere.riccati(x, 4)
  return -10 * passed(em.constants.z0 / resistance, psi[1], chi[1]):log10()
end

return sphere
