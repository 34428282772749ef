/**
 * As it loads, @actions/github parses the event file and the proxy settings of the process, and prints or throws
 * if it dislikes them. They are hidden from when this module loads until `restoreVariables`; modules load
 * without a pause, so no other code sees them gone.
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
