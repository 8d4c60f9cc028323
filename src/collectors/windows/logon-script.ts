/** `windows-logon` as a script, for users to copy. A recipe cannot say that a reboot ends every logon. */
export const LOGON_SCRIPT = `// One session for each Windows logon.
const keysByComputer = new Map();

function endAll(computer) {
  for (const key of keysByComputer.get(computer) ?? []) Session.get(key)?.close();
  keysByComputer.delete(computer);
}

Record.prototype.parse = function () {
  const fields = this.fields;
  const computer = this.s_RV24;
  const id = /security.auditing/i.test(fields.Provider) ? fields.EventID : undefined;
  if (id === 4608 || (/kernel-general/i.test(fields.Provider) && fields.EventID === 12)) return endAll(computer);

  const logonId = [fields.TargetLogonId, fields.SubjectLogonId, fields.LogonId, fields.LogonID].find(
    (value) => value && value !== '0x0' && value !== '-',
  );
  if (!logonId) return;

  const key = computer + ' ' + logonId;
  let session = Session.get(key);
  if (!session && (id === 4624 || id === 4672)) {
    session = new Session(key);
    if (!keysByComputer.has(computer)) keysByComputer.set(computer, new Set());
    keysByComputer.get(computer).add(key);
  }
  if (!session) return;

  session.store(this);
  if (id === 4647) session.addWallTimer(Number(instance.CONFIG.params.logoffSeconds));
  if (id === 4634) {
    session.close();
    keysByComputer.get(computer).delete(key);
  }
};
`;
