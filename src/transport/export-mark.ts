import type { DocumentNode, OperationDefinitionNode } from 'graphql';

// No text parses to a node with a symbol on it, so a caller cannot pass an operation off as an export.
const EXPORT: unique symbol = Symbol.for('pothos-plugin-refiner.export');

/** How the REST endpoint asks the plugin for pages as large as `iterate`'s. `rowsEach` counts a row with its included ones. */
export function markExport(document: DocumentNode, rowsEach: number): DocumentNode {
  for (const operation of document.definitions) Reflect.set(operation, EXPORT, rowsEach);
  return document;
}

/** Undefined for any other operation. */
export function exportMarkOf(operation: OperationDefinitionNode): number | undefined {
  return Reflect.get(operation, EXPORT);
}
