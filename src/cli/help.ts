export const HELP = `Usage: debugprint [options] [file ...]

Shows debugprint's NDJSON records as the program would have shown them live.
Reads stdin if no file is named, or for "-". Files may be gzipped; several are merged by time.
Lines that are not records are passed through.

Options:
  --format <name>       pretty, plain or ndjson; default: pretty on a terminal, else plain
  --filter <list>       only these namespaces, written as in DEBUG
  --grep <regexp>       only records and other lines whose text matches
  --where <path=value>  only records with this field; repeat it to require several
  --since <time>        from this ISO time on, or from this long ago: 30s, 5m, 2h, 1d
  --until <time>        up to this time
  -f, --follow          keep reading as the files grow, also when they are rotated
  --listen <address>    show what programs send to tcp://[host]:port, udp://[host]:port or unix:///path
  --summary             namespaces with their counts, bytes and activity, then the longest gaps
  -h, --help
  -v, --version

Examples:
  debugprint debug.log
  debugprint --filter 'shop:*,-shop:db' --since 5m debug.log worker.log.gz
  debugprint --where context.requestId=abc debug.log
  debugprint --summary debug.log
  debugprint --listen tcp://:5170     # then: DEBUG_TRANSPORT=ndjson:tcp://127.0.0.1:5170 node app.js

DEBUG_COLORS, NO_COLOR, FORCE_COLOR, DEBUG_TIME and DEBUG_HIDE_DATE work as they do in the library.
Exit code: 0, or 1 if an input could not be read, or 2 for a bad option.
`
