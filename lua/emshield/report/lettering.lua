-- Text in a figure: how wide it is, where its lines break, and how gnuplot is given it.
local escape = require "emshield.report.escape"
local labels = require "emshield.report.labels"

local lettering = {}

lettering.LINE = 1.25 -- from one line to the next, in font sizes

local LONGEST = 160 -- characters

-- Upper bounds for DejaVu Sans, in font sizes. Arial, Helvetica and Times are narrower.
local WIDTHS = {
  { "[ijl.,' I]", 0.32 }, { "[ftr:;|!()[%]/-]", 0.42 }, { "[mwMW%%@]", 1 }, { "[a-z0-9_]", 0.64 }, { "[A-Z]", 0.79 },
  { "^[\227-\244]", 1 }, { ".", 0.85 },
}

---@param text string
---@return number width in font sizes
function lettering.width(text)
  local total = 0
  for character in labels.render(text, tostring, "%s", "%s"):gmatch(utf8.charpattern) do
    local class = 1
    while not character:find(WIDTHS[class][1]) do class = class + 1 end
    total = total + WIDTHS[class][2]
  end
  return total
end

---@param texts string[]
---@return number width in font sizes
function lettering.widest(texts)
  local widest = 0
  for _, text in ipairs(texts) do widest = math.max(widest, lettering.width(text)) end
  return widest
end

---Breaks between words, and inside a word that is too long for a line.
---@param text string
---@param room number in font sizes
---@return string[] lines
function lettering.wrap(text, room)
  text = escape.one_line(text)
  if utf8.len(text) > LONGEST then text = text:sub(1, utf8.offset(text, LONGEST) - 1) .. "…" end
  local lines = {}
  for word in text:gmatch("[^ ]+") do
    local longer = lines[1] and lines[#lines] .. " " .. word
    if longer and lettering.width(longer) <= room then
      lines[#lines] = longer
    elseif lettering.width(word) <= room then
      table.insert(lines, word)
    else
      table.insert(lines, "")
      for character in word:gmatch(utf8.charpattern) do
        if lettering.width(lines[#lines] .. character) > room then table.insert(lines, "") end
        lines[#lines] = lines[#lines] .. character
      end
    end
  end
  return lines
end

---@param text string
---@return string
local function without_markup(text)
  return (text:gsub("[\\_^@&~{}]", "\\%0"))
end

---A string for gnuplot's enhanced mode, in which only subscripts and superscripts are markup.
---@param text string
---@return string
function lettering.quoted(text)
  local quoted = labels.render(escape.gnuplot(text), without_markup, "_{%s}", "^{%s}")
  -- In a PDF or a PNG, text without any markup is drawn as it stands, and so with its backslashes doubled.
  return text:find("\\", 1, true) and "'{}" .. quoted:sub(2) or quoted
end

return lettering
