export const RELATIONS = ['created', 'accepted', 'loaded', 'owned', 'contained', 'linked'] as const;
export type Relation = (typeof RELATIONS)[number];

/** "`subject` `relation` `object`" holds when one of `attributes`, on the `holder`, points at the other. */
export interface Link {
  subject: string;
  relation: Relation;
  object: string;
  holder: 'subject' | 'object';
  attributes: readonly string[];
}

const ADDRESSES = 'ipv4-addr ipv6-addr mac-addr domain-name';

const TABLE: [subjects: string, Relation, objects: string, holder: Link['holder'], attributes: string][] = [
  ['process', 'created', 'process', 'object', 'parent_ref'],
  ['process', 'created', 'network-traffic', 'subject', 'opened_connection_refs'],
  ['process', 'loaded', 'file', 'subject', 'binary_ref'],
  ['user-account', 'owned', 'process windows-registry-key', 'object', 'creator_user_ref'],
  ['user-account', 'owned', 'email-addr', 'object', 'belongs_to_ref'],
  [ADDRESSES, 'created', 'network-traffic', 'object', 'src_ref'],
  [ADDRESSES, 'accepted', 'network-traffic', 'object', 'dst_ref'],
  ['artifact', 'created', 'network-traffic', 'object', 'src_payload_ref'],
  ['artifact', 'accepted', 'network-traffic', 'object', 'dst_payload_ref'],
  ['network-traffic', 'contained', 'network-traffic', 'object', 'encapsulated_by_ref'],
  ['network-traffic', 'contained', 'network-traffic', 'subject', 'encapsulates_refs'],
  ['directory', 'contained', 'file', 'object', 'parent_directory_ref'],
  ['directory', 'contained', 'file directory', 'subject', 'contains_refs'],
  ['file', 'contained', 'artifact', 'subject', 'content_ref'],
  ['email-addr', 'created', 'email-message', 'object', 'from_ref sender_ref'],
  ['email-addr', 'accepted', 'email-message', 'object', 'to_refs cc_refs bcc_refs'],
  ['autonomous-system', 'owned', 'ipv4-addr ipv6-addr', 'object', 'belongs_to_refs'],
  ['archive-ext', 'contained', 'file', 'subject', 'contains_refs'],
  ['windows-service-ext', 'loaded', 'file', 'subject', 'service_dll_refs'],
  ['windows-service-ext', 'loaded', 'user-account', 'subject', 'creator_user_ref'],
];

/** Every relation but `linked`, which holds between any entities that share a record. */
export const LINKS: readonly Link[] = TABLE.flatMap(([subjects, relation, objects, holder, attributes]) =>
  subjects
    .split(' ')
    .flatMap((subject) =>
      objects
        .split(' ')
        .map((object) => ({ subject, relation, object, holder, attributes: attributes.split(' ') })),
    ),
);

/** The links behind `FIND found relation [BY] input`, where `isReversed` stands for BY. */
export function linksFor(found: string, relation: Relation, isReversed: boolean, input: string): Link[] {
  const [subject, object] = isReversed ? [input, found] : [found, input];
  return LINKS.filter(
    (link) => link.relation === relation && link.subject === subject && link.object === object,
  );
}

/** The types of STIX and of Windhover's logs, whether or not a case holds any. */
export const STANDARD_TYPES: readonly string[] = [
  'artifact',
  'autonomous-system',
  'directory',
  'domain-name',
  'email-addr',
  'email-message',
  'file',
  'ipv4-addr',
  'ipv6-addr',
  'mac-addr',
  'mutex',
  'network-traffic',
  'process',
  'software',
  'url',
  'user-account',
  'windows-registry-key',
  'x509-certificate',
  'x-oca-asset',
  'x-oca-event',
  'x-session',
];
