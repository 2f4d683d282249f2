import type { Command } from 'commander'
import { usageError } from '../process/exit.js'
import { commandHint, inputHint, strayFlagHint } from './hints.js'
import { addIntoFlags, CHECKPOINT_HINT, refuseStrayInto, validateInto } from './into.js'
import { MANUAL } from './manual.js'
import { newProgram } from './program.js'
import {
  addCommandFlags,
  addFollowFlags,
  addInputFlags,
  addJobFlags,
  addPostFlags,
  addSendFlag,
  addSpoolFlags,
  addTuningFlags,
  addWaitOutFlag,
  Flag,
  type Flags,
} from './table.js'
import { refuseStrayPost, validateCommand, validateJob, validatePost, validateTuning } from './validate.js'
import { someText } from './values.js'

/** What the user has asked of `batch`, checked and with all that it implies. */
interface CommandLine {
  readonly flags: Flags
  /** The program to run, and its fixed arguments. Empty under `--post` and `--into`. */
  readonly command: readonly string[]
  /** A note for before the input is read, and one for before the command first runs. */
  readonly hints: { readonly input: string | undefined; readonly command: string | undefined }
}

export function defineProgram(version?: string): Command {
  const program = newProgram('batch', version, MANUAL)
    .usage(
      '[options] -- command [args...]\n       batch [options] --post URL\n       batch [options] --into URL --table NAME',
    )
    .description(
      'Run a command on batches of the lines on stdin, post them to a URL, or load them into a table.',
    )
    .argument('[command...]')
    .passThroughOptions()
  addInputFlags(program, { tunes: true })
  addCommandFlags(program, 'Failure (by default the first stops the run):', { tunes: true })
  addWaitOutFlag(program)
  addSendFlag(program)
  addJobFlags(program)
    .addOption(
      new Flag('--output <file>', 'append output here in input order; with --checkpoint, exactly once')
        .argParser(someText)
        .conflicts(['into', 'lineBuffer', 'openTty']),
    )
    .option('-k, --keep-order', 'with -j, print outputs in input order')
    .option('--dry-run', 'show what would run, and run nothing')
  addPostFlags(program)
  addIntoFlags(program)
  addFollowFlags(program)
  addSpoolFlags(program)
  return addTuningFlags(program)
}

/** Throws for bad usage, and after `--help` or `--version`. `exitCodeOf` knows what each error means. */
export function parseCommandLine(argv: readonly string[], version: string | undefined): CommandLine {
  const program = defineProgram(version)
  // Commander keeps these two in one value, so the last would win.
  const headerFlags = new Set<string>()
  for (const name of ['header', 'no-header']) program.on(`option:${name}`, () => headerFlags.add(name))
  const given = program.parse(argv, { from: 'user' }).opts<Flags>()
  if (headerFlags.size > 1) throw usageError('--header cannot be used with --no-header')
  if (!given.into) refuseStrayInto(given, program.args)
  if (given.into || given.post !== undefined) {
    const flags = validateTuning(
      given.into ? validateInto(given, program.args) : validateJob(validatePost(given, program.args)),
    )
    const input = (flags.into && flags.checkpoint ? CHECKPOINT_HINT : undefined) ?? inputHint(flags, [])
    return { flags, command: [], hints: { input, command: undefined } }
  }
  refuseStrayPost(given, program.args)
  const command = validateCommand(given, program.args)
  const flags = validateTuning(validateJob(given))
  const hasDashes = argv.at(-program.args.length - 1) === '--'
  const isOurs = (flag: string): boolean => program.options.some(option => option.long === flag)
  const input =
    (hasDashes ? undefined : strayFlagHint(flags, program.args, isOurs)) ?? inputHint(flags, command)
  const hint = commandHint(flags, command)
  return { flags, command, hints: { input, command: hint === input ? undefined : hint } }
}
