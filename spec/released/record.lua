-- Records what a release gives, with that release on the paths:  lua5.4 spec/released/record.lua spec/released/1.1.0
-- With "headers" after the folder, it records only the headers of the CSV tables.
local em = require "emshield"
local help = require "spec.support.help"
local json = require "dkjson"
local release = require "spec.released.release"

local folder, headers_only = arg[1] .. "/", arg[2] == "headers"
local headers = {}

local function store(name, text)
  if not headers_only then help.write(folder .. name, text) end
end

local scratch = help.folder()
store("program.json", json.encode(release.plain(loadfile(folder .. "program.lua")(scratch))) .. "\n")
headers["program.lua"] = release.headers(scratch)

for study, stored in pairs(release.STUDIES) do
  local out = help.folder()
  em.report(folder .. study, out)
  store(stored, help.read(out .. "/results.json"))
  headers[study] = release.headers(out)
end

local lines = {}
for writer, files in pairs(headers) do
  for path, header in pairs(files) do lines[#lines + 1] = ("%s\t%s\t%s\n"):format(writer, path, header) end
end
table.sort(lines)
help.write(folder .. "headers.tsv", table.concat(lines))

local transcript = {}
for command in help.read(folder .. "commands.txt"):gmatch("%$ ([^\n]+)") do
  transcript[#transcript + 1] = ("$ %s\n%s"):format(command, help.succeeds(command .. " 2>/dev/null"))
end
store("commands.txt", table.concat(transcript))
