-- A material that was retrieved from S-parameters, or read from a table and so has no errors and no shielding.
local arrays = require "emshield.support.arrays"
local core = require "emshield.core"
local Result = require "emshield.support.result"
local tables = require "emshield.support.tables"
local tabular = require "emshield.report.tabular"
local units = require "emshield.support.units"

local view = {}

---@param found emshield.Retrieval
---@return emshield.Array flags
local function undetermined(found) return found.undetermined or (0 * found.frequency) end

---@param found emshield.Retrieval
---@return boolean
local function is_magnetic(found)
  if found.mu_r_error then return found.mu_r_error:max() > 0 end
  return found.mu_r ~= nil and (found.mu_r - 1):abs():max() > 0
end

---Lines through the determined points, and crosses at the others.
---@param found emshield.Retrieval
---@param figure emshield.Figure whose series have only `label` and `y`
---@return emshield.Figure
local function over_frequency(found, figure)
  local drawn, doubtful = tables.merge(figure, { x = Result.FREQUENCY }), undetermined(found)
  local crosses = {}
  for index, series in ipairs(figure) do
    local y = arrays.where(series.y, 1 - doubtful)
    drawn[index] = { style = "line", label = series.label, x = found.frequency, y = y }
    -- Undetermined values can be wild, so they are held within the range of the others.
    local low, high = arrays.span(series.y, 1 - doubtful)
    local held = low <= high and series.y:minimum(high):maximum(low) or series.y
    crosses[index] = arrays.where(held, doubtful)
  end
  if doubtful:max() == 0 then return drawn end
  table.insert(drawn, { style = "crosses", label = "undetermined", y = arrays.concat(crosses),
                        x = arrays.concat(tables.map(crosses, function() return found.frequency end)) })
  drawn.caption = drawn.caption .. "; crosses mark undetermined points, and are held within the curves' range"
  return drawn
end

---Whether the conduction hides ε′ over most of the band.
---@param found emshield.Retrieval
---@return boolean
local function is_conductor(found)
  if not found.eps_r_error then return false end
  local determined, is_hidden = 1 - found.undetermined, found.eps_r_error:above(found.eps_r.re:abs())
  return (is_hidden * determined):sum() > determined:sum() / 2
end

---@param found emshield.Retrieval
---@return emshield.Figure[]
function view.figures(found)
  local name, magnetic = found.name, is_magnetic(found)
  local permittivity = { name = "permittivity", caption = "The relative permittivity of " .. name,
    y = { name = "permittivity", unit = "", label = "relative permittivity" },
    { label = "ε′", y = found.eps_r.re }, { label = "ε″", y = -found.eps_r.im } }
  local permeability = { name = "permeability", caption = "The relative permeability of " .. name,
    y = { name = "permeability", unit = "", label = "relative permeability" },
    { label = "μ′", y = found.mu_r.re }, { label = "μ″", y = -found.mu_r.im } }
  local tangents = { name = "loss_tangent", caption = "The loss tangent of " .. name,
    y = { name = "loss tangent", unit = "" }, { label = magnetic and "tan δ_{ε}" or nil, y = found.loss_tangent },
    magnetic and { label = "tan δ_{μ}", y = found.magnetic_loss_tangent } or nil }
  local conductivity = { name = "conductivity", caption = ("The conductivity of %s, ωε_{0}ε″"):format(name),
    y = Result.column(found, "conductivity"), { y = found.conductivity } }
  local chosen = is_conductor(found) and { conductivity, permittivity } or { permittivity, tangents, conductivity }
  if magnetic then table.insert(chosen, 2, permeability) end
  local drawn = tables.map(chosen, function(figure) return over_frequency(found, figure) end)
  if not found.residuals then return drawn end
  table.insert(drawn, { name = "agreement", x = Result.FREQUENCY, y = Result.SE,
    caption = ("The SE of %s as measured, and as its retrieved layer predicts it"):format(name),
    { style = "points", label = "measured", x = found.frequency, y = found.se - found.residuals },
    { style = "line", label = "retrieved layer", x = found.frequency, y = found.se } })
  return drawn
end

---Each quantity over the determined points; nothing if there are none.
---@param found emshield.Retrieval
---@return { symbol: string, unit: string?, label: string, mean: number, least: number, greatest: number }[]
local function summary_of(found)
  local determined = core.flagged(1 - undetermined(found))
  if not determined then return {} end
  local rows = { { "ε″", -found.eps_r.im }, { "σ", found.conductivity, "S/m" } }
  if not is_conductor(found) then
    rows = { { "ε′", found.eps_r.re }, rows[1], { "tan δ", found.loss_tangent }, rows[2] }
  end
  if is_magnetic(found) then rows = tables.join(rows, { { "μ′", found.mu_r.re }, { "μ″", -found.mu_r.im } }) end
  return tables.map(rows, function(row)
    local symbol, values, unit = row[1], arrays.select(row[2], determined), row[3]
    return { symbol = symbol, unit = unit, label = unit and ("%s (%s)"):format(symbol, unit) or symbol,
             mean = values:mean(), least = values:min(), greatest = values:max() }
  end)
end

---@param found emshield.Retrieval
---@return string
function view.title(found) return "Material of " .. found.name end

---@param found emshield.Retrieval
---@return emshield.Finding
function view.finding(found)
  local means = tables.map(summary_of(found), function(row)
    return ("%s = %s"):format(row.symbol, units.format(row.mean, row.unit, 3))
  end)
  if not means[1] then return { text = "the data do not determine the material" } end
  local text = table.concat(means, ", ") .. " on average"
  if not found.rms then return { text = text } end
  return { text = ("%s; its layer reproduces SE to %.2f dB and the S-parameters to %.3f"):format(text, found.rms,
    found.misfit) }
end

---@param found emshield.Retrieval
---@return emshield.Table[]
function view.tables(found)
  local numbers, summary = tabular.of_result(found, "material"), tabular.of_items("summary", summary_of(found), {
    { "quantity", "label" }, { "band mean", "mean" }, { "least", "least" }, { "greatest", "greatest" },
  })
  summary.caption = "The material of " .. found.name .. ", over the points that the data determine"
  return summary.rows > 0 and { summary, numbers } or { numbers }
end

return view
