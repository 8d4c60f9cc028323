import type { FieldValue } from '../formats/record.ts';

/** Attributes beyond the named ones, by their STIX spelling (`x_…` for custom ones). */
export type Attributes = Record<string, FieldValue>;

export interface UserSighting {
  /** The bare name: `account_login`. */
  login?: string;
  /** A uid or SID: `user_id`. */
  id?: string;
  extra?: Attributes;
}

export interface FileSighting {
  /** Split into `name` and `parent_directory_ref.path` at the last slash or backslash. */
  path: string;
  /** By STIX name (`MD5`, `SHA-256`), in lower-case hex. */
  hashes?: Record<string, string>;
  extra?: Attributes;
}

/** A process on the event's host. The store decides which run of which program it is. */
export interface ProcessSighting {
  pid?: number;
  guid?: string;
  /** The binary's base name unless given. */
  name?: string;
  commandLine?: string;
  cwd?: string;
  binary?: FileSighting;
  user?: UserSighting;
  parent?: ProcessSighting;
  /** `start`: the event began this run. `end`: the event ended it, so its pid is free. */
  phase?: 'start' | 'end';
  extra?: Attributes;
}

export interface TrafficSighting {
  /** Sightings with one id are one entity. Without an id, each event has its own. */
  connectionId?: string;
  /** An IPv4, IPv6 or MAC address; anything else becomes a `domain-name`. */
  source?: string;
  destination?: string;
  sourcePort?: number;
  destinationPort?: number;
  /** Lower case, outermost first. Share one constant array where it does not vary. */
  protocols?: readonly string[];
  sourceBytes?: number;
  destinationBytes?: number;
  /** Epoch milliseconds. */
  start?: number;
  end?: number;
  extra?: Attributes;
}

export interface MailSighting {
  from?: string;
  to?: readonly string[];
  subject?: string;
  extra?: Attributes;
}

/**
 * What a session or a lone record says. The store turns it into an `x-oca-event` and the entities
 * that it refers to. The fields of the records behind it need not be repeated in `extra`: a
 * huntflow reaches them as `x_<field>`.
 */
export interface LogEvent {
  /** Epoch milliseconds; NaN when no record of the source has a time. */
  time: number;
  action?: string;
  outcome?: 'success' | 'failure';
  code?: string | number;
  provider?: string;
  host?: string;
  user?: UserSighting;
  /** Its `parent` is also the event's `parent_process_ref`. */
  process?: ProcessSighting;
  /** A second process that the first acted on: `x_target_process_ref`. */
  targetProcess?: ProcessSighting;
  file?: FileSighting;
  /** When the event also has a process, that process opened this traffic. */
  network?: TrafficSighting;
  url?: string;
  domain?: string;
  /** The key's path. Put the value's name and data in `extra`, since they differ by event. */
  registryKey?: string;
  /** The event's `email_ref`. */
  mail?: MailSighting;
  /** The host started afresh, so none of its earlier processes is running. */
  isBoot?: boolean;
  /** A second session that the event concerns, which `LINKED` then reaches from the first. */
  relatedSessionId?: number;
  extra?: Attributes;
}
