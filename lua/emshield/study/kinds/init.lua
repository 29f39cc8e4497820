-- The kinds of section, by name. Each is a file in this folder.
local NAMES = {
  "curves",
  "measurement",
  "compare",
  "fit",
  "sweep",
  "design",
  "uncertainty",
  "table",
  "series",
  "percolation",
  "retrieve",
  "material",
  "absorber",
}

---@class emshield.SectionKind
---@field schema emshield.Schema its own keys; the other keys are options, for the analysis or the shield
---@field stand_in (fun(given: table, catalogue: emshield.Catalogue, owner: string): emshield.Shield)? for `save_as`
---@field prepare fun(own: table, options: table, catalogue: emshield.Catalogue, owner: string): fun(): emshield.Section

---@type table<string, emshield.SectionKind>
local kinds = {}
for _, name in ipairs(NAMES) do kinds[name] = require("emshield.study.kinds." .. name) end

return kinds
