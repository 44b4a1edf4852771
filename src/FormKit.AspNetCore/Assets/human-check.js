// Runs a form's human check: solves its proof of work as ALTCHA's protocol lays down, or shows a provider's widget.

/**
 * @typedef {{ nonce: string, salt: string, cost: number, keyLength: number, keyPrefix: string }} ChallengeParameters
 * @typedef {{ parameters: ChallengeParameters, signature: string }} Challenge
 * @typedef {{ render(container: HTMLElement, options: { sitekey?: string }): unknown }} WidgetApi
 */

// Well within the time for which the server takes a solution.
const FRESH_FOR = 10 * 60 * 1000;
const COUNTER_BYTES = 4;
const KEYS_AT_ONCE = 16;
const LOADED_CALLBACK = "formKitWidgetLoaded";

/**
 * The solutions that are under way or not yet sent, by their challenge's address. Null stands for a failure.
 * @type {Map<string, { proof: Promise<string | null>, begunAt: number }>}
 */
const solutions = new Map();

/** @type {WeakSet<HTMLElement>} */
const rendered = new WeakSet();

/** @type {Promise<unknown> | undefined} */
let widgetScript;

// True while this script sends a form itself, so that it lets that submit pass.
let resubmitting = false;

/** @param {string} hex */
const fromHex = (hex) => Uint8Array.from(hex.match(/../g) ?? [], (pair) => parseInt(pair, 16));

/** @param {ArrayBuffer} bytes */
const toHex = (bytes) => Array.from(new Uint8Array(bytes), (byte) => byte.toString(16).padStart(2, "0")).join("");

/**
 * @param {ChallengeParameters} parameters
 * @param {number} counter
 */
async function deriveKey({ nonce, salt, cost, keyLength }, counter) {
  const password = new Uint8Array(nonce.length / 2 + COUNTER_BYTES);
  password.set(fromHex(nonce));
  new DataView(password.buffer).setUint32(password.length - COUNTER_BYTES, counter);
  const key = await crypto.subtle.importKey("raw", password, "PBKDF2", false, ["deriveBits"]);
  const algorithm = { name: "PBKDF2", hash: "SHA-256", salt: fromHex(salt), iterations: cost };
  return { counter, derivedKey: toHex(await crypto.subtle.deriveBits(algorithm, key, keyLength * 8)) };
}

/**
 * The browser derives keys off the page's thread, so this needs no worker, which the page's policy would forbid.
 * @param {string} url
 */
async function solve(url) {
  const reply = await fetch(url);
  if (!reply.ok) throw new Error(`The server answered ${reply.status}.`);

  /** @type {Challenge} */
  const challenge = await reply.json();
  for (let first = 0; ; first += KEYS_AT_ONCE) {
    const tries = Array.from({ length: KEYS_AT_ONCE }, (_, at) => deriveKey(challenge.parameters, first + at));
    const solution = (await Promise.all(tries)).find((key) => key.derivedKey.startsWith(challenge.parameters.keyPrefix));
    if (solution) return btoa(JSON.stringify({ challenge, solution }));
  }
}

/** @param {string} url */
function proofFor(url) {
  let solution = solutions.get(url);
  if (!solution || Date.now() - solution.begunAt > FRESH_FOR) {
    solution = { proof: solve(url).catch(() => null), begunAt: Date.now() };
    solutions.set(url, solution);
  }
  return solution.proof;
}

/**
 * @param {Event} event
 * @returns {HTMLElement | null}
 */
function checkOf(event) {
  const form = event.target instanceof Element ? event.target.closest("form") : null;
  return form?.querySelector("[data-fk-human][data-challenge]") ?? null;
}

/**
 * @param {HTMLElement} check
 * @param {string} [text]
 */
function say(check, text = "") {
  check.querySelector("[role=status]")?.replaceChildren(text);
}

/**
 * @param {HTMLFormElement} form
 * @param {HTMLElement} check
 * @param {HTMLElement | null} button
 */
async function sendWithProof(form, check, button) {
  const url = check.dataset.challenge ?? "";
  form.ariaBusy = "true";
  say(check, check.dataset.working);
  const proof = (await proofFor(url)) ?? (await solve(url).catch(() => null));
  solutions.delete(url);

  // A form ignores a submit that is asked for while it still fires the one before.
  await new Promise((resolve) => setTimeout(resolve));
  form.ariaBusy = null;
  if (!proof) {
    say(check, isSecureContext ? check.dataset.failed : check.dataset.insecure);
    return;
  }

  say(check);
  check.querySelector("input")?.setAttribute("value", proof);
  resubmitting = true;
  try {
    HTMLFormElement.prototype.requestSubmit.call(form, button);
  } finally {
    resubmitting = false;
  }
}

/** @param {string} address */
function loadWidgetScript(address) {
  return new Promise((resolve, reject) => {
    const url = new URL(address);
    url.searchParams.set("render", "explicit");
    url.searchParams.set("onload", LOADED_CALLBACK);
    Reflect.set(window, LOADED_CALLBACK, resolve);
    document.head.append(Object.assign(document.createElement("script"), { src: url.href, onerror: reject }));
  });
}

/** @param {HTMLElement} check */
async function showWidget(check) {
  const container = check.querySelector("[data-widget]");
  if (!(container instanceof HTMLElement) || rendered.has(container)) return;
  rendered.add(container);
  try {
    await (widgetScript ??= loadWidgetScript(check.dataset.script ?? ""));

    /** @type {WidgetApi} */
    const api = Reflect.get(window, check.dataset.global ?? "");
    api.render(container, { sitekey: check.dataset.siteKey });
  } catch {
    widgetScript = undefined;
    say(check, check.dataset.failed);
  }
}

function showWidgets() {
  for (const check of document.querySelectorAll("[data-fk-human][data-script]")) {
    if (check instanceof HTMLElement) showWidget(check);
  }
}

// The work starts with the first answer, so it is usually done before the responder is.
document.addEventListener("input", (event) => {
  const url = checkOf(event)?.dataset.challenge;
  if (url) proofFor(url);
});

// Capturing comes before the form's own script, which then sends the step as it does any other.
document.addEventListener(
  "submit",
  (event) => {
    const [form, check, button] = [event.target, checkOf(event), event.submitter];
    const editsItems = /^(add|remove):/.test(button?.getAttribute("value") ?? "");
    if (!(form instanceof HTMLFormElement) || !check || resubmitting || editsItems) return;
    event.preventDefault();
    event.stopPropagation();
    if (!form.ariaBusy) sendWithProof(form, check, button);
  },
  { capture: true },
);

// A step that is shown again replaces the form, and so needs a new widget.
new MutationObserver(showWidgets).observe(document.body, { childList: true, subtree: true });
showWidgets();
