// Makes random SurveyJS definitions that use each feature which changes a verdict.
import { chance, pick, some } from "./chance.mjs";

const maybe = (share, make) => (chance(share) ? make() : {});
const letters = ["a", "b", "c", "Other"];

// A condition on one of the names in a scope, which may come before or after the question that has it.
function condition(scope, self) {
  const others = scope.readable.filter((one) => !one.name.endsWith(self));
  const { name, kind } = pick(others) ?? { name: "first", kind: "choice" };
  return pick(
    {
      number: [`{${name}} > 2`, `{${name}} <= 5`, `{${name}} notempty`],
      choice: [`{${name}} = 'a'`, `{${name}} != 'b'`, `{${name}} anyof ['a', 'c']`, `{${name}} notempty`],
      choices: [`{${name}} contains 'a'`, `{${name}.length} > 1`, `{${name}} notcontains 'b'`],
    }[kind],
  );
}

const choices = (scope, name) =>
  letters.map((value) =>
    chance(0.15) ? { value, text: { default: value, de: `${value}!` }, visibleIf: condition(scope, name) } : value,
  );

const select = (type) => (scope, name) => ({
  type,
  choices: choices(scope, name),
  ...maybe(0.3, () => ({ showOtherItem: true, ...maybe(0.3, () => ({ storeOthersAsComment: false })) })),
  ...maybe(0.2, () => ({ showNoneItem: true })),
  ...maybe(0.1, () => ({ choicesVisibleIf: "{item} != {first}" })),
  ...maybe(0.1, () => ({ hasComment: true })),
  ...(["checkbox", "tagbox"].includes(type)
    ? maybe(0.3, () => ({ minSelectedChoices: 2, maxSelectedChoices: 3 }))
    : {}),
});

const number = (scope, name) => ({
  type: "text",
  inputType: "number",
  ...maybe(0.2, () => ({ min: 1, max: 9, step: 1 })),
  ...maybe(0.1, () => ({ maxValueExpression: "{amount} + 4" })),
  ...maybe(0.15, () => ({ validators: [{ type: "numeric", minValue: 1, maxValue: 7 }] })),
  ...maybe(0.1, () => ({
    validators: [{ type: "expression", expression: `{self} empty or ${condition(scope, name)}` }],
  })),
  ...maybe(0.1, () => ({ defaultValue: 3 })),
  ...maybe(0.1, () => ({ setValueIf: "{first} = 'a'", setValueExpression: "{amount} * 2" })),
});

const validator = () =>
  pick([
    { type: "text", minLength: 3, maxLength: 12 },
    { type: "text", allowDigits: false },
    { type: "email" },
    { type: "regex", regex: "^[a-z]", caseInsensitive: chance(0.5) },
    { type: "numeric", maxValue: 500 },
    { type: "text", minLength: 30, notificationType: "warning" },
  ]);

const cells = {
  radiogroup: ["choice", select("radiogroup")],
  dropdown: ["choice", select("dropdown")],
  checkbox: ["choices", select("checkbox")],
  tagbox: ["choices", select("tagbox")],
  number: ["number", number],
  rating: [
    "number",
    () => ({ type: "rating", ...pick([{}, { rateMin: 0, rateMax: 10 }, { rateStep: 2 }, { rateValues: [1, 4] }]) }),
  ],
  text: [null, () => ({ type: pick(["text", "comment"]), ...maybe(0.5, () => ({ validators: [validator()] })) })],
  boolean: [null, () => ({ type: "boolean", ...maybe(0.4, () => ({ valueTrue: "Y", valueFalse: "N" })) })],
  expression: [
    null,
    (scope) => ({
      type: "expression",
      expression: `iif(${condition(scope, "-")}, 0.1, 0.2) * {amount} + ${pick(scope.indexes)}`,
      ...maybe(0.3, () => ({ precision: 1 })),
    }),
  ],
};

const input = (more) => [null, () => ({ type: "text", ...more() })];
const mask = (maskType, maskSettings) => ({
  maskType,
  maskSettings: { ...maskSettings, saveMaskedValue: chance(0.5) },
});

const questions = {
  ...cells,
  typed: input(() => ({
    inputType: pick(["email", "url", "tel", "time", "month", "week", "color", "datetime-local"]),
  })),
  date: input(() => ({ inputType: "date", ...pick([{}, { min: "2001-01-01" }, { maxValueExpression: "today()" }]) })),
  masked: input(() =>
    pick([
      mask("pattern", { pattern: "+1 (999) a#" }),
      mask("numeric", { precision: 1 }),
      mask("currency", { prefix: "$" }),
      mask("datetime", { pattern: "mm/dd/yyyy" }),
    ]),
  ),
  fixed: input(() => ({
    readOnly: true,
    ...pick([{ defaultValue: "v1" }, { defaultValueExpression: "{amount} + 1" }]),
  })),
  picture: [null, () => ({ type: pick(["imagepicker", "buttongroup"]), choices: letters })],
  wrapped: ["choices", () => ({ type: "checkbox", choices: letters, valuePropertyName: "id" })],
  commented: [
    "choice",
    () => ({ type: "radiogroup", choices: ["b", { value: "a", showCommentArea: true, isCommentRequired: true }] }),
  ],
  borrowed: [
    null,
    () => ({
      type: pick(["radiogroup", "checkbox", "ranking"]),
      choicesFromQuestion: "many",
      choicesFromQuestionMode: pick(["all", "selected", "unselected"]),
    }),
  ],
  ranking: [null, () => ({ type: "ranking", choices: letters, selectToRankEnabled: chance(0.3) })],
  slider: [null, () => ({ type: "slider", min: 2, max: 20, step: 3, ...maybe(0.3, () => ({ sliderType: "range" })) })],
  file: [null, () => ({ type: pick(["file", "signaturepad"]) })],
  html: [null, () => ({ type: "html", html: "<p>Text</p>" })],
  multipletext: [
    null,
    () => ({
      type: "multipletext",
      items: some(1, 3, (at) => ({
        name: `i${at}`,
        isRequired: chance(0.3),
        ...maybe(0.3, () => ({ validators: [validator()] })),
      })),
    }),
  ],
  matrix: [
    null,
    (scope, name) => ({
      type: "matrix",
      columns: choices(scope, name),
      rows: choices(scope, name),
      eachRowRequired: chance(0.4),
      ...pick([{}, {}, { eachRowUnique: true }, { cellType: "checkbox" }]),
    }),
  ],
  matrixdropdown: [
    null,
    (scope, name) => ({ type: "matrixdropdown", rows: choices(scope, name), columns: columns(scope) }),
  ],
  matrixdynamic: [
    null,
    (scope) => ({
      type: "matrixdynamic",
      columns: columns(scope),
      ...pick([{ rowCount: 0 }, { rowCount: 1, minRowCount: 1 }, { rowCount: 2, allowRemoveRows: false }]),
    }),
  ],
  paneldynamic: [
    null,
    (scope) => ({
      type: "paneldynamic",
      templateElements: elements(inner(scope, "panel.", "{panelIndex}"), 1, 4),
      ...pick([{}, { panelCount: 1, minPanelCount: 1 }, { maxPanelCount: 2 }]),
      ...maybe(0.15, () => ({ templateVisibleIf: "{panelIndex} = 0 or {first} = 'a'" })),
    }),
  ],
  panel: [null, (scope) => ({ type: "panel", elements: elements({ ...scope, depth: scope.depth + 1 }, 1, 3) })],
};

const inner = (scope, prefix, index) => ({
  ...scope,
  prefix,
  depth: scope.depth + 1,
  indexes: ["1", index],
  readable: scope.readable.filter((one) => !one.prefix),
});

function columns(scope) {
  return elements(inner(scope, "row.", "{rowIndex}"), 1, 3, cells).map(({ type, ...column }) => ({
    ...column,
    cellType: type,
    ...(column.inputType === "number" ? { isUnique: chance(0.2), totalType: pick(["none", "sum", "avg", "max"]) } : {}),
  }));
}

function elements(scope, least, most, kinds = scope.depth > 1 ? cells : questions) {
  const planned = some(least, most, () => ({
    name: `q${scope.names.push(0)}x`,
    entry: kinds[pick(Object.keys(kinds))],
  }));
  for (const {
    name,
    entry: [kind],
  } of planned.filter(({ entry }) => entry[0])) {
    scope.readable.push({ name: scope.prefix + name, kind, prefix: scope.prefix });
  }

  return planned.map(({ name, entry: [, make] }) => {
    const element = { name, ...make(scope, name) };
    const takesInput = !["html", "expression"].includes(element.type) && !element.readOnly;
    return {
      ...element,
      ...maybe(0.3, () => ({ visibleIf: condition(scope, name) })),
      ...maybe(takesInput ? 0.5 : 0, () =>
        pick([{ isRequired: true }, { isRequired: true }, { requiredIf: condition(scope, name) }]),
      ),
      ...maybe(takesInput ? 0.1 : 0, () => ({ enableIf: condition(scope, name) })),
    };
  });
}

export function definition() {
  const readable = [
    { name: "first", kind: "choice" },
    { name: "many", kind: "choices" },
    { name: "twice", kind: "number" },
  ];
  const scope = { names: [], readable, prefix: "", depth: 0, indexes: ["1"] };
  const pages = some(2, 3, (at) => ({
    ...maybe(at > 0 ? 0.2 : 0, () => ({ visibleIf: condition(scope, "-") })),
    elements: elements(scope, 1, 5),
  }));
  pages.unshift({
    elements: [
      { type: "radiogroup", name: "first", choices: letters, correctAnswer: "a" },
      { type: "checkbox", name: "many", choices: letters, correctAnswer: ["b", "a"] },
      { type: "text", name: "amount", inputType: "number" },
    ],
  });
  pages.push({
    elements: [
      {
        type: "radiogroup",
        name: "left",
        valueName: "side",
        choices: ["a", "b"],
        visibleIf: "{first} = 'a'",
        isRequired: true,
      },
      { type: "dropdown", name: "right", valueName: "side", choices: ["b", "c"], visibleIf: "{first} = 'b'" },
    ],
  });
  return {
    pages,
    calculatedValues: [{ name: "twice", expression: "{amount} * 2", includeIntoResult: chance(0.5) }],
    ...maybe(0.15, () => ({ storeOthersAsComment: false })),
    ...maybe(0.25, () => ({ clearInvisibleValues: pick(["none", "onHidden", "onHiddenContainer"]) })),
    ...maybe(0.4, () => ({
      triggers: [
        pick([
          { type: "complete", expression: "{first} = 'c'" },
          { type: "skip", expression: "{amount} > 4", gotoName: "left" },
          { type: "setvalue", expression: "{first} = 'b'", setToName: "flag", setValue: "on" },
          { type: "copyvalue", expression: "{first} notempty", fromName: "first", setToName: "copy" },
          { type: "runexpression", expression: "{amount} > 1", runExpression: "{amount} + 0.1", setToName: "more" },
        ]),
      ],
    })),
  };
}
