import { type Manifest, Undetermined } from './manifest.js'
import { computedAt, literalOf, type Token, tokensOf } from './tokens.js'

const SYNTAX = [
  /(?<comment>#.*)/,
  /(?:~[a-zA-Z])?(?:"""[^]*?"""|'''[^]*?''')/,
  /"(?:\\[^]|#\{[^{}]*\}|#(?!\{)|[^"\\#])*"|'(?:\\[^]|[^'\\])*'/,
  /~[a-zA-Z](?:\([^)]*\)|\[[^\]]*\]|\{[^}]*\}|<[^>]*>|\|[^|]*\||\/(?:\\.|[^/\\])*\/)/,
  // A character literal such as ?", a module attribute, or a keyword key.
  /(?<!\w)\?\\?\S|@\w+|\w+:(?=\s)/,
]

/** Returns the value of a module attribute, which must be set exactly once and outside any block. */
function attributeOf(tokens: Token[], use: Token): string {
  const settings: { index: number; depth: number }[] = []
  let depth = 0
  for (const [index, { text, isFirst }] of tokens.entries()) {
    const [before, next] = [tokens[index - 1]?.text, tokens[index + 1]]
    if (before !== ':') depth += Number(text === 'do' || text === 'fn') - Number(text === 'end')
    if (text === use.text && next && !next.isFirst && /^(?!(end|do)$)[\w"'(@~]/.test(next.text))
      settings.push({ index, depth: isFirst && before !== 'do:' ? depth : Infinity })
  }
  const last = settings.at(-1)
  const [value, after] = last ? tokens.slice(last.index + 1) : []
  const isPlain = settings.length === 1 && last?.depth === 1 && after?.isFirst && !/^[<|]/.test(after.text)
  const version = isPlain ? literalOf(value) : undefined
  if (version === undefined) throw computedAt((value ?? use).line)
  return version
}

export async function mixVersion(manifest: Manifest): Promise<string | undefined> {
  const tokens = tokensOf(await manifest.text(), SYNTAX)
  const heads = [...tokens.entries()].filter(
    ([index, { text }]) => text === 'project' && tokens[index - 1]?.text === 'def',
  )
  const [start, head] = heads.at(-1) ?? []
  if (start === undefined || !head) throw new Undetermined('it has no function named project')
  let index = start + 1
  while (/^([(),]|do:?)$/.test(tokens[index]?.text ?? '')) index++
  if (heads.length > 1 || tokens[index]?.text !== '[') throw computedAt(head.line)
  let found: Token[] | undefined
  for (let depth = 1; depth > 0 && ++index < tokens.length;) {
    const text = tokens[index]?.text ?? ''
    depth += Number(/^[([{]$/.test(text)) - Number(/^[)\]}]$/.test(text))
    if (depth === 1 && text === 'version:') found ??= tokens.slice(index + 1, index + 3)
  }
  // The first of two equal keys wins, so appending with `++` cannot change the version, but a `|>` pipeline can.
  const piped = tokens.slice(index).find(({ text }) => /^(\||end|defp?)$/.test(text))
  if (piped?.text === '|') throw computedAt(piped.line)
  const [value, after] = found ?? []
  if (!value) return undefined
  const version = value.text.startsWith('@') ? attributeOf(tokens, value) : literalOf(value)
  if (version === undefined || !/^[,\]]$/.test(after?.text ?? '')) throw computedAt(value.line)
  return version
}
