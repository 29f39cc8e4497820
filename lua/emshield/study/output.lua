-- The files of a study's report.
local bibtex = require "emshield.study.bibtex"
local csv = require "emshield.report.csv"
local document = require "emshield.study.document"
local escape = require "emshield.report.escape"
local Folder = require "emshield.report.folder"
local fonts = require "emshield.report.fonts"
local gnuplot = require "emshield.report.gnuplot"
local latex = require "emshield.report.latex"
local markup = require "emshield.report.markup"
local results = require "emshield.study.results"
local script = require "emshield.report.script"
local tables = require "emshield.support.tables"

local output = {}

---@param index integer of the section
---@param name string
---@return string
local function stem_of(index, name)
  return (("%02d-%s"):format(index, escape.file_name(name)):gsub("%-$", ""))
end

---@param folder emshield.Folder
---@param section emshield.Section
---@param index integer
---@param formats string[] SVG first; none without gnuplot
local function write_figures(folder, section, index, formats)
  for number, figure in ipairs(section.figures) do
    local name = stem_of(index, section.file_name) .. (section.figures[2] and "-" .. number or "")
    local commands, data = script.of(figure, name, "sections." .. index)
    local warning
    if formats[2] then commands, warning = fonts.substitute(commands) end
    section.warnings = tables.distinct(tables.join(section.warnings, { warning }))
    folder:write("figures/" .. name .. ".dat", data)
    folder:write("figures/" .. name .. ".gp", commands)
    for _, format in ipairs(formats) do
      local file = ("figures/%s.%s"):format(name, format)
      local content = gnuplot.draw(folder.draft.path .. "/figures", name, format)
      folder:write(file, content)
      if format == "svg" then figure.svg, figure.file = content, file end
    end
  end
end

---@param folder emshield.Folder
---@param section emshield.Section
---@param index integer
local function write_tables(folder, section, index)
  local taken = {}
  for number, columns in ipairs(section.tables) do
    local name = stem_of(index, columns.name)
    while taken[name] do name = name .. "-" .. number end
    taken[name] = true
    local path = "tables/" .. name
    folder:write(path .. ".csv", csv.content(columns))
    if columns.shown then folder:write(path .. ".tex", latex.table(columns, columns.caption or section.title, name)) end
    if columns.touchstone then folder:write(path .. ".s2p", columns.touchstone) end
  end
end

---Raises what can be known, before the work, to keep a report from being written.
---@param path string of the folder
function output.check(path)
  local folder <close> = Folder.open(path, results.earlier_files(path))
  folder:check_free(tables.join(results.PAGES, { results.FILE }))
end

---@param outcome emshield.Outcome
---@param wanted_formats string[] of figures, besides SVG
---@param path string of the folder
---@return emshield.Results
function output.write(outcome, wanted_formats, path)
  local formats = tables.distinct(tables.join({ "svg" }, wanted_formats))
  if not gnuplot.is_installed() then
    formats = {}
    table.insert(outcome.notes, gnuplot.MISSING)
  end
  local folder <close> = Folder.open(path, results.earlier_files(path))
  for index, section in ipairs(outcome.sections) do
    local first = #folder.names + 1
    write_figures(folder, section, index, formats)
    write_tables(folder, section, index)
    section.files = table.move(folder.names, first, #folder.names, 1, {})
  end
  local blocks = document.new(outcome)
  folder:write("report.html", markup.html(blocks))
  folder:write("report.md", markup.markdown(blocks))
  folder:write("sources.bib", bibtex.of(outcome.sources, outcome.citations))
  local summary = results.of(outcome, tables.join(folder.names))
  folder:write(results.FILE, results.encode(summary))
  folder:commit(results.FILE)
  return summary
end

return output
