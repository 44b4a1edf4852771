// Helps with sliders, rankings and exclusive choices, all of which can be answered without it.
// It listens on the document, so controls that arrive later need no setting up.

/** @param {Event} event */
const targetOf = (event) => /** @type {HTMLInputElement} */ (event.target);

/**
 * @param {Element} control
 * @param {string} around The selector of the element to look in.
 * @param {string} selector
 */
const beside = (control, around, selector) =>
  /** @type {HTMLInputElement[]} */ ([...(control.closest(around)?.querySelectorAll(selector) ?? [])]);

/** @param {Element} control */
function announce(control) {
  for (const type of ["input", "change"]) {
    control.dispatchEvent(new Event(type, { bubbles: true }));
  }
}

/** @param {HTMLInputElement} moved A slider's range or its box. */
function joinSlider(moved) {
  const [range, box] = beside(moved, ".fk-slider", "input");
  if (moved === range) {
    box.value = range.value.replace(".", range.dataset.mark ?? ".");
  }

  const number = box.value.trim() === "" ? NaN : Number(box.value.replace(",", "."));
  range.value = Number.isNaN(number) ? range.min : String(number);
  range.ariaValueText = Number.isNaN(number) ? (range.dataset.noAnswer ?? null) : null;
}

/** @param {HTMLInputElement} ticked */
function untickRivals(ticked) {
  for (const box of beside(ticked, ".fk-choices", "[type=checkbox]")) {
    if (box !== ticked && [box, ticked].some((one) => one.hasAttribute("data-exclusive"))) {
      box.checked = false;
    }
  }
}

/**
 * A ranking as it stood when one of its menus took the focus. Arrow keys pick each choice that they pass, and that must
 * not disturb the other places.
 * @type {WeakMap<Element, string[]>}
 */
const rankings = new WeakMap();

/**
 * Swaps with the place that had the choice, and fills the last place that is empty.
 * @param {HTMLInputElement} changed
 */
function settleRanking(changed) {
  const places = beside(changed, ".fk-ranking", "select");
  const before = rankings.get(changed);
  for (const [at, place] of places.entries()) {
    const held = before?.[at] ?? place.value;
    if (place !== changed) {
      place.value = held === changed.value ? (before?.[places.indexOf(changed)] ?? "") : held;
    }
  }

  const [empty, ...more] = places.filter((place) => place.value === "");
  if (empty && more.length === 0) {
    const values = [...empty.querySelectorAll("option")].map((option) => option.value);
    empty.value = values.find((value) => !places.some((place) => place.value === value)) ?? "";
  }
}

/** @param {HTMLButtonElement} button */
function move(button) {
  const places = beside(button, ".fk-ranking", "select");
  const [from] = beside(button, "li", "select");
  const to = places[places.indexOf(from) + Number(button.dataset.move)];
  [from.value, to.value] = [to.value, from.value];

  // The focus goes with the choice, so that pressing again moves it further.
  const [same] = beside(to, "li", `[data-move="${button.dataset.move}"]:enabled`);
  (same ?? to).focus();
  announce(to);
}

document.addEventListener("input", (event) => {
  const control = targetOf(event);
  if (control.matches(".fk-slider input")) {
    joinSlider(control);
  } else if (control.matches(".fk-choices [type=checkbox]:checked")) {
    untickRivals(control);
  } else if (control.matches(".fk-ranking select") && control.value !== "") {
    settleRanking(control);
  }
});

document.addEventListener("focusin", (event) => {
  const control = targetOf(event);
  if (control.matches?.(".fk-ranking select")) {
    rankings.set(control, beside(control, ".fk-ranking", "select").map((place) => place.value));
  }
});

document.addEventListener("focusout", (event) => rankings.delete(targetOf(event)));

document.addEventListener("click", (event) => {
  const control = targetOf(event);
  const button = control.closest?.(".fk-ranking [data-move]");
  if (button) {
    move(/** @type {HTMLButtonElement} */ (button));
  } else if (control.matches?.(".fk-slider [aria-valuetext]")) {
    // Pressing an untouched slider where it stands picks that value, though nothing moves.
    announce(control);
  }
});

document.addEventListener("keyup", (event) => {
  if (/^(Arrow|Home)/.test(event.key) && targetOf(event).matches(".fk-slider [aria-valuetext]")) {
    announce(targetOf(event));
  }
});
