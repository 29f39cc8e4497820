-- em.read_material: a table of a material's ε and μ, as the result that em.retrieve gives.
local arrays = require "emshield.support.arrays"
local Context = require "emshield.support.context"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local formats = require "emshield.formats"
local kernels = require "emshield.models.kernels"
local laminates = require "emshield.shields.laminates"
local Log = require "emshield.support.log"
local material = require "emshield.formats.table.material"
local materials = require "emshield.shields.materials"
local node = require "emshield.support.node"
local read = require "emshield.measurement.read"
local Result = require "emshield.support.result"
local retrieve = require "emshield.analysis.retrieve"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local read_material = {}

local NOISE = 0.02 -- rad: a mean loss angle that a transmission line can get wrong
local MOSTLY = 0.75 -- of the points that have any loss or gain
local SYMBOLS = { eps = "ε", mu = "μ" }
local LOSS_FORMS = { "imaginary", "tangent", "conductivity" }

local READ = read.schema.by_name
local COLUMN_NAMES = schema.new(tables.map(material.PARTS, function(part)
  return tables.merge(READ.real, { name = part })
end), { { "eps_imaginary", "eps_tangent" }, { "mu_imaginary", "mu_tangent" } })

read_material.schema = schema.new {
  tables.merge(retrieve.schema.by_name.thickness, { help = "the thickness of the layer that is made of the material" }),
  READ.name,
  READ.frequency_unit,
  READ.frequency_along,
  tables.merge(READ.real, { name = "sheet", help = "a workbook's sheet, by name or number" }),
  READ.hidden,
  { name = "sample", optional = true, help = "one specimen of several, by the label of its columns or its rows",
    convert = function(given, owner) return READ.sample.convert({ given }, owner)[1] end },
  { name = "columns", optional = true,
    convert = function(given, owner) return schema.check(COLUMN_NAMES, given, owner) end,
    help = "the name or number of the column that holds each of " .. table.concat(material.PARTS, ", ") },
  READ.decimal,
  { name = "negative", choices = { "loss", "noise" }, optional = true,
    help = "what a negative ε″ or μ″ stands for, where most are negative" },
}

---@param path string
---@param options table
---@return emshield.MaterialTable
local function table_in(path, options)
  local reader, format = formats.open(path)
  if not tables.find(format.options, "column") then
    errors.fail("%s: is a %s; em.retrieve finds a material from S-parameters", path, format.name)
  end
  for _, name in ipairs { "sheet", "hidden" } do
    if options[name] and not tables.find(format.options, name) then
      errors.fail("%s: the option '%s' has no meaning for a %s", path, name, format.name)
    end
  end
  local found = reader(tables.merge(options, { is_material = true, sheet = options.sheet and { options.sheet } }))
  if found[2] then errors.fail("%s: the option 'sheet' fits several; name one", path) end
  return found[1] --[[@as emshield.MaterialTable]]
end

---Brings all the curves to the frequencies of ε′, within the band that they share.
---@param curves table<string, emshield.MaterialCurve>
---@param context emshield.Context
---@return emshield.Array frequency
---@return table<string, emshield.Array> values
local function aligned(curves, context)
  local own, values = curves.eps_real.frequency, {}
  local outside = 0 * own
  for _, curve in pairs(curves) do
    outside = outside + own:above(curve.frequency:max()) + (0 - own):above(-curve.frequency:min())
  end
  if outside:min() > 0 then context:fail("its columns share no frequencies") end
  local kept = assert(core.flagged(1 - outside:above(0)))
  local frequency = arrays.select(own, kept)
  for part, curve in pairs(curves) do
    if #curve.frequency == #own and arrays.same(curve.frequency, own) then
      values[part] = arrays.select(curve.values, kept)
    else
      context:warn("its columns differ in their frequencies, so they are interpolated to those of ε′ that all cover")
      values[part] = core.interpolate(curve.frequency, curve.values, frequency)
    end
  end
  return frequency, values
end

---@param name "eps"|"mu"
---@param frequency emshield.Array
---@param values table<string, emshield.Array>
---@param sign number -1 if the table writes loss as negative
---@param context emshield.Context
---@return table
local function constant_from(name, frequency, values, sign, context)
  local form = tables.filter(LOSS_FORMS, function(form) return values[name .. "_" .. form] end)[1]
  local real = values[name .. "_real"]
  if real and not form then context:warn("it gives no loss for %s, which is taken as none", SYMBOLS[name]) end
  if real and real:abs():max() < 1e-3 then
    context:fail("its %s′ stays under 0.001; give it relative to that of free space", SYMBOLS[name])
  end
  local loss = form and values[name .. "_" .. form] * (form == "conductivity" and 1 or sign) or 0
  return kernels.compute("tabulated_constant", { frequency = frequency, real = real or 1, loss = loss, form = form },
    context)
end

---ε′ − jε″ has a negative imaginary part, and ε′ + iε″ a positive one. A column that is named ε″ is the loss in both.
---@param curves table<string, emshield.MaterialCurve>
---@param frequency emshield.Array
---@param values table<string, emshield.Array>
---@param context emshield.Context
---@return table<string, number> signs of the loss, for "eps" and "mu"
local function signs_of(curves, frequency, values, context)
  local signed = tables.filter({ "eps", "mu" }, function(name)
    return (curves[name .. "_imaginary"] or {}).is_signed
  end)
  local signs, sum = { eps = 1, mu = 1 }, 0
  for _, name in ipairs(signed) do sum = sum + constant_from(name, frequency, values, 1, context).loss_angle:sum() end
  for _, name in ipairs(signed) do signs[name] = sum < 0 and -1 or 1 end
  return signs
end

---Warns of the points with gain, and refuses a material that has little else.
---@param symbol string
---@param frequency emshield.Array
---@param angle emshield.Array of the loss
---@param negative string? the option
---@param context emshield.Context
local function judge_gain(symbol, frequency, angle, negative, context)
  local has_gain = (0 - angle):above(0)
  local count = has_gain:sum()
  if count == 0 then return end
  local is_mostly = count >= MOSTLY * (count + angle:above(0):sum()) and angle:mean() < -NOISE
  if negative ~= "noise" and (count == #angle or is_mostly) then
    context:fail("its %s″ means gain at %d of %d points, which no passive material has. If the table writes loss as "
      .. "negative, set the option 'negative' to \"loss\"; if this is an error of the measurement, to \"noise\"",
      symbol, count, #angle)
  end
  local low, high = arrays.span(frequency, has_gain)
  local text = ("its %s″ means gain at %d of %d points, which is taken as no loss; the loss angle falls to %.2g° at %s")
    :format(symbol, count, #angle, math.deg(angle:min()), units.format(frequency[angle:argmin()], "Hz"))
  context.log:add(context.owner, { text = text, low = low, high = high })
end

---@param frequency emshield.Array
---@param values emshield.Array
---@return any value over frequency, from the first row of each
local function tabulated(frequency, values)
  if frequency:min() == frequency:max() then return values[1] end
  local firsts = arrays.distinct_places(frequency)
  return node.new(materials.Tabulated,
    { frequency = arrays.select(frequency, firsts), value = arrays.select(values, firsts) })
end

---@param path any
---@param given table?
---@param folder string? that a relative path starts from
---@return emshield.Retrieval
function read_material.read(path, given, folder)
  local options = schema.check(read_material.schema, given == nil and {} or given, "read_material")
  path = files.from(files.checked_path(path, "read_material"), folder)
  local source, file = table_in(path, options), select(2, files.split(path))
  local context = Context.new(Log.new(), options.name or file)
  for _, note in ipairs(source.notes) do context:warn(note) end
  local frequency, values = aligned(source.curves, context)
  local signs = options.negative == "loss" and { eps = -1, mu = -1 }
    or signs_of(source.curves, frequency, values, context)
  local eps = constant_from("eps", frequency, values, signs.eps, context)
  local mu = constant_from("mu", frequency, values, signs.mu, context)
  judge_gain(SYMBOLS.eps, frequency, eps.loss_angle, options.negative, context)
  judge_gain(SYMBOLS.mu, frequency, mu.loss_angle, options.negative, context)
  local found = {
    name = context.owner, origin = source.origin .. " of " .. file, frequency = frequency, eps_r = eps.passive,
    mu_r = mu.passive, loss_tangent = eps.loss_tangent, magnetic_loss_tangent = mu.loss_tangent,
    conductivity = eps.conductivity, undetermined = 0 * frequency,
    layer = node.new(laminates.Layer, { name = context.owner, thickness = options.thickness,
      eps_r = tabulated(frequency, eps.passive), mu_r = values.mu_real and tabulated(frequency, mu.passive) }),
  }
  return Result.close(Result.new(found, { kind = "retrieval", columns = retrieve.COLUMNS }),
    context.log) --[[@as emshield.Retrieval]]
end

return read_material
