const SERIES = new Map([
  ['process', 0],
  ['network-traffic', 1],
  ['ipv4-addr', 4],
  ['ipv6-addr', 4],
  ['domain-name', 4],
  ['url', 7],
  ['user-account', 2],
  ['x-oca-event', 3],
  ['file', 5],
  ['directory', 5],
  ['x-session', 6],
]);

/** The name of the theme's colour for an entity type. */
export const typeColour = (type: string): string => `--series-${SERIES.get(type) ?? 'other'}`;
