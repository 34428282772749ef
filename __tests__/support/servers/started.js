/**
 * A script for the input `start`. It serves its environment on the port in its first argument, and logs each
 * request.
 */
export const SERVER = `
const fs = require('node:fs')
process.on('SIGTERM', () => process.exit(fs.writeFileSync('asked-to-stop', '')))
require('node:http')
  .createServer((request, response) => {
    console.log('asked for ' + request.url)
    response.end(JSON.stringify({ ...process.env, pid: process.pid, ppid: process.ppid }))
  })
  .listen(process.argv[2], '127.0.0.1')
`
