-- The section that finds the best shield for a target.
local best_shield = require "emshield.study.best_shield"
local design = require "emshield.analysis.design"

return best_shield(design.prepare)
