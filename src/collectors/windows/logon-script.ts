/** `windows-logon` as a script, for users to copy. A recipe cannot say that a reboot ends every logon. */
export const LOGON_SCRIPT = `// One session for each Windows logon.
const keysByComputer = new Map();

function endAll(computer) {
  for (const key of keysByComputer.get(computer) ?? []) {
    Session.get(key)?.close();
  }
  keysByComputer.delete(computer);
}

function logonIdOf(fields) {
  return ['TargetLogonId', 'SubjectLogonId', 'LogonId', 'LogonID']
    .map((name) => fields[name])
    .find((id) => id && id !== '0x0' && id !== '-');
}

Record.prototype.parse = function () {
  const { Provider, EventID } = this.fields;
  const computer = this.s_RV24;
  const id = /security.auditing/i.test(Provider) ? EventID : 0;
  const isBoot = /kernel-general/i.test(Provider) && EventID === 12;
  if (isBoot || id === 4608) return endAll(computer);

  const logonId = logonIdOf(this.fields);
  if (!logonId) return;

  const key = computer + ' ' + logonId;
  let session = Session.get(key);
  if (!session && (id === 4624 || id === 4672)) {
    session = new Session(key);
    const keys = keysByComputer.get(computer) ?? new Set();
    keysByComputer.set(computer, keys.add(key));
  }
  if (!session) return;

  session.store(this);
  if (id === 4647) {
    session.addWallTimer(instance.CONFIG.params.logoffSeconds);
  }
  if (id === 4634) {
    session.close();
    keysByComputer.get(computer).delete(key);
  }
};
`;
