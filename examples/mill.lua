-- What is the cheapest cloth that gives 30 dB across the band, given our tolerances?  emshield run examples/mill.lua
-- The yarns are from Rădulescu's Table 1, and one is a plain wire. The prices and tolerances are made up.
local yarns = em.library.yarns
local TOLERANCES = { pitch = em.normal(nil, "3 %"), ["yarn.resistance"] = em.lognormal(nil, "15 %"),
                     ["yarn.diameter"] = em.normal(nil, "5 %") }

return {
  version = 1,
  title = "The cheapest cloth for 30 dB",
  seed = 1,
  frequency = em.logspace("30 MHz", "1.5 GHz", 61),
  shields = { cloth = em.fabric { yarn = "F1005", pitch = "2 mm", model = "cloth" } },
  sections = {
    { kind = "sweep", title = "The worst case over the band", shield = "cloth", reduce = "worst",
      over = { { "yarn", { "F1002", "F2002", "F1003", "F1005" } }, { "pitch", em.logspace("0.5 mm", "10 mm", 60) } } },
    { kind = "design", title = "The cheapest, with 2 dB in hand", shield = "cloth", save_as = "cheapest",
      text = "The cost is that of the conductive yarn. The target is 2 dB over the requirement, for the tolerances.",
      target = "32 dB", minimize = "cost", vary = { pitch = { "0.5 mm", "10 mm" } },
      choose = { yarn = {
        yarns.F1002:with { price = 60 }, yarns.F2002:with { price = 25 }, yarns.F1003:with { price = 320 },
        yarns.F1005:with { price = 350 },
        em.yarn { name = "steel wire", diameter = "35 um", resistance = "740 ohm/m",
                  linear_density = "76 dtex", price = 240 },
      } } },
    { kind = "uncertainty", title = "As it is woven", shield = "cheapest", vary = TOLERANCES, samples = 20000,
      target = "30 dB", confidence = "95 %" },
    { kind = "curves", title = "Checked by the full wave", shields = { "cheapest" }, models = { "cloth", "grating" },
      target = "30 dB" },
  },
}
