import { execFileSync, spawn, spawnSync } from 'node:child_process'
import { once } from 'node:events'
import { mkdirSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs'
import { tmpdir } from 'node:os'
import { join } from 'node:path'
import { afterAll, beforeAll, expect, test } from 'vitest'
import { root } from '../../../scripts/workspace.js'
import { describeWith, program } from '../../../testing/services.js'

const COMMANDS = { batch: 'cli', 'batch-lines': 'cli', 'batch-queue': 'queue', 'batch-script': 'script' }
const NAMES = Object.keys(COMMANDS)
const built = (name, path) => join(root, 'packages', COMMANDS[name], 'dist', path)

/** A line as typed, and its last word after a Tab. */
const CASES = [
  ['batch --bis', '--bisect'],
  ['batch-lines --max-pr', '--max-procs'],
  ['batch --size a', 'auto'],
  ['batch --size=m', '--size=max'],
  ['batch -0P a', 'auto'],
  ['batch --retries i', 'inf'],
  ["batch --post http://127.0.0.1:1/a=b -H 'A: b' --reply e", 'elasticsearch'],
  ['batch --failed note', 'notes.txt'],
  ['batch --failed=note', '--failed=notes.txt'],
  ['batch --spool n', 'nest'],
  ['batch --every note', 'note'],
  ['batch -0j 4 -- loadt', 'loadthem'],
  ['batch -n 5 loadt', 'loadthem'],
  ['batch -- loadthem note', 'notes.txt'],
  ['batch -- loadthem --bis', '--bis'],
  ['batch loadthem --bis', '--bis'],
  ['batch-queue pu', 'push'],
  ['batch-queue work --unt', '--until-empty'],
  ['batch -n 1 -n 2 --bis', '--bisect'],
  ['batch-queue push logs --max-d', '--max-depth'],
  ['batch-queue push logs --size a', 'a'],
  ['batch-queue status logs --j', '--json'],
  ['batch-queue work loadt', 'loadt'],
  ['batch-queue work logs --unt', '--until-empty'],
  ['batch-queue work logs -j 4 -- loadt', 'loadthem'],
  ['batch-queue work logs -j 4 -- loadthem note', 'notes.txt'],
  ['batch-script se', 'serve'],
  ['batch-script note', 'notes.txt'],
  ['batch-script notes.txt --ch', '--check'],
  ['batch-script --use notes.txt serve n', 'nest'],
  ['batch-script serve nest --po', '--port'],
  ['batch-script work nest --use note', 'notes.txt'],
]
/** Zsh and fish hand the rest of the line to the completions of the user's command. Bash needs bash-completion for it. */
const NESTED = [
  ['batch -j 4 -- batch-queue pu', 'push'],
  ['batch-queue work logs -j 4 -- batch --dry', '--dry-run'],
  ['batch-queue work logs batch --dry', '--dry-run'],
  ['batch -- batch-queue work logs -- loadt', 'loadthem'],
  ['batch batch-queue work logs -- loadt', 'loadthem'],
  ['batch -n 2 -- batch-queue push -n 2 logs --max-d', '--max-depth'],
]

let dir: string
let options: { cwd: string; env: NodeJS.ProcessEnv; encoding: 'utf8' }
beforeAll(() => {
  dir = mkdtempSync(join(tmpdir(), 'batch-completions-'))
  for (const folder of ['bin', 'nest']) mkdirSync(join(dir, folder))
  writeFileSync(join(dir, 'notes.txt'), '')
  // Fish loads completions only for a command that exists.
  for (const name of ['loadthem', ...NAMES]) writeFileSync(join(dir, 'bin', name), '', { mode: 0o755 })
  const env = { HOME: dir, PATH: `${dir}/bin:${process.env.PATH}`, TERM: 'dumb', LC_ALL: 'C.UTF-8' }
  options = { cwd: dir, env, encoding: 'utf8' }
})
afterAll(() => rmSync(dir, { recursive: true }))

const lastWord = line => line.trim().split(' ').at(-1).replace(/\/$/, '')

/** Types each line and a Tab at a terminal, and has the shell print what the line has become. */
async function pressTab(shell, setUp, cases) {
  writeFileSync(join(dir, '.setup'), `${setUp}\nPS1=READY:\n`)
  const terminal = spawn('script', ['-qec', shell, '/dev/null'], options)
  let screen = ''
  terminal.stdout.on('data', data => {
    screen += data
  })
  async function type(keys) {
    screen = ''
    terminal.stdin.write(`${keys}; echo DO''NE\n`)
    while (!/DONE.*READY:/s.test(screen)) await once(terminal.stdout, 'data')
  }
  try {
    await type('. ./.setup')
    const results = []
    for (const [line] of cases) {
      await type(`${line}\t\x01>.line echo \x05`)
      results.push([line, lastWord(readFileSync(join(dir, '.line'), 'utf8'))])
    }
    return results
  } finally {
    terminal.kill('SIGKILL')
  }
}

await describeWith(program('script'), async () => {
  await describeWith(program('bash'), () => {
    test('bash completes flags, values, files, folders, subcommands and the command', async () => {
      const setUp = NAMES.map(name => `. '${built(name, `share/bash-completion/completions/${name}`)}'`)
      expect(await pressTab('bash --norc', [...setUp, 'unset HISTFILE'].join('\n'), CASES)).toEqual(CASES)
    })
  })

  await describeWith(program('zsh'), () => {
    test('zsh completes flags, values, files, folders, subcommands and the command', async () => {
      const folders = NAMES.map(name => `'${built(name, 'share/zsh/site-functions')}'`).join(' ')
      const setUp = `fpath=(${folders} $fpath); autoload compinit; compinit -u -D; bindkey -e`
      const cases = [...CASES, ...NESTED]
      expect(await pressTab('zsh -f', setUp, cases)).toEqual(cases)
    })
  })
})

await describeWith(program('fish'), () => {
  test('fish completes flags, values, files, folders, subcommands and the command', () => {
    const folders = NAMES.map(name => `'${built(name, 'share/fish/vendor_completions.d')}'`).join(' ')
    const script = `set fish_complete_path ${folders}; for line in $argv; complete -C $line; echo END; end`
    const cases = [...CASES, ...NESTED]
    const { stdout, stderr } = spawnSync(
      'fish',
      ['-N', '-c', script, ...cases.map(([line]) => line)],
      options,
    )
    const results = cases.map(([line], index) => {
      const offers = stdout.split('END\n')[index].match(/^[^\t\n]+/gm) ?? []
      // Fish also lists loose matches, which it uses only where nothing starts with the word.
      const fitting = offers.filter(offer => offer.startsWith(lastWord(line)))
      return [line, fitting.map(lastWord).join(' ') || lastWord(line)]
    })
    expect({ stderr, results }).toEqual({ stderr: '', results: cases })
  })
})

const helpOf = name =>
  execFileSync(process.execPath, [built(name, `bin/${name.replace('-lines', '')}.cjs`), '--help'], options)

test.each(['batch', 'batch-queue', 'batch-script'])(
  '%s --help starts with three to five examples, and fits 80 columns',
  name => {
    const help = helpOf(name)
    expect(help).toMatch(/^Examples:\n( {2}.+\n){3,5}\n/)
    expect(help.split('\n').filter(line => line.length > 80)).toEqual([])
  },
)

test('--help lists just the BATCH_ variables that a command gets, and the one that batch reads', () => {
  const args = [built('batch', 'bin/batch.cjs'), '--key', '.', '--', 'env']
  const given = execFileSync(process.execPath, args, { ...options, input: 'a\n' }).match(/^BATCH_\w+/gm)
  expect(
    helpOf('batch')
      .match(/(?<=^ {2})BATCH_\w+/gm)
      .sort(),
  ).toEqual([...given, 'BATCH_LAUNCH'].sort())
})

await describeWith(program('groff'), () => {
  test.each(NAMES)('groff finds no fault in the man page of %s', name => {
    const args = ['-man', '-Tutf8', '-ww', '-z', built(name, `share/man/man1/${name}.1`)]
    expect(spawnSync('groff', args, options)).toMatchObject({ status: 0, stderr: '' })
  })
})

await describeWith(program('man'), () => {
  test.each(NAMES)('the man page of %s has each flag, variable and example of --help', name => {
    const page = execFileSync('man', ['-l', built(name, `share/man/man1/${name}.1`)], options)
    const help = helpOf(name)
    const wanted = [...help.split('\n\n')[0].split('\n').slice(1), ...help.match(/--[\w-]+|BATCH_\w+/g)]
    expect(wanted.filter(text => !page.replace(/\s+/g, ' ').includes(text.trim()))).toEqual([])
    expect(page.split('\n').filter(line => line.length > 80)).toEqual([])
  })
})
