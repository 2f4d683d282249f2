import { copyFileSync, mkdirSync, rmSync, symlinkSync, truncateSync, utimesSync } from 'node:fs'
import { setTimeout as sleep } from 'node:timers/promises'
import { describe, expect, test } from 'vitest'
import { followedLog, linesOf, PLACES } from './followed-log.js'
import { seq, sh } from './harness.js'

const CHECKPOINT = PLACES['--checkpoint']

/** Sends nothing while the file `hold` exists, and makes `held` to show that. */
const HOLDING = sh('while [ -e hold ]; do : >held; sleep 0.05; done; cat')

/** A script for the command to preload. It copies and cuts the log between its opening and its first read. */
const CUT_AT_FIRST_READ = `
  const fs = require('node:fs')
  const { readSync } = fs
  fs.readSync = (fd, ...rest) => {
    if (!fs.existsSync('app.log.1') && fs.fstatSync(fd).ino === fs.statSync('app.log').ino) {
      fs.copyFileSync('app.log', 'app.log.1')
      fs.writeFileSync('app.log', '601\\n')
    }
    return readSync(fd, ...rest)
  }`

/** A test of a log that holds `first`, all of which a run has sent that is still going. */
function running(name, flags, first, body) {
  test.concurrent(name, async context => {
    const log = followedLog(flags, context)
    log.append(first)
    log.start()
    await log.hasSent(first)
    await body(log)
  })
}

/** The same, where that run has been stopped. */
function stopped(name, flags, first, body) {
  running(name, flags, first, async log => {
    await log.stop()
    await body(log)
  })
}

describe.concurrent.each(Object.entries(PLACES))('under %s', (_, flags) => {
  stopped('rotations during a stop are read in order, gzipped or not', flags, seq(500), async log => {
    for (const from of [501, 601, 701]) {
      log.append(seq(from + 99, from))
      log.rotate()
      if (from < 700) log.gzip('app.log.1')
    }
    log.append('801\n')
    await log.runUntil(seq(801))
    expect(log.said()).not.toContain('gone')
  })

  running(
    'a last line with no newline waits, across a restart, until its file is left',
    flags,
    'a\n',
    async log => {
      log.append('b\nha')
      await log.hasSent('a\nb\n')
      await log.stop()
      log.append('lf\nlast')
      await log.runUntil('a\nb\nhalf\n')
      log.rotate()
      log.gzip('app.log.1')
      log.append('c\n')
      await log.runUntil('a\nb\nhalf\nlast\nc\n')
    },
  )

  test.concurrent('a kill loses no line that was read and not yet sent', async context => {
    const log = followedLog(flags, context)
    log.append(seq(100))
    log.write('hold', '')
    log.start(...sh(': >held; while [ -e hold ]; do sleep 0.05; done'))
    await log.until(() => expect(log.files()).toContain('held'))
    log.signal('SIGKILL')
    await log.until(() => expect(log.isOver()).toBe(true))
    rmSync(log.at('hold'))
    log.rotate()
    log.append('101\n')
    log.start()
    await log.until(() => expect(new Set(linesOf(log.sent()))).toEqual(new Set(linesOf(seq(101)))))
  })

  test.concurrent('--from-end counts only where no place is saved', async context => {
    const log = followedLog(flags, context)
    log.append('old\nha')
    log.start('--from-end')
    await log.begun()
    log.append('lf\n')
    await log.hasSent('half\n')
    await log.stop()
    log.append('new\n')
    await log.runUntil('half\nnew\n', '--from-end')
  })

  test.concurrent('a clean stop repeats nothing with -j 2 and --key', async context => {
    const log = followedLog([...flags, '-j', '2', '--key', '.k', '--size', '20'], context)
    const lines = Array.from({ length: 400 }, (_, n) => JSON.stringify({ k: n % 97 ? n % 3 : 'rare', n }))
    log.append(`${lines.join('\n')}\n`)
    log.start(...sh('sleep 0.05; cat'))
    await log.until(() => expect(log.sent()).not.toBe(''))
    await log.stop()
    lines.push('{"k":0}')
    log.append('{"k":0}\n')
    log.start()
    await log.until(() => expect(new Set(linesOf(log.sent())).size).toBe(lines.length))
    await log.stop()
    expect(linesOf(log.sent()).sort()).toEqual(lines.sort())
  })
})

describe.concurrent('the place', () => {
  running('is said not to be kept, without --checkpoint or --spool', [], 'a\n', log =>
    log.hasSaid('no place in the log is kept'),
  )

  stopped('has a version, and a later one is refused', CHECKPOINT, 'a\n', async log => {
    const place = JSON.parse(log.read('place'))
    expect(place).toMatchObject({ format: 'batch log place', version: 1 })
    log.write('place', JSON.stringify({ ...place, version: 2 }))
    log.start()
    await log.hasSaid('needs a newer batch')
  })

  stopped('stays whole where a power cut has left half of the next one', CHECKPOINT, 'a\n', async log => {
    mkdirSync(log.at('place.lock'))
    log.write('place.lock/next', '{"format":"batch lo')
    log.append('b\n')
    await log.runUntil('a\nb\n')
  })

  test.concurrent('is saved again once its folder is back', async context => {
    const log = followedLog(['--checkpoint', 'state/place'], context)
    mkdirSync(log.at('state'))
    log.append('a\n')
    log.start()
    await log.hasSent('a\n')
    log.move('state', 'away')
    log.append('b\n')
    await log.hasSaid('saving is tried again')
    expect(JSON.parse(log.read('away/place')).version).toBe(1)
    log.move('away', 'state')
    await log.hasSaid('saved again')
    await log.stop()
    log.append('c\n')
    await log.runUntil('a\nb\nc\n')
  })

  test.concurrent('passes all that a full spool has stored, so a clean stop repeats nothing', async context => {
    const log = followedLog(['--spool', 'spool', '--spool-max', '1MiB', '--size', '20000'], context)
    const text = seq(1200).replaceAll('\n', `${'x'.repeat(1500)}\n`)
    log.append(text)
    log.write('hold', '')
    log.start(...HOLDING)
    await log.until(() => expect(log.files()).toContain('held'))
    await sleep(1000)
    const stopping = log.stop()
    await log.hasSaid('stopping')
    rmSync(log.at('hold'))
    await stopping
    log.start()
    await log.until(() => expect(log.sent().endsWith(text.slice(-1505))).toBe(true))
    expect(linesOf(log.sent()).map(line => Number.parseInt(line, 10))).toEqual(linesOf(seq(1200)).map(Number))
  })
})

describe.concurrent('a followed log', () => {
  test.concurrent('is waited for, and then read from its start', async context => {
    const log = followedLog(CHECKPOINT, context)
    log.start('--from-end')
    await log.hasSaid('waiting for app.log')
    log.append('a\n')
    await log.hasSent('a\n')
  })

  running('is read in both files while the writer stays in the old one', CHECKPOINT, 'a\n', async log => {
    log.rotate()
    log.append('new\n')
    await log.hasSent('a\nnew\n')
    const began = Date.now()
    log.append('late\nlast', 'app.log.1')
    await log.hasSent('a\nnew\nlate\nlast\n')
    expect(Date.now() - began).toBeGreaterThan(4900)
  })

  stopped('is found under a date, and older files are not read', CHECKPOINT, 'a\n', async log => {
    log.write('app.log-20240101', 'ancient\n')
    utimesSync(log.at('app.log-20240101'), 1000, 1000)
    log.append('b\n')
    log.move('app.log', 'app.log-20240102')
    log.gzip('app.log-20240102')
    log.append('c\n', 'app.log-20240103')
    log.append('d\n')
    await log.runUntil('a\nb\nc\nd\n')
  })

  stopped(
    'is found under any name that begins like its own, but other logs are not read',
    CHECKPOINT,
    'a\n',
    async log => {
      log.append('b\n')
      log.move('app.log', 'app.log.before-upgrade')
      log.gzip('app.log.before-upgrade')
      for (const other of ['app.log.err', 'app.log2']) log.write(other, 'other\n')
      log.append('c\n')
      await log.runUntil('a\nb\nc\n')
    },
  )

  stopped(
    'is finished from its copy, though it has grown past the place again',
    CHECKPOINT,
    seq(500),
    async log => {
      log.append(seq(600, 501))
      log.copyTruncate()
      log.append(seq(2000, 601))
      await log.runUntil(seq(2000))
    },
  )

  stopped('is found in a copy that is made while a new run looks for it', CHECKPOINT, seq(500), async log => {
    log.append(seq(600, 501))
    log.write('cut.cjs', CUT_AT_FIRST_READ)
    log.env.NODE_OPTIONS = '--require ./cut.cjs'
    await log.runUntil(seq(601))
    expect(log.said()).not.toContain('is gone')
  })

  test.concurrent('is not taken for an empty packed file of the same time', async context => {
    const log = followedLog(CHECKPOINT, context)
    const writeInOneTick = text => {
      log.append(text)
      utimesSync(log.at('app.log'), 1e9, 1e9)
    }
    writeInOneTick('a\n')
    await log.runUntil('a\n')
    for (const text of ['', 'b\n', 'c\n']) {
      log.rotate()
      writeInOneTick(text)
    }
    log.gzip('app.log.2')
    log.gzip('app.log.1')
    await log.runUntil('a\nb\nc\n')
    log.append('d\n')
    await log.runUntil('a\nb\nc\nd\n')
  })

  test.concurrent('loses nothing to rotations of both kinds while the target holds it up', async context => {
    const log = followedLog([...CHECKPOINT, '--size', '20000'], context)
    log.write('hold', '')
    log.append(seq(200_000))
    log.start(...HOLDING)
    await log.until(() => expect(log.files()).toContain('held'))
    for (const [at, rotate] of [log.copyTruncate, log.rotate, log.copyTruncate].entries()) {
      rotate()
      log.gzip('app.log.1')
      log.append(`${200_001 + at}\n`)
    }
    rmSync(log.at('hold'))
    await log.until(() => expect(log.sent().endsWith('200003\n')).toBe(true))
    expect(log.sent() === seq(200_003)).toBe(true)
  })

  running('is not read anew from a copy that lacks its last lines', CHECKPOINT, 'a\n', async log => {
    log.rotate()
    log.append(seq(500))
    log.shift()
    copyFileSync(log.at('app.log'), log.at('app.log.1'))
    await sleep(20)
    log.append('501\n')
    await log.hasSent(`a\n${seq(501)}`)
    log.write('app.log', '502\n')
    await log.hasSent(`a\n${seq(502)}`)
    log.rotate()
    log.append('503\n')
    await log.hasSent(`a\n${seq(503)}`)
  })

  running('is read without the NULs of a writer that keeps its offset', CHECKPOINT, seq(500), async log => {
    for (const line of [501, 502]) {
      log.copyTruncate()
      truncateSync(log.at('app.log'), line * 1000)
      log.append(`${line}\n`)
      await log.hasSent(seq(line))
    }
    await log.stop()
    log.append('503\n')
    await log.runUntil(seq(503))
  })

  stopped('is the same file under a new inode, as on another device', CHECKPOINT, 'a\n', async log => {
    log.write('restored', 'a\nb\n')
    log.move('restored', 'app.log')
    await log.runUntil('a\nb\n')
  })

  stopped(
    'is another file with the same inode, size and banner, and the old one is said to be gone',
    CHECKPOINT,
    `${seq(500)}a\n`,
    async log => {
      log.write('app.log', `${seq(500)}b\n`)
      await log.runUntil(`${seq(500)}a\n${seq(500)}b\n`)
      expect(log.said()).toContain('read up to line 501 (byte 1894) is gone')
    },
  )

  stopped(
    'is told from later files by age, where only their common banner was read',
    CHECKPOINT,
    'banner\n',
    async log => {
      for (const line of ['a', 'b']) {
        log.append(`${line}\n`)
        log.rotate()
        log.append('banner\n')
      }
      await log.runUntil('banner\na\nbanner\nb\nbanner\n')
    },
  )

  test.concurrent('is looked for beside the file that a symbolic link leads to', async context => {
    const log = followedLog(CHECKPOINT, context)
    mkdirSync(log.at('pod'))
    symlinkSync('pod/0.log', log.at('app.log'))
    log.append('a\n')
    await log.runUntil('a\n')
    log.append('b\n')
    log.move('pod/0.log', 'pod/0.log.1')
    log.append('c\n')
    await log.runUntil('a\nb\nc\n')
  })

  running(
    'never includes the files that the run itself writes',
    ['--checkpoint', 'app.log.7', '--log', 'app.log.8', '--failed', 'app.log.9'],
    'a\n',
    async log => {
      log.append('rejected\n', 'app.log.9')
      log.move('app.log', 'app.log.1')
      log.append('b\n')
      await log.hasSent('a\nb\n')
    },
  )
})
