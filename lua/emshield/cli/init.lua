-- The command line.
local csv = require "emshield.report.csv"
local em = require "emshield"
local errors = require "emshield.support.errors"
local escape = require "emshield.report.escape"
local files = require "emshield.support.files"
local models = require "emshield.models.register"
local numbers = require "emshield.measurement.numbers"
local read = require "emshield.measurement.read"
local schema = require "emshield.support.schema"
local tables = require "emshield.support.tables"

local cli = {}

local SUCCESS, TARGET_MISSED, BAD_INPUT, CANNOT_WRITE, INTERRUPTED = 0, 1, 2, 3, 130
local MOST_WARNINGS = 6

---@param text string
local function put(text)
  if not io.stdout:write(text) then errors.fail("cannot write to the standard output") end
end

---@param format string
---@param ... any
local function say(format, ...) put(escape.one_line(format:format(...)) .. "\n") end

---@param warnings string[]
local function warn(warnings)
  for _, warning in ipairs(warnings) do io.stderr:write("warning: ", escape.one_line(warning), "\n") end
end

---A flag's text as a value: a plain number is SI, and from:to:points is a range.
---@param text string
---@return any
local function value_of(text)
  local from, to, points = text:match("^([^:]+):([^:]+):([^:]+)$")
  if from then
    return { from = tonumber(from) or from, to = tonumber(to) or to, points = tonumber(points) or points }
  end
  if text:find(":") then errors.fail("%s: a range is from:to:points", text) end
  local re, im = numbers.complex_parts(text)
  return tonumber(text) or (re and { re = tonumber(re) or re, im = tonumber(im) or im }) or text
end

---@param field emshield.Field
---@return string
local function describe_input(field)
  local default = schema.default_of(field)
  return ("%s: %s%s"):format(field.help, field.choices and table.concat(field.choices, ", ") or schema.range(field),
    default and "; default " .. default or "")
end

---@param descriptor emshield.Descriptor
local function describe_model(descriptor)
  say("%s: %s", descriptor.name, descriptor.summary)
  say("  Holds for: %s", descriptor.validity)
  say("  Source: %s", descriptor.source)
  say("  Inputs:")
  for _, field in ipairs(descriptor.inputs) do
    say("    %-15s %-7s %s", field.name, field.unit or "", describe_input(field))
  end
  say("  Outputs:")
  for _, output in ipairs(descriptor.outputs) do say("    %-15s %-7s %s", output.name, output.unit, output.help) end
end

---@type table<string, fun(arguments: table): integer?>
local COMMANDS = {}

---@param arguments table
---@return integer status
function COMMANDS.run(arguments)
  local folder = arguments.out or select(2, files.split(arguments.study)):gsub("%.%w+$", "") .. "-report"
  local results, warnings = em.report(arguments.study, folder), {}
  for index, section in ipairs(results.sections) do
    local verdict = section.passes == nil and "" or section.passes and "[pass] " or "[FAIL] "
    say("%2d. %s%s: %s", index, verdict, section.title, section.finding)
    for _, text in ipairs(section.warnings) do warnings[#warnings + 1] = ("section %d: %s"):format(index, text) end
  end
  say("Wrote %s/report.html", (folder:gsub("/+$", "")))
  io.stdout:flush()
  warn { table.unpack(warnings, 1, math.min(#warnings, MOST_WARNINGS)) }
  if #warnings > MOST_WARNINGS then warn { ("%d more are in the report"):format(#warnings - MOST_WARNINGS) } end
  warn(results.warnings)
  return results.passes and SUCCESS or TARGET_MISSED
end

---@param arguments table
function COMMANDS.check(arguments)
  local count = #require("emshield.study.check").study(arguments.study).values.sections
  say("%s: no mistakes in %d section%s", arguments.study, count, count > 1 and "s" or "")
end

---@param arguments table
function COMMANDS.init(arguments)
  local path = files.checked_path(arguments.file, "init")
  if files.extension(path) ~= "lua" then
    errors.fail("%s: the starter study is Lua, so its name must end in .lua", path)
  end
  if files.library("lfs").symlinkattributes(path) then errors.fail("%s exists already; name another file", path) end
  files.replace(path, (require("emshield.study.starter"):gsub("FILE", function()
    return escape.one_line(select(2, files.split(path)))
  end)))
  say("Wrote %s. Next: emshield run %s --out report", path, path)
end

---@param arguments table
function COMMANDS.models(arguments)
  local name = arguments.name
  local chosen = name and models.find(name)
  if name and not chosen then
    errors.fail("there is no model '%s'%s", name, errors.suggest(name, tables.map(models.list, "name")))
  end
  for index, descriptor in ipairs(chosen and { chosen } or models.list) do
    if index > 1 then put("\n") end
    describe_model(descriptor)
  end
end

---@param arguments table
function COMMANDS.se(arguments)
  local descriptor, inputs = models.find(arguments.model), {}
  for _, field in ipairs(descriptor.inputs) do
    inputs[field.name] = arguments[field.name] and value_of(arguments[field.name])
  end
  local result = descriptor.call(inputs)
  local swept = tables.map(descriptor.inputs, function(field)
    local given = inputs[field.name]
    if field.name == "frequency" or type(given) ~= "table" or not given.from then return nil end
    return { name = field.name, unit = field.unit, values = schema.value(field, given, "se") }
  end)
  local columns = csv.columns(result)
  csv.content(tables.merge(tables.join(swept, columns), { rows = columns.rows }))(put)
  warn(result.warnings)
end

---@param arguments table
function COMMANDS.read(arguments)
  local options = {}
  for _, field in ipairs(read.schema.fields) do
    local text = arguments[field.name]
    options[field.name] = text and field.unit and tonumber(text) or text
  end
  options.ports = options.ports and tables.map(options.ports, value_of)
  options.column = options.column[1] and tables.map(options.column, function(text) return tonumber(text) or text end)
  local measured = em.read(arguments.files, options)
  if arguments.out then em.write(measured, arguments.out) else csv.content(csv.columns(measured))(put) end
  io.stderr:write("read: ", escape.one_line(measured.origin), "\n")
  warn(measured.warnings)
end

---@param command table
---@param field emshield.Field
---@param help string
---@return table option
local function add_flag(command, field, help)
  local option = command:option("--" .. field.name:gsub("_", "-"), help):target(field.name):overwrite(false)
  if field.name:find("_") then option:hidden_name("--" .. field.name) end
  return option:argname(field.unit and field.unit ~= "" and "<" .. field.unit .. ">" or "<value>")
end

---@return table
local function new_parser()
  local parser = files.library("argparse")("emshield", "Shielding of conductive textiles, meshes, foils and laminates.",
    "Exit codes: 0 success, 1 a target is missed, 2 bad input, 3 the output cannot be written.")
  parser:command_target("command"):help_max_width(100):usage_max_width(100)
  parser:flag("--version", "Show the version."):action(function()
    io.stdout:write("emshield ", em.version, "\n")
    os.exit(SUCCESS, true)
  end)
  local run = parser:command("run", "Run a study, and write its report.")
  run:argument("study", "A .lua or .json file.")
  run:option("-o --out", "The output folder; NAME-report for NAME.lua unless given."):argname("<folder>")
  parser:command("check", "List a study's mistakes, without running it."):argument("study", "A .lua or .json file.")
  parser:command("init", "Write a commented starter study."):argument("file", "Its name.", "study.lua")
  local describe = parser:command("models", "Describe the models: inputs, units and validity.")
  describe:argument("name", "One of them."):args("?")

  local se = parser:command("se", "Compute one model from flags, as CSV."):command_target("model")
  se:epilog("A value is a number in SI, a quantity without a space such as 50um, or a range such as 30MHz:1.5GHz:11.")
  for _, descriptor in ipairs(models.list) do
    local command = se:command(descriptor.name, descriptor.summary)
    for _, field in ipairs(descriptor.inputs) do add_flag(command, field, describe_input(field)) end
  end

  local reader = parser:command("read", "Show a measurement file as CSV; for several, their mean.")
  reader:argument("files", "Touchstone files or tables."):args("+")
  for _, field in ipairs(read.schema.fields) do
    local option = add_flag(reader, field,
      field.help .. (field.choices and ": " .. table.concat(field.choices, " or ") or ""))
    if field.name == "column" then option:count("*") end
    if field.name == "ports" then option:args(2):argname { "<from>", "<to>" } end
  end
  reader:option("-o --out", "A .csv or .s2p file to write instead."):argname("<file>")
  return parser
end

---@param words string[]
---@return integer
local function dispatch(words)
  local parser = new_parser()
  local understood, arguments = parser:pparse(words)
  if not understood then
    errors.fail("%s\nSee emshield %s--help", arguments, COMMANDS[words[1]] and words[1] .. " " or "")
  end
  local status = COMMANDS[arguments.command](arguments) or SUCCESS
  if not io.stdout:flush() then errors.fail("cannot write to the standard output") end
  return status
end

---@param words string[]
---@return integer status
function cli.main(words)
  local finished, ok, result = pcall(errors.try, dispatch, words)
  if finished and ok then return result end
  io.stderr:write(finished and escape.plain(result) or "interrupted", "\n")
  return not finished and INTERRUPTED or result:find("^cannot write") and CANNOT_WRITE or BAD_INPUT
end

return cli
