/** What a command says when it has taken lines for a title. `option` is spelled as its user would type it. */
export function titleNote(
  skipped: readonly string[],
  headerLine: number | undefined,
  option: string,
): string {
  const lines = skipped.length === 1 ? '1 line' : `${skipped.length} lines`
  return `skipped ${lines} above the header on line ${headerLine}; see ${option}`
}
