-- What each public name takes and gives, gathered from the schemas. em.help and the editors' types both read this.
local illumination = require "emshield.solver.illumination"
local kernels = require "emshield.models.kernels"
local models = require "emshield.models.register"
local node = require "emshield.support.node"
local offers = require "emshield.shields.models"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local topics = {}

---@class emshield.Topic
---@field name string such as "fabric", "models.mesh", "se" or "study.curves"
---@field usage string how a call is written
---@field summary string?
---@field fields emshield.Field[]? of the table that it takes
---@field class emshield.Class? that it builds
---@field descriptor emshield.Descriptor? that it runs
---@field annotations string[]? of a function of em, as its file has them
---@field also string[] other topics whose fields it takes

-- The modules that hold the schemas of those functions of em that do not require their own.
local MODULES = { measurement = "emshield.measurement.measurement", define_model = "emshield.models.define" }

-- Whose options a function passes on. One whose first parameter is a shield passes on those of :se.
local PASSED_ON = { series = { "se", "read" }, plot = { "style" } }

-- The functions that the C module gives.
local BUILT_IN = {
  { name = "array", usage = "em.array(list)", summary = "An array of real or complex numbers.", also = {} },
  { name = "complex", usage = "em.complex(re, im)", summary = "A complex number, or an array of them.", also = {} },
  { name = "threads", usage = "em.threads(count)", summary = "Sets, and returns, the number of threads.", also = {} },
}

local MODEL = { name = "model", type = "string", optional = true, help = "the model to use in place of the default" }

---What a function of em takes its table of fields to.
---@param name string
---@param body string its source
---@return emshield.Class? class that it builds
---@return emshield.Schema? schema
local function receiver_of(name, body)
  local module, member = body:match('require%s*%(?"([%w_.]+)"%)?%.?(%u?[%w_]*)')
  module = module or MODULES[name]
  local loaded = module and package.searchpath(module, package.path) and require(module) or {}
  local class = body:find("%.new%(") and (module and (loaded[member] or loaded) or node.classes[name])
  if type(class) == "table" and class.metatable then return class, class.schema end
  return nil, loaded.schema
end

---@param comment string the lines above a function
---@param source string
---@return emshield.Topic?
local function function_topic(comment, source)
  local name, parameters, body = source:match("^function em%.([%w_]+)(%b())(.*)")
  local kernel = kernels.by_name[source:match('^em%.[%w_]+ = helper%("([%w_]+)"%)')]
  local sentences, annotations = {}, {}
  for line in comment:gmatch("%-%-%-([^\n]*)") do table.insert(line:find("^@") and annotations or sentences, line) end
  local summary = sentences[1] and table.concat(sentences, " ")
  if kernel then
    return { name = kernel.name, usage = ("em.%s(inputs)"):format(kernel.name), summary = summary, also = {},
             fields = kernel.inputs, annotations = { "@param inputs table", "@return emshield.Numeric" } }
  elseif name then
    local class, rules = receiver_of(name, body)
    return { name = name, usage = "em." .. name .. parameters, summary = summary, annotations = annotations,
             class = class, fields = rules and rules.fields,
             also = PASSED_ON[name] or { parameters:find("^%(shield,") and "se" or nil } }
  end
end

---The functions of em, as the paragraphs of its file describe them.
---@return emshield.Topic[]
local function functions()
  local file <close> = assert(io.open((assert(package.searchpath("emshield", package.path)))))
  local found = {}
  for paragraph in file:read("a"):gmatch("(.-\n)\n") do
    local comment, source = paragraph:match("^(%-%-%-.-\n)([^-].*)")
    found[#found + 1] = function_topic(comment or "", source or paragraph)
  end
  return found
end

---The classes that no function builds, whose tables stand inside descriptions.
---@param list emshield.Topic[] of the functions
---@return emshield.Topic[]
local function inner_tables(list)
  local found, seen, taken = {}, {}, {}
  for _, topic in ipairs(list) do seen[topic.class or topic], taken[topic.name] = true, true end
  ---@param class emshield.Class?
  ---@param path string? its name where a function has the class's own
  local function add(class, path)
    if not class or seen[class] or not class.schema.fields[1] or (taken[class.name] and not path) then return end
    seen[class] = true
    table.insert(found, { name = taken[class.name] and path or class.name, usage = class.name .. " = { ... }",
      summary = "A table inside a description.", fields = class.schema.fields, class = class, also = {} })
  end
  for _, topic in ipairs(list) do
    for _, field in ipairs(topic.fields or {}) do add(field.class, topic.name .. "." .. field.name) end
  end
  for _, name in ipairs(tables.keys(node.classes)) do add(node.classes[name]) end
  return found
end

---The options of :se that only some models take, with the names of those.
---@return emshield.Field[]
function topics.model_options()
  local fields, takers = {}, {}
  for _, kind in ipairs(tables.keys(offers)) do
    for _, adapter in ipairs(offers[kind]) do
      for name, field in pairs(adapter.options) do
        if not illumination.schema.by_name[name] then
          fields[name] = fields[name] or field
          takers[name] = tables.distinct(tables.join(takers[name] or {}, { adapter.descriptor.name }))
        end
      end
    end
  end
  return tables.map(tables.keys(fields), function(name)
    local field = fields[name]
    local choices = field.choices and tables.distinct(tables.flatten(tables.map(takers[name], function(model)
      return (assert(models.find(model)).schema.by_name[name] or field).choices
    end)))
    return tables.merge(tables.without(field, "default", "same_as", "only_with"), { optional = true, choices = choices,
      help = ("%s (an input of %s)"):format(field.help, table.concat(takers[name], ", ")) })
  end)
end

---@param known table<string, emshield.Topic> the functions, by name
---@return emshield.Topic[]
local function studies(known)
  local kinds, common = require "emshield.study.kinds", require("emshield.study.keys").COMMON
  local found = {
    { name = "study", usage = "return { ... }", summary = "A study, for `emshield run` and em.report.",
      fields = require("emshield.study.check").schema.fields, also = {} },
    { name = "style", usage = "style = { ... }", summary = "The settings of a figure.",
      fields = require("emshield.report.style").schema.fields, also = {} },
  }
  for _, kind in ipairs(tables.keys(kinds)) do
    local analysis = known["fit_" .. kind] or known["read_" .. kind] or known[kind]
    local runs_analysis = analysis and kind ~= "measurement"
    table.insert(found, {
      name = "study." .. kind, usage = ('{ kind = "%s", ... }'):format(kind), summary = "A section of a study.",
      fields = tables.join(kinds[kind].schema.fields, common),
      also = { runs_analysis and analysis.name or kinds[kind].schema.by_name.shields and "se" or nil },
    })
  end
  return found
end

---@return emshield.Topic[]
function topics.all()
  local list, known = tables.join(functions(), BUILT_IN), {}
  for _, topic in ipairs(list) do known[topic.name] = topic end
  table.insert(list, { name = "se", usage = "shield:se(options)", also = {},
    summary = "The shielding of any shield. It also takes the inputs of the model that it uses.",
    fields = tables.join(illumination.schema.fields, { MODEL }) })
  for _, descriptor in ipairs(models.list) do
    table.insert(list, { name = "models." .. descriptor.name, usage = ("em.models.%s(inputs)"):format(descriptor.name),
      summary = descriptor.summary:gsub("^%l", string.upper) .. ".", fields = descriptor.inputs,
      descriptor = descriptor, also = {} })
  end
  return tables.join(list, inner_tables(list), studies(known))
end

---@param field emshield.Field
---@return boolean
local function is_required(field)
  return field.default == nil and not (field.optional or field.same_as or field.only_with)
end

---A field's help, with its choices and its default.
---@param field emshield.Field
---@return string
function topics.describe(field)
  local default = schema.default_of(field)
  local phrases = { field.help and (field.help:gsub("%[(.-)%]%b()", "%1")) } -- without the manual's links
  if field.choices then table.insert(phrases, "one of " .. table.concat(field.choices, ", ")) end
  if default then table.insert(phrases, default .. " unless given") end
  if is_required(field) then table.insert(phrases, "required") end
  return table.concat(phrases, "; ")
end

return topics
