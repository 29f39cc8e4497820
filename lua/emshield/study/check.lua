-- Checks a study whole, and lists every mistake, before anything is computed.
local Catalogue = require "emshield.study.catalogue"
local errors = require "emshield.support.errors"
local failed = require "emshield.study.failed"
local files = require "emshield.support.files"
local gnuplot = require "emshield.report.gnuplot"
local phrases = require "emshield.views.shared.phrases"
local schema = require "emshield.support.schema"
local sections = require "emshield.study.sections"
local shield = require "emshield.shields.shield"
local study_file = require "emshield.study.load"
local style = require "emshield.report.style"
local tables = require "emshield.support.tables"
local uncertainty = require "emshield.analysis.uncertainty"

local check = {}

local NEWEST_VERSION = 1
local FORMAT = { name = "format", choices = gnuplot.FORMATS }

---@param given any
---@param owner string
---@return table settings whose ranges suit the axes that a whole study means
local function checked_style(given, owner)
  local settings = style.FIELD.convert(given, owner)
  style.apply({}, settings, style.STUDY_AXES, owner)
  return settings
end

check.schema = schema.new {
  { name = "version", unit = "", min = 1, whole = true, scalar = true, default = 1,
    help = "the version of the study format" },
  { name = "title", type = "string", default = "Shielding study", help = "the report's heading" },
  { name = "author", type = "string", optional = true, help = "who made the report, printed under its heading" },
  { name = "organisation", type = "string", optional = true, help = "the laboratory or company that made the report" },
  { name = "date", type = "string", optional = true, help = "the report's date, printed as it is typed" },
  { name = "text", type = "string", optional = true, help = "plain paragraphs under the title" },
  tables.merge(uncertainty.schema.by_name.seed, { help = "the seed of sections that draw at random" }),
  tables.merge(shield.FREQUENCY, { optional = true, help = "the frequencies of sections that give none" }),
  { name = "figures", default = { "svg" }, help = 'the formats of the figures: any of "svg", "pdf" and "png"',
    convert = schema.list_of(function(format, owner) return schema.value(FORMAT, format, owner) end) },
  tables.merge(style.FIELD, { convert = checked_style }),
  { name = "shields", type = "table", default = {}, help = "shields by name, for sections to use" },
  { name = "measurements", type = "table", default = {}, help = "measurements by name, for sections to use" },
  { name = "sections", type = "table", help = "a list of what the report holds" },
}

---@class emshield.Study
---@field values table its checked keys
---@field catalogue emshield.Catalogue
---@field computations (fun(): emshield.Section)[]
---@field warnings string[] about its file
---@field file string? its name, without the folder

---Where some keys are wrong, the others are checked one by one, so that one mistake hides no other.
---@param given table
---@return table values
local function salvaged(given)
  local values = {}
  for _, field in ipairs(check.schema.fields) do
    local ok, value = errors.try(schema.value, field, given[field.name], "study")
    values[field.name] = ok and value or field.default or (given[field.name] and failed.new())
  end
  return values
end

---@param source any a study, or the path of its file
---@param interface table the module emshield, of which a Lua study gets a copy
---@return emshield.Study
function check.study(source, interface)
  local given, mistakes, warnings, folder, file = source, {}, {}, nil, nil
  if type(source) == "string" then
    folder, file = files.split(files.checked_path(source, "study"))
    given, mistakes, warnings = study_file.load(source, interface)
  end
  local prefix = file and source .. ": " or ""
  if not tables.is_plain(given) then
    errors.fail("%sa study is a table, which a Lua file must return; got %s", prefix, errors.show(given))
  end
  if type(given.version) == "number" and given.version > NEWEST_VERSION then
    errors.fail("%sit has format version %s, and this emshield reads up to %d; install a newer one", prefix,
      errors.show(given.version), NEWEST_VERSION)
  end
  local has_failed = false
  ---@param action function
  ---@param ... any
  ---@return any
  local function attempt(action, ...)
    local ok, result = errors.try(action, ...)
    if ok then return result end
    has_failed = true
    for _, line in ipairs(failed.own_mistakes(result)) do mistakes[#mistakes + 1] = prefix .. line end
  end
  local values = attempt(schema.check, check.schema, given, "study") or salvaged(given)
  local catalogue = Catalogue.new(values, folder)
  for _, group in ipairs { "measurements", "shields" } do -- in this order, as a stack may hold a measurement
    for _, name in ipairs(tables.keys(values[group])) do
      catalogue[group][name] = attempt(catalogue.define, catalogue, group, name, values[group][name]) or failed.new()
    end
  end
  local computations = tables.is_plain(values.sections) and attempt(sections.prepare, values.sections, catalogue)
  if has_failed or mistakes[1] then errors.fail(table.concat(tables.distinct(mistakes), "\n")) end
  warnings = tables.join(warnings, { phrases.unit_hint(given.frequency) })
  return { values = values, catalogue = catalogue, computations = computations, warnings = warnings, file = file }
end

return check
