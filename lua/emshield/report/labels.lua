-- What a paper would call an input or an output. In a label, "_{R}" is a subscript and "^{2}" a superscript.
local tables = require "emshield.support.tables"

local labels = {}

local SYMBOLS = { eps_r = "ε_{r}", mu_r = "μ_{r}", loss_tangent = "tan δ" }

---@param step string
---@return string
local function in_words(step)
  return SYMBOLS[step] or (step:gsub("_", " "))
end

---"weft.pitch" is the weft pitch, but "2.thickness" the thickness of part 2, and "a.thickness" that of a.
---@param path string
---@return string
function labels.of_path(path)
  local first, rest = path:match("^([^.]+)%.(.+)$")
  if not first then return in_words(path) end
  if first:find("^%d+$") then return ("%s of part %s"):format(labels.of_path(rest), first) end
  if #first <= 2 then return ("%s of %s"):format(labels.of_path(rest), first) end
  return in_words(first) .. " " .. labels.of_path(rest)
end

---@param column emshield.Column
---@return string
function labels.of(column)
  return column.label or labels.of_path(column.name)
end

---For the start of a title or a sentence. A short first word is a symbol, as in "tan δ", unless a word follows it.
---@param label string
---@return string
function labels.capitalised(label)
  local is_word = label:find("^[a-z][a-z][a-z][a-z]") or label:find("^[a-z][a-z][a-z] [A-Za-z][A-Za-z]")
  return is_word and label:sub(1, 1):upper() .. label:sub(2) or label
end

---A name that recurs gets a number: "a", "a 2", "a 3".
---@param names string[]
---@return string[]
function labels.numbered(names)
  local taken = {}
  return tables.map(names, function(name)
    local fresh, count = name, 1
    while taken[fresh] do fresh, count = ("%s %d"):format(name, count + 1), count + 1 end
    taken[fresh] = true
    return fresh
  end)
end

---A label in another notation.
---@param label string
---@param escape fun(text: string): string makes plain text safe
---@param subscript string a format, such as "<sub>%s</sub>"
---@param superscript string
---@return string
function labels.render(label, escape, subscript, superscript)
  local pieces, position = {}, 1
  for start, mark, text, after in label:gmatch("()([_^]){([^{} ]+)}()") do
    table.insert(pieces, escape(label:sub(position, start - 1)))
    table.insert(pieces, (mark == "_" and subscript or superscript):format(escape(text)))
    position = after
  end
  return table.concat(pieces) .. escape(label:sub(position))
end

---For where there is only plain text: "SE_{R}" becomes "SE_R", and "S_{21}" becomes "S21".
---@param label string
---@return string
function labels.plain(label)
  return labels.render(label:gsub("_{(%d+)}", "%1"), tostring, "_%s", "^%s")
end

return labels
