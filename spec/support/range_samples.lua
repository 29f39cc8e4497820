-- Prints, as CSV, `cell` beside `cloth` for seeded weaves: the samples to which fit_range.py fits the range.
-- lua5.4 spec/support/range_samples.lua SHAPES
local em = require "emshield"
local random = require "spec.support.random_cloths"

local FREQUENCY = em.logspace(3e7, 1.8e10, 12)
-- The share of its crossings after which a thread changes sides.
local CHANGES = { plain = 1, ["twill 2/1"] = 2 / 3, ["twill 2/2"] = 0.5, ["twill 3/1"] = 0.5, ["basket 2/2"] = 0.5,
                  ["satin 5"] = 0.4 }
local MATERIALS = 4 -- for each shape, whose set-up they share

local function threads(fabric, side)
  local fields, derived = fabric[side], fabric:derived()
  local conductive, plain = (fields.pattern or "1:0"):match("(%d+):(%d+)")
  local resistance = fields.yarn and (derived[side .. "_yarn_resistance"] or derived.yarn_resistance) or "inf"
  return table.concat({ fields.pitch, fields.yarn and fields.yarn.diameter or fields.yarn_diameter, conductive, plain,
    resistance }, ",")
end

local function print_samples(fabric, side)
  local wave = { frequency = FREQUENCY, polarization = side == "warp" and "tm" or "te", model = "cell" }
  local is_solved, cell = pcall(fabric.se, fabric, wave)
  if not is_solved then return end
  wave.model = "cloth"
  local rows, share = fabric:se(wave), fabric.warp_crimp_share or 0.5
  -- Zt of the T-network, from the difference of its even and odd impedances.
  local function impedance(reflection) return em.constants.z0 * (1 + reflection) / (1 - reflection) end
  local transfer = (impedance(rows.s11 + rows.s21) - impedance(rows.s11 - rows.s21)) / 2
  local perfect = em.models.cloth { frequency = 1e6, conductivity = math.huge, diameter = fabric[side].yarn.diameter,
    pitch = fabric:derived()[side .. "_pitch"] or fabric:derived().pitch }
  local inductance = em.constants.z0 / 2 * perfect.s21:abs() / (2 * math.pi * 1e6)
  for i = 1, #FREQUENCY do
    print(table.concat({ CHANGES[fabric.weave], side == "warp" and share or 1 - share, threads(fabric, side),
      threads(fabric, side == "warp" and "weft" or "warp"), FREQUENCY[i], transfer[i].re, transfer[i].im, inductance,
      rows.se[i], cell.se[i], cell.error[i] }, ","))
  end
end

print("changes,crimp_share,pitch,diameter,conductive,plain,resistance,cross_pitch,cross_diameter,"
  .. "cross_conductive,cross_plain,cross_resistance,frequency,zt_re,zt_im,inductance,rows,cell,error")
math.randomseed(1)
for count = 1, tonumber(arg[1]) do
  local shape = random.shape(count % 6 == 0)
  for _ = 1, MATERIALS do
    local fabric = em.fabric(random.spun(shape))
    if fabric.warp.yarn then print_samples(fabric, "warp") end
    print_samples(fabric, "weft")
  end
end
