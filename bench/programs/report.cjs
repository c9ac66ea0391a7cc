const { readFileSync, writeFileSync } = require('node:fs')

/** Linux's own figure where there is one: `maxRSS` starts at the size of the parent process. */
function peakMegabytes() {
  try {
    return Number(/VmHWM:\s*(\d+)/.exec(readFileSync('/proc/self/status', 'utf8'))[1]) / 1024
  } catch {
    return process.resourceUsage().maxRSS / 1024
  }
}

/** Hands a program's figures to the benchmark. */
exports.report = (figures) => {
  writeFileSync(process.env.BENCH_RESULT, JSON.stringify({ ...figures, memory: peakMegabytes() }))
}
