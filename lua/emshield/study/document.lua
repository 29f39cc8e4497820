-- A study's report as blocks for markup.lua, in order: findings, each section with its warnings, inputs, sources.
local inputs = require "emshield.views.shared.inputs"
local labels = require "emshield.report.labels"
local phrases = require "emshield.views.shared.phrases"
local readable = require "emshield.report.readable"
local tables = require "emshield.support.tables"
local verdicts = require "emshield.views.shared.verdicts"
local version = require "emshield.support.version"

local document = {}

local MAX_ROWS = 70
local TO_REPRODUCE = "Run %s with emshield %s. Its format version is %d and its seed %d. "
  .. "All numbers are in results.json, and what to cite is in sources.bib."

---@param text string
---@return string
local function sentence(text)
  return labels.capitalised(text) .. (text:find("[.?!]$") and "" or ".")
end

---@class emshield.Document
---@field [integer] emshield.DocumentBlock
local Document = {}
Document.__index = Document

---@param kind string
---@param fields table
function Document:add(kind, fields)
  self[#self + 1] = tables.merge(fields, { kind = kind })
end

---@param level integer
---@param text string
---@param id string?
function Document:heading(level, text, id) self:add("heading", { level = level, text = text, id = id }) end

---@param text string?
function Document:text(text)
  for paragraph in ((text or "") .. "\n\n"):gmatch("(.-)\n%s*\n") do
    if paragraph:find("%S") then self:add("paragraph", { text = paragraph }) end
  end
end

---@param warnings string[]
function Document:warnings(warnings)
  if warnings[1] then self:add("warnings", { items = warnings }) end
end

---@param head string[]
---@param rows emshield.Cell[][]
function Document:table(head, rows) self:add("table", { rows = tables.join({ head }, rows) }) end

---@param sections emshield.Section[]
function Document:findings(sections)
  local has_targets = tables.map(sections, "passes")[1] ~= nil
  local rows = tables.map(sections, function(section, index)
    local title = { text = ("%d. %s"):format(index, section.title), link = "#section-" .. index }
    local warnings = section.warnings[1] and (" (%s)"):format(phrases.count(#section.warnings, "warning")) or ""
    local verdict = verdicts.word(section)
    local cell = { text = verdict or "", class = readable.VERDICTS[verdict] }
    return { title, section.finding .. warnings, has_targets and cell or nil }
  end)
  self:heading(2, "Findings")
  self:table({ "Section", "Finding", has_targets and "Target" or nil }, rows)
end

---@param section emshield.Section
---@param index integer
function Document:section(section, index)
  self:heading(2, ("%d. %s"):format(index, section.title), "section-" .. index)
  self:text(section.text)
  self:add("finding", { text = section.finding })
  self:warnings(section.warnings)
  for number, figure in ipairs(section.figures) do
    local caption = ("Figure %d.%d. %s"):format(index, number, sentence(figure.caption or section.title))
    local id = ("f%d-%d"):format(index, number)
    local block = { text = caption, is_label = true, svg = figure.svg, file = figure.file, id = id }
    if figure.svg then self:add("figure", block) end
  end
  for _, columns in ipairs(tables.filter(section.tables, function(one) return one.shown end)) do
    if columns.caption then self:add("paragraph", { text = sentence(columns.caption), is_label = true }) end
    self:add("table", { rows = readable.rows(columns, MAX_ROWS) })
    if columns.rows > MAX_ROWS then self:text(("These are the first %d of %d rows."):format(MAX_ROWS, columns.rows)) end
  end
  local items = tables.map(section.files, function(file) return { text = file:match("[^/]*$"), link = file } end)
  if items[1] then self:add("files", { items = items }) end
end

---@param label string
---@param shield emshield.Shield
function Document:shield(label, shield)
  local given, derived = inputs.of_shield(shield)
  local rows, blank = {}, { "", "" }
  for k = 1, math.max(#given, #derived) do
    rows[k] = derived[1] and tables.join(given[k] or blank, derived[k] or blank) or given[k]
  end
  self:heading(3, label)
  self:table(derived[1] and { "Given", "Value", "Derived", "Value" } or { "Given", "Value" }, rows)
  for _, citation in ipairs(inputs.citations(shield)) do self:text("A source of its data: " .. sentence(citation)) end
end

---@param outcome emshield.Outcome
function Document:inputs(outcome)
  for _, entry in ipairs(outcome.shields) do self:shield(entry.label, entry.shield) end
  if outcome.measurements[1] then
    self:heading(3, "Measurements")
    self:table({ "Name", "Frequencies", "Source" }, tables.map(outcome.measurements, function(measured)
      return { measured.name, inputs.show(measured.frequency, "Hz"), measured.citation or measured.origin or "" }
    end))
  end
  local rows = {}
  for index, section in ipairs(outcome.sections) do
    for k, key in ipairs(tables.keys(section.settings)) do
      local value = inputs.typed(section.settings[key], key == "frequency" and "Hz" or nil)
      table.insert(rows, { k == 1 and tostring(index) or "", key, value })
    end
  end
  if not rows[1] then return end
  self:heading(3, "Settings")
  self:text("A number without a unit is in SI.")
  self:table({ "Section", "Setting", "Value" }, rows)
end

---@param outcome emshield.Outcome
function Document:sources(outcome)
  local rows = tables.map(outcome.sources, function(source)
    return tables.map({ source.name, source.source, source.validity }, function(text) return (text:gsub("`", "'")) end)
  end)
  if not rows[1] then return end
  self:heading(2, "Models")
  self:table({ "Model", "Source", "Where it holds" }, rows)
end

---@param outcome emshield.Outcome
---@return emshield.DocumentBlock[]
function document.new(outcome)
  local self = setmetatable({}, Document)
  self:heading(1, outcome.title)
  local byline = tables.join({ outcome.author }, { outcome.organisation }, { outcome.date })
  if byline[1] then self:add("byline", { text = table.concat(byline, " · ") }) end
  self:text(outcome.text)
  self:warnings(outcome.notes)
  self:findings(outcome.sections)
  for index, section in ipairs(outcome.sections) do self:section(section, index) end
  self:heading(2, "Inputs")
  self:add("fold", { text = "Shields, measurements and settings" })
  self:inputs(outcome)
  self:add("unfold", {})
  self:sources(outcome)
  self:heading(2, "To reproduce")
  self:text(TO_REPRODUCE:format(outcome.file or "the study", version, outcome.version, outcome.seed))
  return self
end

return document
