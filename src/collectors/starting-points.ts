/** The built-in collectors as users can write them, for copying. Tests hold them to the same sessions. */

export const AUDITD_SCRIPT = String.raw`// Joins the records of one Linux audit event, and makes an event of each program start.
var HEADER = /(?:node=(\S+) )?type=(\S+) (?:msg=)?audit\(([\d.]+:\d+)\)/;

instance.MAPS.Rec2Evt = {
  'process_ref.pid': 'pid',
  'process_ref.parent_ref.pid': 'ppid',
  'process_ref.binary_ref.name': 'exe',
  'process_ref.command_line': 'command',
  'user_ref.user_id': 'uid',
  outcome: 'success',
};

// A quoted value is literal, and a bare one is hex.
function decode(value) {
  if (value[0] === '"') return value.slice(1, -1);
  var escaped = value.replace(/../g, '%$&');
  try {
    return decodeURIComponent(escaped);
  } catch (notUtf8) {
    return unescape(escaped);
  }
}

Record.prototype.readSyscall = function (text) {
  for (var name of ['pid', 'ppid', 'uid', 'success', 'exe']) {
    var match = new RegExp(' ' + name + '=(\\S+)').exec(text);
    if (match) this[name] = name === 'exe' ? decode(match[1]) : match[1];
  }
};

Record.prototype.readArguments = function (text) {
  for (var match of text.matchAll(/ a\d+(?:\[(\d+)\])?=("[^"]*"|\S*)/g)) {
    var separator = match[1] > 0 ? '' : ' ';
    this.command = (this.command === undefined ? '' : this.command + separator) + decode(match[2]);
  }
};

instance.PARSER.audit = function () {
  var records = this.retrieve();
  for (var record of records.slice(1)) {
    if (record.type === 'SYSCALL') records[0].readSyscall(record.s_RXBufferString);
    if (record.type === 'EXECVE') records[0].readArguments(record.s_RXBufferString);
  }
  var event = new Event(instance.CONFIG.protoEvt);
  event.code = records[1].type;
  if (records[0].command !== undefined) event.setTaxKey('process-start');
  this.send(event);
};

Record.prototype.parse = function () {
  var header = HEADER.exec(this.s_RXBufferString);
  if (!header) return;
  this.type = header[2];
  var key = (header[1] || this.s_RV24) + ':' + header[3];
  var session = Session.get(key);
  if (!session) {
    session = new Session(key);
    session.addEvtTimer(this.time, instance.CONFIG.params.timeoutSeconds || 30);
    session.addParser(instance.PARSER.audit);
  }
  session.store(this);
  if (this.type === 'EOE') session.close();
};
`;

export const SSHD_RECIPE = String.raw`formats: [syslog, journald]
params:
  idleSeconds: 86400
where:
  _program: [sshd, sshd-session]
  _message: { not: { startsWith: [Server listening, Received signal, last message repeated] } }
patternField: _message
extract:
  - '^(?<result>Accepted|Failed) \S+ for (?:invalid user )?(?<user>.*) from (?<address>\S+) port (?<port>\d+)'
  - '(?<address>[\da-f.:]+) port (?<port>\d+)'
key: [_host, _pid]
# The child process logs under its own pid, but names the same peer. Old servers log no port.
secondKey: [_host, address, port]
endsWhen:
  - _message: { startsWith: 'pam_unix(sshd:session): session closed' }
  - _message: { matches: '^(Connection (closed|reset)|Disconnected) .*\[preauth\]$' }
idleTimeout: $idleSeconds
merge:
  result: last
event:
  action: ssh-connection
  outcome: $result
  user_ref.account_login: $user
  network_ref.src_ref.value: $address
  network_ref.src_port: $port
`;

export const POSTFIX_RECIPE = String.raw`formats: [syslog, journald]
params:
  idleSeconds: 432000
where:
  _program: { startsWith: [postfix, opendkim, opendmarc] }
patternField: _message
pattern: '^(?<queue_id>[\dA-F]{6,}|[\dB-Zb-z]{10,}z\w+): '
extract:
  - '^\w+: (?:uid=\d+ )?from=<(?<sender>[^>]*)>'
  - '^\w+: to=<(?<recipient>[^>]*)>'
  - '^\w+: client=[^\[]*\[(?<client>[\da-f.:]+)\]'
  - 'queued as (?<queued_as>\w+)'
key: [_host, queue_id]
endsWhen:
  _message: { endsWith: ': removed' }
idleTimeout: $idleSeconds
merge:
  recipients: { distinct: recipient }
  queued_as: distinct
event:
  action: mail
  email_ref.from_ref.value: $sender
  email_ref.to_refs.value: $recipients
  network_ref.src_ref.value: $client
`;

export const WEB_VISIT_RECIPE = `formats: [access, w3c]
params:
  idleSeconds: 1800
key: [client|c-ip, user_agent|cs(User-Agent)?]
idleTimeout: $idleSeconds
merge:
  client: { first: client|c-ip }
  requests: count
  bytes: { sum: bytes|sc-bytes }
event:
  action: web-visit
  network_ref.src_ref.value: $client
  network_ref.dst_byte_count: $bytes
`;

export const MULTILINE_RECIPE = `formats: [text]
key: _file
startsWhen:
  _time: { exists: true }
onlyAfterStart: true
merge:
  lines: count
  last_line: { last: _raw }
`;
