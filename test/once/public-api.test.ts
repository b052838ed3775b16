import { resolve } from 'node:path';
import { Node, Project, SyntaxKind, ts } from 'ts-morph';
import { expect, test } from 'vitest';

const ENTRIES = { '.': 'index', './core': 'core', './url': 'url/index', './rest': 'rest/index' };

const project = new Project({ compilerOptions: { module: ts.ModuleKind.NodeNext, types: [] } });
project.addSourceFilesAtPaths('dist/esm/**/*.d.ts');
const fileOf = (name) => project.getSourceFileOrThrow(`dist/esm/${name}.d.ts`);
const statementOf = (node) => node.getAncestors().at(-2) ?? node;
const exportsOf = (name) => [...fileOf(name).getExportedDeclarations()];

test('api-report.txt is current (npm test -- -u rewrites it)', async () => {
  const reached = new Set();
  function reach(statement) {
    if (
      reached.has(statement) ||
      Node.isSourceFile(statement) ||
      !statement.getSourceFile().getFilePath().startsWith(resolve('dist'))
    )
      return;
    reached.add(statement);
    for (const identifier of statement.getDescendantsOfKind(SyntaxKind.Identifier)) {
      const symbol = identifier.getSymbol();
      for (const declaration of (symbol?.getAliasedSymbol() ?? symbol)?.getDeclarations() ?? [])
        reach(statementOf(declaration));
    }
  }
  for (const [, declarations] of Object.values(ENTRIES).flatMap(exportsOf))
    for (const node of declarations) reach(statementOf(node));
  for (const node of fileOf('pothos/global-types').getModules()) reach(node);

  const names = Object.entries(ENTRIES).map(
    ([path, name]) =>
      `${path}: ${exportsOf(name)
        .map(([exported]) => exported)
        .sort()
        .join(', ')}`,
  );
  const declarations = [...reached]
    .map((node) => node.print({ removeComments: true }).replace(/^export /, ''))
    .sort();
  const report = [
    'Exports',
    ...names,
    'Their declarations, and the unexported ones that those use',
    ...declarations,
  ];
  await expect(`${report.join('\n\n')}\n`).toMatchFileSnapshot('../../api-report.txt');
});

test('every export has JSDoc with an example', () => {
  const all = Object.values(ENTRIES).flatMap(exportsOf);
  const bare = all.filter(
    ([, declarations]) => !declarations.some((node) => statementOf(node).getFullText().includes('@example')),
  );
  expect([all.length > 20, bare.map(([name]) => name)]).toEqual([true, []]);
});
