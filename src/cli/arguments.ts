import type { Options } from '../gate/options.js'
import { parseBoolean, parsePropertyLines, splitList } from '../gate/settings.js'
import { GateError } from '../support/errors.js'
import { suggest } from '../support/nearest.js'
import type { EventFlags } from '../workflows/trial/choose-event.js'

/** Each flag, with the word for its value (none for a switch) and its line of help. */
export const RUN_FLAGS = {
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
  assume: ['NAME=VALUE', 'Stand in for a function or an entry, as in checks=true. May be repeated.'],
  strict: ['', 'Make every doubt an error.'],
  json: ['', 'Print the report as JSON.'],
  quiet: ['', 'Print nothing but errors.'],
  validate: ['', 'Parse and check the source, but run nothing.'],
  help: ['', 'This text; with a name after it, that element.'],
  version: ['', 'Print the version.'],
} as const

/** Any of these makes the run a trial. */
export const TRIAL_FLAGS = {
  tag: ['NAME', 'As if this tag were pushed for the current commit.'],
  push: ['', 'As if the current branch were pushed.'],
  'pull-request': ['', 'As if the current branch had a pull request.'],
  base: ['BRANCH', "The pull request's base; else the default branch."],
  title: ['TEXT', "Its title; else the last commit's subject."],
  body: ['TEXT', 'Its description.'],
  label: ['NAME', 'A label that it has. May be repeated.'],
  event: ['NAME[=FILE]', 'Any other event, with its fields from a JSON file.'],
  context: ['NAME=VALUE', 'What ${{ NAME }} reads, as in inputs.target=prod. May be repeated.'],
  step: ['ID', 'With try: only this gate, whatever its if says.'],
} as const

const FLAGS = { ...RUN_FLAGS, ...TRIAL_FLAGS }
const SUBCOMMANDS = ['check', 'try', 'lsp'] as const

type Flag = keyof typeof FLAGS
const SHORT_FLAGS: Record<string, string> = { '-h': '--help', '-q': '--quiet', '-f': '--file' }

export interface Arguments {
  subcommand?: (typeof SUBCOMMANDS)[number]
  /** The source, `-`, or the name after `--help`. */
  source?: string
  /** The words after `check`. */
  paths: string[]
  switches: Set<Flag>
  options: Options
  failOnFalse?: boolean
  summary?: boolean
  /** What follows `--`. */
  command: string[]
  /** The event is made up. */
  isTrial: boolean
  event: EventFlags
  step?: string
}

const mayBeTime = (word = '-'): boolean => /^\s*([\d.]|$)/.test(word) && !/\.ya?ml$|\//.test(word)

function pairOf(flag: string, text: string): [string, string] {
  const [name, value] = text.split(/=(.*)/s)
  if (!name || value === undefined) throw new GateError(`${flag} needs name=value`)
  return [name, value]
}

/** Editors' clients add `--stdio` and `--clientProcessId`, which the server's library reads by itself. */
export function isLanguageServer(argv: string[]): boolean {
  return (
    argv
      .join(' ')
      .replace(/--stdio\b|--clientProcessId[= ]\d+/g, '')
      .trim() === 'lsp'
  )
}

export function parseArguments(argv: string[]): Arguments {
  const rest = [...argv]
  const values = new Map<Flag, string>()
  const switches = new Set<Flag>()
  const properties = new Map<string, string>()
  const contexts = new Map<string, string>()
  const assumed = new Map<string, string>()
  const [sources, plugins, labels]: [string[], string[], string[]] = [[], [], []]
  let subcommand: Arguments['subcommand']
  const valueAfter = (flag: string): string => {
    const value = rest.shift()
    if (value === undefined || value === '--') throw new GateError(`${flag} needs a value`)
    return value
  }

  let argument = rest.shift()
  for (; argument !== undefined && argument !== '--'; argument = rest.shift()) {
    const [, name, attached] = /^--?([a-z][\w-]*)(?:=(.*))?$/is.exec(SHORT_FLAGS[argument] ?? argument) ?? []
    if (argument.startsWith('-D')) properties.set(...pairOf('-D', argument.slice(2) || valueAfter('-D')))
    else if (name === undefined) {
      if (sources.push(argument) === 1) subcommand = SUBCOMMANDS.find((each) => each === argument)
    } else if (!Object.hasOwn(FLAGS, name)) {
      throw new GateError(
        `unknown flag --${name}${suggest(
          `--${name}`,
          Object.keys(FLAGS).map((each) => `--${each}`),
        )}`,
      )
    } else if (FLAGS[name as Flag][0] === '') {
      if (attached !== undefined) throw new GateError(`--${name} takes no value`)
      switches.add(name as Flag)
    } else if (argument === '--wait' && subcommand === 'try' && !mayBeTime(rest[0])) {
      // Without a time, it is the step's own.
      switches.add('wait')
    } else {
      const value = attached ?? valueAfter(`--${name}`)
      if (name === 'condition') sources.push(value)
      else if (name === 'plugins') plugins.push(...splitList(value))
      else if (name === 'label') labels.push(value)
      else if (name === 'assume') assumed.set(...pairOf('--assume', value))
      else if (name === 'context') contexts.set(...pairOf('--context', value))
      else if (name === 'properties')
        parsePropertyLines(value).forEach((each, key) => properties.set(key, each))
      else values.set(name as Flag, value)
    }
  }
  // The word alone is a source, where the user may have given it a meaning.
  const mayBeOwn = properties.has(subcommand ?? '') || values.has('properties-file') || plugins.length > 0
  if (sources.length === 1 && mayBeOwn && !values.has('file')) subcommand = undefined
  if (subcommand) sources.shift()
  if (sources.length > 1 && subcommand !== 'check')
    throw new GateError('there is more than one source; put the whole condition in one pair of quotes')
  if (argument === '--' && rest.length === 0) throw new GateError('there is no command after --')
  if (rest.length > 0 && assumed.size > 0)
    throw new GateError('--assume is for tests, and must not let the command after -- run')

  return {
    subcommand,
    source: sources[0],
    paths: sources,
    isTrial:
      subcommand === 'try' ||
      labels.length + contexts.size > 0 ||
      [...switches, ...values.keys()].some((flag) => flag in TRIAL_FLAGS),
    event: {
      event: values.get('event'),
      isPush: switches.has('push'),
      isPull: switches.has('pull-request'),
      tag: values.get('tag'),
      base: values.get('base'),
      title: values.get('title'),
      body: values.get('body'),
      labels,
      contexts,
    },
    step: values.get('step'),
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
      assume: assumed.size > 0 ? Object.fromEntries(assumed) : undefined,
      strict: switches.has('strict'),
      validate: switches.has('validate'),
    },
  }
}
