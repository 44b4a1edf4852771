// Prints random definitions, each with answers and what survey-core makes of them. Usage: forms.mjs SEED COUNT
import { isDeepStrictEqual } from "node:util";
import { chance, core, count, pick } from "./chance.mjs";
import { definition } from "./definitions.mjs";

const picture = "data:image/png;base64,AAAA";
const typed = {
  number: [1, 2, 3, 5, 8, 2.5, 12],
  email: ["zoe@example.com", "a@b.c_d", "nobody"],
  time: ["09:30"],
  month: ["2027-03"],
  week: ["2027-W11"],
  color: ["#336699"],
  date: ["2000-02-29", "2020-01-01", "2040-01-01"],
  "datetime-local": ["2027-03-15T09:30"],
  pattern: ["+1 (202) a5"],
  numeric: ["1,234.5"],
  currency: ["$12.25"],
  datetime: ["02/29/2000"],
};
const copy = (value) => JSON.parse(JSON.stringify(value));

function chooseFrom(question) {
  const offered = question.visibleChoices;
  const chosen = question.isValueArray ? offered.filter(() => chance(0.45)) : [pick(offered)].filter(Boolean);
  for (const choice of chosen.slice(0, question.maxSelectedChoices || undefined)) {
    question.renderedValue = question.isValueArray ? [...question.renderedValue, choice.value] : choice.value;
    if (choice.showCommentArea && chance(0.9)) {
      question.setCommentValue(choice, "mine");
    }
  }
}

// Answers one question with what its controls allow.
function answer(question) {
  const type = question.getType();
  if (!question.isVisibleInSurvey || question.isReadOnly || !question.hasInput) {
    return;
  }

  if (question.showCommentArea && chance(0.5)) {
    question.comment = "a remark";
  }

  if (type === "paneldynamic" || type === "matrixdynamic") {
    const canAdd = question.canAddPanel ?? question.canAddRow;
    if (canAdd && (question.panelCount ?? question.rowCount) < 2 && chance(0.4)) {
      (question.addPanel ?? question.addRow).call(question);
    }
  }

  const inside = question.visiblePanels ?? (type.startsWith("matrixd") ? question.visibleRows : undefined);
  if (inside || type === "multipletext") {
    (inside?.flatMap((part) => part.questions) ?? question.items.map((item) => item.editor)).forEach(answer);
  } else if ((question.isEmpty() || question.errors.length > 0) && chance(0.85)) {
    give(question, type);
  }
}

function give(question, type) {
  const ways = {
    matrix: () =>
      question.visibleRows.forEach(
        (row) => question.visibleColumns.length > 0 && chance(0.9) && row.cellClick(pick(question.visibleColumns)),
      ),
    rating: () => question.setValueFromClick(pick(question.visibleRateValues).value),
    boolean: () => {
      question.booleanValue = chance(0.5);
    },
    ranking: () => {
      question.value = question.visibleChoices
        .map((choice) => choice.value)
        .reverse()
        .slice(0, question.selectToRankEnabled ? 2 : undefined);
    },
    slider: () => {
      question.value = question.sliderType === "range" ? [5, 11] : pick([2, 5, 20]);
    },
    file: () => {
      question.value = [{ name: "a.png", type: "image/png", content: picture }];
    },
    signaturepad: () => {
      question.value = picture;
    },
    comment: () => {
      question.value = pick(["Zoë", "some text", "12", "zoe@example.com"]);
    },
    text: () => {
      question.inputValue = pick(
        typed[question.maskType] ?? typed[question.inputType] ?? ["Zoë", "ab c", "12", "1,5", "z@example.com"],
      );
    },
  };
  if (!ways[type]) {
    question.clearValue();
  }

  (ways[type] ?? (() => chooseFrom(question)))();
}

// Goes through the pages as a responder does, and gives what the browser posts; nothing where it gets stuck.
function fillIn(form) {
  const model = new core.Model(form);
  for (let turn = 0; turn < 16 && model.state === "running"; turn++) {
    const page = model.currentPage;
    page.questions.forEach((question) => model.currentPage === page && answer(question));
    if (model.currentPage === page) {
      model[model.isLastPage ? "tryComplete" : "nextPage"]();
    }
  }

  return model.state === "completed" ? { answers: copy(model.data), score: model.getCorrectAnswerCount() } : undefined;
}

const hasError = (question) =>
  [question, ...question.getNestedQuestions(true)].some((one) => one.errors.some((error) => error.isError));

// The verdict on answers that completing leaves as they are; nothing for any others.
function judge(form, answers) {
  const model = new core.Model(form);
  model.data = copy(answers);
  model.validate(true, false);
  const wrong = model.getAllQuestions(true).filter((question) => question.isVisibleInSurvey && hasError(question));
  const blank = [...model.getAllPanels(true)].some((panel) => panel.errors.length > 0);
  // A browser posts the totals of a hidden matrix, which FormKit drops with the matrix.
  const unused = model
    .getAllQuestions()
    .filter((one) => !one.isVisibleInSurvey)
    .map((one) => `${one.name}-total`);
  model.doComplete();
  return isDeepStrictEqual(copy(model.data), answers)
    ? { errors: wrong.map((question) => question.getValueName()), blank, unused }
    : undefined;
}

// Takes one answer away, at any depth. The amount stays, since FormKit would correct the read-only values that use it.
function spoil(answers) {
  const spoiled = copy(answers);
  let [owner, key] = [spoiled, pick(Object.keys(spoiled).filter((name) => name !== "amount"))];
  for (let value = owner[key]; typeof value === "object" && chance(0.7); value = owner[key]) {
    const next = Array.isArray(value) ? pick(value) : value;
    if (typeof next !== "object" || Object.keys(next).length < 2 || next.content || next.value) {
      break;
    }

    [owner, key] = [next, pick(Object.keys(next))];
  }

  delete owner[key];
  return spoiled;
}

for (let made = 0; made < count; made++) {
  const form = definition();
  const jumps = form.triggers?.some((trigger) => ["complete", "skip"].includes(trigger.type));
  const tries = [];
  for (const posted of [fillIn(form), fillIn(form), fillIn(form)].filter(Boolean)) {
    // A browser does not go back to a page that a later answer has changed. Only its last state is judged here.
    const verdict = judge(form, posted.answers);
    if (
      verdict &&
      (!jumps || verdict.errors.length === 0 || (posted.answers.first === "c" && form.triggers[0].type === "complete"))
    ) {
      tries.push({ ...posted, ...verdict, ...(jumps ? { errors: [], blank: false } : {}) });
    }

    for (const answers of jumps ? [] : [spoil(posted.answers), spoil(posted.answers)]) {
      tries.push(...[judge(form, answers)].filter(Boolean).map((one) => ({ answers, ...one })));
    }
  }

  console.log(JSON.stringify({ form, tries }));
}
