import { freePort } from '../listen.js'
import { writeFiles } from '../scratch.js'
import { startProcess } from './process.js'

/**
 * Configures one TLS port for each server certificate of `makeCertificates`, a port `mutual` that requires a
 * client certificate, and a port `plain` without TLS.
 */
export async function prepareNginx(folder) {
  const names = ['server', 'lasting', 'self', 'expired', 'elsewhere', 'mutual', 'plain']
  const ports = Object.fromEntries(await Promise.all(names.map(async (name) => [name, await freePort()])))
  const tls = (name, certificate = name, more = '') => `server {
    listen 127.0.0.1:${ports[name]} ssl;
    ssl_certificate ${certificate}.pem; ssl_certificate_key ${certificate}.key; ${more}
    location / { return 200 'hello $ssl_client_s_dn'; }
    location /down { return 302 http://127.0.0.1:${ports.plain}/; }
    location /mutual { return 302 https://127.0.0.1:${ports.mutual}/; }
  }`
  const temporary = ['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map(
    (kind) => `${kind}_temp_path temp;`,
  )
  writeFiles(folder, {
    'nginx.conf': `daemon off; master_process off; pid nginx.pid; events {}
http {
  access_log off; ${temporary.join(' ')}
  ${names
    .slice(0, 5)
    .map((name) => tls(name))
    .join('\n')}
  ${tls('mutual', 'server', 'ssl_client_certificate ca.pem; ssl_verify_client on;')}
  server { listen 127.0.0.1:${ports.plain}; return 301 https://localhost:${ports.server}/; }
}`,
  })
  return { ports, start: () => startProcess('nginx', ['-p', folder, '-c', 'nginx.conf', '-e', 'stderr']) }
}
