declare module 'unbzip2-stream/lib/bzip2.js' {
  /** Gives the next bits; `null` moves on to a whole byte. */
  type BitReader = (count: number | null) => number;

  const bzip2: {
    /** The block size, in units of 100,000 bytes. */
    header(bits: BitReader): number;
    /** One block. Gives the stream's CRC so far, or `null` at the stream's end. */
    decompress(
      bits: BitReader,
      write: (byte: number) => void,
      work: Int32Array,
      size: number,
      crc: number,
    ): number | null;
  };
  export default bzip2;
}
