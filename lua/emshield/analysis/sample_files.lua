-- The samples of a series, from the names of files, sheets or columns. A mark, {} or {name}, stands for a factor.
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local measurement = require "emshield.measurement.measurement"
local read = require "emshield.measurement.read"
local selection = require "emshield.formats.selection"
local tables = require "emshield.support.tables"

local sample_files = {}

---@alias emshield.Marked table<string, string> what stands in a name for each factor's mark

local NAMED_PARTS = { "file", "sheet", "column", "sample" }
local COMPANIONS = { "reference", "noise_floor" }
local MARK = "{([^{}]*)}"

---@param path string
---@return string
local function file_name(path) return path:match("[^/]*$") end

---@param pattern any
---@param factors string[]
---@return string[] the factors whose marks it holds, in its order
local function marks_in(pattern, factors)
  local found = {}
  if type(pattern) ~= "string" then return found end
  for name in pattern:gmatch(MARK) do
    if tables.find(factors, name) then table.insert(found, name) end
  end
  return found
end

---@param pattern string
---@param factors string[]
---@param marked emshield.Marked? a factor that it lacks becomes a wildcard
---@return string
local function filled(pattern, factors, marked)
  return (pattern:gsub(MARK, function(name)
    return tables.find(factors, name) and (marked and marked[name] or "*")
  end))
end

---@param pattern string
---@param name string
---@param factors string[]
---@return emshield.Marked? nil unless the name matches, with something at each mark
local function matched(pattern, name, factors)
  local pieces, marked = {}, {}
  local cut = pattern:gsub(MARK, function(factor) return tables.find(factors, factor) and "\0" end)
  for piece in (cut .. "\0"):gmatch("([^\0]*)\0") do table.insert(pieces, files.wildcards(piece)) end
  -- Of two marks the first takes all that it can, so that "{fabric}_{washes}" reads "red_twill_5".
  local marks = marks_in(pattern, factors)
  local places = { name:lower():match("^" .. table.concat(pieces, marks[2] and "().+()" or "()..-()") .. "$") }
  if not places[1] then return nil end
  for index, factor in ipairs(marks) do marked[factor] = name:sub(places[2 * index - 1], places[2 * index] - 1) end
  return marked
end

---Gives each bare {} the name of the next factor that has no mark.
---@param reading table
---@param factors string[]
---@param context emshield.Context
---@return table reading
local function with_named_marks(reading, factors, context)
  local named = tables.merge(reading)
  ---@param keys string[]
  ---@return string[] the factors of all the marks there
  local function name_marks(keys)
    ---@return string[]
    local function marks()
      return tables.flatten(tables.map(keys, function(key) return marks_in(named[key], factors) end))
    end
    local taken = marks()
    local free = tables.filter(factors, function(factor) return not tables.find(taken, factor) end)
    for _, key in ipairs(keys) do
      if type(named[key]) == "string" then
        named[key] = named[key]:gsub("{}", function() return "{" .. (table.remove(free, 1) or factors[1]) .. "}" end)
      end
    end
    local all = marks()
    if #tables.distinct(all) < #all then
      context:fail("{} marks a variable, so it can stand only once for each name in 'by'")
    end
    return all
  end
  local in_samples = name_marks(NAMED_PARTS)
  if factors[2] and #in_samples < #factors then
    context:fail("two factors need a mark each in 'file', 'sheet', 'column' or 'sample', as in \"{%s}_{%s}.s2p\"",
      factors[1], factors[2])
  end
  for _, key in ipairs(COMPANIONS) do
    if name_marks({ key })[1] and not in_samples[1] then
      context:fail("{} in '%s' needs a {} in 'file', 'sheet', 'column' or 'sample' too", key)
    end
  end
  for _, key in ipairs(tables.join({ "file" }, COMPANIONS)) do
    if type(named[key]) == "string" and marks_in(files.split(named[key]), factors)[1] then
      context:fail("{} must be in the file's name, and not in its folder's")
    end
  end
  return named
end

---@param pattern string
---@param factors string[]
---@param folder string?
---@return { path: string, marked: emshield.Marked }[] whose paths start where the pattern does
local function files_of(pattern, factors, folder)
  local name = file_name(pattern)
  return tables.map(files.matching(files.from(filled(pattern, factors), folder)), function(path)
    local marked = matched(name, file_name(path), factors)
    return marked and { path = pattern:sub(1, -#name - 1) .. file_name(path), marked = marked }
  end)
end

---The options of each call to em.read. One does for all, unless samples have a reference or a noise floor of their own.
---@param reading table
---@param factors string[]
---@param folder string?
---@return table[]
---@return table? survey options that read every sheet or column, where the others name theirs
local function readings_of(reading, factors, folder)
  local own = tables.filter(COMPANIONS, function(key) return marks_in(reading[key], factors)[1] end)
  ---@param marked emshield.Marked?
  ---@return table
  local function options_at(marked)
    local options = tables.merge(reading)
    for _, key in ipairs(tables.join(NAMED_PARTS, own)) do
      if type(options[key]) == "string" then options[key] = filled(options[key], factors, marked) end
    end
    return options
  end
  if not own[1] then return { options_at(nil) } end

  local needed = tables.flatten(tables.map(own, function(key) return marks_in(reading[key], factors) end))
  local in_file = marks_in(reading.file, factors)
  if tables.filter(needed, function(factor) return not tables.find(in_file, factor) end)[1] then
    -- A sheet's or a column's name is not known before it is read, so the companions' names tell which there are.
    local each = tables.map(files_of(reading[own[1]], factors, folder), function(one) return options_at(one.marked) end)
    local survey = options_at(nil)
    for _, key in ipairs(own) do survey[key] = each[1] and each[1][key] end
    return each, survey
  end
  local all, is_companion = {}, {}
  for _, one in ipairs(files_of(reading.file, factors, folder)) do
    local options = tables.merge(options_at(one.marked), { file = one.path })
    for _, key in ipairs(COMPANIONS) do
      if options[key] and options[key] ~= one.path then is_companion[options[key]] = true end
    end
    table.insert(all, options)
  end
  return tables.filter(all, function(options) return not is_companion[options.file] end)
end

---@param pattern string
---@param readings table[]
---@param curves emshield.Measurement[]
---@return string[] names of the files with the same extension beside those that were read
local function files_left_out(pattern, readings, curves)
  local taken = tables.map(curves, "file")
  for _, key in ipairs(COMPANIONS) do taken = tables.join(taken, tables.map(tables.map(readings, key), file_name)) end
  local extension = pattern:match("%.%w+$") or ""
  return tables.map(files.matching(files.split(pattern) .. "/*" .. extension), function(path)
    return not tables.find(taken, file_name(path)) and file_name(path) or nil
  end)
end

---@param readings table[]
---@param survey table? a reading whose curves only tell what names there are
---@param folder string?
---@return emshield.Measurement[] curves
---@return table<string, string[]> left_out the names of sheets, columns and samples that no reading took
local function read_all(readings, survey, folder)
  local left_out = { sheet = {}, column = {}, sample = {} }
  ---@param options table
  ---@return emshield.Measurement[]
  local function read_one(options)
    local found, _, passed_over = read.each(options.file, tables.without(options, "file"), folder)
    for key, names in pairs(left_out) do
      left_out[key] = tables.join(names, tables.map(found, key), passed_over(key))
    end
    return found
  end
  local curves = tables.flatten(tables.map(readings, read_one))
  if survey then errors.try(read_one, survey) end -- its one reference need not cover every sample's band
  for key, names in pairs(left_out) do
    local taken = tables.map(curves, key)
    left_out[key] = tables.filter(tables.distinct(names), function(name) return not tables.find(taken, name) end)
  end
  return curves, left_out
end

---@param curve table a measurement from read.each, with the names that it was found by
---@param reading table
---@param keys string[] of the patterns that hold a mark
---@param factors string[]
---@param context emshield.Context
---@return string[] a value for each factor
local function place_of(curve, reading, keys, factors, context)
  if not keys[1] then return { curve.label or curve.name } end
  local marked = {}
  for _, key in ipairs(keys) do
    local found = matched(key == "file" and file_name(reading.file) or reading[key], curve[key] or "", factors)
    if not found then context:fail("%s has nothing where '%s' has {}", errors.show(curve[key] or curve.name), key) end
    marked = tables.merge(marked, found)
  end
  return tables.map(factors, function(factor) return marked[factor] end)
end

---Curves whose names agree at the marks are one sample's specimens. Without a mark, each is a sample.
---@param given table `file`, and the options of em.read
---@param factors string[]
---@param folder string? that relative paths start from
---@param context emshield.Context
---@return { at: string|string[], measurement: emshield.Measurement }[]
function sample_files.read(given, factors, folder, context)
  -- A name such as "Fe_{3}O_{4}/epoxy" goes into the patterns, where braces and slashes have a meaning.
  factors = tables.map(factors, function(name) return (name:gsub("[{}/]", "")) end)
  local reading = with_named_marks(given, factors, context)
  local keys = tables.filter(NAMED_PARTS, function(key) return marks_in(reading[key], factors)[1] end)
  local readings, survey = table.unpack(errors.within(context.owner, function()
    return { readings_of(reading, factors, folder) }
  end))
  if not readings[1] then context:fail("no file has a name with something at each {}") end
  local curves, left_out = table.unpack(errors.within(context.owner, function()
    return { read_all(readings, survey, folder) }
  end))

  -- A sample that is named in another way, such as "Unwashed" beside "5 washes", would be lost in silence.
  for _, key in ipairs(NAMED_PARTS) do
    local pattern = given[key]
    local is_wildcard = not keys[1] and type(pattern) == "string" and pattern:find("[*?]")
    if is_wildcard or tables.find(keys, key) then
      local names = left_out[key] or files_left_out(files.from(pattern, folder), readings, curves)
      if names[1] then
        context:warn("'%s' = %s leaves out %s; if they belong to the series, list all the samples in 'samples'", key,
          errors.show(key == "file" and file_name(pattern) or pattern), selection.listed(names, errors.show))
      end
    end
  end

  local groups, by_place = {}, {}
  for _, curve in ipairs(curves) do
    local place = place_of(curve, reading, keys, factors, context)
    local name = table.concat(place, "\0")
    if not by_place[name] then
      by_place[name] = { at = factors[2] and place or place[1], curves = {} }
      table.insert(groups, by_place[name])
    end
    table.insert(by_place[name].curves, curve)
  end
  return tables.map(groups, function(group)
    local first = group.curves[1]
    local measured = group.curves[2] and errors.within(context.owner, measurement.average, group.curves, {}) or first
    for _, name in ipairs(measurement.WAVE) do measured[name] = first[name] end
    return { at = group.at, measurement = measured }
  end)
end

return sample_files
