-- What is kept of a release, for record.lua, which stores it, and for the tests, which compare it.
local help = require "spec.support.help"

local release = { STUDIES = { ["study.lua"] = "study.results.json", ["stack.json"] = "stack.results.json" } }

---What a program got from emshield, as plain data.
function release.plain(value)
  if type(value) == "userdata" then
    return release.plain(value.totable and value:totable() or { re = value.re, im = value.im })
  elseif type(value) == "table" then
    local copy = {}
    for key, item in pairs(value) do copy[tostring(key)] = release.plain(item) end
    return copy
  end
  return value == math.huge and "inf" or value
end

---The first line of each CSV table under a folder, by its path there. A figure's data are gnuplot's, and no table.
function release.headers(folder)
  local headers = {}
  for _, path in ipairs(help.tree(folder)) do
    local name = path:sub(#folder + 2)
    if name:find("%.csv$") and not name:find("^figures/") then headers[name] = help.read(path):match("[^\n]*") end
  end
  return headers
end

return release
