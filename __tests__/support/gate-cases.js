// Turns the files in ../gates/ into tests. Their format is in that folder's README.md.
import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import http from 'node:http'
import path from 'node:path'
import { afterAll, beforeAll, describe, expect, it } from 'vitest'
import { listen } from './listen.js'
import { scratch, writeFiles } from './scratch.js'

const FOLDER = path.join(import.meta.dirname, '..', 'gates')
const GIT_IDENTITY = {
  GIT_AUTHOR_NAME: 'test',
  GIT_AUTHOR_EMAIL: 'test@example.test',
  GIT_COMMITTER_NAME: 'test',
  GIT_COMMITTER_EMAIL: 'test@example.test',
}
const firstWord = (text) => /^(\S*)\s*([^]*)$/.exec(text).slice(1)

const SET_UP = {
  file: (rest, { workspace }) => writeFiles(workspace, Object.fromEntries([firstWord(rest)])),
  env: (rest, { env }) => (env[rest.split('=')[0]] = rest.slice(rest.indexOf('=') + 1)),
  event(rest, { env }) {
    env.GITHUB_EVENT_PATH = path.join(scratch({ 'event.json': rest }), 'event.json')
  },
  serve: (rest, { pages }) => pages.set(firstWord(rest)[0], firstWord(firstWord(rest)[1])),
  sh: (rest, { workspace, env }) =>
    execFileSync('sh', ['-ec', rest], { cwd: workspace, env: { ...env, ...GIT_IDENTITY }, stdio: 'pipe' }),
}

async function createFixture() {
  const pages = new Map()
  const server = await listen(
    http.createServer((request, response) => {
      const [status, body] = pages.get(request.url) ?? [404, '']
      response.writeHead(Number(status)).end(body)
    }),
  )
  const env = { PATH: process.env.PATH, HOME: scratch(), GITHUB_API_URL: server.url }
  return { pages, server, env, workspace: scratch(), web: server.url, linesDone: 0 }
}

async function resultOf(source, wanted, run) {
  if (wanted === 'flagged' || wanted === 'sound') {
    const { result, reason, warnings } = await run(source, false, true)
    if (result === 'error' || warnings.length > 0) return ['flagged', [reason, ...warnings].join('\n')]
    if (wanted === 'flagged') return ['valid', reason]
    const [got, why] = await resultOf(source, 'true', run)
    return [got === 'true' ? 'sound' : got, why]
  }
  const { result, reason, warnings } = await run(source, false)
  if (result === 'error') return [result, reason]
  if (wanted.endsWith('~')) return [`${result}~`, reason]
  if (warnings.length === 0) return [result, reason]
  const isDoubt = (await run(source, true)).result === 'error'
  return [isDoubt ? `${result}?` : `${result} with a warning that strict ignores`, warnings[0]]
}

/**
 * `run(source, { env, workspace, web, strict, validate })` must resolve to `{ result, reason, warnings }`.
 * `isSelected(file, index)` chooses which cases of a file to run.
 */
export function describeGates(run, isSelected = () => true, folder = FOLDER) {
  for (const file of fs.readdirSync(folder).filter((name) => name.endsWith('.txt'))) {
    const lines = fs.readFileSync(path.join(folder, file), 'utf8').split('\n')
    const steps = lines.map((line) => firstWord(line).map((part) => part.replaceAll('⏎', '\n')))
    const cases = [...steps.entries()].filter(
      ([, [word]]) => /^[^#]/.test(word) && !Object.hasOwn(SET_UP, word),
    )
    describe(file, () => {
      let fixture
      beforeAll(async () => void (fixture = await createFixture()))
      afterAll(() => fixture.server.close())
      for (const [index, [word, source]] of cases.filter((_, nth) => isSelected(file, nth))) {
        it(`${index + 1}: ${lines[index]}`, async () => {
          for (const [setUp, rest] of steps.slice(fixture.linesDone, (fixture.linesDone = index)))
            if (Object.hasOwn(SET_UP, setUp)) SET_UP[setUp](rest, fixture)
          const [wanted, ...mention] = word.split(':')
          const [got, why] = await resultOf(source, wanted, (text, strict, validate) =>
            run(text, { ...fixture, strict, validate }),
          )
          expect(got, why).toBe(wanted)
          expect(why).toContain(mention.join(':'))
        })
      }
    })
  }
}
