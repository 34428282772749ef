// Completion, hover, signature help and definitions, in the protocol's terms.
import { pathToFileURL } from 'node:url'
import {
  type CompletionItem,
  CompletionItemKind,
  type CompletionParams,
  type Hover,
  InsertTextFormat,
  type Location,
  type MarkupKind,
  Range,
  type SignatureHelp,
  type SignatureInformation,
} from 'vscode-languageserver/node'
import type { Definition } from '../engine/declaring/definition.js'
import { describeElement, signatureOf } from '../report/reference.js'
import { placeOf } from '../support/position.js'
import { type Cursor, MARKER } from './cursor.js'
import { currentItem, type Group, lambdaParameter } from './expression-scanner.js'
import { attributesOfArguments, definitionsOfCall } from './in-expression.js'
import { lookUpWord, scanAt, suggest } from './suggest.js'
import { KINDS, type Suggestion } from './suggestion.js'

/** What the editor can show. */
export interface Client {
  markup: MarkupKind
  hasSnippets: boolean
}

const ITEM_KINDS: Record<Suggestion['kind'], CompletionItemKind> = {
  member: CompletionItemKind.EnumMember,
  attribute: CompletionItemKind.Property,
  variable: CompletionItemKind.Variable,
  field: CompletionItemKind.Field,
  context: CompletionItemKind.Module,
  function: CompletionItemKind.Function,
  element: CompletionItemKind.Class,
  keyword: CompletionItemKind.Keyword,
}

/** A trigger character may also be a closing quote or a comparison, after which a list would be in the way. */
const TRIGGERED: Suggestion['kind'][] = ['member', 'field', 'element']

const rangeBefore = ({ position: { line, character } }: Cursor, typed: string): Range =>
  Range.create(line, Math.max(character - typed.length, 0), line, character)

export async function complete(
  cursor: Cursor,
  { markup, hasSnippets }: Client,
  { context }: CompletionParams,
): Promise<CompletionItem[] | undefined> {
  const found = await suggest(cursor)
  if (!found) return undefined
  const { source, offset } = cursor
  const isOpened = /^[\w-]*(\(|=(?!=))/.test(source.text.slice(offset, offset + 100))
  const items = new Map<string, CompletionItem>()
  for (const { label, kind, detail, summary, snippet, isRare } of found.items) {
    const key = `${kind} ${label}`
    if (items.has(key) || (context?.triggerCharacter && !TRIGGERED.includes(kind))) continue
    const isPlain = snippet === undefined || isOpened || (snippet.includes('$0') && !hasSnippets)
    const text = isPlain ? label : snippet
    items.set(key, {
      label,
      kind: ITEM_KINDS[kind],
      detail,
      documentation: summary === undefined ? undefined : { kind: markup, value: summary },
      sortText: `${KINDS.indexOf(kind)}${Number(isRare ?? false)}${label.toLowerCase()}`,
      insertTextFormat:
        !isPlain && text.includes('$0') ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
      textEdit: { range: rangeBefore(cursor, found.typed), newText: source.escape?.(text) ?? text },
    })
  }
  return [...items.values()].sort(
    ({ sortText: a = '' }, { sortText: b = '' }) => Number(a > b) - Number(a < b),
  )
}

/** The fence is longer than any in the text, so a user's text stays text. */
function codeBlock(text: string): string {
  const fence = (text.match(/`+/g) ?? []).reduce((a, b) => (b.length < a.length ? a : `${b}\``), '```')
  return `${fence}antgate\n${text}\n${fence}`
}

function describe({ label, kind, detail, summary, definition, code }: Suggestion): string[] {
  if (!definition)
    return detail ? [codeBlock(`${label}: ${detail}`), summary ?? '', code ? codeBlock(code) : ''] : []
  const { signature, summary: about, needs = '', attributes, example } = describeElement(definition)
  return [
    codeBlock(kind === 'element' ? `<${definition.name}>` : signature),
    `${about} ${needs}`.trim(),
    example && example.startsWith('<') === (kind === 'element') ? codeBlock(example) : '',
    attributes.map((each) => `- \`${each.name}\`: ${each.summary}`).join('\n'),
  ]
}

export async function hover(cursor: Cursor, { markup }: Client): Promise<Hover | undefined> {
  const found = await lookUpWord(cursor)
  const shown = found?.items.filter(({ definition }, index) => definition || index === 0) ?? []
  const value = shown.map((each) => describe(each).filter(Boolean).join('\n\n')).join('\n\n---\n\n')
  return found && value
    ? { contents: { kind: markup, value }, range: rangeBefore(cursor, found.typed) }
    : undefined
}

export async function findDefinition(cursor: Cursor): Promise<Location | undefined> {
  const { at, label = '' } = (await lookUpWord(cursor))?.items[0] ?? {}
  if (!at) return undefined
  const { file, line, column, lineText } = placeOf(at)
  const start = lineText.slice(0, column - 1).replace(MARKER, '').length
  const uri = file === undefined || file === cursor.file ? cursor.uri : pathToFileURL(file).href
  return { uri, range: Range.create(line - 1, start, line - 1, start + label.length) }
}

function signatureFor(definition: Definition, call: Group, { markup }: Client): SignatureInformation {
  const name = attributesOfArguments(call, definition).at(-1)?.toLowerCase()
  const { summary, attributes } = describeElement(definition)
  const current = attributes.find((each) => each.name.toLowerCase() === name)
  const { text, parameters } = signatureOf(definition, current?.name)
  const active = parameters.findIndex(({ attribute, isLambda }) =>
    current ? attribute === current.name : isLambda || (!attribute && !lambdaParameter(currentItem(call))),
  )
  return {
    label: text,
    documentation: { kind: markup, value: summary },
    parameters: parameters.map((parameter) => ({
      label: parameter.range,
      documentation: { kind: markup, value: parameter.summary },
    })),
    activeParameter: active < 0 ? parameters.length : active,
  }
}

export function signatureHelp(cursor: Cursor, client: Client): SignatureHelp | undefined {
  const place = scanAt(cursor)
  const groups = place && 'groups' in place ? place.groups : []
  const depth = groups.findLastIndex(({ callee }) => callee)
  const signatures = definitionsOfCall(groups.slice(0, depth + 1)).map((definition) =>
    signatureFor(definition, groups[depth] as Group, client),
  )
  const [first] = signatures
  return first && { signatures, activeSignature: 0, activeParameter: first.activeParameter }
}
