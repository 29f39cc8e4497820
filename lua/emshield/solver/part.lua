-- What every flat shield becomes for the solver: a uniform layer, or a two-port in the middle of some air.
local arrays = require "emshield.support.arrays"

local part = {}

---The fields from `thickness` to `back_yy` are the inputs that csrc/laminate/laminate.c describes. Each is a number or
---an array, x runs along the warp, and one that is left out is 0.
---@class emshield.Part
---@field kind "layer"|"square"|"network" a square network acts alike in every direction
---@field thickness emshield.Numeric?
---@field conductivity emshield.Numeric? of a layer, like eps_r and mu_r
---@field eps_r emshield.Numeric?
---@field mu_r emshield.Numeric?
---@field pitch emshield.Numeric? of a cloth's openings
---@field rotation emshield.Numeric?
---@field depth emshield.Numeric?
---@field normal_depth emshield.Numeric?
---@field bonded_inductance emshield.Numeric?
---@field warp_inductance emshield.Numeric?
---@field weft_inductance emshield.Numeric?
---@field admittance_xx emshield.Numeric? 1/Zt; `cell` also gives the entries xy and yx, here and in the arms
---@field admittance_yy emshield.Numeric?
---@field front_xx emshield.Numeric?
---@field front_yy emshield.Numeric?
---@field back_xx emshield.Numeric?
---@field back_yy emshield.Numeric?
---@field closed_x emshield.Numeric? the admittance to a current that may not leave its direction, where that differs
---@field closed_y emshield.Numeric?
---@field conducts_alone "warp"|"weft"|nil if the other does not conduct
---@field is_measured boolean? whether the cloth was measured as a whole, and so has S-parameters as a whole
---@field error emshield.Numeric? in dB, where a solver estimates it
---@field transparency emshield.Numeric? share of the area that is open
---@field margin number? in dB, for a doubt that `low` and `high` do not hold
---@field low emshield.Part? the same at its worst, if it is not exact and the wave `wants_range`
---@field high emshield.Part? the same at its best
---@field doubts emshield.Doubt[]? why those differ from it
---@field picture (fun(): emshield.Face)? gives the currents on its repeat's lit face

---@class emshield.Doubt
---@field fact string what would settle it, as a phrase such as "the yarn's width and height"
---@field worth emshield.Numeric roughly how much of the range is due to it, in dB
---@field is_last_resort boolean? whether it takes a measurement or a slow model, and not a fact to look up

---@param thickness emshield.Numeric
---@param conductivity emshield.Numeric?
---@param eps_r emshield.Numeric?
---@param mu_r emshield.Numeric?
---@return emshield.Part
function part.layer(thickness, conductivity, eps_r, mu_r)
  return { kind = "layer", thickness = thickness, conductivity = conductivity, eps_r = eps_r, mu_r = mu_r }
end

---A sheet without thickness, from the admittance along each direction.
---@param warp emshield.Numeric
---@param weft emshield.Numeric? nil if it is the warp's
---@param rotation emshield.Numeric?
---@return emshield.Part
function part.sheet(warp, weft, rotation)
  weft = weft or warp
  return { kind = arrays.same(warp, weft) and "square" or "network", admittance_xx = warp, admittance_yy = weft,
           rotation = rotation }
end

return part
