-- Seeded weaves, patterns, knits and stacks that `cell` can solve. The range is fitted to some, and tried on others.
local em = require "emshield"
local knits = require "spec.support.random_knits"
local help = require "spec.support.help"

local pick, uniform, log_uniform = help.pick, help.uniform, help.log_uniform

local random = {}

local WEAVES = { "plain", "plain", "plain", "plain", "twill 2/1", "twill 2/2", "twill 3/1", "basket 2/2", "satin 5" }
local PATTERNS = { "1:1", "1:2", "1:3", "2:2", "2:1", "3:1", "2:4" }

---A wire, a plated filament, a spun or carbon yarn, or a magnetic blend.
function random.yarn(diameter)
  local chance = math.random()
  if chance < 0.25 then return { diameter = diameter, conductivity = log_uniform(1e6, 6e7) } end
  if chance < 0.55 then return { diameter = diameter, metal = "silver", coating = log_uniform(2e-8, 2e-6) } end
  if chance < 0.9 then return { diameter = diameter, conductivity = log_uniform(2e3, 1e6) } end
  return { diameter = diameter, conductivity = log_uniform(2e3, 1e5), mu_r = log_uniform(2, 15) }
end

local function sizes(is_patterned)
  local pitch = log_uniform(1.5e-4, is_patterned and 7e-4 or 2e-3)
  local diameter = pitch * uniform(0.08, 0.57)
  local shape = { weave = is_patterned and "plain" or pick(WEAVES), warp = { pitch = pitch, yarn_diameter = diameter },
                  weft = { pitch = pitch, yarn_diameter = diameter } }
  if is_patterned then
    shape.weft.pattern = pick(PATTERNS)
    shape.warp.pattern = math.random() < 0.6 and shape.weft.pattern or nil
  elseif math.random() < 0.5 then
    shape.warp.pitch = diameter / uniform(0.1, 0.9)
    shape.weft.pitch = math.min(shape.warp.pitch * log_uniform(1, 4), 2.5e-3)
    shape.weft.yarn_diameter = diameter * pick { 1, 1, uniform(0.6, 1.5) }
    shape.warp_crimp_share = pick { 0.5, 0.5, 1, uniform(0, 1) }
  end
  return shape
end

---The fields of a fabric of that shape. Sometimes its weft alone conducts.
function random.spun(shape)
  local fields, yarn = help.merge(shape), random.yarn(1)
  local is_one_way = math.random() < 0.15
  for _, side in ipairs { "warp", "weft" } do
    local threads = shape[side]
    fields[side] = side == "warp" and is_one_way and { pitch = threads.pitch, yarn_diameter = threads.yarn_diameter }
      or { pitch = threads.pitch, pattern = threads.pattern,
           yarn = help.merge(yarn, { diameter = threads.yarn_diameter }) }
  end
  fields.crossings = math.random() < 0.2 and "insulated" or nil
  return fields
end

---The sizes of a weave that is not jammed.
function random.shape(is_patterned)
  while true do
    local shape = sizes(is_patterned)
    if pcall(function() em.fabric(random.spun(shape)):derived() end) then return shape end
  end
end

local KINDS = { "weave", "weave", "weave", "weave", "weave", "pattern", "knit", "knit", "stack", "stack" }

---The next shield of a series, as its default model takes it and as `cell` does, and its kind.
function random.shield(index)
  local kind = KINDS[index % #KINDS + 1]
  local function cloth()
    return kind == "knit" and knits.knit() or em.fabric(random.spun(random.shape(kind == "pattern")))
  end
  local first = cloth()
  while not pcall(first.se, first, { frequency = 1e9, model = "cell" }) do first = cloth() end
  if kind ~= "stack" then return first, first:with { model = "cell" }, kind end
  local second = pick { first, cloth() }:with { rotation = pick { 0, 0, math.pi / 2 } }
  local gap = em.layer { thickness = log_uniform(1e-4, 5e-3), eps_r = pick { 1, 1.2, 3 } }
  return em.stack { first, gap, second },
    em.stack { first:with { model = "cell" }, gap, second:with { model = "cell" } }, kind
end

return random
