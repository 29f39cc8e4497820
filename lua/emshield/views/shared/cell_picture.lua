-- The picture of the repeat that the model `cell` solved, coloured by its current.
local arrays = require "emshield.support.arrays"
local units = require "emshield.support.units"

---@param face emshield.Face
---@param name string of its shield
---@return emshield.Figure
return function(face, name)
  local lit = face.e_along and "with E along the " .. face.axes[face.e_along] or "that is unpolarized"
  return {
    { style = "picture", x = face.places, y = face.places, shade = face.facing,
      z = arrays.where(face.current, arrays.at_least(face.current, 0)) },
    x = { name = "x", unit = "m", label = "along the " .. face.axes[1] },
    y = { name = "y", unit = "m", label = "along the " .. face.axes[2] },
    z = { name = "current", unit = "", label = "surface current over incident H" },
    name = "repeat",
    caption = ("The repeat of %s. The lit face, which repeats every %s by %s, under a head-on wave of %s %s. Grey "
      .. "threads do not conduct."):format(name, units.format(face.repeat_x, "m", 3),
      units.format(face.repeat_y, "m", 3), units.format(face.frequency, "Hz", 3), lit),
  }
end
