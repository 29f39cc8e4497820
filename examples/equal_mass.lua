-- One mass of steel as a woven, a knit and a veil.  emshield run examples/equal_mass.lua
-- The knit's contact resistance is made up: measure the sheet resistance along its wales, and give that.
local wire = em.yarn { diameter = "50 um", metal = "stainless_steel" }
local knit = em.knit { yarn = wire, wale_pitch = "1.6 mm", course_pitch = "1.2 mm", loop_length = "6 mm",
                       contact_resistance = "1 ohm" }
local mass = knit:derived().mass_per_area

return {
  version = 1,
  title = ("Three cloths of %.0f g/m² of steel"):format(1000 * mass),
  frequency = em.logspace("10 MHz", "10 GHz", 121),
  shields = {
    woven = em.fabric { yarn = wire, pitch = 2 * wire:derived().linear_density / mass, model = "cloth" },
    knit = knit,
    veil = em.nonwoven { mass_per_area = mass, fibre = "stainless_steel" },
  },
  sections = {
    { kind = "curves", title = "An unpolarized wave", shields = { "woven", "knit", "veil" },
      text = "At best a veil conducts as a woven of its mass does, and its gaps are left out. "
        .. "The woven falls where its openings count. The knit's loops and contacts cost it the rest." },
    { kind = "curves", title = "The knit in each direction", shields = {
      { shield = "knit", label = "along the wales", polarization = "tm" },
      { shield = "knit", label = "along the courses", polarization = "te" } } },
  },
}
