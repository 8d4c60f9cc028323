import type { FieldRole, FormatName, SourceSettings } from '../../formats/record.ts';
import type { Source } from '../../store/source.ts';

export const ROLE_LABELS: [FieldRole, string][] = [
  ['time', 'Time'],
  ['host', 'Host'],
  ['user', 'User'],
  ['sourceAddress', 'Source address'],
  ['destinationAddress', 'Destination address'],
  ['message', 'Message'],
];

export const ENCODINGS = [
  ...['utf-8', 'utf-16le', 'utf-16be', 'iso-8859-2', 'iso-8859-15', 'koi8-r', 'ibm866'],
  ...[1250, 1251, 1252, 1253, 1254, 1255, 1256, 1257].map((page) => `windows-${page}`),
  ...['shift_jis', 'euc-jp', 'euc-kr', 'gb18030', 'big5'],
];

/** A source's settings as a form holds them. Empty or null leaves one to be found from the file. */
export interface SettingsDraft {
  format: FormatName | '';
  encoding: string;
  dateOrder: NonNullable<SourceSettings['dateOrder']> | '';
  timeZone: string;
  year: number | null;
  clockOffsetSeconds: number | null;
  /** Empty: no field has the role. */
  roles: Record<FieldRole, string>;
}

export const hasRoles = (source: Source): boolean => ['json', 'logfmt', 'csv'].includes(source.format);

export function draftOf({ settings, roles }: Source): SettingsDraft {
  return {
    format: settings.format ?? '',
    encoding: settings.encoding ?? '',
    dateOrder: settings.dateOrder ?? '',
    timeZone: settings.timeZone ?? '',
    year: settings.year ?? null,
    clockOffsetSeconds: settings.clockOffsetSeconds ?? null,
    roles: Object.fromEntries(
      ROLE_LABELS.map(([role]) => [role, roles[role] ?? '']),
    ) as SettingsDraft['roles'],
  };
}

export function settingsOf(draft: SettingsDraft, source: Source): SourceSettings {
  const areRolesChanged = ROLE_LABELS.some(([role]) => draft.roles[role] !== (source.roles[role] ?? ''));
  const roles = areRolesChanged ? draft.roles : source.settings.roles;
  // Another format has other fields, so its roles are guessed afresh.
  const keepsFormat = draft.format === '' || draft.format === source.format;
  const entries: [string, unknown][] = Object.entries({
    ...source.settings,
    ...draft,
    roles: keepsFormat ? roles : undefined,
  });
  return Object.fromEntries(
    entries.filter(([, value]) => value !== '' && value !== null && value !== undefined),
  );
}
