-- Text and tables for LaTeX.
local adopt = require "emshield.report.adopt"
local escape = require "emshield.report.escape"
local files = require "emshield.support.files"
local labels = require "emshield.report.labels"
local readable = require "emshield.report.readable"
local Result = require "emshield.support.result"
local series = require "emshield.report.series"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"

local latex = {}

local TABLE = [[
%% Needs \usepackage{booktabs,graphicx}.
\begin{table}
\centering
\caption{%s}
\label{tab:%s}
\smallskip
\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%%
\begin{tabular}{%s}
\toprule
%s\midrule
%s\bottomrule
\end{tabular}}
\end{table}
]]

-- Braces go by name, as BibTeX counts even escaped ones. A bare [ or * would join a \\ before it.
local ESCAPES = {
  ["\\"] = "\\textbackslash{}", ["{"] = "\\textbraceleft{}", ["}"] = "\\textbraceright{}", ["$"] = "\\$", ["&"] = "\\&",
  ["#"] = "\\#", ["%"] = "\\%", ["_"] = "\\_", ["^"] = "\\textasciicircum{}", ["~"] = "\\textasciitilde{}",
  ["<"] = "\\textless{}", [">"] = "\\textgreater{}", ["|"] = "\\textbar{}", ["`"] = "\\textasciigrave{}",
  ['"'] = "\\textquotesingle\\textquotesingle{}", ["["] = "{[}", ["*"] = "{*}", ["′"] = "$'$", ["″"] = "$''$",
  ["−"] = "$-$", ["≥"] = "$\\geq$", ["≤"] = "$\\leq$", ["≈"] = "$\\approx$", ["∞"] = "$\\infty$",
}

-- pdfLaTeX reads accented Latin letters, but no Greek ones.
for name, letter in pairs {
  alpha = "α", beta = "β", gamma = "γ", delta = "δ", varepsilon = "ε", zeta = "ζ", eta = "η", theta = "θ", iota = "ι",
  kappa = "κ", lambda = "λ", mu = "μ", nu = "ν", xi = "ξ", pi = "π", rho = "ρ", sigma = "σ", tau = "τ", upsilon = "υ",
  varphi = "φ", chi = "χ", psi = "ψ", omega = "ω", Gamma = "Γ", Delta = "Δ", Theta = "Θ", Lambda = "Λ", Pi = "Π",
  Sigma = "Σ", Phi = "Φ", Psi = "Ψ", Omega = "Ω",
} do
  ESCAPES[letter] = "$\\" .. name .. "$"
end
for digit = 0, 9 do ESCAPES[utf8.char(0x2080 + digit)] = ("\\textsubscript{%d}"):format(digit) end

---Text that prints as it was typed.
---@param value any
---@return string
function latex.text(value)
  return (escape.one_line(value):gsub(utf8.charpattern, ESCAPES):gsub("%-(%-+)", function(more)
    return "-" .. ("{}-"):rep(#more)
  end))
end

---@param cell emshield.Cell
---@return string
local function cell_text(cell)
  if cell.is_label then return labels.render(cell.text, latex.text, "\\textsubscript{%s}", "\\textsuperscript{%s}") end
  if cell.class ~= "number" then return latex.text(cell.text) end
  return (latex.text(cell.text):gsub("%f[%d.]([%d.]+)e(%-?%d+)%f[%W]", "$%1\\times10^{%2}$"):gsub("^%-", "$-$"))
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
---@param columns emshield.Table
---@param caption string
---@param key string for \ref: letters, digits and hyphens
---@return string
function latex.table(columns, caption, key)
  local rows = readable.rows(columns)
  local heads = table.remove(rows, 1)
  local alignment = table.concat(tables.map(heads, function(head) return head.class and "r" or "l" end))
  local title = cell_text { text = labels.capitalised(caption), is_label = caption == columns.caption }
  return TABLE:format(title, key, alignment, head_lines(heads), table.concat(tables.map(rows, line_of)))
end

---A series as its table of band means, and any other result with all its rows.
---@param data any a result, or a user's own table
---@param path string of the file, which gives the table its label
---@return string
function latex.of_result(data, path)
  local result, _, name = adopt.result(data), files.split(path)
  local columns = Result.about(result).kind == "series" and series.tables(result)[1] or tabular.of_result(result)
  name = name:gsub("%.%w+$", "")
  return latex.table(columns, columns.caption or name, escape.file_name(name))
end

return latex
