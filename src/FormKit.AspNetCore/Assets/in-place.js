// For a form whose steps replace one another without leaving the page: in another site's frame, or in a Blazor circuit.
// It keeps the browser's history, and tells the page around the form when that is sent.

/**
 * @typedef {{ invokeMethodAsync(name: string, ...values: unknown[]): Promise<unknown> }} DotNetObject
 * @typedef {{ url: string, scripts: string[], failure: string }} Source
 */

const FORM = "[data-fk-in-place]";
const isFramed = document.documentElement.classList.contains("fk-framed");

/**
 * The Blazor component of each element that holds a form.
 * @type {WeakMap<Element, DotNetObject>}
 */
const components = new WeakMap();

/** The ids of the submissions that have been announced. */
const announced = new Set();

/**
 * @param {Element} form
 * @param {string} name
 */
const fieldOf = (form, name) => form.querySelector(`input[name="${name}"]`)?.getAttribute("value") ?? null;

/** @param {Element} form */
const flowOf = (form) => form.getAttribute("data-fk-in-place") ?? "";

/**
 * Only the origins that the host allows can frame a form, so the message need not name one.
 * @param {Record<string, unknown>} message
 */
const tellParent = (message) => isFramed && parent.postMessage({ formkit: message }, "*");

/**
 * Notes a form's step in the current entry of the history, or in a new one.
 * @param {Element} form
 * @param {"pushState" | "replaceState"} how
 */
function remember(form, how) {
  const steps = { ...history.state?.formkit, [flowOf(form)]: fieldOf(form, "fk:page") };
  history[how]({ ...history.state, formkit: steps }, "");
}

/**
 * @param {string} url
 * @param {URLSearchParams} [body]
 */
async function load(url, body) {
  const reply = await fetch(url, { method: body ? "POST" : "GET", body, headers: { "X-FormKit-Script": "1" } });
  const form = new DOMParser().parseFromString(await reply.text(), "text/html").querySelector(FORM);
  if (!form) throw new Error(`The server answered ${reply.status}.`);
  return form;
}

/**
 * @param {Element} old
 * @param {Element} fresh
 */
function show(old, fresh) {
  old.replaceWith(fresh);
  fresh.dispatchEvent(new CustomEvent("formkit:shown", { bubbles: true }));
}

/**
 * Shows the step that the history's entry names. Where that fails, the step that is there stays.
 * @param {Element} form
 */
async function follow(form) {
  const [page, token] = [history.state?.formkit?.[flowOf(form)], fieldOf(form, "fk:token")];
  if (!page || !token || page === fieldOf(form, "fk:page")) return;
  const body = new URLSearchParams({ "fk:action": "show", "fk:token": token, "fk:page": page });
  const fresh = await load(form.getAttribute("action") ?? "", body).catch(() => null);
  if (!fresh || !form.isConnected) return;
  show(form, fresh);
  /** @type {HTMLElement | null} */ (fresh.querySelector(".fk-heading"))?.focus();
}

/** @param {Element} end */
async function announce(end) {
  const [id, redirect] = [end.getAttribute("data-fk-sent"), end.getAttribute("data-fk-redirect")];
  if (!id || announced.has(id)) return;
  announced.add(id);
  tellParent({ sent: { flow: flowOf(end), id }, redirect });
  const component = end.parentElement && components.get(end.parentElement);
  try {
    await component?.invokeMethodAsync("ReportSentAsync", end.getAttribute("data-fk-token"));
  } finally {
    if (component && redirect) location.assign(redirect);
  }
}

/**
 * Fills a Blazor component's element with its form.
 * @param {Element} element
 * @param {Source} source
 * @param {DotNetObject} component
 */
export async function mount(element, source, component) {
  if (!element?.isConnected) return;
  components.set(element, component);
  const place = Object.assign(document.createElement("p"), { role: "alert" });
  element.replaceChildren(place);
  try {
    const [form] = await Promise.all([load(source.url), ...source.scripts.map((script) => import(script))]);
    if (!place.isConnected) return;
    show(place, form);
    remember(form, "replaceState");
  } catch {
    place.textContent = source.failure;
  }
}

document.addEventListener("formkit:shown", (event) => {
  const form = event.target;
  if (!(form instanceof Element) || !form.matches(FORM)) return;
  const [action, page] = [event instanceof CustomEvent && event.detail?.action, fieldOf(form, "fk:page")];
  if (action && page && page !== history.state?.formkit?.[flowOf(form)]) {
    remember(form, action === "back" ? "replaceState" : "pushState");
  }
  announce(form);
});

addEventListener("popstate", () => document.querySelectorAll(FORM).forEach(follow));

// Capturing comes before Blazor's router, which would otherwise follow the link.
document.addEventListener(
  "click",
  async (event) => {
    const link = event.target instanceof Element ? event.target.closest("a[data-fk-restart]") : null;
    const form = link?.closest(FORM);
    if (!link || !form) return;
    event.preventDefault();
    const fresh = await load(link.getAttribute("href") ?? "").catch(() => null);
    if (!fresh) return;
    show(form, fresh);
    remember(fresh, "replaceState");
  },
  { capture: true },
);

if (isFramed) {
  document.querySelectorAll(FORM).forEach((form) => remember(form, "replaceState"));
  new ResizeObserver(() =>
    tellParent({ height: Math.ceil(document.body.getBoundingClientRect().height), title: document.title }),
  ).observe(document.body);
}
