-- em.retrieve: a slab's permittivity and permeability from its S-parameters.
local arrays = require "emshield.support.arrays"
local band = require "emshield.analysis.band"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local holder = require "emshield.analysis.holder"
local laminates = require "emshield.shields.laminates"
local Log = require "emshield.support.log"
local materials = require "emshield.shields.materials"
local measurement = require "emshield.measurement.measurement"
local node = require "emshield.support.node"
local observed = require "emshield.analysis.observed"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local shield = require "emshield.shields.shield"
local tables = require "emshield.support.tables"
local units = require "emshield.support.units"

local retrieve = {}

---@class emshield.Retrieval: emshield.Result
---@field name string the measurement's
---@field eps_r emshield.Array ε′ − jε″, with all of the conduction in ε″
---@field mu_r emshield.Array
---@field loss_tangent emshield.Array
---@field magnetic_loss_tangent emshield.Array
---@field conductivity emshield.Array ω·ε0·ε″
---@field eps_r_error emshield.Array how far the S-parameters' errors move either part of eps_r
---@field mu_r_error emshield.Array
---@field undetermined emshield.Array 1 where the data do not determine the material, and else 0
---@field layer emshield.Shield
---@field se emshield.Array of that layer in the holder
---@field residuals emshield.Array that less the measured se
---@field rms number of those, in dB
---@field misfit number the RMS error of the layer's complex S-parameters

local PLAUSIBLE = 0.5 -- radians: real specimens depart less than this from what a material can do
local CLEARLY = 3 -- how many times more plausible another reading of the data must be, to be named

-- Conventions in which simulators and some analysers' ports differ from ours.
local CONVENTIONS = {
  { conjugate = true, sign = 1,
    text = "its phases seem to be in the other time convention, e^(−iωt). With every S-parameter conjugated" },
  { conjugate = false, sign = -1,
    text = "its S21 seems to be turned by 180°, as by ports whose fields point opposite ways. With its sign changed" },
  { conjugate = true, sign = -1, text = "its phases seem to be in the other time convention, e^(−iωt), and its S21 "
    .. "turned by 180°. With every S-parameter conjugated and the sign of S21 changed" },
}

local SOURCE = {
  name = "retrieval",
  source = "Nicolson and Ross, IEEE Trans. Instrum. Meas. 19, 377 (1970); Weir, Proc. IEEE 62, 33 (1974); for μ = 1, "
    .. "Baker-Jarvis, Vanzura and Kissick, IEEE Trans. Microw. Theory Tech. 38, 1096 (1990)",
  validity = "a flat, uniform and isotropic slab that fills the line without a gap, and one mode in the line",
}

retrieve.COLUMNS = {
  { name = "eps_r", unit = "", label = "ε_{r}", complex = true },
  { name = "mu_r", unit = "", label = "μ_{r}", complex = true },
  { name = "loss_tangent", unit = "", label = "tan δ_{ε}" },
  { name = "magnetic_loss_tangent", unit = "", label = "tan δ_{μ}" },
  { name = "conductivity", unit = "S/m" },
  { name = "eps_r_error", unit = "", label = "error of ε_{r}" },
  { name = "mu_r_error", unit = "", label = "error of μ_{r}" },
  { name = "undetermined", unit = "" },
  { name = "se", unit = "dB", label = "SE of the layer" },
  { name = "residuals", unit = "dB", label = "layer − measured" },
}

retrieve.schema = schema.new {
  { name = "thickness", unit = "m", min = 1e-10, max = 100, scalar = true, help = "the specimen's thickness" },
  tables.merge(holder.WAVEGUIDE, { help = 'the width of a rectangular guide, or a name such as "WR-90"; unless given, '
    .. "the measurement's, or else a coaxial line" }),
  holder.BEFORE,
  holder.AFTER,
  { name = "magnetic", type = "boolean", default = false,
    help = "whether to find the permeability too; it is taken as 1 otherwise" },
  band.FIELD,
  { name = "accuracy", unit = "", min = 1e-9, max = 0.5, scalar = true, default = 0.005,
    help = "the analyser's error: absolute in S11, and relative in S21" },
  { name = "guess", unit = "", scalar = true, optional = true,
    help = "a rough value of ε′·μ′, which picks the branch where the band is too narrow to settle it" },
}

---@param found emshield.Retrieval
---@return emshield.Array places of the determined points, or of all if there are none
local function trusted_points(found)
  return core.flagged(1 - found.undetermined) or core.flagged(found.undetermined)
end

---A passive layer through the determined points, which holds its first and last values out to the band's edges.
---@param found emshield.Retrieval
---@param passive emshield.Arrays
---@param options table
---@return emshield.Shield
local function layer_of(found, passive, options)
  local frequency = found.frequency
  local trusted = trusted_points(found)
  local points = arrays.concat { trusted:slice(1, 1), trusted, trusted:slice(#trusted) }
  local knots = arrays.concat { frequency:slice(1, 1), arrays.select(frequency, trusted), frequency:slice(#frequency) }
  local distinct = arrays.distinct_places(knots)
  ---@param values emshield.Array
  ---@return any
  local function tabulated(values)
    values = arrays.select(arrays.select(values, points), distinct)
    if #values == 1 then return values[1] end
    return node.new(materials.Tabulated, { frequency = arrays.select(knots, distinct), value = values })
  end
  return node.new(laminates.Layer, {
    name = found.name, thickness = options.thickness, eps_r = tabulated(passive.eps_r),
    conductivity = tabulated(passive.conductivity), mu_r = options.magnetic and tabulated(passive.mu_r) or nil,
  })
end

---Warns of what the data leave open, and of gain.
---@param found emshield.Retrieval
---@param flags emshield.RetrievalDoubts
---@param magnetic boolean
---@param log emshield.Log
local function note_doubts(found, flags, magnetic, log)
  local determined = 1 - found.undetermined
  ---@param where emshield.Array
  ---@param text string in which "{}" stands for the number of points
  local function warn(where, text)
    if where:max() == 0 then return end
    local low, high = arrays.span(found.frequency, where)
    local count = ("%d of %d points"):format(where:sum(), #where)
    log:add(found.name, { text = text:gsub("{}", count), low = low, high = high })
  end
  ---@param where emshield.Array
  ---@param text string
  local function warn_if_usual(where, text)
    if (where * determined):sum() > determined:sum() / 4 then warn(where * determined, text) end
  end
  warn(flags.lost, "S21 is lost in noise at {}, which are marked undetermined")
  local cause = "too thin against the wavelength, or the signal too weak"
  if magnetic then
    cause = "too thin, too reflective or a whole number of half wavelengths thick; if μ is 1, drop 'magnetic'"
  end
  warn(found.undetermined * (1 - flags.lost),
    "{} are marked undetermined, with errors over 10 %: the specimen is " .. cause)
  if determined:max() == 0 then log:add(found.name, "no point is determined, so its layer predicts nothing else") end
  warn(flags.ambiguous * determined, "the band does not settle how many wavelengths thick the specimen is at {}, so "
    .. "the values may be on the wrong branch; give 'guess', a rough ε′·μ′")
  warn(flags.gain * determined, "the material has gain at {}, which its layer leaves out; check the calibration, "
    .. "'thickness', 'before' and 'after'")
  warn_if_usual(flags.mu_under_one, "μ′ is under 1 with little loss at {}, "
    .. "which more often comes from an error in 'before' or 'after' than from the material")
  warn_if_usual(flags.hidden_eps, "conduction hides ε′ at {}: the conductivity is "
    .. "determined there, but ε′ and the loss tangent are not")
  warn_if_usual(flags.hidden_loss, "ε″ is smaller than its error at {}, so the loss "
    .. "tangent and the conductivity are not resolved there")
end

---Puts the layer back into the holder, through the stack solver, and holds it against all that was measured.
---@param found emshield.Retrieval
---@param points emshield.Observed
---@param faces table
---@param options table
---@param log emshield.Log
local function add_agreement(found, points, faces, options, log)
  local predicted = shield.evaluate(found.layer,
    { frequency = found.frequency, waveguide = options.waveguide, outputs = { "se", "s11", "s21" } }, log)
  local trusted = trusted_points(found)
  ---@param differences emshield.Array
  ---@return number
  local function rms(differences) return core.rms(arrays.select(differences, trusted)) end
  local expected = { s11 = predicted.s11, s21 = predicted.s21, s12 = predicted.s21, s22 = predicted.s11 }
  local misfits = tables.map(holder.S_PARAMETERS, function(name)
    return faces[name] and rms(expected[name] - faces[name])
  end)
  found.se, found.residuals = predicted.se, predicted.se - points.se
  found.rms, found.misfit = rms(found.residuals), core.rms(misfits)
  local limit = math.max(holder.MISFIT, 3 * options.accuracy)
  if faces.s22 and rms(faces.s11 - faces.s22) > 2 * limit then
    log:add(found.name, ("its two faces' reflections differ by %s: the specimen is not uniform, or not where 'before' "
      .. "and 'after' put it"):format(units.format(rms(faces.s11 - faces.s22), "", 2)))
  elseif found.misfit > limit or found.rms > 1 then
    log:add(found.name, ("its layer misses the S-parameters by %s, and se by %.2f dB; check 'thickness', 'before', "
      .. "'after' and 'waveguide'%s"):format(units.format(found.misfit, "", 2), found.rms,
      options.magnetic and "" or ", or try magnetic = true"))
  end
end

---@param points emshield.Observed
---@param faces table
---@param options table
---@return table found
---@return emshield.Arrays passive the material without gain
---@return emshield.RetrievalDoubts
local function solve(points, faces, options)
  return core.retrieve(points.frequency, faces, points.lower_bound or 0 * points.frequency, options.thickness,
    options.waveguide or math.huge, options.accuracy, options.magnetic, options.guess)
end

---@param points emshield.Observed
---@param convention { conjugate: boolean, sign: number }
---@return emshield.Observed
local function converted(points, convention)
  local copy = tables.merge(points)
  for _, name in ipairs(holder.S_PARAMETERS) do
    if copy[name] and convention.conjugate then copy[name] = copy[name]:conj() end
    if copy[name] and (name == "s21" or name == "s12") then copy[name] = convention.sign * copy[name] end
  end
  return copy
end

---Where the data give no plausible material, tries whether they would in another convention.
---@param points emshield.Observed
---@param implausibility number of the data as they are
---@param options table
---@param log emshield.Log
local function note_convention(points, implausibility, options, log)
  if implausibility < CLEARLY * options.accuracy then return end
  local least, best, material = math.min(implausibility / CLEARLY, PLAUSIBLE), nil, nil
  for _, convention in ipairs(CONVENTIONS) do
    local other = converted(points, convention)
    local found, _, doubts = solve(other, holder.at_faces(options, other), options)
    if doubts.implausibility < least then least, best, material = doubts.implausibility, convention, found end
  end
  if not (best and material) then return end
  log:add(points.name, ("%s, the data give a plausible material, with a mean ε′ of %s; the values here do not hold")
    :format(best.text, units.format(material.eps_r.re:mean(), "", 3)))
end

---A prediction's S-parameters do as well, and give the uniform slab that is equivalent to a shield.
---@param given any
---@param owner string
---@return emshield.Measurement
local function as_measurement(given, owner)
  if measurement.is(given) then return given end
  if not (Result.about(given) and given.s21 and given.frequency) then
    errors.fail("%s: expected a measurement, or a result of :se with its S-parameters; got %s", owner,
      errors.show(given))
  end
  local computed = measurement.new({ name = "prediction", frequency = given.frequency, s21 = arrays.of(given.s21) },
    owner)
  computed.s11, computed.s22 = given.s11 and arrays.of(given.s11), given.s22 and arrays.of(given.s22)
  computed.warnings = given.warnings or {}
  return computed
end

---@param measured any
---@param given any
---@param owner string?
---@return fun(): emshield.Retrieval
function retrieve.prepare(measured, given, owner)
  owner = owner or "retrieve"
  measured = as_measurement(measured, owner)
  if given == nil or tables.is_plain(given) then
    given = tables.merge({ thickness = measured.thickness, waveguide = measured.waveguide }, given)
  end
  if (measured.angle or 0) ~= 0 then
    errors.fail("%s: %s was measured at an angle, and a retrieval needs normal incidence or a waveguide", owner,
      tostring(measured))
  end
  local options, log = schema.check(retrieve.schema, given, owner), Log.new()
  holder.need_phases(measured, owner)
  local points = observed.within(measured, options.band, log, owner)
  holder.need_wave(options, points.frequency, owner)
  local faces = holder.at_faces(options, points)
  if not faces.s11 then
    if options.magnetic then errors.fail("%s: %s has no complex S11, which μ needs", owner, tostring(measured)) end
    log:add(points.name, "it has no complex S11, so nothing checks the result. If its S21 is relative to the empty "
      .. "holder, 'after' must be minus the thickness")
  end

  return function()
    local found, passive, flags = solve(points, faces, options)
    found.name, found.frequency = points.name, points.frequency
    note_convention(points, flags.implausibility, options, log)
    found.layer = layer_of(found, passive, options)
    note_doubts(found, flags, options.magnetic, log)
    add_agreement(found, points, faces, options, log)
    log:cite(SOURCE)
    Result.close(Result.new(found, { kind = "retrieval", columns = retrieve.COLUMNS }), log)
    found.warnings = tables.join(measured.warnings, found.warnings)
    return found
  end
end

return retrieve
