import { distance } from 'fastest-levenshtein';

const MAX_QUOTED = 60;

/** The form in which URLs compare names: `created_at`, `created-at` and `createdAt` are one. */
export function looseName(name: string): string {
  const lower = name.toLowerCase();
  return lower.includes('_') || lower.includes('-') ? lower.replace(/[_-]/g, '') : lower;
}

/** Refuses names that GraphQL cannot hold, and pairs that a URL could not tell apart. */
export function refuseBadNames(names: readonly string[]): void {
  const seen = new Map<string, string>();
  for (const name of names) {
    if (!/^[A-Za-z]\w*$/.test(name))
      throw new Error(`"${name}" must be a letter followed by letters, digits or _.`);
    const twin = seen.get(looseName(name));
    if (twin) throw new Error(`"${twin}" and "${name}" are the same name in a URL.`);
    seen.set(looseName(name), name);
  }
}

/** Prisma's enums also take `true` and letters beyond ASCII. */
export function isEnumValueName(name: string): boolean {
  return /^(?!__|(true|false|null)$)[A-Za-z_]\w*$/.test(name);
}

/** A mistyped `scope` or `authorize` would otherwise guard nothing, without a word. */
export function refuseUnknownOptions(options: object, known: readonly string[]): void {
  const stray = Object.keys(options).find((name) => !known.includes(name));
  if (stray) throw new Error(unknownName('option', stray, known));
}

export function capitalize(name: string): string {
  return name.charAt(0).toUpperCase() + name.slice(1);
}

export function uncapitalize(name: string): string {
  return name.charAt(0).toLowerCase() + name.slice(1);
}

export function shorten(text: string, length: number = MAX_QUOTED): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** A caller's value as a message shows it. */
export function quote(value: unknown): string {
  if (typeof value === 'string') return JSON.stringify(shorten(value));
  if (Array.isArray(value)) return 'a list';
  return typeof value === 'object' && value !== null ? 'an object' : shorten(String(value));
}

/** `Unknown filter "titel". Did you mean "title"? Allowed: id, title.` */
export function unknownName(noun: string, name: string, allowed: Iterable<string>): string {
  const names = [...allowed];
  const nearest = nearestName(name, names);
  const hint = nearest ? ` Did you mean "${nearest}"?` : '';
  return `Unknown ${noun} ${quote(name)}.${hint} Allowed: ${names.join(', ') || 'none'}.`;
}

function nearestName(name: string, names: readonly string[]): string | undefined {
  const wanted = looseName(shorten(name));
  let nearest: string | undefined;
  let fewestEdits = Math.min(3, Math.floor(wanted.length / 2)) + 1;
  for (const candidate of names) {
    const edits = distance(wanted, looseName(candidate));
    if (edits < fewestEdits) [nearest, fewestEdits] = [candidate, edits];
  }
  return nearest;
}
