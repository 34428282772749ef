// The ESLint rule that keeps imports under src/ one-way. docs/architecture.md has the same table.
import fs from 'node:fs'
import path from 'node:path'

/** Imports point only down this list, or along a row where that makes no circle. */
const ROWS = [
  ['action', 'cli', 'index', 'bundle', 'shell'],
  ['editor'],
  ['workflows'],
  ['gate', 'registry'],
  ['report'],
  ['tasks'],
  ['conditions', 'values'],
  ['resources'],
  ['github', 'git', 'net', 'java'],
  ['engine'],
  ['syntax'],
  ['support'],
]
const FIRST_ROW_WITHOUT_ELEMENTS = ROWS.findIndex((row) => row.includes('github'))
const DECLARERS = ['define', 'condition', 'valueFunction', 'task', 'part']

const SOURCE = path.join(import.meta.dirname, '..', 'src')
const slashed = (name) => name.replaceAll('\\', '/')
const topOf = (file) => file.split(/[/.]/)[0]
const rowOf = (file) => ROWS.findIndex((row) => row.includes(topOf(file)))
const targetOf = (file, name) => path.posix.join(file, '..', name).replace(/\.js$/, '.ts')

/** The folders, or files, at which two paths part. `a/b/c.ts` and `a/d.ts` part at `a/b` and `a/d.ts`. */
function parting(...files) {
  const [from, to] = files.map((file) => file.split('/'))
  const depth = from.findIndex((part, index) => part !== to[index]) + 1
  return [from, to].map((parts) => parts.slice(0, depth).join('/'))
}

/** For each folder and file, those beside it that it imports from. */
function readGraph() {
  const graph = new Map()
  for (const file of fs.readdirSync(SOURCE, { recursive: true }).map(slashed)) {
    const text = file.endsWith('.ts') ? fs.readFileSync(path.join(SOURCE, file), 'utf8') : ''
    for (const [, name] of text.matchAll(/(?:from |import |import\(\s*)'(\.[^']*)'/g)) {
      const target = targetOf(file, name)
      // An import that points up is reported by itself, and not again as a circle at every other.
      if (rowOf(target) < rowOf(file)) continue
      const [from, to] = parting(file, target)
      graph.set(from, (graph.get(from) ?? new Set()).add(to))
    }
  }
  return graph
}

let graph

/** The shortest chain of imports that leads back, if there is one. */
function circleThrough(from, to) {
  graph ??= readGraph()
  const chains = new Map([[to, [from, to]]])
  for (const [place, chain] of chains) {
    if (place === from) return chain
    for (const next of graph.get(place) ?? []) if (!chains.has(next)) chains.set(next, [...chain, next])
  }
  return undefined
}

function problemOf(file, name, imported, isLazy) {
  if (name.startsWith('@actions/core') && topOf(file) !== 'action')
    return 'Only src/action may import @actions/core.'
  if (!name.startsWith('.')) return undefined
  const target = targetOf(file, name)
  if (rowOf(target) < rowOf(file))
    return `src/${topOf(file)} may not import src/${topOf(target)}, which is above it.`
  const declares = target.endsWith('/definition.ts') && imported.some((each) => DECLARERS.includes(each))
  if (declares && rowOf(file) >= FIRST_ROW_WITHOUT_ELEMENTS)
    return `src/${topOf(file)} may not declare an element.`
  const circle = circleThrough(...parting(file, target))
  // The files of one mechanism may need each other's types, but a declaration and its logic may not.
  if (circle?.some((place) => isLazy || !place.endsWith('.ts')))
    return `This closes a circle: ${circle.join(' → ')}.`
  return undefined
}

/** Covers `import`, `export … from` and `import()`, which no-restricted-imports misses. */
export const importDirection = {
  meta: { schema: [] },
  create(context) {
    const file = slashed(path.relative(SOURCE, context.filename))
    function check({ type, source, specifiers = [] }) {
      if (typeof source?.value !== 'string') return
      const imported = specifiers.map((each) => each.imported?.name)
      const message = problemOf(file, source.value, imported, type === 'ImportExpression')
      if (message) context.report({ node: source, message })
    }
    return {
      Program(node) {
        if (rowOf(file) < 0)
          context.report({ node, message: `src/${topOf(file)} is in no row of scripts/import-rule.js.` })
      },
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    }
  },
}
