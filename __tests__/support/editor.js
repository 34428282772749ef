// Calls the language server's handlers in process, on texts with ‸ for the cursor.
import path from 'node:path'
import { pathToFileURL } from 'node:url'
import { TextDocument } from 'vscode-languageserver-textdocument'
import { findCursor } from '../../src/editor/cursor.ts'
import { diagnosticsOf, quickFixesOf } from '../../src/editor/diagnostics.ts'
import { complete, findDefinition, hover, signatureHelp } from '../../src/editor/requests.ts'
import { Workspace } from '../../src/editor/workspace.ts'
import { scratch } from './scratch.js'

export const WORKFLOW = '.github/workflows/ci.yml'
const EMPTY = scratch({ '.github/workflows/': '' })

/** A workflow whose one gate has this condition. */
export const workflowWith = (condition, { on = 'pull_request', after = '' } = {}) => `on: ${on}
jobs:
  test:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v5
      - uses: OWNER/antgate@v1
        id: is
        with:
          condition: |
${condition.replace(/^/gm, '            ')}
${after}`

export function edit(marked, { name = 'a.gate', root = EMPTY, hasSnippets = true } = {}) {
  const uri = pathToFileURL(path.join(root, name)).href
  const document = TextDocument.create(uri, '', 1, marked.replace('‸', ''))
  const position = document.positionAt(Math.max(marked.indexOf('‸'), 0))
  const workspace = new Workspace({ all: () => [document] })
  const ask = (handle, afterWord, params = {}) => {
    const cursor = findCursor(document, position, workspace, afterWord)
    return cursor && handle(cursor, { markup: 'markdown', hasSnippets }, params)
  }
  const items = async (context) => (await ask(complete, false, { context })) ?? []
  return {
    document,
    items,
    labels: async (context) => (await items(context)).map(({ label }) => label),
    /** The text after this completion is accepted. */
    async accept(label) {
      const { textEdit } = (await items()).find((item) => item.label === label)
      return TextDocument.applyEdits(document, [textEdit])
    },
    hover: async () => (await ask(hover, true))?.contents.value,
    definition: async () => ask(findDefinition, true),
    signature: () => ask(signatureHelp, false),
    problems: () => diagnosticsOf(document, workspace),
    fixes: (context = {}) =>
      quickFixesOf(document, { range: { start: position, end: position }, context }, workspace),
  }
}
