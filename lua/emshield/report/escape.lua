-- Users' text, made safe for each place that it goes to.
local escape = {}

local ENTITIES = { ["&"] = "&amp;", ["<"] = "&lt;", [">"] = "&gt;", ['"'] = "&quot;", ["'"] = "&#39;" }

---Valid UTF-8 without control characters, but for line breaks and tabs.
---@param value any
---@return string
function escape.plain(value)
  local text = tostring(value)
  if not utf8.len(text) then text = text:gsub("[\128-\255]", function(byte) return utf8.char(byte:byte()) end) end
  return (text:gsub("[\0-\8\11-\31\127]", " "):gsub("\239\191[\190\191]", " "))
end

---@param value any
---@return string
function escape.one_line(value)
  return (escape.plain(value):gsub("[\t\n]", " "))
end

---@param value any
---@return string
function escape.html(value)
  return (escape.plain(value):gsub("[&<>\"']", ENTITIES))
end

---@param value any
---@return string
function escape.markdown(value)
  local text = escape.one_line(value):gsub("^%s+", ""):gsub("[\\`*_%[%]|#~$]", "\\%0"):gsub("[&<>]", ENTITIES)
  return (text:gsub("^[=+-]", "\\%0"):gsub("^(%d+)([.)] )", "%1\\%2")) -- which would start a list or a heading
end

---Single quotes, since gnuplot runs backticks inside double ones. A zero-width space keeps a backslash from
---escaping a quote, runs of quotes from confusing its scanner, and "&#" and "]]>" from passing into SVG as markup.
---@param value any
---@return string
function escape.gnuplot(value)
  local text = escape.one_line(value):gsub("\\", "\\\u{200B}"):gsub("&#", "&\u{200B}#"):gsub("%]>", "]\u{200B}>")
  return "'" .. text:gsub("(%w?)'()", function(before, after)
    return before ~= "" and text:find("^%w", after) and before .. "''" or before .. "\u{200B}''\u{200B}"
  end) .. "'"
end

---@param text string
---@return string
function escape.shell(text)
  return "'" .. text:gsub("'", "'\\''") .. "'"
end

-- The letters from U+00C0 to U+017F without their marks. A dot is no letter, or is in SPELLED.
local LATIN = "aaaaaa.ceeeeiiiidnooooo.ouuuuy..aaaaaa.ceeeeiiiidnooooo.ouuuuy.y"
  .. "aaaaaaccccccccddddeeeeeeeeeegggggggghhhhiiiiiiiiii..jjkkklllllll"
  .. "lllnnnnnnnnnoooooo..rrrrrrssssssssttttttuuuuuuuuuuuuwwyyyzzzzzzs"
local SPELLED = {
  ["Æ"] = "ae", ["æ"] = "ae", ["Œ"] = "oe", ["œ"] = "oe", ["ß"] = "ss", ["Þ"] = "th", ["þ"] = "th", ["Ĳ"] = "ij",
  ["ĳ"] = "ij", ["Ș"] = "s", ["ș"] = "s", ["Ț"] = "t", ["ț"] = "t", ["µ"] = "u", ["μ"] = "u", ["Ω"] = "ohm",
}

---@param character string
---@return string?
local function unaccented(character)
  local code = utf8.codepoint(character)
  if code >= 0x300 and code <= 0x36F then return "" end -- a combining mark
  return SPELLED[character] or code >= 0xC0 and code <= 0x17F and LATIN:sub(code - 0xBF, code - 0xBF) or nil
end

---Part of a file's name: letters, digits and hyphens alone.
---@param text string
---@return string
function escape.file_name(text)
  text = escape.plain(text):gsub(utf8.charpattern, unaccented)
  return (text:lower():gsub("[^a-z0-9]+", "-"):sub(1, 40):gsub("^%-", ""):gsub("%-$", ""))
end

return escape
