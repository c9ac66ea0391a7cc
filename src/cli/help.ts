export const HELP = `Usage: debugprint [options] [file ...]
       debugprint ps
       debugprint attach [pid] [options]

Shows debugprint's NDJSON records as the program would have shown them live, and answers questions about a log.
Reads stdin if no file is named, or for "-". Files may be gzipped; several are merged by time.
Lines of pino, bunyan, npm debug and the plain format are records too. Other lines are passed through.
Finds records inside what a container runtime, a service manager or a collector wrapped around them.

ps lists your processes that run with DEBUG_ATTACH=1. attach shows the history of one,
then its records as they come; there, --filter switches on only those namespaces.

Select:
  --filter <list>       only these namespaces, written as in DEBUG
  --grep <regexp>       only records and other lines whose text matches
  --where <condition>   only records with this field: path, or path=value; also != < <= > >=; repeat it to require several
  -i, --ignore-case     for --grep and --where
  --errors              only errors, stacks, spans that threw, crashes, and the levels error and fatal
  -A, -B, -C <count>    also this many records after, before or around each match of --grep, --where or --errors
  --since <time>        from this ISO time on, or from this long ago: 30s, 5m, 2h, 1d; without a zone it is local time
  --until <time>        up to this time
  --records-only        leave out the other lines
  --tail <count>        only the last records of the selection

Show:
  --format <name>       pretty, plain, ndjson or html; default: pretty on a terminal, else plain
  --hide <path>         leave this field out; repeat it for several
  --tree                each top span as a tree of its spans and records, with times from its start
  --summary             namespaces with their counts, spans with their durations, the longest gaps and the slowest spans

Read:
  -f, --follow          keep reading as the files grow, also when they are rotated; with attach: go on after a restart
  --listen <address>    show what programs send to tcp://[host]:port, udp://[host]:port or unix:///path
  --namespaces          with attach: list the namespaces that the process has made
  --history             with attach: print the history, and end
  --stack               with attach: print where its main thread is, and the spans that are open
  -h, --help
  -v, --version

Examples:
  debugprint debug.log
  debugprint --filter 'shop:*,-shop:db' --since 5m debug.log worker.log.gz
  debugprint --where 'duration>300' debug.log
  debugprint --where context.requestId=abc --tree debug.log
  debugprint --errors --tail 20 --follow logs/debug*.log
  docker compose logs -f | debugprint --grep timeout -B 5
  debugprint --summary debug.log
  debugprint --format html debug.log >debug.html
  debugprint --listen tcp://:5170     # then: DEBUG_TRANSPORT=ndjson:tcp://127.0.0.1:5170 node app.js

DEBUG_COLORS, NO_COLOR, FORCE_COLOR, DEBUG_TIME, DEBUG_HIDE_DATE, DEBUG_LINES, DEBUG_ONE_LINE and DEBUG_CONTEXT
work as they do in the library.
Exit code: 0, or 1 if an input could not be read, or 2 for a bad option.
`
