// Finds the gate that the cursor is in.
import { type Position, TextDocument } from 'vscode-languageserver-textdocument'
import type { Source } from '../support/position.js'
import { LETTERS, NAME_CHARACTERS } from '../syntax/letters.js'
import { type GateInWorkflow, scalarsIn } from '../workflows/check/gate.js'
import { isYaml } from '../workflows/check/repository.js'
import { stepsNaming } from '../workflows/check/source.js'
import { gatesOf } from '../workflows/gates.js'
import { get, sourceOf, type YamlNode, type YamlScalar } from '../workflows/yaml.js'
import { mayHoldGate, readHalfTyped } from './half-typed-yaml.js'
import type { OpenFile, Workspace } from './workspace.js'

export interface Cursor {
  uri: string
  file: string
  /** In the document. */
  position: Position
  /** The text that the cursor is in: a whole gate file, or one YAML scalar. */
  source: Source
  /** In `source`. */
  offset: number
  /** The step that the source belongs to, if any. */
  gate?: GateInWorkflow
  /** Set where the cursor is after `steps.ID.outputs.`, and not in a source. `gate` is then that step. */
  readsOutput?: boolean
}

/**
 * A private-use character, put in at the cursor before the YAML is parsed. It shows which scalar the cursor is in
 * and where, even on a blank last line, which YAML would drop.
 */
export const MARKER = '\ue000'
const REST_OF_WORD = new RegExp(`^[${NAME_CHARACTERS}]*`, 'u')
const OUTPUT_READ = new RegExp(
  `\\bsteps\\.([\\w-]+)\\.outputs\\.(?:[${LETTERS}][${NAME_CHARACTERS}]*)?$`,
  'iu',
)

const markedScalarIn = (node: YamlNode | undefined): YamlScalar | undefined =>
  scalarsIn(node).find(({ text }) => text.includes(MARKER))

function withoutMarker(scalar: YamlScalar): Pick<Cursor, 'source' | 'offset'> {
  const marked = sourceOf(scalar)
  const offset = marked.text.indexOf(MARKER)
  const origin: Source['origin'] = (at) => ({ source: marked, offset: at < offset ? at : at + 1 })
  return { source: { text: marked.text.replace(MARKER, ''), escape: marked.escape, origin }, offset }
}

function findInWorkflow(
  { source, repository }: OpenFile,
  offset: number,
): Omit<Cursor, 'uri' | 'file' | 'position'> | undefined {
  const text = source.text.replaceAll(MARKER, '?')
  const marked = { ...source, text: text.slice(0, offset) + MARKER + text.slice(offset) }
  const workflow = readHalfTyped(marked, offset + 1)
  const job = workflow?.jobs.find(({ node }) => markedScalarIn(workflow.isAction ? workflow.root : node))
  const scalar = markedScalarIn(workflow?.root)
  if (!workflow || !job || !scalar) return undefined
  const steps = gatesOf(workflow, repository.root).filter((step) => step.job === job)
  const place = withoutMarker(scalar)
  const before = place.source.text.slice(0, place.offset)
  const isInBraces = before.lastIndexOf('${{') > before.lastIndexOf('}}')
  const isIf = job.steps.some(({ node }) => get(node, 'if') === scalar)
  const readsOutput = isInBraces || isIf
  const id = OUTPUT_READ.exec(before.slice(-200))?.[1]?.toLowerCase()
  const step = steps.find((each) =>
    readsOutput
      ? id !== undefined && each.id?.toLowerCase() === id
      : ['condition', 'abort-if'].some((name) => each.inputs.get(name)?.value === scalar),
  )
  return step && { ...place, gate: { step, workflow, repository }, readsOutput }
}

/** With `afterWord`, the cursor moves to the end of the word that it is in. */
export function findCursor(
  document: TextDocument,
  given: Position,
  workspace: Workspace,
  afterWord: boolean,
): Cursor | undefined {
  const open = workspace.open(document)
  if (!open) return undefined
  const { file, source, repository } = open
  // The source has LF line ends, so its offsets differ from the document's.
  const lines = TextDocument.create(document.uri, document.languageId, 0, source.text)
  let offset = lines.offsetAt(given)
  if (afterWord) offset += REST_OF_WORD.exec(source.text.slice(offset))?.[0].length ?? 0
  const place = { uri: document.uri, file, position: lines.positionAt(offset) }
  if (isYaml(file)) {
    const found = mayHoldGate(source) ? findInWorkflow(open, offset) : undefined
    return found && { ...place, ...found }
  }
  const [gate] = stepsNaming(file, repository)
  return gate || file.endsWith('.gate') ? { ...place, source, offset, gate } : undefined
}
