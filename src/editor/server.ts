// `antgate lsp`: connects the protocol's messages to the checker and the declarations.
import {
  CodeActionKind,
  createConnection,
  MarkupKind,
  type TextDocumentPositionParams,
  TextDocuments,
  TextDocumentSyncKind,
} from 'vscode-languageserver/node'
import { TextDocument } from 'vscode-languageserver-textdocument'
import { messageOf } from '../support/errors.js'
import { type Cursor, findCursor } from './cursor.js'
import { diagnosticsOf, quickFixesOf } from './diagnostics.js'
import { type Client, complete, findDefinition, hover, signatureHelp } from './requests.js'
import { Workspace } from './workspace.js'

/** Serves on the standard streams. The connection ends the process when the client leaves. */
export function serve(version: string): void {
  const connection = createConnection(process.stdin, process.stdout)
  const documents = new TextDocuments(TextDocument)
  const workspace = new Workspace(documents)
  let client: Client = { markup: MarkupKind.PlainText, hasSnippets: false }
  let checking = new AbortController()

  const log = (error: unknown): undefined => void connection.console.error(messageOf(error))

  /** A gate's problems depend on other files too, so all open ones are checked, the changed one first. */
  async function publish(changed?: TextDocument): Promise<void> {
    checking.abort()
    const { signal } = (checking = new AbortController())
    // Changes that have already arrived replace this one.
    await new Promise(setImmediate)
    for (const document of new Set([changed ?? [], documents.all()].flat())) {
      if (signal.aborted) return
      const { uri, version } = document
      const diagnostics = await diagnosticsOf(document, workspace, signal).catch((error: unknown) =>
        signal.aborted ? undefined : log(error),
      )
      if (!signal.aborted && documents.get(uri))
        await connection.sendDiagnostics({ uri, version, diagnostics: diagnostics ?? [] })
    }
  }

  /** Answers null outside gates. A failure goes to the log, since an editor would show it at every key. */
  const atCursor =
    <P extends TextDocumentPositionParams, R>(
      place: 'at cursor' | 'after word',
      handle: (cursor: Cursor, client: Client, params: P) => Promise<R | undefined> | R | undefined,
    ) =>
    async (params: P): Promise<R | null> => {
      try {
        const document = documents.get(params.textDocument.uri)
        const cursor = document && findCursor(document, params.position, workspace, place === 'after word')
        return (cursor && (await handle(cursor, client, params))) ?? null
      } catch (error) {
        return log(error) ?? null
      }
    }

  connection.onInitialize(({ capabilities: { textDocument } }) => {
    client = {
      markup: textDocument?.hover?.contentFormat?.includes(MarkupKind.Markdown)
        ? MarkupKind.Markdown
        : MarkupKind.PlainText,
      hasSnippets: textDocument?.completion?.completionItem?.snippetSupport ?? false,
    }
    return {
      serverInfo: { name: 'antgate', version },
      capabilities: {
        textDocumentSync: TextDocumentSyncKind.Incremental,
        codeActionProvider: { codeActionKinds: [CodeActionKind.QuickFix] },
        completionProvider: { triggerCharacters: ['.', "'", '"', '<', '/'] },
        signatureHelpProvider: { triggerCharacters: ['(', ','], retriggerCharacters: ['=', ')'] },
        hoverProvider: true,
        definitionProvider: true,
      },
    }
  })
  connection.onCompletion(atCursor('at cursor', complete))
  connection.onSignatureHelp(atCursor('at cursor', signatureHelp))
  connection.onHover(atCursor('after word', hover))
  connection.onDefinition(atCursor('after word', findDefinition))
  connection.onCodeAction(async (params) => {
    const document = documents.get(params.textDocument.uri)
    return document && quickFixesOf(document, params, workspace).catch(log)
  })
  connection.onDidChangeWatchedFiles(() => void publish().catch(log))
  documents.onDidChangeContent(({ document }) => void publish(document).catch(log))
  documents.onDidClose(({ document: { uri } }) => {
    void connection
      .sendDiagnostics({ uri, diagnostics: [] })
      .then(() => publish())
      .catch(log)
  })
  documents.listen(connection)
  connection.listen()
}
