// Sets outputs and state in the format that GitHub documents. `setOutput` and `saveState` of @actions/core do the same,
// but load node:crypto for a random delimiter, which adds about 15 ms to every run.
import fs from 'node:fs'
import { EOL } from 'node:os'
import { stdout } from '../shell/output.js'

/** Without the variable, as when the action is run by hand, the older workflow command is printed. */
function write(variable: string, command: string, name: string, value: string): void {
  const file = process.env[variable]
  if (!file) {
    const property = name.replace(/[%\r\n:,]/g, encodeURIComponent)
    return stdout.writeLines([
      `::${command} name=${property}::${value.replace(/[%\r\n]/g, encodeURIComponent)}`,
    ])
  }
  // A delimiter that the text does not contain cannot end it early, so it need not be secret.
  let delimiter = 'ghadelimiter_antgate'
  while (name.includes(delimiter) || value.includes(delimiter)) delimiter += delimiter
  // The runner creates the file, so a missing one is an error.
  fs.accessSync(file)
  fs.appendFileSync(file, `${name}<<${delimiter}${EOL}${value}${EOL}${delimiter}${EOL}`)
}

export const setOutput = (name: string, value: string): void =>
  write('GITHUB_OUTPUT', 'set-output', name, value)

export const saveState = (name: string, value: string): void =>
  write('GITHUB_STATE', 'save-state', name, value)
