// Runs real test runners, each on a small project in its own folder.
import { spawn } from 'node:child_process'
import path from 'node:path'
import { ROOT } from './run.js'
import { scratch } from './scratch.js'

export const tool = (name) => path.join(ROOT, '.tools/node_modules', name)

export const JEST = tool('jest/bin/jest.js')
export const VITEST = path.join(ROOT, 'node_modules/vitest/vitest.mjs')
/** Debian's Python packages are installed only for Debian's own Python. */
export const PYTHON = '/usr/bin/python3'
export const pythonModule = (name) => `/usr/lib/python3/dist-packages/${name}`

/** Runs a program in a minimal environment, so that it does not act as a part of this Vitest run. */
export function runIn(cwd, [program, ...args], env = {}) {
  const child = spawn(program, args, {
    cwd,
    env: { PATH: process.env.PATH, HOME: cwd, TMPDIR: scratch(), ...env },
    stdio: ['ignore', 'pipe', 'pipe'],
  })
  let log = ''
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (log += text))
  return new Promise((resolve, reject) =>
    child.on('error', reject).on('close', (status) => resolve({ status, log })),
  )
}
