export { http } from './http.js'
export { socket } from './socket.js'
