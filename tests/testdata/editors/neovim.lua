-- Edits main.hql as a user would, with the configuration from the manual, and prints what happens.
local patience = 100000

local function await(what, done)
  assert(vim.wait(patience, done, 10), "timed out waiting for " .. what)
end

local function say(label, text)
  io.stdout:write(label, ": ", text, "\n")
end

local function text(buffer)
  return table.concat(vim.api.nvim_buf_get_lines(buffer, 0, -1, false), "|")
end

local function ask(method, more)
  local params = vim.tbl_extend("force", vim.lsp.util.make_position_params(0, "utf-16"), more or {})
  local _, answer = next(vim.lsp.buf_request_sync(0, method, params, patience))
  return assert(answer.result, vim.inspect(answer))
end

local function session()
  vim.cmd("edit main.hql")
  await("a diagnostic", function() return #vim.diagnostic.get(0) > 0 end)
  local found = vim.diagnostic.get(0)[1]
  say("diagnostic", found.code .. " at " .. vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col))

  vim.cmd("%s/totl/total/")
  await("the diagnostic to go", function() return #vim.diagnostic.get(0) == 0 end)

  vim.fn.search("area total")
  say("hover", ask("textDocument/hover").contents.value:match("The area[^\n]*"))
  vim.cmd("normal! 2l")
  say("completion", ask("textDocument/completion").items[1].label)

  vim.lsp.buf.rename("size")
  await("the rename", function() return text(0):find("size total") end)
  vim.lsp.util.apply_text_edits(ask("textDocument/formatting"), vim.api.nvim_get_current_buf(), "utf-16")
  say("main", text(0))

  vim.fn.search("size total")
  await("Neovim to send its change to the other buffer", function()
    return ask("textDocument/definition")[1].uri:find("shapes.hql")
  end)
  vim.lsp.buf.definition()
  await("the jump", function() return vim.fn.expand("%:t") == "shapes.hql" end)
  say("definition", vim.fn.expand("<cword>") .. " in " .. text(0))
end

local ok, failure = pcall(session)
if not ok then
  say("failure", failure)
end
vim.cmd("qall!")
