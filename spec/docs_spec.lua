local em = require "emshield"
local help = require "spec.support.help"
local manual = require "spec.support.manual"

-- A folder like a checkout, in which a page's blocks run in turn.
local function workplace()
  local folder = help.folder()
  help.succeeds(("cp -r examples spec/inputs/load.s2p spec/inputs/reference.s2p %s"):format(folder))
  return folder
end

local function run_shell(folder, code)
  for line in code:gmatch("[^\n]+") do
    local target = line:match("^make ([%w-]+)") or line:match("%$%(make %-s (%w+)%)")
    if target then -- building and installing have tests of their own
      assert.matches("\n" .. target .. ":", help.read("Makefile"), 1, true)
    elseif line:find("^luarocks") then
      assert.is_truthy(help.read(line:match("rockspec/%S+")))
    else
      help.succeeds(("cd %s && %s\n"):format(folder, line))
    end
  end
end

describe("the manual", function()
  for _, path in ipairs(manual.pages()) do
    local text = help.read(path)

    it("has current tables and live links in " .. path, function()
      assert.is_true(manual.updated(text) == text, "run `make docs`")
      for link in text:gmatch("%]%(([^)#]+)[^)]*%)") do
        assert.is_truthy(require("lfs").attributes(path:gsub("[^/]*$", "") .. link), link)
      end
    end)

    it("has code that runs in " .. path .. " #process", function()
      local folder, script = workplace(), { 'local em = require "emshield"' }
      for language, code in text:gmatch("```(%a*)\n(.-)```") do
        if language == "sh" then
          run_shell(folder, code)
        elseif language == "json" or code:find("^return {") then
          help.write(folder .. "/page." .. language, code)
          help.succeeds(("cd %s && emshield run page.%s"):format(folder, language))
        elseif language == "c" then
          help.succeeds("cc -std=c11 -Icsrc -fsyntax-only -Wall -Werror " .. help.write(folder .. "/model.c", code))
        else
          assert.is_true(language == "lua" or language == "text", "a block of unknown kind")
          script[#script + 1] = language == "lua" and code or nil
        end
      end
      help.succeeds(("cd %s && lua5.4 %s"):format(folder,
        help.write(folder .. "/script.lua", table.concat(script, "\n"))))
    end)
  end

  it("names every public function, model and kind of section", function()
    local pages = help.succeeds("cat docs/*.md")
    for name in pairs(em) do assert.matches("em." .. name, pages, 1, true) end
    for name in pairs(em.models) do
      assert.is_truthy(pages:find("table model " .. name .. " ", 1, true) or pages:find("em.models." .. name, 1, true),
        name)
    end
    for name in pairs(require "emshield.study.kinds") do
      assert.matches("table section " .. name, pages, 1, true)
    end
  end)
end)

describe("the example #process", function()
  for _, path in ipairs(help.tree("examples")) do
    local source = help.read(path)
    if path:find("%.json$") or source:find("\nreturn {") then
      it(path .. " gives a report", function()
        local folder = help.folder()
        help.succeeds(("emshield run %s --out %s"):format(path, folder))
        assert.matches("<svg", help.read(folder .. "/report.html"), 1, true)
      end)
    elseif path:find("^examples/[^/]*%.lua$") then
      it(path .. " prints its figures", function() assert.matches("%d%.%d+ [dm]", help.succeeds("lua5.4 " .. path)) end)
    end
  end

  it("data are what their script makes", function()
    local folder = help.folder()
    help.succeeds(("cd %s && lua5.4 %s/examples/synthetic/make.lua"):format(folder, help.ROOT))
    assert.equal(help.read("examples/synthetic/specimen_2.csv"), help.read(folder .. "/specimen_2.csv"))
  end)
end)
