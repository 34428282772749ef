import { spawn } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'

export const ROOT = path.join(import.meta.dirname, '..', '..')

/** The machine's environment, without the variables that would make a test depend on where it runs. */
export function cleanEnvironment() {
  const foreign =
    /^(GITHUB_|RUNNER_|INPUT_|GH_TOKEN$|NODE_EXTRA_CA_CERTS$|NODE_OPTIONS$|(https?|no|all)_proxy$)/i
  return Object.fromEntries(Object.entries(process.env).filter(([name]) => !foreign.test(name)))
}

const running = new Set()

/** Terminates the child processes that a failed or timed-out test left running. */
export const killLeftoverProcesses = () => running.forEach((child) => child.kill('SIGTERM'))

/** Starts Node. `output()` is what it has printed so far; `done` resolves when it has ended. */
export function startNode(args, { env, cwd, stdin } = {}) {
  const child = spawn(process.execPath, args, { cwd, env: { ...cleanEnvironment(), ...env } })
  running.add(child.on('exit', () => running.delete(child)))
  const printed = { stdout: '', stderr: '', log: '' }
  for (const name of ['stdout', 'stderr']) {
    child[name].setEncoding('utf8').on('data', (text) => {
      printed[name] += text
      printed.log += text
    })
  }
  child.stdin.on('error', () => {}).end(stdin)
  const done = new Promise((resolve) =>
    child.on('close', (status, signal) => resolve({ status, signal, ...printed })),
  )

  /** Resolves once the log matches, and rejects if the process ends first. */
  const logged = (pattern) =>
    new Promise((resolve, reject) => {
      const check = () => printed.log.match(pattern) && resolve()
      for (const stream of [child.stdout, child.stderr]) stream.on('data', check)
      check()
      done.then(() => reject(new Error(`ended without logging ${pattern}:\n${printed.log}`)))
    })
  return { child, done, logged, output: () => printed.log }
}

/** Reads GITHUB_OUTPUT as the runner does. */
export function parseOutputs(text) {
  const outputs = {}
  const lines = text.split(/\r?\n/)
  for (let index = 0; index < lines.length; index++) {
    if (lines[index] === '') continue
    const [, name, mark, rest] = /^(.*?)(=|<<)(.*)$/.exec(lines[index])
    const end = mark === '=' ? index : lines.indexOf(rest, index + 1)
    if (end < 0) throw new Error(`the output ${name} is never closed`)
    outputs[name] = mark === '=' ? rest : lines.slice(index + 1, end).join('\n')
    index = end
  }
  return outputs
}

/** The workflow commands that the runner would find in a log. */
export function parseCommands(log) {
  const unescape = (text) => text.replace(/%(0A|0D|3A|2C|25)/g, decodeURIComponent)
  return log.split(/\r\n|\r|\n/).flatMap((line) => {
    const match = /^\s*::([\w-]+)(?: (.*?))?::(.*)$/.exec(line) ?? /##\[([\w-]+)(?: (.*?))?\](.*)$/.exec(line)
    if (!match) return []
    const properties = (match[2]?.split(',') ?? []).map((pair) => pair.split('=').map(unescape))
    return [{ command: match[1], message: unescape(match[3]), ...Object.fromEntries(properties) }]
  })
}

/**
 * Starts dist/index.js as the runner does. `inputs` uses the names in action.yml; a plain string is the
 * condition.
 */
export function startAction(inputs, { env, cwd, event, root = ROOT } = {}) {
  const temp = fs.mkdtempSync(path.join(os.tmpdir(), 'antgate-step-'))
  const files = {
    GITHUB_OUTPUT: path.join(temp, 'output'),
    GITHUB_STEP_SUMMARY: path.join(temp, 'summary'),
    GITHUB_EVENT_PATH: path.join(temp, 'event.json'),
  }
  for (const file of Object.values(files)) fs.writeFileSync(file, '')
  fs.writeFileSync(files.GITHUB_EVENT_PATH, JSON.stringify(event ?? {}))
  const named = Object.entries(typeof inputs === 'string' ? { condition: inputs } : inputs)
  const workspace = cwd ?? fs.mkdtempSync(path.join(temp, 'workspace-'))
  const started = startNode([path.join(root, 'dist/index.js')], {
    cwd: workspace,
    env: {
      GITHUB_ACTIONS: 'true',
      GITHUB_WORKSPACE: workspace,
      ...files,
      ...Object.fromEntries(named.map(([name, value]) => [`INPUT_${name.toUpperCase()}`, String(value)])),
      ...env,
    },
  })
  const done = started.done.then((ended) => {
    const [rawOutputs, summary] = [files.GITHUB_OUTPUT, files.GITHUB_STEP_SUMMARY].map((file) =>
      fs.readFileSync(file, 'utf8'),
    )
    fs.rmSync(temp, { recursive: true })
    const outputs = parseOutputs(rawOutputs)
    const commands = parseCommands(ended.log)
    return {
      ...ended,
      outputs,
      summary,
      commands,
      result: outputs.result,
      reason: outputs.reason,
      errors: commands.filter(({ command }) => command === 'error'),
      warnings: commands.filter(({ command }) => command === 'warning'),
      /** All of the step's output, for asserting that a text such as a secret appears nowhere. */
      everything: [ended.log, ...Object.entries(outputs).flat(), summary].join('\n'),
    }
  })
  return { ...started, done }
}

export const runAction = (inputs, options) => startAction(inputs, options).done
export const startCli = (args, options) => startNode([path.join(ROOT, 'dist/cli.js'), ...args], options)
export const runCli = (args, options) => startCli(args, options).done
