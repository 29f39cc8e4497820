-- Finds sheets, columns and samples by a name, or by a pattern with * and ?. Letter case does not count.
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local tables = require "emshield.support.tables"

local selection = {}

local MOST_LISTED = 30

---@generic T
---@param items T[]
---@param wanted string
---@param name_of fun(item: T): string?
---@return T[] found those of that very name, or else those that fit it as a pattern
---@return boolean by_pattern
function selection.named(items, wanted, name_of)
  local named, pattern = tables.filter(items, name_of), "^" .. files.wildcards(wanted) .. "$"
  local exact = tables.filter(named, function(item) return name_of(item):lower() == wanted:lower() end)
  if exact[1] or not wanted:find("[*?]") then return exact, false end
  return tables.filter(named, function(item) return name_of(item):lower():find(pattern) end), true
end

---@generic T
---@param items T[]
---@param show fun(item: T): string
---@return string
function selection.listed(items, show)
  local shown = tables.map(table.move(items, 1, MOST_LISTED, 1, {}), show)
  return table.concat(shown, ", ") .. (#items > MOST_LISTED and (" and %d more"):format(#items - MOST_LISTED) or "")
end

---@param items { name: string }[]
---@return string
function selection.names(items)
  return selection.listed(items, function(item) return errors.show(item.name) end)
end

return selection
