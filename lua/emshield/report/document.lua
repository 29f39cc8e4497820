-- The report's content, in order: findings, results, inputs, warnings, sources.
local inputs = require "emshield.report.inputs"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"
local version = require "emshield.support.version"

local document = {}

local MAX_ROWS = 70

---A table for reading: each column in one unit that suits it.
---@param columns emshield.Table
---@return emshield.Cell[][]
local function readable_rows(columns)
  local rows, count = { {} }, math.min(columns.rows, MAX_ROWS)
  for k, column in ipairs(columns) do
    local least, numeric = math.huge, false
    for row = 1, count do
      local value = tabular.cell(column, row)
      numeric = numeric or type(value) == "number"
      least = type(value) == "number" and value ~= 0 and math.min(least, math.abs(value)) or least
    end
    local unit, factor = units.display(least, column.unit or "")
    local class = numeric and "number" or nil
    rows[1][k] = { text = unit == "" and column.name or ("%s (%s)"):format(column.name, unit), class = class }
    for row = 1, count do
      local value = tabular.cell(column, row)
      if type(value) == "number" then
        value = unit == "dB" and ("%.2f"):format(value):gsub("^%-(0%.00)$", "%1") or units.format(value / factor, "", 5)
      end
      rows[row + 1] = rows[row + 1] or {}
      rows[row + 1][k] = { text = value and tostring(value) or "",
        class = class or ((value == "pass" or value == "fail") and value or nil) }
    end
  end
  return rows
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

---@param sections emshield.Section[]
function Document:findings(sections)
  local rows, any_verdict = { { "Section", "Finding" } }, false
  for _, section in ipairs(sections) do any_verdict = any_verdict or section.passes ~= nil end
  for index, section in ipairs(sections) do
    local count, verdict = #section.warnings, section.passes == nil and "" or section.passes and "pass" or "fail"
    rows[index + 1] = { { text = ("%d. %s"):format(index, section.title), link = "#section-" .. index },
      section.finding .. (count == 0 and "" or count == 1 and " (1 warning)" or (" (%d warnings)"):format(count)),
      any_verdict and { text = verdict, class = verdict ~= "" and verdict or nil } or nil }
  end
  rows[1][3] = any_verdict and "Target" or nil
  self:heading(2, "Findings")
  self:add("table", { rows = rows })
end

---@param section emshield.Section
---@param index integer
function Document:section(section, index)
  self:heading(2, ("%d. %s"):format(index, section.title), "section-" .. index)
  self:text(section.text)
  for number, figure in ipairs(section.figures) do
    local caption = ("Figure %d.%d. %s"):format(index, number,
      (figure.caption or "") ~= "" and figure.caption or section.title)
    if figure.svg then
      self:add("figure",
        { text = caption, svg = figure.svg, file = figure.file, id = ("f%d-%d"):format(index, number) })
    end
  end
  for _, columns in ipairs(section.tables) do
    if columns.shown then
      self:text(columns.caption)
      self:add("table", { rows = readable_rows(columns) })
      self:text(columns.rows > MAX_ROWS and ("These are the first %d of %d rows."):format(MAX_ROWS, columns.rows)
        or nil)
    end
  end
  local items = tables.map(section.files, function(file) return { text = file:match("[^/]*$"), link = file } end)
  if items[1] then self:add("links", { items = items }) end
end

---@param label string
---@param shield emshield.Shield
function Document:shield(label, shield)
  local given, derived = inputs.of_shield(shield)
  local rows = { { "Given", "Value", derived[1] and "Derived" or nil, derived[1] and "Value" or nil } }
  local citations = tables.map(given, function(row) return row[1]:find("citation$") and row[2] or nil end)
  given = tables.filter(given, function(row) return not row[1]:find("citation$") end)
  for k = 1, math.max(#given, #derived) do
    rows[k + 1] = tables.join(given[k] or { "", "" }, derived[k] or (derived[1] and { "", "" }) or {})
  end
  self:heading(3, label)
  self:add("table", { rows = rows })
  for k, citation in ipairs(citations) do
    self:text(tables.find(citations, citation) == k and "Source: " .. citation .. "." or nil)
  end
end

---@param outcome emshield.Outcome
function Document:inputs(outcome)
  self:heading(2, "Inputs")
  for _, entry in ipairs(outcome.shields) do self:shield(entry.label, entry.shield) end
  if outcome.measurements[1] then
    self:heading(3, "Measurements")
    local rows = tables.map(outcome.measurements, function(measured)
      local source = measured.citation or measured.origin or ""
      return { measured.name, inputs.show(measured.frequency, "Hz"), source }
    end)
    self:add("table", { rows = tables.join({ { "Name", "Frequencies", "Source" } }, rows) })
  end
  local rows = { { "Section", "Setting", "Value" } }
  for index, section in ipairs(outcome.sections) do
    for k, key in ipairs(tables.keys(section.settings)) do
      rows[#rows + 1] = { k == 1 and tostring(index) or "", key,
        inputs.typed(section.settings[key], key == "frequency" and "Hz" or nil) }
    end
  end
  if not rows[2] then return end
  self:heading(3, "Settings")
  self:text("A number without a unit is in SI.")
  self:add("table", { rows = rows })
end

---@param outcome emshield.Outcome
function Document:warnings(outcome)
  local items = tables.join(outcome.notes)
  for index, section in ipairs(outcome.sections) do
    for _, warning in ipairs(section.warnings) do items[#items + 1] = ("Section %d: %s"):format(index, warning) end
  end
  self:heading(2, "Warnings")
  if items[1] then self:add("list", { items = items }) else self:text("None.") end
end

---@param outcome emshield.Outcome
function Document:sources(outcome)
  local sources = tables.distinct(tables.flatten(tables.map(outcome.sections, "sources")))
  local rows = tables.map(sources, function(source) return { source.name, source.source, source.validity } end)
  if not rows[1] then return end
  self:heading(2, "Models")
  self:add("table", { rows = tables.join({ { "Model", "Source", "Where it holds" } }, rows) })
end

---@param outcome emshield.Outcome
---@return emshield.DocumentBlock[]
function document.new(outcome)
  local self = setmetatable({}, Document)
  self:heading(1, outcome.title)
  self:text(outcome.text)
  self:findings(outcome.sections)
  for index, section in ipairs(outcome.sections) do self:section(section, index) end
  self:inputs(outcome)
  self:warnings(outcome)
  self:sources(outcome)
  self:heading(2, "To reproduce")
  self:text(("Run %s with emshield %s. Its format version is %d and its seed %d. "
    .. "All numbers are in results.json."):format(outcome.file or "the study", version, outcome.version, outcome.seed))
  return self
end

return document
