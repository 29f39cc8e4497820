-- Checks a study's sections, and prepares each to be computed.
local errors = require "emshield.support.errors"
local failed = require "emshield.study.failed"
local keys = require "emshield.study.keys"
local kinds = require "emshield.study.kinds"
local phrases = require "emshield.views.shared.phrases"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local style = require "emshield.report.style"
local tables = require "emshield.support.tables"

local sections = {}

---@class emshield.Section
---@field kind string
---@field title string
---@field file_name string what its figures are named after; its title unless given
---@field text string?
---@field settings table as typed
---@field finding string
---@field passes boolean? nil without a target
---@field in_doubt boolean? whether it passes, but not with the low end of a prediction's range
---@field narrowed_by string? if so, the one fact that would narrow that range most
---@field figures emshield.Figure[]
---@field tables emshield.Table[]
---@field results { warnings: string[]? }[] whose warnings and sources become the section's
---@field warnings string[]
---@field sources emshield.Source[]
---@field data table for results.json
---@field frequency any that it was computed at
---@field shield emshield.Shield? that a fit or a design arrived at

local KIND = { name = "kind", choices = tables.keys(kinds), help = "what the section does" }
local COMMON = schema.new(tables.join({ KIND }, keys.COMMON))

---@param options table of a section that was refused
---@param owner string
---@return string[] advice on those that are settings of figures
local function misplaced_settings(options, owner)
  return tables.map(style.schema.names, function(name)
    if options[name] == nil then return nil end
    return ("%s: a figure's '%s' goes in its style, as in style = { %s = ... }"):format(owner, name, name)
  end)
end

---Takes over its results' sources and warnings. Those need not name the section, since they stand in it.
---@param section emshield.Section
---@param owner string
local function gather(section, owner)
  local prefix = "^" .. owner:gsub("%p", "%%%0") .. ": "
  for _, result in ipairs(section.results) do
    for _, text in ipairs(result.warnings or {}) do table.insert(section.warnings, (text:gsub(prefix, ""))) end
    if Result.about(result) then section.sources = tables.join(section.sources, Result.sources(result)) end
  end
  section.warnings = tables.distinct(section.warnings)
end

---@param given any
---@param catalogue emshield.Catalogue
---@param owner string
---@return fun(): emshield.Section
local function prepare(given, catalogue, owner)
  local common, settings = schema.split(COMMON, given, owner)
  local kind = kinds[common.kind]
  local own, options = schema.split(kind.schema, settings, owner)
  local ok, compute = errors.try(kind.prepare, own, options, catalogue, owner)
  if not ok then errors.fail(table.concat(tables.join({ compute }, misplaced_settings(options, owner)), "\n")) end
  return function()
    local section = tables.merge({ figures = {}, results = {}, warnings = {}, sources = {} }, compute(), common)
    section.settings = section.settings or tables.merge({ frequency = section.frequency }, settings)
    section.file_name = common.title or section.file_name or section.title
    section.warnings = tables.join({ phrases.unit_hint(given.frequency) }, section.warnings)
    gather(section, owner)
    style.apply(section.figures, catalogue.style, style.STUDY_AXES, "study.style")
    if section.figures[1] then style.apply(section.figures, common.style, section.figures[1], owner .. ".style") end
    if own.save_as then catalogue.shields[own.save_as] = section.shield:with { name = own.save_as } end
    return section
  end
end

---Until it is computed, the shield that a section starts from stands in for the one that it saves.
---@param given table
---@param catalogue emshield.Catalogue
---@param owner string
local function stand_in(given, catalogue, owner)
  if catalogue.shields[given.save_as] then errors.fail("%s: 'save_as' names a shield that exists already", owner) end
  local ok, start = errors.try(function()
    local kind = kinds[given.kind] or {}
    return kind.stand_in and kind.stand_in(given, catalogue, owner) or catalogue:shield(given.shield, owner)
  end)
  catalogue.shields[given.save_as] = ok and start or failed.new()
end

---@param value any
---@param names table<string, true>
---@param seen table<table, true>
---@return boolean
local function mentions(value, names, seen)
  if not tables.is_plain(value) or seen[value] then return names[value] == true end
  seen[value] = true
  for _, item in pairs(value) do
    if mentions(item, names, seen) then return true end
  end
  return false
end

---A section that uses a saved shield is only rehearsed now, with a stand-in, and is prepared when its turn comes.
---@param list any
---@param catalogue emshield.Catalogue
---@return (fun(): emshield.Section)[] computations to be called in order
function sections.prepare(list, catalogue)
  local rehearsal, saved = catalogue:copy(), {}
  return schema.list(list, "sections", function(given, owner)
    local must_wait = mentions(given, saved, {})
    if tables.is_plain(given) and type(given.save_as) == "string" then
      saved[given.save_as] = true
      stand_in(given, rehearsal, owner)
    end
    if not must_wait then return prepare(given, catalogue, owner) end
    prepare(given, rehearsal, owner)
    return function() return prepare(given, catalogue, owner)() end
  end)
end

return sections
