-- Reads a study from a JSON file, or from a Lua file that can reach nothing but emshield.
local core = require "emshield.core"
local errors = require "emshield.errors"
local files = require "emshield.files"
local tables = require "emshield.tables"

local study_file = {}

local WRITERS = { "write", "plot", "report" }
local BUILDERS = { "yarn", "fabric", "layer", "sheet", "stack", "shield", "leaky", "debye", "tabulated", "measurement",
                   "read", "linspace", "logspace" }
local MARK = "\1mistake\1"

-- Stands in for what could not be built, so that the rest of the study can still be checked.
local Failed = { __tostring = function() return MARK end, __call = function(self) return self end }
Failed.__index = function(self, key) return key == "with" and self or nil end

---@return table
function study_file.failed()
  return setmetatable({}, Failed)
end

---The lines of a message, less those that only follow from another mistake.
---@param message string
---@return string[]
function study_file.own_mistakes(message)
  local lines = {}
  for line in message:gmatch("[^\n]+") do lines[#lines + 1] = not line:find(MARK, 1, true) and line or nil end
  return lines
end

---@param map table
---@return function
local function sorted_pairs(map)
  if type(map) ~= "table" then errors.fail("pairs: expected a table, got %s", errors.show(map)) end
  local copy, index = tables.merge(map), 0
  local keys = tables.keys(copy)
  return function()
    index = index + 1
    return keys[index], copy[keys[index]]
  end
end

---@param folder string
---@param failures { stand_in: table, lines: string[] }[] gets what went wrong
---@return table
local function sandbox(folder, failures)
  local em = tables.merge((require "emshield"))
  for _, name in ipairs(WRITERS) do em[name] = nil end
  em.read = function(path, options) return require("emshield.measurement.read").read(path, options, folder) end
  for _, name in ipairs(BUILDERS) do
    local build = em[name]
    em[name] = core.entry(function(...)
      local ok, result = errors.try(build, ...)
      if ok then return result end
      failures[#failures + 1] = { stand_in = study_file.failed(),
        lines = tables.map(study_file.own_mistakes(result), function(line) return core.caller() .. line end) }
      return failures[#failures].stand_in
    end)
  end
  -- A report must not change from run to run, so the order of `pairs` and the random numbers are fixed.
  local seeded = false
  local maths = tables.merge(math, {
    randomseed = function(seed) seeded = math.randomseed(seed or 1) end,
    random = function(...)
      seeded = seeded or math.randomseed(1)
      return math.random(...)
    end,
  })
  return { em = em, math = maths, string = tables.merge(string), table = tables.merge(table), utf8 = tables.merge(utf8),
           pairs = sorted_pairs, ipairs = ipairs, next = next, select = select, type = type, tostring = tostring,
           tonumber = tonumber, assert = assert, error = error, pcall = pcall, print = print }
end

---@param value any
---@param wanted table
---@param depth integer
---@return string? path of keys
local function path_to(value, wanted, depth)
  for _, key in ipairs(depth > 0 and tables.is_plain(value) and tables.keys(value) or {}) do
    local rest = rawequal(value[key], wanted) and "" or path_to(value[key], wanted, depth - 1)
    if rest then return "." .. tostring(key) .. rest end
  end
end

---@param path string
---@param source string
---@return any study
---@return string[] mistakes
local function from_lua(path, source)
  local failures, mistakes = {}, {}
  local chunk, problem = load(source, "@" .. path, "t", sandbox((files.split(path)), failures))
  if not chunk then errors.fail(problem) end
  local ok, study = errors.try(chunk)
  for _, failure in ipairs(failures) do
    local place = ok and path_to(study, failure.stand_in, 5)
    for _, line in ipairs(failure.lines) do
      mistakes[#mistakes + 1] = place and ("%s [at %s]"):format(line, place:sub(2)) or line
    end
  end
  if ok then return study, mistakes end
  -- A slip of Lua's own, after something failed to build, most likely follows from that.
  if not (mistakes[1] and study:find("attempt to")) then
    local lacking = study:match("global '(%a+)'") or study:match("field '(%a+)'")
    local barred = tables.find({ "io", "os", "require", "load", "dofile", "loadfile", table.unpack(WRITERS) }, lacking)
    mistakes = tables.join(mistakes,
      study_file.own_mistakes(study .. (barred and ("; a study has no '%s'"):format(lacking) or "")))
  end
  return errors.fail(table.concat(mistakes, "\n"))
end

---@param path string
---@param source string
---@return any
local function from_json(path, source)
  local ok, study, position, problem = errors.try(files.library("dkjson").decode, source, 1, nil, nil, nil)
  if not ok then errors.fail("%s: is not valid JSON: it is nested too deeply", path) end
  if problem or source:find("%S", position) then
    errors.fail("%s: is not valid JSON: %s", path, problem or "text follows its end")
  end
  return study
end

---@param path string
---@return any study
---@return string[] mistakes those found while it was built
function study_file.load(path)
  local source = files.read(path):gsub("^\239\187\191", "")
  if source:find("[\0\27]") then errors.fail("%s: is not UTF-8 text; a study is a .lua or .json file", path) end
  if files.extension(path) == "json" then return from_json(path, source), {} end
  return from_lua(path, source)
end

return study_file
