// For character classes of Unicode-aware patterns. `\p{L}` would cost milliseconds at every start.

/** What XML 1.0 lets a name start with, less the colon and the invisible joiners. */
export const LETTERS =
  'A-Za-z_\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u2070-\\u218f\\u2c00-\\u2fef' +
  '\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufefe\\uff00-\\ufffd\\u{10000}-\\u{effff}'

/** What it lets a name go on with, less the dot. */
export const NAME_CHARACTERS = `\\u0300-\\u036f0-9\\xb7\\u203f\\u2040\\-${LETTERS}`
