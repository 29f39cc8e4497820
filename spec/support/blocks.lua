-- Runs the code on the manual's pages as a reader would: each block alone, in a folder like a checkout.
--
-- The words before a block say what it is for. After "as `NAME`:" it is a file, which a command further down must use.
-- After "prints:" it is the output of the block before it, in which a line of "..." stands for any lines. A figure's
-- title, as in ![...](figure.svg "report/figures/01.svg"), names the file that the page's code drew it to.
local assert = require "luassert"
local help = require "spec.support.help"

local blocks = {}

local function parse(page)
  local list = {}
  for prose, language, code in page:gmatch("(.-)```(%a*)\n(.-)```") do
    if prose:find("prints:%s*$") then
      assert(list[#list], "an output with no code before it").prints = code
    else
      list[#list + 1] = { language = language, code = code, file = prose:match("as%s+`([%w_.-]+)`:%s*$") }
    end
  end
  return list
end

---Building and installing have tests of their own, so such a line need only name something that exists.
local function without_building(commands)
  return (commands:gsub("[^\n]+", function(line)
    local target = line:match("^make ([%w-]+)") or line:match("%$%(make %-s (%w+)%)")
    if target then
      assert.matches("\n" .. target .. ":", help.read("Makefile"), 1, true)
      return ""
    elseif line:find("^luarocks") then
      assert.is_truthy(help.read(line:match("rockspec/%S+")))
      return ""
    end
  end))
end

local function command_for(block, folder)
  local language, code = block.language, block.code
  if language == "sh" then return "sh -e " .. help.file("block.sh", without_building(code)) end
  if language == "python" then return "python3 " .. help.write(folder .. "/block.py", code) end
  if language == "c" then
    return ("cc -std=c11 -I%s/csrc -fsyntax-only -Wall -Werror %s"):format(help.ROOT, help.file("block.c", code))
  end
  local is_study = language == "json" or ("\n" .. code):find("\nreturn {")
  assert(language == "lua" or language == "json", "a block of unknown kind: " .. language)
  return (is_study and "emshield run " or "lua5.4 ") .. help.write(folder .. "/block." .. language, code)
end

---A page may round the numbers that it shows, and may wrap long lines.
local function is_shown_in(shown, output)
  local NUMBER = "%d+%.?%d*"
  local function words(text) return text:gsub("%s+", " "):match("^ ?(.-) ?$") end
  local function agrees(wanted, printed)
    local decimals = #(wanted:match("%.(%d*)") or "")
    return math.abs(tonumber(wanted) - tonumber(printed)) <= 0.51 * 10 ^ -decimals
  end

  local rest = words(output)
  for passage in (shown .. "...\n"):gmatch("(.-)%.%.%.\n") do
    local wanted, numbers = words(passage), {}
    local pattern = wanted:gsub(NUMBER, function(number)
      numbers[#numbers + 1] = number
      return "\1"
    end):gsub("%p", "%%%0"):gsub("\1", "%%d+%%.?%%d*")
    repeat
      local first, last = rest:find(pattern)
      if not first then return false end
      local is_same, next_printed = true, rest:sub(first, last):gmatch(NUMBER)
      for _, number in ipairs(numbers) do is_same = is_same and agrees(number, next_printed()) end
      rest = rest:sub(is_same and last + 1 or first + 1)
    until is_same
  end
  return true
end

---Returns the folder in which the page's code ran.
function blocks.run(page)
  local folder, unused = help.folder(), {}
  help.succeeds("cp -r examples " .. folder)
  for _, block in ipairs(parse(page)) do
    for name in pairs(unused) do
      if block.code:find(name, 1, true) then unused[name] = nil end
    end
    if block.file then
      help.write(folder .. "/" .. block.file, block.code)
      unused[block.file] = true
    elseif block.language ~= "text" then
      local command = command_for(block, folder)
      local status, output = help.shell(("cd %s && %s"):format(folder, command))
      assert(status == 0, ("This block fails alone:\n%s\n%s"):format(block.code, output))
      assert(not block.prints or is_shown_in(block.prints, output),
        ("The page shows:\n%s\nbut its code prints:\n%s"):format(block.prints, output))
    end
  end
  assert.is_nil(next(unused), "the page saves a file that it never runs")
  return folder
end

---The figures that a page's own code draws: the place of each in the manual, and the file that the code writes.
function blocks.figures(path, page)
  local figures = {}
  for link, drawn in page:gmatch('%]%(([^ )]+%.svg) "([^"]+)"%)') do
    figures[path:gsub("[^/]*$", "") .. link] = drawn
  end
  return figures
end

return blocks
