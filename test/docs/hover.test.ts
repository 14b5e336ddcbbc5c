import { join } from 'node:path';
import ts from 'typescript';
import { expect } from '../support/checks';
import { ROOT } from '../support/project';

describe('the hover text', () => {
  const entries = ['index.d.ts', 'index.d.mts', 'playwright.d.ts'].map((it) =>
    join(ROOT, 'dist', it),
  );
  let program, checker;
  before(() => {
    program = ts.createProgram(entries, { module: ts.ModuleKind.NodeNext, strict: true });
    checker = program.getTypeChecker();
  });

  const resolved = (symbol) =>
    symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
  const exportsOf = (path) =>
    checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile(path)));

  /** An editor shows the text of a name, or else that of its signature. */
  const hasExample = (symbol) =>
    [symbol, ...checker.getTypeOfSymbol(symbol).getCallSignatures()].some(
      (it) =>
        it.getDocumentationComment(checker).length > 0 &&
        it.getJsDocTags(checker).some(({ name }) => name === 'example'),
    );
  const lacking = (symbols) =>
    symbols.filter((it) => !hasExample(resolved(it))).map(({ name }) => name);

  it('has an example for every export', () => {
    expect(lacking(entries.flatMap(exportsOf))).to.eql([]);
  });

  it('has one for every member of a chain, of Logs and of a sandbox', () => {
    const members = exportsOf(entries[0])
      .filter(({ name }) => ['LogExpectation', 'Logs', 'LogSandbox'].includes(name))
      .flatMap((it) => checker.getDeclaredTypeOfSymbol(resolved(it)).getProperties())
      .filter(({ name }) => !name.startsWith('__@'));
    expect(members).to.have.length.above(40);
    expect(lacking(members)).to.eql([]);
  });
});
