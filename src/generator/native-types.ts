import type { DMMF } from '@prisma/generator-helper';
import type { Provider } from '../core/model/dialects.js';
import type { Column } from '../core/model/model.js';

type Traits = Pick<Column, 'native' | 'quirk' | 'paddedTo' | 'roundsTo'>;

const BY_NAME: Readonly<Record<string, Traits>> = {
  Uuid: { native: 'uuid' },
  Inet: { native: 'inet' },
  SmallInt: { native: 'smallint' },
  UnsignedInt: { native: 'unsigned' },
  UnsignedBigInt: { native: 'unsigned' },
  Oid: { native: 'unsigned' },
  Date: { native: 'date' },
  Float: { quirk: 'lossy' },
  Money: { roundsTo: 2 },
  Year: { quirk: 'year' },
  Timetz: { native: 'time', quirk: 'zoned' },
  Xml: { quirk: 'opaque' },
};

/** What a field's `@db.` attribute means for comparing its values. */
export function traitsOf({ type, nativeType }: DMMF.Field, provider: Provider): Traits {
  if (!nativeType) return {};
  const [name, [precision = provider === 'postgresql' ? '6' : '0']] = nativeType;
  if (name === 'Char' && provider === 'postgresql') return { paddedTo: Number(nativeType[1][0] ?? 1) };
  const isFine = Number(precision) > 3;
  if (name === 'Time') return isFine ? { native: 'time', quirk: 'lossy' } : { native: 'time' };
  if (type === 'DateTime' && !BY_NAME[name]) return isFine ? { native: 'timestamp(6)' } : {};
  // PostgreSQL's bits take no text operator, and MySQL's would be compared with bytes as with a number's digits.
  if (type !== 'Boolean' && name.endsWith('Bit')) return { quirk: 'opaque' };
  return BY_NAME[name] ?? {};
}
