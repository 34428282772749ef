// Headless Neovim, with the lines of docs/editors.md as its whole configuration.
import fs from 'node:fs'
import path from 'node:path'
import { expect, it } from 'vitest'
import { describeWith } from '../support/needs.js'
import { ROOT } from '../support/run.js'
import { scratch } from '../support/scratch.js'
import { runToEnd } from '../support/servers/process.js'

const [, CONFIG] = /^```lua\n(.*?)^```/ms.exec(fs.readFileSync(path.join(ROOT, 'docs/editors.md'), 'utf8'))

const HELPERS = `
-- The script is a coroutine, so that Neovim handles typed keys while the script waits.
local deadline = os.time() + 50
local function wait(what, test)
  local script = coroutine.running()
  while not test() do
    assert(os.time() < deadline, 'timed out waiting for ' .. what .. ' at: ' .. vim.api.nvim_get_current_line())
    vim.defer_fn(function() coroutine.resume(script) end, 10)
    coroutine.yield()
  end
end
local function open(file)
  vim.cmd('edit ' .. file)
  wait('a problem in ' .. file, function() return #vim.diagnostic.get(0) > 0 end)
  local problem = vim.diagnostic.get(0)[1]
  vim.api.nvim_win_set_cursor(0, { problem.lnum + 1, problem.col })
  return problem
end
`

/** Runs the body of a Lua function in a repository with these files, and gives what it returns. */
async function runInNeovim(files, body) {
  const cwd = scratch({ '.git/': '', ...files })
  const script = `${HELPERS}
    coroutine.wrap(function()
      local ok, result = pcall(function() ${body} end)
      io.stdout:write(vim.fn.json_encode({ [ok and 'result' or 'error'] = result }))
      vim.cmd('qall!')
    end)()`
  const home = scratch({ '.config/nvim/init.lua': CONFIG, 'script.lua': script })
  fs.symlinkSync(path.join(ROOT, 'dist/cli.js'), path.join(home, 'antgate'))
  const env = { HOME: home, PATH: `${home}${path.delimiter}${process.env.PATH}` }
  const args = ['--headless', '-n', '-c', `luafile ${home}/script.lua`]
  const { stdout } = await runToEnd('nvim', args, { cwd, env, timeout: 55_000 })
  const { result, error } = JSON.parse(stdout)
  expect(error).toBeUndefined()
  return result
}

const STEPS = `steps:
      - uses: octo/antgate@v1
        with:
          condition: |
            linux: '😀é' != env.HOME and runner.os == 'Linx'
`
const FILES = {
  '.github/workflows/ci.yml': `on: push\njobs:\n  a:\n    runs-on: ubuntu-latest\n    ${STEPS}`,
  'action.yml': `name: a\nruns:\n    using: composite\n    ${STEPS}`,
  'release.gate': "# A comment makes Neovim guess the type conf.\nlinux: runner.os == 'Linx'\n",
}

describeWith(['nvim'], 'Neovim', () => {
  it('shows a problem and applies its fix in each kind of file, with one server', async () => {
    const { fixed, servers } = await runInNeovim(
      FILES,
      `vim.o.hidden = true
      vim.ui.select = function(items, _, choose) choose(items[1]) end
      local fixed = {}
      for _, file in ipairs({ ${Object.keys(FILES).map((name) => `'${name}'`)} }) do
        local problem = open(file)
        local marked = vim.api.nvim_get_current_line():sub(problem.col + 1, problem.end_col)
        vim.lsp.buf.code_action()
        wait('the fix', function() return #vim.diagnostic.get(0) == 0 end)
        fixed[file] = { marked, table.concat(vim.api.nvim_buf_get_lines(0, 0, -1, true), '\\n') .. '\\n' }
      end
      return { fixed = fixed, servers = #(vim.lsp.get_clients or vim.lsp.get_active_clients)() }`,
    )
    for (const [name, text] of Object.entries(FILES))
      expect(fixed[name]).toEqual(["'Linx'", text.replace('Linx', 'Linux')])
    expect(servers).toBe(1)
  })

  it('completes a field on Ctrl-X Ctrl-O', async () => {
    const line = await runInNeovim(
      { 'a.gate': 'today: now().week\n' },
      `open('a.gate')
      vim.api.nvim_input('A<C-x><C-o>')
      wait('the completion', function() return vim.bo.modified end)
      return vim.api.nvim_get_current_line()`,
    )
    expect(line).toBe('today: now().weekday')
  })
})
