interface Host {
  process?: { emitWarning?(message: string): void }
  console: { warn(message: string): void }
}

/** Call with a line that is the whole input, or as much of it as a line may hold. */
export function warnOfCrLineEnds(onlyLine: string): void {
  if (!/\r[^\r]/.test(onlyLine)) return
  const { process, console } = globalThis as unknown as Host
  const warn = process?.emitWarning ?? console.warn
  warn('The input is read as one line, since a CR alone ends none; replace each CR with LF first')
}
