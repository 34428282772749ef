// Real VS Code (code-server) in Chromium, with the packaged extension installed. VS Code contacts a public
// gallery by itself, so both programs run in a network namespace that has only loopback.
import fs from 'node:fs'
import path from 'node:path'
import { ROOT } from '../run.js'
import { runToEnd, startProcess } from '../servers/process.js'
import { CODE_SERVER, INSTALLED, requireTool } from './tools.js'

export const PROGRAMS = [INSTALLED, 'chromium', 'unshare', 'nsenter', 'ip']

const ADDRESS = '127.0.0.1:8080'
const SETTINGS = {
  'workbench.startupEditor': 'none',
  'workbench.colorTheme': 'Default Dark Modern',
  'security.workspace.trust.startupPrompt': 'never',
  'security.workspace.trust.banner': 'never',
  'git.enabled': false,
  'files.autoSave': 'off',
  'editor.minimap.enabled': false,
  'editor.stickyScroll.enabled': false,
  'editor.fontFamily': 'DejaVu Sans Mono',
}

/**
 * Opens the folder `workspace` in Restricted Mode. `home` is an empty folder for everything that VS Code writes,
 * and `view` holds Playwright's options for the page.
 */
export async function startVscode({ home, workspace, settings, view }) {
  const env = { PATH: process.env.PATH, HOME: home, TMPDIR: home }
  const data = path.join(home, 'data')
  const codeServer = [process.execPath, path.join(CODE_SERVER, 'out/node/entry.js'), '--user-data-dir', data]
  fs.mkdirSync(path.join(data, 'User'), { recursive: true })
  fs.writeFileSync(path.join(data, 'User/settings.json'), JSON.stringify({ ...SETTINGS, ...settings }))

  const vsix = path.join(home, 'antgate.vsix')
  await runToEnd(process.execPath, [path.join(ROOT, 'editors/vscode/build.js'), vsix])
  await runToEnd('unshare', ['-rn', ...codeServer, '--install-extension', vsix], { env })

  // In a PID namespace of its own, all of VS Code's processes end together.
  const isolation = ['-rn', '--pid', '--mount-proc', '--kill-child']
  const script = 'PATH=$PATH:/usr/sbin ip link set lo up && exec "$@"'
  const flags = ['--auth=none', `--bind-addr=${ADDRESS}`, '--disable-telemetry', '--disable-update-check']
  const server = startProcess('unshare', [...isolation, 'sh', '-c', script, 'sh', ...codeServer, ...flags], {
    env,
    stopSignal: 'SIGKILL',
  })
  let browser
  async function stop() {
    await browser?.close()
    await server.stop()
  }

  try {
    await server.logged(/HTTP server listening/)
    const executablePath = path.join(home, 'chromium')
    const enter = `nsenter --target ${server.pid} --user --net --preserve-credentials`
    fs.writeFileSync(executablePath, `#!/bin/sh\nexec ${enter} chromium "$@"\n`, { mode: 0o755 })
    browser = await requireTool('playwright-core').chromium.launch({ executablePath, env })
    const page = await browser.newPage(view)
    page.setDefaultTimeout(120_000)
    await page.goto(`http://${ADDRESS}/?folder=${encodeURIComponent(workspace)}`)
    return { ...driveEditor(page), page, vsix, stop }
  } catch (error) {
    await stop()
    throw error
  }
}

function driveEditor(page) {
  const editor = page.locator('.editor-instance')
  return {
    editor,

    /** Opens a file at the top of the explorer, or below folders that hold nothing else. */
    async open(file) {
      const name = path.basename(file)
      const row = (text) => page.locator('.explorer-folders-view .monaco-list-row', { hasText: text })
      if (name !== file) {
        const folder = row(file.split('/')[0])
        if ((await folder.getAttribute('aria-expanded')) === 'false') await folder.click()
      }
      await row(name).dblclick()
      await editor.locator(`.monaco-editor.focused[data-uri$="/${name}"]`).waitFor()
    },

    /** VS Code drops a request for a menu when the problems or the focus change, so this asks again as a user would. */
    async openMenu(ask, menu) {
      for (let attempt = 1; ; attempt++) {
        await ask()
        try {
          return await menu.waitFor({ timeout: attempt * 3000 })
        } catch (error) {
          if (attempt === 8) throw error
          await page.keyboard.press('Escape')
        }
      }
    },

    async goTo(line, column) {
      await page.keyboard.press('Control+g')
      await page.locator('.quick-input-box input').fill(`:${line}:${column}`)
      await page.locator('.quick-input-list', { hasText: `line ${line} and character ${column}` }).waitFor()
      await page.keyboard.press('Enter')
      await page.locator('.statusbar', { hasText: `Ln ${line}, Col ${column}` }).waitFor()
    },
  }
}
