import type { Definition } from '../engine/declaring/definition.js'
import { withCustomConditions } from '../gate/custom.js'
import { loadAllElements } from '../registry/index.js'
import { describeElement } from '../report/reference.js'
import { GateError } from '../support/errors.js'
import { suggest } from '../support/nearest.js'
import { type Arguments, FLAGS } from './arguments.js'

const WIDTH = 100

function columns(rows: string[][], indent = '  '): string[] {
  const widths = (rows[0] ?? []).map((_, column) =>
    Math.min(24, Math.max(...rows.map((row) => row[column]?.length ?? 0))),
  )
  return rows.map((row) =>
    (indent + row.map((cell, column) => cell.padEnd(widths[column] ?? 0)).join('  ')).trimEnd(),
  )
}

const wrap = (text: string): string[] =>
  (text.match(new RegExp(`\\S.{0,${WIDTH - 3}}(?= |$)`, 'g')) ?? []).map((line) => `  ${line}`)

function overview(definitions: Definition[]): string[] {
  const byKind = new Map<string, Set<string>>()
  for (const { kind, name } of definitions)
    byKind.set(kind.name, (byKind.get(kind.name) ?? new Set()).add(name))
  const kinds = [...new Set(['condition', 'value', 'statement', ...[...byKind.keys()].sort()])]
  return [
    "Usage: antgate [flags] 'SOURCE' [-- command args]",
    '',
    'SOURCE is an expression, a checklist or Ant XML; - reads it from standard input.',
    "Exit status: 0 true, 1 false, 2 error. After a pass, the command's own.",
    '',
    ...columns(Object.entries(FLAGS).map(([name, [value, help]]) => [`--${name} ${value}`, help])),
    ...kinds.flatMap((kind) => ['', `${kind}:`, ...wrap([...(byKind.get(kind) ?? [])].sort().join(' '))]),
  ]
}

function elementHelp(definition: Definition): string[] {
  const { signature, kind, summary, attributes, slots, example } = describeElement(definition)
  const section = (title: string, lines: string[]): string[] =>
    lines.length > 0 ? ['', title, ...lines] : []
  return [
    `${signature}  (${kind})`,
    ...wrap(summary),
    ...section(
      'Attributes:',
      columns(attributes.map((each) => [each.name, each.type, each.presence, each.summary])),
    ),
    ...section('Nested:', columns(slots.map((each) => [each.accepts.join(', '), each.count, each.summary]))),
    ...section('Example:', example ? [`  ${example}`] : []),
  ]
}

export async function helpLines({ source: name, options }: Arguments): Promise<string[]> {
  const scope = { basedir: options.workingDirectory ?? process.cwd(), platform: process.platform }
  const registry = await withCustomConditions(await loadAllElements(), options.plugins ?? [], scope)
  const visible = registry.all().filter(({ hidden }) => !hidden)
  if (name === undefined) return overview(visible)
  const parts = visible.flatMap((definition) => describeElement(definition).parts)
  const isNamed = (definition: Definition): boolean => definition.name.toLowerCase() === name.toLowerCase()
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
