/** The questions that an entity or record leads to, each as a huntflow. */
import { isoTime, readEntity, type Entity } from '../../exchange/ways-out/entities.ts';
import { OBSERVED_DATA_CODE, typeCodeOf } from '../../store/schema.ts';
import type { Store } from '../../store/store.ts';
import type { Target } from '../explore/scope.ts';
import { displayStatement, hasType } from './display.ts';
import { sightingsOf } from './inspection.ts';
import { summaryOf } from './labels.ts';
import { selectionOf } from './selection.ts';

const NEARBY_MS = 5 * 60_000;
const NEARBY = 'Within five minutes';
const MAX_NAME_CHARACTERS = 24;

export interface PivotOffer {
  label: string;
  /** The heart of its statement. */
  hint: string;
}

interface Relation {
  label: string;
  type: string;
  words: string;
  /** It is offered only when the entity has this attribute. */
  needs?: string;
}

const linked = (label: string, type: string): Relation => ({ label, type, words: 'LINKED' });
const EVENTS = linked('Events', 'x-oca-event');
const SESSIONS = linked('Sessions', 'x-session');
const USERS = linked('Users', 'user-account');
const PROCESSES = linked('Processes', 'process');
const CONNECTIONS = linked('Connections', 'network-traffic');
const ADDRESS: Relation[] = [
  { label: 'Connections from it', type: 'network-traffic', words: 'CREATED BY' },
  { label: 'Connections to it', type: 'network-traffic', words: 'ACCEPTED BY' },
  USERS,
  PROCESSES,
  linked('URLs', 'url'),
  SESSIONS,
  EVENTS,
];

const RELATIONS = new Map<string, Relation[]>([
  [
    'process',
    [
      { label: 'Parent', type: 'process', words: 'CREATED', needs: 'parent_ref' },
      { label: 'Children', type: 'process', words: 'CREATED BY' },
      { label: 'Connections', type: 'network-traffic', words: 'CREATED BY', needs: 'opened_connection_refs' },
      { label: 'User', type: 'user-account', words: 'OWNED', needs: 'creator_user_ref' },
      linked('Files', 'file'),
      SESSIONS,
      EVENTS,
    ],
  ],
  ['network-traffic', [{ label: 'Process', type: 'process', words: 'CREATED' }, USERS, SESSIONS, EVENTS]],
  [
    'x-oca-event',
    [
      { ...PROCESSES, needs: 'process_ref' },
      { ...CONNECTIONS, needs: 'network_ref' },
      { ...USERS, label: 'User', needs: 'user_ref' },
      { ...SESSIONS, label: 'Session', needs: 'session_ref' },
    ],
  ],
  ['x-session', [EVENTS, PROCESSES, CONNECTIONS, USERS]],
  [
    'user-account',
    [{ label: 'Processes', type: 'process', words: 'OWNED BY' }, CONNECTIONS, SESSIONS, EVENTS],
  ],
  ['file', [{ label: 'Processes that ran it', type: 'process', words: 'LOADED' }, USERS, SESSIONS, EVENTS]],
  ['directory', [{ label: 'Files', type: 'file', words: 'CONTAINED BY' }, PROCESSES, EVENTS]],
  [
    'email-addr',
    [
      { label: 'Mail from it', type: 'email-message', words: 'CREATED BY' },
      { label: 'Mail to it', type: 'email-message', words: 'ACCEPTED BY' },
      EVENTS,
    ],
  ],
  ...['ipv4-addr', 'ipv6-addr', 'mac-addr', 'domain-name'].map((type): [string, Relation[]] => [
    type,
    ADDRESS,
  ]),
]);

/** The start of a variable's name. With one, the name is never a keyword. */
const PREFIXES = new Map([
  ['process', 'proc'],
  ['network-traffic', 'conn'],
  ['x-oca-event', 'event'],
  ['x-session', 'session'],
  ['x-oca-asset', 'host'],
  ['ipv4-addr', 'ip'],
  ['ipv6-addr', 'ip'],
]);

const nameWords = (text: string): string[] => text.toLowerCase().match(/[a-z0-9]+/g) ?? [];

function relationsOf(store: Store, entity: Entity): Relation[] {
  if (typeCodeOf(entity.id) === OBSERVED_DATA_CODE) return [];
  return (RELATIONS.get(entity.type) ?? [PROCESSES, CONNECTIONS, USERS, SESSIONS, EVENTS]).filter(
    ({ type, needs }) => hasType(store, type) && (!needs || entity.attributes.has(needs)),
  );
}

export function pivotsOf(store: Store, target: Target): PivotOffer[] {
  const relations = target.kind === 'entity' ? relationsOf(store, readEntity(store, target.id)) : [];
  const offers = relations.map(({ label, type, words }) => ({ label, hint: `FIND ${type} ${words} …` }));
  if (target.kind === 'record' && store.record(target.id).time === null) return offers;
  return [...offers, { label: NEARBY, hint: `GET ${nearbyType(store)} START … STOP …` }];
}

/** A bundle need not have events. */
const nearbyType = (store: Store): string =>
  ['x-oca-event', 'process'].find((type) => hasType(store, type)) ?? 'network-traffic';

export function unusedName(wanted: string, taken: ReadonlySet<string>): string {
  let name = wanted;
  for (let count = 2; taken.has(name); count++) name = `${wanted}_${count}`;
  return name;
}

function nearby(store: Store, target: Target, name: string): string {
  const time =
    target.kind === 'record' ? store.record(target.id).time : sightingsOf(store, target.id, 0).first;
  if (time === null) throw new Error('No record of this has a time, so nothing can be near it.');
  const second = Math.floor(time / 1000) * 1000;
  const spell = (timeMs: number): string => isoTime(timeMs).replace('.000', '');
  const type = nearbyType(store);
  return [
    `# Five minutes either side of ${spell(second)}${target.kind === 'entity' ? ', its first sighting' : ''}`,
    `${name} = GET ${type} FROM case://all START ${spell(second - NEARBY_MS)} STOP ${spell(second + NEARBY_MS + 1000)}`,
    displayStatement(store, name, type),
  ].join('\n');
}

/** The huntflow of the pivot with this label. It sets none of the variables in `taken`. */
export function pivotHuntflow(
  store: Store,
  target: Target,
  label: string,
  taken: ReadonlySet<string>,
): string {
  if (label === NEARBY) return nearby(store, target, unusedName('nearby', taken));
  const entity = readEntity(store, target.id);
  const relation = relationsOf(store, entity).find((each) => each.label === label);
  if (!relation) throw new Error(`A ${entity.type} has no pivot "${label}".`);
  const prefix = PREFIXES.get(entity.type) ?? /[a-z]+/.exec(entity.type)?.[0] ?? 'entity';
  const words = nameWords(summaryOf(store, entity).label).filter((word) => word !== 'pid');
  const stem = `${prefix}_${words.join('_')}`.slice(0, MAX_NAME_CHARACTERS).replace(/_$/, '');
  const subject = unusedName(stem === prefix ? `${prefix}_1` : stem, taken);
  const resultStem = nameWords(label).filter((word) => !['it', 'that', 'ran'].includes(word));
  const result = unusedName(resultStem.join('_'), taken);
  return [
    `${subject} = ${selectionOf(store, entity.id)}`,
    `${result} = FIND ${relation.type} ${relation.words} ${subject}`,
    displayStatement(store, result, relation.type),
  ].join('\n');
}
