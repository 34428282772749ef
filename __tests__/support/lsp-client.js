// A client of the built language server, over its standard streams. The benchmarks use it too.
import { spawn } from 'node:child_process'
import { EventEmitter, on, once } from 'node:events'
import path from 'node:path'
import { createMessageConnection, StreamMessageReader, StreamMessageWriter } from 'vscode-languageserver/node'
import { cleanEnvironment, ROOT } from './run.js'

export async function startServer(args = ['--stdio'], capabilities = {}) {
  const child = spawn(process.execPath, [path.join(ROOT, 'dist/cli.js'), 'lsp', ...args], {
    env: cleanEnvironment(),
  })
  const connection = createMessageConnection(
    new StreamMessageReader(child.stdout),
    new StreamMessageWriter(child.stdin),
  )
  const [events, logged, versions] = [new EventEmitter(), [], new Map()]
  child.stderr.on('data', (text) => logged.push(String(text)))
  connection.onNotification('window/logMessage', ({ message }) => logged.push(message))
  connection.onNotification('textDocument/publishDiagnostics', (params) => events.emit(params.uri, params))
  connection.listen()
  const exited = once(child, 'exit').then(([status]) => status)
  void exited.then(() => connection.dispose())
  const initialized = await connection.sendRequest('initialize', {
    processId: null,
    rootUri: null,
    capabilities,
  })
  await connection.sendNotification('initialized', {})

  /** The next diagnostics of a document that `accepts` takes. */
  async function next(uri, accepts = () => true) {
    for await (const [params] of on(events, uri)) if (accepts(params)) return params.diagnostics
  }
  /** Opens or changes a document, and resolves to the diagnostics of that version. */
  function send(uri, change, languageId = 'yaml') {
    const version = (versions.get(uri) ?? 0) + 1
    versions.set(uri, version)
    const published = next(uri, (params) => params.version >= version)
    if (version === 1)
      void connection.sendNotification('textDocument/didOpen', {
        textDocument: { uri, languageId, version, ...change },
      })
    else
      void connection.sendNotification('textDocument/didChange', {
        textDocument: { uri, version },
        contentChanges: [change],
      })
    return published
  }
  return {
    child,
    connection,
    initialized,
    logged,
    exited,
    next,
    set: (uri, text, languageId) => send(uri, { text }, languageId),
    insert: (uri, position, text) => send(uri, { range: { start: position, end: position }, text }),
    ask: (method, uri, params) =>
      connection.sendRequest(`textDocument/${method}`, { textDocument: { uri }, ...params }),
    async stop() {
      await connection.sendRequest('shutdown')
      await connection.sendNotification('exit')
      return exited
    },
  }
}
