import type { FileSighting, LogEvent, ProcessSighting, UserSighting } from '../../entities/log-event.ts';
import type { Fields } from '../../formats/record.ts';
import { bareName, hashesOf, present, textOf } from '../network/sightings.ts';

const NULL_SID = 'S-1-0-0';

const ACCOUNT_FIELDS = {
  Subject: {
    name: 'SubjectUserName',
    sid: 'SubjectUserSid',
    plainSid: 'SubjectSid',
    domain: 'SubjectDomainName',
  },
  Target: { name: 'TargetUserName', sid: 'TargetUserSid', plainSid: 'TargetSid', domain: 'TargetDomainName' },
};

/** Reads a Windows event's fields as the things that they name. */
export class EventData {
  constructor(private readonly fields: Fields) {}

  text(name: string): string | undefined {
    return textOf(this.fields[name]);
  }

  /** Decimal or hex. Zero means "none" for the ids and ports that this reads. */
  positive(name: string): number | undefined {
    const value = Number(this.text(name));
    return Number.isSafeInteger(value) && value > 0 ? value : undefined;
  }

  address(name: string): string | undefined {
    const address = this.text(name)?.replace(/^::ffff:(?=\d+\.)/i, '');
    return address === 'LOCAL' ? undefined : address;
  }

  /** `account` is a bare name or `DOMAIN\name`. */
  user(account: string | undefined, sid?: string, domain?: string): UserSighting | undefined {
    const id = sid?.startsWith('S-1-') && sid !== NULL_SID ? sid : undefined;
    if (account === undefined) return id === undefined ? undefined : { id };
    const name = bareName(account);
    // Kerberos adds the realm. Any other suffix is part of the name, as in a Microsoft account.
    const hasRealm =
      domain !== undefined && name.includes('@') && name.toLowerCase().endsWith(`@${domain.toLowerCase()}`);
    return { login: hasRealm ? name.slice(0, -domain.length - 1) : name, id };
  }

  account(role: 'Subject' | 'Target'): UserSighting | undefined {
    const { name, sid, plainSid, domain } = ACCOUNT_FIELDS[role];
    return this.user(this.text(name), this.text(sid) ?? this.text(plainSid), this.text(domain));
  }

  /** The account under which the event itself was written. */
  writer(): UserSighting | undefined {
    return this.user(undefined, this.text('UserID'));
  }

  /** `hashesName` holds Sysmon's `MD5=…,SHA256=…`. */
  file(pathName: string, hashesName?: string): FileSighting | undefined {
    const path = this.text(pathName);
    if (path === undefined) return undefined;
    const pairs = hashesName && this.text(hashesName)?.split(',');
    return pairs
      ? { path, hashes: hashesOf(pairs.map((pair) => pair.split('=', 2) as [string, string?])) }
      : { path };
  }

  process(pidName: string, imageName: string, guidName?: string): ProcessSighting | undefined {
    const pid = this.positive(pidName);
    const binary = this.file(imageName);
    const bareGuid = guidName && this.text(guidName)?.replace(/[{}]/g, '');
    // Sysmon writes a GUID of zeros for a process that it did not see start.
    const guid = bareGuid && /[1-9a-f]/i.test(bareGuid) ? `{${bareGuid.toUpperCase()}}` : undefined;
    if (pid === undefined && !binary && !guid) return undefined;
    return { pid, guid, binary: binary?.path === '<unknown process>' ? undefined : binary };
  }
}

/** The action of an event id, and how to read its entities. */
export type Meaning = readonly [action: string, read?: (data: EventData) => Partial<LogEvent>];
export type Meanings = Readonly<Partial<Record<number, Meaning>>>;

/** The program that a service's or task's command line runs. */
export function programOf(command: string | undefined): FileSighting | undefined {
  const match =
    command && /^"([^"]+)"|^(.+?\.(?:exe|sys|dll|com|bat|cmd))(?= |$)|^(\S+)/i.exec(command.trim());
  const path = match && (match[1] ?? match[2] ?? match[3]);
  return path ? { path } : undefined;
}

export function serviceInstall(data: EventData, commandName: string): Partial<LogEvent> {
  const command = data.text(commandName);
  return {
    file: programOf(command),
    extra: present({ x_service: data.text('ServiceName'), x_command: command }),
  };
}
