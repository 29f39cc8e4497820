-- What a program got from emshield, as plain data. Run as a script, it records what a release gives:
--   lua5.4 spec/released/plain.lua spec/released/format-1/program.lua SCRATCH > spec/released/format-1/program.json
local function plain(value)
  if type(value) == "userdata" then
    return plain(value.totable and value:totable() or { re = value.re, im = value.im })
  elseif type(value) == "table" then
    local copy = {}
    for key, item in pairs(value) do copy[tostring(key)] = plain(item) end
    return copy
  end
  return value == math.huge and "inf" or value
end

local program, scratch = ...
if scratch and arg[1] == program then print(require("dkjson").encode(plain(loadfile(program)(scratch)))) end

return plain
