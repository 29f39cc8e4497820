-- Users' text for LaTeX. It compiles with any engine, and needs no package.
local escape = require "emshield.report.escape"

local latex_text = {}

---Sets a character where the engine or the document provides for it, and else [?]. It must be expandable, since a
---caption is copied to the list of tables.
latex_text.DEFINITION = "\\providecommand{\\emshieldchar}[1]{\\ifcsname\\ifdefined\\Umathcode relax\\else"
  .. "\\ifdefined\\CJKfamily relax\\else u8:\\detokenize{#1}\\fi\\fi\\endcsname#1\\else{[?]}\\fi}"

-- Braces go by name, as BibTeX counts even escaped ones. A bare [ or * would join a \\ before it.
local ESCAPES = {
  ["\\"] = "\\textbackslash{}", ["{"] = "\\textbraceleft{}", ["}"] = "\\textbraceright{}", ["$"] = "\\$", ["&"] = "\\&",
  ["#"] = "\\#", ["%"] = "\\%", ["_"] = "\\_", ["^"] = "\\textasciicircum{}", ["~"] = "\\textasciitilde{}",
  ["<"] = "\\textless{}", [">"] = "\\textgreater{}", ["|"] = "\\textbar{}", ["`"] = "\\textasciigrave{}",
  ['"'] = "\\textquotesingle\\textquotesingle{}", ["["] = "{[}", ["*"] = "{*}", ["′"] = "$'$", ["″"] = "$''$",
  ["−"] = "$-$", ["√"] = "$\\surd$", ["\u{2009}"] = "\\,", ["\u{202F}"] = "\\,", ["\u{200B}"] = "",
}

---@param characters string
---@param replacements string one word for each character
---@param format string
local function add(characters, replacements, format)
  local next_word = replacements:gmatch("%S+")
  for character in characters:gmatch(utf8.charpattern) do ESCAPES[character] = format:format(next_word()) end
end

add("αβγδεϵζηθϑικλμνξπρσςτυφϕχψωΓΔ∆ΘΛΞΠΣΥΦΨΩ", "alpha beta gamma delta varepsilon epsilon zeta eta theta vartheta iota "
  .. "kappa lambda mu nu xi pi rho sigma varsigma tau upsilon varphi phi chi psi omega Gamma Delta Delta Theta Lambda "
  .. "Xi Pi Sigma Upsilon Phi Psi Omega", "$\\%s$")
add("ΑΒΕΖΗΙΚΜΝΟΡΤΧο", "A B E Z H I K M N O P T X o", "%s")
add("≥≤≈∞≠≡∼≃≪≫∝∥⊥∂∇⋅∙∓∠⌀", "geq leq approx infty neq equiv sim simeq ll gg propto parallel perp partial nabla cdot "
  .. "cdot mp angle oslash", "$\\%s$")
add("₀₁₂₃₄₅₆₇₈₉₊₋₌₍₎ₐₑₒₓₕₖₗₘₙₚₛₜᵢᵣᵤᵥⱼᵧ", "0 1 2 3 4 5 6 7 8 9 + $-$ = ( ) a e o x h k l m n p s t i r u v j $\\gamma$",
  "\\textsubscript{%s}")
add("⁰¹²³⁴⁵⁶⁷⁸⁹⁺⁻⁼⁽⁾ⁿⁱ", "0 1 2 3 4 5 6 7 8 9 + $-$ = ( ) n i", "\\textsuperscript{%s}")
add("□◻☐▢⬜", "x x x x x", "{\\fboxsep=0pt\\,\\fbox{\\phantom{%s}}\\,}") -- the square of ohms per square
-- LaTeX's default encoding lacks these.
add("ĄąĘęĮįŲųǪǫ˛ÐðÞþĐđŊŋ«»‹›„‚", "k{A} k{a} k{E} k{e} k{I} k{i} k{U} k{u} k{O} k{o} k{} DH dh TH th DJ dj NG ng "
  .. "guillemotleft guillemotright guilsinglleft guilsinglright quotedblbase quotesinglbase",
  "{\\fontencoding{T1}\\selectfont\\%s}")

local ALWAYS_SET, LATIN_GAPS = "±°µ·–—‘’“”…§©®", "ĦħĸĿŀŉŦŧſ"

---@param character string
---@return string?
local function escaped(character)
  if ESCAPES[character] or #character == 1 then return ESCAPES[character] end
  local code = utf8.codepoint(character)
  local is_latin = code >= 0xC0 and code <= 0x17F and not LATIN_GAPS:find(character, 1, true)
  if is_latin or ALWAYS_SET:find(character, 1, true) then return nil end
  return "\\emshieldchar{" .. character .. "}"
end

---Text that prints as it was typed.
---@param value any
---@return string
function latex_text.of(value)
  return (escape.one_line(value):gsub(utf8.charpattern, escaped):gsub("%-(%-+)", function(more)
    return "-" .. ("{}-"):rep(#more)
  end))
end

---@param latex string
---@return boolean
function latex_text.needs_definition(latex) return latex:find("\\emshieldchar{", 1, true) ~= nil end

return latex_text
