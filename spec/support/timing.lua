-- What the files of spec/bench share.
local seconds = require("emshield.core").seconds

local timing = {}

---The shortest wall time of an action, in seconds.
---@param action function
---@param repeats integer? 40 unless given
---@return number
function timing.best(action, repeats)
  local best = math.huge
  for _ = 1, repeats or 40 do
    collectgarbage()
    local start = seconds()
    action()
    best = math.min(best, seconds() - start)
  end
  return best
end

---Prints a formatted line.
---@param format string
---@param ... any
function timing.row(format, ...) print(format:format(...)) end

---The most memory that this process has held, in MB, or "unknown".
---@return string
function timing.peak_memory()
  local status <close> = io.open("/proc/self/status")
  local kilobytes = status and status:read("a"):match("VmHWM:%s*(%d+)")
  return kilobytes and ("%.0f"):format(kilobytes / 1000) or "unknown"
end

---@return string
local function find_python()
  for _, python in ipairs { os.getenv("PYTHON") or "python3", "/usr/bin/python3" } do
    if os.execute(python .. " -c 'import numpy, scipy' 2>/dev/null") then return python end
  end
  error("make bench needs NumPy and SciPy (Debian: python3-scipy, and perhaps python3-numba and python3-scikit-rf)", 0)
end

---Runs a Python that has NumPy and SciPy to its end, and returns what it printed.
---@param arguments string a script and its arguments, as the shell reads them
---@return string
function timing.python(arguments)
  local peer = assert(io.popen(find_python() .. " " .. arguments))
  local output = peer:read("a")
  assert(peer:close(), "the peer failed: " .. arguments)
  return output
end

return timing
