/** Most of these words also count at the end of a longer word, as in PGPASSWORD. */
const CREDENTIAL_WORD =
  /(pass(word|wd|_?phrase|code)s?|secrets?|token|credentials?|(api|private|access|ssh|store)_?(key|pass))(_|$)|(^|_)(pwd|pass|creds|webhook|authorization)(_|$)/
/** These words count only at the end of a name. Elsewhere they are ordinary, as in AUTH_MODE. */
const LAST_WORD = /(^|_)(pw|pat|jwt|auth|cookie|(pg|db|key)pass|auth_config)$/
const ANY_KEY = /_key$/
const ORDINARY_KEY =
  /(cache|restore|pub|public|primary|foreign|sort|partition|project|issue|jira|object|s_3|routing|idempotency|lookup|hash|matrix|config)_key$/
/** Matches names that describe a credential without holding one, such as TOKEN_FILE. */
const METADATA_NAME =
  /_(file|path|dir|name|type|source|length|ttl|expiry|count|limit|rate|ratio|threshold|percent|required|enabled)$|^(pwd|(first|second|tests|checks|all)_pass)$/

/** Converts `dbPassword`, `DB_PASSWORD` and `db.password` alike to `db_password`. */
const snakeCase = (name: string): string =>
  name
    .replace(/[^A-Za-z\d]+|(?<=[a-z])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])|(?<=[A-Za-z])(?=\d)/g, '_')
    .toLowerCase()

/** Whether a variable, property, field or parameter of this name is likely to hold a credential. */
export function isCredentialName(name: string): boolean {
  // This fast path rejects nearly every name, which matters because every environment variable is tested at start-up.
  if (!/pa[st]|pw|secret|token|cred|key|auth|jwt|cookie|webhook/i.test(name)) return false
  const words = snakeCase(name)
  if (METADATA_NAME.test(words)) return name === 'pwd' || name === 'Pwd'
  const unnumbered = words.replace(/_+\d+$/, '')
  return (
    CREDENTIAL_WORD.test(words) ||
    LAST_WORD.test(unnumbered) ||
    name === 'KEY' ||
    (ANY_KEY.test(unnumbered) && !ORDINARY_KEY.test(unnumbered))
  )
}
