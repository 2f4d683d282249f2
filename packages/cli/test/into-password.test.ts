import { once } from 'node:events'
import { writeFileSync } from 'node:fs'
import { createServer } from 'node:net'
import { join } from 'node:path'
import { expect, onTestFinished, test } from 'vitest'
import { batch, tempFolder } from './harness.js'

const ASK_FOR_PASSWORD = Buffer.from('R\0\0\0\x08\0\0\0\x03')
const REFUSE = Buffer.from('E\0\0\0\x15C28P01\0Mrefused\0\0')

/** Loads into a stand-in for PostgreSQL, which waits for a password for ever, notes it, and refuses it. */
async function logIn({ login = 'ann', pgpass = '', env = {} }) {
  const passwords = []
  const server = createServer(socket =>
    socket.once('data', () => {
      socket.write(ASK_FOR_PASSWORD)
      socket.once('data', message => {
        passwords.push(`${message.subarray(5, -1)}`)
        socket.end(REFUSE)
      })
    }),
  )
  await once(server.listen(0, '127.0.0.1'), 'listening')
  onTestFinished(() => void server.close())
  const HOME = tempFolder()
  writeFileSync(join(HOME, '.pgpass'), pgpass, { mode: 0o600 })
  const url = `postgres://${login}@127.0.0.1:${server.address().port}/shop`
  const { code, stderr } = await batch(['--into', url, '--table', 'orders'], 'id\n1\n', {
    env: { HOME, PGPASSWORD: undefined, PGPASSFILE: undefined, ...env },
  })
  return { code, firstLine: stderr.split('\n')[0], passwords }
}

const pgpass = '*:*:shop:bob:other\n127.0.0.1:*:shop:ann:from\\:file\n'

test.each([
  ['.pgpass', { pgpass }, 'from:file'],
  ['PGPASSWORD before .pgpass', { pgpass, env: { PGPASSWORD: 'variable' } }, 'variable'],
  ['the URL before both', { pgpass, env: { PGPASSWORD: 'variable' }, login: 'ann:url' }, 'url'],
])('takes the password from %s, without a word', async (_, given, password) => {
  expect(await logIn(given)).toEqual({ code: 1, firstLine: 'batch: refused', passwords: [password] })
})

test('says where a missing password can be given, and ends', async () => {
  expect(await logIn({ pgpass, login: 'eve' })).toEqual({
    code: 1,
    firstLine: 'batch: The server asks for a password, and there is none in the URL, PGPASSWORD or .pgpass',
    passwords: [],
  })
})
