-- Two plies with conductive weft alone, as one turns.  emshield run examples/crossed_plies.lua
local ply = em.fabric { weft = { yarn = "F1005", pitch = "2 mm" } }

return {
  version = 1,
  title = "Crossed plies",
  shields = { pair = em.stack { ply, em.layer { thickness = "0.5 mm" }, ply:with { name = "turned" } } },
  sections = {
    { kind = "sweep", title = "An unpolarized wave", shield = "pair",
      text = "Parallel plies pass the field across their yarns, which is half of the power: 3 dB. "
        .. "Crossed, they stop both.",
      over = { { "frequency", { "100 MHz" } }, { "turned.rotation", em.linspace("0 deg", "90 deg", 181) } } },
    { kind = "curves", title = "Over frequency", frequency = em.logspace("30 MHz", "6 GHz", 201), shields = {
      { shield = "pair", label = "parallel" },
      { shield = "pair", label = "at 2°", ["turned.rotation"] = "2 deg" },
      { shield = "pair", label = "at 20°", ["turned.rotation"] = "20 deg" },
      { shield = "pair", label = "crossed", ["turned.rotation"] = "90 deg" },
    } },
  },
}
