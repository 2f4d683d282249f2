import { execFileSync } from 'node:child_process'
import { describe, test } from 'vitest'
import { checkAgainstModel, PLACES } from './followed-log.js'

const CONFIGS = [
  ['create', 'compress', 'delaycompress'],
  ['create', 'compress'],
  ['copytruncate'],
  ['copytruncate', 'compress'],
]

/** Rotates with the real program, whose configuration and state are in the test's folder. */
const logrotate = directives => log => {
  log.write('rotate.conf', [`"${log.at('app.log')}" {`, 'rotate 1000', ...directives, '}\n'].join('\n'))
  execFileSync('chmod', ['600', log.at('rotate.conf')])
  const env = { PATH: `${process.env.PATH}:/usr/sbin` }
  const args = ['--force', '--state', log.at('rotate.state'), log.at('rotate.conf')]
  return [() => execFileSync('logrotate', args, { env })]
}

describe.each(Object.entries(PLACES))('under %s', { timeout: 180_000 }, (_, flags) => {
  for (const kills of [false, true]) {
    const outcome = kills ? 'kills lose no line' : 'stops lose no line and repeat none'

    for (const [index, directives] of CONFIGS.entries())
      test.concurrent(`logrotate with ${directives.join(', ')} and ${outcome}`, context =>
        checkAgainstModel(
          { flags, seed: 20 + index, steps: 60, kills, rotations: logrotate(directives) },
          context,
        ))

    for (const seed of [11, 12, 13, 14])
      test.concurrent(`mixed rotations and ${outcome}, from seed ${seed}`, context =>
        checkAgainstModel({ flags, seed, steps: 100, kills }, context))
  }
})
