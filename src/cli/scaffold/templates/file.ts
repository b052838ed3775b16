import { isAbsolute } from 'node:path';
import { importPath } from '../../../generator/import-path.js';

export interface File {
  readonly path: string;
  /** `false` stands for a line that is left out. */
  readonly lines: readonly (string | false)[];
  /** Its lines that load other files, which a file that is kept from an earlier run may lack. */
  readonly entries?: readonly { readonly mention: string; readonly line: string }[];
}

/** The text with which a file in `folder` imports a module of the source. */
export function specifier(folder: string, module: string): string {
  return quoted(isAbsolute(module) ? importPath(folder, module) : module);
}

export function quoted(text: string): string {
  return `'${text.replace(/['\\]/g, '\\$&')}'`;
}

export function list(texts: readonly string[]): string {
  return `[${texts.map(quoted).join(', ')}]`;
}

/** `{ a: 1, b: 2 }`, of the members that are given. */
export function object(...members: readonly (string | false | undefined)[]): string {
  return `{ ${members.filter(Boolean).join(', ')} }`;
}
