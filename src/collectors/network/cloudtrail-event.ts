import type { LogEvent, UserSighting } from '../../entities/log-event.ts';
import type { Fields, LogRecord } from '../../formats/record.ts';
import { objectOf, textOf } from './sightings.ts';

function userOf(identity: Fields): UserSighting | undefined {
  const role = objectOf(objectOf(identity.sessionContext).sessionIssuer);
  const login =
    textOf(identity.userName) ?? textOf(role.userName) ?? (identity.type === 'Root' ? 'root' : undefined);
  const id = textOf(identity.arn) ?? textOf(identity.principalId) ?? textOf(identity.invokedBy);
  return login === undefined && id === undefined ? undefined : { login, id };
}

export function cloudTrailEvent({ fields, time }: LogRecord): LogEvent {
  const name = textOf(fields.eventName);
  const source = textOf(fields.sourceIPAddress);
  const hasFailed =
    textOf(fields.errorCode ?? fields.errorMessage) !== undefined ||
    objectOf(fields.responseElements)[name ?? ''] === 'Failure';
  return {
    time,
    action: name === 'ConsoleLogin' ? 'login' : name,
    outcome: hasFailed ? 'failure' : 'success',
    code: name,
    provider: textOf(fields.eventSource),
    user: userOf(objectOf(fields.userIdentity)),
    // "AWS Internal" is neither an address nor a name.
    network: source === undefined || source.includes(' ') ? undefined : { source },
  };
}
