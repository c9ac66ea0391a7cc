// What all of the benchmark's programs agree on.

/** Programs log between other work, so the event loop gets a turn after this many records. */
exports.RECORDS_PER_TURN = 100

/**
 * pino's synchronous set-ups, by their `minLength`. Its sonic-boom measures the whole buffer again at each write,
 * so larger buffers than these are slower, most of all for short lines.
 */
exports.PINO_BUFFERS = { 'pino sync': 0, 'pino sync, 2 KiB': 2048, 'pino sync, 4 KiB': 4096, 'pino sync, 8 KiB': 8192 }

/** The names of secrets, and the same for pino as the exact paths that it needs. Wildcards would slow it. */
exports.SECRETS = 'password,authorization,cookie,*token*'
exports.PINO_SECRETS = ['value.password', 'value.headers.authorization', 'value.headers.cookie', 'value.token']
