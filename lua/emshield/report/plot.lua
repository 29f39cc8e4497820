-- em.plot: one figure from a script.
local adopt = require "emshield.report.adopt"
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local figures = require "emshield.report.figures"
local files = require "emshield.support.files"
local Folder = require "emshield.report.folder"
local gnuplot = require "emshield.report.gnuplot"
local panels = require "emshield.report.panels"
local Result = require "emshield.support.result"
local schema = require "emshield.support.schema"
local script = require "emshield.report.script"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"

local plot = {}

local SETTINGS = schema.new {
  { name = "title", type = "string", optional = true },
  { name = "labels", convert = schema.names, default = {} },
  target.FIELD,
}

---@param given any
---@return emshield.Figure
local function figure_of(given)
  local curves, named = {}, {}
  if not (tables.is_plain(given) and given[1]) then given = { given or false } end
  for key, value in pairs(given.skipped and tables.join(given) or given) do -- a comparison is a list of curves too
    (math.type(key) == "integer" and curves or named)[key] = value
  end
  local settings, series = schema.check(SETTINGS, named, "plot"), {}
  if not tables.is_list(curves) then errors.fail("plot: expected a list of one or more results") end
  if settings.labels[1] and #settings.labels ~= #curves then errors.fail("plot: needs one label for each curve") end
  curves = tables.map(curves, function(data) return errors.within("plot", adopt.result, data) end)
  if Result.about(curves[1]).kind == "sweep" and not curves[2] and not curves[1].frequency then
    local drawn = panels.of_sweep(curves[1])
    if #drawn ~= 1 or settings.target or settings.labels[1] then
      errors.fail("plot: a sweep needs one output, on a numeric axis and at most one other (see :slice); "
        .. "it takes no labels or target")
    end
    return tables.merge(drawn[1], { title = settings.title })
  end
  for index, data in ipairs(curves) do
    local found = figures.series(data, settings.labels[index] or tostring(data.name or data.model))
    if not found[1] or core.kind(data.frequency) ~= "array" or #found[1].x ~= #found[1].y then
      errors.fail("plot: item %d is not shielding over an array of frequencies", index)
    end
    series = tables.join(series, found)
  end
  return tables.merge(figures.shielding(series, settings.target), { title = settings.title })
end

---@param curves any
---@param path any
function plot.plot(curves, path)
  local format = files.extension(files.checked_path(path, "plot"))
  if not tables.find(gnuplot.FORMATS, format) then
    errors.fail("plot: %s must end in .svg, .pdf or .png", errors.show(path))
  end
  local commands, data = script.of(figure_of(curves), "figure")
  if not gnuplot.is_installed() then errors.fail("plot: %s", gnuplot.MISSING) end
  local parent, name = files.split(path)
  local folder <close> = Folder.open(parent)
  folder:write("figure.gp", commands, true)
  folder:write("figure.dat", data, true)
  folder:write(name, gnuplot.draw(folder.draft, "figure", format))
  folder:commit {}
end

return plot
