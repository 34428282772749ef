// Types every recipe of the cookbook into the built language server, one character at a time.
// For other slips: TYPING_SEED=7 npx vitest run typing.test
import fs from 'node:fs'
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import fc from 'fast-check'
import { afterAll, expect, it } from 'vitest'
import { TextDocument } from 'vscode-languageserver-textdocument'
import { startServer } from '../support/lsp-client.js'
import { ROOT } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const HEAD =
  'on: workflow_call\njobs:\n  gate:\n    runs-on: ubuntu-latest\n    steps:\n      - uses: OWNER/earlier@v1\n'
const page = fs.readFileSync(path.join(ROOT, 'docs/cookbook.md'), 'utf8')
const recipes = Array.from(page.matchAll(/^### (.*)\n[^]*?```yaml\n([^]*?)```/gm), ([, title, steps]) => [
  title,
  steps.replace(/^(?=.)/gm, '      '),
])
const uri = pathToFileURL(path.join(scratch({ '.github/': '' }), '.github/workflows/ci.yml')).href
const server = await startServer()
afterAll(() => server.stop())

const SLIPS = [...`'"()[]{}<>$#:.,*!\\\t\n😀`]
const REQUESTS = ['completion', 'hover', 'signatureHelp', 'definition']
const seed = Number(process.env.TYPING_SEED ?? 1)

it('finds the recipes', () => expect(recipes.length).toBe(page.match(/^### /gm).length))

it.each(recipes)('%s', async (title, steps) => {
  const dice = fc.sample(fc.noBias(fc.nat(9999)), { seed: seed + title.length, numRuns: steps.length })
  let [text, problems] = [HEAD, await server.set(uri, HEAD)]
  const endOf = (content) => TextDocument.create(uri, 'yaml', 0, content).positionAt(content.length)
  // An editor types the indentation with the line break.
  for (const [index, key] of steps.match(/\n *|^ +|./gu).entries()) {
    const roll = dice[index]
    if (roll % 20 === 0) {
      const slip = SLIPS[Math.floor(roll / 20) % SLIPS.length]
      await server.insert(uri, endOf(text), slip)
      await Promise.all(REQUESTS.map((method) => server.ask(method, uri, { position: endOf(text + slip) })))
      await server.set(uri, text)
    }
    problems = await server.insert(uri, endOf(text), key)
    text += key
    const position = endOf(text)
    for (const { range } of problems) expect(range.end.line, text).toBeLessThanOrEqual(position.line)
    const method = REQUESTS[roll % REQUESTS.length]
    const answer = await server.ask(method, uri, { position })
    if (method === 'completion')
      expect(
        (answer ?? []).filter(({ textEdit }) => textEdit.range.end.character !== position.character),
      ).toEqual([])

    // Once the first letter of a function's name is there, the function is on offer.
    const [, name] = /^([a-z]\w+)\(/i.exec((HEAD + steps).slice(text.length - 1)) ?? []
    const isInCondition = /condition:[^]*$/.test(text.slice(text.lastIndexOf('\n      - ')))
    const line = text.slice(text.lastIndexOf('\n'))
    if (name && isInCondition && /[ (!{][a-z]$/i.test(text) && line.split("'").length % 2 === 1) {
      const items = (await server.ask('completion', uri, { position })) ?? []
      expect(
        items.map(({ label }) => label),
        text,
      ).toContain(name)
    }
  }
  expect(problems).toEqual([])
  expect(server.logged).toEqual([])
})
