/** The rarely used features of `<property>`. They are loaded on demand, to keep start-up fast. */
import fs from 'node:fs'
import os from 'node:os'
import v8 from 'node:v8'
import { decodeText } from '../../support/decode.js'
import { GateError } from '../../support/errors.js'
import { pathRules } from '../../support/paths.js'
import { parseDocument } from '../../syntax/xml/document.js'

/** The XML form of Java's properties files. */
export function xmlEntries(bytes: Buffer, shownName: string): Map<string, string> {
  const text = decodeText(bytes)
  const root = parseDocument(text, shownName)
  const notProperties = new GateError(
    `${shownName} is not in Java's XML format for properties, with its DOCTYPE; <xmlproperty> reads any XML`,
  )
  if (root.name !== 'properties' || !/<!DOCTYPE\s+properties\s/.test(text)) throw notProperties
  const entries = new Map<string, string>()
  for (const node of root.nodes) {
    if (node.kind !== 'element' || node.name === 'comment') continue
    const key = node.attributes.get('key')
    if (node.name !== 'entry' || key === undefined) throw notProperties
    entries.set(key, node.nodes.map((each) => ('text' in each ? each.text : '')).join(''))
  }
  return entries
}

/** Ant reports the JVM's heap here, and antgate reports Node's. */
export function runtimeStats(): Record<string, number> {
  const heap = v8.getHeapStatistics()
  return {
    availableProcessors: os.availableParallelism(),
    freeMemory: heap.total_heap_size - heap.used_heap_size,
    maxMemory: heap.heap_size_limit,
    totalMemory: heap.total_heap_size,
  }
}

/** Returns the relative path from a folder to a file, after resolving symlinks in the parts that exist. */
export function relativeLocation(from: string, to: string, platform: NodeJS.Platform): string {
  const rules = pathRules(platform)
  function canonical(file: string): string {
    const parent = rules.dirname(file)
    if (fs.existsSync(file)) return fs.realpathSync(file)
    return parent === file ? file : rules.join(canonical(parent), rules.basename(file))
  }
  return rules.relative(canonical(from), canonical(to))
}
