-- results.json: the same bytes for the same study.
local core = require "emshield.core"
local escape = require "emshield.report.escape"
local files = require "emshield.support.files"
local inputs = require "emshield.views.shared.inputs"
local node = require "emshield.support.node"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local version = require "emshield.support.version"

local results = {}

results.FILE = "results.json"
results.PAGES = { "report.html", "report.md", "sources.bib" }

local FORMAT = 1
local HEAD_BYTES = 4 << 20 -- keys are sorted, so the list of files comes before the numbers
-- Under these keys an empty table is a list, and under any other an object.
local LISTS = { "warnings", "skipped", "front", "axes", "files", "shields", "measurements" }

---@class emshield.Results
---@field version integer of the format
---@field emshield string its version
---@field title string
---@field author string?
---@field organisation string?
---@field date string?
---@field seed integer
---@field passes boolean whether every target is met
---@field in_doubt true? if the low end of a range misses a target that is met
---@field sections table[] each with `kind`, `title`, `finding`, `passes`, `warnings`, and its numbers in `result`
---@field shields table[]
---@field files string[]
---@field warnings string[] those that belong to no section

---@param outcome emshield.Outcome
---@param names string[] of the files that are written
---@return emshield.Results
function results.of(outcome, names)
  return {
    version = FORMAT, emshield = version, title = outcome.title, seed = outcome.seed,
    author = outcome.author, organisation = outcome.organisation, date = outcome.date,
    files = names, warnings = outcome.notes,
    passes = not tables.find(tables.map(outcome.sections, "passes"), false),
    in_doubt = tables.map(outcome.sections, "in_doubt")[1],
    shields = tables.map(outcome.shields, function(entry)
      return { label = entry.label, shield = entry.shield, derived = inputs.derived(entry.shield) }
    end),
    sections = tables.map(outcome.sections, function(section)
      return { kind = section.kind, title = section.title, finding = section.finding, passes = section.passes,
               in_doubt = section.in_doubt, narrowed_by = section.narrowed_by, warnings = section.warnings,
               result = section.data }
    end),
  }
end

---@param value number
---@return string
local function number_text(value)
  return math.abs(value) == math.huge and (value > 0 and '"inf"' or '"-inf"') or ("%.15g"):format(value)
end

-- dkjson would round to 14 digits, and write an infinity as null.
local Numbers = { __tojson = function(self)
  if type(self[1]) == "number" then return number_text(self[1]) end
  return "[" .. table.concat(tables.map(self[1]:totable(), number_text), ",") .. "]"
end }

---@param value any
---@param key any under which it stands
---@return any
local function encodable(value, key)
  local kind, state = core.kind(value), node.state(value)
  if kind == "number" or kind == "array" then return setmetatable({ value }, Numbers) end
  if type(value) == "function" then return "a function of frequency" end
  if not kind and type(value) ~= "table" then return type(value) == "string" and escape.plain(value) or value end
  if kind then
    value = { re = value.re, im = value.im }
  elseif state then -- as a JSON study spells it
    value = { type = state.class.name, parts = state.given[1] and tables.join(state.given) }
    for _, name in ipairs(state.class.schema.names) do value[name] = state.given[name] end
  elseif Result.about(value) then
    local columns = tables.map(tables.join(Result.axes(value), Result.columns(value)), function(column)
      return { name = column.name, unit = column.unit, label = column.label }
    end)
    value = tables.merge(value, { columns = columns })
  end
  if key ~= "percentiles" and (tables.is_list(value) or (tables.find(LISTS, key) and not next(value))) then
    return tables.map(value, encodable)
  end
  local object = {}
  for name, item in pairs(value) do
    object[type(name) == "number" and ("%g"):format(name) or escape.plain(name)] = encodable(item, name)
  end
  return setmetatable(object, { __jsontype = "object", __jsonorder = tables.keys(object) })
end

---@param self emshield.Results
---@return string
function results.encode(self)
  return files.library("dkjson").encode(encodable(self), { indent = true }) .. "\n"
end

---The files that an earlier run left in a folder, by its own account.
---@param folder string
---@return string[]
function results.earlier_files(folder)
  local path = folder .. "/" .. results.FILE
  local file <close> = files.library("lfs").attributes(path, "mode") == "file" and io.open(path, "rb") or nil
  local head = file and file:read(HEAD_BYTES) or ""
  local listed = head:find('"emshield"%s*:%s*"%d') and head:match('"files"%s*:%s*%[(.-)%]')
  if not listed then return {} end
  local names = { results.FILE }
  for name in listed:gmatch('"([^"]*)"') do
    local is_own = name:find("^tables/[%w-]+%.%w+$") or name:find("^figures/[%w-]+%.%w+$")
    if is_own or tables.find(results.PAGES, name) then table.insert(names, name) end
  end
  return names
end

return results
