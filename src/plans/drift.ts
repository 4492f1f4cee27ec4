// Slices that each pass and together break. Only facts are compared, so that two wordings of one thing agree.
import { CONTRACT, readSlice, SCHEMA, type Slice, type SliceFiles } from './slice.ts';
import type { Entity, Field } from './slice/diagram.ts';
import { type Exchange, exchangeOf } from './slice/exchange.ts';
import { entityKey, foldName } from './slice/names.ts';
import type { Place } from './slice/passages.ts';
import { routeKey } from './slice/routes.ts';

export interface Drift {
  kind: 'endpoint' | 'entity' | 'error code';
  name: string;
  /** The two slices, by name. */
  slices: [string, string];
  /** Where each defines it, in the same order. */
  places: [Place, Place];
  /** A sentence that names both slices and the difference. */
  message: string;
}

/** What each of two definitions says, where they differ. */
type Difference = [string, string] | undefined;

interface Definition<Facts> extends Place {
  key: string;
  name: string;
  facts: Facts;
}

/** Types in one group can hold the same value. A type in no group is compared with nothing. */
const TYPE_GROUPS = [
  /^(?:string|str|text|varchar|char|citext|uuid|date|datetime|timestamp|timestamptz)$/,
  /^(?:number|int|integer|bigint|smallint|long|serial|bigserial)$/,
  /^(?:number|decimal|numeric|float|double|real|money)$/,
  /^(?:bool|boolean)$/,
  /^(?:array|list)$/,
];

const isList = (type: string): boolean => /\[\]|\b(?:array|list)\b/i.test(type);

/** Each endpoint, entity and error code that two slices define differently. */
export function findDrift(slices: readonly { name: string; files: SliceFiles }[]): Drift[] {
  const read = slices.map(({ name, files }) => {
    const contracts = new Map([...files].filter(([file]) => file === CONTRACT || file === SCHEMA));
    return { name, slice: readSlice(contracts) };
  });

  function compare<Facts>(
    kind: Drift['kind'],
    definitions: (slice: Slice) => Definition<Facts>[],
    differ: (a: Facts, b: Facts) => Difference,
  ): Drift[] {
    const earlier = new Map<string, (Definition<Facts> & { slice: string })[]>();
    const found: Drift[] = [];
    for (const { name: slice, slice: contents } of read) {
      for (const own of definitions(contents)) {
        const others = earlier.get(own.key) ?? [];
        for (const other of others.filter((definition) => definition.slice !== slice)) {
          const [theirs, ours] = differ(other.facts, own.facts) ?? [];
          if (theirs === undefined) continue;
          const places = [other, own].map(({ file, line }) => ({ file, line })) as [Place, Place];
          const message = `The ${kind} ${other.name} has ${theirs} in ${other.slice}, and ${ours} in ${slice}.`;
          found.push({ kind, name: other.name, slices: [other.slice, slice], places, message });
        }
        earlier.set(own.key, [...others, { ...own, slice }]);
      }
    }
    return found;
  }

  const entities = (some: readonly Entity[]): Definition<Field[]>[] =>
    some.map((entity) => ({ ...entity, key: entityKey(entity.name), facts: entity.fields }));
  const all = [
    ...compare(
      'endpoint',
      ({ endpoints, shapes }) =>
        endpoints.map((one) => ({ ...one, key: routeKey(one), facts: exchangeOf(one, shapes) })),
      exchangesDiffer,
    ),
    ...compare('entity', (slice) => entities(slice.entities), entitiesDiffer),
    ...compare(
      'entity',
      (slice) => entities(slice.shapes),
      (a, b) => fieldsDiffer('the fields', a, b),
    ),
    ...compare(
      'error code',
      ({ errorCodes }) => errorCodes.map((one) => ({ ...one, key: foldName(one.code), name: one.code, facts: one })),
      (a, b) => setsDiffer('status', a.statuses, b.statuses) ?? setsDiffer('the spelling', [a.code], [b.code]),
    ),
  ];
  // An entity that differs in both the diagram and the contract is one drift.
  const keyOf = ({ kind, name, slices }: Drift): string =>
    [kind, kind === 'entity' ? entityKey(name) : name, ...slices].join('\n');
  return [...new Map(all.toReversed().map((drift) => [keyOf(drift), drift])).values()].reverse();
}

function exchangesDiffer(a: Exchange, b: Exchange): Difference {
  const bodiesDiffer = (side: 'request' | 'response' | 'body'): Difference => {
    const [x, y] = [a[side], b[side]];
    if (x.type && y.type && isList(x.type) !== isList(y.type)) return setsDiffer(`the ${side}`, [x.type], [y.type]);
    if (x.fields.length === 0 || y.fields.length === 0) return setsDiffer(`the ${side}`, x.shapes, y.shapes);
    return fieldsDiffer(`the ${side} fields`, x.fields, y.fields);
  };
  return (
    setsDiffer('status', a.statuses, b.statuses) ??
    bodiesDiffer('request') ??
    bodiesDiffer('response') ??
    bodiesDiffer('body') ??
    setsDiffer('the error codes', a.errorCodes, b.errorCodes)
  );
}

/** A contract's fields are what a client reads, so each one counts, in its exact spelling. */
function fieldsDiffer(label: string, a: readonly Field[], b: readonly Field[]): Difference {
  const names = (fields: readonly Field[]): string =>
    fields
      .map(({ name }) => name)
      .sort()
      .join();
  if (a.length === 0 || b.length === 0) return undefined;
  return typesDiffer(a, b) ?? (names(a) === names(b) ? undefined : listed(label, a, b));
}

/** A slice may draw only the fields that it needs of another's entity, so a subset is no drift. */
function entitiesDiffer(a: Field[], b: Field[]): Difference {
  const [onlyA, onlyB] = [missingFrom(b, a), missingFrom(a, b)];
  return typesDiffer(a, b) ?? (onlyA.length > 0 && onlyB.length > 0 ? listed('the fields', onlyA, onlyB) : undefined);
}

function typesDiffer(a: readonly Field[], b: readonly Field[]): Difference {
  const groupsOf = ({ type = '' }: Field): RegExp[] =>
    TYPE_GROUPS.filter((group) => group.test(isList(type) ? 'array' : (/[a-z]+/.exec(type.toLowerCase())?.[0] ?? '')));
  for (const x of a) {
    const y = b.find(({ name }) => foldName(name) === foldName(x.name));
    if (!y || groupsOf(x).length === 0 || groupsOf(y).length === 0) continue;
    if (!groupsOf(x).some((group) => groupsOf(y).includes(group)))
      return [`${x.name} as ${x.type}`, `${y.name} as ${y.type}`];
  }
  return undefined;
}

/** One may say less than the other. They differ when each has something that the other lacks. */
function setsDiffer<T>(label: string, a: readonly T[], b: readonly T[]): Difference {
  const differ = a.some((one) => !b.includes(one)) && b.some((one) => !a.includes(one));
  return differ ? [`${label} ${a.join(', ')}`, `${label} ${b.join(', ')}`] : undefined;
}

function missingFrom(fields: readonly Field[], wanted: readonly Field[]): Field[] {
  return wanted.filter(({ name }) => !fields.some((field) => foldName(field.name) === foldName(name)));
}

function listed(label: string, a: readonly Field[], b: readonly Field[]): Difference {
  const names = (fields: readonly Field[]): string => `${label} ${fields.map(({ name }) => name).join(', ')}`;
  return [names(a), names(b)];
}
