-- emshield retrieve: a slab's material from a file of its S-parameters, as CSV.
local console = require "emshield.cli.console"
local em = require "emshield"
local escape = require "emshield.report.escape"
local flags = require "emshield.cli.flags"
local retrieval = require "emshield.views.retrieval"
local retrieve = require "emshield.analysis.retrieve"
local tables = require "emshield.support.tables"

local command = { summary = "Find a slab's permittivity and permeability from its S-parameters, as CSV." }

---@param parser table
function command.declare(parser)
  parser:argument("file", "A Touchstone file, or a table with phases.")
  flags.add_reading(parser) -- which has --thickness and --waveguide
  for _, field in ipairs(retrieve.schema.fields) do
    if field.name == "magnetic" then
      parser:flag("--magnetic", "find μ too; it is 1 otherwise")
    elseif field.name == "band" then
      flags.add(parser, field, "the ends of the band to use; all the data unless given")
        :args(2):argname { "<from>", "<to>" }
    elseif field.name ~= "thickness" and field.name ~= "waveguide" then
      flags.add(parser, field)
    end
  end
  parser:option("-o --out", "A .csv file to write instead."):argname("<file>")
end

---@param arguments table
function command.run(arguments)
  local options = { magnetic = arguments.magnetic, band = arguments.band and tables.map(arguments.band, flags.value) }
  for _, field in ipairs(retrieve.schema.fields) do
    if field.unit and arguments[field.name] then options[field.name] = flags.value(arguments[field.name]) end
  end
  local found = em.retrieve(em.read(arguments.file, flags.reading(arguments)), options)
  if arguments.out then em.write(found, arguments.out) else console.csv(found) end
  io.stderr:write("retrieve: ", escape.one_line(retrieval.finding(found).text), "\n")
  console.warn(found.warnings)
end

return command
