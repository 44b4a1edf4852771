// Improves a form that already works without it. It holds no rule: it asks the server, and copies in what changed.
const PAUSE = 350;
const CONTROL = ":is(input:not([type=hidden]), select, textarea):enabled";
const SLOTS = { 9: /\p{Nd}/u, a: /\p{L}/u, A: /\p{L}/u, "*": /[\p{L}\p{Nd}]/u };

// Per form: the number of the latest request, and the timer of the next check.
const states = new WeakMap();
// Per masked input: the text as it was typed, and as it was last shown.
const masked = new WeakMap();
let released = Promise.resolve();

const formOf = (event) => event.target.closest?.("form[data-fk-form][action]");
const stateOf = (form) => states.get(form) ?? states.set(form, { turn: 0 }).get(form);
const parse = (html) => new DOMParser().parseFromString(html, "text/html").querySelector("[data-fk-form]");
const messagesOf = (field) => field.querySelector(":scope > .fk-messages");
const listOf = (node) => node.querySelector("[data-list]");
const hasFile = (field) => [...field.querySelectorAll("input[type=file]")].some((input) => input.files.length > 0);

// An answer's key may be "action", which would hide form.action.
const post = (form, body) =>
  fetch(form.getAttribute("action"), { method: "POST", body, headers: { "X-FormKit-Script": "1" } });

// A date that is half typed has no value, and would pass for one that was left empty.
const halfTyped = (form) => [...form.querySelectorAll("input")].filter((input) => input.validity.badInput);

function dataOf(form, button) {
  const data = new FormData(form, button);
  for (const input of halfTyped(form)) data.set(input.name, "?");
  return data;
}

function keepHalfTyped(from, to) {
  for (const input of halfTyped(from)) {
    const twin = to.querySelector(`#${CSS.escape(input.id)}`);
    input.ariaInvalid = twin?.ariaInvalid;
    twin?.replaceWith(input);
  }
}

// Lines only go or change. New ones would move the page under somebody who is typing.
function updateSummary(form, fresh) {
  const summary = form.querySelector(".fk-summary");
  const linesOf = (root) => Map.groupBy(root.querySelectorAll(".fk-summary li[data-about]"), (line) => line.dataset.about);
  const textOf = (lines) => lines.map((line) => line.textContent).join();
  const now = linesOf(fresh);
  for (const [about, lines] of linesOf(form)) {
    const next = now.get(about) ?? [];
    if (textOf(lines) === textOf(next)) continue;
    lines[0].before(...next);
    lines.forEach((line) => line.remove());
    if (!summary.querySelector("li")) summary.remove();
  }
}

function merge(list, fresh) {
  const old = Map.groupBy(list.children, (node) => node.dataset.key);
  let last = null;
  for (const next of [...fresh.children]) {
    let node = old.get(next.dataset.key)?.shift();
    const stale = node && node.dataset.shape !== next.dataset.shape;
    if (node && (!stale || node.contains(document.activeElement) || hasFile(node))) {
      update(node, next);
    } else {
      next.classList.toggle("fk-new", !node);
      if (node) keepPasswords(node, next);
      node?.remove();
      node = next;
      last ? last.after(node) : list.prepend(node);
    }
    last = node;
  }
  [...old.values()].flat().forEach((node) => node.remove());
}

function update(node, next) {
  if (listOf(node) && listOf(next)) merge(listOf(node), listOf(next));
  const [shown, worked] = [node, next].map((one) => one.querySelector(":scope > output"));
  if (shown && worked && shown.textContent !== worked.textContent) shown.textContent = worked.textContent;
  const messages = messagesOf(node);
  if (messages && !node.dataset.refused && messages.innerHTML !== messagesOf(next).innerHTML) {
    messages.replaceChildren(...messagesOf(next).childNodes);
    document.getElementById(node.dataset.key)?.setAttribute("aria-invalid", !!messages.querySelector(".fk-error"));
  }
}

function keepPasswords(from, to) {
  for (const input of from.querySelectorAll("input[type=password]")) {
    const twin = to.querySelector(`#${CSS.escape(input.id)}`);
    if (twin) twin.value = input.value;
    if (twin?.value) twin.closest(".fk-field").querySelector(".fk-again")?.replaceChildren();
  }
}

const entryOf = (control) => (control.matches("[type=radio], [type=checkbox]") ? "checked" : "value");
const entriesOf = (form) =>
  new Map([...form.querySelectorAll(`${CONTROL}[id]:not([type=file])`)].map((one) => [one, one[entryOf(one)]]));

// Copies what was typed while the form was being sent, and gives the twin of the control that is being typed in.
// Removing an item renumbers the others, so nothing is copied within that list.
function keepLateEntries(sent, to, renumbered) {
  let typedIn = null;
  for (const [control, entry] of sent) {
    const twin = to.querySelector(`#${CSS.escape(control.id)}`);
    if (!twin || control[entryOf(control)] === entry || renumbered?.contains(control)) continue;
    twin[entryOf(control)] = control[entryOf(control)];
    if (control === document.activeElement) typedIn = twin;
  }
  return typedIn;
}

async function check(form) {
  const state = stateOf(form);
  const turn = ++state.turn;
  const body = new URLSearchParams([...dataOf(form)].filter(([, value]) => typeof value === "string"));
  body.set("fk:action", "check");
  for (const field of form.querySelectorAll(".fk-field")) {
    if (messagesOf(field).children.length > 0) field.dataset.touched = "yes";
    if (field.dataset.touched && !hasFile(field)) body.append("fk:touched", field.dataset.name);
  }

  // A check that fails costs nothing: sending the page checks it again.
  const reply = await post(form, body).catch(() => null);
  const fresh = reply?.status === 200 && parse(await reply.text().catch(() => ""));
  await released;
  if (!fresh || !listOf(fresh) || turn !== state.turn) return;
  merge(listOf(form), listOf(fresh));
  updateSummary(form, fresh);
  prepare(form);
  for (const part of form.querySelectorAll("[data-follow]")) {
    part.replaceChildren(...fresh.querySelector(`[data-follow="${part.dataset.follow}"]`).childNodes);
  }
}

function checkSoon(form, wait) {
  const state = stateOf(form);
  clearTimeout(state.timer);
  state.turn++;
  if (!form.ariaBusy) state.timer = setTimeout(() => check(form), wait);
}

async function send(form, button) {
  const state = stateOf(form);
  clearTimeout(state.timer);
  state.turn++;
  form.ariaBusy = "true";
  try {
    const sent = entriesOf(form);
    const reply = await post(form, dataOf(form, button));
    if (reply.ok && reply.headers.get("Content-Type").includes("json")) {
      const next = (await reply.json()).location;

      // The address that this step came from may begin anew or resume, and the browser's Back must do neither.
      if (next.includes("fk-step=")) history.replaceState(history.state, "", form.dataset.fkStep);
      state.left = true;
      location[button?.value === "back" ? "replace" : "assign"](next);
      return;
    }

    const fresh = parse(await reply.text());
    if (!fresh) throw new Error(`The server answered ${reply.status}.`);
    if (!button?.value.startsWith("remove:")) {
      keepPasswords(form, fresh);
      keepHalfTyped(form, fresh);
    }
    const typedIn = keepLateEntries(sent, fresh, button?.value.startsWith("remove:") ? button.closest(".fk-field") : null);
    form.replaceWith(fresh);
    fresh.dispatchEvent(new CustomEvent("formkit:shown", { bubbles: true, detail: { action: button?.value || "next" } }));
    const list = /^(add|remove):/.test(button?.value) && document.getElementById(button.closest(".fk-field").dataset.key);
    const added = list && button.value.startsWith("add:") && listOf(list)?.lastElementChild?.querySelector(CONTROL);
    (typedIn || fresh.querySelector(".fk-summary") || added || list || fresh.querySelector(".fk-heading"))?.focus();
  } catch {
    form.ariaBusy = null;
    form.querySelector(".fk-summary")?.remove();
    const notice = Object.assign(document.createElement("div"), { className: "fk-summary fk-error", role: "alert", tabIndex: -1 });
    notice.textContent = form.dataset.offline;
    listOf(form).before(notice);
    notice.focus();
  }
}

// Only at the end of the text, so that the caret never jumps while a mistake is being mended.
function applyMask(input, key) {
  if (input.selectionStart !== input.value.length) return;

  // A country code is the server's to read.
  const hasCode = input.value.includes("+");
  if (hasCode && !input.dataset.mask.includes("+")) return;
  const last = masked.get(input);
  const raw = last && input.value === last.shown + key ? last.raw + key : input.value;
  const typed = [...raw];
  let text = "";
  let atBreak = false;
  for (const mark of input.dataset.mask) {
    if (!SLOTS[mark]) {
      if (typed.length === 0) break;
      if (typed[0] === mark) typed.shift();
      else if (hasCode && SLOTS[9].test(mark)) return;
      text += mark;
      atBreak = true;
      continue;
    }
    while (atBreak && typed.length > 0 && !SLOTS["*"].test(typed[0])) typed.shift();
    atBreak = false;
    if (typed.length === 0 || !SLOTS[mark].test(typed[0])) break;
    text += mark === "A" ? typed.shift().toUpperCase() : typed.shift();
  }

  // What does not fit goes back to how it was typed, for the server to read or to name.
  input.value = typed.length === 0 ? text : raw;
  masked.set(input, { raw, shown: input.value });
}

function checkSize(input) {
  const field = input.closest(".fk-field");
  delete field.dataset.refused;
  if ([...input.files].every((file) => file.size <= Number(input.dataset.most))) return;
  input.value = "";
  field.dataset.refused = "yes";
  const message = Object.assign(document.createElement("p"), { className: "fk-error", textContent: input.dataset.tooLarge });
  messagesOf(field).replaceChildren(message);
}

function prepareSignature(pad) {
  const canvas = pad.querySelector("canvas");
  const input = pad.parentElement.querySelector("input[type=file]");
  const pen = Object.assign(canvas.getContext("2d"), { lineWidth: 4, lineCap: "round", lineJoin: "round" });
  const at = (event) => [event.offsetX, event.offsetY].map((side) => (side * canvas.width) / canvas.clientWidth);
  pad.hidden = false;
  canvas.onpointerdown = (event) => {
    canvas.setPointerCapture(event.pointerId);
    pen.beginPath();
    pen.moveTo(...at(event));
  };
  canvas.onpointermove = (event) => {
    if (!canvas.hasPointerCapture(event.pointerId)) return;
    pen.lineTo(...at(event));
    pen.stroke();
  };
  canvas.onpointerup = () => canvas.toBlob((picture) => {
    const files = new DataTransfer();
    files.items.add(new File([picture], "signature.png"));
    input.files = files.files;
    input.dispatchEvent(new Event("input", { bubbles: true }));
  });
  pad.querySelector("button").onclick = () => {
    pen.clearRect(0, 0, canvas.width, canvas.height);
    input.value = "";
  };
}

function prepare(root) {
  root.querySelectorAll(".fk-signature[hidden]").forEach(prepareSignature);
}

// A message that appeared between press and release would move the button from under the pointer.
document.addEventListener("pointerdown", () => {
  released = new Promise((resolve) => {
    for (const end of ["pointerup", "pointercancel"]) addEventListener(end, () => setTimeout(resolve), { once: true });
    setTimeout(resolve, 1000);
  });
});

document.addEventListener("input", (event) => {
  const [form, input] = [formOf(event), event.target];
  if (!form) return;

  // Text that is pasted or autofilled has its own punctuation, which the server needs to read it.
  if (input.dataset.mask && event.inputType === "insertText" && event.data?.length === 1) applyMask(input, event.data);
  if (input.type === "file") checkSize(input);
  checkSoon(form, input.matches("select, [type=radio], [type=checkbox], [type=file]") ? 0 : PAUSE);
});

document.addEventListener("focusout", (event) => {
  const [form, field] = [formOf(event), event.target.closest?.(".fk-field")];
  if (!form || !field || !document.hasFocus() || field.contains(event.relatedTarget)) return;
  if (event.target.matches("[type=file], [type=radio], [type=checkbox], button, a")) return;
  field.dataset.touched = "yes";
  checkSoon(form, 0);
});

document.addEventListener("submit", (event) => {
  const form = formOf(event);
  if (!form) return;
  event.preventDefault();
  if (!form.ariaBusy) send(form, event.submitter);
});

// A link to a field would leave its label above the top of the window.
document.addEventListener("click", (event) => {
  const link = event.target.closest?.(".fk-summary a[href^='#']");
  const control = link && document.getElementById(link.getAttribute("href").slice(1));
  if (!control) return;
  event.preventDefault();
  control.closest(".fk-field").scrollIntoView({ block: "center" });
  control.focus({ preventScroll: true });
}, { capture: true });

document.addEventListener("formkit:shown", (event) => prepare(event.target));

// A page that the browser brings back from its cache was left while it was being sent.
addEventListener("pageshow", () => document.querySelectorAll("form[data-fk-form]").forEach((form) => {
  form.ariaBusy = null;
  if (stateOf(form).left && location.search.includes("fk-step=")) location.reload();
}));

prepare(document);
