import { minifySync } from 'rolldown/utils'

const escape = (character) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`

/** Start-up time goes with size, and ncc's own minifier leaves the lazy chunks as they are. */
export function minify(name, text) {
  // V8 compiles a function in parentheses at once. An arrow it skims first, and parses again when it is called.
  const eager = text.replace(/^(\/\*+\/ )\((\(.*\)) => \{( \/\/ webpackBootstrap)?$/gm, '$1(function$2 {')
  if (name === 'index.js' && eager === text)
    throw new Error("scripts/bundle/minify.js no longer finds the wrappers of modules in ncc's output")
  // Some libraries tell their errors apart by the names of classes.
  const keepNames = { class: true, function: name !== 'index.js' }
  const { code, errors } = minifySync(name, eager, {
    module: false,
    compress: { keepNames },
    mangle: { keepNames },
  })
  if (errors.length > 0) throw new Error(`${name}: ${errors[0].message}`)
  // One character beyond ASCII would make V8 hold, and scan, the whole source at two bytes each.
  const ascii = code.replace(/(?<!\\)[\x80-\uffff]/g, escape)
  return ascii.length < code.length * 1.1 ? ascii : code
}
