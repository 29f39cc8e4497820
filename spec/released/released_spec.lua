-- The two promises: what was written against a release still runs, and gives all that it gave.
-- record.lua made the stored files. 1.1.0 moved columns in the summaries and the ranking of a 1.0.0 report, so
-- format-1/headers.tsv has those as 1.1.0 wrote them; each of its other headers starts with that of 1.0.0.
local em = require "emshield"
local help = require "spec.support.help"
local json = require "dkjson"
local release = require "spec.released.release"

local RELEASES = { { "1.0.0", "spec/released/format-1/" }, { "1.1.0", "spec/released/1.1.0/" } }

-- Wording may change, and a report may gain files. The front is a sample of a scan.
local PRESENT_ONLY = { warnings = true, finding = true, title = true, origin = true, emshield = true, files = true,
  front = true, citation = true }

local EXACT, ANY_NUMBER = { relative = 1e-6, absolute = 1e-9 }, { relative = 0, absolute = math.huge }

-- A better search may find a slightly better design.
local SEARCHED = { relative = 1e-4, absolute = 1e-3 }

---`cell` may move within its own error. A knit is pinned only where its loops' inductance counts for under 0.05 dB.
local function allowed_shift(before, key)
  if before.model == "knit" then return 0.05 end
  if before.model == "cell" then return type(before.error) == "table" and before.error[key] or before.error end
end

local function holds(before, now, path, tolerance)
  tolerance = tolerance or EXACT
  assert.equal(type(before), type(now), path)
  if type(before) == "number" then
    return help.near(before, now, tolerance.relative * math.abs(before) + tolerance.absolute, path)
  end
  if type(before) ~= "table" then return assert.equal(before, now, path) end
  if before.candidates and before.feasible ~= nil then tolerance = SEARCHED end
  if type(before.se) == "table" and (before.model == "cell" or before.model == "knit") then
    for key, se in pairs(before.se) do help.near(se, now.se[key], allowed_shift(before, key), path .. ".se") end
    holds(before.frequency, now.frequency, path .. ".frequency")
    tolerance = ANY_NUMBER
  end
  for key, value in pairs(before) do
    if PRESENT_ONLY[key] then
      assert.equal(type(value), type(now[key]), path .. "." .. key)
    else
      holds(value, now[key], path .. "." .. key, tolerance)
    end
  end
end

---Each table keeps its file's name, and each column its name and place. New columns may follow.
local function keeps_headers(folder, writer, written)
  local now, count = release.headers(written), 0
  for source, path, header in help.read(folder .. "headers.tsv"):gmatch("([^\t\n]+)\t([^\t]+)\t([^\n]+)") do
    if source == writer then
      assert.is_not_nil(now[path], path .. " is no longer written")
      assert.equal(header .. ",", (now[path] .. ","):sub(1, #header + 1), path)
      count = count + 1
    end
  end
  assert.is_true(count > 0)
end

local function decoded(path) return json.decode(help.read(path)) end

local function cells(text)
  local rows = {}
  for line in text:gmatch("[^\n]+") do
    rows[#rows + 1] = {}
    for cell in line:gmatch("[^,]+") do table.insert(rows[#rows], tonumber(cell) or cell) end
  end
  return rows
end

for _, entry in ipairs(RELEASES) do
  local version, folder = entry[1], entry[2]

  describe(("release %s:"):format(version), function()
    it("a program gives what it gave, and writes the same columns", function()
      local scratch, uncertainty = help.folder(), em.uncertainty
      finally(function() em.uncertainty = uncertainty end)
      -- Some draws of Neruda's silver conduct more than he measured, where the default now eases into `cloth`.
      function em.uncertainty(shield, options)
        local is_eased = shield.conductivity and (options.vary or {}).conductivity
        return uncertainty(shield, is_eased and help.merge({ model = "woven" }, options) or options)
      end
      holds(decoded(folder .. "program.json"), release.plain(loadfile(folder .. "program.lua")(scratch)), "gave")
      keeps_headers(folder, "program.lua", scratch)
    end)

    for study, stored in pairs(release.STUDIES) do
      it(study .. " gives the results and the columns that it gave, and replaces that run", function()
        local before, out = decoded(folder .. stored), help.folder()
        help.succeeds(("cd %s && mkdir tables figures && touch %s"):format(out, table.concat(before.files, " ")))
        help.write(out .. "/results.json", help.read(folder .. stored))
        em.report(folder .. study, out)
        holds(before, decoded(out .. "/results.json"), "results")
        keeps_headers(folder, study, out)
        for _, path in ipairs(help.tree(out)) do assert.is_true(#help.read(path) > 0, path) end
      end)

      it("the shields in " .. stored .. " open as a study's", function()
        for _, shield in ipairs(decoded(folder .. stored).shields) do
          local rebuilt = { shields = { stored = shield.shield },
            sections = { { kind = "curves", shields = { "stored" }, frequency = 1e9 } } }
          local results = em.report(help.file("study.json", json.encode(rebuilt)), help.folder())
          holds(shield.derived, results.shields[1].derived, shield.label)
        end
      end)
    end

    it("the command's flags give what they gave #process", function()
      for command, output in help.read(folder .. "commands.txt"):gmatch("%$ ([^\n]+)\n([^$]*)") do
        holds(cells(output), cells(help.succeeds(command .. " 2>/dev/null")), command)
      end
    end)
  end)
end
