-- A document as HTML and as Markdown.
local escape = require "emshield.report.escape"
local labels = require "emshield.report.labels"
local tables = require "emshield.support.tables"

local markup = {}

---Text, or text with a link or a class. Links and classes are the report's own, and never a user's.
---A label may hold subscripts and superscripts.
---@alias emshield.Cell string|{ text: string, link: string?, class: string?, is_label: boolean? }

---@class emshield.DocumentBlock
---@field kind "heading"|"byline"|"paragraph"|"finding"|"warnings"|"files"|"table"|"figure"|"fold"|"unfold"
---@field text string?
---@field is_label boolean?
---@field level integer?
---@field id string?
---@field items emshield.Cell[]?
---@field rows emshield.Cell[][]? the first is the header
---@field svg string?
---@field file string? of that SVG

local SUBSCRIPT, SUPERSCRIPT = "<sub>%s</sub>", "<sup>%s</sup>"
local ENLARGED = 1.3 -- a figure on a screen, against its size on paper
local FILES = '<details class="files"><summary>Files</summary>%s</details>'

local PAGE = [[
<!DOCTYPE html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; img-src data:">
<title>%s</title>
<style>
%s
</style>
</head>
<body>
%s
</body>
</html>
]]

local STYLE = [[
body { font: 16px/1.5 system-ui, sans-serif; color: #1a1a1a; background: #fff; max-width: 52rem; margin: 0 auto;
  padding: 1rem; overflow-wrap: break-word; }
h1 { font-size: 1.7rem; line-height: 1.2; }
h2 { font-size: 1.3rem; margin-top: 2.2rem; border-bottom: 1px solid #ccc; }
h3 { font-size: 1.05rem; margin: 1.6rem 0 .4rem; }
a { color: #005a8e; }
figure { margin: 1rem 0; }
figure svg { display: block; width: 100%; height: auto; }
figcaption, .files { font-size: .85rem; color: #555; }
.byline { color: #555; margin-top: -.5rem; }
summary { cursor: pointer; }
.warnings { font-size: .9rem; background: #fff7e6; border-left: 3px solid #e69f00; padding: .4rem .7rem; }
.warnings ul { margin: 0; padding-left: 1.1rem; }
.table { overflow-x: auto; margin: .8rem 0; }
table { border-collapse: collapse; font-size: .9rem; font-variant-numeric: tabular-nums; }
th, td { padding: .25rem .6rem; text-align: left; vertical-align: top; border-bottom: 1px solid #e2e2e2; }
th { border-bottom: 2px solid #888; vertical-align: bottom; }
table:has(th:nth-child(9)) { font-size: .8rem; }
table:has(th:nth-child(9)) :is(th, td) { padding: .25rem .4rem; }
.number { text-align: right; }
td.number { white-space: nowrap; }
.pass { color: #00694b; font-weight: 600; }
.doubt { color: #8a5a00; font-weight: 600; white-space: nowrap; }
.fail { color: #b03a00; font-weight: 600; }
@media (max-width: 30rem) { th, td { padding: .2rem .35rem; } table { font-size: .8rem; } }
@media print {
  body { font-size: 10.5pt; max-width: none; padding: 0; }
  figure, tr { break-inside: avoid; }
  h2, h3 { break-after: avoid; }
  .files { display: none; }
  .table { overflow: visible; }
  a { color: inherit; text-decoration: none; }
}]]

---@param cell emshield.Cell
---@return string
local function html_text(cell)
  if type(cell) == "string" then return escape.html(cell) end
  if cell.is_label then return labels.render(cell.text, escape.html, SUBSCRIPT, SUPERSCRIPT) end
  return cell.link and ('<a href="%s">%s</a>'):format(cell.link, escape.html(cell.text)) or escape.html(cell.text)
end

---@param name string
---@param value string?
---@return string
local function attribute(name, value) return value and (' %s="%s"'):format(name, value) or "" end

---Without its prolog and tooltips, and with ids that no other figure on the page has.
---@param block emshield.DocumentBlock
---@return string
local function inline_svg(block)
  local prefix, description = block.id .. "-", escape.html(labels.plain(block.text))
  local width = math.floor(ENLARGED * tonumber(block.svg:match('<svg%s+width="([%d.]+)')))
  local opening = ('<svg role="img" aria-label="%s" style="max-width: %dpx"'):format(description, width)
  return (block.svg:match("<svg.*</svg>"):gsub("<title>.-</title>", ""):gsub("<desc>.-</desc>", "")
    :gsub("<[^>]*>", function(tag)
      return (tag:gsub("(%sid=['\"])", "%1" .. prefix):gsub("(href=['\"]#)", "%1" .. prefix))
    end)
    :gsub("^<svg", function() return opening end))
end

---@param block emshield.DocumentBlock
---@return string
local function warnings_title(block) return block.items[2] and "Warnings" or "Warning" end

---@type table<string, fun(block: emshield.DocumentBlock): string>
local HTML = {
  heading = function(block)
    return ("<h%d%s>%s</h%d>"):format(block.level, attribute("id", block.id), escape.html(block.text), block.level)
  end,
  paragraph = function(block) return "<p>" .. html_text(block) .. "</p>" end,
  byline = function(block) return '<p class="byline">' .. html_text(block) .. "</p>" end,
  fold = function(block) return ("<details><summary>%s</summary>"):format(html_text(block)) end,
  unfold = function() return "</details>" end,
  finding = function(block) return "<p><b>Finding:</b> " .. html_text(block) .. "</p>" end,
  warnings = function(block)
    return ('<div class="warnings"><b>%s</b>\n<ul>\n<li>%s</li>\n</ul></div>'):format(warnings_title(block),
      table.concat(tables.map(block.items, html_text), "</li>\n<li>"))
  end,
  files = function(block)
    return FILES:format(table.concat(tables.map(block.items, html_text), " · "))
  end,
  table = function(block)
    local rows = tables.map(block.rows, function(row, index)
      local tag = index == 1 and "th" or "td"
      return "<tr>" .. table.concat(tables.map(row, function(cell)
        return ("<%s%s>%s</%s>"):format(tag, attribute("class", cell.class), html_text(cell), tag)
      end)) .. "</tr>"
    end)
    return ('<div class="table"><table>\n<thead>%s</thead>\n%s\n</table></div>'):format(rows[1],
      table.concat(rows, "\n", 2))
  end,
  figure = function(block)
    return ("<figure>\n%s\n<figcaption>%s</figcaption>\n</figure>"):format(inline_svg(block), html_text(block))
  end,
}

---@param blocks emshield.DocumentBlock[] starting with the title
---@return string
function markup.html(blocks)
  local body = tables.map(blocks, function(block) return HTML[block.kind](block) end)
  return PAGE:format(escape.html(blocks[1].text), STYLE, table.concat(body, "\n"))
end

---@param cell emshield.Cell
---@return string
local function markdown_text(cell)
  if cell.is_label then
    return labels.render(escape.markdown(cell.text):gsub("\\_({[^{} ]+})", "_%1"), tostring, SUBSCRIPT, SUPERSCRIPT)
  end
  local text = escape.markdown(type(cell) == "string" and cell or cell.text)
  if cell.class == "number" then text = text:gsub("^\\", "") end
  return cell.link and not cell.link:find("^#") and ("[%s](%s)"):format(text, cell.link) or text
end

---@type table<string, fun(block: emshield.DocumentBlock): string>
local MARKDOWN = {
  heading = function(block) return ("#"):rep(block.level) .. " " .. escape.markdown(block.text) end,
  paragraph = markdown_text,
  byline = markdown_text,
  fold = HTML.fold,
  unfold = HTML.unfold,
  finding = function(block) return "**Finding:** " .. markdown_text(block) end,
  warnings = function(block)
    return ("> **%s**\n>\n> - %s"):format(warnings_title(block),
      table.concat(tables.map(block.items, markdown_text), "\n> - "))
  end,
  files = function(block)
    return FILES:format("\n\n" .. table.concat(tables.map(block.items, markdown_text), " · ") .. "\n\n")
  end,
  table = function(block)
    local rows = tables.map(block.rows, function(row) return tables.map(row, markdown_text) end)
    table.insert(rows, 2, tables.map(block.rows[1], function(cell)
      return cell.class == "number" and "---:" or "---"
    end))
    return table.concat(tables.map(rows, function(row) return "| " .. table.concat(row, " | ") .. " |" end), "\n")
  end,
  figure = function(block)
    return ("![%s](%s)\n\n%s"):format(escape.markdown(labels.plain(block.text)), block.file, markdown_text(block))
  end,
}

---@param blocks emshield.DocumentBlock[]
---@return string
function markup.markdown(blocks)
  return table.concat(tables.map(blocks, function(block) return MARKDOWN[block.kind](block) end), "\n\n") .. "\n"
end

return markup
