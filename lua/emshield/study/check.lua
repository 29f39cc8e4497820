-- Checks a study whole, and lists every mistake, before anything is computed.
local Catalogue = require "emshield.study.catalogue"
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local formula = require "emshield.shields.formula"
local gnuplot = require "emshield.report.gnuplot"
local sandbox = require "emshield.study.sandbox"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local study_file = require "emshield.study.load"
local tables = require "emshield.support.tables"
local uncertainty = require "emshield.analysis.uncertainty"

local check = {}

local NEWEST_VERSION = 1
local FORMAT = { name = "format", choices = gnuplot.FORMATS }

---@class emshield.Section
---@field kind string
---@field title string
---@field text string?
---@field settings table as typed
---@field finding string
---@field passes boolean? nil without a target
---@field figures emshield.Figure[]
---@field tables emshield.Table[] each may have `name`, `caption`, `shown` and `touchstone`
---@field files string[]
---@field models string[]
---@field warnings string[]
---@field data table for results.json
---@field frequency any that it was computed at
---@field shield emshield.Shield? that a fit or a design arrived at

---@class emshield.SectionKind
---@field schema emshield.Schema its own keys; the others go to the analysis or the shield
---@field prepare fun(own: table, rest: table, catalogue: emshield.Catalogue, owner: string): fun(): table

---@type table<string, emshield.SectionKind>
check.KINDS = {}
for _, name in ipairs { "curves", "measurement", "compare", "fit", "sweep", "design", "uncertainty", "table" } do
  check.KINDS[name] = require("emshield.study.kinds." .. name)
end

check.COMMON = schema.new {
  { name = "kind", choices = tables.keys(check.KINDS), help = "what the section does" },
  { name = "title", type = "string", optional = true, help = "its heading" },
  { name = "text", type = "string", optional = true, help = "plain paragraphs under the heading" },
}

check.schema = schema.new {
  { name = "version", unit = "", min = 1, whole = true, scalar = true, default = 1, help = "of the study format" },
  { name = "title", type = "string", default = "Shielding study", help = "of the report" },
  { name = "text", type = "string", optional = true, help = "plain paragraphs under the title" },
  tables.merge(uncertainty.schema.by_name.seed, { help = "for sections that draw at random" }),
  tables.merge(shield.FREQUENCY, { optional = true, help = "for sections that give none" }),
  { name = "figures", default = { "svg" }, help = 'formats: any of "svg", "pdf" and "png"',
    convert = schema.list_of(function(format, owner) return schema.value(FORMAT, format, owner) end) },
  { name = "shields", type = "table", default = {}, help = "by name" },
  { name = "measurements", type = "table", default = {}, help = "by name" },
  { name = "sections", type = "table", help = "a list of what the report holds" },
}

---@param given any
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
function check.section(given, catalogue, owner)
  local common, others = schema.split(check.COMMON, given, owner)
  local kind = check.KINDS[common.kind]
  local own, rest = schema.split(kind.schema, others, owner)
  local compute = kind.prepare(own, rest, catalogue, owner)
  return function()
    local section = tables.merge({ figures = {}, files = {}, models = {}, warnings = {} }, compute(), common)
    section.settings = section.settings or tables.merge({ frequency = section.frequency }, others)
    section.warnings = tables.map(section.warnings, function(text) return (text:gsub("^sections%.%d+: ", "")) end)
    if own.save_as then catalogue.shields[own.save_as] = section.shield:with { name = own.save_as } end
    return section
  end
end

---@class emshield.Study
---@field values table its checked keys
---@field catalogue emshield.Catalogue
---@field file string? its name, without the folder

---Until it is computed, the shield that a section starts from stands in for the one that it saves.
---@param section any
---@param catalogue emshield.Catalogue
---@param owner string
local function stand_in(section, catalogue, owner)
  local name = tables.is_plain(section) and section.save_as
  if type(name) ~= "string" then return end
  if catalogue.shields[name] then errors.fail("%s: 'save_as' names a shield that exists already", owner) end
  local ok, start = errors.try(catalogue.shield, catalogue, section.shield, owner)
  catalogue.shields[name] = ok and start or sandbox.failed()
end

---@param given table
---@param catalogue emshield.Catalogue
---@param attempt fun(action: function, ...: any): any
---@return table values
local function check_parts(given, catalogue, attempt)
  -- Key by key, so that one mistake hides no other.
  local values = attempt(schema.check, check.schema, given, "study") or {}
  for _, field in ipairs(next(values) and {} or check.schema.fields) do
    local ok, value = errors.try(schema.value, field, given[field.name], "study")
    values[field.name] = ok and value or field.default or (given[field.name] and sandbox.failed())
  end
  catalogue.frequency, catalogue.seed, catalogue.shields = values.frequency, values.seed, tables.merge(values.shields)
  for _, group in ipairs { "shields", "measurements" } do
    for _, name in ipairs(tables.keys(values[group])) do
      local owner = group .. "." .. tostring(name)
      catalogue[group][name] = attempt(function()
        if type(name) ~= "string" then errors.fail("%s: needs a name, as in %s = { name = ... }", owner, group) end
        return group == "shields" and formula.any_shield(catalogue:expand(name, owner), owner)
          or catalogue:build_measurement(values.measurements[name], owner, name)
      end) or sandbox.failed()
    end
  end
  if tables.is_plain(values.sections) then
    attempt(schema.list, values.sections, "sections", function(section, owner)
      stand_in(section, catalogue, owner)
      return check.section(section, catalogue, owner)
    end)
  end
  return values
end

---@param source any a study, or the path of its file
---@return emshield.Study
function check.study(source)
  local given, mistakes, folder, file = source, {}, nil, nil
  if type(source) == "string" then
    folder, file = files.split(files.checked_path(source, "study"))
    given, mistakes = study_file.load(source)
  end
  local prefix = file and source .. ": " or ""
  if not tables.is_plain(given) then
    errors.fail("%sa study is a table, which a Lua file must return; got %s", prefix, errors.show(given))
  end
  if type(given.version) == "number" and given.version > NEWEST_VERSION then
    errors.fail("%sit has format version %s, and this emshield reads up to %d; install a newer one", prefix,
      errors.show(given.version), NEWEST_VERSION)
  end
  local catalogue, failed = Catalogue.new(folder), false
  local values = check_parts(given, catalogue, function(action, ...)
    local ok, result = errors.try(action, ...)
    if ok then return result end
    failed = true
    for _, line in ipairs(sandbox.own_mistakes(result)) do mistakes[#mistakes + 1] = prefix .. line end
  end)
  if failed or mistakes[1] then errors.fail(table.concat(tables.distinct(mistakes), "\n")) end
  catalogue.used_shields, catalogue.used_measurements = {}, {}
  return { values = values, catalogue = catalogue, file = file }
end

return check
