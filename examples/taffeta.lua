-- A plated taffeta, one fact at a time: how its range changes.  emshield run examples/taffeta.lua
local resistance = em.fabric { sheet_resistance = "<0.05 ohm/sq" }
local thickness = resistance:with { thickness = "0.08 mm" }
local density = thickness:with { density = "260T" }
local count = density:with { yarn_count = "50D" }
local section = count:with { yarn_width = "168 um", yarn_height = "35 um" } -- invented, as from a micrograph

local function fact(title, shield, text)
  return { kind = "curves", title = title, shields = { { shield = shield, label = "taffeta" } }, text = text }
end

return {
  version = 1,
  title = "A taffeta, one fact at a time",
  frequency = em.logspace("30 MHz", "18 GHz", 101),
  shields = { resistance = resistance, thickness = thickness, density = density, count = count, section = section },
  sections = {
    fact("Its sheet resistance", "resistance", "This alone fixes the shielding up to about 100 MHz. Above that, the "
      .. "cloth could be anything from an open weave to a closed foil."),
    fact("And its thickness", "thickness", "The curve is now that of a closed layer, which is the top of the range."),
    fact("And its thread density", "density", "The pitch is known but the yarns are not, so they might be thin. The "
      .. "low end falls, because this pitch is wider than the one that had stood in for it."),
    fact("And its yarn count", "count", "The count gives the yarns' size, and so the openings. This is the fact that "
      .. "matters most."),
    fact("And a measured section", "section", "What is left is the effect of the crossing yarns."),
    { kind = "curves", title = "Three of them together", shields = {
      { shield = "density", label = "without the count" },
      { shield = "count", label = "the whole data sheet" },
      { shield = "section", label = "and a micrograph" },
    } },
  },
}
