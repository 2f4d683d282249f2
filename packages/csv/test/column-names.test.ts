import { uniqueNames } from '@batch/csv/internal'
import { expect, test } from 'vitest'

test('each column gets a name of its own, and never one that another column has in the file', () => {
  expect(uniqueNames(['id', 'id', '', 'id_2', 'name'])).toEqual(['id', 'id_3', 'column_3', 'id_2', 'name'])
})
