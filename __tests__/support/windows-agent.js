// Runs on Windows on behalf of windows.js: it calls the functions of run.js there, and sends back their
// results. Under Wine, Node cannot use the pipes of a Linux process, so the two communicate over a socket.
import net from 'node:net'
import readline from 'node:readline'
import { killLeftoverProcesses, runAction, runCli, startNode } from './run.js'

function signal(pid, name) {
  try {
    return process.kill(pid, name)
  } catch (error) {
    if (error.code === 'ESRCH') return false
    throw error
  }
}

const CALLS = { runAction, runCli, runNode: (args, options) => startNode(args, options).done, signal }

const socket = net.connect(Number(process.argv[2]), '127.0.0.1')
socket.on('close', () => {
  killLeftoverProcesses()
  process.exit()
})

for await (const line of readline.createInterface(socket)) {
  const { id, name, args } = JSON.parse(line)
  Promise.resolve()
    .then(() => CALLS[name](...args))
    .then(
      (value) => ({ id, value }),
      (error) => ({ id, error: error.stack }),
    )
    .then((reply) => socket.write(`${JSON.stringify(reply)}\n`))
}
