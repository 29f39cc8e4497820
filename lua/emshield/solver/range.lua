-- se_low and se_high: the same solver, run on the parts as they may be at their worst and at their best.
local arrays = require "emshield.support.arrays"
local kernels = require "emshield.models.kernels"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"

local range = {}

range.SE = tables.merge(Result.SE, { low = "se_low", high = "se_high" })
range.LOW = { name = "se_low", unit = "dB", label = "SE_{low}",
  help = "the least shielding that the description and the model allow" }
range.HIGH = { name = "se_high", unit = "dB", label = "SE_{high}",
  help = "the most shielding that the description and the model allow" }

---@class emshield.Range
---@field se_low number|emshield.Array
---@field se_high number|emshield.Array
---@field narrowed_by string? the fact that would narrow it most

---@param outputs any the option of that name, checked or not
---@return boolean
function range.is_wanted(outputs)
  if type(outputs) ~= "table" then return outputs == nil end
  return (tables.find(outputs, "se_low") or tables.find(outputs, "se_high")) ~= nil
end

---The options for a shield inside another, which needs its se, and its range if that is wanted and it has one.
---@param options table of :se
---@return table
function range.inner_options(options)
  local inner = tables.merge(options)
  inner.outputs = (options.backing or not range.is_wanted(options.outputs)) and { "se" } or nil
  return inner
end

---@param parts emshield.Part[]
---@param side "low"|"high"
---@return emshield.Part[]? parts at that end of their ranges; nil if all are exact
function range.parts_at(parts, side)
  if not tables.map(parts, side)[1] then return nil end
  return tables.map(parts, function(part) return part[side] or part end)
end

---The doubts that are known only in dB, and so add on both sides.
---@param parts emshield.Part[]
---@return emshield.Numeric? margin nil if there is none
function range.margin(parts)
  local total
  for _, part in ipairs(parts) do
    if part.error or part.margin then total = (total or 0) + (part.error or part.margin) end
  end
  return total
end

---The fact that would narrow the range of some parts most. A last resort is named only if nothing else is worth much.
---@param parts emshield.Part[]
---@return string?
function range.narrowed_by(parts)
  local worth, best = {}, nil
  for _, part in ipairs(parts) do
    for _, doubt in ipairs(part.doubts or {}) do
      local most = arrays.of(doubt.worth):max()
      worth[doubt.fact] = (worth[doubt.fact] or 0) + (doubt.is_last_resort and most / 4 or most)
      if worth[doubt.fact] > (worth[best] or 0) then best = doubt.fact end
    end
  end
  return best
end

---The least range that holds some values of se, widened by a margin on both sides.
---@param se number|emshield.Array
---@param low number|emshield.Array|nil
---@param high number|emshield.Array|nil
---@param margin emshield.Numeric? in dB
---@param loss emshield.Numeric? in dB, to take off the low end alone
---@return emshield.Range
function range.around(se, low, high, margin, loss)
  if not (low or high or margin or loss) then return { se_low = se, se_high = se } end
  return kernels.compute("range_ends", { se = se, low = low or se, high = high or se, margin = margin, loss = loss })
end

---A copy of a result that also holds a range, in its last columns.
---@param result emshield.Result
---@param ends emshield.Range? nil if it was not asked for
---@param wanted table<string, true>? the outputs; nil for all
---@return emshield.Result
function range.add(result, ends, wanted)
  if not ends then return result end
  local whole, about = tables.merge(result, ends), tables.merge(Result.about(result))
  about.columns = tables.map(about.columns, function(column)
    return column.name == "se" and tables.merge(column, range.SE) or column
  end)
  about.columns = tables.join(about.columns, { range.LOW, range.HIGH })
  for _, column in ipairs(about.columns) do
    if wanted and not wanted[column.name] then whole[column.name] = nil end
  end
  return Result.new(whole, about)
end

return range
