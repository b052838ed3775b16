/** A type of the plugin's, as an error describes it. */
export interface Claim {
  /** Before `typeName` has had its say. */
  readonly name: string;
  readonly description: unknown;
  /** The refiner that it is named after, unless all share it. */
  readonly refiner: string | undefined;
}

export function clashOfOurs(finalName: string, first: Claim, second: Claim): Error {
  const fix =
    first.name !== second.name
      ? `The plugin's \`typeName\` option must tell ${first.name} from ${second.name}.`
      : first.refiner !== second.refiner
        ? renaming(first, second)
        : 'Rename the definition or the enum that one of them is named after.';
  return clash(finalName, described(first), described(second), fix);
}

export function clashWithApps(finalName: string, ours: Claim): Error {
  const fix = `Rename yours, or rename the plugin's with its \`typeName\` option.`;
  return clash(finalName, 'one of your own', described(ours), fix);
}

function clash(name: string, first: string, second: string, fix: string): Error {
  return new Error(`Two types would be named ${name}:\n- ${first}\n- ${second}\n${fix}`);
}

function described({ refiner, description }: Claim): string {
  return `one of ${refiner === undefined ? "the plugin's" : `the refiner "${refiner}"`}: ${description}`;
}

function renaming(...claims: readonly Claim[]): string {
  const refiners = claims.flatMap(({ refiner }) => (refiner === undefined ? [] : `"${refiner}"`));
  return `Give the refiner ${refiners.join(' or ')} another \`name\`.`;
}
