const TYPOGRAPHIC_CHARACTERS: [RegExp, string][] = [
  [/^[‘’‚‛`´]/, "found a curly or slanted quote; type a straight ' instead"],
  [/^[“”„‟«»]/, 'found a curly quote; type a straight " instead'],
  [/^[\u00a0\u202f\u2007]/, 'found a no-break space; type an ordinary space instead'],
  [/^[\u2000-\u200a\u3000]/, 'found a typographic space; type an ordinary space instead'],
  [/^[\u200b-\u200f\u2060\ufeff]/, 'found an invisible character; delete it, or type the line again'],
  [/^[‐-―−]/, 'found a typographic dash; type - instead'],
  [/^[≠≤≥]/, 'found a typographic sign; type !=, <= or >= instead'],
]

export const LEFTOVER_WORKFLOW_EXPRESSION =
  'found a leftover ${{ … }}, which only a workflow file expands; ' +
  'type the name alone, as in github.ref_name, or ${github.ref_name} in XML and double quotes'

/**
 * Returns advice if the text at `offset` is a typographic character from an editor or a web page, or a leftover
 * `${{`.
 */
export function findTypographyError(text: string, offset: number): string | undefined {
  const rest = text.slice(offset, offset + 3)
  return rest === '${{'
    ? LEFTOVER_WORKFLOW_EXPRESSION
    : TYPOGRAPHIC_CHARACTERS.find(([pattern]) => pattern.test(rest))?.[1]
}

export function describeCharacter(text: string, offset: number): string {
  const point = text.codePointAt(offset) ?? 0
  const character = String.fromCodePoint(point)
  return !/[!-~\xa1-\u024f\u2010-\u2027]/.test(character)
    ? `U+${point.toString(16).toUpperCase().padStart(4, '0')}`
    : `'${character}'`
}
