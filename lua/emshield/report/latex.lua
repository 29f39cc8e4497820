-- Tables for LaTeX.
local labels = require "emshield.report.labels"
local latex_text = require "emshield.report.latex_text"
local readable = require "emshield.report.readable"
local tables = require "emshield.support.tables"

local latex = {}

local PAGE_ROWS = 30 -- that fit a page of 12-point text, under a caption

local NEEDS = "% Needs \\usepackage{booktabs,graphicx}.\n"
local FOREIGN = "% pdfLaTeX prints [?] for a character that it lacks; XeLaTeX and LuaLaTeX take it from your font.\n"
local TABLE = [[
\begin{table}
\centering
%s
\smallskip
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%%
\begin{tabular}{%s}
\toprule
%s\midrule
%s\bottomrule
\end{tabular}}
\end{table}
]]

---@param cell emshield.Cell
---@return string
local function cell_text(cell)
  if cell.is_label then
    return labels.render(cell.text, latex_text.of, "\\textsubscript{%s}", "\\textsuperscript{%s}")
  end
  if cell.class ~= "number" then return latex_text.of(cell.text) end
  return (latex_text.of(cell.text):gsub("%f[%d.]([%d.]+)e(%-?%d+)%f[%W]", "$%1\\times10^{%2}$"):gsub("^%-", "$-$"))
end

---@param row emshield.Cell[]
---@return string
local function line_of(row) return table.concat(tables.map(row, cell_text), " & ") .. " \\\\\n" end

---Units stand under their names, which keeps a table narrow.
---@param heads table[]
---@return string
local function head_lines(heads)
  local names = tables.map(heads, function(head) return { text = head.name, is_label = head.is_label } end)
  local units = tables.map(heads, function(head) return { text = (head.unit:gsub(".+", "(%0)")) } end)
  local has_units = table.concat(tables.map(heads, "unit")) ~= ""
  return line_of(names) .. (has_units and line_of(units) or "")
end

---A floating table, to be read with \input. It shrinks if it is wider than the text.
---A float cannot break across pages, so a long table is several, which share their number.
---@param columns emshield.Table
---@param caption string
---@param key string for \ref: letters, digits and hyphens
---@return string
function latex.table(columns, caption, key)
  local rows = readable.rows(columns)
  local heads = table.remove(rows, 1)
  local alignment = table.concat(tables.map(heads, function(head) return head.class and "r" or "l" end))
  local title = cell_text { text = labels.capitalised(caption), is_label = caption == columns.caption }
  local lines, floats = tables.map(rows, line_of), {}
  for first = 1, math.max(#lines, 1), PAGE_ROWS do
    local heading = first == 1 and ("\\caption{%s}\n\\label{tab:%s}"):format(title, key)
      or "\\tablename~\\thetable, continued\\par"
    local body = table.concat(lines, "", first, math.min(first + PAGE_ROWS - 1, #lines))
    table.insert(floats, TABLE:format(heading, alignment, head_lines(heads), body))
  end
  local text = table.concat(floats, "\\clearpage\n") -- LaTeX can hold back only so many floats
  return NEEDS .. (latex_text.needs_definition(text) and FOREIGN .. latex_text.DEFINITION .. "\n" or "") .. text
end

return latex
