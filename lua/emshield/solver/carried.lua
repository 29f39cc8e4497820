-- The columns of a result that its parts bring with them, and no kernel of the solver computes.
local core = require "emshield.core"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"

local carried = {}

carried.ERROR = { name = "error", unit = "dB",
  help = "estimate of the error of se; infinite where se cannot be trusted" }
carried.TRANSPARENCY = { name = "transparency", unit = "", help = "share of the area that is open" }

---The errors of a stack's parts add.
---@param parts emshield.Part[]
---@return emshield.Column[] columns with their values
function carried.columns(parts)
  local columns, total = {}, nil
  for _, part in ipairs(parts) do
    if part.error then total = part.error + (total or 0) end
  end
  if total then table.insert(columns, tables.merge(carried.ERROR, { values = total })) end
  if parts[1].transparency and not parts[2] then
    table.insert(columns, tables.merge(carried.TRANSPARENCY, { values = parts[1].transparency }))
  end
  return columns
end

---A copy of a result with those of the columns that are wanted, each as long as its others.
---@param result emshield.Result with at least one column
---@param columns emshield.Column[]
---@param wanted table<string, true>
---@return emshield.Result
function carried.add(result, columns, wanted)
  local whole, first = tables.merge(result), Result.columns(result)[1].values
  local declared = tables.join(Result.about(result).columns)
  for _, column in ipairs(columns) do
    table.insert(declared, tables.without(column, "values"))
    if wanted[column.name] then
      whole[column.name] = core.kind(first) == "array" and core.expand(column.values, assert(core.sizes(first)))
        or column.values
    end
  end
  if not wanted.se then whole.se = nil end
  return Result.new(whole, { columns = declared })
end

return carried
