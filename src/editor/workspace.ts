// The files as the editor has them: an open document counts instead of what is on disk.
import fs from 'node:fs'
import path from 'node:path'
import { fileURLToPath } from 'node:url'
import type { TextDocument } from 'vscode-languageserver-textdocument'
import type { Source } from '../support/position.js'
import { makeSource } from '../syntax/parse.js'
import { readSource, Repository, rootOf } from '../workflows/check/repository.js'

/** Undefined for a document that is no file, such as an old version in a diff. A new gate gets a made-up path. */
function pathOf({ uri, languageId }: TextDocument): string | undefined {
  if (uri.startsWith('untitled:') && languageId === 'antgate') return path.resolve('untitled.gate')
  try {
    return fileURLToPath(uri)
  } catch {
    return undefined
  }
}

export interface OpenFile {
  file: string
  source: Source
  repository: Repository
}

export class Workspace {
  /** An unchanged file keeps its Source object, by which the repository caches its parsed YAML. */
  private readonly sources = new Map<string, { stamp: string; source: Source }>()

  constructor(private readonly documents: { all(): TextDocument[] }) {}

  open(document: TextDocument): OpenFile | undefined {
    const file = pathOf(document)
    if (file === undefined) return undefined
    const open = new Map(this.documents.all().map((each) => [pathOf(each), each]))
    const repository = new Repository(rootOf(path.dirname(file)), (other) =>
      this.read(other, open.get(other)),
    )
    return { file, source: this.read(file, document), repository }
  }

  private read(file: string, document: TextDocument | undefined): Source {
    const stamp = document?.getText() ?? String(fs.statSync(file, { bigint: true }).ctimeNs)
    const cached = this.sources.get(file)
    if (cached?.stamp === stamp) return cached.source
    const source = document ? makeSource(stamp, file) : readSource(file)
    this.sources.set(file, { stamp, source })
    return source
  }
}
