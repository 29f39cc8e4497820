-- The one way from any cloth to a result: description → construction → model → part → solver.
local cavity = require "emshield.solver.cavity"
local chooser = require "emshield.shields.chooser"
local coaxial = require "emshield.solver.coaxial"
local Context = require "emshield.support.context"
local cover = require "emshield.solver.cover"
local enclosure = require "emshield.shields.enclosure"
local hole = require "emshield.shields.hole"
local illumination = require "emshield.solver.illumination"
local Log = require "emshield.support.log"
local node = require "emshield.support.node"
local range = require "emshield.solver.range"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local stack = require "emshield.solver.stack"
local tables = require "emshield.support.tables"

local cloth = {}

cloth.CONTACT_RESISTANCE = { name = "contact_resistance", unit = "ohm", min = 0, max = math.huge, optional = true,
  help = "resistance where two yarns touch; 0 unless given, and math.huge for insulated yarns" }

---What follows from a description. A shield never changes, so this is worked out once.
---@class emshield.Construction
---@field class emshield.ClothClass
---@field fields table the description's
---@field title string the shield's name in messages
---@field remarks table<emshield.Adapter, emshield.Log> what is doubtful in the description, for each model

---@class emshield.ClothClass: emshield.ShieldClass
---@field models emshield.Offer
---@field construct fun(fields: table, context: emshield.Context): table what its models need beside the fields
---@field remark fun(built: any, adapter: emshield.Adapter, context: emshield.Context) warns of its description
---@field check (fun(built: any, adapter: emshield.Adapter, context: emshield.Context))? refuses points of it
---@field measures fun(built: any, context: emshield.Context): table what :derived gives
---@field density_remark (fun(built: any): string?)? see shield.too_dense
---@field names_model boolean? whether a model's messages name the model beside the shield

local NOT_IN_A_STACK = { "hole", "enclosure", "measured_se" }

---@param self emshield.Shield whose materials have their values
---@return emshield.Construction
local function construction_of(self)
  local state = node.state(self) --[[@as table]]
  if not state.built then
    local built = state.class.construct(state.values)
    built.class, built.fields, built.title, built.remarks = state.class, state.values, tostring(self), {}
    state.built = built
  end
  return state.built
end

---@param built emshield.Construction
---@param adapter emshield.Adapter
---@param log emshield.Log
local function add_remarks(built, adapter, log)
  if not built.remarks[adapter] then
    local remarks = Log.new()
    built.class.remark(built, adapter, Context.new(remarks, built.title))
    built.remarks[adapter] = remarks
  end
  for _, remark in ipairs(built.remarks[adapter]) do log:add(remark.owner, remark) end
end

---Checks that a model applies.
---@param adapter emshield.Adapter
---@param built emshield.Construction
---@param options table
---@param context emshield.Context
---@return emshield.Context context for the model's own messages
local function admit(adapter, built, options, context)
  local class, name, why = built.class, adapter.descriptor.name, chooser.obstacle(adapter, built, options)
  if why then context:fail("model '%s' %s", name, why) end
  if class.check then class.check(built, adapter, context) end
  if not context.log.is_muted then add_remarks(built, adapter, context.log) end
  context.log:cite(adapter.descriptor)
  return class.names_model and context:as(context.owner .. ", model '" .. name .. "'") or context
end

---@param built emshield.Woven
---@param options table with a `fixture`
---@param context emshield.Context
---@return table options for a formula
local function out_of_holder(built, options, context)
  if built.fields.enclosure then context:fail("a fabric on an 'enclosure' cannot lie in a 'fixture'") end
  if built.is_insulated or not built.is_square then
    context:warn("this is a plane wave's se, which may be tens of dB from the holder's, as the cloth has a direction "
      .. "or insulated crossings; 'cloth' follows the holder's field")
  end
  return coaxial.as_plane_wave(options, context)
end

---@param adapter emshield.Adapter
---@param built emshield.Construction
---@param options table
---@param context emshield.Context
---@return emshield.Result
local function solve(adapter, built, options, context)
  if adapter.formula and options.fixture ~= nil and not adapter.options.fixture then
    options = out_of_holder(built --[[@as emshield.Woven]], options, context)
  end
  if adapter.formula then return adapter.formula(built, options, context) end
  local covered = built.fields.enclosure
  local lighting = covered and cavity.lighting(covered.size, options, context:as(context.owner .. " on an enclosure"))
  local wave = covered and lighting.wave or illumination.check(options, context)
  local part = adapter.part(built, wave, context)
  local result = covered and cover.solve(covered.size, part, lighting, context) or stack.solve({ part }, wave, context)
  Result.about(result).picture = part.picture
  return result
end

---@param self emshield.Shield
---@param options table
---@param context emshield.Context
---@return emshield.Result
local function evaluate(self, options, context)
  local built, model = construction_of(self), options.model
  local fields, offer = built.fields, built.class.models
  if model == nil then model = fields.model else options = tables.without(options, "model") end
  local adapter = model == nil and chooser.default(offer, built, options) or chooser.named(offer, model, context)
  if fields.model == adapter.descriptor.name then options = tables.merge(fields.model_inputs, options) end
  local own_context = admit(adapter, built, options, context)
  local result = solve(adapter, built, fields.hole and range.inner_options(options) or options, own_context)
  if fields.hole then result = hole.cut(built --[[@as emshield.Woven]], result, options.outputs, context) end
  result.model = adapter.descriptor.name
  return result
end

---A model that makes no part gives way to the default one.
---@param self emshield.Shield
---@param wave emshield.Wave
---@param context emshield.Context
---@return emshield.Part[]
local function parts(self, wave, context)
  local built = construction_of(self)
  local fields, offer = built.fields, built.class.models
  for _, name in ipairs(NOT_IN_A_STACK) do
    if fields[name] then context:fail("a cloth with '%s' cannot be part of a stack", name) end
  end
  local adapter = fields.model and chooser.named(offer, fields.model, context)
  local why = adapter and (not adapter.part and "does not apply in a stack" or chooser.obstacle(adapter, built, {}))
  if why or not adapter then adapter = chooser.default(offer, built, {}, true) end
  if why then context:warn("its model '%s' %s, so it takes '%s'", fields.model, why, adapter.descriptor.name) end
  return { adapter.part(built, wave, admit(adapter, built, {}, context)) }
end

---@param self emshield.Shield
---@param options table? what would be passed to :se
---@return emshield.Applicability[]
local function applicable_models(self, options)
  options = tables.without(schema.value({ name = "options", type = "table" }, options or {}, tostring(self)), "model")
  local built = construction_of(shield.at(self, options.frequency))
  return chooser.survey(built.class.models, built, options)
end

---The fields of a cloth other than a fabric: its own, between those that all have.
---@param fields emshield.Field[]
---@param alternatives string[][]?
---@return emshield.Schema
function cloth.schema(fields, alternatives)
  return schema.new(tables.join({ shield.NAME }, fields,
    { shield.MODEL, shield.ROTATION, enclosure.FIELD, shield.PRICE, shield.CITATION }), alternatives)
end

---A kind of cloth.
---@param class table a ClothClass without what a ShieldClass adds
---@return emshield.ShieldClass
function cloth.class(class)
  class.evaluate, class.parts, class.methods = evaluate, parts, { models = applicable_models }
  class.derive = function(self, context) return class.measures(construction_of(self), context) end
  class.default_model = function(self)
    return chooser.default(class.models, construction_of(self), {}).descriptor.name
  end
  class.too_dense = class.density_remark and function(self) return class.density_remark(construction_of(self)) end
  return shield.class(class)
end

return cloth
