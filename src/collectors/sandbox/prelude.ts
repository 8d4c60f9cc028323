/**
 * Runs first in every sandbox. It replaces all that could tell one machine or one run from
 * another: the clock (now `__now()`, or 1970), the local zone (now UTC) and the random seed.
 */
export const PRELUDE = String.raw`(() => {
  const Real = Date;
  const now = () => (typeof __now === 'function' ? __now() : 0);
  const parse = (value) => {
    const text = String(value).trim();
    if (/\d:\d\d.*(Z|GMT|UTC?|[ECMP][SD]T|[+-]\d\d(:?\d\d)?)\b/i.test(text)) return Real.parse(text);
    if (/^[+-]?\d{4,6}(-\d\d){0,2}$/.test(text)) return Real.parse(text);
    return Real.parse(/^\d{4}-\d\d-\d\d[T ]/.test(text) ? text.replace(' ', 'T') + 'Z' : text + ' GMT');
  };
  function Simulated(...parts) {
    if (!new.target) return new Real(now()).toUTCString();
    const [first] = parts;
    const one = typeof first === 'string' ? parse(first) : first;
    const time = parts.length === 0 ? now() : parts.length === 1 ? one : Real.UTC(...parts);
    return Reflect.construct(Real, [time], new.target);
  }
  const proto = (Simulated.prototype = Real.prototype);
  Object.assign(Simulated, { now, parse, UTC: Real.UTC });
  proto.constructor = Simulated;
  for (const unit of ['FullYear', 'Month', 'Date', 'Hours', 'Minutes', 'Seconds', 'Milliseconds']) {
    proto['get' + unit] = proto['getUTC' + unit];
    proto['set' + unit] = proto['setUTC' + unit];
  }
  proto.getDay = proto.getUTCDay;
  proto.getTimezoneOffset = () => 0;
  proto.getYear = function () { return this.getUTCFullYear() - 1900; };
  proto.setYear = function (year) { return this.setUTCFullYear(year < 100 ? year + 1900 : year); };
  proto.toString = proto.toLocaleString = proto.toUTCString;
  proto.toDateString = proto.toLocaleDateString = function () { return this.toUTCString().slice(0, -13); };
  proto.toTimeString = proto.toLocaleTimeString = function () { return this.toUTCString().slice(-12); };
  globalThis.Date = Simulated;
  delete globalThis.performance;

  let seed = 1;
  Math.random = () => (seed = (seed * 48271) % 2147483647) / 2147483647;
})();`;
