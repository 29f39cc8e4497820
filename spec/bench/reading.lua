-- make bench: em.read beside scikit-rf and pandas on 500,000 rows, by processor time, and the memory that it takes.
local em = require "emshield"
local Result = require "emshield.support.result"
local timing = require "spec.support.timing"

local ROWS, MB = 500000, 1e6
local REPEATS = { skrf = 3, pandas = 20 } -- as in reading.py

local function status_bytes(key)
  local status <close> = io.open("/proc/self/status")
  return status and 1024 * tonumber(status:read("a"):match(key .. ":%s*(%d+)"))
end

-- Given a file, this script only reads that, and prints by how much its peak memory grew, and the arrays' size.
if arg[1] then
  require "emshield.measurement.read"
  local before, measured = status_bytes("VmRSS"), em.read(arg[1])
  local columns = 1
  for _, column in ipairs(Result.columns(measured)) do columns = columns + (column.complex and 2 or 1) end
  return print(before and status_bytes("VmHWM") - before, 8 * columns * #measured.se)
end

local CASES = {
  { "Touchstone, RI", "skrf", ".s2p", "# Hz S RI R 50\n", "%.0f" .. (" %.9e"):rep(8) .. "\n" },
  { "Touchstone, DB", "skrf", ".s2p", "# Hz S DB R 50\r\n", "%.0f" .. (" %.4f"):rep(8) .. "\r\n" },
  { "CSV, 4 decimals", "pandas", ".csv", "Frequency (Hz),S21 (dB)\n", "%.0f,%.4f\n" },
  { "CSV, 17 digits", "pandas", ".csv", "Frequency (Hz),S21 (dB),S21 Phase (°)\r\n", "%.17g,%.17g,%.17g\r\n" },
}

local function write(path, head, layout)
  local file <close> = assert(io.open(path, "wb"))
  local scale, values = head:find("RI") and 0.5 or 60, {}
  file:write(head)
  for row = 1, ROWS do
    for k = 1, 8 do values[k] = -scale * (0.1 + 0.9 * math.random()) end
    file:write(layout:format(3e7 + 2940 * row, table.unpack(values)))
  end
  return file:seek()
end

local function least_seconds(path, repeats)
  local least = math.huge
  for _ = 1, repeats do
    collectgarbage()
    local start = os.clock()
    em.read(path)
    least = math.min(least, os.clock() - start)
  end
  return least
end

math.randomseed(1)
timing.row("%-16s %-7s %8s %12s %7s %8s %8s %22s", "500,000 rows", "peer", "peer ms", "emshield ms", "ratio", "file MB",
  "peak MB", "2 files + arrays, MB")
for _, case in ipairs(CASES) do
  local name, peer, extension, head, layout = table.unpack(case)
  local stem = os.tmpname()
  local path = stem .. extension
  local _ <close> = setmetatable({}, { __close = function() os.remove(stem) os.remove(path) end })
  local size = write(path, head, layout)
  local theirs, se = timing.python(("spec/bench/reading.py %s %s"):format(peer, path)):match("(%S+) (%S+)")
  local ours = least_seconds(path, REPEATS[peer])
  local child <close> = io.popen(("%s %s %s"):format(arg[-1], arg[0], path))
  local peak, arrays = child:read("a"):match("(%S+)%s+(%S+)")
  assert(not se or math.abs(em.read(path).se[ROWS] - se) < 1e-9, name .. " disagrees with " .. peer)
  theirs, peak = tonumber(theirs), tonumber(peak)
  timing.row("%-16s %-7s %8s %12.0f %7s %8.0f %8s %22.0f", name, peer,
    theirs and ("%.0f"):format(1e3 * theirs) or "-", 1e3 * ours, theirs and ("%.2fx"):format(theirs / ours) or "-",
    size / MB, peak and ("%.0f"):format(peak / MB) or "-", (2 * size + arrays) / MB)
end
