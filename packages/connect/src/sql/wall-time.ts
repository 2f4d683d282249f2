// Times that have no zone. A `timezone`, as in MySQL's driver, says what they mean: 'local', 'Z' or '+02:00'.

const MINUTE = 60_000

function offsetOf(timezone: string): number {
  const [, sign, hours = 0, minutes = 0] = /^([-+ ])(\d\d):(\d\d)$/.exec(timezone) ?? []
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes)) * MINUTE
}

/** The Date for a day or a wall time. It is invalid for one with a zero month or day. */
export function toDate(text: string, timezone: string): Date {
  const iso = text.includes(' ') ? text.replace(' ', 'T') : `${text}T00:00:00`
  return timezone === 'local' ? new Date(iso) : new Date(Date.parse(`${iso}Z`) - offsetOf(timezone))
}

/** The wall time of a Date, in whole seconds. */
export function toWallTime(date: Date, timezone: string): string {
  const offset = timezone === 'local' ? -date.getTimezoneOffset() * MINUTE : offsetOf(timezone)
  return new Date(date.getTime() + offset).toISOString().replace('T', ' ').slice(0, -'.000Z'.length)
}
