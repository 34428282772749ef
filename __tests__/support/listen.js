import net from 'node:net'

/** Starts a server on loopback. `close` also ends its connections. */
export async function listen(server, { port = 0, host = '127.0.0.1' } = {}) {
  const sockets = new Set()
  server.on('connection', (socket) => {
    sockets.add(socket)
    socket.on('close', () => sockets.delete(socket)).on('error', () => {})
  })
  await new Promise((resolve, reject) => server.once('error', reject).listen(port, host, resolve))
  const bound = server.address().port
  return {
    port: bound,
    url: `http://${host.includes(':') ? `[${host}]` : host}:${bound}`,
    close() {
      for (const socket of sockets) socket.destroy()
      return new Promise((resolve) => server.close(resolve))
    },
  }
}

/** A loopback port that nothing listens on. */
export async function freePort() {
  const { port, close } = await listen(net.createServer())
  await close()
  return port
}
