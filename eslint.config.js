import { pathToFileURL } from 'node:url'
import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import typescript from 'typescript-eslint'

/** Imports point only down this list; the names in one row may import each other. */
const LAYERS = [
  ['action', 'cli', 'index', 'bundle'],
  ['gate', 'registry'],
  ['report'],
  ['conditions', 'resources', 'tasks'],
  ['engine'],
  ['syntax'],
  ['support'],
]

/** Covers `import`, `export … from` and `import()`, which no-restricted-imports misses. */
const importDirection = {
  meta: { schema: [] },
  create(context) {
    const folderOf = (url) => url.href.slice(new URL('src/', import.meta.url).href.length).split(/[/.]/)[0]
    const rowOf = (folder) => LAYERS.findIndex((row) => row.includes(folder))
    const file = pathToFileURL(context.filename)
    const own = folderOf(file)
    function check({ source }) {
      const name = source?.value
      if (typeof name !== 'string') return
      if (name.startsWith('@actions/core') && own !== 'action') {
        context.report({ node: source, message: 'Only src/action may import @actions/core.' })
      }
      const other = name.startsWith('.') ? folderOf(new URL(name, file)) : own
      if (rowOf(other) < rowOf(own)) {
        context.report({
          node: source,
          message: `src/${own} may not import src/${other}, which is above it.`,
        })
      }
    }
    return {
      Program(node) {
        if (rowOf(own) < 0)
          context.report({ node, message: `src/${own} is in no layer of eslint.config.js.` })
      },
      ImportDeclaration: check,
      ImportExpression: check,
      ExportAllDeclaration: check,
      ExportNamedDeclaration: check,
    }
  },
}

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node } },
  {
    files: ['src/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true, tsconfigRootDir: import.meta.dirname } },
    plugins: { antgate: { rules: { 'import-direction': importDirection } } },
    rules: {
      'antgate/import-direction': 'error',
      '@typescript-eslint/no-non-null-assertion': 'error',
      eqeqeq: 'error',
    },
  },
)
