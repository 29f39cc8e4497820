-- What a column holds, from its whole header: the parameter, what is done to it, its unit and its scale.
local tables = require "emshield.support.tables"
local units = require "emshield.formats.units"

local meaning = {}

---@class emshield.Meaning
---@field kind "frequency"|"se"|"s"|"aside"|nil an aside is a spread, a limit or a setting
---@field unit emshield.FileUnit?
---@field scale number? by which its values are to be multiplied
---@field to string? the receiving port of an S-parameter
---@field from string?
---@field form "db"|"magnitude"|"power"|"real"|"imaginary"|"phase"|nil
---@field role "reference"|"load"|"noise_floor"|nil
---@field letter string? of a term of SE, or of a specimen
---@field term string? the part of SE that it is named as
---@field refusal string? why it is no shielding, whatever the options say
---@field doubt string? what is not understood of it, unless the option `quantity` settles that
---@field words table<string, true> with the groups of those that are known
---@field rest string the words that tell it from other columns of its kind

---@param groups table<string, string>
---@return table<string, string> group by word
local function vocabulary(groups)
  local by_word = {}
  for group, words in pairs(groups) do
    for word in words:gmatch("%S+") do by_word[word] = group end
  end
  return by_word
end

local WORDS = vocabulary {
  phase = "phase phas ph ang angle arg cang uphase upha unwrapped deg degree degrees ° rad",
  real = "re real",
  imaginary = "im imag imaginary",
  db = "db log logmag logm mlog",
  linear = "lin linmag linm linear mlin",
  magnitude = "mag magnitude abs amplitude modulus",
  power = "squared sq transmittance transmissivity reflectance reflectivity ttotal rtotal",
  delay = "delay gd gdelay gdel groupdelay",
  mismatch = "vswr swr impedance admittance",
  se = "se set ser sea sem emse emise shielding attenuation atten att il schirmdämpfung dämpfung",
  reference = "reference ref without wo empty open baseline unshielded",
  load = "load loaded with sample specimen shielded dut",
  noise_floor = "noise floor",
  spread = "std sd stdev stddev dev deviation uncertainty error err ± u(",
  aside = "limit per sse reflection absorption absorptance generator source rbw vbw bandwidth ifbw bound imp",
}
local FORMS = { "phase", "real", "imaginary", "db", "power", "linear", "magnitude" } -- the first that is named counts
local TERMS = vocabulary {
  reflection = "r ref refl reflection reflected",
  absorption = "a abs absorption absorbed",
  ["multiple reflection"] = "m mr mult multi multiple b",
}
local OWN_TERMS = { foil = true, aperture = true, fabric = true, parts = true } -- as em.write names them
local FUNCTIONS = vocabulary { known = "db db20 mag abs re im real imag arg ang angle phase deg rad log log10 lg" }
local SUFFIXES = { r = "re", i = "im", m = "mag", p = "phase", a = "phase" } -- as in s21r
local FLOQUET_PORTS = { zmax = "1", zmin = "2" }
local FREQUENCY_NAMES = { "fre[qkc]", "fréq", "stimulus", "^%W*f%f[%W]", "频率", "頻率", "周波数", "주파수", "астота",
                          "kmitočet", "zęstotliwoś", "taajuus" }
local SIGNS = { ["⁰"] = "0", ["¹"] = "1", ["²"] = "2", ["³"] = "3", ["⁴"] = "4", ["⁵"] = "5", ["⁶"] = "6", ["⁷"] = "7",
                ["⁸"] = "8", ["⁹"] = "9", ["⁻"] = "-" }
local LETTERS = { ["µ"] = "u", ["μ"] = "u", ["×"] = " x", ["·"] = " ", ["（"] = "(", ["）"] = ")", ["ω"] = " omega " }

---@param header string
---@return string name in lower case, with powers written as ^2
local function plain_spelling(header)
  local was_raised = false
  return (header:sub(1, 200):lower():gsub(utf8.charpattern, function(letter)
    local caret = was_raised and "" or "^"
    was_raised = SIGNS[letter] ~= nil
    return was_raised and caret .. SIGNS[letter] or LETTERS[letter]
  end):gsub("%*%*", "^"):gsub("db[ -]?%(([munp]?[vw]/?m?)%)", "db%1"):gsub("db[ -]([mu][vw])%f[%A]", "db%1"))
end

---@param port string such as "2", "floquetport2:1" or "zmin(1)"
---@return string port
---@return string mode
local function port_and_mode(port)
  local name, mode = port:match("^(.-)[:(](%d+)%)?$")
  name = name or port
  return FLOQUET_PORTS[name] or name:match("^%a*_?(%d+)") or name, mode or "1"
end

-- Each captures what stands before the parameter, its two ports and what follows.
local PARAMETERS = {
  "^(.-)s[ _{]*[(%[]?(%d)[, _]?(%d)%f[%D][)%]}]?(.*)$",
  "^(.-)s ?(%d%(%d+%)),(%d%(%d+%))(.*)$",
  "^(.-)s ?(z%a+%(%d+%)),(z%a+%(%d+%))(.*)$",
  "^(.-)st?%(([%w_:]+), ?([%w_:]+)%)(.*)$",
}

---@param name string
---@param found emshield.Meaning gets the ports
---@return string name with "\1" in the parameter's place
local function take_parameter(name, found)
  for _, pattern in ipairs(PARAMETERS) do
    local before, to, from, after = name:match(pattern)
    local prefix = before and before:match("%a*$")
    if prefix == "" or WORDS[prefix] then
      local sent, received
      found.to, received = port_and_mode(to)
      found.from, sent = port_and_mode(from)
      found.is_cross_polar = sent ~= received
      after = after:gsub("^(_?)(%a)%f[%W]", function(gap, letter)
        return (gap == "" or letter == "r" or letter == "i") and SUFFIXES[letter]
      end)
      return before .. " \1 " .. after .. (sent == "1" and "" or " mode" .. sent)
    end
  end
  return name
end

-- Each captures the exponent of a power of ten, or else its zeros.
local POWERS = { "[x*/]? ?%f[%d]10%^[({]?([+-]?%d%d?)[)}]?", "[x*/]? ?%f[%d]1%.?0*e([+-]?%d%d?)%f[%W]",
                 "%f[%w*/][x*/] ?1(0+)%f[%W]" }

---A power of ten is a factor of the unit where it stands with the unit. Elsewhere, authors mean either way by it.
---@param name string
---@param found emshield.Meaning gets the scale
---@return string name without it
---@return boolean is_with_unit
local function take_scale(name, found)
  for index, pattern in ipairs(POWERS) do
    local first, last, digits = name:find(pattern)
    if first then
      found.scale = tonumber("1e" .. (index == #POWERS and #digits or digits))
      local is_with_unit = name:sub(1, first - 1):find("[(%[/][^)%]]*$") or name:sub(first, first) == "/"
      return name:sub(1, first - 1) .. " " .. name:sub(last + 1), is_with_unit and true or false
    end
  end
  return name, false
end

---@param unit emshield.FileUnit
---@return integer rank where a header has several units, since "(V)" or "(s)" may be a mere label
local function rank_of(unit)
  return unit.is_db and (unit.kind == "level" and 1 or 2) or unit.kind == "frequency" and 3
    or (unit.kind == "linear" or #unit.name == 1) and 5 or 4
end

---@param name string
---@return emshield.FileUnit?
local function unit_in(name)
  local spellings = {}
  for group in name:gmatch("[(%[]([^()%[%]]+)[)%]]") do
    spellings[#spellings + 1] = group
    spellings[#spellings + 1] = group:match("^.-/(.*)$") and group:find(" /") and group:match("/(.*)$") or nil
  end
  spellings[#spellings + 1] = name:match("%f[%a]db%s*/.*$")
  spellings[#spellings + 1] = name:match("^[^(%[]-/([^(%[]*)$")
  spellings[#spellings + 1] = name:match(" in (%S+)%s*$") or name:match("[ _]([mun][vw])%s*$") or name:match("%%%s*$")
  spellings[#spellings + 1] = name:match("freq%a-([kmg]?hz)%f[%A]") or name:match("%f[%a][kmg]?rad/s")
  for word in name:gmatch("%a+") do
    spellings[#spellings + 1] = (word:find("^db") or word:find("hz$") or word:find("^rad")) and word or nil
  end
  local found = tables.map(spellings, function(spelling) return units.parse(spelling) end)
  return tables.sorted(found, function(a, b) return rank_of(a) < rank_of(b) end)[1]
end

---Reads the arithmetic around a parameter, such as -20*log10(abs(S21)) or |S21|^2.
---@param name string
---@param found emshield.Meaning
---@return string name without it
local function take_arithmetic(name, found)
  local factor = tonumber(name:match("([12]0)%s*[*x]?%s*lo?g"))
  local is_squared = name:find("\1[%s)|]*%^%s*2%f[%D]") ~= nil
  name = name:gsub("[12]0%s*[*x]?%s*lo?g_?1?0?", " db"):gsub("(\1[%s)|]*)%^%s*2%f[%D]", "%1 squared ")
  if factor and not (factor == 10 and is_squared) and not (factor == 20 and not is_squared) then
    found.refusal = "is a logarithm that is not the parameter's decibels; export it in dB"
  elseif name:find("^%s*%-%s*db") or name:find("^%s*%-%s*\1") then
    found.is_negated = true
  end
  local called = name:match("([%a][%w_]*)%([%w_.(|%s]*\1")
  local second = take_parameter(name:gsub("\1", "_"), {})
  if (called and not (FUNCTIONS[called:gsub("^c?ang_.*", "ang")] or WORDS[called])) or name:find("\1[%s)|]*[*^]")
    or name:find("^%s*1%s*[-/]%s*[%a(|.]*%s*\1") or name:find("%d%s*%*[%s%a(|.]*\1") or second:find("\1")
    or (name:find("log10%s*%(") and not factor) or name:find("%f[%a]db10") then
    found.refusal = "is a formula that is not understood; export the parameter itself"
  end
  return name
end

---@param name string
---@param found emshield.Meaning gets `words` and `rest`
local function take_words(name, found)
  local rest = {}
  name = name:gsub("°", " ° "):gsub("±", " ± "):gsub("w/o", "wo"):gsub("%f[%a]no (%a)", "wo %1"):gsub("db20", "db")
    :gsub("_?db%f[%A]", " db"):gsub("%f[%a]u%(", " ± ")
  for token in name:gmatch("[%w\128-\255]+") do
    local word = WORDS[token:match("^(%a%a%a%a+)%d$")] and token:sub(1, -2) or token -- LOGMAG2 is trace 2's
    found.words[word], found.words[WORDS[word] or word] = true, true
    local is_form = tables.find(FORMS, WORDS[word]) or (#word > 1 or word == "u") and units.parse(word)
    rest[#rest + 1] = not is_form and token or token ~= word and token:sub(-1) or nil
  end
  found.rest = table.concat(rest, " ")
end

---@param name string
---@param found emshield.Meaning
local function set_form(name, found)
  local unit, words = found.unit or {}, found.words
  words.db, words.magnitude = words.db or unit.is_db, words.magnitude or name:find("|") ~= nil
  if unit.kind == "linear" then words[unit.is_power and "power" or "linear"] = true end
  words.phase = words.phase or unit.kind == "angle"
  if unit.is_db and words.se and not name:find("phas") then words.phase = nil end -- an angle of incidence
  local form = tables.filter(FORMS, function(one) return words[one] end)[1]
  found.form = form == "linear" and "magnitude" or form
end

---@param name string
---@param found emshield.Meaning
local function set_kind(name, found)
  local words, unit = found.words, found.unit or {}
  local is_frequency = tables.filter(FREQUENCY_NAMES, function(pattern) return name:find(pattern) end)[1]
    or (unit.kind == "frequency" and not name:find("%d")) or (words.omega and not found.unit)
  local term = name:match("^%W*se[%s_({-]*(%a+)") or name:match("^%W*emi se[%s_({-]*(%a+)")
  if words.spread or OWN_TERMS[name:match("^se_(%a+)")]
    or (words.aside and not unit.is_specific and not TERMS[term]) then
    found.kind = "aside"
  elseif found.to then
    found.kind = "s"
  elseif words.se or (words.loss and (words.insertion or words.transmission)) then
    found.kind, found.role = words.noise_floor and "aside" or "se", nil
    found.letter = term and #term == 1 and term or nil
    found.term = TERMS[term] or (words.reflection and "reflection") or (words.absorption and "absorption") or nil
  elseif words.transmission or words.transmittance or words.transmissivity or words.ttotal then
    found.kind, found.to, found.from = "s", "2", "1"
  elseif words.reflectance or words.reflectivity or words.rtotal then
    found.kind, found.to, found.from = "s", "1", "1"
  elseif is_frequency and not words.db then
    found.kind, found.form = "frequency", nil
    found.is_angular = words.angular or words.omega
  end
end

---@param found emshield.Meaning
---@return string?
local function refusal_of(found)
  local unit, words = found.unit or {}, found.words
  if found.kind == "frequency" then
    local is_foreign = unit.kind == "other" or unit.kind == "time" or words.normalized or words.normalised
    return is_foreign and "is not a frequency in hertz; export it as one" or nil
  elseif words.delay or (unit.kind == "time" and found.kind ~= "se") then
    return "is a delay or a time, not a level; export the magnitude in dB"
  elseif found.form == "phase" then
    return "is a phase, not a level; export the magnitude in dB"
  elseif words.mismatch or (unit.kind == "other" and #unit.name > 1) then
    return "is in a form or a unit that gives no shielding; export the magnitude in dB"
  end
end

---@param header string
---@return emshield.Meaning
function meaning.of(header)
  local found, labels = { words = {} }, {}
  ---@param label string
  ---@return string
  local function set_aside(label)
    labels[#labels + 1] = label
    return " "
  end
  -- A simulator's variables, and an angle of incidence, only tell one column from another.
  local name = plain_spelling(header)
  name = name:gsub("[%w_$]+ ?= ?'[^']*'", set_aside):gsub("[%w_$]+ ?= ?%-?%d[%w.+-]*", set_aside)
  name = take_parameter(name, found):gsub("%f[%w]%d+%.?%d* ?deg%a*", set_aside):gsub("%f[%w]%d+%.?%d* ?°", set_aside)
  local is_with_unit
  name, is_with_unit = take_scale(name, found)
  if found.to then name = take_arithmetic(name, found) end
  found.unit = unit_in(name)
  take_words(name, found)
  found.rest = table.concat(tables.join({ found.rest }, labels), " ")
  found.role = tables.filter({ "noise_floor", "reference", "load" }, function(role) return found.words[role] end)[1]
  set_form(name, found)
  set_kind(name, found)
  found.refusal = refusal_of(found) or found.refusal
  if found.kind == "frequency" then
    local is_unclear = (found.scale or 1) < 1 or name:find("[(%[] ?x ?%d")
    found.doubt = is_unclear and "has a factor that could be meant either way" or nil
  elseif found.scale and not (is_with_unit and found.scale < 1) then
    found.doubt, found.scale = "seems to have a factor, which could be meant either way", nil
  end
  return found
end

return meaning
