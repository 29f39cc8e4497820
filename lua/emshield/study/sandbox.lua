-- Runs a Lua study, which can reach nothing but emshield.
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local failed = require "emshield.study.failed"
local files = require "emshield.support.files"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local read = require "emshield.measurement.read"
local read_material = require "emshield.analysis.read_material"
local Result = require "emshield.support.result"
local series = require "emshield.analysis.series"
local syntax = require "emshield.study.syntax"
local tables = require "emshield.support.tables"

local sandbox = {}

local WRITERS = { "write", "plot", "report" }
-- After a mistake in one of these, or in a function that builds a node, the rest of the study is still checked.
local BUILDERS = { "measurement", "read", "read_material", "linspace", "logspace", "fit_percolation", "retrieve",
                   "series" }
local HOLDERS = { "stack", "enclosure" }
local OWN_NAMES = '%%1; to use a name from this study, write { type = "%s", ... } in place of em.%s{ ... }'
local ALLOWED = { "string", "table", "utf8", "ipairs", "next", "select", "type", "tostring", "tonumber", "assert",
                  "error", "print" }
local BARRED = { "io", "os", "require", "load", "dofile", "loadfile", "debug", "package", "coroutine", "collectgarbage",
                 "getmetatable", "setmetatable", "rawget", "rawset", "rawequal", "rawlen", "xpcall", "arg", "_G" }
local IN_LUA = { True = "true", TRUE = "true", False = "false", FALSE = "false", None = "nil", null = "nil" }

---A report must not change from run to run, so the order of `pairs` and the random numbers are fixed.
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

---@return table
local function seeded_math()
  local seeded = false
  return tables.merge(math, {
    randomseed = function(seed) seeded = math.randomseed(seed or 1) end,
    random = function(...)
      seeded = seeded or math.randomseed(1)
      return math.random(...)
    end,
  })
end

---A copy that a study may change. Shields and arrays cannot be changed, so they are shared.
---@param value any
---@return any
local function copy_of(value)
  if not (tables.is_plain(value) or Result.about(value)) then return value end
  local copy = {}
  for key, item in pairs(value) do copy[key] = copy_of(item) end
  return setmetatable(copy, getmetatable(value))
end

---Closing it undoes what a study did to the register of models and to the number of threads.
---@return table
function sandbox.scope()
  local register, threads = models.scope(), core.threads()
  return setmetatable({}, { __close = function()
    local _ <close> = register
    core.threads(threads)
  end })
end

---@param interface table the module emshield
---@param folder string
---@param failures { stand_in: table, lines: string[] }[] gets what went wrong
---@param warnings string[] gets those that would reach no section
---@return table
local function environment(interface, folder, failures, warnings)
  ---@param message string
  ---@return table stand_in
  local function fail_softly(message)
    if failures.are_reported then errors.fail(message) end -- in a formula or a material, which runs later
    local position = core.caller()
    local lines = tables.map(failed.own_mistakes(message), function(line) return position .. line end)
    failures[#failures + 1] = { stand_in = failed.new(), lines = lines }
    return failures[#failures].stand_in
  end
  local em = copy_of(interface)
  local define_model = em.define_model
  em.define_model = core.entry(function(definition)
    local call = define_model(definition)
    em.models[definition.name] = call
    return call
  end)
  for _, name in ipairs(WRITERS) do em[name] = nil end
  em.read = function(path, options) return read.read(path, options, folder) end
  em.read_material = function(path, options)
    local found = read_material.read(path, options, folder)
    table.move(found.warnings, 1, #found.warnings, #warnings + 1, warnings) -- which its layer does not carry
    return found
  end
  em.series = function(options) return series.prepare(options, "series", { folder = folder })() end
  for _, name in ipairs(tables.join(BUILDERS, tables.keys(node.classes))) do
    local build = em[name]
    em[name] = build and core.entry(function(...)
      local ok, result = errors.try(build, ...)
      if ok then return result end
      if tables.find(HOLDERS, name) then -- which is built at once, before the study's own names are known
        result = result:gsub("(the library has no [^\n]*)", OWN_NAMES:format(name, name), 1)
      end
      return fail_softly(result)
    end)
  end
  setmetatable(em, { __index = function(_, name)
    if tables.find(WRITERS, name) then return nil end
    return fail_softly(("there is no em.%s%s"):format(tostring(name), errors.suggest(name, tables.keys(em))))
  end })
  local globals = { em = em, math = seeded_math(), pairs = sorted_pairs, pcall = errors.pcall }
  for _, name in ipairs(ALLOWED) do globals[name] = type(_G[name]) == "table" and tables.merge(_G[name]) or _G[name] end
  -- A word without its quotes would be nil, and its key would silently vanish.
  return setmetatable(globals, { __index = function(_, name)
    if tables.find(BARRED, name) then return nil end
    local advice = IN_LUA[name] and "write " .. IN_LUA[name] or "if it is a name, put it in quotes"
    return fail_softly(("'%s' is not defined; %s"):format(tostring(name), advice))
  end })
end

---@param value any
---@param wanted table
---@param depth integer
---@return string? path of keys
local function path_to(value, wanted, depth)
  if depth == 0 or not tables.is_plain(value) then return nil end
  for _, key in ipairs(tables.keys(value)) do
    local rest = rawequal(value[key], wanted) and "" or path_to(value[key], wanted, depth - 1)
    if rest then return "." .. tostring(key) .. rest end
  end
end

---@param path string
---@param source string
---@param interface table the module emshield
---@return any study
---@return string[] mistakes
---@return string[] warnings
function sandbox.run(path, source, interface)
  local failures, mistakes, warnings = {}, {}, {}
  local globals = environment(interface, (files.split(path)), failures, warnings)
  local chunk, problem = load(source, "@" .. path, "t", globals)
  if not chunk then errors.fail(syntax.explain(problem, source)) end
  local ok, study = errors.try(chunk)
  failures.are_reported = true
  for _, failure in ipairs(failures) do
    local place = ok and path_to(study, failure.stand_in, 5)
    for _, line in ipairs(failure.lines) do
      mistakes[#mistakes + 1] = place and ("%s [at %s]"):format(line, place:sub(2)) or line
    end
  end
  if ok then return study, mistakes, tables.distinct(warnings) end
  -- A slip of Lua's own, after something failed to build, most likely follows from that.
  if not (mistakes[1] and study:find("attempt to")) then
    local lacking = study:match("global '(%a+)'") or study:match("field '(%a+)'")
    if tables.find(tables.join(BARRED, WRITERS), lacking) then
      study = ("%s; a study has no '%s'. If this is a script, run it with: lua5.4 %s"):format(study, lacking, path)
    end
    mistakes = tables.join(mistakes, failed.own_mistakes(study))
  end
  return errors.fail(table.concat(mistakes, "\n"))
end

return sandbox
