-- The margin that a share of the shields made to a design keep, when their inputs scatter.
-- A search sees a few evenly spread draws. Its answer is then checked on the random ones that em.uncertainty takes.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"
local tolerances = require "emshield.analysis.tolerances"

local yield = {}

yield.FEW = 63 -- draws in a search; the first 2ⁿ − 1 of Sobol's points are even in each coordinate

local MAX_TOLERANCES, BATCH = 16, 1 << 20
local GUARD = 2 -- standard errors of the share, so that it holds on other draws too
local FEWEST_FAILURES = 10 -- among the draws, for a share to be known
local SLOW_FAILURES = 100 -- the same with a slow model, unless `samples` is given
local BOUNDLESS = 1e6 -- dB, in place of an infinite margin

---@class emshield.Yield
---@field tolerances emshield.Distribution[]
---@field ranks emshield.Array[] the few draws of each tolerance, as shares of its distribution
---@field failing number the share of the draws that may miss the target
---@field samples integer
---@field seed integer

---@param subject emshield.Subject
---@param list emshield.Distribution[]
---@param sample table<string, any>
local function need_cheap_draws(subject, list, sample)
  local drawn = tables.merge(sample, { frequency = subject:first_frequency() })
  for _, one in ipairs(list) do
    drawn[one.name] = tolerances.at_ranks(one, arrays.along(core.array { 0.5, 0.75 }, 2))
  end
  if subject:is_costly(drawn) then
    errors.fail("%s: each draw of these tolerances would be a new shape to solve; design with a faster model, and "
      .. "check the result with this one", subject.owner)
  end
end

---@param subject emshield.Subject
---@param settings table a design's
---@param sample table<string, any> values, by path, of all that is chosen or varied
---@return emshield.Yield? yield nil without tolerances
function yield.plan(subject, settings, sample)
  if not next(settings.tolerances) then return nil end
  local owner, chosen = subject.owner, subject:holding(sample)
  local list = tables.values(schema.each(settings.tolerances, owner .. ".tolerances", function(given, place, path)
    local one = tolerances.check(chosen, given, place, tostring(path), sample[path])
    if sample[path] and not one.is_own then
      errors.fail('%s: the design sets this input, so leave its centre out, as in em.normal(nil, "3 %%")', place)
    end
    return one
  end))
  if #list > MAX_TOLERANCES then errors.fail("%s: at most %d inputs can have tolerances", owner, MAX_TOLERANCES) end
  local failing, samples = 1 - settings.confidence, settings.samples or tolerances.SAMPLES.default
  if subject.is_slow and not settings.samples then
    samples = math.floor(math.min(samples, SLOW_FAILURES / failing + 0.5))
  end
  if failing * samples < FEWEST_FAILURES * (1 - 1e-9) then
    errors.fail("%s: a 'confidence' of %g %% cannot be shown with %d draws; lower it, or raise 'samples'", owner,
      100 * settings.confidence, samples)
  end
  local ranks = core.quasi_random(#list, yield.FEW)
  if subject.is_slow then need_cheap_draws(subject, list, sample) end
  return { tolerances = list, ranks = ranks, samples = samples, seed = settings.seed,
           failing = math.max(0, failing - GUARD * tolerances.share_error(failing, samples)) }
end

---@param variant emshield.Variant
---@param values table<string, any> with the draws along the second axis, and the designs along the third
---@param sizes integer[] how many there are of each
---@return emshield.Array margins the least over the band, with the draws along the first axis
local function least_margins(variant, values, sizes)
  local margins, batch = variant.subject:margins(values, variant.levels, sizes)
  return core.reshape(arrays.rows("min", margins, batch), sizes):maximum(-BOUNDLESS):minimum(BOUNDLESS)
end

---The margins that the wanted share keeps at each frequency, from the few draws. A draw that the model refuses fails.
---@param variant emshield.Variant
---@param values table<string, any> of the designs, which lie along the second axis
---@param count integer of the designs
---@return emshield.Array
function yield.estimate(variant, values, count)
  local plan, drawn = variant.yield --[[@as emshield.Yield]], tables.merge(values)
  for _, range in ipairs(variant.ranges) do drawn[range.path] = arrays.along(arrays.of(values[range.path]), 3) end
  for k, one in ipairs(plan.tolerances) do
    drawn[one.name] = tolerances.at_ranks(tolerances.about(one, drawn[one.name]), arrays.along(plan.ranks[k], 2))
  end
  local margins, batch = variant.subject:margins(drawn, variant.levels, { yield.FEW, count })
  return core.reshape(core.kept_margins(margins, plan.failing), { batch[1], count })
end

---The same for one design, from all the draws.
---@param variant emshield.Variant
---@param values table<string, any>
---@param context emshield.Context
---@return number margin −∞ if the model refuses too many draws
---@return number probability that the target is met
function yield.check(variant, values, context)
  local plan, drawn, pieces = variant.yield --[[@as emshield.Yield]], {}, {}
  for _, one in ipairs(plan.tolerances) do
    local about = tolerances.about(one, values[one.name])
    drawn[one.name] = tolerances.draw(about, plan.samples, 2 * plan.seed, context)[one.name]
  end
  local step = math.max(1, BATCH // variant.subject:band_size())
  for first = 1, plan.samples, step do
    local last, piece = math.min(plan.samples, first + step - 1), tables.merge(values)
    for path, draws in pairs(drawn) do piece[path] = arrays.along(draws:slice(first, last), 2) end
    table.insert(pieces, least_margins(variant, piece, { last - first + 1 }))
  end
  local margins = arrays.concat(pieces)
  local kept = core.describe(margins, { plan.failing })[3][1]
  return kept > -BOUNDLESS / 2 and kept or -math.huge, arrays.at_least(margins, 0):mean()
end

---@param variant emshield.Variant
---@param values table<string, any> of the design
---@param margin number that it keeps
---@param context emshield.Context
function yield.note_doubts(variant, values, margin, context)
  if margin == -math.huge then
    context:fail("the model refuses too many of the draws, as it does yarns that overlap; narrow the tolerances")
  end
  for _, one in ipairs(variant.yield.tolerances) do
    tolerances.draw(tolerances.about(one, values[one.name]), 1, 0, context) -- which warns if it is cut off
  end
end

return yield
