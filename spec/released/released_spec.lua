-- The two promises: what was written against a release still runs, and gives all that it gave.
local em = require "emshield"
local help = require "spec.support.help"
local json = require "dkjson"
local plain = require "spec.released.plain"

local RELEASE = "spec/released/format-1/"

-- Wording may change, and a report may gain files. The front is a sample of a scan.
local PRESENT_ONLY = { warnings = true, finding = true, title = true, origin = true, emshield = true, files = true,
  front = true }

local function holds(before, now, path)
  assert.equal(type(before), type(now), path)
  if type(before) == "number" then return help.near(before, now, 1e-6 * math.abs(before) + 1e-9, path) end
  if type(before) ~= "table" then return assert.equal(before, now, path) end
  for key, value in pairs(before) do
    if PRESENT_ONLY[key] then
      assert.equal(type(value), type(now[key]), path .. "." .. key)
    else
      holds(value, now[key], path .. "." .. key)
    end
  end
end

local function decoded(path) return json.decode(help.read(path)) end

describe("release 1.0.0:", function()
  it("a program gives what it gave", function()
    holds(decoded(RELEASE .. "program.json"), plain(loadfile(RELEASE .. "program.lua")(help.folder())), "gave")
  end)

  for study, stored in pairs { ["study.lua"] = "study.results.json", ["stack.json"] = "stack.results.json" } do
    it(study .. " gives the results that it gave, and replaces that run", function()
      local before, folder = decoded(RELEASE .. stored), help.folder()
      help.succeeds(("cd %s && mkdir tables figures && touch %s"):format(folder, table.concat(before.files, " ")))
      help.write(folder .. "/results.json", help.read(RELEASE .. stored))
      em.report(RELEASE .. study, folder)
      holds(before, decoded(folder .. "/results.json"), "results")
      for _, path in ipairs(help.tree(folder)) do assert.is_true(#help.read(path) > 0, path) end
    end)

    it("the shields in " .. stored .. " open as a study's", function()
      for _, entry in ipairs(decoded(RELEASE .. stored).shields) do
        local rebuilt = { shields = { stored = entry.shield },
          sections = { { kind = "curves", shields = { "stored" }, frequency = 1e9 } } }
        local results = em.report(help.file("study.json", json.encode(rebuilt)), help.folder())
        holds(entry.derived, results.shields[1].derived, entry.label)
      end
    end)
  end

  it("the command's flags give what they gave #process", function()
    for command, output in help.read(RELEASE .. "commands.txt"):gmatch("%$ ([^\n]+)\n([^$]*)") do
      local function cells(text)
        local rows = {}
        for line in text:gmatch("[^\n]+") do
          rows[#rows + 1] = {}
          for cell in line:gmatch("[^,]+") do table.insert(rows[#rows], tonumber(cell) or cell) end
        end
        return rows
      end
      holds(cells(output), cells(help.succeeds(command .. " 2>/dev/null")), command)
    end
  end)
end)
