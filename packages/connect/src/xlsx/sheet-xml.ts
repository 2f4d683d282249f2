import { checkedDate, RowError, toJson } from '../errors.js'
import { columnName, escapeText, FIRST_TRUE_DAY, toDayNumber } from './notation.js'

const LONGEST_TEXT = 32_767
/** Excel keeps 15 digits. */
const BIGGEST_INTEGER = 10n ** 15n
/** 10000-01-01. */
const END_OF_DATES = 2_958_466

const SCHEMAS = 'http://schemas.openxmlformats.org'
const MAIN = `xmlns="${SCHEMAS}/spreadsheetml/2006/main"`
const RELATIONS = `${SCHEMAS}/officeDocument/2006/relationships`
const TYPE = 'application/vnd.openxmlformats-officedocument.spreadsheetml'
const DECLARATION = '<?xml version="1.0" encoding="UTF-8" standalone="yes"?>\n'

/** Positions in `cellXfs` below. */
const STYLE = { day: 1, time: 2, header: 3, quoted: 4 }
const STYLES = `<styleSheet ${MAIN}>
<numFmts count="2"><numFmt numFmtId="164" formatCode="yyyy\\-mm\\-dd"/><numFmt numFmtId="165" formatCode="yyyy\\-mm\\-dd\\ hh:mm:ss"/></numFmts>
<fonts count="2"><font><sz val="11"/><name val="Calibri"/></font><font><b/><sz val="11"/><name val="Calibri"/></font></fonts>
<fills count="2"><fill><patternFill patternType="none"/></fill><fill><patternFill patternType="gray125"/></fill></fills>
<borders count="1"><border><left/><right/><top/><bottom/><diagonal/></border></borders>
<cellStyleXfs count="1"><xf numFmtId="0" fontId="0" fillId="0" borderId="0"/></cellStyleXfs>
<cellXfs count="5">${[
  'numFmtId="0" fontId="0"',
  'numFmtId="164" fontId="0" applyNumberFormat="1"',
  'numFmtId="165" fontId="0" applyNumberFormat="1"',
  'numFmtId="0" fontId="1" applyFont="1" quotePrefix="1"',
  'numFmtId="0" fontId="0" quotePrefix="1"',
]
  .map(format => `<xf ${format} fillId="0" borderId="0" xfId="0"/>`)
  .join('')}</cellXfs>
</styleSheet>`

function relations(targets: Record<string, string>): string {
  const each = Object.entries(targets).map(
    ([type, target]) => `<Relationship Id="${type}" Type="${RELATIONS}/${type}" Target="${target}"/>`,
  )
  return `<Relationships xmlns="${SCHEMAS}/package/2006/relationships">${each.join('')}</Relationships>`
}

export const SHEET_PATH = 'xl/worksheets/sheet1.xml'
/** Columns are wide enough for a date with its time, which Excel would otherwise show as ####. */
export const SHEET_START: string = `${DECLARATION}<worksheet ${MAIN}><sheetFormatPr defaultColWidth="20" defaultRowHeight="15"/><sheetData>`
export const SHEET_END = '</sheetData></worksheet>'

/** Every file of a workbook but its one sheet. */
export function fixedParts(sheet: string): [path: string, xml: string][] {
  const parts = {
    '[Content_Types].xml': `<Types xmlns="${SCHEMAS}/package/2006/content-types">
<Default Extension="rels" ContentType="application/vnd.openxmlformats-package.relationships+xml"/>
<Default Extension="xml" ContentType="application/xml"/>
<Override PartName="/xl/workbook.xml" ContentType="${TYPE}.sheet.main+xml"/>
<Override PartName="/xl/styles.xml" ContentType="${TYPE}.styles+xml"/>
<Override PartName="/${SHEET_PATH}" ContentType="${TYPE}.worksheet+xml"/>
</Types>`,
    '_rels/.rels': relations({ officeDocument: 'xl/workbook.xml' }),
    'xl/_rels/workbook.xml.rels': relations({ worksheet: 'worksheets/sheet1.xml', styles: 'styles.xml' }),
    'xl/workbook.xml': `<workbook ${MAIN} xmlns:r="${RELATIONS}"><sheets><sheet name="${escapeText(sheet)}" sheetId="1" r:id="worksheet"/></sheets></workbook>`,
    'xl/styles.xml': STYLES,
  }
  return Object.entries(parts).map(([path, xml]) => [path, DECLARATION + xml])
}

function textCell(text: string, column: string, style?: number): string {
  if (text.length > LONGEST_TEXT) {
    throw new RowError(
      `The value of '${column}' has ${text.length} characters; a cell holds at most ${LONGEST_TEXT}`,
    )
  }
  // No text is a formula here. The style keeps it so when someone edits the cell.
  const styled = style ?? (/^[-=+@]/.test(text) && STYLE.quoted)
  return `${styled ? ` s="${styled}"` : ''} t="inlineStr"><is><t xml:space="preserve">${escapeText(text)}</t></is>`
}

/** What follows a cell's reference. What Excel has no exact form for is text. */
function cellBody(value: unknown, column: string): string {
  if (typeof value === 'string') return textCell(value, column)
  if (typeof value === 'boolean') return ` t="b"><v>${Number(value)}</v>`
  if (typeof value === 'number') {
    if (!Number.isFinite(value))
      throw new RowError(`The value of '${column}' is ${value}, which a cell cannot hold`)
    return Number.isSafeInteger(value) && Math.abs(value) >= BIGGEST_INTEGER
      ? textCell(`${value}`, column)
      : `><v>${value}</v>`
  }
  if (typeof value === 'bigint') {
    return value < BIGGEST_INTEGER && -value < BIGGEST_INTEGER
      ? `><v>${value}</v>`
      : textCell(`${value}`, column)
  }
  if (value instanceof Date) {
    const days = toDayNumber(checkedDate(value, column))
    if (days < FIRST_TRUE_DAY || days >= END_OF_DATES) return textCell(value.toISOString(), column)
    return ` s="${days % 1 ? STYLE.time : STYLE.day}"><v>${days}</v>`
  }
  if (ArrayBuffer.isView(value))
    throw new RowError(`The value of '${column}' is binary, which a cell cannot hold`)
  return textCell(toJson(value, column), column)
}

/** Makes the XML of rows for these columns. Rows count from 1. */
export function rowWriter(columns: readonly string[]): {
  header: string
  row(values: readonly unknown[], number: number): string
} {
  const letters = columns.map((_, at) => columnName(at))
  const titles = columns.map(
    (name, at) => `<c r="${letters[at]}1"${textCell(name, 'the header', STYLE.header)}</c>`,
  )
  return {
    header: `<row r="1">${titles.join('')}</row>`,
    row(values, number) {
      let xml = `<row r="${number}">`
      for (const [at, value] of values.entries()) {
        if (value !== null && value !== undefined)
          xml += `<c r="${letters[at]}${number}"${cellBody(value, columns[at] as string)}</c>`
      }
      return `${xml}</row>`
    },
  }
}
