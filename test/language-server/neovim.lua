-- Uses the language server as a person would, through Neovim's own client, and prints what came of it as JSON.
local function run()
  vim.o.hidden = true
  vim.cmd('edit index.tea')
  local client = vim.lsp.start_client({
    cmd = { vim.env.NODE, vim.env.SAMOVAR, 'lsp', '--stdio' },
    root_dir = vim.fn.getcwd(),
  })
  vim.lsp.buf_attach_client(0, client)
  local function await(what, condition)
    assert(vim.wait(40000, condition, 20), 'waited in vain for ' .. what)
  end
  local function ask(method, before, params)
    vim.fn.cursor(1, 1)
    assert(vim.fn.search(before, 'e') > 0, before)
    local all = vim.tbl_extend('force', vim.lsp.util.make_position_params(), params or {})
    return vim.lsp.buf_request_sync(0, 'textDocument/' .. method, all, 40000)[client].result
  end

  local seen = {}
  await('the server', function() return vim.lsp.get_client_by_id(client).initialized end)
  vim.api.nvim_buf_set_lines(0, -1, -1, false, { "𝒯é <% latest('live', 1)[0].titel %>" })
  await('a diagnostic', function() return #vim.diagnostic.get(0) > 0 end)
  local found = vim.diagnostic.get(0)[1]
  seen.underlined = vim.fn.getline(found.lnum + 1):sub(found.col + 1, found.end_col)
  seen.labels = vim.tbl_map(function(item) return item.label end, ask('completion', '\\.t').items)

  local params = vim.lsp.util.make_range_params()
  params.context = { diagnostics = vim.lsp.diagnostic.get_line_diagnostics() }
  vim.lsp.util.apply_workspace_edit(ask('codeAction', 'titel', params)[1].edit, 'utf-16')
  await('the mending', function() return #vim.diagnostic.get(0) == 0 end)
  seen.hover = ask('hover', '\\.ti').contents.value

  vim.lsp.util.apply_workspace_edit(ask('rename', 'parts\\.ca', { newName = 'tile' }), 'utf-16')
  vim.cmd('silent wall')
  vim.lsp.stop_client(client)
  return seen
end

local ok, result = pcall(run)
io.stdout:write(vim.json.encode(ok and result or { error = result }))
vim.cmd('qall!')
