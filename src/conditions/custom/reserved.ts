/**
 * The conditions and values that a custom condition may not replace. The list must never grow: a custom
 * condition overrides any built-in that is added later, so that no plugin stops working.
 */
const RESERVED = `
  amqp and antversion approvals assertfalse asserttrue available behind cancreatesymlink certificate
  changed changelog checks checksum command contains count dns endswith equals exists expression filesmatch
  grpc hasfreespace hasmethod http isfailure isfalse isfileselected islastmodified isreachable isreference
  isset issigned issues istrue javaversion jobs json label latestrelease length matches mysql not or os
  parsersupports postgres read redis release resourcecontains resourcecount resourceexists resourcesmatch
  satisfies scriptcondition semver socket startswith tag toml typefound uptodate workflow xml xor yaml
`

export const isReserved = (name: string): boolean => RESERVED.trim().split(/\s+/).includes(name.toLowerCase())
