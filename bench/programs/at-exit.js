// Preloaded into a program that knows nothing of the benchmark.
import { report } from './report.js'

process.on('exit', () => report({ wall: performance.now() }))
