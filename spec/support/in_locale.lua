-- lua5.4 in_locale.lua LOCALE: writes into the current folder all kinds of text, and what was read from them again.
local locale = ...
assert(os.setlocale(locale), "no such locale")
local em = require "emshield"

local log <close> = assert(io.open("log.txt", "w"))

-- Numbers go out as their bytes, since this script's own formats follow the locale.
local function note(...)
  for _, value in ipairs { ... } do
    log:write(type(value) == "number" and ("d"):pack(value) or tostring(value), "\n")
  end
end

local function write(path, text)
  local file <close> = assert(io.open(path, "w"))
  file:write(text)
  return path
end

local f = em.logspace("1.5 MHz", "2.5 GHz", 7)
local cloth = em.fabric { name = "İnce Iplik", thickness = "0.295 mm", conductivity = "1.71e4 S/m",
  density = "13.5 /cm", yarn_diameter = "0.251 mm" }
local predicted = cloth:se { frequency = f, model = "woven" }
note(f, em.complex(0.5, 1.5), cloth, predicted.se[3], table.unpack(predicted.warnings))
note(pcall(em.layer, { thickness = -0.5, CONDUCTIVITY = 1 }))
note(pcall(em.models.foil, { frequency = 1e9, conductivity = 1.5, thickness = "0.5 Hz" }))
note(em.sweep(cloth, { model = "foil", frequency = 1e9, over = { { "thickness", { 1.5e-4, 2.5e-4 } } } }))

local layered = em.layer { thickness = "0.5 mm", conductivity = 2.5 }:se { frequency = f }
em.write(layered, "layer.csv")
em.write(layered, "layer.s2p")
write("RI.S2P", "# GHZ S RI R 50\n1.5 0.1 0 0.025 0.5 0.025 0.5 0.1 0\n2.5 0.1 0 0.015 0.5 0.015 0.5 0.1 0\n")
write("commas.csv", "FREQUENCY IN MHZ;SHIELDING (DB)\n1,5;20,25\n2,5;21,75\n")
for _, path in ipairs { "layer.s2p", "RI.S2P", "commas.csv" } do
  local measured = em.read(path)
  note(measured, measured.frequency[1], measured.se[2], table.unpack(measured.warnings))
end

em.plot({ predicted, layered }, "figure.svg")
em.report(write("study.lua", [[
  return { title = ("%.1f mm"):format(0.5), frequency = em.linspace("0.5 GHz", "1.5 GHz", 5),
    shields = { Iron = em.layer { thickness = 0.5e-3, conductivity = 2.5 },
                ink = em.layer { thickness = "0.25 mm", conductivity = 0.5 } },
    sections = { { kind = "curves", shields = { "Iron", "ink" }, target = "0.5 dB" } } }]]), "report")

assert(os.setlocale() == locale and ("%.1f"):format(0.5) == (locale == "C" and "0.5" or "0,5"), "the locale was lost")
