-- The section for a shield on metal, over a range of thicknesses.
local absorber = require "emshield.analysis.absorber"
local best_shield = require "emshield.study.best_shield"

return best_shield(absorber.prepare)
