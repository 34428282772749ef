import { expect, it } from 'vitest'
import { evaluate } from '../../src/index.ts'

const everythingAbout = async (source) => JSON.stringify(await evaluate(source, { env: {} }))

it.each(['app:s3cr3t@tcp(db:3306)/app', 'app:s3cr3t@db:5432/app', ':s3cr3t@localhost'])(
  'hides the password in %s where the condition never ran',
  async (address) => {
    expect(await everythingAbout(`false and mysql('${address}')`)).not.toContain('s3cr3t')
    expect(await everythingAbout(`mysql('${address}') oops`)).not.toContain('s3cr3t')
  },
)

it("shows an image's tag", async () => {
  expect(await everythingAbout("'node:20@sha256:12ab' == ''")).toContain('node:20@sha256')
})
