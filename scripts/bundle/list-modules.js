// Reads what ncc bundled from the webpack compilation that it returns.

/** ncc leaves an import that it cannot resolve to be required at run time, and gives it a module of this name. */
const NOT_FOUND = /@@notfound\.js\?(.*)/

const isInPackage = ({ resource = '' }) => resource.includes('node_modules')

/**
 * `files` are those whose code is in the bundle. `unresolved` are antgate's own imports that are missing from the
 * bundle. Those of packages are not listed, since they are optional drivers such as pg-native.
 */
export function listModules({ chunks, chunkGraph, moduleGraph }) {
  const modules = [...chunks]
    .flatMap((chunk) => chunkGraph.getChunkModules(chunk))
    .flatMap((module) => module.modules ?? module)
    .filter(({ resource }) => resource)
  return {
    files: modules.map(({ resource }) => resource).filter((file) => !NOT_FOUND.test(file)),
    unresolved: modules.flatMap((module) => {
      const name = NOT_FOUND.exec(module.resource)?.[1]
      return name && !isInPackage(moduleGraph.getIssuer(module)) ? name : []
    }),
  }
}
