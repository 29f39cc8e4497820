-- Finds sheets, columns and samples by a name, or by a pattern with * and ?. Letter case does not count.
local errors = require "emshield.support.errors"
local tables = require "emshield.support.tables"

local selection = {}

local MOST_LISTED = 30

---@param name string
---@param pattern string
---@return boolean
local function fits(name, pattern)
  local position, pieces = 1, {}
  for piece in (pattern .. "*"):gmatch("([^*]*)%*") do
    pieces[#pieces + 1] = piece:gsub("%p", function(mark)
      return mark == "?" and "[^\128-\191][\128-\191]*" or "%" .. mark
    end)
  end
  for index, piece in ipairs(pieces) do
    local _, last = name:find((index == 1 and "^" or "") .. piece .. (index == #pieces and "$" or ""), position)
    if not last then return false end
    position = last + 1
  end
  return true
end

---@generic T
---@param items T[]
---@param wanted string
---@param name_of fun(item: T): string?
---@return T[] found those of that very name, or else those that fit it as a pattern
---@return boolean by_pattern
function selection.named(items, wanted, name_of)
  wanted = wanted:lower()
  local exact = tables.filter(items, function(item) return (name_of(item) or "\0"):lower() == wanted end)
  if exact[1] or not wanted:find("[*?]") then return exact, false end
  return tables.filter(items, function(item) return name_of(item) and fits(name_of(item):lower(), wanted) end), true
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
