// The action's own writer of outputs, against that of @actions/core.
import fs from 'node:fs'
import path from 'node:path'
import * as core from '@actions/core'
import { afterEach, expect, it, vi } from 'vitest'
import { setOutput } from '../../src/action/runner-files.ts'
import { stdout } from '../../src/shell/output.ts'
import { parseOutputs } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const OWN = 'ghadelimiter_antgate'
const VALUES = [
  '',
  'a=b<<c',
  'a\nb\n',
  '50%\r\n::error::x',
  `${OWN}\nforged=1`,
  `x\n${OWN}${OWN}\nforged=1\n${OWN}`,
]

afterEach(() => {
  vi.unstubAllEnvs()
  vi.restoreAllMocks()
})

it.each(VALUES)('the runner reads %j as it does from @actions/core', (value) => {
  const [own, theirs] = [setOutput, core.setOutput].map((set) => {
    const file = path.join(scratch({ output: '' }), 'output')
    vi.stubEnv('GITHUB_OUTPUT', file)
    set('a.b', value)
    set('next', '1')
    return parseOutputs(fs.readFileSync(file, 'utf8'))
  })
  expect(own).toEqual(theirs)
  expect(Object.keys(own)).toEqual(['a.b', 'next'])
})

it.each(VALUES)('without the file, %j is printed as @actions/core prints it', (value) => {
  vi.stubEnv('GITHUB_OUTPUT', '')
  const [own, theirs] = [stdout, process.stdout].map((stream) =>
    vi.spyOn(stream, 'write').mockReturnValue(true),
  )
  setOutput('a,b:%', value)
  core.setOutput('a,b:%', value)
  expect(own.mock.lastCall[0].trim()).toBe(theirs.mock.lastCall[0].trim())
})

it('a file that is missing is an error, and is not created', () => {
  const file = path.join(scratch(), 'missing')
  vi.stubEnv('GITHUB_OUTPUT', file)
  expect(() => setOutput('a', '1')).toThrow(/ENOENT/)
  expect(fs.existsSync(file)).toBe(false)
})
