import { platform } from './platform.js'

/**
 * The characters from 0x80 on, in the code pages that we decode ourselves. `TextDecoder` lacks those of DOS, and in
 * some versions of Node it gives Latin-1 for Windows-1252, which differs from that only up to 0x9f.
 */
const CODE_PAGES: Record<string, string> = {
  'windows-1252': '€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ',
  cp437:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜ¢£¥₧ƒáíóúñÑªº¿⌐¬½¼¡«»░▒▓│┤╡╢╖╕╣║╗╝╜╛┐' +
    '└┴┬├─┼╞╟╚╔╩╦╠═╬╧╨╤╥╙╘╒╓╫╪┘┌█▄▌▐▀αßΓπΣσµτΦΘΩδ∞φε∩≡±≥≤⌠⌡÷≈°∙·√ⁿ²■\xa0',
  cp850:
    'ÇüéâäàåçêëèïîìÄÅÉæÆôöòûùÿÖÜø£Ø×ƒáíóúñÑªº¿®¬½¼¡«»░▒▓│┤ÁÂÀ©╣║╗╝¢¥┐' +
    '└┴┬├─┼ãÃ╚╔╩╦╠═╬¤ðÐÊËÈıÍÎÏ┘┌█▄¦Ì▀ÓßÔÒõÕµþÞÚÛÙýÝ¯´\xad±‗¾¶§÷¸°¨·¹³²■\xa0',
  cp852:
    'ÇüéâäůćçłëŐőîŹÄĆÉĹĺôöĽľŚśÖÜŤťŁ×čáíóúĄąŽžĘę¬źČş«»░▒▓│┤ÁÂĚŞ╣║╗╝Żż┐' +
    '└┴┬├─┼Ăă╚╔╩╦╠═╬¤đĐĎËďŇÍÎě┘┌█▄ŢŮ▀ÓßÔŃńňŠšŔÚŕŰýÝţ´\xad˝˛ˇ˘§÷¸°¨˙űŘř■\xa0',
}

/** Names in common use that `TextDecoder` does not know. */
const ALIASES = new Map([
  ['macroman', 'macintosh'],
  ['cp932', 'shift_jis'],
  ['cp936', 'gbk'],
  ['cp949', 'euc-kr'],
  ['cp950', 'big5'],
  ['cp874', 'windows-874'],
  ['utf16', 'utf-16le'],
  ['utf16le', 'utf-16le'],
  ['utf16be', 'utf-16be'],
])

/** The one name of the encoding that has this label, if we can decode it. */
export function encodingNamed(label: string): string | undefined {
  try {
    const plain = label.toLowerCase().replace(/[-_ ]/g, '').replace(/^ibm/, 'cp')
    return Object.hasOwn(CODE_PAGES, plain) ? plain : new TextDecoder(ALIASES.get(plain) ?? label).encoding
  } catch {
    return undefined
  }
}

/** Undefined if the bytes are not valid in the encoding, or the platform lacks it. */
export function decodeAs(encoding: string, bytes: Uint8Array): string | undefined {
  if (encoding === 'utf-8') return platform.fromUtf8(bytes)
  if (encoding === 'latin1') return platform.fromLatin1(bytes)
  // ISO-2022-JP writes all its characters in ASCII's bytes.
  const ascii = encoding === 'iso-2022-jp' ? undefined : platform.fromAscii(bytes)
  if (ascii !== undefined) return ascii
  const page = CODE_PAGES[encoding]
  if (page) {
    const differing = page.length < 0x80 ? /[\x80-\x9f]/g : /[\x80-\xff]/g
    return platform.fromLatin1(bytes).replace(differing, char => page[char.charCodeAt(0) - 0x80] as string)
  }
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes)
  } catch {
    return undefined
  }
}
