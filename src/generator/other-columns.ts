const BLOCK = /^\s*(?:model|view)\s+(\w+)\s*\{(.*?)^\s*\}/gms;
const TEXT = /"(?:[^"\\]|\\.)*"/.source;
const FIELD = new RegExp(`^[ \\t]*(\\w+)[ \\t]+(\\w+)((?:${TEXT}|[^\\n"/])*)`, 'gm');
const MAPPED = new RegExp(`@map\\(\\s*(?:name:\\s*)?(${TEXT})`);

/** By model and field, the database's names for `Unsupported` and `@ignore`d columns. Prisma's description lacks them. */
export function otherColumnsIn(schema: string): ReadonlyMap<string, Record<string, string>> {
  const blocks = [...schema.matchAll(BLOCK)];
  const isColumn = ([, , type, rest = '']: RegExpMatchArray): boolean =>
    type === 'Unsupported' || (/@ignore\b/.test(rest) && !blocks.some(([, model]) => model === type));
  const named = ([, name = '', , rest = '']: RegExpMatchArray): [string, string] => {
    const [, mapped] = MAPPED.exec(rest) ?? [];
    return [name, mapped ? JSON.parse(mapped) : name];
  };
  return new Map(
    blocks.flatMap(([, model = '', body = '']) => {
      const fields = [...body.matchAll(FIELD)].filter(isColumn);
      return fields.length > 0 ? [[model, Object.fromEntries(fields.map(named))]] : [];
    }),
  );
}
