// The Preview tab. The server runs the form and sends each page. A frame gives that the width of a device.
import { button, faults, menu } from "./studio-controls.js";
import { find, h } from "./studio-dom.js";
import { call } from "./studio-server.js";
import { languageName, languagesOf } from "./studio-translations.js";

/**
 * @import { Problem } from "./studio-server.js"
 * @import { Studio } from "./studio-state.js"
 */

/** @type {Map<number, URLSearchParams>} What has been answered on each page. Nothing is stored or uploaded. */
const answers = new Map();
const view = { device: "laptop", language: "", page: -1, turn: 0, problems: /** @type {Problem[]} */ ([]) };

const frame = () => /** @type {HTMLIFrameElement | null} */ (find(".device iframe"))?.contentDocument;

/** @param {HTMLFormElement} form */
function read(form) {
  const fields = new URLSearchParams();
  for (const [name, value] of new FormData(form)) {
    if (typeof value === "string") {
      fields.append(name, value);
    } else if (value.name) {
      const file = { id: "preview", name: value.name, contentType: value.type, size: value.size };
      fields.set(name, JSON.stringify(form.querySelector(`[name="${CSS.escape(name)}"][multiple]`) ? [file] : file));
    }
  }

  return fields;
}

/**
 * @param {Studio} studio
 * @param {Document} page
 */
function prepare(studio, page) {
  // A frame with no address starts out without a doctype, in which the styles would work differently.
  page.open();
  page.write("<!DOCTYPE html>");
  page.close();
  page.title = "Preview";
  page.documentElement.className = "fk-document";
  page.head.append(...[...document.querySelectorAll("link[data-form-style]")].map((link) => link.cloneNode()));
  page.body.className = "fk";
  Object.assign(page.body.appendChild(page.createElement("main")), { className: "fk-page", ariaLabel: "The form" });
  page.head.append(
    Object.assign(page.createElement("script"), { type: "module", src: new URL("controls.js", import.meta.url).href }),
  );
  page.addEventListener(
    "change",
    (event) => /** @type {Element} */ (event.target).matches("[type=file]") || refresh(studio),
  );
  page.addEventListener("submit", (event) => {
    event.preventDefault();
    refresh(studio, /** @type {HTMLButtonElement | null} */ (event.submitter)?.value || "next");
  });
}

/**
 * @param {Studio} studio
 * @param {string} action
 */
export async function refresh(studio, action = "") {
  const page = frame();
  if (!page) {
    return;
  }

  const [turn, form] = [++view.turn, page.querySelector("form")];
  const sent = form && read(form);
  if (sent && action !== "restart") {
    answers.set(view.page, sent);
  }

  const query = new URLSearchParams({ page: String(view.page), lang: view.language });
  const reply = await call(`${studio.root}/flow-preview?${query}`, {
    flowContent: studio.content,
    action,
    fields: [...answers.values()].join("&"),
  });

  // What has been typed meanwhile must not be overwritten. Its own change asks again.
  if (turn !== view.turn || (!action && form && String(read(form)) !== String(sent))) {
    return;
  }

  view.problems = reply.body.html ? [] : reply.problems.filter((problem) => problem.severity !== "warning");
  studio.show();
  if (reply.body.html) {
    show(studio, page, reply.body, Boolean(action) && action !== "restart");
  }
}

/**
 * @param {Studio} studio
 * @param {Document} page
 * @param {{ html: string, page?: number, heading: string }} reply
 * @param {boolean} hasTurned
 */
function show(studio, page, reply, hasTurned) {
  if (!page.querySelector("main")) {
    prepare(studio, page);
  }

  const [main, focused] = [
    /** @type {HTMLElement} */ (page.querySelector("main")),
    /** @type {HTMLInputElement} */ (page.activeElement),
  ];
  view.page = reply.page ?? -1;
  main.innerHTML = `${reply.heading}<div class="fk-card">${reply.html}</div>`;
  const { lang = "en", dir = "" } = /** @type {HTMLElement | null} */ (main.querySelector("[data-fk-form]")) ?? {};
  Object.assign(page.documentElement, { lang, dir });
  const twin = [
    .../** @type {NodeListOf<HTMLInputElement>} */ (main.querySelectorAll("[name]:not([type=hidden])")),
  ].find((one) => one.name === focused.name && one.value === focused.value);
  /** @type {HTMLElement | null | undefined} */ (hasTurned ? main.querySelector(".fk-summary, h2") : twin)?.focus();
}

/** @param {Studio} studio */
export function restart(studio) {
  answers.clear();
  view.page = -1;
  refresh(studio, "restart");
}

/** @param {Studio} studio */
export function previewView(studio) {
  /** @type {(change: Partial<typeof view>) => void} */
  const set = (change) => {
    Object.assign(view, change);
    studio.show();
    refresh(studio);
  };
  const languages = languagesOf(studio).map((tag) => /** @type {[string, string]} */ ([tag, languageName(tag)]));
  return h(
    "div.trying",
    {},
    h(
      "div.row",
      {},
      h(
        "div.segments",
        { role: "group", "aria-label": "Device" },
        ["Phone", "Tablet", "Laptop"].map((name) =>
          h(
            "button",
            { "aria-pressed": view.device === name.toLowerCase(), onclick: () => set({ device: name.toLowerCase() }) },
            name,
          ),
        ),
      ),
      languages.length > 0 &&
        menu(
          [["", languageName(studio.content.language ?? "en")], ...languages],
          view.language,
          (language) => set({ language }),
          { "aria-label": "Language", class: "fitted" },
        ),
      button("Start again", () => restart(studio)),
    ),
    h(
      "div",
      { role: "status" },
      view.problems.length > 0 && [
        h("strong", {}, "The preview cannot run yet."),
        ...faults(view.problems.slice(0, 3)),
      ],
    ),
    h("div.device", { class: view.device }, h("iframe", { title: "Preview" })),
  );
}
