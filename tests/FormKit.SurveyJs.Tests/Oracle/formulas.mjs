// Prints random formulas, each with answers and the value that survey-core gives. Usage: formulas.mjs SEED COUNT
import { chance, core, count, pick, some } from "./chance.mjs";

const numbers = [0, 1, 2, 3, -1, 7, 10, 100, 0.1, 0.2, 0.3, 1.005, 2.5, -2.5, 19.99, 1234567.89, 0.07];
const texts = ["", "a", "A", " a ", "ab", "yes", "Yes", "1", "2.5", "1,5", "007", "0", "true", "FALSE", "é", "0x10"];
const dates = [
  "2027-03-15",
  "2027-03-28T02:30",
  "2000-02-29",
  "2026-01-31",
  "2027-03-15T10:20",
  "2027-03-14T23:30:00Z",
];
const scalar = () => pick([pick(numbers), pick(numbers), pick(texts), chance(0.5), undefined]);
const row = () => ({ n: pick([...numbers, "2", undefined]), t: pick(texts) });

const answers = () => ({
  a: scalar(),
  b: scalar(),
  n: pick(numbers),
  m: pick(numbers),
  t: pick(texts),
  d: pick(dates),
  e: pick([...dates, ""]),
  l: some(0, 3, () => pick([1, 2, "a", "B", "1", 0.1])),
  rows: some(0, 3, row),
  o: { x: scalar(), y: row() },
});

const names = [
  "a",
  "b",
  "n",
  "m",
  "t",
  "l",
  "N",
  "#t",
  "#a",
  "o.x",
  "o.Y.n",
  "rows[0].n",
  "rows[1].t",
  "l[0]",
  "l.length",
  "t.length",
  "rows.length",
  "missing",
  "missing.length",
];
const binary = [
  "+",
  "-",
  "*",
  "/",
  "%",
  "^",
  "=",
  "==",
  "!=",
  "<>",
  "<",
  "<=",
  ">",
  ">=",
  "and",
  "or",
  "&&",
  "||",
  "contains",
  "notcontains",
  "anyof",
  "allof",
  "noneof",
  "*=",
  "equal",
  "greater",
  "lessorequal",
  "=>",
];
const units = ["'days'", "'months'", "'years'", "'hours'", "'minutes'", "'seconds'"];

const literal = () => pick([pick(numbers), `'${pick(texts)}'`, pick(["true", "false", "yes"])]);
const atom = () => (chance(0.65) ? `{${pick(names)}}` : literal());
const amount = (depth) =>
  depth > 0 && chance(0.6)
    ? `(${amount(depth - 1)} ${pick(["+", "-", "*", "*", "/"])} ${amount(depth - 1)})`
    : pick(["{n}", "{m}", pick(numbers)]);
const date = () =>
  pick([
    "{d}",
    "{e}",
    `'${pick(dates)}'`,
    "today()",
    `today(${pick([1, -40, 13])})`,
    "currentDate()",
    "getDate({d})",
    `dateAdd({d}, ${pick([1, -1, 12, 30, 1.5, 0])}, ${pick(units)})`,
    "dateAdd({e}, 2)",
  ]);

function formula(depth) {
  const part = () => formula(depth - 1);
  const parts = () => some(1, 3, part).join(", ");
  const condition = () => pick(["", ", {n} > 1", ", '{n} < 3'", ", {t} notempty and {m} > 0"]);
  return depth === 0
    ? atom()
    : pick([
        atom,
        () => `${part()} ${pick(binary)} ${part()}`,
        () => `${atom()} ${pick(binary)} ${atom()}`,
        () => `(${part()} ${pick(binary)} ${part()})`,
        () => `${atom()} ${pick(binary)} [${some(0, 3, literal).join(", ")}]`,
        () => `!(${part()})`,
        () => `${atom()} ${pick(["empty", "notempty"])}`,
        () => `iif(${part()}, ${part()}, ${part()})`,
        () => `${pick(["sum", "min", "max", "count", "avg"])}(${parts()})`,
        () => `round(${amount(2)}${pick(["", ", 1", ", 2"])})`,

        // Not of a quotient: survey-core reads 8.1e-8 as 8.1 there, and FormKit does not follow it.
        () => `trunc({n} ${pick(["+", "*"])} {m}${pick(["", ", 1", ", 2"])})`,
        () => amount(3),
        () => `${pick(["sum", "avg", "count", "min", "max"])}InArray({rows}, 'n'${condition()})`,
        () => `${pick(["min", "max"])}InArray({rows}, 'n', 't')`,
        () => `substring({#t}, ${pick([0, 1, 5])}${pick(["", ", 1", ", 0"])})`,
        () => `(${date()} ${pick(["=", "<", ">", "<=", ">=", "!="])} ${date()})`,
        () => `${pick(["year", "month", "day", "weekday", "getYear", "age"])}(${date()})`,
        () =>
          pick([`dateDiff(${date()}, ${date()}, ${pick(units)})`, `diffDays(${date()}, ${date()})`, "currentYear()"]),
      ])();
}

const survey = new core.Model({});
for (let made = 0; made < count;) {
  const [text, values] = [
    String(chance(0.05) ? date() : formula(pick([1, 1, 2, 3]))),
    JSON.parse(JSON.stringify(answers())),
  ];
  try {
    const runner = new core.ExpressionRunner(text);
    survey.data = values;
    const [value, holds] = [runner, new core.ConditionRunner(text)].map((one) => one.runValues(values, { survey }));
    console.log(
      JSON.stringify({ formula: text, answers: values, parses: runner.canRun(), value: value ?? null, holds }),
    );
    made++;
  } catch {
    // survey-core throws on a few mixtures of types, and then there is nothing to compare with.
  }
}
