-- Synthetic two-ports of slabs in a holder, from chain matrices and so independently of the library's solvers.
local em = require "emshield"
local help = require "spec.support.help"

local slabs = { WR90 = 0.02286, X_BAND = em.linspace(8.2e9, 12.4e9, 43) }

local J = em.complex(0, 1)

function slabs.gaussian() return math.sqrt(-2 * math.log(1 - math.random())) * math.cos(2 * math.pi * math.random()) end

local function noise(count, size)
  local list = {}
  for i = 1, count do list[i] = em.complex(slabs.gaussian(), slabs.gaussian()) * size / math.sqrt(2) end
  return em.array(list)
end

---Of { frequency, thickness, eps_r, mu_r, waveguide (a width), before, after, noise, floor }: S11, S21, S12, S22.
function slabs.scattering(slab)
  local f, mu = slab.frequency, slab.mu_r or 1
  local k0, cutoff = 2 * math.pi * f / em.constants.c, math.pi / (slab.waveguide or math.huge)
  local empty = J * (k0 ^ 2 - cutoff ^ 2):sqrt()
  local gamma = (cutoff ^ 2 - k0 ^ 2 * slab.eps_r * mu * em.complex(1)):sqrt()
  local z, sinh = mu * empty / gamma, (gamma * slab.thickness):sinh()
  local t = 2 / (2 * (gamma * slab.thickness):cosh() + (z + 1 / z) * sinh)
  local r = t * (z - 1 / z) * sinh / 2
  local first, second = (-empty * (slab.before or 0)):exp(), (-empty * (slab.after or 0)):exp()
  local function reflected(way) return r * way * way + noise(#f, slab.noise or 0) end
  local function transmitted()
    return t * first * second * (1 + noise(#f, slab.noise or 0)) + noise(#f, slab.floor or 0)
  end
  return reflected(first), transmitted(), transmitted(), reflected(second)
end

---A Touchstone file of those four.
function slabs.file(path, frequency, ...)
  local lines = { "# Hz S RI R 50" }
  for i = 1, #frequency do
    local cells = { ("%.17g"):format(frequency[i]) }
    for _, s in ipairs { ... } do cells[#cells + 1] = ("%.17g %.17g"):format(s[i].re, s[i].im) end
    lines[i + 1] = table.concat(cells, " ")
  end
  return help.write(path, table.concat(lines, "\n"))
end

local folder

function slabs.read(frequency, ...)
  folder = folder or help.folder()
  return em.read(slabs.file(folder .. "/slab.s2p", frequency, ...))
end

function slabs.measured(slab) return slabs.read(slab.frequency, slabs.scattering(slab)) end

return slabs
