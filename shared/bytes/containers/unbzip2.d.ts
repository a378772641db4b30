declare module 'unbzip2-stream/lib/bzip2.js' {
  /** Gives the next `count` bits, or with null moves on to a whole byte. */
  type Bits = (count: number | null) => number;

  const bzip2: {
    /** Returns the block size in units of 100,000 bytes. */
    header(bits: Bits): number;
    /** Decodes one block and returns the stream's checksum so far, or null at the stream's end. */
    decompress(
      bits: Bits,
      put: (byte: number) => void,
      work: Int32Array,
      size: number,
      checksum: number,
    ): number | null;
  };
  export default bzip2;
}
