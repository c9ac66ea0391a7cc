// Unpacks gzip, and refuses other binary forms with a word on how to open them.

/** Compressed data can grow a thousandfold, and all that one slice gives is in memory at once. */
const GZIP_SLICE = 1 << 12

const GZIP = '\x1f\x8b'
/** The first bytes of forms that logs are kept in, and that cannot be read here. */
const OTHER_FORMS: [signature: string, advice: string][] = [
  ['PK\x03\x04', 'a zip archive or a spreadsheet; unpack an archive with unzip -p, or save a spreadsheet as CSV'],
  ['\x28\xb5\x2f\xfd', 'compressed with zstd; unpack it with zstd -dc'],
  ['\xfd7zXZ\0', 'compressed with xz; unpack it with xz -dc'],
  ...[...'123456789'].map((size): [string, string] => [
    `BZh${size}1AY`,
    'compressed with bzip2; unpack it with bzip2 -dc',
  ]),
  ['\x04\x22\x4d\x18', 'compressed with lz4; unpack it with lz4 -dc'],
  ['7z\xbc\xaf\x27\x1c', 'a 7-Zip archive; unpack it with 7z e -so'],
  ['LPKSHHRH', 'a systemd journal; print it with journalctl --all -o cat --file'],
  ['PAR1\x15', 'a Parquet file; export it as JSON'],
  ['SQLite f', 'an SQLite database; export it as JSON'],
  ['\xff\xfe\0\0', 'in UTF-32; convert it with iconv -f UTF-32 -t UTF-8'],
  ['\0\0\xfe\xff', 'in UTF-32; convert it with iconv -f UTF-32 -t UTF-8'],
]
const SIGNATURES = [GZIP, ...OTHER_FORMS.map(([signature]) => signature)]

export const SIGNATURE_BYTES = 8

const textOf = (start: Buffer): string => start.toString('latin1', 0, SIGNATURE_BYTES)

export function isPacked(start: Buffer): boolean {
  return SIGNATURES.some((signature) => textOf(start).startsWith(signature))
}

/** Of damaged data, all that can be unpacked comes before the error. */
async function* gunzip(source: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  const { createGunzip } = await import('node:zlib')
  const unpacked: Buffer[] = []
  const stream = createGunzip().on('data', (bytes) => unpacked.push(bytes))
  let failure: Error | undefined
  let resume = (): void => {}
  stream.on('error', (error) => {
    failure = new Error(`the gzip data is damaged or cut off (${error.message})`)
    resume()
  })
  /** Resolves when the stream has done what `start` asks and has handed over its output, or has failed. */
  const step = (start: (done: () => void) => void): Promise<void> =>
    new Promise((resolve) => {
      resume = resolve
      start(() => setImmediate(resolve))
    })

  for await (const bytes of source) {
    for (let at = 0; at < bytes.length; at += GZIP_SLICE) {
      await step((done) => stream.write(bytes.subarray(at, at + GZIP_SLICE), done))
      yield* unpacked.splice(0)
      if (failure) throw failure
    }
  }
  if (!stream.readableEnded) await step((done) => stream.on('end', done).end())
  yield* unpacked.splice(0)
  if (failure) throw failure
}

/** Passes bytes on, unpacked if they are gzip. An export may have been packed twice: once by its tool, once for the download. */
export async function* unpack(source: AsyncGenerator<Buffer>, layersLeft = 3): AsyncGenerator<Buffer> {
  let start: Buffer = Buffer.alloc(0)
  // Only the start of a signature waits for more, so a short first line on a live pipe does not.
  while (SIGNATURES.some((signature) => signature.length > start.length && signature.startsWith(textOf(start)))) {
    const next = await source.next()
    if (next.done) break
    start = Buffer.concat([start, next.value])
  }
  async function* whole(): AsyncGenerator<Buffer> {
    yield start
    yield* source
  }
  const [, advice] = OTHER_FORMS.find(([signature]) => textOf(start).startsWith(signature)) ?? []
  if (advice) {
    await source.return(undefined)
    throw new Error(`it is ${advice}`)
  }
  yield* textOf(start).startsWith(GZIP) && layersLeft > 0 ? unpack(gunzip(whole()), layersLeft - 1) : whole()
}
