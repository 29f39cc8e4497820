-- A graded absorber from one filler, whose figures are illustrative.  emshield run examples/graded_absorber.lua
local function ply(name, loading)
  return em.layer { name = name, thickness = "2 mm", eps_r = em.mixture { law = "bruggeman", host = 2.7,
    filler = { eps_r = 10, conductivity = "300 S/m" }, shape = "fibre", aspect_ratio = 20, loading = loading } }
end

local vary, tolerances = {}, {}
for _, name in ipairs { "front", "middle", "back" } do
  vary[name .. ".thickness"] = { "0.5 mm", "5 mm" }
  vary[name .. ".eps_r.loading"] = { "0.05 %", "15 %" }
  tolerances[name .. ".eps_r.loading"] = em.normal(nil, "3 %")
end

return {
  version = 1,
  title = "A graded absorber from one filler",
  text = "Short conducting fibres in a resin lie on metal. Each ply has its own thickness and loading.",
  frequency = em.linspace("6 GHz", "18 GHz", 13),
  shields = { graded = em.stack { ply("front", "1 %"), ply("middle", "2 %"), ply("back", "4 %") } },
  sections = {
    { kind = "design", title = "The thinnest three plies", shield = "graded",
      backing = "metal", target = "-10 dB", vary = vary, minimize = "thickness" },
    { kind = "design", title = "The same when each loading scatters by 3 % of itself", shield = "graded",
      backing = "metal", target = "-10 dB", vary = vary, minimize = "thickness", tolerances = tolerances },
  },
}
