import { existsSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { LARGE_LOG, POSTING, untilPosted, writeLog } from '../follow-work.js'
import { LineServer } from '../line-server.js'
import type { Command, Suite } from '../suite.js'

const SYSLOG_NG = '/usr/sbin/syslog-ng'
const hasPeer = [SYSLOG_NG, '/usr/share/doc/syslog-ng-mod-http'].every(existsSync)

const server = new LineServer()

/** Lines go unparsed, in batches like ours, one request at a time. The window holds several batches. */
const configuration = (log: string): string => `@version: 3.38
log {
  source { file("${log}" flags(no-parse) log-fetch-limit(10000) log-iw-size(100000)); };
  destination {
    http(url("${server.url}") body("$MESSAGE") body-suffix("\\n")
      batch-bytes(1000000) batch-lines(100000) batch-timeout(50));
  };
  flags(flow-control);
};
`

const posting = (line: string): Command => ({ command: ({ count }) => untilPosted(line, server, count) })

const syslogNg = posting(
  `limited ${SYSLOG_NG} --foreground --no-caps --cfgfile "$PWD/syslog-ng.conf" ` +
    '--persist-file "$PWD/place" --pidfile "$PWD/pid" --control "$PWD/control"',
)

export const suite: Suite = {
  title: 'a log of 500 MB followed and posted to a local server, in batches of 1 MB, with its place kept',
  work: { count: LARGE_LOG, unit: 'lines' },
  rounds: 3,
  async setUp({ dir, count }) {
    if (!hasPeer)
      console.log("syslog-ng is left out: install Debian's syslog-ng-core and syslog-ng-mod-http\n")
    writeLog(join(dir, 'app.log'), count)
    await server.start()
    writeFileSync(join(dir, 'syslog-ng.conf'), configuration(join(dir, 'app.log')))
  },
  outcome: () => server.takeCount(),
  tearDown: () => server.stop(),
  contenders: {
    'batch --checkpoint': posting(`batch --follow app.log --checkpoint place ${POSTING}`),
    'batch --spool': posting(`batch --follow app.log --spool spool ${POSTING}`),
    ...(hasPeer && { 'syslog-ng': syslogNg }),
  },
  targets: hasPeer
    ? ['batch --checkpoint', 'batch --spool'].map(of => ({ of, to: 'syslog-ng', atLeast: 1 }))
    : [],
}
