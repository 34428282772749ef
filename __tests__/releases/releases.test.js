import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { describe, expect, it } from 'vitest'
import { describeGates } from '../support/gate-cases.js'
import { ROOT, runAction, startNode } from '../support/run.js'
import { scratch } from '../support/scratch.js'

/** Each case costs a process in the CLI and the action, and all of them also run through the library. */
const EVERY = 12

const root = path.resolve(process.env.ANTGATE_ROOT || ROOT)
const load = (...parts) => import(pathToFileURL(path.join(...parts)).href)
const library = await load(root, 'dist/library.mjs')
const runCli = (args, options) => startNode([path.join(root, 'dist/cli.js'), ...args], options).done

/** `more` has `strict` and `plugins` only where they are used, since a release refuses what it does not know. */
const HOSTS = {
  library: (source, { env, workspace, web }, more) =>
    library.evaluate(source, { env: { ...env }, workingDirectory: workspace, properties: { web }, ...more }),
  async cli(source, { env, workspace, web }, { strict, plugins }) {
    const flags = [...(strict ? ['--strict'] : []), ...(plugins ? ['--plugins', ...plugins] : [])]
    const args = ['--json', '-D', `web=${web}`, ...flags, '-']
    return JSON.parse((await runCli(args, { env, cwd: workspace, stdin: source })).stdout)
  },
  async action(condition, { env, workspace, web }, more) {
    const step = await runAction(
      { condition, properties: `web=${web}`, ...more },
      { env, cwd: workspace, root },
    )
    return { ...step, warnings: step.warnings.map(({ message }) => message) }
  },
}

function describeSources(folder, hasStrict) {
  describe.each(Object.entries(HOSTS).map(([name, host], turn) => [name, host, turn]))(
    '%s',
    (name, host, turn) => {
      async function ask(source, stage) {
        const plugin = stage.env.PLUGIN && { plugins: [path.join(folder, stage.env.PLUGIN)] }
        const run = (strict) => host(source, stage, { ...plugin, ...(strict && { strict }) })
        const report = await run(stage.strict)
        const isClean = report.result === 'true' && report.warnings.length === 0
        if (isClean && name === 'library')
          expect((await host(source, stage, { ...plugin, validate: true })).problems).toBeUndefined()
        return hasStrict && isClean ? run(true) : report
      }
      describeGates(ask, (_, nth) => name === 'library' || nth % EVERY === turn - 1, folder)
    },
  )
}

function describeUses({ files, calls, valid, commands, steps }) {
  it.each(calls)('call: $name', async ({ define, source, options, report }) => {
    if (define) library.defineCondition(define)
    const given = { env: { PATH: process.env.PATH }, workingDirectory: scratch(files), ...options }
    const got = await library.evaluate(source, given)
    expect(got, got.reason).toMatchObject(report)
  })

  it.each(valid)('valid: %s', async (source) => {
    const got = await library.evaluate(source, { env: {}, validate: true })
    expect(got, got.reason).toMatchObject({ result: 'true', warnings: [] })
  })

  it.each(commands)('command: $args', async ({ args, stdin, ...wanted }) => {
    const got = await runCli(args, { cwd: scratch(files), stdin })
    expect(got, got.log).toMatchObject(wanted)
  })

  it.each(steps)('step: $name', async ({ inputs, status, outputs }) => {
    const got = await runAction(inputs, { cwd: scratch(files), root })
    expect(got, got.log).toMatchObject({ status, outputs })
  })
}

function describeTypes(folder) {
  it('program.mts compiles', async () => {
    const paths = { antgate: [path.join(root, 'dist/types/index.d.ts')] }
    const compilerOptions = { strict: true, noEmit: true, module: 'nodenext', types: [], paths }
    const project = scratch({
      'tsconfig.json': JSON.stringify({ compilerOptions, files: [path.join(folder, 'program.mts')] }),
    })
    const tsc = await startNode([path.join(ROOT, 'node_modules/typescript/bin/tsc'), '-p', project]).done
    expect(tsc).toMatchObject({ log: '', status: 0 })
  })
}

for (const entry of fs.readdirSync(import.meta.dirname, { withFileTypes: true })) {
  if (!entry.isDirectory()) continue
  const folder = path.join(import.meta.dirname, entry.name)
  const uses = await load(folder, 'uses.js')
  describe(entry.name, () => {
    describeSources(folder, uses.hasStrict)
    describeUses(uses)
    describeTypes(folder)
  })
}
