import { dirname } from 'node:path'
import ts from 'typescript'

const printer = ts.createPrinter({ removeComments: true })

/** Without what a user cannot reach: hidden members, and the constructor of a class that is exported as a type. */
function visiblePart(node: ts.Node, isValue: boolean): ts.Node {
  if (!ts.isClassDeclaration(node)) return node
  const { NonPublicAccessibilityModifier, Static } = ts.ModifierFlags
  const hidden = isValue ? NonPublicAccessibilityModifier : NonPublicAccessibilityModifier | Static
  const members = node.members.filter(
    member =>
      !(ts.getCombinedModifierFlags(member) & hidden) &&
      !(member.name && ts.isPrivateIdentifier(member.name)) &&
      (isValue || !ts.isConstructorDeclaration(member)),
  )
  return ts.factory.updateClassDeclaration(
    node,
    node.modifiers,
    node.name,
    node.typeParameters,
    node.heritageClauses,
    members,
  )
}

/** The exports of a declaration file, wherever declared, and every declaration of its package that they lead to. */
export function listDeclarations(entry: string): string {
  const program = ts.createProgram([entry], { module: ts.ModuleKind.NodeNext, noLib: true, types: [] })
  const checker = program.getTypeChecker()
  const resolve = (symbol: ts.Symbol): ts.Symbol =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol
  const isValue = (symbol: ts.Symbol): boolean =>
    !!(resolve(symbol).flags & ts.SymbolFlags.Value) &&
    !symbol.declarations?.some(ts.isTypeOnlyExportDeclaration)

  const module = checker.getSymbolAtLocation(program.getSourceFile(entry) as ts.SourceFile) as ts.Symbol
  const exported = checker.getExportsOfModule(module).sort((a, b) => (a.name < b.name ? -1 : 1))
  const values = new Set(exported.filter(isValue).map(resolve))
  const own = new Set(exported.map(resolve))
  const reached = new Set(own)
  function follow(node: ts.Node): void {
    const symbol = ts.isIdentifier(node) && checker.getSymbolAtLocation(node)
    if (symbol) reached.add(resolve(symbol))
    node.forEachChild(follow)
  }

  const texts: string[] = []
  for (const symbol of reached) {
    for (const declaration of symbol.declarations ?? []) {
      const file = declaration.getSourceFile()
      const statement = ts.isVariableDeclaration(declaration) ? declaration.parent.parent : declaration
      const isOwn = own.has(symbol) || file.fileName.startsWith(dirname(entry))
      if (statement.parent !== file || !isOwn) continue
      const shown = visiblePart(statement, values.has(symbol))
      texts.push(
        printer.printNode(ts.EmitHint.Unspecified, shown, file).replace(/^(export )?(declare )?/, ''),
      )
      follow(shown)
    }
  }
  const names = exported.map(symbol => (isValue(symbol) ? symbol.name : `type ${symbol.name}`))
  return `exports: ${names.join(', ')}\n\n${texts.join('\n')}\n`
}
