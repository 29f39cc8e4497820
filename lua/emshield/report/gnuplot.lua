-- Running gnuplot.
local errors = require "emshield.support.errors"
local escape = require "emshield.report.escape"
local files = require "emshield.support.files"

local gnuplot = {}

gnuplot.FORMATS = { "svg", "pdf", "png" }
gnuplot.MISSING = "gnuplot is missing, so there are no figures; install it (Debian and Ubuntu: apt install gnuplot-nox)"

local ENDINGS = { svg = "</svg>", pdf = "%%EOF", png = "IEND" } -- gnuplot may give up half way, and still exit with 0

---@return boolean
function gnuplot.is_installed()
  local pipe <close> = io.popen("command -v gnuplot") -- os.execute would ignore a Ctrl-C
  return pipe ~= nil and pipe:read("a") ~= ""
end

---The figure comes through a pipe, as gnuplot does not report a write that fails.
---@param folder string that holds the script and its data
---@param name string
---@param format string
---@return string content
function gnuplot.draw(folder, name, format)
  local command = ("cd %s && gnuplot -d -e \"format='%s'; piped=1\" %s.gp </dev/null"):format(
    escape.shell(files.from(folder, "./.")), format, name)
  local pipe = io.popen(command .. " 2>/dev/null") or errors.fail("cannot start gnuplot")
  local content = pipe:read("a")
  if pipe:close() and content and content:sub(-20):find(ENDINGS[format], 1, true) then return content end
  local messages <close> = io.popen(command .. " 2>&1 >/dev/null")
  return errors.fail("gnuplot could not draw %s.%s: %s", name, format,
    messages:read("a"):match("([^\n]*%S)%s*$") or "it gave no reason")
end

return gnuplot
