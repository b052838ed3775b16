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

/** The parameter behind a path of the parsed filter. Steps that the URL left implicit are passed over. */
export function parameterIn(root: Branch, path: Path): string | undefined {
  let branch = root;
  for (const step of path) {
    const child =
      typeof step === 'number'
        ? indexedChildren(branch).filter(firstGiven)[step]
        : branch.children?.get(looseName(step));
    branch = child ?? branch;
  }
  const isWhole = root.values.length > 0 || path.length === 0;
  return branch === root && !isWhole ? undefined : (firstGiven(branch) ?? branch.written);
}

function firstGiven({ values, children }: Branch): string | undefined {
  const own = values.find(({ value }) => value === undefined || !isBlank(value));
  return (
    own?.written ?? Array.from(children?.values() ?? [], firstGiven).find((written) => written !== undefined)
  );
}
