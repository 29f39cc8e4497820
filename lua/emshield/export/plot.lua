-- em.plot: one figure from a script.
local errors = require "emshield.support.errors"
local escape = require "emshield.report.escape"
local files = require "emshield.support.files"
local Folder = require "emshield.report.folder"
local fonts = require "emshield.report.fonts"
local gnuplot = require "emshield.report.gnuplot"
local schema = require "emshield.support.schema"
local script = require "emshield.report.script"
local selection = require "emshield.export.selection"
local style = require "emshield.report.style"
local tables = require "emshield.support.tables"
local target = require "emshield.analysis.target"
local views = require "emshield.views"

local plot = {}

plot.schema = schema.new {
  { name = "x", convert = schema.unchecked, optional = true,
    help = "the column or the axis to draw horizontally; with no results, a list of numbers or labels" },
  { name = "y", convert = schema.unchecked, optional = true,
    help = "the column to draw vertically, or several of one unit; with no results, one or more lists of numbers" },
  { name = "draw", choices = { "line", "points", "bars" }, optional = true,
    help = "how to draw the curves; measurements are points and predictions are lines unless given" },
  { name = "figure", type = "string", optional = true, help = "one of a result's own figures, by name" },
  { name = "title", type = "string", optional = true, help = "a title to print above the plot" },
  { name = "labels", convert = schema.names, default = {}, help = "the names in the legend, one for each result" },
  { name = "target", optional = true, help = target.FIELD.help, convert = function(given, owner)
    local is_reflection, wanted = errors.try(target.REFLECTION.convert, given, owner)
    return is_reflection and wanted or target.FIELD.convert(given, owner)
  end },
}

local SETTINGS = schema.new(tables.join(plot.schema.fields, style.schema.fields))

---@param given any
---@return any[] items
---@return table settings not yet checked
local function split(given)
  if not tables.is_plain(given) or not (given[1] or given.x or given.y) then return { given or false }, {} end
  local items, named = tables.partition(given, function(key) return math.type(key) == "integer" end)
  if next(items) and not tables.is_list(items) then errors.fail("plot: expected a list of one or more results") end
  return items, named
end

---@param items any[]
---@return string[] warnings of what is drawn, each once
local function warnings_of(items)
  local all = {}
  for _, item in ipairs(items) do
    if views.kind(item) then all = tables.join(all, item.warnings or {}) end
    if views.kind(item) == "comparison" then all = tables.join(all, warnings_of(item)) end
  end
  return tables.distinct(all)
end

---@param given any
---@param path any
function plot.plot(given, path)
  local format = files.extension(files.checked_path(path, "plot"))
  if not tables.find(gnuplot.FORMATS, format) then
    errors.fail("plot: %s must end in .svg, .pdf or .png", errors.show(path))
  end
  local items, named = split(given)
  local settings = schema.check(SETTINGS, named, "plot")
  local choices = tables.merge({ colours = {} }, settings)
  local figure = tables.merge(errors.within("plot", selection.figure, items, choices), { title = settings.title })
  if figure[1] and figure[1].colour then settings.colours = nil end -- each result got its own
  style.apply({ figure }, settings, figure, "plot")
  local commands, data = script.of(figure, "figure", "plot")
  if not gnuplot.is_installed() then errors.fail("plot: %s", gnuplot.MISSING) end
  local warning
  if format ~= "svg" then commands, warning = fonts.substitute(commands) end
  local parent, name = files.split(path)
  local folder <close> = Folder.open(parent, { name })
  folder:write("figure.gp", commands, true)
  folder:write("figure.dat", data, true)
  folder:write(name, gnuplot.draw(folder.draft.path, "figure", format))
  folder:commit()
  for _, text in ipairs(tables.join(warnings_of(items), { warning })) do
    io.stderr:write("warning: ", escape.one_line(text), "\n")
  end
end

return plot
