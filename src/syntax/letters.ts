// Character classes for regular expressions with the `u` flag. `\p{L}` would add milliseconds to every start.

/** The characters that can start an XML 1.0 name, except the colon and the zero-width joiners. */
export const LETTERS =
  'A-Za-z_\\xc0-\\xd6\\xd8-\\xf6\\xf8-\\u02ff\\u0370-\\u037d\\u037f-\\u1fff\\u2070-\\u218f\\u2c00-\\u2fef' +
  '\\u3001-\\ud7ff\\uf900-\\ufdcf\\ufdf0-\\ufefe\\uff00-\\ufffd\\u{10000}-\\u{effff}'

/** The characters that can continue an XML 1.0 name, except the dot. */
export const NAME_CHARACTERS = `\\u0300-\\u036f0-9\\xb7\\u203f\\u2040\\-${LETTERS}`
