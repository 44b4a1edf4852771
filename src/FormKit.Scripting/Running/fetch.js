// The part of the Fetch API that rules need: text bodies, plain headers, and a reply that has been read whole.
(send) => {
  const lowered = (headers) => Object.fromEntries(
    (Array.isArray(headers) ? headers : Object.entries(headers ?? {}))
      .map(([name, value]) => [String(name).toLowerCase(), String(value)]));

  const responseOf = (url, { status, headers, body }) => {
    const known = new Map(Object.entries(lowered(headers)));
    return {
      url,
      status,
      ok: status >= 200 && status < 300,
      headers: {
        get: (name) => known.get(name.toLowerCase()) ?? null,
        has: (name) => known.has(name.toLowerCase()),
      },
      text: async () => body,
      json: async () => JSON.parse(body),
    };
  };

  globalThis.fetch = (address, { method = 'GET', headers, body } = {}) => new Promise((resolve, reject) => {
    const url = String(address);
    const request = { url, method: String(method), headers: lowered(headers), body: body == null ? null : String(body) };
    send(JSON.stringify(request), (json) => {
      const reply = JSON.parse(json);
      if ('error' in reply) {
        reject(new TypeError(`fetch failed: ${reply.error}`));
      } else {
        resolve(responseOf(url, reply));
      }
    });
  });
}
