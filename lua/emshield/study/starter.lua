-- The study that `emshield init` writes.
return [[
-- A study for emshield. Change the numbers, and run:  emshield run FILE --out report
-- Text after two hyphens is a comment. Quantities go in quotes with their unit; a bare number is in SI.
---@type emshield.takes.study lets an editor complete the keys
return {
  version = 1,                      -- of the study format
  title = "My fabric",
  -- author = "A. Weaver", organisation = "Textile Lab", date = "1 March 2027",
  frequency = { from = "30 MHz", to = "1.5 GHz", points = 201 },
  figures = { "svg", "pdf" },       -- "png" works too

  shields = {
    -- A cloth whose conductivity (or sheet_resistance, as in "0.2 ohm/sq") you have measured.
    blend = em.fabric{
      thickness = "300 um",
      conductivity = "2000 S/m",
      density = "16 /cm",           -- threads per length; or pitch = "625 um"
      yarn_diameter = "240 um",
    },
    -- A cloth described by its conductive yarn.
    net = em.fabric{
      yarn = { diameter = "280 um", resistance = "76 ohm/m" },
      pitch = "2 mm",
    },
    -- em.knit, em.nonwoven, em.printed_mesh and em.stack describe other kinds.
  },

  measurements = {
    -- Touchstone or a table, relative to this file. With a * it is the mean of several specimens.
    -- sample = { file = "load.s2p" },
    -- Or, in its place, with the reference specimen of ASTM D4935:
    -- sample = { file = "load.s2p", reference = "reference.s2p", fixture = "d4935" },
  },

  sections = {
    -- Pass or fail against a target: one level, or a list of { from = ..., to = ..., level = ... }.
    -- The model "cloth" solves the rows of yarns. Without `model`, emshield picks one and names it in the report.
    { kind = "curves", title = "Shielding", shields = { "blend", "net" }, model = "cloth", target = "25 dB" },

    { kind = "curves", title = "How far the models differ", shields = { "blend" },
      models = { "cloth", "woven", "layer" } },

    -- Once `sample` is set above, remove the hyphens from the next three lines.
    -- { kind = "compare", shield = "blend", measurement = "sample" },
    -- { kind = "fit", shield = "blend", measurement = "sample", model = "layer",
    --   free = { conductivity = { "10 S/m", "1e6 S/m" } } },

    { kind = "sweep", title = "Pitch and frequency", shield = "net",
      over = { { "pitch", { "1 mm", "2 mm", "4 mm" } } } },

    { kind = "design", title = "The widest pitch for 30 dB", shield = "net", target = "30 dB",
      vary = { pitch = { "0.5 mm", "10 mm" } }, maximize = "pitch" },

    -- nil stands for the shield's own value.
    { kind = "uncertainty", title = "Tolerances", shield = "net", target = "32 dB",
      vary = { pitch = em.normal(nil, "5 %"), ["yarn.resistance"] = em.normal(nil, "15 %") } },
  },
}
]]
