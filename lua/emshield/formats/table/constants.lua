-- The names of a material's constants: ε′, ε″, μ′, μ″, their loss tangents, and the conductivity.
local constants = {}

constants.WHAT = "a permittivity, a permeability or the like, and no shielding; em.read_material reads those"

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
  { "正切", " tan " }, { "正接", " tan " }, { "磁", " magnetic " },
  { "实部", " re " }, { "實部", " re " }, { "実部", " re " }, { "虚部", " im " }, { "虛部", " im " },
  { "dielectric constant", "permittivity" }, { "dissipation factor", "tan" }, { "dielectric loss factor", "eps loss" },
  { "%f[%a]t[ag]n?_?delta", "tan " }, { "%f[%a]t[ag]n?d([emu])%f[%A]", "tan %1" }, { "%f[%a]m?s/c?m%f[%A]", "" },
}
local SYMBOLS = { "epsilon", "eps", "mue", "mu", "e", "u" }
local SUFFIXES = { [""] = "", r = "", re = "re", real = "re", p = "re", im = "im", imag = "im", i = "im", pp = "loss" }
local NUMBERED = { ["1"] = "re", ["2"] = "loss" }

local ROLES = {}
for role, words in pairs {
  eps = "eps varepsilon permittivity permittivität permittivité permitividad dk",
  mu = "mu permeability permeabilität perméabilité permeabilidad",
  real = "re real realteil réelle",
  imaginary = "im i imag imaginary imaginärteil imaginaire imaginaria",
  loss = "loss",
  tangent = "tan tg tand tgd tangent df verlustfaktor",
  conductivity = "sigma conductivity",
  magnetic = "magnetic m",
  filler = "r rel relative part of the delta d complex electric dielectric factor",
} do
  for word in words:gmatch("%S+") do ROLES[word] = role end
end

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
  local is_written_out = name:find("ε") and not name:find("ε%-") or name:find("%f[%a]perm") or name:find("dielectric")
    or name:find("[\227-\237]")
  local is_short = name:find("^%s*%a%d*%s*$") or name:find("^%s*[eum][ru]%s*$")
  for _, respelling in ipairs(RESPELLINGS) do name = name:gsub(respelling[1], respelling[2]) end
  local has_part = (name:find("%f[%a]re[ a]") or name:find("%f[%a]im") or name:find("loss")) ~= nil
  local said, others = {}, {}
  for word in name:gsub("%w+", function(word) return spelt_out(word, has_part) end):gmatch("[%w\128-\255]+") do
    if ROLES[word] then said[ROLES[word]] = true else others[#others + 1] = word end
  end
  if (said.eps and said.mu) or not (said.eps or said.mu or said.tangent or said.conductivity) then return nil end
  local part = said.tangent and "tangent" or (said.imaginary or said.loss) and "imaginary"
    or said.conductivity and "conductivity" or "real"
  local is_sure = is_written_out or has_part or said.tangent and (said.filler or said.eps or said.mu)
  return { of = (said.mu or said.magnetic and not said.eps) and "mu" or "eps", part = part,
           is_signed = said.imaginary and not said.loss, label = table.concat(others, " "),
           certainty = is_sure and "sure" or not (others[1] or is_short) and "likely" or "possible" }
end

return constants
