-- The names of a material's constants: ε′, ε″, μ′, μ″, their loss tangents, and the conductivity.
local vocabulary = require "emshield.formats.table.words"

local constants = {}

constants.REFUSAL = "is a permittivity, a permeability or the like, and no shielding; em.read_material reads those"

---@class emshield.Constant
---@field of "eps"|"mu"
---@field part "real"|"imaginary"|"tangent"|"conductivity"
---@field is_signed boolean? it is named as an imaginary part, whose sign is a convention, and not as a loss
---@field label string what is left of the name, such as a specimen's
---@field certainty "sure"|"likely"|"possible" that the name is no specimen's: as of ε′, of "eps", and of "E1"

-- Each becomes a word of its own. The input is in lower case, with μ spelt u.
local RESPELLINGS = {
  { "′", "'" }, { "’", "'" }, { "‘", "'" }, { "´", "'" }, { "`", "'" }, { "ʹ", "'" }, { "″", "''" }, { "ʺ", "''" },
  { "〃", "''" }, { "＇", "'" }, { "＂", "''" }, { "𝜀", "ε" }, { "𝜇", "u" },
  { "[{}^\\$]", "" }, { "double[ _-]?prime", "''" }, { "prime", "'" }, { "' '", "''" },
  { "'' ?/ ?[^%s']+'", " tan " }, { "^%s*m%f[_']", "mu" }, { "%f[%a](real)([em])", "%1 %2" },
  { "%f[%a](imag)([em])", "%1 %2" },
  { "''", " loss " }, { "'", " re " }, { "ε", " eps" }, { "ϵ", " eps" }, { "ɛ", " eps" }, { "_([12])%f[%W]", "%1" },
  { "_", " " }, { "δ", " delta " }, { "σ", " sigma " },
  { "介电常数", " eps " }, { "介電常數", " eps " }, { "誘電率", " eps " }, { "유전율", " eps " },
  { "磁导率", " mu " }, { "磁導率", " mu " }, { "透磁率", " mu " }, { "투자율", " mu " }, { "电导率", " sigma " },
  { "正切", " tan " }, { "正接", " tan " }, { "탄젠트", " tan " }, { "磁", " magnetic " },
  { "%f[%a]permitt?iv[%a\128-\255]*", "permittivity" }, { "%f[%a]perm..?abil[%a\128-\255]*", "permeability" },
  { "dielectric constant", "permittivity" }, { "dielektrizität%a*", "permittivity" }, { "dissipation factor", "tan" },
  { "ztrátový činitel", "tan" }, { "dielectric loss factor", "eps loss" },
  { "%f[%a]t[ag]n?_?delta", "tan " }, { "%f[%a]t[ag]n?d([emu])%f[%A]", "tan %1" }, { "%f[%a]m?s/c?m%f[%A]", "" },
}
local WRITTEN_OUT = { "%f[%a]perm", "diele[ck]tri", "率", "常", "正", "율", "탄젠트" }
local PARTS = { "%f[%a]re ", "%f[%a]real", "%f[%a]im%f[%A]", "%f[%a]imag", "loss" }
local SYMBOLS = { "epsilon", "eps", "mue", "mu", "e", "u" }
local SUFFIXES = { [""] = "", r = "", re = "re", real = "re", p = "re", im = "im", imag = "im", i = "im", pp = "loss" }
local NUMBERED = { ["1"] = "re", ["2"] = "loss" }

local ROLES = vocabulary.grouped {
  eps = "eps varepsilon permittivity dk",
  mu = "mu permeability",
  imaginary = "i",
  loss = "loss",
  tangent = "tan tg tand tgd tangent df verlustfaktor",
  conductivity = "sigma conductivity",
  magnetic = "magnetic m",
  filler = "r rel relative part of the delta d complex electric dielectric factor",
}

---@param word string such as "eps2" or "ur"
---@param has_part boolean whether another word names the part, so that a number is a specimen's
---@return string words such as "eps loss"
local function spelt_out(word, has_part)
  for _, symbol in ipairs(SYMBOLS) do
    local suffix = word:match("^" .. symbol .. "(.*)$")
    if suffix then
      suffix = SUFFIXES[suffix] and suffix or suffix:gsub("^r", "")
      local part = SUFFIXES[suffix] or suffix:find("^%d+$") and (not has_part and NUMBERED[suffix] or suffix)
      if part then return (symbol:find("^e") and "eps " or "mu ") .. part end
    end
  end
  return word
end

---@param name string a header, as words.plain gives it
---@return emshield.Constant?
function constants.of(name)
  local is_written_out = name:find("ε") and not name:find("ε%-") or vocabulary.match_any(name, WRITTEN_OUT)
  local is_short = name:find("^%s*%a%d*%s*$") or name:find("^%s*[eum][ru]%s*$")
  for _, respelling in ipairs(RESPELLINGS) do name = name:gsub(respelling[1], respelling[2]) end
  local has_part = vocabulary.match_any(name, PARTS)
  local said, others = {}, {}
  for word in name:gsub("%w+", function(word) return spelt_out(word, has_part) end):gmatch("[%w\128-\255]+") do
    local role = ROLES[word] or vocabulary.group_of(word)
    if ROLES[word] or role == "real" or role == "imaginary" then said[role] = true else table.insert(others, word) end
  end
  if (said.eps and said.mu) or not (said.eps or said.mu or said.tangent or said.conductivity) then return nil end
  local part = said.tangent and "tangent" or (said.imaginary or said.loss) and "imaginary"
    or said.conductivity and "conductivity" or "real"
  local is_sure = is_written_out or has_part or said.tangent and (said.filler or said.eps or said.mu)
  return { of = (said.mu or said.magnetic and not (said.eps or said.conductivity)) and "mu" or "eps", part = part,
           is_signed = said.imaginary and not said.loss or name:find("^%s*%-") ~= nil,
           label = table.concat(others, " "),
           certainty = is_sure and "sure" or not (others[1] or is_short) and "likely" or "possible" }
end

return constants
