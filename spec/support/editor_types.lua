-- The editors' types, from the schemas and descriptors. `make docs` rewrites them.
local em = require "emshield"
local help = require "spec.support.help"
local Result = require "emshield.support.result"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"
local topics = require "emshield.help.topics"

local editor_types = {}

editor_types.PATH = "lua/emshield/types/generated.lua"

local HEAD = [[
---@meta emshield
-- What editors see of `require "emshield"`. `make docs` writes this file from the schemas and descriptors, and nothing
-- loads it.

---A study has this in scope.
---@class emshield
---@field version string
---@field models emshield.Models
---@field library emshield.Library
---@field constants { c: number, mu0: number, eps0: number, z0: number }
---@field bessel emshield.Bessel
---@field array fun(list: (number|emshield.Complex)[]|emshield.Array): emshield.Array
---@field complex fun(re: number|emshield.Array, im: number|emshield.Array|nil): emshield.Complex|emshield.Array
---@field threads fun(count: integer?): integer
em = {}
]]

-- The parameters that are a function's table of fields.
local TABLES = { fields = true, parts = true, options = true, definition = true, curves = true, inputs = true }

-- The results of the functions whose own annotation calls them tables.
local RESULTS = { absorber = "emshield.Absorber", fit_percolation = "emshield.PercolationFit" }

local function literals(words)
  return table.concat(tables.map(words, function(word) return ("%q"):format(word) end), "|")
end

local function takes(name) return "emshield.takes." .. name end

-- The types of fields whose schema says only that they are converted, by "topic.field" or by the field's name.
local function known_types(all)
  local sections = tables.map(all, function(topic) return topic.name:find("^study%.") and takes(topic.name) or nil end)
  local types = { model = literals(tables.keys(em.models)) .. "|string|function", style = takes("style"),
                  ["study.sections"] = ("(%s)[]"):format(table.concat(sections, "|")) }
  for _, topic in ipairs(all) do
    local named = topic.class and topic.class.named and "|" .. literals(tables.keys(topic.class.named)) or ""
    if topic.class then types[topic.class] = takes(topic.name) .. "|emshield.Node" .. named:gsub("^|$", "") end
  end
  return types
end

local function field_type(field)
  if field.class then return "table" end
  if field.choices then return literals(field.choices) end
  if field.convert or not field.unit then return field.type or "any" end
  return (field.scalar and "number|string" or "emshield.Quantity") .. (field.complex and "|emshield.Complex" or "")
    .. (field.deferred and "|function|emshield.Node" or "")
    .. (field.names and "|" .. literals(tables.keys(field.names)) or "")
end

local function line(name, kind, unit, text)
  local comment = (unit and unit ~= "" and "[" .. unit .. "] " or "") .. (text or "")
  return ("---@field %s %s%s"):format(name, kind, comment ~= "" and " # " .. comment:gsub(" $", "") or "")
end

local function class(name, parents, lines, summary)
  local head = "---@class " .. name .. (parents[1] and ": " .. table.concat(parents, ", ") or "")
  return table.concat(tables.join({ summary and "---" .. summary }, { head }, lines), "\n") .. "\n"
end

local function first_of_each(list)
  local seen = {}
  return tables.filter(list, function(item)
    local is_new = not seen[item.name]
    seen[item.name] = true
    return is_new
  end)
end

-- No field is marked as required: a study, a shield or a sweep may give it in the call's place.
local function inputs_class(topic, all, types)
  local fields = topic.fields
  if topic.name == "se" then fields = tables.join(fields, topics.model_options()) end
  if topic.name == "shield" then -- it takes the inputs of whichever model it is given
    fields = tables.join({ shield.NAME, { name = "model", help = "the model, by name or as its function" } },
      tables.flatten(tables.map(all, function(other) return other.descriptor and other.fields end)))
  end
  local lines = tables.map(first_of_each(fields), function(field)
    local kind = types[topic.name .. "." .. field.name] or types[field.class or field.name] or field_type(field)
    return line(field.name .. "?", kind, field.unit, topics.describe(field))
  end)
  local kind = topic.name:match("^study%.(.*)")
  if kind then table.insert(lines, 1, line("kind", literals { kind }, nil, "what the section does")) end
  if topic.descriptor then table.insert(lines, line("outputs?", "string[]", nil, "the outputs to compute")) end
  return class(takes(topic.name), tables.map(topic.also, takes), lines)
end

local function column_lines(columns)
  return tables.map(first_of_each(columns), function(column)
    local kind = column.per_part and "emshield.Numeric[]" or column.complex and "emshield.Complex|emshield.Array"
      or "number|emshield.Array"
    local text = column.help or column.label and column.label:gsub("[{}]", "")
    return column.name:find("^[%a_][%w_]*$") and line(column.name, kind, column.unit, text) or nil
  end)
end

local function object_class(topic)
  local own, name = topic.class, "emshield.built." .. topic.name
  local lines = tables.map(topic.name == "shield" and {} or topic.fields, function(field)
    local kind = field.class and "any" or field.unit and "emshield.Numeric" or field.type or "any"
    return not own.methods[field.name] and line(field.name, kind, field.unit, field.help) or nil
  end)
  table.insert(lines, line("with", ("fun(self: %s, changes: %s|table<any, any>): %s"):format(name, takes(topic.name),
    name), nil, "a copy with some inputs changed, each named by its path"))
  for _, method in ipairs(tables.keys(own.methods)) do
    if method ~= "with" and not (own.evaluate and (method == "se" or method == "derived")) then
      table.insert(lines, line(method, ("fun(self: %s, ...: any): any"):format(name)))
    end
  end
  return class(name, { own.evaluate and "emshield.Shield" or "emshield.Node" }, lines)
end

local BAND = { 1e8, 1e9 }

---Some columns and derived values are declared only where they are computed, so these calls bring them out.
local function samples()
  local yarn = { diameter = 1e-4, metal = "copper", price = 1 }
  local net = em.fabric { yarn = yarn, pitch = 1e-3, thickness = 2e-4, enclosure = { wall_distance = 1 } }
  local measured = em.measurement { frequency = BAND, se = { 20, 30 } }
  local shields = {
    net, net:with { enclosure = false }, net:with { enclosure = false, ["weft.pitch"] = 2e-3 },
    em.knit { yarn = yarn, wale_pitch = 1e-3, course_pitch = 8e-4, loop_length = 4e-3 },
    em.printed_mesh { pitch = 2e-4, line_width = 5e-6, thickness = 1e-6, metal = "copper" },
  }
  return shields, {
    ["emshield.Measurement"] = measured,
    ["emshield.SampleSeries"] = em.series { samples = { { at = 0, measurement = measured } } },
  }
end

---The fields that the source declares for a class itself.
local function declared(name)
  local fields = {}
  for _, path in ipairs(help.tree("lua/emshield")) do
    local block = path ~= editor_types.PATH and help.read(path):match("%-%-%-@class " .. name .. "%f[^%w_.](.-)\n\n")
    for field in (block or ""):gmatch("@field ([%w_]+)") do fields[field] = true end
  end
  return fields
end

local function result_classes(all)
  local shields, analysed = samples()
  local columns, derived, blocks = {}, {}, {}
  for _, topic in ipairs(all) do
    local outputs = topic.descriptor and topic.descriptor.outputs or {}
    local takes_any_wave = topic.descriptor and topic.descriptor.schema.by_name.waveguide
    columns = takes_any_wave and tables.join(outputs, columns) or tables.join(columns, outputs)
  end
  for _, one in ipairs(shields) do
    columns = tables.join(columns, Result.about(one:se { frequency = BAND }).columns)
    derived = tables.merge(derived, one:derived())
  end
  blocks[1] = class("emshield.gives.se", { "emshield.Result" }, column_lines(columns),
    "It holds those outputs that its model and its wave give.")
  blocks[2] = class("emshield.gives.derived", {}, tables.map(tables.keys(derived), function(name)
    return line(name, "number|emshield.Array", shield.unit_of(name))
  end), "It holds those that follow from the description.")
  for _, name in ipairs(tables.keys(analysed)) do
    local has = declared(name)
    table.insert(blocks, class(name, {}, column_lines(tables.filter(Result.about(analysed[name]).columns,
      function(column) return not has[column.name] end))))
  end
  return blocks
end

local function library_class()
  local blocks = {}
  local kinds = { metals = "emshield.built.metal", yarns = "emshield.built.yarn", fabrics = "emshield.built.fabric",
                  measurements = "emshield.Measurement" }
  local shelves = tables.map(tables.keys(em.library), function(shelf)
    local lines = tables.map(tables.keys(em.library[shelf]), function(name)
      return line(name, kinds[shelf] or "any", nil, em.library[shelf][name].citation)
    end)
    table.insert(blocks, class("emshield.library." .. shelf, {}, lines))
    return line(shelf, "emshield.library." .. shelf)
  end)
  return table.concat(tables.join(blocks, { class("emshield.Library", {}, shelves) }), "\n")
end

---A function of em as its file declares it, but with the types of its table of fields and of what it builds.
local function declaration(topic)
  local result = topic.class and "emshield.built." .. topic.name or RESULTS[topic.name]
  local lines = tables.map(topic.annotations, function(text)
    local parameter, rest = text:gsub("%b{}", "table"):match("^@param ([%w_]+) [%w_.]+(.*)")
    if topic.fields and TABLES[parameter] then
      return ("---@param %s %s%s"):format(parameter, takes(topic.name), rest)
    end
    return "---" .. (result and text:gsub("^@return %S+", "@return " .. result) or text)
  end)
  return table.concat(tables.join({ topic.summary and "---" .. topic.summary }, lines,
    { ("function %s end\n"):format(topic.usage) }), "\n")
end

function editor_types.text()
  local all = topics.all()
  local blocks, calls, types = { HEAD }, {}, known_types(all)
  for _, topic in ipairs(all) do
    if topic.fields then table.insert(blocks, inputs_class(topic, all, types)) end
    if topic.annotations then table.insert(blocks, declaration(topic)) end
    if topic.class then table.insert(blocks, object_class(topic)) end
    if topic.descriptor then
      local gives = "emshield.gives." .. topic.name
      table.insert(blocks, class(gives, { "emshield.Result" }, column_lines(topic.descriptor.outputs)))
      table.insert(calls, line(topic.descriptor.name, ("fun(inputs: %s): %s"):format(takes(topic.name), gives), nil,
        topic.summary))
    end
  end
  table.insert(calls, line("[string]", "fun(inputs: table): emshield.gives.se", nil, "a user's model"))
  return table.concat(tables.join(blocks, { class("emshield.Models", {}, calls), library_class() },
    result_classes(all), { "return em\n" }), "\n")
end

function editor_types.rewrite() help.write(editor_types.PATH, editor_types.text()) end

return editor_types
