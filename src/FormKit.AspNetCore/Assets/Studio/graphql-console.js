// The GraphQL console: runs what is typed, and shows the reply.
import { showSchema } from "./graphql-schema.js";
import { find, h, render } from "./studio-dom.js";
import { parse, stringify } from "./studio-json.js";
import { call } from "./studio-server.js";

const form = /** @type {HTMLFormElement} */ (find("[data-console]"));
const url = form.dataset.console ?? "";
const [query, variables] = form.querySelectorAll("textarea");
const operation = /** @type {HTMLSelectElement} */ (find("[name=operation]"));
const [status, output] = [find("[data-status]"), find("[data-reply]")];

// A document with several operations must say which one to run.
function listOperations() {
  const code = query.value.replace(/"""[^]*?"""|"(?:\\.|[^"\\])*"|#.*/g, "");
  const names = [...code.matchAll(/(?:^|\})\s*(?:query|mutation)\s+(\w+)/g)].map(([, name]) => name);
  operation.hidden = names.length < 2;
  render(
    operation,
    names.map((name) => h("option", { key: name }, name)),
  );
}

async function run() {
  let values;
  try {
    values = parse(variables.value.trim() || "{}");
  } catch (error) {
    status.textContent = `The variables are not JSON. ${error instanceof Error ? error.message : ""}`;
    return;
  }

  [form.ariaBusy, status.textContent] = ["true", "Running…"];
  const began = performance.now();
  const operationName = operation.hidden ? undefined : operation.value;
  const reply = await call(url, { query: query.value, variables: values, operationName });
  const [error] = reply.body.errors ?? reply.problems;
  const line = error?.locations ? `Line ${error.locations[0].line}: ` : "";
  status.textContent = error ? line + error.message : `Done in ${Math.round(performance.now() - began)} ms.`;
  [form.ariaBusy, output.hidden, output.textContent] = [null, !reply.ok, stringify(reply.body, 2)];
}

// What is typed lasts as long as the tab, since it may hold a password.
for (const field of [query, variables]) {
  const key = `${url} ${field.name}`;
  field.value = sessionStorage.getItem(key) ?? field.value;
  field.addEventListener("input", () => sessionStorage.setItem(key, field.value));
}

query.addEventListener("input", listOperations);
form.addEventListener("keydown", (event) => {
  if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) {
    form.requestSubmit();
  }
});
form.addEventListener("submit", (event) => {
  event.preventDefault();
  if (!form.ariaBusy) {
    run();
  }
});
listOperations();
showSchema(find("[data-schema]"), url);
