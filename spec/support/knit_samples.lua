-- Prints, as CSV, `cell` beside `knit` for seeded knits, up to a sixth of a wavelength: the samples of fit_knit.py.
-- lua5.4 spec/support/knit_samples.lua SEED SHAPES
local em = require "emshield"
local random = require "spec.support.random_knits"

local MATERIALS = 4 -- for each shape, whose set-up they share

local function print_samples(knit, polarization)
  local yarn = knit.yarn
  local highest = math.min(1.8e10, em.constants.c / 6 / (knit.loop_length - knit.wale_pitch))
  local frequency = em.logspace(3e7, highest, 8)
  local cell = knit:se { frequency = frequency, polarization = polarization, model = "cell" }
  local own = knit:se { frequency = frequency, polarization = polarization }
  local wire = em.wire_impedance { frequency = frequency, radius = yarn.diameter / 2, mu_r = yarn.mu_r,
    conductivity = yarn.conductivity or yarn.metal.conductivity, coating = yarn.coating }
  for i = 1, #frequency do
    print(table.concat({ polarization == "tm" and 1 or 0, knit.wale_pitch, knit.course_pitch, knit.loop_length,
      yarn.diameter, knit.contact_resistance, frequency[i], wire[i].re, wire[i].im, cell.se[i], cell.error[i],
      own.se[i], own.se_low[i], own.se_high[i] }, ","))
  end
end

print("along_wales,wale,course,loop,diameter,contact,frequency,wire_re,wire_im,cell,error,se,se_low,se_high")
math.randomseed(tonumber(arg[1]))
for _ = 1, tonumber(arg[2]) do
  local knit = random.knit()
  for _ = 1, MATERIALS do
    print_samples(knit, "tm")
    print_samples(knit, "te")
    knit = random.respun(knit)
  end
end
