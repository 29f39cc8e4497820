-- The legend that curves get unless the user labels them: no longer than it takes to tell them apart.
local labels = require "emshield.report.labels"
local tables = require "emshield.support.tables"

local legends = {}

local LONGEST = 40 -- characters, which fit one line of a figure of one column
local FILE_ENDINGS = { "s%d+p", "ts", "csv", "tsv", "txt", "dat", "prn", "cti", "xlsx" }

---@param name string
---@return string
local function without_file_ending(name)
  for _, ending in ipairs(FILE_ENDINGS) do
    local first, last = name:lower():find("%." .. ending .. "%f[%W]", 2)
    if first then return name:sub(1, first - 1) .. name:sub(last + 1) end
  end
  return name
end

---@param name string
---@return string[]
local function clauses_of(name)
  local clauses = {}
  for clause in (name .. ", "):gmatch("(.-), ") do table.insert(clauses, clause) end
  return clauses
end

---@param names string[]
---@return string[] names without the clauses that all have, as "net, woven" and "net, cloth" have "net"
local function without_shared(names)
  local all, count = tables.map(names, clauses_of), {}
  for _, clause in ipairs(tables.flatten(tables.map(all, tables.distinct))) do
    count[clause] = (count[clause] or 0) + 1
  end
  return tables.map(all, function(clauses)
    local own = tables.filter(clauses, function(clause) return count[clause] < #names end)
    return table.concat(own[1] and own or clauses, ", ")
  end)
end

---@param name string
---@return string
local function without_middle(name)
  if (utf8.len(name) or 0) <= LONGEST then return name end
  return name:sub(1, utf8.offset(name, LONGEST // 2) - 1) .. "…" .. name:sub(utf8.offset(name, -LONGEST // 2))
end

---Each way to shorten is taken only if the names still differ after it.
---@param names string[]
---@return string[]
function legends.short(names)
  ---@param shorter string[]
  local function try(shorter)
    if #tables.distinct(shorter) == #tables.distinct(names) then names = shorter end
  end
  try(tables.map(names, without_file_ending))
  try(without_shared(names))
  try(tables.map(names, without_middle))
  return labels.numbered(names)
end

return legends
