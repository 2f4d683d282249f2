import { test } from 'vitest'
import { killLoad, onEachDatabase } from './killed-loads.js'

await onEachDatabase(database => {
  test(
    'forty kills leave each good row in the table once, and each bad row in --failed once',
    () => killLoad(database, 200_000, 40),
    300_000,
  )
})
