/** The inputs from which Java's OS names are derived. Tests pass in the values of other systems. */
export interface Machine {
  platform: NodeJS.Platform
  arch: string
  /** The kernel's release, as `os.release()` gives it. */
  release: string
  /** The product's name, as `os.version()` gives it, which distinguishes Windows Server from Windows. */
  product: string
}

/** Java's `os.name`, `os.arch` and `os.version`. */
export interface JavaOs {
  name: string
  arch: string
  version: string
}

const NAMES: Partial<Record<NodeJS.Platform, string>> = {
  linux: 'Linux',
  android: 'Linux',
  darwin: 'Mac OS X',
  aix: 'AIX',
  freebsd: 'FreeBSD',
  netbsd: 'NetBSD',
  openbsd: 'OpenBSD',
  sunos: 'SunOS',
}

const FIRST_WINDOWS_11_BUILD = 22_000

function windowsName({ product, release }: Machine): string {
  const server = /Server \d{4}( R2)?/.exec(product)
  if (server) return `Windows ${server[0]}`
  return Number(release.split('.')[2]) >= FIRST_WINDOWS_11_BUILD ? 'Windows 11' : 'Windows 10'
}

function javaArch({ platform, arch }: Machine): string {
  if (arch === 'x64') return platform === 'darwin' ? 'x86_64' : 'amd64'
  if (arch === 'ia32') return platform === 'win32' ? 'x86' : 'i386'
  if (arch === 'ppc64' && platform === 'linux') return 'ppc64le'
  return arch === 'arm64' ? 'aarch64' : arch
}

/** `macVersion` is called only on macOS, where Java reports the product's version instead of the kernel's. */
export function javaOs(machine: Machine, macVersion: () => string | undefined): JavaOs {
  const { platform, release } = machine
  return {
    name: platform === 'win32' ? windowsName(machine) : (NAMES[platform] ?? platform),
    arch: javaArch(machine),
    get version() {
      if (platform === 'win32') return release.split('.').slice(0, 2).join('.')
      return (platform === 'darwin' && macVersion()) || release
    },
  }
}
