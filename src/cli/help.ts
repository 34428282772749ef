import type { Definition } from '../engine/declaring/definition.js'
import { withCustomConditions } from '../gate/custom.js'
import { GROUPS } from '../registry/all.js'
import { EVERYDAY } from '../registry/everyday.js'
import { loadAllElements } from '../registry/index.js'
import { describeElement } from '../report/reference.js'
import { GateError } from '../support/errors.js'
import { suggest } from '../support/nearest.js'
import { type Arguments, RUN_FLAGS, TRIAL_FLAGS } from './arguments.js'

const WIDTH = 100

function columns(rows: string[][], indent = '  '): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    Math.min(24, Math.max(...rows.map((row) => row[column]?.length ?? 0))),
  )
  return rows.map((row) =>
    (indent + row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')).trimEnd(),
  )
}

const wrap = (text: string, indent = '  '): string[] =>
  (text.match(new RegExp(`\\S.{0,${WIDTH - 1 - indent.length}}(?= |$)`, 'g')) ?? []).map(
    (line) => indent + line,
  )

const namesOf = (definitions: Definition[]): string =>
  [...new Set(definitions.map(({ name }) => name))].sort().join(' ')

/** The word after `--help` that lists every element. */
const EVERYTHING = 'ant'

const EXAMPLES = [
  `"exists('dist/*.js') and versionOf('package.json') == env.VERSION"`,
  `--wait 60s "postgres('postgres://localhost:5432/app')" -- npm test`,
  `--start 'npm start' --wait 60s "http('http://localhost:3000')" -- npm test`,
  `--strict "junit('reports/*.xml') and coverage('lcov.info') >= 80"`,
  '--file release.gate',
  'try release.yml --tag v1.4.0 --assume checks=true',
]

const SUBJECT_WIDTH = 12

function everydayNames(visible: Definition[]): string[] {
  const builtIn = new Set(Object.values(GROUPS).flatMap((group) => Object.values(group)))
  const rows: [string, Definition[]][] = [
    ...Object.entries(EVERYDAY),
    ['Plugins', visible.filter((each) => !builtIn.has(each))],
  ]
  return rows.flatMap(([subject, definitions]) =>
    wrap(namesOf(definitions), ' '.repeat(SUBJECT_WIDTH)).map((line, index) =>
      index === 0 ? `  ${subject}`.padEnd(SUBJECT_WIDTH) + line.trimStart() : line,
    ),
  )
}

const flagLines = (flags: Record<string, readonly [string, string]>): string[] =>
  columns(Object.entries(flags).map(([name, [value, help]]) => [`--${name} ${value}`, help]))

const overview = (visible: Definition[]): string[] => [
  "Usage: antgate [flags] 'SOURCE' [-- command args]",
  '       antgate check [--strict] [--json] [PATH…]',
  '       antgate try WORKFLOW [flags]',
  '       antgate lsp [--stdio]',
  '',
  ...EXAMPLES.map((example) => `  antgate ${example}`),
  '',
  'SOURCE is an expression, a checklist or Ant XML; - reads it from standard input.',
  "Exit status: 0 true, 1 false, 2 error. After a pass, the command's own.",
  '',
  'Everyday names, to join with and, or, not, ==, < and in:',
  ...everydayNames(visible),
  '',
  `--help NAME describes one. --help ${EVERYTHING} lists every name, with all of Ant's elements.`,
  '',
  'Flags:',
  ...flagLines(RUN_FLAGS),
  '',
  'check finds the mistakes in workflows and .gate files, and runs nothing.',
  'lsp is a language server, which gives editors those mistakes, completion and hover.',
  "try runs a workflow's gates here, once and without start, unless --wait [TIME] is given.",
  'These flags make up its event, and work for a SOURCE too:',
  ...flagLines(TRIAL_FLAGS),
]

function everyName(visible: Definition[]): string[] {
  const kinds = new Set(['condition', 'value', 'statement', ...visible.map(({ kind }) => kind.name).sort()])
  return [...kinds]
    .flatMap((name) => ['', `${name}:`, ...wrap(namesOf(visible.filter(({ kind }) => kind.name === name)))])
    .slice(1)
}

function elementHelp(definition: Definition): string[] {
  const { signature, kind, summary, needs, attributes, slots, example } = describeElement(definition)
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? ['', title, ...lines] : []
  return [
    signature.includes('→') ? signature : `${signature}  (${kind})`,
    ...wrap(summary),
    ...wrap(needs ?? ''),
    ...section(
      'Attributes:',
      columns(attributes.map((each) => [each.name, each.type, each.presence, each.summary])),
    ),
    ...section('Nested:', columns(slots.map((each) => [each.accepts.join(', '), each.count, each.summary]))),
    ...section('Example:', example ? [`  ${example}`] : []),
  ]
}

export async function helpLines({ source: name, options }: Arguments): Promise<string[]> {
  const scope = { basedir: options.workingDirectory ?? '.', platform: process.platform }
  const registry = await withCustomConditions(await loadAllElements(), options.plugins ?? [], scope)
  const visible = registry.all().filter(({ hidden }) => !hidden)
  if (name === undefined) return overview(visible)
  const parts = visible.flatMap((definition) => describeElement(definition).parts)
  const isNamed = (definition: Definition): boolean => definition.name.toLowerCase() === name.toLowerCase()
  if (name.toLowerCase() === EVERYTHING && !visible.some(isNamed)) return everyName(visible)
  const found = visible.some(isNamed)
    ? visible.filter(isNamed).reverse()
    : [...new Set(parts.filter(isNamed))]
  if (found.length === 0)
    throw new GateError(
      `nothing is named ${name}${suggest(
        name,
        visible.map((each) => each.name),
      )}`,
    )
  return found.flatMap((definition, index) => [...(index > 0 ? [''] : []), ...elementHelp(definition)])
}
