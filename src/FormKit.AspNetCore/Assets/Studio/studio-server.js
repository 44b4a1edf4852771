// The builder's requests. None throws: a lost connection is a reply with the status 0.
import { parse, stringify } from "./studio-json.js";

/**
 * @import { Json } from "./studio-json.js"
 * @typedef {{ place?: string, message: string, severity?: string }} Problem
 * @typedef {{ ok: boolean, status: number, body: Json, problems: Problem[] }} Reply
 */

const PATIENCE = 30_000;

/**
 * @param {string} url
 * @param {Json} [body] Without one, the request is a GET.
 * @returns {Promise<Reply>}
 */
export async function call(url, body) {
  try {
    const response = await fetch(url, {
      signal: AbortSignal.timeout(PATIENCE),
      headers: { "Content-Type": "application/json", Accept: "application/json" },
      ...(body !== undefined && { method: "POST", body: stringify(body) }),
    });
    const json = parse(await response.text());
    const problems = json.problems ?? (response.ok ? [] : [{ message: json.message }]);
    return { ok: response.ok, status: response.status, body: json, problems };
  } catch {
    return { ok: false, status: 0, body: {}, problems: [{ message: "The server did not answer. Please try again." }] };
  }
}
