import { test } from 'vitest'
import { checkAgainstModel, PLACES } from './followed-log.js'

for (const [index, [place, flags]] of Object.entries(PLACES).entries()) {
  test.concurrent(`under ${place}, rotations and stops lose no line and repeat none`, context =>
    checkAgainstModel({ flags, seed: 1 + index, steps: 30, kills: false }, context))

  test.concurrent(`under ${place}, rotations and kills lose no line`, context =>
    checkAgainstModel({ flags, seed: 3 + index, steps: 30, kills: true }, context))
}
