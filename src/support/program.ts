/** Finds and runs other programs. It loads node:child_process, so import it lazily. */
import { spawn } from 'node:child_process'
import { codeOf, GateError } from './errors.js'
import { findProgram, type ProgramScope, readVariable } from './find-program.js'
import { MAX_CONTENT_BYTES } from './limits.js'
import { killGroup, killTree } from './process-tree.js'
import { onAbort } from './timers.js'

export { findProgram, type ProgramScope }

export interface ProgramOptions extends ProgramScope {
  signal: AbortSignal
  /** The program's standard input, which is empty by default. */
  input?: string | Buffer
  /** How many bytes of each stream are kept. */
  maxBytes?: number
  /** Kills the program once it has printed more than `maxBytes`, since it may never exit. */
  stopsWhenCut?: boolean
}

export interface ProgramResult {
  /** The exit status, or null if a signal killed the program. */
  status: number | null
  killedBy: NodeJS.Signals | null
  stdout: Buffer
  stderr: Buffer
  /** The program printed more than `maxBytes`. */
  isCut: boolean
}

/** How long after the program exits a daemon that it started may keep the output pipes open. */
const LINGER_MS = 500

function quoteForCmd(argument: string): string {
  if (/["%\r\n]/.test(argument))
    throw new GateError(
      'a .cmd or .bat file cannot safely be run with ", % or a line end in its path or an argument',
    )
  return /^[\w./:@+-]+$/.test(argument) ? argument : `"${argument.replace(/\\+$/, '$&$&')}"`
}

/**
 * Returns the file and arguments to spawn. A batch file needs cmd.exe, so its arguments are quoted against
 * expansion.
 */
export function launchOf(
  file: string,
  args: readonly string[],
  scope: Omit<ProgramScope, 'basedir'>,
): { file: string; args: readonly string[]; isVerbatim: boolean } {
  if (args.some((argument) => argument.includes('\0')))
    throw new GateError('an argument cannot hold a NUL character')
  if (scope.platform !== 'win32' || !/\.(cmd|bat)$/i.test(file)) return { file, args, isVerbatim: false }
  return {
    file: readVariable(scope, 'COMSPEC') ?? 'C:\\Windows\\System32\\cmd.exe',
    args: ['/d', '/v:off', '/s', '/c', `"${[file, ...args].map(quoteForCmd).join(' ')}"`],
    isVerbatim: true,
  }
}

function capture(stream: NodeJS.ReadableStream, maxBytes: number): { bytes(): Buffer; isCut(): boolean } {
  const chunks: Buffer[] = []
  let size = 0
  stream.on('data', (chunk: Buffer) => {
    if (size < maxBytes) chunks.push(chunk)
    size += chunk.length
  })
  return { bytes: () => Buffer.concat(chunks, Math.min(size, maxBytes)), isCut: () => size > maxBytes }
}

/**
 * Runs what `findProgram` found, with no shell. When the signal aborts, the program and all that it
 * started are killed before `abort()` returns, and the promise rejects with the signal's reason.
 */
export async function runProgram(
  file: string,
  args: readonly string[],
  options: ProgramOptions,
): Promise<ProgramResult> {
  const { platform, env, basedir, signal, input, maxBytes = MAX_CONTENT_BYTES } = options
  signal.throwIfAborted()
  const launch = launchOf(file, args, options)
  const cannotRun = (error: unknown): GateError => new GateError(`${file} cannot be run (${codeOf(error)})`)
  return new Promise<ProgramResult>((resolve, reject) => {
    const child = spawn(launch.file, launch.args, {
      cwd: basedir,
      env,
      detached: platform !== 'win32',
      windowsHide: true,
      windowsVerbatimArguments: launch.isVerbatim,
    })
    child.on('error', (error) => reject(cannotRun(error)))
    const { pid } = child
    if (pid === undefined) return
    const [stdout, stderr] = [capture(child.stdout, maxBytes), capture(child.stderr, maxBytes)]
    const closePipes = (): void => [child.stdin, child.stdout, child.stderr].forEach((pipe) => pipe.destroy())
    let linger: NodeJS.Timeout | undefined
    const stopListening = onAbort(signal, () => {
      if (!linger) killTree(pid, platform)
      closePipes()
      reject(signal.reason as Error)
    })
    for (const [pipe, kept] of [[child.stdout, stdout] as const, [child.stderr, stderr] as const]) {
      pipe.on('data', () => {
        if (!options.stopsWhenCut || !kept.isCut()) return
        if (!linger) killTree(pid, platform)
        closePipes()
      })
    }
    child.stdin.on('error', () => undefined).end(input)
    child.on('exit', () => {
      killGroup(pid, platform)
      linger = setTimeout(() => setImmediate(closePipes), LINGER_MS)
    })
    child.on('close', (status, killedBy) => {
      clearTimeout(linger)
      stopListening()
      const isCut = stdout.isCut() || stderr.isCut()
      resolve({ status, killedBy, stdout: stdout.bytes(), stderr: stderr.bytes(), isCut })
    })
  }).catch((error: unknown) => {
    // `spawn` throws some failures, such as a damaged .exe, instead of emitting them.
    throw (error as NodeJS.ErrnoException).syscall === 'spawn' ? cannotRun(error) : error
  })
}
