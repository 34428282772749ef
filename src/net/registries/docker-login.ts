import type { Context } from '../../engine/declaring/context.js'
import { jsonIn } from './request.js'
import { readSettings } from './settings-files.js'

export interface Login {
  user: string
  password: string
}

/** The user name that Docker stores when the password is an OAuth refresh token. */
export const TOKEN_USER = '<token>'

interface DockerConfig {
  auths?: Record<string, { auth?: string; identitytoken?: string } | null>
  credHelpers?: Record<string, string>
  credsStore?: string
}

const hostOf = (key: string): string =>
  key.replace(/^https?:\/\/|\/.*/g, '').replace(/^index\.(?=docker\.io$)/, '')

async function askHelper(
  helper: string,
  server: string,
  { project, signal }: Context,
): Promise<Login | undefined> {
  const { findProgram, runProgram } = await import('../../support/program.js')
  const scope = { platform: project.platform, basedir: project.basedir, env: project.run.env }
  const program = /^[\w.-]+$/.test(helper) ? findProgram(`docker-credential-${helper}`, scope) : undefined
  if (!program) return undefined
  const { stdout } = await runProgram(program, ['get'], { ...scope, signal, input: server })
  const { Username: user = '', Secret: password } = (jsonIn(stdout.toString()) ?? {}) as {
    Username?: string
    Secret?: string
  }
  return password ? { user, password } : undefined
}

/** Returns the credentials that `docker login` has stored for a registry. */
export async function dockerLogin(host: string, context: Context): Promise<Login | undefined> {
  const { project } = context
  const text = await readSettings(`${project.run.env.DOCKER_CONFIG || '~/.docker'}/config.json`, project)
  const { auths, credHelpers, credsStore } = (jsonIn(text ?? '') ?? {}) as DockerConfig
  const [server = host, entry] = Object.entries(auths ?? {}).find(([key]) => hostOf(key) === host) ?? []
  const helper = credHelpers?.[server] ?? credsStore
  const [user = '', ...rest] = Buffer.from(entry?.auth ?? '', 'base64')
    .toString()
    .split(':')
  const stored = entry?.identitytoken
    ? { user: TOKEN_USER, password: entry.identitytoken }
    : { user, password: rest.join(':') }
  const login = (helper ? await askHelper(helper, server, context) : undefined) ?? stored
  project.run.secrets.add(login.password, 'credential')
  return login.password ? login : undefined
}
