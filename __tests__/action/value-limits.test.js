import { describe, expect, it } from 'vitest'
import { runAction } from '../support/run.js'
import { scratch } from '../support/scratch.js'

const doubled = (first) =>
  [`a0 = ${first}`, ...Array.from({ length: 27 }, (_, n) => `a${n + 1} = [a${n}, a${n}]`)].join('\n')
const nested = (depth, inner) => '['.repeat(depth) + inner + ']'.repeat(depth)

describe('in a heap of 512 MB', () => {
  const cwd = scratch({
    'deep.json': nested(20_000, ''),
    // Indenting makes it hundreds of times as long.
    'big.json': nested(400, Array(200_000).fill(1).join()),
    'text.txt': 'a'.repeat(1_000_000),
  })

  it.each([
    [doubled('[env.HOME]'), /more than the limit of \d+ items/],
    [doubled("read('text.txt')"), /limit of 64 MiB/],
    ["toJSON(json('big.json')) != ''", /limit of 64 MiB/],
    ["toJSON(json('deep.json')) != ''", /limit of 500 levels/],
    ["json('deep.json') == json('deep.json')", /limit of 500 levels/],
    ["command('yes') == ''", /yes printed more than the limit of 64 MiB/],
  ])('case %# is refused by its limit', async (source, reason) => {
    const step = await runAction(source, { cwd, env: { NODE_OPTIONS: '--max-old-space-size=512' } })
    expect(step).toMatchObject({ status: 1, result: 'error', reason: expect.stringMatching(reason) })
  })
})

describe("a field with a credential's name", () => {
  const SECRET = 'correct horse'
  const cwd = scratch({
    '.env': `API_TOKEN="${SECRET}"`,
    'c.json': JSON.stringify({ db: { password: SECRET }, secrets: [SECRET], users: [{ apiKey: SECRET }] }),
    'c.xml': `<db><password>${SECRET}</password></db>`,
    'w.yml': 'permissions: { id-token: write }\npass: 12',
  })

  it.each([
    "properties('.env').API_TOKEN != ''",
    "json('c.json').db.password == 'x'",
    "db = json('c.json').secrets.length\na: upper(json('c.json').secrets[0]) == 'x'",
    "'x' in json('c.json').users.*.apiKey or 'x' in properties('.env').*",
    "all(json('c.json').users, u => startsWith(u['apiKey'], 'x'))",
    "xml('c.xml').db.password == 'x'",
    "github.event.inputs.token == 'x'",
  ])('is shown nowhere: %s', async (condition) => {
    const step = await runAction({ condition, summary: true }, { cwd, event: { inputs: { token: SECRET } } })
    expect(step.log).toContain('***')
    expect(step.everything.toLowerCase()).not.toContain(SECRET)
  })

  it('is shown where it holds a setting or a count', async () => {
    const { log } = await runAction(
      "yaml('w.yml').permissions.id-token == 'write' and yaml('w.yml').pass == 12",
      { cwd },
    )
    expect(log).toMatch(/'write' equals 'write'[^]*12 equals 12/)
  })
})
