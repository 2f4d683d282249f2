import { randomUUID } from 'node:crypto'
import { createRequire } from 'node:module'
import { join } from 'node:path'
import { describe, expect, onTestFinished, test, vi } from 'vitest'
import { MYSQL_URL, POSTGRES_URL } from '../../../testing/addresses.js'
import { describeWith } from '../../../testing/services.js'
import { unreliable } from '../../connect/test/unreliable-line.js'
import { batch, SOON, seq, start, workspace } from './harness.js'

const require = createRequire(new URL('../../connect/', import.meta.url))

const postgres = {
  name: 'PostgreSQL',
  url: () => POSTGRES_URL,
  async query(url, sql) {
    const client = new (require('pg').Client)(url)
    await client.connect()
    return (await client.query({ text: sql, rowMode: 'array' }).finally(() => client.end())).rows
  },
}
const mariadb = {
  name: 'MariaDB',
  url: () => MYSQL_URL,
  async query(uri, sql) {
    const client = await require('mysql2/promise').createConnection({ uri, rowsAsArray: true })
    return (await client.query(sql).finally(() => client.end()))[0]
  },
}
const sqlite = {
  name: 'SQLite',
  url: folder => `sqlite:${join(folder, 'shop.db')}`,
  async query(url, sql) {
    const Database = process.getBuiltinModule?.('node:sqlite')?.DatabaseSync ?? require('better-sqlite3')
    const db = new Database(url.slice('sqlite:'.length))
    const rows = sql.startsWith('SELECT') ? db.prepare(sql).all().map(Object.values) : db.exec(sql)
    db.close()
    return rows
  },
}

/** A new table, and a folder to load it from. With `columns` of null, only its name is new. */
async function newTable({ url: urlIn, query }, columns = 'order_id INT PRIMARY KEY, name TEXT, qty INT') {
  const here = workspace()
  const [url, name] = [urlIn(here.cwd), `into_${randomUUID().slice(0, 8)}`]
  if (columns) await query(url, `CREATE TABLE ${name} (${columns})`)
  onTestFinished(() => query(url, `DROP TABLE IF EXISTS ${name}`))
  // Node 20 finds better-sqlite3 there.
  const options = {
    cwd: here.cwd,
    env: { NODE_PATH: new URL('../../connect/node_modules', import.meta.url).pathname },
  }
  return {
    ...here,
    name,
    url,
    load: (input, ...flags) => batch(['--into', url, '--table', name, ...flags], input, options),
    start: (...flags) => start(['--into', url, '--table', name, ...flags], options),
    rows: (what = '*') => query(url, `SELECT ${what} FROM ${name} ORDER BY 1`),
  }
}

const HEADER = 'Order ID,Name,qty\n'
const orders = (to, from = 1) => seq(to, from).replace(/\n/g, ',a,1\n')

function loadsLikeAnyDatabase(database) {
  test('loads CSV by its header, where only an unquoted empty field is NULL', async () => {
    const table = await newTable(database)
    const input = `${HEADER}1,Åsa,5\r\n2,"two\nlines, ""quoted""",\n\n3,5" disk,7\n4,"",8\n5,,9`
    expect(await table.load(input)).toMatchObject({ code: 0, stdout: '', stderr: '' })
    expect(await table.rows()).toEqual([
      [1, 'Åsa', 5],
      [2, 'two\nlines, "quoted"', null],
      [3, '5" disk', 7],
      [4, '', 8],
      [5, null, 9],
    ])
  })

  test.each([
    [['--quote', "'"], `1,'a,b',5\n2,"c",6\n`, ['a,b', '"c"']],
    [['--quote', "'", '--spool', 'spool'], `1,'a,b',5\n2,"c",6\n`, ['a,b', '"c"']],
    [['--quote', 'none'], '1,"a" b,5\n2,"c",6\n', ['"a" b', '"c"']],
    [[], '1,é,5\n\ufeff2,"c",6\n', ['é', 'c']],
    [['-d', '→'], '1→é→5\n2→"c→"→6\n', ['é', 'c→']],
  ])('reads fields as --csv does, with %j', async (flags, rows, names) => {
    const table = await newTable(database)
    const header = flags.includes('→') ? HEADER.replaceAll(',', '→') : HEADER
    expect(await table.load(header + rows, ...flags)).toMatchObject({ code: 0, stderr: '' })
    expect((await table.rows('order_id, name')).map(row => row[1])).toEqual(names)
  })

  test('sets each bad row aside, with its line and reason', async () => {
    const table = await newTable(database)
    const input = `${HEADER}${orders(50)}51,b,N/A\n7,again,1\n52,short\n${orders(99, 53)}`
    const { code } = await table.load(input, '--failed', 'bad.csv', '--reasons', 'why.jsonl')
    const reasons = table
      .read('why.jsonl')
      .trim()
      .split('\n')
      .map(line => JSON.parse(line))
    expect(code).toBe(123)
    expect(await table.rows()).toHaveLength(97)
    expect(table.read('bad.csv')).toBe(`${HEADER}52,short\n51,b,N/A\n7,again,1\n`)
    expect(reasons).toMatchObject([
      { line: 54, reason: expect.stringContaining('2 fields') },
      { line: 52, reason: expect.stringContaining('qty') },
      { line: 53, reason: expect.stringMatching(/duplicate|unique/i) },
    ])
  })

  test('without --failed, stores the rows before the first bad one and stops', async () => {
    const table = await newTable(database)
    const { code, stderr } = await table.load(`${HEADER}${orders(30)}31,b,x\n${orders(60, 32)}61,b,y\n`)
    expect([code, (await table.rows()).length]).toEqual([123, 30])
    expect(stderr).toMatch(/line 32 is refused: .*\n.*read but not sent: lines 33-62/)
  })

  test.each(['id,colour\n', 'id,colour\n1\n2,red\n'])(
    'refuses a missing column or table: %j',
    async input => {
      for (const [columns, message] of [
        ['id INT', /'colour'.*--columns/],
        [null, /no table.*--create/],
      ]) {
        const table = await newTable(database, columns)
        if (!columns) await database.query(table.url, 'SELECT 1')
        const { code, stderr } = await table.load(input, '--failed', 'bad.csv')
        expect([code, stderr, table.read('bad.csv')]).toEqual([1, expect.stringMatching(message), ''])
        expect(stderr).not.toContain('failed')
      }
    },
  )

  test('loads JSON Lines, and keeps the digits of long numbers', async () => {
    const table = await newTable(database, 'id BIGINT, note TEXT')
    const input = '{"id":9007199254740993,"note":0.12345678901234567891}\n\n[1]\n{"ID":2}\n'
    expect((await table.load(input, '--jsonl', '--failed', 'bad')).code).toBe(123)
    const asText = database === mariadb ? 'CHAR' : 'TEXT'
    expect(await table.rows(`CAST(id AS ${asText}), note`)).toEqual([
      ['2', null],
      ['9007199254740993', '0.12345678901234567891'],
    ])
    expect(table.read('bad')).toBe('[1]\n')
  })

  test('--on-conflict updates or ignores a row whose key is taken', async () => {
    const table = await newTable(database)
    await table.load(HEADER + orders(2))
    expect((await table.load(`${HEADER}1,new,2\n`, '--on-conflict', 'update')).code).toBe(0)
    expect((await table.load(`${HEADER}2,new,2\n3,c,3\n`, '--on-conflict', 'ignore')).code).toBe(0)
    expect((await table.rows('order_id, name')).join(' ')).toBe('1,new 2,a 3,c')
  })

  test('--create makes a table of text columns, but not in a dry run', async () => {
    const table = await newTable(database, null)
    await database.query(table.url, 'SELECT 1')
    const dry = await table.load('id,"a ""b"";"\n007,x\n', '--create', '--dry-run')
    expect([dry.code, dry.stderr]).toEqual([0, expect.stringContaining('would make')])
    expect((await table.load('id,"a ""b"";"\n007,x\n', '--create')).stderr).toContain('made the table')
    expect(await table.rows()).toEqual([['007', 'x']])
  })
}

function readsValues(database) {
  test('stops at a date that can be read in two ways, until --date-order says which', async () => {
    const table = await newTable(database, 'id INT, day DATE, price DECIMAL(8,2)')
    const input = 'id;day;price\n1;03.02.2031;1.234,50\n2;N/A;-\n'
    const flags = ['--decimal-comma', '--null-text', 'N/A', '--null-text', '-', '--failed', 'bad.csv']
    const stopped = await table.load(input, ...flags)
    expect([stopped.code, stopped.stderr]).toEqual([1, expect.stringContaining('--date-order')])
    expect([table.read('bad.csv'), await table.rows()]).toEqual(['', []])
    expect((await table.load(input, ...flags, '--date-order', 'dmy')).code).toBe(0)
    expect(await table.rows('id, CAST(day AS CHAR(10)), price')).toEqual([
      [1, '2031-02-03', '1234.50'],
      [2, null, null],
    ])
  })

  test('rounds only under --allow-rounding', async () => {
    const table = await newTable(database, 'id INT, price DECIMAL(8,2)')
    const input = 'id,price\n1,1.005\n'
    expect(await table.load(input)).toMatchObject({
      code: 123,
      stderr: expect.stringContaining('--allow-rounding'),
    })
    const { code, stderr } = await table.load(input, '--allow-rounding')
    expect([code, await table.rows()]).toEqual([0, [[1, '1.01']]])
    expect(stderr).toMatch(/^batch: .*price.*\n$/)
  })
}

function outlastsOutages(database) {
  async function behindLine() {
    const table = await newTable(database)
    const [, line] = await unreliable(table.url, () => ({ end() {} }))
    return { table, line, flags: ['--into', line.url, '--table', table.name] }
  }

  test('waits out an outage at the start and in a batch', async () => {
    const { table, line, flags } = await behindLine()
    Object.assign(line, { down: true, cutOn: 'marked' })
    const run = start([...flags, '--wait-out', '30s', '--retry-delay', '5ms', '-n', '10'])
    run.child.stdin.end(`${HEADER}${orders(25)}26,marked,1\n`)
    await vi.waitFor(() => expect(run.stderr()).toContain('waiting out an outage'), SOON)
    line.down = false
    expect([(await run.result).code, line.cutOn, (await table.rows()).length]).toEqual([0, undefined, 26])
  })

  test('blames no row for a lost connection, and keeps the rows in a spool', async () => {
    const { table, line, flags } = await behindLine()
    const run = (input, ...more) =>
      batch([...flags, '--failed', 'bad', '--spool', 's', ...more], input, table)
    line.down = true
    expect(
      (
        await run(
          `id;x;y\n1;a;1\n2;b;2\n`,
          '--columns',
          'order_id,name,qty',
          '--header',
          '--wait-out',
          '50ms',
        )
      ).code,
    ).toBe(75)
    Object.assign(line, { down: false, cutOn: 'marked' })
    expect((await run('a;b;c\n3;marked;3\n', '--columns', 'order_id,name,qty', '--header')).code).toBe(123)
    expect((await run('', '--columns', 'order_id,name,qty', '--header')).code).toBe(0)
    expect([table.read('bad'), (await table.rows()).length]).toEqual(['', 3])
  })

  test('a signal ends the wait at the start, where the input is a file', async () => {
    const { table, line, flags } = await behindLine()
    line.down = true
    table.write('in.csv', HEADER + orders(3))
    const run = start([...flags, '--wait-out', 'inf', '-a', 'in.csv'], table)
    await vi.waitFor(() => expect(run.stderr()).toContain('waiting out an outage'), SOON)
    run.child.kill('SIGTERM')
    expect(await run.result).toMatchObject({
      code: 143,
      stderr: expect.stringContaining('not sent: lines 2-4'),
    })
  })

  test('reads the URL from a file, and never prints the login', async () => {
    const table = await newTable(database)
    table.write(
      'url',
      `${Object.assign(new URL(table.url), { username: 'nobody_here', password: 's3cret' })}\n`,
    )
    const { code, stderr } = await batch(['--into', '@url', '--table', table.name], HEADER, table)
    expect([code, stderr]).toEqual([1, expect.stringContaining('***')])
    expect(stderr).not.toMatch(/nobody_here|s3cret/)
  })
}

for (const server of [postgres, mariadb]) {
  const probe = () => server.query(server.url(), 'SELECT 1')
  await describeWith(
    { name: server.name, remedy: 'start one, or set POSTGRES_URL or MYSQL_URL', probe },
    () => {
      for (const define of [loadsLikeAnyDatabase, readsValues, outlastsOutages]) define(server)
    },
  )
}

describe('SQLite', () => {
  loadsLikeAnyDatabase(sqlite)

  test('a missing file is an error without --create', async () => {
    const table = await newTable(sqlite, null)
    const { code, stderr } = await table.load(HEADER)
    expect([code, stderr, table.files()]).toEqual([1, expect.stringContaining('--create'), []])
  })

  test('--dry-run shows the mapping, and stores nothing', async () => {
    const table = await newTable(sqlite)
    const { stdout } = await table.load(
      'Order ID,junk,NAME\n1,x,a\n',
      '--columns',
      'Order ID,,NAME',
      '--dry-run',
    )
    expect(stdout).toBe(
      `Order ID -> order_id\n(field 2) -> (left out)\nNAME -> name\n(default) -> qty\n"${table.name}"  # line 2, 1 row\n`,
    )
    expect(await table.rows()).toEqual([])
  })

  test("--no-header takes the table's columns in order, if there is a field for each", async () => {
    const table = await newTable(sqlite)
    expect((await table.load('1,a\n2,b\n', '--no-header')).stderr).toContain('--columns')
    await table.load('1;a;5\n2;b;6\n', '--no-header', '--spool', 'spool')
    expect((await table.rows()).join(' ')).toBe('1,a,5 2,b,6')
  })

  test.each(['update', 'ignore'])(
    '--create makes no table for --on-conflict %s, which needs a key',
    async action => {
      const table = await newTable(sqlite, null)
      const { code, stderr } = await table.load(HEADER + orders(2), '--create', '--on-conflict', action)
      expect([code, stderr]).toEqual([1, expect.stringMatching(/--on-conflict .*--create/)])
      await expect(table.rows()).rejects.toThrow('no such table')
    },
  )

  const UNKNOWN_FIRST = '{"order_id":1,"colour":"red"}\n'

  test('an unknown key in the first JSON record of a file stops the load, with no advice for CSV', async () => {
    const table = await newTable(sqlite)
    const { code, stderr } = await table.load(
      `${UNKNOWN_FIRST}{"order_id":2}\n`,
      '--jsonl',
      '--failed',
      'bad',
    )
    expect([code, stderr, await table.rows()]).toEqual([1, expect.stringContaining("'colour'"), []])
    expect(stderr).not.toContain('--columns')
  })

  test('an unknown key in the first record of a spool is a bad row', async () => {
    const table = await newTable(sqlite)
    await table.load(`${UNKNOWN_FIRST}{"Order ID":2}\n`, '--jsonl', '--spool', 'spool', '--failed', 'bad')
    expect([table.read('bad'), await table.rows('order_id')]).toEqual([UNKNOWN_FIRST, [[2]]])
  })

  test('an unknown key in the first record that is read of a log is a bad row', async () => {
    const table = await newTable(sqlite)
    table.write('log', `${UNKNOWN_FIRST}{"order_id":2}\n`)
    const run = table.start('--jsonl', '--follow', 'log', '--failed', 'bad')
    await vi.waitFor(() => expect(table.read('bad')).toBe(UNKNOWN_FIRST), SOON)
    run.child.kill('SIGTERM')
    await run.result
    expect(await table.rows('order_id')).toEqual([[2]])
  })

  test('sets aside a row with a value under an empty last name', async () => {
    const table = await newTable(sqlite)
    await table.load('order_id,name,\n1,a,\n2,b,lost\n3,c,\n', '--failed', 'bad')
    expect([table.read('bad'), await table.rows('order_id')]).toEqual([
      'order_id,name,\n2,b,lost\n',
      [[1], [3]],
    ])
  })

  test.each(['latin1', 'utf16le'])('reads %s', async encoding => {
    const table = await newTable(sqlite)
    await table.load(Buffer.from(`${HEADER}1,café,1\n`, encoding))
    expect(await table.rows('name')).toEqual([['café']])
  })

  test('stops where the encoding is in doubt, and with --encoding sets just that row aside', async () => {
    const table = await newTable(sqlite)
    const input = Buffer.concat([
      Buffer.from(`${HEADER}1,Zoë,1\n`),
      Buffer.from('2,café,1\n3,c,1\n', 'latin1'),
    ])
    const stopped = await table.load(input, '--failed', 'bad')
    expect([stopped.code, stopped.stderr, table.read('bad')]).toEqual([
      1,
      expect.stringMatching(/line 3 .*--encoding/),
      '',
    ])
    await table.load(input, '--failed', 'bad', '--encoding', 'utf-8', '--on-conflict', 'ignore')
    expect([table.read('bad', 'latin1'), await table.rows('name')]).toEqual([
      `${HEADER}2,café,1\n`,
      [['Zoë'], ['c']],
    ])
  })
})

test.each([
  ['--into sqlite:s3cret', '--table'],
  ['--into sqlite:x --table t s3cret', 'place of a command'],
  ['--into sqlite:x --table t --json', '--json'],
  ['--into sqlite:x --table t --key .', '--key'],
  ['--into sqlite:x --table t --jsonl --columns a', '--columns is for CSV'],
  ['--into sqlite:x --table t --jsonl --no-header', '--no-header is for CSV'],
  ['--into sqlite:x --table t --create --no-header', '--columns'],
  ['--into oracle://u:s3cret@127.0.0.1 --table t', 'postgres://'],
  ['--table t cat', '--table needs --into'],
  ['postgres://u:s3cret@127.0.0.1/db', '--into'],
])('refuses %s', async (line, word) => {
  const { code, stderr } = await batch(line.split(' '))
  expect([code, stderr]).toEqual([2, expect.stringContaining(word)])
  expect(stderr).not.toContain('s3cret')
})

test.each([
  ['--no-header -n 1', '1,x\n2,y\n', '1,x\n2,y\n'],
  ['--no-header --json', '1,x\n2,y\n', '[["1","x"],["2","y"]]'],
  ['--columns id,näme --json', '1,x\n', '[{"id":"1","näme":"x"}]'],
  ['--columns id,näme --json', 'ID,näme\n1,x\n', '[{"id":"1","näme":"x"}]'],
  ['--columns id,name --header --json', 'a,b\n1,x\n', '[{"id":"1","name":"x"}]'],
])('--csv %s reads %j', async (flags, input, stdout) => {
  expect(await batch(['--csv', ...flags.split(' '), 'cat'], input)).toMatchObject({ code: 0, stdout })
})
