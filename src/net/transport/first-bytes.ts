import type net from 'node:net'

/** A SETTINGS frame on stream 0, with which an HTTP/2 server greets. */
const HTTP2_GREETING = /^0000..040000000000/
const INTERIM_ANSWERS = /^(HTTP\/1\.\d 1\d\d\b.*?\r\n\r\n)*(HTTP\/1\.\d 100\b)?/s

/**
 * Sees the start of an answer before undici does. Undici hangs up on a 100 Continue that it did not ask for, and
 * skips any other interim answer, so each becomes a 102.
 */
export function watchFirstBytes(socket: net.Socket): { isHttp2: boolean } {
  const seen = { isHttp2: false }
  socket.on('readable', function look() {
    const bytes = socket.read() as Buffer | null
    if (!bytes) return
    seen.isHttp2 ||= HTTP2_GREETING.test(bytes.toString('hex', 0, 9))
    const [interim = ''] = INTERIM_ANSWERS.exec(bytes.toString('latin1', 0, 1024)) ?? []
    const mended = interim.replace(/^(HTTP\/1\.\d) 100/gm, '$1 102')
    if (mended === interim) socket.off('readable', look)
    else bytes.write(mended, 'latin1')
    socket.unshift(bytes)
  })
  return seen
}
