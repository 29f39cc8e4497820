-- What is the weave worth? One wire in three weaves, against straight rows.  emshield run examples/weaves.lua
local wire = em.yarn { name = "stainless wire", diameter = "0.2 mm", conductivity = 1.4e6 }

local function woven(weave) return em.fabric { yarn = wire, pitch = "0.5 mm", weave = weave, model = "cell" } end

local function section(title, shield, text)
  return { kind = "curves", title = title, text = text, shields = {
    { shield = shield, label = "bonded" },
    { shield = shield, label = "insulated", crossings = "insulated" },
    { shield = shield, label = "straight rows (cloth)", model = "cloth" },
  } }
end

return {
  version = 1,
  title = "What the weave is worth",
  frequency = em.logspace("1 MHz", "10 GHz", 81),
  shields = { plain = woven("plain"), twill = woven("twill 2/2"), satin = woven("satin 5") },
  sections = {
    section("Plain", "plain", "Once the current keeps to the wires' skin, the crossing wires help to close the "
      .. "openings. No current passes the contacts of a plain weave, so the first two curves are one."),
    section("Twill 2/2", "twill", "The floats leave wider slits. Current passes the contacts here, so their "
      .. "resistance counts."),
    section("Five-end satin", "satin", "With the least crimp it has the least resistance, and leads at low frequency."),
  },
}
