import { typed } from './command-work.js'
import { POSTGRES_URL, tableOf } from './postgres-table.js'
import type { Command } from './suite.js'

/** `batch --into` on a file of the suite's folder, which must end with this exit code. */
export function intoPostgres(file: string, exitCode = 0): Command {
  return {
    command(context) {
      const load = `batch --into "$DATABASE_URL" --table ${tableOf(context)} -j 2 --failed rejects.csv -a ${file}`
      const line = `rm -f rejects.csv; ${load} 2>errors; [ $? = ${exitCode} ] || ! cat errors >&2`
      return typed(line, { DATABASE_URL: POSTGRES_URL })
    },
  }
}
