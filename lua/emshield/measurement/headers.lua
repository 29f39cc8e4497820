-- What a column holds, from the words of its header.
local numbers = require "emshield.measurement.numbers"
local rows = require "emshield.measurement.rows"
local tables = require "emshield.support.tables"

local headers = {}

---@class emshield.Meaning
---@field kind "frequency"|"se"|"s"|"aside"|nil an aside is a spread, a limit or a setting
---@field unit string? in lower case
---@field parameter string? such as "s21"
---@field form "db"|"magnitude"|"real"|"imaginary"|"phase"|nil
---@field role "reference"|"load"|nil
---@field part "r"|"a"|"m"|nil the letter of a term of SE, or of a specimen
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
  phase = "phase phas ang angle arg deg degree degrees ° rad",
  real = "re real",
  imaginary = "im imag imaginary",
  db = "db log logmag logm mlog",
  magnitude = "mag magnitude lin linmag linear mlin abs amplitude",
  se = "se set ser sea sem emse emise shielding attenuation atten att il schirmdämpfung dämpfung",
  reference = "reference ref without wo empty open baseline unshielded",
  load = "load loaded with sample specimen shielded dut",
  aside = "std sd stdev dev deviation uncertainty error err limit per sse reflection absorption "
    .. "generator source noise floor rbw bandwidth ifbw",
}
local OWN_TERMS = { foil = true, aperture = true, fabric = true, parts = true } -- as em.write names them
local FORM_ORDER = { "phase", "real", "imaginary", "db", "magnitude" }

---@param name string in lower case
---@return string? unit
local function unit_in(name)
  local spaced = name:gsub("µ", "u"):gsub("μ", "u")
  return spaced:match("%f[%a]([kmgt]?hz)%f[%A]") or spaced:match("%f[%a](db[muvwa]*)%f[%A]")
    or spaced:match("freq%a-([kmg]?hz)%f[%A]") or spaced:match("[(%[]%s*([mun]?[vw]/?m?)%s*[)%]]")
    or spaced:match("%f[%a](rad)%f[%A]") or spaced:match("[(%[/]%s*(%%)")
end

---@param name string in lower case
---@return boolean
local function names_frequency(name)
  return (name:find("fre[qkc]") or name:find("fréq") or name:find("stimulus") or name:find("^%W*f%f[%W]")) ~= nil
end

---@param header string
---@return emshield.Meaning
function headers.meaning(header)
  local name = header:sub(1, 200):lower()
  local meaning = { unit = unit_in(name) }
  local before, prefix, to, from, after = name:match("^(.-)(%a*)s[ _]?[(%[]?(%d)[, _]?(%d)%f[%D](.*)$")
  if before and (prefix == "" or WORDS[prefix]) then
    meaning.parameter, name = "s" .. to .. from, before .. " " .. prefix .. " " .. after
  end
  local found, rest = {}, {}
  for word in name:gsub("°", " ° "):gsub("w/o", "wo"):gsub("%f[%a]no (%a)", "wo %1"):gsub("_?db%f[%A]",
    " db"):gmatch("[%w\128-\255]+") do
    found[WORDS[word] or word] = true
    if not (numbers.is_unit(word) or word == "u" or tables.find(FORM_ORDER, WORDS[word])) then
      rest[#rest + 1] = word
    end
  end
  found.db, found.magnitude = found.db or (meaning.unit or ""):find("^db"), found.magnitude or name:find("|")
  for _, form in ipairs(FORM_ORDER) do meaning.form = meaning.form or (found[form] and form or nil) end
  meaning.rest = table.concat(rest, " ")
  meaning.role = found.reference and "reference" or found.load and "load" or nil

  if found.aside or OWN_TERMS[name:match("^se_(%a+)")] or name:find("%f[%a]u%(") or name:find("±") then
    meaning.kind = "aside"
  elseif meaning.parameter then
    meaning.kind = "s"
  elseif found.se or (found.loss and (found.insertion or found.transmission)) then
    meaning.kind, meaning.role, meaning.part = "se", nil, meaning.rest:match("^se ?([ram])$")
  elseif found.transmission then
    meaning.kind, meaning.parameter = "s", "s21"
  elseif not found.db and (names_frequency(name) or (rows.HERTZ[meaning.unit] and not name:find("%d"))) then
    meaning.kind = "frequency"
  end
  return meaning
end

return headers
