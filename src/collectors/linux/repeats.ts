const REPEATED =
  /^ ?(?:message repeated (\d+) times: \[ ?(.*?) ?\]|(?:--- )?last message repeated (\d+) times?(?: ---)?)$/s;

/** A syslog daemon's note that a message came again. Only rsyslog quotes the message. */
export function repeatOf(message: string): { count: number; message: string | undefined } | undefined {
  const first = message[0];
  const match =
    first === 'm' || first === 'l' || first === ' ' || first === '-' ? REPEATED.exec(message) : null;
  return match ? { count: Number(match[1] ?? match[3]), message: match[2] } : undefined;
}
