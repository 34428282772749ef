import fs from 'node:fs'
import path from 'node:path'
import { parseArgs } from 'node:util'

const USAGE = `Usage: npm run bench -- [NAME...] [--runs N] [--seconds N] [--against DIST]
  --runs N        Run each command N times, in place of each suite's own count.
  --seconds N     Watch an idle wait for N seconds, and not 60.
  --against DIST  Compare with the build in this dist/ folder: in start-up and gates, or if named, github and noticing.`

const ALL = fs.readdirSync(path.join(import.meta.dirname, 'suites')).map((file) => path.basename(file, '.js'))
/** The order of docs/performance.md. Other suites follow. */
const FIRST = ['start-up', 'gates', 'github', 'noticing', 'idle-waiting']

function parse() {
  const text = { type: 'string' }
  const { values, positionals } = parseArgs({
    options: { runs: text, seconds: text, against: text },
    allowPositionals: true,
  })
  const unknown = positionals.find((name) => !ALL.includes(name))
  if (unknown) throw new Error(`There is no benchmark named ${unknown}; there are ${ALL.join(', ')}.`)
  const [runs, seconds] = ['runs', 'seconds'].map((name) => {
    if (!/^[1-9]\d*$/.test(values[name] ?? '1')) throw new Error(`--${name} takes a whole number above 0.`)
    return values[name] && Number(values[name])
  })
  const against = values.against && path.resolve(process.env.INIT_CWD ?? '', values.against)
  if (against && !fs.existsSync(path.join(against, 'index.js')))
    throw new Error(`${against} is not a dist/ folder of antgate.`)
  const defaults = against ? ['start-up', 'gates'] : [...new Set([...FIRST, ...ALL])]
  return [{ runs, seconds, against }, positionals.length > 0 ? positionals : defaults]
}

function parseOrExit() {
  try {
    return parse()
  } catch (error) {
    console.error(`${error.message}\n${USAGE}`)
    process.exit(2)
  }
}

export const [OPTIONS, SUITES] = parseOrExit()

/** A suite's number of runs, unless `--runs` overrides it. */
export const runsOr = (usual) => OPTIONS.runs ?? usual
