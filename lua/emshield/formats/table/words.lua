-- The words and the spellings of headers.
local tables = require "emshield.support.tables"

local words = {}

---@param groups table<string, string> each with its words, parted by blanks
---@return table<string, string> group by word
function words.grouped(groups)
  local by_word = {}
  for group, members in pairs(groups) do
    for word in members:gmatch("%S+") do by_word[word] = group end
  end
  return by_word
end

local GROUPS = words.grouped {
  phase = "ph pha arg argument cang upha unwrapped deg degree degrees ° rad fase faza fáze ∠",
  bearing = "ang angle winkel theta phi θ φ ϕ", -- a phase, or else the direction of the wave
  real = "re real realteil réelle reale",
  imaginary = "im imag imaginary imaginärteil imaginaire imaginaria immaginaria",
  db = "db log logmag logm mlog",
  linear = "lin linmag linm linear mlin",
  magnitude = "mag magnitude abs amplitude modulus betrag",
  power = "power squared square sq sqr transmittance transmissivity reflectance reflectivity ttotal rtotal",
  delay = "gd gdel tau τ laufzeit",
  mismatch = "vswr swr impedance admittance",
  se = "se emse emise screening attenuation atten att il insertionloss",
  reference = "reference ref without wo empty open baseline unshielded air thru blank",
  load = "load loaded with sample specimen shielded dut",
  noise_floor = "noise floor",
  spread = "std sd stdev stddev dev deviation uncertainty error err ±",
  statistic = "mean average avg median min minimum max maximum",
  reflection = "reflection reflective reflected rl Γ",
  absorption = "absorption absorptive absorbed",
  aside = "limit per sse absorptance generator source rbw vbw bandwidth ifbw imp",
  derived = "target required specific difference diff delta offset",
  counter = "pnt point index idx nr",
  total = "total tot totale totaal overall sum summe gesamt celkem",
  neutral = "emi em effectiveness insertion transmission transmitted loss part component parameter port in "
    .. "of emw ewfd trace trc tr ch data value level measured meas simulated mode shield fabric material coefficient",
}

-- { group, stems }: these count inside a longer word too. Cyrillic ones lack the letter that may be a capital.
local STEMS = {
  { "phase", "phase 相位 位相 相角 위상 Фаза фаза" },
  { "delay", "delay 时延 延迟 遅延" },
  { "absorption", "absorption absorpc pohlc pochłan emilim absorbé absorci absorç assorbim 吸收 吸収 흡수 оглощ" },
  { "reflection", "reflexi reflexã réflexi rifless rückfluss odraz odbici yansım 反射 回波 반사 тражен" },
  { "se", "shielding dämpfung blindage blindaje apantallam schermatur 屏蔽 遮蔽 シールド 차폐 кранирован" },
  { "se", "插入损耗 挿入損失 stíněn" },
  { "real", "实部 實部 実部 実数 실수부 실수 reáln" },
  { "imaginary", "虚部 虛部 虚数 허수부 허수 imaginár" },
  { "magnitude", "幅度 幅值 振幅 진폭" },
  { "total", "总 總 合计 合計 전체 бщ" },
  { "spread", "标准差 误差 標準偏差" },
  { "neutral", "样品 试样 樣品 試料 시료 бразец 效能 效果 效率 效值 性能 効果 효과 효율 성능 损耗 損耗 損失 손실" },
  { "neutral", "电磁波 电磁 電磁波 電磁 전자파 전자기 干扰 干擾 值 値" },
}
local STEM_LIST = {}
for _, entry in ipairs(STEMS) do
  for stem in entry[2]:gmatch("%S+") do table.insert(STEM_LIST, { group = entry[1], stem = stem }) end
end
local ASCII_STEMS = tables.filter(STEM_LIST, function(entry) return not entry.stem:find("[\128-\255]") end)

---@param word string
---@param said table<string, true>? gets every group, as a word of a script without blanks may hold several
---@return string? group the first
function words.group_of(word, said)
  if GROUPS[word] or #word < 3 then return GROUPS[word] end
  local first
  for _, entry in ipairs(word:find("[\128-\255]") and STEM_LIST or ASCII_STEMS) do
    if word:find(entry.stem, 1, true) then
      first = first or entry.group
      if said then said[entry.group] = true end
    end
  end
  return first
end

---@param said table<string, true> the words of a header
---@param wanted string[]
---@return string? word the first of those wanted that is said
function words.first_of(said, wanted)
  return tables.filter(wanted, function(word) return said[word] end)[1]
end

---@param name string
---@param patterns string[]
---@return boolean
function words.match_any(name, patterns)
  return tables.filter(patterns, function(pattern) return name:find(pattern) end)[1] ~= nil
end

words.FREQUENCY = { "fre[qkc]", "fréq", "stimulus", "^%W*f%f[%W]", "频率", "頻率", "周波数", "주파수", "астота",
                    "kmitočet", "zęstotliwoś", "taajuus" }

---@param text string
---@return string rest without the stems and the names of a frequency that are not ASCII
function words.without_known(text)
  for _, known in ipairs(tables.join(tables.map(STEM_LIST, "stem"), words.FREQUENCY)) do
    if known:find("[\128-\255]") then text = text:gsub(known, "") end
  end
  return text
end

local PEAK_TO_PEAK = { "peak%W*to%W*peak", "peak%W*peak", "pk%W*t?o?2?%W*pk", "%f[%a]p[-2]p%f[%A]",
                       "%f[%a]m?[uv]_?pp%f[%A]", "spitze%W*spitze" }

---@param name string
---@return "peak-to-peak"|"peak"|"RMS"|nil
function words.amplitude_in(name)
  if words.match_any(name, PEAK_TO_PEAK) then return "peak-to-peak" end
  if name:find("%f[%a]peak%f[%A]") or name:find("%f[%a]m?[uv]?pk%f[%A]") then return "peak" end
  if name:find("%f[%a]m?[uv]?rms%f[%A]") then return "RMS" end
end

-- Each names another quantity, and may as well name a specimen: Gd is a group delay, or gadolinium.
local AMBIGUOUS = { "gd", "[ri]", "s", "imp", "impedance", "admittance", "delayed", "factor", "multiphase",
                    "interphase", "biphase" }
local AMBIGUOUS_BESIDE_DB = tables.join(AMBIGUOUS, { "pha?", "tau" })

---@param header string
---@return string? word the first that could be part of a specimen's name, though it names another quantity
---@return string? header without it
function words.ambiguous(header)
  local name = header:lower()
  for _, word in ipairs(name:find("db") and AMBIGUOUS_BESIDE_DB or AMBIGUOUS) do
    local first, last = name:find("%f[%w\128-\255]" .. word .. "%f[^%w\128-\255]")
    if first then return header:sub(first, last), header:sub(1, first - 1) .. header:sub(last + 1) end
  end
end

local RAISED = { ["⁰"] = "0", ["¹"] = "1", ["²"] = "2", ["³"] = "3", ["⁴"] = "4", ["⁵"] = "5", ["⁶"] = "6",
                 ["⁷"] = "7", ["⁸"] = "8", ["⁹"] = "9", ["⁻"] = "-" }
local LETTERS = { ["µ"] = "u", ["μ"] = "u", ["×"] = " x", ["·"] = " ", ["（"] = "(", ["）"] = ")", ["ω"] = " omega ",
                  ["₁"] = "1", ["₂"] = "2", ["ₐ"] = "_a", ["ᵣ"] = "_r", ["ₜ"] = "_t", ["º"] = "°", ["˚"] = "°",
                  ["∠"] = " ∠ ", ["Δ"] = " delta ", ["∆"] = " delta " }

local RESPELLINGS = {
  { "\\%-%((%w+)%)", "_%1" }, { "\\%+%(([%w-]+)%)", "^%1" }, -- Origin
  { "\\g%(e%)", "ε" }, { "\\g%(m%)", "u" }, { "\\g%(d%)", "δ" }, { "\\g%(q%)", "θ" },
  { "<sub>(%w+)</sub>", "_%1" }, { "<sup>([%w-]+)</sup>", "^%1" },
  { "%$(.-)%$%f[^%w$]", "%1" }, { "\\mathrm", "" }, { "\\text", "" }, { "\\rm", "" }, -- LaTeX
  { "(%w)([\227-\237])", "%1 %2" }, { "([\227-\237][\128-\191][\128-\191])(%w)", "%1 %2" }, -- East Asian words
  -- Of a pair of forms, the one that follows counts, as in "Real/Imaginary Part [Re]".
  { "%f[%a]rea?l?%W+%a?n?d? ?im%a*(.*%f[%a][ri][em])", "%1" },
  { "mag%a*%W+%a?n?d? ?phase(.*%f[%a][mp][ah])", "%1" },
  { "%*%*", "^" }, { "%.%^", "^" },
  { "db[ -]?%(([munp]?[vw]/?m?)%)", "db%1" }, { "db[ -]([mu][vw])%f[%A]", "db%1" },
  { "s%-parameter(.-)(%d%d) component", "s%2%1" }, -- COMSOL
  { "%f[%a]s%.e%f[%A]%.?", "se" },
  { "%f[%a]se([tram])%f[%A]", "se_%1" }, { "%f[%a]se(tot)", "se_%1" }, { "%f[%a]se(abs)", "se_%1" },
  { "%f[%a]se(ref)", "se_%1" },
  { "(%S) ?± ?%a%a+", "%1" }, -- the cells of "SE ± SD" hold both
  { "%f[%a]per ?cent%a*", "%%" }, { "%f[%a]pct%f[%A]", "%%" },
  { "db[ _]per[ _]", "db/" }, { "%f[%a]per (astm)", "%1" }, { "%f[%a]per (ieee)", "%1" }, { "%f[%a]log%a* scale", "" },
  { "%f[%a][pv](ref)%f[%A]", "%1" }, { "%f[%a][pv](load)%f[%A]", "%1" },
  { "([nl])loss", "%1 loss" }, { "%f[%a]r[._]l%f[%A]", "rl" }, { "%f[%a]rlm[ia][nx]", "rl" },
  { "%f[%a]rl(%d)", "rl %1" },
  { "%f[%a]refl%W+loss", "rl" }, { "angle of incidence", "incidence" }, { "± ?(%d[%d.]* ?°)", "%1" },
  { "kreisfreq", "angular freq" }, { "w/o", "wo" }, { "%f[%a]no (%a)", "wo %1" },
}

---@param header string
---@return string name in lower case and without markup, with powers written as ^2
function words.plain(header)
  local was_raised = false
  local name = header:sub(1, 200):lower():gsub(utf8.charpattern, function(letter)
    local caret = was_raised and "" or "^"
    was_raised = RAISED[letter] ~= nil
    return was_raised and caret .. RAISED[letter] or LETTERS[letter]
  end)
  for _, respelling in ipairs(RESPELLINGS) do name = name:gsub(respelling[1], respelling[2]) end
  return name
end

return words
