const BLOCK = 16
const ROUNDS = 18

/** The permutation that RFC 1319 builds from the digits of pi. */
const PI_TABLE = Buffer.from(
  '292e43c9a2d87c013d3654a1ecf0061362a705f3c0c7738c98932bd9bc4c82ca' +
    '1e9b573cfdd4e01667426f188a17e512be4ec4d6da9ede49a0fbf58ebb2fee7a' +
    'a968799115b2073f94c210890b225f21807f5d9a5a903227353ecce7bff79703' +
    'ff1930b348a5b5d1d75e922aac56aac64fb838d296a47db676fc6be29c7404f1' +
    '459d705964718720865bcf65e62da8021b6025adaeb0b9f61c46616934407e0f' +
    '5547a323dd51af3ac35cf9cebac5ea262c530d6e85288409d3dfcdf441814d52' +
    '6adc37c86cc1abfa24e17b080cbdb14a7888958be363e86de9cbd5fe3b001d39' +
    'f2efb70e6658d0e4a67772f8eb754b0a314450b48fed1f1adb998d339f118314',
  'hex',
)

/** MD2 (RFC 1319), which Java has and Node's OpenSSL lacks. */
export class Md2 {
  private readonly state = new Uint8Array(3 * BLOCK)
  private readonly checksum = new Uint8Array(BLOCK)
  private readonly block = new Uint8Array(BLOCK)
  private filled = 0

  update(bytes: Uint8Array): void {
    for (const byte of bytes) {
      this.block[this.filled++] = byte
      if (this.filled === BLOCK) this.absorb()
    }
  }

  digest(): Buffer {
    const padding = BLOCK - this.filled
    this.update(Buffer.alloc(padding, padding))
    this.update(this.checksum.slice())
    return Buffer.from(this.state.subarray(0, BLOCK))
  }

  private absorb(): void {
    const { state, checksum, block } = this
    let last = checksum[BLOCK - 1] ?? 0
    block.forEach((byte, index) => {
      state[BLOCK + index] = byte
      state[2 * BLOCK + index] = byte ^ (state[index] ?? 0)
      last = checksum[index] = (checksum[index] ?? 0) ^ (PI_TABLE[byte ^ last] ?? 0)
    })
    for (let round = 0, carry = 0; round < ROUNDS; round++) {
      for (let index = 0; index < state.length; index++)
        carry = state[index] = (state[index] ?? 0) ^ (PI_TABLE[carry] ?? 0)
      carry = (carry + round) & 0xff
    }
    this.filled = 0
  }
}
