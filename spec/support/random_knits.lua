-- Seeded knits that `cell` can solve. The model `knit` is fitted to some, and tried on others.
local em = require "emshield"

local random = {}

local log_uniform = require("spec.support.help").log_uniform

---A wire, a plated filament, a spun or carbon yarn, or a magnetic blend.
local function yarn(diameter)
  local chance = math.random()
  if chance < 0.3 then return { diameter = diameter, conductivity = log_uniform(1e6, 6e7) } end
  if chance < 0.6 then return { diameter = diameter, metal = "silver", coating = log_uniform(2e-8, 2e-6) } end
  if chance < 0.95 then return { diameter = diameter, conductivity = log_uniform(2e3, 1e6) } end
  return { diameter = diameter, conductivity = log_uniform(2e3, 1e5), mu_r = log_uniform(2, 15) }
end

---A knit of the same shape, with another yarn and other contacts.
function random.respun(knit)
  local chance = math.random()
  return knit:with { yarn = yarn(knit.yarn.diameter),
    contact_resistance = chance < 0.3 and 0 or chance < 0.9 and log_uniform(0.01, 100) or math.huge }
end

---One that is not jammed.
function random.knit()
  while true do
    local wale = log_uniform(4e-4, 3e-3)
    local course, diameter = wale * log_uniform(0.5, 1.2), wale * (0.025 + 0.2 * math.random())
    local knit = em.knit { yarn = { diameter = diameter, conductivity = 1e4 }, wale_pitch = wale, course_pitch = course,
      loop_length = (wale + course) * log_uniform(1.8, 3) }
    if pcall(knit.se, knit, { frequency = 1e6, model = "cell" }) then return random.respun(knit) end
  end
end

return random
