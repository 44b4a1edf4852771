// The memory limit is checked between statements, so it would see one huge allocation only afterwards. These are the
// built-ins through which an answer such as 1e9 could make one.
(longest) => {
  const guard = (name, lengthOf) => {
    const original = String.prototype[name];
    String.prototype[name] = function (count, ...rest) {
      if (lengthOf(String(this), Number(count)) > longest) {
        throw new RangeError('The text would pass the memory limit');
      }

      return original.call(this, count, ...rest);
    };
  };

  guard('repeat', (text, count) => text.length * count);
  guard('padStart', (_, count) => count);
  guard('padEnd', (_, count) => count);
  for (const name of Object.getOwnPropertyNames(globalThis)) {
    if (name === 'Atomics' || name.endsWith('ArrayBuffer') || (name.endsWith('Array') && name !== 'Array')) {
      delete globalThis[name];
    }
  }

  // What a script prints may hold answers, so it goes nowhere.
  const ignore = () => {};
  globalThis.console = { log: ignore, info: ignore, debug: ignore, warn: ignore, error: ignore };
}
