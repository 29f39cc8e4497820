-- Runs a checked study, and writes its report.
local check = require "emshield.study.check"
local csv = require "emshield.report.csv"
local document = require "emshield.report.document"
local errors = require "emshield.support.errors"
local escape = require "emshield.report.escape"
local files = require "emshield.support.files"
local Folder = require "emshield.report.folder"
local gnuplot = require "emshield.report.gnuplot"
local markup = require "emshield.report.markup"
local results = require "emshield.study.results"
local sandbox = require "emshield.study.sandbox"
local script = require "emshield.report.script"
local tables = require "emshield.support.tables"

local run = {}

---@class emshield.Outcome
---@field title string
---@field text string?
---@field version integer
---@field seed integer
---@field file string?
---@field sections emshield.Section[]
---@field shields { label: string, shield: emshield.Shield }[]
---@field measurements emshield.Measurement[]
---@field notes string[]

---@param study emshield.Study
---@return emshield.Outcome
local function compute(study)
  local values, catalogue = study.values, study.catalogue
  local sections = tables.map(study.computations, function(compute_section) return compute_section() end)
  return { title = values.title, text = values.text, version = values.version, seed = values.seed, file = study.file,
           sections = sections, shields = catalogue.used_shields, measurements = catalogue.used_measurements,
           notes = study.warnings }
end

---@param folder emshield.Folder
---@param section emshield.Section
---@param index integer
---@param formats string[] none without gnuplot
local function write_section(folder, section, index, formats)
  local stem = ("%02d-%s"):format(index, escape.file_name(section.title)):gsub("%-$", "")
  section.files = {}
  ---@param name string
  ---@param content any
  local function put(name, content)
    folder:write(name, content)
    table.insert(section.files, name)
  end
  for number, figure in ipairs(section.figures) do
    local name = section.figures[2] and stem .. "-" .. number or stem
    local commands, data = script.of(figure, name)
    folder:write("figures/" .. name .. ".dat", data)
    put("figures/" .. name .. ".gp", commands)
    for _, format in ipairs(formats) do
      local file = ("figures/%s.%s"):format(name, format)
      local content = gnuplot.draw(folder.draft .. "/figures", name, format)
      put(file, content)
      if format == "svg" then figure.svg, figure.file = content, file end
    end
  end
  local taken = {}
  for number, columns in ipairs(section.tables) do
    local name = ("tables/%02d-%s"):format(index, escape.file_name(columns.name)):gsub("%-$", "")
    while taken[name] do name = name .. "-" .. number end
    taken[name] = true
    put(name .. ".csv", csv.content(columns))
    if columns.touchstone then put(name .. ".s2p", columns.touchstone) end
  end
end

---@param source any a study, or the path of its file
---@param path any of the output folder
---@return emshield.Results
function run.run(source, path)
  files.checked_path(path, "report")
  local _ <close> = sandbox.scope()
  local study = check.study(source)
  files.library("dkjson")
  local folder <close> = Folder.open(path) -- first, so that a folder that cannot be written costs no work
  local outcome = study.file and errors.within(source, compute, study) or compute(study)

  local installed = gnuplot.is_installed()
  local formats = tables.map(gnuplot.FORMATS, function(format)
    return installed and (format == "svg" or tables.find(study.values.figures, format)) and format or nil
  end)
  if not installed then table.insert(outcome.notes, gnuplot.MISSING) end
  for index, section in ipairs(outcome.sections) do write_section(folder, section, index, formats) end
  local blocks = document.new(outcome)
  folder:write("report.html", markup.html(blocks))
  folder:write("report.md", markup.markdown(blocks))
  local summary = results.of(outcome, tables.join(folder.names))
  folder:write("results.json", results.encode(summary))
  folder:commit(results.earlier_files(path))
  return summary
end

return run
