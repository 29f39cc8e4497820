-- Touchstone 1 and 2 (IBIS Open Forum, Touchstone File Format Specification).
local core = require "emshield.core"
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local kernels = require "emshield.models.kernels"
local rows = require "emshield.formats.rows"
local tables = require "emshield.support.tables"
local text = require "emshield.formats.text"
local units = require "emshield.support.units"

local touchstone = { name = "Touchstone file", options = { "ports" } }

local MAX_PORTS, NOISE_VALUES = 99, 5
local PORTS_BY_WIDTH = { [3] = 1, [9] = 2 }
local FORMS = { db = "db", ma = "magnitude", ri = "real" }
local KINDS = { s = true, y = true, z = true, g = true, h = true }

---@class emshield.Touchstone
---@field path string
---@field line integer the one being read
---@field version integer
---@field ports integer?
---@field unit string?
---@field kind string?
---@field form string?
---@field resistances number[]?
---@field data emshield.NetworkRows?

---@param file emshield.Touchstone
---@param format string
---@param ... any
local function fail(file, format, ...)
  errors.fail("%s:%d: %s", file.path, file.line, format:format(...))
end

---@param word string
---@return number?
local function to_number(word)
  return not word:find("[xX]") and tonumber((word:gsub(",", "."))) or nil
end

---@param line string
---@return boolean
function touchstone.is_opening(line)
  line = line:sub(1, 200):lower():gsub("!.*", "") .. " "
  local has_kind = line:find("^%s*#") and line:find("[#%s][syz]%s")
  local is_option_line = has_kind and (line:find("%sr%s+%d") or line:find("hz%s+[syz]%s"))
  return (is_option_line or line:find("^%s*%[version%]")) ~= nil
end

---Whether a file is Touchstone, by its name or by its first line that is no comment.
---@param path string
---@param content string
---@return boolean
function touchstone.recognises(path, content)
  if files.extension(path):find("^[syz]%d+p$") or files.extension(path) == "ts" then return true end
  for _, line in text.lines(content) do
    if not line:find("^%s*!") and line:find("%S") then
      local has_cells = line:find("[,;]%s*$") or content:sub(1, 20000):find("\n%d[^%s!,;]*[,;][^%s!,;]*[,;]")
      return touchstone.is_opening(line) and not has_cells
    end
  end
  return false
end

---@param file emshield.Touchstone
---@param words string
local function add_resistances(file, words)
  for word in words:gmatch("%S+") do
    local ohms = to_number(word)
    if not (ohms and ohms > 0 and ohms < 1e12) then
      fail(file, "%s is not a reference resistance", errors.show(word))
    end
    table.insert(file.resistances, ohms)
  end
end

---@param file emshield.Touchstone
---@param line string after the #
local function read_options(file, line)
  if file.has_options then return end -- the specification ignores all but the first
  if file.data then fail(file, "the option line must come before the data") end
  file.has_options = true
  local after_r = false
  for word in line:lower():gsub("%f[%a]r(%d)", "r %1"):gmatch("%S+") do
    local key = units.HERTZ[word] and "unit" or FORMS[word] and "form" or KINDS[word] and "kind"
    if key then
      if file[key] then fail(file, "the option line has both '%s' and '%s'", file[key], word) end
      file[key], after_r = word, false
    elseif word == "r" then
      file.resistances, after_r = {}, true
    elseif after_r then
      add_resistances(file, word)
    else
      fail(file, "%s is not a Touchstone option", errors.show(word))
    end
  end
  if file.kind == "g" or file.kind == "h" then fail(file, "hybrid parameters are not read; export S-parameters") end
end

---@param file emshield.Touchstone
---@param value string
---@param most integer
---@return integer
local function count_in(file, value, most)
  local count = value:find("^%d+$") and math.tointeger(tonumber(value))
  return count and count >= 1 and count <= most and count or fail(file, "expected a number from 1 to %d", most)
end

---@param file emshield.Touchstone
---@param value string
---@param choices string[]
---@return string
local function one_of(file, value, choices)
  if tables.find(choices, value) then return value end
  fail(file, "%s is not one of %s", errors.show(value), table.concat(choices, ", "))
end

---@param file emshield.Touchstone
---@param value string
local function set_order(file, value)
  file.order_of_two = one_of(file, value:gsub("[%s-]+", "_"), { "12_21", "21_12" })
end

---In lower case, and with a space for each dash or underscore.
---@type table<string, fun(file: emshield.Touchstone, value: string)>
local KEYWORDS = {
  ["version"] = function(file, value)
    if not value:find("^[12][.,]?%d?$") then fail(file, "Touchstone version %s is not known", errors.show(value)) end
    file.version = tonumber(value:sub(1, 1))
  end,
  ["number of ports"] = function(file, value) file.ports = count_in(file, value, MAX_PORTS) end,
  ["two port data order"] = set_order,
  ["two port order"] = set_order,
  ["number of frequencies"] = function(file, value) file.expected = count_in(file, value, core.max_points) end,
  ["number of noise frequencies"] = function() end,
  ["matrix format"] = function(file, value) file.matrix = one_of(file, value, { "full", "upper", "lower" }) end,
  ["mixed mode order"] = function(file) fail(file, "mixed-mode parameters are not read; export single-ended ones") end,
  ["reference"] = function(file, value)
    file.resistances, file.section = {}, "reference"
    add_resistances(file, value)
  end,
  ["begin information"] = function(file) file.section = "information" end,
  ["end information"] = function() end,
  ["network data"] = function() end,
  ["noise data"] = function(file) file.section = "noise" end,
  ["end"] = function(file) file.section = "end" end,
}

---@param file emshield.Touchstone
---@param line string
local function read_keyword(file, line)
  local name, value = line:lower():match("^%s*%[([^%]]*)%](.*)$")
  name = text.trim(name or ""):gsub("[%s_-]+", " ")
  if file.section == "information" and name ~= "end information" then return end
  local apply = KEYWORDS[name] or fail(file, "%s is not a Touchstone keyword", errors.show(text.trim(line)))
  if file.data and name ~= "noise data" and name ~= "end" then
    fail(file, "[%s] must come before the data", name)
  end
  file.section = nil
  apply(file, text.trim(value))
end

---Reads all the rows, from the first.
---@param file emshield.Touchstone
---@param content string
---@param position integer
---@param words string[] of the first line
local function read_data(file, content, position, words)
  if not to_number(words[1]) then fail(file, "%s is not a number", errors.show(words[1])) end
  file.ports = file.ports or tonumber(files.extension(file.path):match("^%a(%d%d?)p$"))
    or PORTS_BY_WIDTH[#words]
  if not file.ports or file.ports == 0 then
    fail(file, "the number of ports is not known; name the file .s2p, .s3p, ...")
  end
  file.matrix = file.matrix or "full"
  if file.ports == 2 and file.version == 2 and file.matrix == "full" and not file.order_of_two then
    fail(file, "a two-port file of version 2 needs [Two-Port Data Order]")
  end
  file.width = 1 + (file.matrix == "full" and 2 * file.ports or file.ports + 1) * file.ports
  local data = core.network_rows(content, position, file.line, file.width, file.version == 1, file.has_options)
    or fail(file, "%s is not a frequency", errors.show(words[1]))
  if data.filled > 0 then
    errors.fail("%s:%d: the row has %d values, and one of a %d-port has %d", file.path, data.lines[#data.lines],
      data.filled, file.ports, file.width)
  end
  file.data = data
end

---Only noise data may follow the rows, and it is skipped.
---@param file emshield.Touchstone
---@param words string[]
local function check_noise(file, words)
  if not to_number(words[1]) then fail(file, "%s is not a number", errors.show(words[1])) end
  if file.version == 2 and file.section ~= "noise" then fail(file, "this row stands outside the network data") end
  if #words ~= NOISE_VALUES then fail(file, "a row of noise data has %d values, not %d", #words, NOISE_VALUES) end
end

---Reads to the end of the text, or to the end of the rows.
---@param file emshield.Touchstone
---@param content string
local function read_lines(file, content)
  local data = file.data or {}
  for number, whole_line, position in text.lines(content, data.next_position, data.next_line) do
    local line = whole_line:match("^[^!]*")
    local first = file.section ~= "end" and line:match("%S")
    file.line = number
    if first == "[" then
      read_keyword(file, line)
    elseif first and file.section ~= "information" then
      if first == "#" then
        read_options(file, line:match("#(.*)"))
      elseif file.section == "reference" and #file.resistances < (file.ports or 0) then
        add_resistances(file, line)
      elseif file.data or file.section == "noise" then
        check_noise(file, core.split_line(line, " "))
      else
        return read_data(file, content, position, core.split_line(line, " "))
      end
    end
  end
end

---@param file emshield.Touchstone
---@param sweep emshield.Rows
---@param index integer
---@return emshield.Array
local function column_of(file, sweep, index)
  local column = file.data[index]
  if column.bad_line then
    errors.fail("%s:%d: %s is not a number", file.path, column.bad_line, errors.show(column.bad_word))
  end
  return rows.arranged(sweep, column.values)
end

---The entry for a wave from port `j` to port `i`, as the file holds it.
---@param file emshield.Touchstone
---@param sweep emshield.Rows
---@param i integer
---@param j integer
---@return emshield.Parameter
local function entry(file, sweep, i, j)
  local n = file.ports
  local transposed = file.matrix == "upper" and i > j or file.matrix == "lower" and i < j
    or (file.matrix == "full" and n == 2 and file.order_of_two ~= "12_21")
  if transposed then i, j = j, i end
  local before = (i - 1) * n -- entries in the rows above, less those left out of this row
  if file.matrix == "lower" then before = i * (i - 1) // 2 end
  if file.matrix == "upper" then before = before - i * (i - 1) // 2 end
  local column = 2 * (before + j)
  local form, size = FORMS[file.form or "ma"], column_of(file, sweep, column)
  if form == "real" or (file.kind or "s") ~= "s" then
    return rows.parameter(sweep, form, size, column_of(file, sweep, column + 1))
  end
  return rows.parameter(sweep, form, size, rows.optional(sweep, "a phase", column_of, file, sweep, column + 1))
end

---@param file emshield.Touchstone
---@param port integer
---@return number ohms
local function resistance_of(file, port)
  local resistances = file.resistances or {}
  return resistances[port] or resistances[1] or 50
end

---@param file emshield.Touchstone
---@param sweep emshield.Rows
---@return fun(i: integer, j: integer): emshield.Parameter
local function converted(file, sweep)
  local n, count = file.ports, #file.data.lines
  if file.resistances and #file.resistances > 1 and #file.resistances ~= n then
    errors.fail("%s: needs a reference resistance for each port", file.path)
  end
  local matrices = core.totals("store", { n * n * count }, true)
  for i = 1, n do
    for j = 1, n do
      -- Version 1 holds normalised values, and version 2 ohms or siemens.
      local factor = file.version == 1 and 1 or kernels.compute("port_normalisation",
        { kind = file.kind, one = resistance_of(file, i), other = resistance_of(file, j) }).factor
      core.fold("store", entry(file, sweep, i, j).value * factor, { count }, matrices,
        { [0] = (i - 1) * n + j - 1, n * n })
    end
  end
  local scattering, singular = core.scattering(matrices, n, file.kind == "y")
  if not scattering then rows.fail(sweep, singular, "has no S-parameters") end
  return function(i, j) return { value = core.pick(scattering, { count }, { [0] = (i - 1) * n + j - 1, n * n }) } end
end

---@param file emshield.Touchstone
---@param ports integer[]?
---@return integer from
---@return integer to
local function chosen_ports(file, ports)
  if file.ports == 1 then errors.fail("%s: has one port, and shielding is the transmission between two", file.path) end
  if not ports and file.ports > 2 then
    errors.fail("%s: has %d ports; choose two with the option 'ports', such as { 1, 3 }", file.path, file.ports)
  end
  local from, to = table.unpack(ports or { 1, 2 })
  if math.max(from, to) > file.ports then errors.fail("%s: has no port %d", file.path, math.max(from, to)) end
  return from, to
end

---@param file emshield.Touchstone
---@param options { frequency_unit: string?, ports: integer[]? }
---@return emshield.Trace
local function trace_of(file, options)
  local sweep = rows.new(file.path, function(row) return file.data.lines[row] end)
  if not file.has_options then rows.note(sweep, "it has no option line, so '# GHz S MA R 50' applies") end
  local from, to = chosen_ports(file, options.ports)
  rows.set_frequency(sweep, file.data[1].values, units.HERTZ[options.frequency_unit or file.unit or "ghz"])
  local parameter = (file.kind or "s") ~= "s" and converted(file, sweep)
    or function(i, j) return entry(file, sweep, i, j) end
  local trace = rows.network(sweep, from, to, parameter)
  trace.port_resistances = { resistance_of(file, from), resistance_of(file, to) }
  return trace
end

---@param path string
---@param content string
---@return emshield.Reader
function touchstone.open(path, content)
  local file = { path = path, version = 1 }
  read_lines(file, content)
  if not file.data then errors.fail("%s: holds no data", path) end
  read_lines(file, content) -- those after the rows
  if file.expected and file.expected ~= #file.data.lines then
    errors.fail("%s: announces %d frequencies, and holds %d", path, file.expected, #file.data.lines)
  end
  return function(options) return { trace_of(file, options) } end
end

return touchstone
