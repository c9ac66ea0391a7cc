// A PostgreSQL server of the tests' own, on loopback.
import { execFileSync } from 'node:child_process'
import { chownSync, existsSync, mkdtempSync, readdirSync, rmSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { freePort } from '../support/servers.js'

const DEBIAN_VERSIONS = '/usr/lib/postgresql'
const NOBODY = 65534

/** Starts a server and runs `sql` in it. Returns the variables that lead `pg` there, and `stop`. */
export async function startPostgres(sql) {
  // Debian keeps the server's programs off the PATH.
  const versions = existsSync(DEBIAN_VERSIONS) ? readdirSync(DEBIAN_VERSIONS) : []
  const PATH = [...versions.map((version) => join(DEBIAN_VERSIONS, version, 'bin')), process.env.PATH].join(':')
  const cwd = mkdtempSync(join(tmpdir(), 'debugprint-postgres-'))
  // The server refuses to run as root.
  const user = process.getuid() === 0 ? { uid: NOBODY, gid: NOBODY } : undefined
  if (user) chownSync(cwd, NOBODY, NOBODY)
  const env = { PGHOST: '127.0.0.1', PGPORT: `${await freePort()}`, PGUSER: 'shop', PGDATABASE: 'postgres' }
  const run = (program, ...args) => execFileSync(program, args, { cwd, env: { ...env, PATH, PGDATA: 'data' }, ...user })

  run('initdb', '--username=shop', '--auth=trust', '--no-sync')
  run('pg_ctl', 'start', '--wait', '--log=log', `--options=-h 127.0.0.1 -k '' -F`)
  const stop = () => {
    run('pg_ctl', 'stop', '--wait', '--mode=immediate')
    rmSync(cwd, { recursive: true })
  }
  try {
    run('psql', '--command', sql)
  } catch (error) {
    stop()
    throw error
  }
  return { env, stop }
}
