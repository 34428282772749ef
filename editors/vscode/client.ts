// Starts the language server that is packaged with the extension. The server decides which files hold gates.
import { type ExtensionContext, workspace } from 'vscode'
import { LanguageClient, TransportKind } from 'vscode-languageclient/node'

const DOCUMENTS = [
  { scheme: 'file', language: 'yaml' },
  { scheme: 'file', language: 'github-actions-workflow' },
  { scheme: 'file', language: 'antgate' },
  { scheme: 'untitled', language: 'antgate' },
]

let client: LanguageClient | undefined

export async function activate(context: ExtensionContext): Promise<void> {
  // The checker compares a gate's paths with the files that exist, and reads other workflows and gates.
  const fileEvents = [
    workspace.createFileSystemWatcher('**/*', false, true, false),
    workspace.createFileSystemWatcher('**/*.{yml,yaml,gate}', true, false, true),
  ]
  context.subscriptions.push(...fileEvents)
  client = new LanguageClient(
    'antgate',
    { module: context.asAbsolutePath('dist/cli.js'), args: ['lsp'], transport: TransportKind.stdio },
    { documentSelector: DOCUMENTS, synchronize: { fileEvents } },
  )
  await client.start()
}

export async function deactivate(): Promise<void> {
  if (client?.isRunning()) await client.stop()
}
