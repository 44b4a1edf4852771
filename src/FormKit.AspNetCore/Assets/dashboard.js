// The editors need this script. Everything else in the dashboard works without it.
const PAUSE = 400;
const TOKENS = /\/\/.*|\/\*[^]*?\*\/|"(?:\\.|[^"\\])*"|[{}[\],:]/g;

const make = (tag, properties) => Object.assign(document.createElement(tag), properties);

async function call(url, body) {
  try {
    const reply = await fetch(url, { method: "POST", body, headers: { "Content-Type": "application/json" } });
    const json = await reply.json();
    return reply.ok ? json : { failed: true, problems: json.problems ?? [{ message: json.message }] };
  } catch {
    return { failed: true, problems: [{ message: "The server did not answer. Your text is still here." }] };
  }
}

// The offset of a place such as "groups.0.label", or of as much of it as the text has.
function locate(text, place) {
  const path = [];
  let [found, key] = [0, ""];
  for (const { 0: token, index } of text.matchAll(TOKENS)) {
    if (token === "{") path.push("");
    else if (token === "[") path.push(0);
    else if (token === "}" || token === "]") path.pop();
    else if (token === "," && typeof path.at(-1) === "number") path[path.length - 1]++;
    else if (token === ":") path[path.length - 1] = key;
    else key = token.slice(1, -1);
    const here = (token === "{" ? path.slice(0, -1) : path).join(".");
    if ((token === ":" || token === "{") && `${place}.`.startsWith(`${here}.`)) found = index;
  }
  return found;
}

function showLine(source, offset) {
  const start = source.value.lastIndexOf("\n", offset) + 1;
  source.focus();
  source.setSelectionRange(start, `${source.value}\n`.indexOf("\n", offset));
  source.scrollTop = (source.value.slice(0, start).split("\n").length - 6) * parseFloat(getComputedStyle(source).lineHeight);
}

function list(target, problems, source) {
  target.replaceChildren(...problems.map(({ place, message, severity = "error" }) => {
    const item = make("li", { className: severity === "good" ? "good" : `fk-${severity}`, textContent: message });
    const onclick = () => showLine(source, locate(source.value, place.replace(/^flowContent\./, "")));
    if (place) item.prepend(make("button", { type: "button", textContent: place, onclick }));
    return item;
  }));
}

// A preview uploads nothing: a chosen file is only described.
function readPage(form) {
  const fields = new URLSearchParams([...new FormData(form)].filter(([, value]) => typeof value === "string"));
  for (const input of form.querySelectorAll("input[type=file]")) {
    const files = [...input.files].map(({ name, type, size }) => ({ id: "preview", name, contentType: type, size }));
    const kept = fields.getAll(input.name).map((file) => JSON.parse(file));
    const all = [...kept, ...files];
    if (all.length > 0) fields.set(input.name, JSON.stringify(input.multiple ? all : all.at(-1)));
  }
  return fields;
}

function startPreview(editor, source, problems) {
  const pane = document.querySelector("[data-page]");
  const typed = new Map();
  let [page, turn, timer] = [-1, 0, 0];

  async function refresh(action = "") {
    const mine = ++turn;
    const form = pane.querySelector("form");
    if (form) typed.set(page, readPage(form));
    const body = JSON.stringify({ flowContent: source.value, action, fields: [...typed.values()].join("&") });
    const reply = await call(`${editor.dataset.preview}?page=${page}`, body);
    if (mine !== turn) return;
    list(problems, reply.problems.length > 0 ? reply.problems : [{ message: "No problems.", severity: "good" }], source);

    // While the text is broken, the last good page stays.
    if (!reply.html) return;
    const focused = pane.contains(document.activeElement) && document.activeElement;
    page = reply.page ?? -1;
    pane.innerHTML = reply.html;
    pane.querySelector("[autofocus]")?.removeAttribute("autofocus");
    [...pane.querySelectorAll("[name]")].find((twin) => twin.name === focused.name && twin.value === focused.value)?.focus();
  }

  source.addEventListener("input", () => {
    clearTimeout(timer);
    timer = setTimeout(refresh, PAUSE);
  });
  pane.addEventListener("change", (event) => event.target.matches("select, [type=radio], [type=checkbox]") && refresh());
  pane.addEventListener("submit", (event) => {
    event.preventDefault();
    refresh(event.submitter?.value || "next");
  });
  document.querySelector("[data-restart]").onclick = () => {
    typed.clear();
    pane.replaceChildren();
    page = -1;
    refresh();
  };
  refresh();
}

// A validator of text gets what was typed, though it look like a number.
function readValue(text, definition) {
  try {
    return /"answerType"\s*:\s*"(string|date|datetime)"/i.test(definition) ? text : JSON.parse(text);
  } catch {
    return text;
  }
}

function startTrial(trial, source) {
  trial.addEventListener("submit", async (event) => {
    event.preventDefault();
    const value = readValue(trial.elements.value.value, source.value);
    const reply = await call(trial.dataset.trial, JSON.stringify({ validator: source.value, value }));
    const results = reply.rules?.flatMap((issues, at) => (issues.length > 0 ? issues : [{ message: "passes", severity: "good" }])
      .map((issue) => ({ ...issue, message: `Rule ${at + 1}: ${issue.message}` })));
    list(trial.querySelector(".problems"), results ?? reply.problems, source);
  });
}

function startEditor(editor) {
  const { source, label } = editor.elements;
  const problems = editor.querySelector(".problems");
  const isFlow = editor.dataset.editor === "flow";
  let saved = source.value;
  addEventListener("beforeunload", (event) => source.value !== saved && event.preventDefault());
  editor.addEventListener("submit", async (event) => {
    event.preventDefault();
    if (editor.ariaBusy) return;
    editor.ariaBusy = "true";
    const reply = await call(editor.dataset.save, isFlow ? JSON.stringify({ label: label?.value, flowContent: source.value }) : source.value);
    if (reply.failed) {
      editor.ariaBusy = null;
      list(problems, reply.problems, source);
      problems.scrollIntoView({ block: "nearest" });
      return;
    }

    saved = source.value;
    const query = new URLSearchParams({ ...(isFlow && { variant: reply.variant }), done: editor.dataset.done });
    location.assign(`${editor.dataset.then}${encodeURIComponent(reply.name)}?${query}`);
  });
  if (isFlow) startPreview(editor, source, problems);
  document.querySelectorAll("[data-trial]").forEach((trial) => startTrial(trial, source));
}

const moments = new Intl.DateTimeFormat(undefined, { dateStyle: "medium", timeStyle: "short" });
for (const time of document.querySelectorAll("time")) {
  time.title = time.textContent;
  time.textContent = moments.format(new Date(time.dateTime));
}

for (const form of document.querySelectorAll("form[data-confirm]")) {
  form.addEventListener("submit", (event) => confirm(form.dataset.confirm) || event.preventDefault());
}

for (const button of document.querySelectorAll("[data-print]")) {
  Object.assign(button, { hidden: false, onclick: () => print() });
}

document.querySelectorAll("[data-editor]").forEach(startEditor);
