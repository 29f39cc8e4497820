-- What a column holds, from its whole header: the parameter, what is done to it, its unit and its scale.
local constants = require "emshield.formats.table.constants"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"
local vocabulary = require "emshield.formats.table.words"

local meaning = {}

---@class emshield.Meaning
---@field kind "frequency"|"se"|"s"|"aside"|nil an aside is a spread, a limit or a setting
---@field unit emshield.FileUnit
---@field scale number? by which its values are to be multiplied
---@field to string? the receiving port of an S-parameter
---@field from string?
---@field form "db"|"magnitude"|"power"|"real"|"imaginary"|"phase"|nil
---@field role "reference"|"load"|"noise_floor"|nil
---@field is_share boolean? a linear transmission that could be of the field or of the power
---@field is_negated boolean?
---@field letter string? of a term of SE, or of a specimen
---@field term string? the part of SE that it is named as
---@field part "reflection"|"absorption"|nil that it is named as, without being named as a shielding
---@field may_be_specimen boolean? its term, part or constant could also be a specimen's name, as in "SE A"
---@field amplitude "peak-to-peak"|"peak"|"RMS"|nil how a level measures its wave
---@field caveat string? what else its header could mean, of which a warning tells
---@field is_last_resort boolean? with that caveat, it is chosen unasked only if no other column will do
---@field refusal string? why it is no shielding, whatever the options say
---@field may_be_direction boolean? it is refused as a phase, but could be a level at an angle, as "Angle 45" could
---@field constant emshield.Constant? the material's constant that its name could mean
---@field doubt string? what is not understood of it, unless the option `quantity` settles that
---@field unknown string? its first word that is not understood, and is more than a letter or a number
---@field foreign string? the same, if it is in another script; or what is not understood of an East Asian word
---@field words table<string, true> with the groups of those that are known
---@field rest string the words that tell it from other columns of its kind

local FORMS = { "phase", "real", "imaginary", "db", "power", "linear", "magnitude" } -- the first that is named counts
local PARTS = { "reflection", "absorption" }
local ROLES = { "noise_floor", "reference", "load" }
local TERMS = vocabulary.grouped {
  reflection = "r ref refl reflection reflected",
  absorption = "a abs absorption absorbed",
  ["multiple reflection"] = "m mr mult multi multiple b",
}
local OWN_TERMS = { foil = true, aperture = true, fabric = true, parts = true } -- as em.write names them
local FUNCTIONS = { db20 = true, db = true, log10 = true, lg = true }
local SUFFIXES = { r = "re", i = "im", m = "mag", p = "phase", a = "phase" } -- as in s21r
local UNIT_WORDS = { "^db", "hz$", "hertz$", "^rad" } -- which need no brackets
local FLOQUET_PORTS = { zmax = "1", zmin = "2" }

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
    if prefix and (prefix == "" or vocabulary.group_of(prefix)) then
      local sent, received
      found.to, received = port_and_mode(to)
      found.from, sent = port_and_mode(from)
      found.is_cross_polar = sent ~= received
      after = after:gsub("^(_?)(%a)%f[%W]", function(gap, letter)
        return (gap == "" or letter == "r" or letter == "i") and SUFFIXES[letter]
      end):gsub("^''%f[^']", "im"):gsub("^'", "re "):gsub("^ ([ri])%s*$", SUFFIXES)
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
      local before = name:sub(1, first - 1)
      return before .. " " .. name:sub(last + 1), before:find("[(%[/][^)%]]*$") ~= nil or name:sub(first, first) == "/"
    end
  end
  return name, false
end

---@param unit emshield.FileUnit
---@return integer rank where a header has several units, since "(V)" or "(s)" may be a mere label
local function rank_of(unit)
  if unit.is_db then return unit.kind == "level" and 1 or 2 end
  if unit.kind == "frequency" then return 3 end
  return (unit.kind == "linear" or #unit.name == 1) and 5 or 4
end

---@param name string
---@return emshield.FileUnit
local function unit_in(name)
  local spellings = {}
  for group in name:gmatch("[(%[]([^()%[%]]+)[)%]]") do
    spellings[#spellings + 1] = group
    if group:find(" /") then spellings[#spellings + 1] = group:match("/(.*)$") end
  end
  spellings[#spellings + 1] = name:match("%f[%a]db%s*/[^)%]]*") or name:match("%f[%a]db%a+/%a+")
  spellings[#spellings + 1] = name:match("^[^(%[]-/([^(%[]*)$")
  spellings[#spellings + 1] = name:match(" in (%S+)%s*$") or name:match("[ _]([mun][vw])%s*$")
    or name:match("%f[%w][puv]_([vw])%s*$") or name:match("%%")
  spellings[#spellings + 1] = name:match("freq%a-([kmg]?hz)%f[%A]") or name:match("%f[%a][kmg]?rad/s")
  for word in name:gmatch("%a+") do
    if vocabulary.match_any(word, UNIT_WORDS) then spellings[#spellings + 1] = word end
  end
  return tables.sorted(tables.map(spellings, units.of_label), function(a, b) return rank_of(a) < rank_of(b) end)[1]
    or units.NONE
end

-- What is left of a formula that is not understood. "\1" is the parameter.
local FOREIGN_ARITHMETIC = {
  "\1[%s)|]*[*^]", "\1[%s)|]*[/+]%s*%d", "\1[%s)|]*%b()%s*[*/+]%s*%d", "^%s*1%s*[-/]%s*[%a(|.]*%s*\1",
  "%d%s*%*[%s%a(|.]*\1", "%f[%a]db10", "%f[%a]lo?g1?0?[(|]", "%f[%a]log10%s*%([^d]",
}

---Reads the arithmetic around a parameter, such as -20*log10(abs(S21)) or |S21|^2.
---@param name string
---@param found emshield.Meaning
---@return string name without it
local function take_arithmetic(name, found)
  local factor = tonumber(name:match("([12]0)%s*[*x]?%s*lo?g"))
  name = name:gsub("[12]0%s*[*x]?%s*lo?g_?1?0?", " db"):gsub("(\1%s*|)2%f[%W]", "%1^2")
    :gsub("(\1[%s)|]*)%^%s*2%f[%D]", "%1 squared ")
  local is_power = name:find("squared") or name:find("transmittance")
  local formula, inversions = name:gsub("^[^\1]*=", ""):gsub("db%s*%(%s*1%s*/", "db(")
  local called = formula:match("([%a][%w_]*)%([%w_.(|%s]*\1")
  local is_foreign = vocabulary.match_any(formula, FOREIGN_ARITHMETIC)
    or (called and not (FUNCTIONS[called] or vocabulary.group_of((called:gsub("_.*", "")))))
    or take_parameter(formula:gsub("\1", "_"), {}):find("\1")
  if is_foreign then
    found.refusal = "is a formula that is not understood; export the parameter itself"
  elseif factor and factor ~= (is_power and 10 or 20) then
    found.refusal = "is a logarithm that is not the parameter's decibels; export it in dB"
  end
  local has_minus = formula:find("^%s*%-%s*db") or formula:find("^%s*%-%s*%a*\1")
  found.is_negated = (has_minus ~= nil) ~= (inversions > 0)
  return name
end

---@param name string
---@param found emshield.Meaning gets `words`, `unknown` and `rest`
local function take_words(name, found)
  local rest = {}
  name = name:gsub("°", " ° "):gsub("±", " ± "):gsub("db20", "db"):gsub("_?db%f[%A]", " db"):gsub("%f[%a]u%(", " ± ")
  for token in name:gmatch("[%w\128-\255]+") do
    local stem = token:match("^(%a%a+)%d$") -- LOGMAG2 is trace 2's
    local word = stem and #stem > 3 and vocabulary.group_of(stem) and stem or token
    local group, unit = vocabulary.group_of(word, found.words), (#word > 1 or word == "u") and units.of_label(word)
    found.words[word], found.words[group or word] = true, true
    local is_form = tables.find(FORMS, group) or group == "bearing" or unit
    if not is_form then
      rest[#rest + 1] = token
    elseif token ~= word then
      rest[#rest + 1] = token:sub(-1)
    end
    if not (group or unit or TERMS[word] or word:find("^%a?%d*$") or vocabulary.group_of(stem or "")) then
      found.unknown = found.unknown or word
      if not word:find("%w") and #word > 3 and found.unknown == word then found.foreign = word end
    end
    if word:find("^[\227-\237]") then found.foreign = found.foreign or vocabulary.without_known(word):match(".+") end
  end
  found.rest = table.concat(rest, " ")
end

---@param name string
---@param found emshield.Meaning
local function set_form(name, found)
  local unit, words = found.unit, found.words
  words.db, words.magnitude = words.db or unit.is_db, words.magnitude or name:find("|") ~= nil
  if unit.kind == "linear" then words[unit.is_power and "power" or "linear"] = true end
  words.phase = words.phase or unit.kind == "angle" or (words.bearing and not (words.db or words.se))
  local form = vocabulary.first_of(words, FORMS)
  -- Beside decibels, or the name of a shielding, most such words are a specimen's: "SE of the square mesh, phase 2".
  local is_label = form == "phase" and (unit.is_db and words.se) or form ~= "phase" and (unit.is_db or words.se)
  if is_label and not found.to then
    form = words.db and "db" or name:find("%f[%a]lin") and "linear" or nil
  end
  found.form = form == "linear" and "magnitude" or form
end

---"SE_A", "SEA" and "SE absorption" are sure to be terms; "SE A", "sea water SE" and "Reflective cloth SE" are not.
---@param name string
---@param found emshield.Meaning
local function set_term(name, found)
  local words = found.words
  name = name:gsub("[(%[] ?db ?[)%]]", " "):gsub("%f[%a]se%s+se_", "se_")
  local gap, term, after = name:match("%f[%a]se([%s_({-]+)(%a+)%f[%W](.*)$")
  if not (term or found.unknown or words.load or name:find("%d")) then -- the shielding is spelt out
    gap, term, after = " ", name:match("[%s_](%a)%s*$"), ""
  end
  found.letter = term and #term == 1 and term or nil
  found.term = TERMS[term] or (words.reflection and not words.rl and "reflection")
    or (words.absorption and "absorption") or nil
  if words.reflective or words.absorptive then
    found.may_be_specimen = not name:find("tive s[eh]")
  elseif TERMS[term] and not (words.reflection or words.absorption) then
    found.may_be_specimen = gap:find(" ") ~= nil or after:find(" se%f[^%w_]") ~= nil
  end
end

---@param name string
---@param found emshield.Meaning
local function set_kind(name, found)
  local words, unit = found.words, found.unit
  local names_frequency = vocabulary.match_any(name, vocabulary.FREQUENCY)
  local is_frequency = names_frequency or (unit.kind == "frequency" and not name:find("%d"))
    or (words.omega and not unit.name)
  local is_part = (words.reflection or words.absorption) and not (words.se or found.to)
    or OWN_TERMS[name:match("^se_(%a+)")]
  local is_setting = words.aside and not (unit.is_specific or names_frequency)
    or is_frequency and (words.offset or words.delta)
  local is_bound = words.bound and (words.lower or words.upper)
  local is_counter = words.counter and not (found.to or found.rest:find(" "))
  if words.spread or is_part or is_setting or is_bound or is_counter then
    found.kind = "aside"
    found.part = is_part and not (words.reflective or words.absorptive) and vocabulary.first_of(words, PARTS) or nil
  elseif found.to then
    found.kind = "s"
  elseif words.se or (words.loss and (words.insertion or words.transmission)) then
    found.kind, found.role = words.noise_floor and "aside" or "se", nil
    set_term(name, found)
  elseif words.transmission or words.transmittance or words.transmissivity or words.ttotal then
    found.kind, found.to, found.from = "s", "2", "1"
    if words.power and words.amplitude or not (words.power or words.magnitude or words.db or words.real) then
      found.is_share = found.form ~= nil
    end
  elseif words.reflectance or words.reflectivity or words.rtotal then
    found.kind, found.to, found.from = "s", "1", "1"
  elseif is_frequency and not words.db then
    found.kind, found.form = "frequency", nil
    found.is_angular = words.angular or words.omega or unit.kind == "angle"
  end
end

---@param name string
---@param found emshield.Meaning
---@return string?
local function refusal_of(name, found)
  local unit, words = found.unit, found.words
  if found.kind == "frequency" then
    local is_foreign = unit.kind == "other" or unit.kind == "time" or words.log or words.log10 or words.lg
      or words.normalized or words.normalised
    return is_foreign and "is not a frequency in hertz; export it as one" or nil
  elseif (words.delay and not (unit.is_db and words.gd) or unit.kind == "time") and found.kind ~= "se" then
    return "is a delay or a time, not a level; export the magnitude in dB"
  elseif found.form == "phase" then
    found.may_be_direction = words.bearing and not found.to and name:find("%d") ~= nil
    return "is a phase, not a level; export the magnitude in dB"
      .. (found.may_be_direction and ". If it names a direction, set the options 'column' and 'quantity'" or "")
  elseif not unit.is_specific and (name:find("%f[%a]se ?/ ?[td]%f[%A]") or name:find("%f[%a]se ?/ ?thick")) then
    return "is a shielding per thickness; put its unit, such as (dB/mm), in its header"
  elseif words.loss and words["return"] then
    return "is a reflection, not a transmission; export S21"
  elseif found.constant and found.constant.certainty == "sure" then
    return constants.REFUSAL
  elseif words.se and not unit.is_db and (words.constant or words.coefficient or words.factor) or words.mismatch
    or (unit.kind == "other" and #unit.name > 1) then
    return "is in a form or a unit that gives no shielding; export the magnitude in dB"
  end
end

-- A simulator's variables and a filler's share only tell one column from another, as an angle of incidence does.
local LABELS = { "[%w_$]+ ?= ?'[^']*'", "[%w_$]+ ?= ?%-?[%d.]+ ?°", "[%w_$]+ ?= ?%-?[%d.]+ deg%a*",
                 "[%w_$]+ ?= ?%-?%d[%w.+-]*", "%f[%w]%d+%.?%d* ?[wv]?[to]?l?[. ]?%%", "%f[%a]phi?[ -]%d+",
                 "%f[%a]theta[ -]%d+" }
-- "Angle (°) 30" is a direction beside decibels, or where it is one of incidence. Elsewhere it may be a phase.
local DIRECTIONS = { "incidence", "%f[%a]angle", "%f[%a]theta", "%f[%a]phi", "winkel", "θ", "φ", "∠",
                     "角度", "入射角" }
local DEGREES = { " ?[(%[/] ?° ?[)%]]?", " ?[(%[/] ?deg%a* ?[)%]]?", "" }

---@param name string
---@param set_aside fun(label: string): string
---@return string name without the angles that only tell one column from another
local function take_angles(name, set_aside)
  if not name:find("%d") then return name end
  name = name:gsub("(%d)[ -]?deg%a*", "%1°"):gsub("(%d) °", "%1°")
  if name:find("db") then name = name:gsub("(%d) ?rad%f[%A]", "%1°") end
  local is_direction = vocabulary.match_any(name, { "db", "%d°", "inciden", "einfall", "入射" })
  for _, word in ipairs(is_direction and DIRECTIONS or {}) do
    for _, unit in ipairs(name:find(word) and DEGREES or {}) do
      name = name:gsub(word .. unit .. "[ :=]*(%-?%d[%d.]*)", " %1°"):gsub("°°", "°")
    end
  end
  return (name:gsub((name:find("db") and "" or "%f[%w]") .. "%d+%.?%d*°", set_aside)) -- "Trc1 deg" is a phase
end

-- As in "f (100 MHz)", "f (E9 Hz)" and "f (x 1000)".
local UNCLEAR_FACTORS = { "[(%[] ?x ?%d", "[(%[/] ?e?%+?[%d.]+ ?[kmgt]?hz", "[mb]illion", "thousand" }
local BAND = "[%d.]+ ?([kmgt]?hz) ?[-t]o? ?[%d.]+ ?%1" -- "30 MHz to 1500 MHz" only gives the unit

---@param header string
---@return emshield.Meaning
local function parse(header)
  local found, labels = { words = {} }, {}
  ---@param label string
  ---@return string
  local function set_aside(label)
    labels[#labels + 1] = label
    return " "
  end
  local name = vocabulary.plain(header):gsub("= ?(%-?[12]0 ?%*? ?lo?g)", "=  %1")
  for _, pattern in ipairs(LABELS) do name = name:gsub(pattern, set_aside) end
  name = take_angles(take_parameter(name, found), set_aside)
  local is_with_unit
  name, is_with_unit = take_scale(name, found)
  if not found.to then name = name:gsub("transmi%a+", "%0\1", 1) end
  if name:find("\1") then name = take_arithmetic(name, found) end
  found.unit = unit_in(name)
  take_words(name, found)
  found.rest = table.concat(tables.join({ found.rest }, labels), " ")
  if not found.words.derived then found.role = vocabulary.first_of(found.words, ROLES) end
  found.amplitude = vocabulary.amplitude_in(name)
  set_form(name, found)
  set_kind(name, found)
  found.constant = not (found.kind or found.unit.is_db) and name ~= "" and constants.of(name) or nil
  found.refusal = refusal_of(name, found) or found.refusal
  if found.kind == "frequency" then
    if (found.scale or 1) < 1 or vocabulary.match_any(name:gsub(BAND, "%1"), UNCLEAR_FACTORS) then
      found.doubt = "has a factor that could be meant either way"
    end
  elseif found.scale and not (is_with_unit and found.scale < 1) then
    found.doubt, found.scale = "seems to have a factor, which could be meant either way", nil
  end
  return found
end

-- A header is asked after several times, while its table is found and while its columns are judged.
local parsed = setmetatable({}, { __mode = "v" })

---@param header string
---@return emshield.Meaning meaning a copy, which shares its `words`
function meaning.of(header)
  local found = parsed[header] or parse(header)
  parsed[header] = found
  return tables.merge(found)
end

return meaning
