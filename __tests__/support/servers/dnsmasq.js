import { startProcess } from './process.js'

/** It answers for .test from `records`, which are its own flags, and forwards nothing. */
export const startDnsmasq = (port, records, address = '127.0.0.1') =>
  startProcess('dnsmasq', [
    '--no-daemon',
    '--conf-file=/dev/null',
    '--no-resolv',
    '--no-hosts',
    '--bind-interfaces',
    `--listen-address=${address}`,
    `--port=${port}`,
    '--local=/test/',
    ...records.map((record) => `--${record}`),
  ])
