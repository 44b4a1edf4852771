// The builder's page: its bar, its tabs and its keys.
import { addQuestion } from "./studio-actions.js";
import { canvasView } from "./studio-canvas.js";
import { button, icon } from "./studio-controls.js";
import { find, h, render } from "./studio-dom.js";
import { Draft } from "./studio-draft.js";
import { show } from "./studio-json.js";
import { isBuildable, types } from "./studio-model.js";
import { outlineView } from "./studio-outline.js";
import { panelView } from "./studio-panel.js";
import { previewView, refresh, restart } from "./studio-preview.js";
import { discardButton, publish, share, showProblems } from "./studio-publishing.js";
import { call } from "./studio-server.js";
import { settingsView } from "./studio-settings.js";
import { sourceView } from "./studio-source.js";
import { Studio } from "./studio-state.js";
import { translationsView } from "./studio-translations.js";

/** @import { View } from "./studio-dom.js" */

/** @type {Record<string, { title: string, view: (studio: Studio) => View }>} */
const TABS = {
  build: {
    title: "Build",
    view: (studio) => h("div.building", {}, outlineView(studio), canvasView(studio), panelView(studio)),
  },
  settings: { title: "Settings", view: settingsView },
  languages: { title: "Languages", view: translationsView },
  preview: { title: "Preview", view: previewView },
  json: { title: "JSON", view: sourceView },
};

/** @param {Studio} studio */
function tabsView(studio) {
  const names = isBuildable(studio.content) ? Object.keys(TABS) : ["json"];
  const go = (/** @type {string} */ name) => {
    studio.tab = name;
    studio.show();
    studio.focus(`tab:${name}`);
    restart(studio);
  };

  /** @param {KeyboardEvent} event */
  const onkeydown = (event) => {
    const step = { ArrowLeft: -1, ArrowRight: 1 }[event.key];
    if (step) {
      go(names[(names.indexOf(studio.tab) + step + names.length) % names.length]);
    }
  };
  return h(
    "div.segments",
    { role: "tablist", "aria-label": "Views", onkeydown },
    names.map((name) =>
      h(
        "button",
        {
          role: "tab",
          "aria-selected": name === studio.tab,
          tabindex: name === studio.tab ? 0 : -1,
          "data-focus": `tab:${name}`,
          onclick: () => go(name),
        },
        TABS[name].title,
      ),
    ),
  );
}

/** @param {Studio} studio */
function tabView(studio) {
  try {
    return TABS[studio.tab].view(studio);
  } catch (error) {
    // A draft may hold anything. Whatever a view cannot show must still be there to mend.
    reportError(error);
    return sourceView(studio);
  }
}

/**
 * @param {Studio} studio
 * @param {Draft} draft
 */
function barView(studio, draft) {
  const { problems, setup, status } = studio;
  const errors = problems.filter((problem) => problem.severity !== "warning").length;
  const [count, noun] = errors > 0 ? [errors, "problem"] : [problems.length, "warning"];
  return h(
    "header.bar",
    {},
    h(
      "div.naming",
      {},
      h(
        "a.icon",
        { href: setup.links.back, "aria-label": "Back to the dashboard", title: "Back to the dashboard" },
        "←",
      ),
      h(
        "div",
        {},
        h("h1", {}, show(studio.content.label) || setup.name),
        h(
          "small",
          {
            "data-status": true,
            class: status.startsWith("Not saved") && "fault fk-error",
            role: status.startsWith("Not saved") ? "alert" : undefined,
          },
          status,
        ),
      ),
    ),
    tabsView(studio),
    h(
      "div.row",
      {},
      count > 0 &&
        button(`${count} ${noun}${count === 1 ? "" : "s"}`, () => showProblems(studio, problems), {
          class: errors > 0 ? "toned fk-error" : "toned fk-warning",
        }),
      icon("↶", "Undo", () => studio.travel("past"), { "aria-disabled": studio.past.length === 0 }),
      icon("↷", "Redo", () => studio.travel("future"), { "aria-disabled": studio.future.length === 0 }),
      discardButton(studio, draft),
      setup.published && button("Share", () => share(studio)),
      button("Publish", () => publish(studio, draft), { class: "fk-primary" }),
    ),
  );
}

/**
 * @param {Studio} studio
 * @param {KeyboardEvent} event
 */
function onKey(studio, event) {
  const target = /** @type {Element} */ (event.target);
  const [key, isCommand] = [event.key.toLowerCase(), (event.ctrlKey || event.metaKey) && !event.altKey];
  if (target.closest("dialog, .code")) {
    return;
  }

  if (isCommand && (key === "z" || key === "y")) {
    studio.travel(key === "y" || event.shiftKey ? "future" : "past");
  } else if (
    key === "/" &&
    !isCommand &&
    studio.tab === "build" &&
    !target.matches("input:not([type=checkbox]), textarea")
  ) {
    addQuestion(
      studio,
      studio.part,
      studio.part.kind === "step" || (studio.part.type?.hasQuestions === true && studio.part.children.length === 0),
    );
  } else if (key === "escape" && studio.tab === "build") {
    studio.focus(`outline:${studio.part.id}`);
  } else {
    return;
  }

  event.preventDefault();
}

/**
 * Gives the canvas and the preview the form's own accent. The server works out the shades.
 * @param {Studio} studio
 */
function tint({ content }) {
  const link = /** @type {HTMLLinkElement} */ (find("link[data-accent]"));
  const hex = /^#([0-9a-f]{6})$/i.exec(content.theme?.accent)?.[1];
  const href = hex && `${link.dataset.accent}?color=${hex}`;
  if (href !== (link.getAttribute("href") ?? undefined)) {
    link[href ? "setAttribute" : "removeAttribute"]("href", href ?? "");
  }
}

async function start() {
  const place = find("[data-studio]");
  const reply = await call(place.dataset.studio ?? "");
  if (!reply.ok) {
    render(place, h("p.fk-summary", { role: "alert" }, `The builder could not open. ${reply.problems[0]?.message}`));
    return;
  }

  types.push(...reply.body.types);
  const studio = new Studio(place.dataset.root ?? "", reply.body);
  const draft = new Draft(studio);
  let previewed = studio.content;
  studio.show = (force) => {
    studio.tab = isBuildable(studio.content) ? studio.tab : "json";
    render(
      place,
      [
        barView(studio, draft),
        h(
          "main",
          { key: studio.tab },
          h("div.view", { role: "tabpanel", "aria-label": TABS[studio.tab].title }, tabView(studio)),
          h("p.fk-unseen", { role: "status" }, studio.announcement),
        ),
      ],
      force,
    );
    tint(studio);
    if (previewed !== studio.content) {
      previewed = studio.content;
      refresh(studio);
    }
  };
  addEventListener("keydown", (event) => onKey(studio, event));
  studio.show();
  draft.recover();
  await studio.check();
}

start();
