-- How far `mesh` and the compact layer lie from the exact row of yarns.  emshield run examples/validity_map.lua
-- The pitch is 1 mm, so a diameter in mm is the fill. The layer is 0.3 mm thick, with the same resistance.
local sections = {}
for _, yarn in ipairs { { "Copper wire", 5.8e7 }, { "Resistive yarn", 1e4 } } do
  local shield = em.fabric { name = yarn[1], pitch = "1 mm", thickness = "0.3 mm",
                             yarn = { diameter = "0.1 mm", conductivity = yarn[2] } }
  for _, model in ipairs { "mesh", "layer" } do
    sections[#sections + 1] = {
      kind = "sweep", title = ("%s: %s minus grating"):format(yarn[1], model), shield = shield,
      model = model, polarization = "te", baseline = { model = "grating" }, range = { -25, 25 },
      over = { { "yarn.diameter", em.linspace("0.02 mm", "0.6 mm", 30) },
               { "frequency", em.logspace("1 MHz", "10 GHz", 41) } },
    }
  end
end

return {
  version = 1,
  title = "Where the closed forms hold",
  text = "Each map is a model's shielding minus that of the exact solver, for a field along the yarns. Below zero "
    .. "the model is cautious; above it, it promises too much. The colours stop at 25 dB.",
  sections = sections,
}
