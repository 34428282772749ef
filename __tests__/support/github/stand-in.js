// Runs antgate against the stand-in for GitHub in server.js.
import path from 'node:path'
import { expect } from 'vitest'
import { evaluate } from '../../../src/index.ts'
import { startAction, startCli } from '../run.js'
import { scratch } from '../scratch.js'
import { TOKEN } from './records.js'
import { serveGitHub } from './server.js'

/** Serves `repo`, and gives the ways to run antgate against it. */
export async function startGitHub(repo = {}) {
  const { violations, workflowEnv, ...server } = await serveGitHub(repo)

  /** A run that strays from the description fails its test, whatever it went on to say. */
  const checked = (started) => ({
    ...started,
    done: started.done.then((ended) => {
      if (violations.length > 0) throw new Error(`against GitHub's description: ${violations.join('; ')}`)
      return ended
    }),
  })
  return {
    ...server,
    start: (inputs, { env, ...options } = {}) =>
      checked(
        startAction(
          { token: TOKEN, ...(typeof inputs === 'string' ? { condition: inputs } : inputs) },
          { ...options, env: { ...workflowEnv, ...env } },
        ),
      ),
    /** In this process, with the library's options. */
    evaluate(source, { env, event = {}, cwd, ...options } = {}) {
      const folder = scratch({ 'event.json': JSON.stringify(event) })
      const step = {
        GITHUB_ACTIONS: 'true',
        GITHUB_EVENT_PATH: path.join(folder, 'event.json'),
        PATH: process.env.PATH,
      }
      const settings = {
        token: TOKEN,
        workingDirectory: cwd ?? folder,
        env: { ...step, ...workflowEnv, ...env },
      }
      return checked({ done: evaluate(source, { ...settings, ...options }) }).done
    },
    startCli: (args, { env, ...options } = {}) =>
      checked(startCli(args, { ...options, env: { GITHUB_API_URL: server.url, ...env } })),
  }
}

/** Starts a stand-in for the time of `use`. */
export async function withGitHub(repo, use) {
  const github = await startGitHub(repo)
  try {
    return await use(github)
  } finally {
    await github.close()
  }
}

/** Runs the action once. The result also has the `requests` that it made. */
export const ask = (repo, inputs, options) =>
  withGitHub(repo, async ({ start, requests }) => ({ ...(await start(inputs, options).done), requests }))

/** As `ask`, but in this process, which is far cheaper. The result is the library's report. */
export const judge = (repo, source, options) =>
  withGitHub(repo, async ({ evaluate, requests }) => ({ ...(await evaluate(source, options)), requests }))

/** What a report must match. Only the `warning`, where one is given, may have been raised. */
export const verdict = (result, reason = '', warning) => ({
  result,
  reason: expect.stringContaining(reason),
  warnings: warning ? [expect.stringContaining(warning)] : [],
})

/** Waits on a condition, and calls `change` once the log shows that an attempt has found `seen`. */
export const askWhile = (repo, condition, seen, change, options) =>
  withGitHub(repo, async ({ start, requests }) => {
    const step = start({ condition, wait: '50s', interval: '50ms' }, options)
    await step.logged(seen)
    await change(requests)
    return { ...(await step.done), requests }
  })
