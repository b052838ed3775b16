import { looseName } from '../support/names.js';
import type { Path } from '../support/refiner-error.js';
import { isBlank, isIndex, type Parameter } from './route-parameters.js';

/** The parameters that share a path, however each of them spells it. */
export interface Branch {
  /** The last segment, and the whole name, of the first parameter that led here. */
  readonly segment: string;
  readonly written: string;
  /** The parameters that end here. */
  readonly values: Parameter[];
  /** By loose name, by index, or by `` for `[]`. */
  children: Map<string, Branch> | undefined;
}

export function growTree(parameters: readonly Parameter[]): Branch {
  const root: Branch = {
    segment: '',
    written: parameters[0]?.written ?? '',
    values: [],
    children: undefined,
  };
  for (const parameter of parameters) {
    let branch = root;
    for (const segment of parameter.segments) {
      const key = keyOf(segment);
      branch.children ??= new Map();
      let child = branch.children.get(key);
      if (!child) {
        child = { segment, written: parameter.written, values: [], children: undefined };
        branch.children.set(key, child);
      }
      branch = child;
    }
    branch.values.push(parameter);
  }
  return root;
}

function keyOf(segment: string): string {
  const key = looseName(segment);
  // `-1` and `_` must not turn into an index and `[]`.
  return key.length < segment.length && (key === '' || isIndex(key)) ? segment : key;
}

/** The children that have an index, in its order. */
export function indexedChildren({ children }: Branch): Branch[] {
  const indexed = [...(children?.values() ?? [])].filter((child) => isIndex(child.segment));
  return indexed.sort((a, b) => Number(a.segment) - Number(b.segment));
}

/** Moves some children of a branch one level down, as if the caller had written `key` before them. */
export function moveUnder({ children }: Branch, key: string, isMoved: (key: string) => boolean): void {
  for (const [name, child] of [...(children ?? [])]) {
    if (!children || !isMoved(name)) continue;
    children.delete(name);
    graft(children, key, {
      segment: key,
      written: child.written,
      values: [],
      children: new Map([[name, child]]),
    });
  }
}

function graft(children: Map<string, Branch>, key: string, added: Branch): void {
  const present = children.get(key);
  if (!present) return void children.set(key, added);
  for (const parameter of added.values) present.values.push(parameter);
  present.children ??= new Map();
  for (const [name, child] of added.children ?? []) graft(present.children, name, child);
}

/**
 * The parameter behind a path of the parsed filter, once reading has pruned the tree to its shape. Steps
 * that the URL left implicit, such as a default operator, are passed over.
 */
export function parameterIn(root: Branch, path: Path): string | undefined {
  const json = root.values.find(({ value }) => !isBlank(value));
  if (json && !root.children?.has(looseName(String(path[0])))) return json.written;
  let branch = root;
  for (const step of path) {
    branch =
      (typeof step === 'number' ? indexedChildren(branch)[step] : branch.children?.get(looseName(step))) ??
      branch;
  }
  return branch === root && path.length > 0 ? undefined : (firstGiven(branch) ?? branch.written);
}

function firstGiven({ values, children }: Branch): string | undefined {
  const own = values.find(({ value }) => value === undefined || !isBlank(value));
  return (
    own?.written ?? Array.from(children?.values() ?? [], firstGiven).find((written) => written !== undefined)
  );
}
