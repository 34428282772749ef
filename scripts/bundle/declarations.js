import fs from 'node:fs'
import path from 'node:path'
import ts from 'typescript'

/** The .d.ts texts of src/index.ts and of the files that its types import, by file name. */
export function declarations(root) {
  const { config } = ts.readConfigFile(path.join(root, 'tsconfig.json'), ts.sys.readFile)
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, root)
  const found = new Map()
  const visit = (name) => {
    if (found.has(name)) return
    const source = fs.readFileSync(path.join(root, 'src', `${name}.ts`), 'utf8')
    const { outputText } = ts.transpileDeclaration(source, {
      compilerOptions: { ...options, stripInternal: true },
    })
    found.set(name, outputText)
    for (const [, relative] of outputText.matchAll(/from '(\..*)\.js'/g))
      visit(path.posix.join(name, '..', relative))
  }
  visit('index')
  return found
}
