-- JSON for studies. dkjson takes much that is not JSON, so a second pass finds where it would misread that.
local errors = require "emshield.support.errors"
local files = require "emshield.support.files"
local text = require "emshield.formats.text"

local json = {}

local MOST_WARNINGS = 20

-- What Python writes and JSON lacks, with the cure.
local PYTHON_WORDS = { Infinity = 'write "inf", in quotes', NaN = "give a number, or leave the entry out",
                       True = "write true", False = "write false", None = "leave the entry out" }

---@class emshield.Token
---@field kind string the mark itself, or "string", or "word" for a number, true, false and null
---@field text string
---@field position integer

---@param source string
---@param position integer
---@return integer? position of the next token, after blanks and comments
local function skip_blanks(source, position)
  position = source:find("%S", position)
  while position do
    local after = source:match("^//[^\n\r]*()", position) or source:match("^/%*.-%*/()", position)
    if not after then break end
    position = source:find("%S", after)
  end
  return position
end

---@param source string which dkjson has accepted, so that every string ends
---@return fun(): emshield.Token?
local function tokens(source)
  local following = 1
  return function()
    local position = skip_blanks(source, following)
    if not position then return nil end
    local kind, last = source:sub(position, position), position
    if kind == '"' then
      kind = "string"
      repeat
        last = source:find('["\\]', last + 1) or #source
        local is_escape = source:sub(last, last) == "\\"
        if is_escape then last = last + 1 end
      until not is_escape or last >= #source
    elseif not kind:find("[][{}:,]") then
      kind, last = "word", source:match('^.[^][{}:,"%s/]*()', position) - 1
    end
    following = last + 1
    return { kind = kind, text = source:sub(position, last), position = position }
  end
end

---@param token emshield.Token
---@param in_list boolean
---@return string? problem
local function misspelling(token, in_list)
  if token.kind == "string" then
    local escape = token.text:gsub("\\[\"\\/bfnrt']", ""):gsub("\\u%x%x%x%x", ""):match("\\[%w%p]?")
    return escape and ("%s is no escape, and would lose its backslash; write a path with /, and a backslash as \\\\")
      :format(escape)
  elseif token.kind == "word" and not (tonumber(token.text) or token.text:find("^%a+$")) then
    return errors.show(token.text) .. " is not one number"
  elseif in_list and token.text:find("^%-?0%d") then
    return errors.show(token.text) .. " starts with a zero; write a number without groups of thousands"
  end
end

---An object or a list that is open.
---@class emshield.Container
---@field keys table<string, true>? nil for a list
---@field expects "key"|"colon"|"value"|"comma"
---@field last emshield.Token?

---@param container emshield.Container
---@param token emshield.Token one that starts a key or a value
---@param warn fun(position: integer, warning: string)
---@return string? problem
local function take_item(container, token, warn)
  if container.expects == "comma" then
    if not container.keys and (token.kind == "word" or container.last.kind == "word") then
      return ("a comma is missing before %s; write a number without spaces, and a quantity in one pair of quotes")
        :format(token.text)
    end
    warn(token.position, "a comma is missing, which is not valid JSON")
    container.expects = container.keys and "key" or "value"
  end
  if container.expects == "colon" then return "a colon is missing after " .. container.last.text end
  container.last = token
  if container.expects == "value" then
    container.expects = "comma"
  elseif token.kind ~= "string" then
    return ("%s stands where a key in quotes should; a number has a decimal point, and no spaces"):format(token.text)
  else
    local key = files.library("dkjson").decode(token.text)
    if container.keys[key] then
      warn(token.position, ("the key %s is given twice, and only its last value counts"):format(errors.show(key)))
    end
    container.keys[key], container.expects = true, "colon"
  end
end

---@param open emshield.Container[]
---@param token emshield.Token
---@param warn fun(position: integer, warning: string)
---@return string? problem
local function take_token(open, token, warn)
  local container, kind = open[#open], token.kind
  local control = kind == "string" and token.text:find('%.%w+"$') and token.text:gsub("\\\\", ""):match("\\[bfnrt]")
  if control then warn(token.position, control .. " is a control character; if this is a path, write it with /") end
  if kind == ":" then
    if container.expects ~= "colon" then return "a key stands in a list; put keys and their values in { }" end
    container.expects = "value"
  elseif container.expects == "colon" and kind:find("^[]},]") then
    return container.last.text .. " has no value"
  elseif kind == "," then
    container.expects = container.keys and "key" or "value"
  elseif kind == "]" or kind == "}" then
    open[#open] = #open == 1 and container or nil
  else
    local problem = misspelling(token, not container.keys) or take_item(container, token, warn)
    if kind == "{" then open[#open + 1] = { keys = {}, expects = "key" } end
    if kind == "[" then open[#open + 1] = { expects = "value" } end
    return problem
  end
end

---@param path string
---@param source string
---@param warn fun(position: integer, warning: string)
---@return any
function json.decode(path, source, warn)
  local ok, value, position, problem = errors.try(files.library("dkjson").decode, source, 1, nil, nil, nil)
  if not ok then errors.fail("%s: is not valid JSON: it is nested too deeply", path) end
  if problem or source:find("%S", position) then
    local word = source:match("^%s*%-?(%a+)", position)
    errors.fail("%s: is not valid JSON: %s%s", path, problem or "text follows its end",
      PYTHON_WORDS[word] and ("; in place of %s, %s"):format(word, PYTHON_WORDS[word]) or "")
  end
  local open, count = { { expects = "value" } }, 0
  for token in tokens(source) do
    problem = take_token(open, token, function(...)
      count = count + 1
      if count <= MOST_WARNINGS then warn(...) end
    end)
    if problem then
      errors.fail("%s:%d: is not valid JSON: %s", path, text.line_number(source, token.position), problem)
    end
  end
  return value
end

return json
