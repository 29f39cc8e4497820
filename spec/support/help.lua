-- What the tests share.
local assert = require "luassert"
local lfs = require "lfs"

local help = { ROOT = lfs.currentdir() }

local function elements(value)
  return (type(value) == "table" or (type(value) == "userdata" and value.totable)) and value or nil
end

---Numbers, complex numbers, arrays or lists, element by element. A single expected value stands for every element.
function help.near(expected, actual, tolerance, what)
  assert.is_not_nil(actual, what)
  if elements(actual) or elements(expected) then
    if elements(expected) then assert.equal(#expected, #actual, what) end
    for i = 1, #actual do help.near(elements(expected) and expected[i] or expected, actual[i], tolerance, what) end
    return
  end
  local difference = expected ~= actual and expected - actual or 0
  difference = type(difference) == "number" and math.abs(difference) or difference:abs()
  if difference > tolerance or difference ~= difference then
    assert(false, ("%s: expected %s, got %s, which is off by %.3g"):format(what or "value", expected, actual,
      difference))
  end
end

---The action must fail, with each of the phrases in its message.
function help.fails(action, ...)
  local ok, message = pcall(action)
  assert.is_false(ok, "it did not fail")
  for _, phrase in ipairs { ... } do assert.matches(phrase, message, 1, true) end
  return message
end

function help.warns(result, phrase)
  assert.matches(phrase, table.concat(result.warnings, "\n"), 1, true)
end

---Whether an error is one of the library's own, and not a slip inside it.
function help.is_clean(message)
  return type(message) == "string" and not message:find("emshield/[%w_/]+%.lua:%d+:")
    and not message:find("bad argument")
    and not message:find("attempt to")
end

---Returns what the action wrote to the standard error.
function help.quietly(action, ...)
  local stderr, printed = io.stderr, {}
  local _ <close> = setmetatable({}, { __close = function() rawset(io, "stderr", stderr) end })
  rawset(io, "stderr", { write = function(_, ...) table.insert(printed, table.concat { ... }) end })
  action(...)
  return table.concat(printed)
end

function help.quote(text) return "'" .. text:gsub("'", "'\\''") .. "'" end

---Returns the exit code and all that the command printed.
function help.shell(command)
  local pipe = io.popen(("( %s ) 2>&1 </dev/null"):format(command))
  local output = pipe:read("a")
  local _, how, code = pipe:close()
  return how == "exit" and code or 128 + code, output
end

function help.succeeds(command)
  local code, output = help.shell(command)
  assert.equal(0, code, command .. "\n" .. output)
  return output
end

local scratch = setmetatable({}, { __gc = function(self)
  if self.root then os.execute("rm -rf " .. help.quote(self.root)) end
end })

---A new empty folder, which is gone when the tests end.
function help.folder()
  scratch.root = scratch.root or help.succeeds("mktemp -d"):match("[^\n]*")
  scratch.count = (scratch.count or 0) + 1
  local path = scratch.root .. "/" .. scratch.count
  assert(lfs.mkdir(path))
  return path
end

function help.read(path)
  local file <close> = assert(io.open(path, "rb"))
  return file:read("a")
end

function help.write(path, content)
  local file <close> = assert(io.open(path, "wb"))
  file:write(content)
  return path
end

function help.file(name, content) return help.write(help.folder() .. "/" .. name, content) end

---The files under a folder, in order.
function help.tree(folder)
  local paths = {}
  for path in help.succeeds(("find %s -type f"):format(help.quote(folder))):gmatch("[^\n]+") do
    paths[#paths + 1] = path
  end
  table.sort(paths)
  return paths
end

-- Other people's files, which the project does not hold: see docs/validation.md.
help.INSTRUMENT_FILES = os.getenv("EMSHIELD_MEASUREMENTS")

---Busted's `it` for a test that needs those files, or its `pending` where they are absent.
function help.with_instrument_files(it, pending)
  return help.INSTRUMENT_FILES and it or function(name) pending(name .. " (needs EMSHIELD_MEASUREMENTS)") end
end

function help.uniform(low, high) return low + (high - low) * math.random() end
function help.log_uniform(low, high) return low * (high / low) ^ math.random() end
function help.pick(list) return list[math.random(#list)] end

function help.merge(...)
  local merged = {}
  for _, fields in ipairs { ... } do
    for key, value in pairs(fields) do merged[key] = value end
  end
  return merged
end

return help
