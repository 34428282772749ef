// What the gate tables cannot hold, as it depends on the system or on there being no Ant.
import { describe, expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'
import { scratch } from '../support/scratch.js'

const ask = (source) => evaluate(source, { env: { PATH: '' }, workingDirectory: scratch() })

describe('os', () => {
  const otherName = { linux: 'Ubuntu', darwin: 'macOS', win32: 'Windows' }[process.platform]

  it.each([`not os(arch='${process.arch}')`, `not os(name='${otherName}')`])(
    "doubts %s, which spells this system as Java doesn't",
    async (source) => {
      expect(await ask(source)).toMatchObject({
        result: 'true',
        warnings: [expect.stringContaining("Java's is")],
      })
    },
  )

  it.each([
    "not os(arch='sparc') and not os(name='Windows 95')",
    "os(arch='x86_64') or os(arch='amd64') or os(arch='arm64') or os(arch='aarch64')",
  ])('has no doubt about %s', async (source) => {
    expect(await ask(source)).toMatchObject({ result: 'true', warnings: [] })
  })
})

describe('a script', () => {
  const catching = (pattern) =>
    ask(
      `<scriptcondition language="javascript">try { 'le'.matches('${pattern}'); false } catch (e) { true }</scriptcondition>`,
    )

  it('may catch the failure of a pattern that Java rejects too', async () => {
    expect((await catching('(')).result).toBe('true')
  })

  it("cannot catch antgate's refusal of one that Java takes", async () => {
    expect(await catching('(?:(l)|e)+\\\\1')).toMatchObject({
      result: 'error',
      reason: expect.stringContaining('Ant'),
    })
  })
})
