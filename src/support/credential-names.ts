/** Each may end a longer word, as in PGPASSWORD. */
const CREDENTIAL_WORD =
  /(pass(word|wd|_?phrase|code)s?|secrets?|token|credentials?|(api|private|access|ssh|store)_?(key|pass))(_|$)|(^|_)(pwd|pass|creds|webhook|authorization)(_|$)/
/** Elsewhere in a name these are ordinary, as in AUTH_MODE. */
const LAST_WORD = /(^|_)(pw|pat|jwt|auth|cookie|(pg|db|key)pass|auth_config)$/
const ANY_KEY = /_key$/
const ORDINARY_KEY =
  /(cache|restore|pub|public|primary|foreign|sort|partition|project|issue|jira|object|s_3|routing|idempotency|lookup|hash|matrix|config)_key$/
/** The name tells something about a credential, and holds none. */
const ABOUT_ONE =
  /_(file|path|dir|name|type|source|length|ttl|expiry|count|limit|rate|ratio|threshold|percent|required|enabled)$|^(pwd|(first|second|tests|checks|all)_pass)$/

/** `dbPassword`, `DB_PASSWORD` and `db.password` are all `db_password`. */
const snakeCase = (name: string): string =>
  name
    .replace(/[^A-Za-z\d]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=[A-Za-z])(?=\d)/g, '_')
    .toLowerCase()

/** Whether a variable, property, field or parameter of this name is likely to hold a credential. */
export function isCredentialName(name: string): boolean {
  // Nearly every name stops here, and all those of the environment are asked about at each start.
  if (!/pa[st]|pw|secret|token|cred|key|auth|jwt|cookie|webhook/i.test(name)) return false
  const words = snakeCase(name)
  if (ABOUT_ONE.test(words)) return name === 'pwd' || name === 'Pwd'
  const unnumbered = words.replace(/_+\d+$/, '')
  return (
    CREDENTIAL_WORD.test(words) ||
    LAST_WORD.test(unnumbered) ||
    name === 'KEY' ||
    (ANY_KEY.test(unnumbered) && !ORDINARY_KEY.test(unnumbered))
  )
}
