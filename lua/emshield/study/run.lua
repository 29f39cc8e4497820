-- em.report: checks a study, computes its sections, and writes its report.
local check = require "emshield.study.check"
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local inputs = require "emshield.views.shared.inputs"
local output = require "emshield.study.output"
local sandbox = require "emshield.study.sandbox"
local tables = require "emshield.support.tables"

local run = {}

---@class emshield.Outcome
---@field title string
---@field author string?
---@field organisation string?
---@field date string?
---@field text string?
---@field version integer
---@field seed integer
---@field file string?
---@field sections emshield.Section[]
---@field shields { label: string, shield: emshield.Shield }[]
---@field measurements emshield.Measurement[]
---@field sources emshield.Source[] of the models
---@field citations { name: string, citation: string }[] of shields and measurements, each once
---@field notes string[] warnings that belong to no section

---@param catalogue emshield.Catalogue
---@return { name: string, citation: string }[]
local function citations_in(catalogue)
  local cited, seen = {}, {}
  ---@param name string
  ---@param citation string?
  local function cite(name, citation)
    if not citation or seen[citation] then return end
    seen[citation] = true
    table.insert(cited, { name = name, citation = citation })
  end
  for _, entry in ipairs(catalogue.used_shields) do
    for _, citation in ipairs(inputs.citations(entry.shield)) do cite(entry.label, citation) end
  end
  for _, measured in ipairs(catalogue.used_measurements) do cite(measured.name, measured.citation) end
  return cited
end

---@param study emshield.Study
---@return emshield.Outcome
local function compute(study)
  local values, catalogue = study.values, study.catalogue
  local sections = tables.map(study.computations, function(compute_section) return compute_section() end)
  return { title = values.title, text = values.text, version = values.version, seed = values.seed, file = study.file,
           author = values.author, organisation = values.organisation, date = values.date,
           sections = sections, shields = catalogue.used_shields, measurements = catalogue.used_measurements,
           sources = tables.distinct(tables.flatten(tables.map(sections, "sources"))),
           citations = citations_in(catalogue), notes = study.warnings }
end

---@param source any a study, or the path of its file
---@param path any of the output folder
---@param interface table the module emshield, of which a Lua study gets a copy
---@return emshield.Results
function run.run(source, path, interface)
  files.checked_path(path, "report")
  local _ <close> = sandbox.scope()
  local study = check.study(source, interface)
  files.library("dkjson") -- these two first, so that a report that cannot be written costs no work
  output.check(path)
  local outcome = study.file and errors.within(source, compute, study) or compute(study)
  return output.write(outcome, study.values.figures, path)
end

return run
