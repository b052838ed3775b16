import type { DMMF } from '@prisma/generator-helper';
import type { Provider } from '../core/model/dialects.js';
import type { Column } from '../core/model/model.js';

type Traits = Pick<Column, 'native' | 'quirk' | 'roundsTo'>;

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
  Xml: { quirk: 'opaque' },
};

/** What a field's `@db.` attribute means for comparing its values. */
export function traitsOf({ type, nativeType }: DMMF.Field, provider: Provider): Traits {
  if (!nativeType) return {};
  const [name, [precision = provider === 'postgresql' ? '6' : '0']] = nativeType;
  const isFine = Number(precision) > 3;
  if (name === 'Time' || name === 'Timetz')
    return isFine ? { native: 'time', quirk: 'lossy' } : { native: 'time' };
  if (type === 'DateTime' && name !== 'Date') return isFine ? { native: 'timestamp(6)' } : {};
  // A string of bits takes no text operator.
  if (type === 'String' && name.endsWith('Bit')) return { quirk: 'opaque' };
  return BY_NAME[name] ?? {};
}
