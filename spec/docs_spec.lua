local blocks = require "spec.support.blocks"
local em = require "emshield"
local help = require "spec.support.help"
local lfs = require "lfs"
local manual = require "spec.support.manual"

describe("the manual", function()
  for _, path in ipairs(manual.pages()) do
    local text = help.read(path)

    it("has current tables and live links in " .. path, function()
      assert.is_true(manual.updated(text) == text, "run `make docs`")
      for link in text:gmatch("%]%(([^)# ]+)[^)]*%)") do
        assert.is_truthy(link:find("^https://") or lfs.attributes(path:gsub("[^/]*$", "") .. link), link)
      end
    end)

    it("has blocks that run alone, and print and draw what it shows, in " .. path .. " #process", function()
      local folder = blocks.run(text)
      for _, drawn in pairs(blocks.figures(path, text)) do
        assert.matches("<svg", help.read(folder .. "/" .. drawn), 1, true)
      end
    end)
  end

  it("fails if a block leans on another, or prints something else #process", function()
    local function page(code, shown) return ("```lua\n%s\n```\nIt prints:\n```text\n%s\n```\n"):format(code, shown) end
    blocks.run(page("print('a', 1.26) print('b') print('c')", "a 1.3\n...\nc"))
    help.fails(function() blocks.run(page("print('a', 1.26)", "a 1.2")) end, "The page shows")
    help.fails(function() blocks.run(page("print('a', -1)", "a 1")) end, "The page shows")
    help.fails(function() blocks.run("```lua\nx = 1\n```\n```lua\nprint(x + 1)\n```\n") end, "fails alone")
  end)

  it("names every public function, model and kind of section", function()
    local pages = help.succeeds("cat docs/*.md docs/recipes/*.md")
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
