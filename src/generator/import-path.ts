import { relative, sep } from 'node:path';

/** How a module in `folder` imports `file`. */
export function importPath(folder: string, file: string): string {
  const path = relative(folder, file)
    .split(sep)
    .join('/')
    .replace(/(?:\.d)?\.([cm]?)ts$/, '.$1js');
  return path.startsWith('../') ? path : `./${path}`;
}
