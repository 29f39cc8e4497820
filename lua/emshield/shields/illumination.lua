return require "emshield.solver.illumination"
