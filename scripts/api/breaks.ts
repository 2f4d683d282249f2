// Finds what a released listing has and a newer one lacks.
import ts from 'typescript'

/** What has been removed or narrowed, one line for each. */
export function findBreaks(released: string, current: string): string[] {
  const sections = sectionsOf(current)
  return [...sectionsOf(released)].flatMap(([title, before]) => {
    const after = sections.get(title)
    if (after === undefined) return [`${title} is gone`]
    const breaks = title.startsWith('$')
      ? missing(flagsOf(before), flagsOf(after))
      : new Comparison(new Entry(before), new Entry(after)).breaks()
    return breaks.map(line => `${title}: ${line}`)
  })
}

/** By entry point or command. */
function sectionsOf(listing: string): Map<string, string> {
  const sections = listing.split(/^# /m).slice(1)
  return new Map(sections.map(text => [text.slice(0, text.indexOf('\n')), text.slice(text.indexOf('\n'))]))
}

const missing = (before: string[], after: string[]): string[] =>
  before.filter(name => !after.includes(name)).map(name => `${name} is gone`)

/** Each spelling of each flag, after its command's name, and with `<value>` if it takes one. */
function flagsOf(help: string): string[] {
  return help.split(/^Usage: /m).flatMap(page => {
    const command = /^[\w -]*\w/.exec(page)?.[0]
    const rows = page.replace(/\n {8,}/g, '  ').matchAll(/^ {2}(-\S+(?: \S+)*)(.*)/gm)
    return [...rows].flatMap(([, names = '', meaning = '']) => {
      const spellings =
        `${names} ${/\balso +(-.*)/.exec(meaning)?.[1] ?? ''}`.match(/(?<!\S)--?\w[\w-]*/g) ?? []
      return spellings.map(flag => `${command} ${flag}${names.includes('<') ? ' <value>' : ''}`)
    })
  })
}

const nameOf = (node: ts.Node): string => {
  const declaration = ts.isVariableStatement(node) ? node.declarationList.declarations[0] : node
  return ts.getNameOfDeclaration(declaration as ts.Declaration)?.getText() ?? ts.SyntaxKind[node.kind]
}
const lineOf = (node: ts.Node): string => node.getText().replace(/\s+/g, ' ')
const isOptional = (node: ts.Node): boolean =>
  !!(node as ts.ParameterDeclaration).questionToken || !!(node as ts.ParameterDeclaration).dotDotDotToken

type Shape = ts.InterfaceDeclaration | ts.ClassDeclaration | ts.TypeLiteralNode
const isShape = (node: ts.Node): node is Shape =>
  ts.isInterfaceDeclaration(node) || ts.isClassDeclaration(node) || ts.isTypeLiteralNode(node)

/** The declarations of one entry point. */
class Entry {
  /** As listed: `type Name` where only the type is exported. */
  readonly exports: string[]
  readonly #statements: readonly ts.Statement[]

  constructor(section: string) {
    const [line = '', names = ''] = /^exports: (.*)/m.exec(section) ?? []
    this.exports = names.split(', ')
    this.#statements = ts.createSourceFile(
      'api.d.ts',
      section.replace(line, ''),
      ts.ScriptTarget.Latest,
      true,
    ).statements
  }

  declarations(name: string): ts.Node[] {
    return this.#statements.filter(statement => nameOf(statement) === name)
  }

  /** Users cannot name a type that is not exported, so such a name stands for its declaration. */
  resolve(node: ts.Node): ts.Node {
    if (ts.isParenthesizedTypeNode(node)) return this.resolve(node.type)
    if (ts.isIndexedAccessTypeNode(node)) {
      const shape = this.resolve(node.objectType)
      const isNamed = (member: ts.Node): boolean => `'${nameOf(member)}'` === node.indexType.getText()
      return (isShape(shape) && this.members(shape).find(isNamed)) || node
    }
    const name = ts.isTypeReferenceNode(node) ? node.typeName.getText() : ''
    const isExported = this.exports.includes(name) || this.exports.includes(`type ${name}`)
    const [declaration] = isExported ? [] : this.declarations(name)
    if (!declaration) return node
    return ts.isTypeAliasDeclaration(declaration) ? this.resolve(declaration.type) : declaration
  }

  /** Its members with the inherited ones, and the base types that are declared elsewhere. */
  members(shape: Shape): ts.Node[] {
    const bases = ts.isTypeLiteralNode(shape)
      ? []
      : (shape.heritageClauses ?? []).flatMap(({ types }) => types)
    const inherited = bases.flatMap(base => {
      const declaration = this.declarations(base.expression.getText()).find(isShape)
      return declaration ? this.members(declaration) : [base]
    })
    return [...shape.members, ...inherited]
  }
}

/** Compares declarations by their syntax. A newer one may have more members, alternatives and optional parameters. */
class Comparison {
  readonly #before: Entry
  readonly #after: Entry
  /** The pairs being compared, since a type may refer to itself. */
  readonly #open: [ts.Node, ts.Node][] = []

  constructor(before: Entry, after: Entry) {
    this.#before = before
    this.#after = after
  }

  breaks(): string[] {
    const { exports } = this.#after
    const gone = missing(this.#before.exports, [...exports, ...exports.map(name => `type ${name}`)])
    const changed = this.#before.exports.flatMap(listed => {
      const name = listed.replace(/^type /, '')
      const candidates = this.#after.declarations(name)
      const shape = candidates.find(isShape)
      return this.#before.declarations(name).flatMap(old => {
        if (isShape(old) && shape) return this.#shapeBreaks(old, shape).map(line => `${name} ${line}`)
        return candidates.some(node => this.#keeps(old, node)) ? [] : [`removed or narrowed: ${lineOf(old)}`]
      })
    })
    return [...gone, ...changed]
  }

  #shapeBreaks(old: Shape, shape: Shape): string[] {
    const [before, after] = [this.#before.members(old), this.#after.members(shape)]
    const lost = before.filter(member => !after.some(node => this.#keeps(member, node)))
    const isOptions = nameOf(old).endsWith('Options') || before.filter(ts.isTypeElement).every(isOptional)
    const isRequired = (node: ts.Node): boolean =>
      ts.isPropertySignature(node) && !isOptional(node) && !before.map(nameOf).includes(nameOf(node))
    return [
      ...lost.map(member => `has removed or narrowed: ${lineOf(member)}`),
      ...(isOptions ? after.filter(isRequired) : []).map(member => `now requires: ${lineOf(member)}`),
      ...(this.#keepsParameters(typeParametersOf(old), typeParametersOf(shape))
        ? []
        : ['has other type parameters']),
    ]
  }

  #keeps(before: ts.Node | undefined, after: ts.Node | undefined): boolean {
    if (!before || !after) return before === after
    const [old, node] = [this.#before.resolve(before), this.#after.resolve(after)]
    if (this.#open.some(pair => pair[0] === old && pair[1] === node)) return true
    this.#open.push([old, node])
    const isKept = this.#keepsResolved(old, node)
    this.#open.pop()
    return isKept
  }

  #keepsResolved(old: ts.Node, node: ts.Node): boolean {
    if (ts.isUnionTypeNode(old)) return old.types.every(type => this.#keeps(type, node))
    if (ts.isUnionTypeNode(node)) return node.types.some(type => this.#keeps(old, type))
    if (isShape(old) && isShape(node)) return !this.#shapeBreaks(old, node).length
    if (ts.isFunctionTypeNode(old) && ts.isMethodSignature(node)) return this.#keepsSignature(old, node)
    if (old.kind !== node.kind || (isOptional(old) && !isOptional(node))) return false
    // A type may gain parameters, and its own comparison holds them to having defaults.
    if (ts.isTypeReferenceNode(old) && !old.typeArguments) return lineOf(old) === lineOf(node).split('<')[0]
    if (ts.isParameter(old) && ts.isParameter(node)) return this.#keeps(old.type, node.type)
    if (ts.isFunctionLike(old) && ts.isFunctionLike(node))
      return nameOf(old) === nameOf(node) && this.#keepsSignature(old, node)
    const [before, after] = [childrenOf(old), childrenOf(node)]
    if (!before.length) return lineOf(old) === lineOf(node)
    // The more keys are left out, the less there is.
    if (/^(Omit|Exclude)</.test(lineOf(old)) && lineOf(old).endsWith('>')) {
      const keys = (list: ts.Node[]): string[] => lineOf(list.at(-1) as ts.Node).split(' | ')
      if (missing(keys(after), keys(before)).length) return false
    }
    return before.length === after.length && before.every((child, at) => this.#keeps(child, after[at]))
  }

  #keepsSignature(old: ts.SignatureDeclaration, node: ts.SignatureDeclaration): boolean {
    return (
      this.#keepsParameters(typeParametersOf(old), typeParametersOf(node)) &&
      this.#keepsParameters(old.parameters, node.parameters) &&
      this.#keeps(old.type, node.type)
    )
  }

  #keepsParameters(before: readonly ts.Node[], after: readonly ts.Node[]): boolean {
    const mayBeLeftOut = (node: ts.Node): boolean =>
      ts.isTypeParameterDeclaration(node) ? !!node.default : isOptional(node)
    return (
      before.every((old, at) => this.#keeps(old, after[at])) && after.slice(before.length).every(mayBeLeftOut)
    )
  }
}

const typeParametersOf = (node: ts.Node): readonly ts.Node[] =>
  (node as ts.InterfaceDeclaration).typeParameters ?? []

function childrenOf(node: ts.Node): ts.Node[] {
  const children: ts.Node[] = []
  node.forEachChild(child => void children.push(child))
  return children
}
