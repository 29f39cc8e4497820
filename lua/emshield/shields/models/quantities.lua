-- The quantities that any model may ask a fabric for by name, with their units.
return {
  UNITS = {
    thickness = "m", conductivity = "S/m", sheet_resistance = "ohm/sq", mu_r = "",
    pitch = "m", radius = "m", diameter = "m", yarn_conductivity = "S/m", yarn_resistance = "ohm/m", yarn_mu_r = "",
    aperture = "m", aperture_width = "m", count = "", open_area = "",
    wall_distance = "m", mass_per_area = "kg/m^2", cost_per_area = "",
  },
}
