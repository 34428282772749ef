/**
 * When it is imported, @actions/github reads these variables. It prints to stdout if the event file is missing, and
 * throws if that file or a URL is malformed. So the variables are unset from the import of this module until
 * `restoreVariables`. Static imports run synchronously, so no other code sees the change.
 */
const hidden = new Map<string, string>()

for (const name of ['GITHUB_EVENT_PATH', 'GITHUB_API_URL', 'https_proxy', 'HTTPS_PROXY']) {
  const value = process.env[name]
  if (value !== undefined) hidden.set(name, value)
  delete process.env[name]
}

export function restoreVariables(): void {
  for (const [name, value] of hidden) process.env[name] = value
}
