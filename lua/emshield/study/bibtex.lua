-- A study's sources, with emshield itself, for BibTeX.
local escape = require "emshield.report.escape"
local latex_text = require "emshield.report.latex_text"
local papers = require "emshield.models.papers"
local tables = require "emshield.support.tables"
local version = require "emshield.support.version"

local bibtex = {}

local TITLE = "emshield: shielding of conductive textiles, meshes, foils and laminates"
local FIELDS = { "author", "key", "title", "journal", "volume", "number", "pages", "year", "doi", "note" }

---@param kind string
---@param key string
---@param fields table<string, string> as LaTeX
---@return string
local function entry(kind, key, fields)
  local lines = tables.map(FIELDS, function(name)
    return fields[name] and ("  %s = {%s},\n"):format(name, fields[name])
  end)
  return ("@%s{%s,\n%s}\n"):format(kind, key, table.concat(lines))
end

---@param key string of the papers
---@return string
local function of_paper(key)
  local paper, fields = papers.by_key[key], {}
  for _, name in ipairs(FIELDS) do fields[name] = paper[name] and latex_text.of(paper[name]) end
  fields.author = latex_text.of(table.concat(paper.authors, " and ") .. (paper.others and " and others" or ""))
  fields.title, fields.doi = "{" .. fields.title .. "}", paper.doi -- the braces keep its capitals
  fields.pages = fields.pages and fields.pages:gsub("–", "--")
  return entry(paper.journal and "article" or "misc", key, fields)
end

---A source that is known only in words.
---@param key string
---@param title string
---@param words string
---@return string
local function of_words(key, title, words)
  return entry("misc", key, { key = key, title = "{" .. latex_text.of(title) .. "}", note = latex_text.of(words) })
end

---@param sources emshield.Source[] of models
---@param citations { name: string, citation: string }[] of shields and measurements
---@return string
function bibtex.of(sources, citations)
  local entries, taken = { of_words("emshield", TITLE, "Computer program, version " .. version) }, {}
  ---@param wanted string
  ---@return string key that no other entry has
  local function fresh_key(wanted)
    wanted = escape.file_name(wanted)
    local key = taken[wanted] and ("%s-%d"):format(wanted, #entries) or wanted
    taken[key] = true
    return key
  end
  for _, key in ipairs(tables.distinct(tables.map(sources, "paper"))) do table.insert(entries, of_paper(key)) end
  for _, source in ipairs(tables.filter(sources, function(source) return not source.paper end)) do
    table.insert(entries, of_words(fresh_key("model " .. source.name), "The model " .. source.name, source.source))
  end
  for _, cited in ipairs(citations) do
    table.insert(entries, of_words(fresh_key("data " .. cited.name), "The data of " .. cited.name, cited.citation))
  end
  local text = table.concat(entries, "\n")
  return latex_text.needs_definition(text) and ("%s\n@preamble{{%s}}\n"):format(text, latex_text.DEFINITION) or text
end

return bibtex
