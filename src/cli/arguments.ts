import type { Options } from '../gate/options.js'
import { parseBoolean, parsePropertyLines, splitList } from '../gate/settings.js'
import { GateError } from '../support/errors.js'
import { suggest } from '../support/nearest.js'

/** Each flag, with the word for its value (none for a switch) and its line of help. */
export const FLAGS = {
  condition: ['SOURCE', 'The source, in place of the argument.'],
  file: ['FILE', 'A file that holds the source, a whole build.xml included.'],
  target: ['NAME', 'With an Ant project: run this target, after its depends.'],
  properties: ['LINES', 'name=value lines. -D name=value gives one.'],
  'properties-file': ['FILE', 'A Java .properties file, or a dotenv file.'],
  'working-directory': ['DIR', "Ant's basedir."],
  wait: ['TIME', 'Retry until true, for at most this long: 500ms, 90s, 2m30s.'],
  interval: ['TIME', 'A fixed pause between attempts.'],
  'stable-for': ['TIME', 'While waiting, pass only after staying true this long.'],
  start: ['COMMAND', 'A shell command to run in the background first, and stop at the end.'],
  'abort-if': ['EXPR', 'End the wait, as false, once this holds.'],
  'fail-on-false': ['BOOL', 'Whether false gives exit status 1.'],
  summary: ['BOOL', 'Whether to add a job summary to GITHUB_STEP_SUMMARY.'],
  plugins: ['FILES', 'JavaScript modules that add conditions.'],
  token: ['TOKEN', 'For the GitHub conditions; else GITHUB_TOKEN or GH_TOKEN.'],
  'check-run-id': ['ID', 'The check run that checks() must not wait for.'],
  strict: ['', 'Make every doubt an error.'],
  json: ['', 'Print the report as JSON.'],
  quiet: ['', 'Print nothing but errors.'],
  validate: ['', 'Parse and check the source, but run nothing.'],
  help: ['', 'This text; with a name after it, that element.'],
  version: ['', 'Print the version.'],
} as const

type Flag = keyof typeof FLAGS
const SHORT_FLAGS: Record<string, string> = { '-h': '--help', '-q': '--quiet', '-f': '--file' }

export interface Arguments {
  /** The source, `-`, or the name after `--help`. */
  source?: string
  switches: Set<Flag>
  options: Options
  failOnFalse?: boolean
  summary?: boolean
  /** What follows `--`. */
  command: string[]
}

export function parseArguments(argv: string[]): Arguments {
  const rest = [...argv]
  const values = new Map<Flag, string>()
  const switches = new Set<Flag>()
  const properties = new Map<string, string>()
  const [sources, plugins]: [string[], string[]] = [[], []]
  const valueAfter = (flag: string): string => {
    const value = rest.shift()
    if (value === undefined || value === '--') throw new GateError(`${flag} needs a value`)
    return value
  }

  let argument = rest.shift()
  for (; argument !== undefined && argument !== '--'; argument = rest.shift()) {
    const [, name, attached] = /^--?([a-z][\w-]*)(?:=(.*))?$/is.exec(SHORT_FLAGS[argument] ?? argument) ?? []
    if (argument.startsWith('-D')) {
      const [key = '', ...value] = (argument.slice(2) || valueAfter('-D')).split('=')
      if (!key || value.length === 0) throw new GateError('-D needs name=value')
      properties.set(key, value.join('='))
    } else if (name === undefined) sources.push(argument)
    else if (!Object.hasOwn(FLAGS, name)) {
      throw new GateError(
        `unknown flag --${name}${suggest(
          `--${name}`,
          Object.keys(FLAGS).map((each) => `--${each}`),
        )}`,
      )
    } else if (FLAGS[name as Flag][0] === '') {
      if (attached !== undefined) throw new GateError(`--${name} takes no value`)
      switches.add(name as Flag)
    } else {
      const value = attached ?? valueAfter(`--${name}`)
      if (name === 'condition') sources.push(value)
      else if (name === 'plugins') plugins.push(...splitList(value))
      else if (name === 'properties')
        parsePropertyLines(value).forEach((each, key) => properties.set(key, each))
      else values.set(name as Flag, value)
    }
  }
  if (sources.length > 1)
    throw new GateError('there is more than one source; put the whole condition in one pair of quotes')
  if (argument === '--' && rest.length === 0) throw new GateError('there is no command after --')

  return {
    source: sources[0],
    switches,
    command: rest,
    failOnFalse: parseBoolean('--fail-on-false', values.get('fail-on-false')),
    summary: parseBoolean('--summary', values.get('summary')),
    options: {
      file: values.get('file'),
      target: values.get('target'),
      properties: Object.fromEntries(properties),
      propertiesFile: values.get('properties-file'),
      workingDirectory: values.get('working-directory'),
      wait: values.get('wait'),
      interval: values.get('interval'),
      stableFor: values.get('stable-for'),
      start: values.get('start'),
      abortIf: values.get('abort-if'),
      plugins,
      token: values.get('token'),
      checkRunId: values.get('check-run-id'),
      strict: switches.has('strict'),
      validate: switches.has('validate'),
    },
  }
}
