import { startProcess } from './process.js'

/** Starts a DNS server for .test that forwards nothing. `records` are dnsmasq flags without their dashes. */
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
