declare module 'unbzip2-stream/lib/bit_iterator.js' {
  export default function bitIterator(nextBuffer: () => Buffer | undefined): { bytesRead: number }
}

declare module 'unbzip2-stream/lib/bzip2.js' {
  const bzip2: {
    /** Reads the start of a stream, and returns its block size in units of 100,000 bytes. */
    header(bits: object): number
    /** Decompresses one block. Returns the CRC so far, or null at the end of a stream. */
    decompress(
      bits: object,
      write: (byte: number) => void,
      block: Int32Array,
      size: number,
      crc: number,
    ): number | null
  }
  export default bzip2
}
