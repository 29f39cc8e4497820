-- What the text above a table says of its columns.
local meaning = require "emshield.formats.table.meaning"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"
local vocabulary = require "emshield.formats.table.words"

local settings = {}

local SETTINGS = vocabulary.grouped { parameters = "parameter parameters measurement meas trace", forms = "format" }
local SUBJECTS = vocabulary.grouped { size = "amplitude level levels magnitude trace data values s21",
                                      other = "phase delay" }
-- Under such a key, "S21" is a specimen's name, or how the analyser was calibrated.
local NOT_A_TRACE = { "sample", "specimen", "probe", "file", "%f[%a]id%f[%A]", "%f[%a]cal" }

---What an instrument's settings say of columns whose own names do not.
---@class emshield.Settings
---@field frequency_unit emshield.FileUnit
---@field value_units emshield.FileUnit[] one for all traces, or one for each
---@field parameters string[] one for each trace, such as "S21"
---@field forms string[] such as "Log Mag"
---@field is_loose boolean? the parameters stand alone in a cell, under a key that is not known

---@param entry emshield.TextLine
---@return emshield.FileUnit[]? units from a line such as "FREQ UNIT Hz", "y-Unit;dBm" or "Units: MHz, dBm"
function settings.declared_units(entry)
  local found = {}
  for word in (entry.text:sub(1, 200):lower():match("%f[%a]units?%f[%A](.*)$") or ""):gmatch('[^%s:=;,"()%[%]]+') do
    local unit = units.of_label(word)
    if not unit or tonumber(word) then return nil end
    found[#found + 1] = unit
  end
  return found[1] and found
end

---@param entry emshield.TextLine
---@return emshield.FileUnit[] units from a remark such as "Amplitude in dBm" or "Y axis: Phase (deg)"
local function remarked_units(entry)
  local remark, found = entry.text:sub(1, 200):lower(), {}
  for subject, word in remark:gmatch('(%w+) in ([^%s,;."]+)') do
    local unit = units.of_label(word)
    local is_frequency = subject:find("^fre") ~= nil
    if unit and (unit.kind == "frequency") == is_frequency and (is_frequency or SUBJECTS[subject]) then
      -- "Phase in degrees" does not say that the table holds a phase, and "S21 phase in degrees" does.
      local is_aside = SUBJECTS[subject] == "other" and not remark:find("s%d%d " .. subject)
      found[#found + 1] = tables.merge(unit, { is_remarked = true, is_aside = is_aside })
    end
  end
  if remark:find("^%W*y[ -]?axis") then found[#found + 1] = meaning.of(remark).unit end
  return tables.filter(found, function(unit) return unit.name and #unit.name > 1 and unit.kind ~= "other" end)
end

---Whatever their keys are called, a cell may be a parameter alone, and another a form alone.
---@param titles emshield.TextLine[]
---@param found emshield.Settings gets them
local function add_loose(titles, found)
  local cells = {}
  for _, entry in ipairs(titles) do
    local line = entry.text:sub(1, 200):gsub("：", ":"):gsub("([Ss]%(?%d),(%d)", "%1%2")
      :gsub(" [%d.]+ ?dB ?/.*", "") -- the screen's scale
    if not vocabulary.match_any(line:lower(), NOT_A_TRACE) then
      for cell in line:gmatch("[^:=,;\t]+") do cells[#cells + 1] = cell end
    end
  end
  found.parameters = tables.distinct(tables.filter(cells, function(cell)
    local said = cell:find("[Ss][ _(]?%d%d") and meaning.of(cell)
    return said and said.to and not said.unknown
  end))
  found.is_loose = found.parameters[1] ~= nil
  if not found.is_loose or found.forms[1] then return end
  found.forms = tables.filter(cells, function(cell)
    local said = meaning.of(cell)
    local is_form = said.refusal or said.words.magnitude or said.form == "real" or said.form == "imaginary"
    return is_form and not (said.unknown or said.kind) and not cell:find("%d")
  end)
end

---@param preamble emshield.TextLine[] all the text before the rows
---@param titles emshield.TextLine[] that above the header
---@return emshield.Settings
function settings.of(preamble, titles)
  local found = { parameters = {}, forms = {}, value_units = {}, frequency_unit = units.NONE }
  for _, entry in ipairs(preamble) do
    for _, unit in ipairs(settings.declared_units(entry) or remarked_units(entry)) do
      if unit.kind == "frequency" then found.frequency_unit = unit else table.insert(found.value_units, unit) end
    end
    local key, values = entry.text:sub(1, 200):match("^[%w%s\"-]-(%a+)[%s%d\"]*[:=,;\t](.*)$")
    local list = key and SETTINGS[key:lower()]
    found.parameters[#found.parameters + 1] = entry.text:match("^%W*([Ss]%d,?%d)%W*$")
    if list then
      for value in values:gmatch("[^,;\t]+") do
        local said = meaning.of(value)
        local is_form = (said.form or said.refusal) and not said.words.sweep
        if list == "parameters" and said.to or list == "forms" and is_form then table.insert(found[list], value) end
      end
    end
  end
  if not found.parameters[1] then add_loose(titles, found) end
  return found
end

---What a title mentions in passing is too weak to name a column, but tells how to take one that says nothing.
---@param titles emshield.TextLine[]
---@return "se"|"s"|nil curve if one names a shielding or a transmission
---@return string? other what is named in their place
---@return boolean? is_in_passing whether that title has other words too, or could be a specimen's name
function settings.subject(titles)
  local other, is_in_passing
  for _, entry in ipairs(titles) do
    local said = meaning.of(entry.text)
    local key = entry.text:lower():match("^([^:=,;\t]*)[:=,;\t]+[^,;\t]") or ""
    local is_reflection = said.part == "reflection" or said.words.loss and said.words["return"]
      or said.to and said.to == said.from
    if is_reflection and not vocabulary.match_any(key, NOT_A_TRACE) then
      other, is_in_passing = "reflection", said.unknown ~= nil or said.words.rl
    elseif (said.kind == "se" and not said.term or said.to ~= said.from) and not said.refusal then
      return said.kind == "se" and "se" or "s"
    elseif said.constant and said.constant.certainty == "sure" and said.constant.label == "" then
      other, is_in_passing = "permittivity or a permeability", false
    end
  end
  return nil, other, is_in_passing
end

return settings
