-- Asks lua-language-server what it would complete, as an editor does.
local help = require "spec.support.help"
local json = require "dkjson"

local Client = {}
Client.__index = Client

local LONGEST_LIFE = 180 -- seconds, after which a server that hangs is ended

function Client:send(message)
  message.jsonrpc = "2.0"
  local body = json.encode(message)
  self.input:write(("Content-Length: %d\r\n\r\n%s"):format(#body, body))
  self.input:flush()
end

---Reads until a message is the one awaited. The server's own requests get an empty answer.
function Client:await(is_awaited)
  while true do
    local length
    for line in function() return assert(self.output:read("l"), "the language server has ended") end do
      if line == "\r" then break end
      length = tonumber(line:match("^Content%-Length: (%d+)")) or length
    end
    local message = json.decode(self.output:read(length))
    if message.method and message.id then self:send { id = message.id, result = json.null } end
    if is_awaited(message) then return message end
  end
end

function Client:request(method, params)
  self.id = self.id + 1
  self:send { id = self.id, method = method, params = params }
  return self:await(function(message) return message.id == self.id and not message.method end).result
end

---@param folder string the workspace, with its .luarc.json
function Client.start(folder)
  local scratch = help.folder()
  help.succeeds(("mkfifo %s/input"):format(scratch))
  local self = setmetatable({ id = 0, root = "file://" .. folder }, Client)
  self.output = io.popen(("timeout %d %s --logpath %s/log --metapath %s/meta < %s/input"):format(LONGEST_LIFE,
    help.quote(os.getenv("LUALS") or "lua-language-server"), scratch, scratch, scratch))
  self.input = io.open(scratch .. "/input", "w")
  self:request("initialize", { rootUri = self.root, capabilities = { general = {} },
                               workspaceFolders = { { uri = self.root, name = "study" } } })
  self:send { method = "initialized", params = { ready = true } }
  self:request("workspace/symbol", { query = "" })
  return self
end

---What is offered at the | in a text, as items by name. Words that merely occur in the text are left out.
function Client:completions(text)
  local before, after = text:match("^(.-)|(.*)$")
  local document = { uri = ("%s/typed_%d.lua"):format(self.root, self.id) }
  self:send { method = "textDocument/didOpen",
    params = { textDocument = { uri = document.uri, languageId = "lua", version = 1, text = before .. after } } }
  local position = { line = select(2, before:gsub("\n", "")), character = #before:match("[^\n]*$") }
  self:request("textDocument/documentSymbol", { textDocument = document }) -- answered once all is loaded
  local found = self:request("textDocument/completion",
    { textDocument = document, position = position, context = { triggerKind = 1 } }) or {}
  local offered, PLAIN_TEXT = {}, 1
  for _, item in ipairs(found.items or found) do
    if item.kind ~= PLAIN_TEXT then offered[item.label:match("[%w_/-]+") or item.label] = item end
  end
  return offered
end

---The text that an editor shows beside an item of the last completion.
function Client:documentation(item)
  return (self:request("completionItem/resolve", item).documentation or {}).value or ""
end

function Client:stop()
  self:request("shutdown")
  self:send { method = "exit" }
  self.input:close()
  self.output:close()
end

return Client
