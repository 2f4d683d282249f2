// Text that is decoded with the wrong code page is spelled as no language is. These are the signs of that.

/** The letters beyond ASCII that go together in a word of one language. */
const ALPHABETS = [
  'àâæçéèêëîïôœùûüÿ', // French
  'äöüßé', // German
  'áéíóúüñçàèòïºª', // Spanish, Catalan and Italian
  'áâãàçéêíóôõúüºª', // Portuguese
  'åäöæøéèóòôü', // Danish, Norwegian and Swedish
  'áðéíóúýþæöø', // Icelandic and Faroese
  'äöõüšž', // Estonian and Finnish
  'áčďéěíňóřšťúůýžäĺľôŕ', // Czech and Slovak
  'ąćęłńóśźż', // Polish
  'áéíóöőúüű', // Hungarian
  'čćđšž', // Croatian and Slovene
  'ăâîşţ', // Romanian
  'âçğıîöşûü', // Turkish
  'āčēģīķļņšūžąęėįų', // Latvian and Lithuanian
]

const VOWEL = '[aeiouy]'
const CONSONANT = '[b-df-hj-np-tv-xzB-DF-HJ-NP-TV-XZ]'
const SMALL = '\\p{Ll}'
const CAPITAL = '\\p{Lu}'
const LETTER = '\\p{L}'
const BEYOND_ASCII = '(?=[^\\0-\\x7f])'
const RARE_SYMBOLS = 'ƒˆ˜¤¦¨¯¸¬‰'
const OTHER_SCRIPT = '[^\\P{L}\\p{sc=Latin}µ]'

/** Each is a pattern for one word. They are compiled on first use, since Unicode's classes take time. */
const signs = (): string[] => [
  // Controls, box drawing, and characters for private use.
  '[\\x80-\\x9f\\u2500-\\u25ff\\p{Co}]',
  // A capital among small letters: `JosŽ`, `MŸller`.
  `${SMALL}${BEYOND_ASCII}${CAPITAL}`,
  `${CAPITAL}${BEYOND_ASCII}${CAPITAL}${SMALL}{2}|^[A-Z][ŸŠŽŒÆ]${SMALL}`,
  // A symbol inside a word: `K”ln`, `Wroc³aw`.
  `${LETTER}(?:[^${LETTER}\\0-\\x7f’‘´–—…·•×®™°\\xa0\\xad]|[ºª])+(?![ºª])${SMALL}`,
  // A rare symbol that touches a word or another symbol: `Jos‚`, `“c’†`.
  `.[${RARE_SYMBOLS}‚„‡]|[${RARE_SYMBOLS}].|[^\\0-\\x7f†]†|[†‡]${SMALL}{2}`,
  // A symbol where a word's first or last letter would be: `£ukasz`, `€gypten`, `Micha³`.
  `^(?!€uro|µmol)[£¥™¼¾ª€µ]${SMALL}{3}|^…ster`,
  `${LETTER}{2}[aey][³¹]$|${SMALL}[¢£¥§¡¿±¶]$`,
  // Accents and symbols in a heap, as when two bytes make one character: `Àî·¼`.
  `${BEYOND_ASCII}${LETTER}[¡¢£¥§©«±µ¶¹¼½¾¿÷×‹]`,
  `[¢£¥§®¶¹²³¼½¾÷×»›”°]${BEYOND_ASCII}${LETTER}`,
  `^(?=.*\\p{sc=Latin})(?!${CAPITAL}+$|${SMALL}+$)[^\\0-\\x7f\\xa0«“„‘¿¡]{3,}$`,
  '[¡¢¥§¶¹º¼½¾¿µ·](?<!§(?=§))[¢¥§¶¹º¼½¾«±]',
  // Punctuation that is a letter on a Mac or in DOS: `Garc’a`, `Mu–oz`, `L—pez`, and `Málaga` with a hard space.
  `${LETTER}{3}’(?:as?|o|n|guez|nez)$`,
  `${LETTER}[aeiu]–[aeo][sz]?$`,
  `^[B-HJ-NP-X][—\\xa0]${SMALL}{3}|${SMALL}{2}[—\\xa0]n$`,
  // The rest are letters where their languages never have them. From a Mac or DOS: `Kšln`, `Straáe`, `Žgypten`.
  `${CONSONANT}š(?<![rl]š(?=[kct]))${CONSONANT}|[aeo]áe|^Ž[gqt]|^šb|${SMALL}•[dnt]`,
  // From Polish, Czech and Croatian: `Gdañsk`, `Dvoøák`, `Nìmec`, `Plzeò`, `Maèka`, `Periæ`.
  `ñ[cdkst]|${SMALL}{2}ñ$|[aeiou]ø[aiáí]|${LETTER}ì[cjklmnrstv]${LETTER}|eò$`,
  `${VOWEL}è[aeiouík]|^È[aeiouí]|iæ$`,
  // From Hungarian, Romanian, Turkish and Latvian: `Gyõr`, `Bãlan`, `Ayþe`, `Yýlmaz`, `Bçrzs`.
  '[yz]õ|õ$|ã[bcdlrt]|(?:ic|sc|ul)ã$',
  `${VOWEL}þ(?:[aeit]?$|ti)|(?:[Yy]|as|lar)ý|^Ý[sbzl]|^Þ(?:ah|en|im)|Doð|doða`,
  `${CONSONANT}ç${CONSONANT}|^ç${CONSONANT}`,
  // Western words in a code page of the East: `Muńoz`, `Săo`, `cittŕ`, `Umeĺ`.
  `ń${VOWEL}|ăo|[ŕĺ]$|^Ĺ`,
  // Two scripts in one word.
  `\\p{sc=Latin}${OTHER_SCRIPT}|${OTHER_SCRIPT}\\p{sc=Latin}`,
]

let anySign: RegExp | undefined

function mixesAlphabets(word: string): boolean {
  const letters = word.toLowerCase().match(/(?![a-z])\p{sc=Latin}/gu) ?? []
  return new Set(letters).size > 1 && !ALPHABETS.some(all => letters.every(letter => all.includes(letter)))
}

export function isMisspelled(word: string): boolean {
  anySign ??= new RegExp(signs().join('|'), 'u')
  return anySign.test(word) || word.split(/[^\p{L}]+|(?<=\p{Ll})(?=[A-Z])/u).some(mixesAlphabets)
}
