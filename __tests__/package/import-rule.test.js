import path from 'node:path'
import { ESLint, Linter } from 'eslint'
import { expect, it } from 'vitest'
import { importDirection } from '../../scripts/import-rule.js'
import { ROOT } from '../support/run.js'

const CONFIG = {
  files: ['**/*.ts'],
  plugins: { antgate: { rules: { 'import-direction': importDirection } } },
  rules: { 'antgate/import-direction': 'error' },
}

/** What the rule says of this code in a file under src/, beside the real ones. */
const lint = (file, code) =>
  new Linter({ cwd: ROOT }).verify(code, CONFIG, path.join(ROOT, 'src', file)).map(({ message }) => message)

it.each([
  "import { a } from '../engine/a.js'",
  "import '../engine/a.js'",
  "export { a } from '../engine/a.js'",
  "export * from '../engine/a.js'",
  "await import('../engine/a.js')",
])('refuses %s upward, and allows it downward', (code) => {
  expect(lint('syntax/new.ts', code)).toEqual(['src/syntax may not import src/engine, which is above it.'])
  expect(lint('report/new.ts', code)).toEqual([])
})

it.each([
  ['net/new.ts', '../github/a.js', 'github/new.ts', '../net/a.js', 'net → github → net'],
  [
    'engine/declaring/new.ts',
    '../evaluating/a.js',
    'engine/evaluating/new.ts',
    '../declaring/a.js',
    'engine/declaring → engine/evaluating → engine/declaring',
  ],
])('refuses a circle from %s to %s, and allows the other way', (file, name, other, back, circle) => {
  expect(lint(file, `import '${name}'`)).toEqual([`This closes a circle: ${circle}.`])
  expect(lint(other, `import '${back}'`)).toEqual([])
})

it.each(['github', 'git', 'net', 'java'])('refuses an element that is declared in %s', (world) => {
  const code = "import { condition as declare } from '../engine/declaring/definition.js'"
  expect(lint(`${world}/new.ts`, code)).toEqual([`src/${world} may not declare an element.`])
  expect(lint('conditions/new.ts', code)).toEqual([])
})

it('keeps @actions/core in src/action', () => {
  expect(lint('gate/new.ts', "import '@actions/core'")).toEqual(['Only src/action may import @actions/core.'])
  expect(lint('action/new.ts', "import '@actions/core'")).toEqual([])
})

it('refuses a folder that has no row', () => {
  expect(lint('misc/new.ts', '')).toEqual([expect.stringMatching(/^src\/misc is in no row/)])
})

it("is an error in the project's own configuration", async () => {
  const { rules } = await new ESLint({ cwd: ROOT }).calculateConfigForFile('src/net/new.ts')
  expect(rules['antgate/import-direction']).toEqual([2])
})
