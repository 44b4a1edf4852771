// Finds each place where a flow names an answer or a choice's value, so that a visitor can change it.
import { getIn, isObject, renameIn, setIn, show, stringify } from "./studio-json.js";
import { outlineOf, resolve } from "./studio-model.js";

/**
 * @import { Json } from "./studio-json.js"
 * @import { Part, Scope } from "./studio-model.js"
 *
 * @typedef {object} Visitor
 * @property {(named: Part, user: Part, atEnd: boolean) => string | void} [key] Gives the key to write instead.
 * @property {(named: Part, value: Json) => Json} [value] Gives the value to write instead.
 */

const CONDITIONS = ["enabledWhen", "requiredWhen", "lockedWhen", "keepWhen", "when"];
const TEMPLATES = [
  "label",
  "help",
  "confirmationText",
  "placeholder",
  "minLabel",
  "maxLabel",
  "url",
  "apiUrl",
  "template",
];
const FORMULAS = ["formula", "$formula", "holds", "count", "padTo"];
const HOLDERS = ["options", "dynamic", "choices", "redirects", "notifications", "url", "apiUrl", "default", "initial"];
const TEXT = String.raw`'(?:\\.|[^'\\])*'|"(?:\\.|[^"\\])*"`;
const LITERAL = String.raw`${TEXT}|-?\d+(?:\.\d+)?`;

/** Rewrites what one part of a flow says about others. */
class Rewriter {
  /** @type {Map<string, string>} The labels that changed, whose translations must follow. */
  labels = new Map();

  /**
   * @param {Part} user
   * @param {Visitor} visitor
   */
  constructor(user, visitor) {
    this.user = user;
    this.visitor = visitor;
    this.atEnd = false;
  }

  /**
   * @param {string} text
   * @param {ReturnType<typeof resolve>} found
   */
  replace(text, found) {
    return found.reduceRight((result, { part, start, end }) => {
      const key = this.visitor.key?.(part, this.user, this.atEnd);
      return key ? result.slice(0, start) + key + result.slice(end) : result;
    }, text);
  }

  /** @type {(text: string, scope?: Scope) => string} */
  path = (text, scope = this.user.scope) => this.replace(text, resolve(scope, text));

  /** @type {(part: Part | undefined, value: Json) => Json} */
  value = (part, value) =>
    Array.isArray(value)
      ? value.map((item) => this.value(part, item))
      : ((part && this.visitor.value?.(part, value)) ?? value);

  /** @param {string} text */
  template = (text) => text.replace(/(\{\{\s*)([^\s|{}"']+)/g, (_, open, name) => open + this.path(name));

  /**
   * @param {string} name What stands between a formula's braces.
   * @param {Scope} [items] The scope of the list whose items a function is testing.
   */
  find(name, items) {
    const [, mark, prefix] = /^(#?)(\/|\.\/|(?:\.\.\/)+|)/.exec(name) ?? [];
    const word = /^(?:row|panel|composite|parentpanel|prevrow|nextrow|prevpanel|nextpanel)\./i.exec(
      name.slice(mark.length),
    )?.[0];
    let scope = this.user.scope;
    for (let up = prefix === "/" ? Infinity : prefix.split("../").length - 1; up > 0 && scope.parent; up--) {
      scope = scope.parent;
    }

    const start = mark.length + prefix.length;
    const found = [
      resolve(items, name, { anyCase: true, start, outwards: false }),
      resolve(scope, name, { anyCase: true, start, outwards: !prefix }),
      word
        ? resolve(/^parent/i.test(word) ? scope.parent : scope, name, { anyCase: true, start: start + word.length })
        : [],
    ];
    return found.find((parts) => parts.length > 0) ?? [];
  }

  /**
   * @param {string} text
   * @param {Scope} [outer]
   * @returns {string}
   */
  formula(text, outer) {
    const test = String.raw`\s*(?:[=!<>]+|\*=|,|[a-z]*(?:equals?|contains?|of)\b)\s*`;
    const tokens = new RegExp(
      String.raw`\{([^{}]+)\}(?:(${test})(${LITERAL}|\[(?:\s*(?:${LITERAL})\s*,?)*\]))?|(\w+)?\(|\)|${TEXT}`,
      "gi",
    );

    /** @type {{ name: string, items?: Scope, seen: number }[]} The calls that are open. */
    const calls = [];
    return text.replace(tokens, (token, name, operator = "", compared = "", called = "") => {
      const call = calls.at(-1);
      const items = calls.findLast((one) => one.items)?.items ?? outer;
      if (token === ")" || (token.endsWith("(") && !name && !/^['"]/.test(token))) {
        calls.splice(token === ")" ? -1 : calls.length, 1, ...(token === ")" ? [] : [{ name: called, seen: 0 }]));
        return token;
      }

      if (!name) {
        return call ? this.quoted(token, call) : token;
      }

      const found = this.find(name, items);
      const part = found.at(-1)?.part;
      if (call?.name.endsWith("InArray") && call.seen++ === 0) {
        call.items = part?.inside;
        return `{${this.replace(name, found)}}${operator}${compared && this.quoted(compared, call)}`;
      }

      const isTest = operator.trim() !== "," || call?.name === "isChosen";
      return `{${this.replace(name, found)}}${operator}${isTest ? this.literals(part, compared) : compared}`;
    });
  }

  /**
   * A text among a function's arguments, which may name a question or hold a condition.
   * @param {string} token
   * @param {{ name: string, items?: Scope, seen: number }} call
   */
  quoted(token, call) {
    const inner = token.slice(1, -1);
    if (call.items) {
      const member = resolve(call.items, inner, { outwards: false });
      return (
        token[0] + (inner.includes("{") ? this.formula(inner, call.items) : this.replace(inner, member)) + token.at(-1)
      );
    }

    const names = /^(?:displayValue|getComment|propertyValue|isContainerReady)$/.test(call.name) && call.seen++ === 0;
    return names ? token[0] + this.replace(inner, this.find(inner)) + token.at(-1) : token;
  }

  /**
   * @param {Part | undefined} part
   * @param {string} text
   */
  literals(part, text) {
    return text.replace(new RegExp(LITERAL, "g"), (literal) => {
      const value = /^['"]/.test(literal) ? literal.slice(1, -1).replace(/\\(['"])/g, "$1") : Number(literal);
      const next = this.value(part, value);
      const written = typeof next === "string" ? `'${next.replace(/['"]/g, "\\$&")}'` : show(next);
      return next === value ? literal : written;
    });
  }

  /**
   * @param {Json} query
   * @param {Scope} scope
   * @param {Part} [part] The answer that the query's operators test.
   * @returns {Json}
   */
  condition(query, scope = this.user.scope, part) {
    if (!isObject(query)) {
      return Array.isArray(query) ? query.map((item) => this.condition(item, scope, part)) : this.value(part, query);
    }

    return Object.fromEntries(
      Object.entries(query).map(([name, operand]) => {
        if (name === "$formula") {
          return [name, typeof operand === "string" ? this.formula(operand) : operand];
        }

        if (name.startsWith("$")) {
          const testsValues = /^\$(?:eq|ne|in|nin|all|not|and|or|nor|elemMatch)$/.test(name);
          return [
            name,
            testsValues ? this.condition(operand, (name === "$elemMatch" && part?.inside) || scope, part) : operand,
          ];
        }

        const found = resolve(scope, name);
        const { part: named, end = 0 } = found.at(-1) ?? {};
        const box = named?.type?.name === "selectboxes" && end < name.length;
        const path = box ? `${name.slice(0, end)}.${show(this.value(named, name.slice(end + 1)))}` : name;
        return [this.replace(path, found), end === name.length ? this.condition(operand, scope, named) : operand];
      }),
    );
  }

  /**
   * A script names the answers that it reads by its parameters.
   * @param {string} source
   */
  script(source) {
    const parameters = /^[^(=]*\(([^)]*)\)|^\s*(?:async\s+)?(\w+)\s*=>/.exec(source)?.slice(1).join("") ?? "";
    const names = parameters.split(",").map((one) => /[\w$]+/.exec(one)?.[0] ?? "");
    return source.replace(new RegExp(String.raw`${TEXT}|(?<![\w$.])[\w$]+`, "g"), (word) =>
      names.includes(word) ? this.path(word) : word,
    );
  }

  /**
   * @param {string} rule
   * @param {Json} options
   * @returns {Json}
   */
  rule(rule, options) {
    if (Array.isArray(options)) {
      return options.map((one) => (isObject(one) ? this.rule(rule, one) : this.value(this.user, one)));
    }

    if (typeof options === "string") {
      if (rule === "distinct") {
        return this.path(options, this.user.inside);
      }

      return rule === "formula" ? this.formula(options) : options;
    }

    return !isObject(options)
      ? options
      : Object.fromEntries(
          Object.entries(options).map(([name, value]) => {
            const namesKey = (rule === "compare" && /_than|_to$/.test(name)) || name === "scope" || name === "by";
            const scope = name === "by" ? this.user.inside : this.user.scope;
            const keys = () =>
              Array.isArray(value)
                ? value.map((key) => this.path(String(key), scope))
                : this.path(String(value), scope);
            return [
              name,
              (namesKey && keys()) || (name === "in" ? this.value(this.user, value) : this.property(name, value)),
            ];
          }),
        );
  }

  /**
   * @param {string} name
   * @param {Json} value
   * @returns {Json}
   */
  property(name, value) {
    /** @type {(change: (inner: string, item: Json) => Json) => Json} */
    const each = (change) =>
      Object.fromEntries(Object.entries(value).map(([inner, item]) => [inner, change(inner, item)]));
    this.atEnd ||= name === "validation" || name === "redirects";
    if (CONDITIONS.includes(name)) {
      return this.condition(value);
    }

    if ((name === "default" || name === "initial") && !isObject(value)) {
      return this.value(this.user, value);
    }

    if (typeof value === "string") {
      return this.text(name, value);
    }

    if (Array.isArray(value)) {
      return HOLDERS.includes(name) ? value.map((item) => this.property(name, item)) : value;
    }

    if (name === "validation" || name === "tableFields") {
      return isObject(value)
        ? each((inner, item) => (name === "validation" ? this.rule(inner, item) : this.path(String(item))))
        : value;
    }

    return isObject(value) && HOLDERS.includes(name) ? each((inner, item) => this.property(inner, item)) : value;
  }

  /**
   * @param {string} name
   * @param {string} text
   */
  text(name, text) {
    if (TEMPLATES.includes(name) && text.includes("{{")) {
      return this.labels.set(text, this.template(text)).get(text);
    }

    if (name === "variable" || name === "source") {
      return name === "source" ? this.script(text) : this.path(text);
    }

    return FORMULAS.includes(name) ? this.formula(text) : text;
  }
}

/**
 * Visits each reference, and gives the content with the changes that the visitor asks for.
 * @param {Json} content
 * @param {Visitor} visitor
 * @returns {Json}
 */
export function rewrite(content, visitor) {
  let result = content;

  /** @type {(path: import("./studio-json.js").Path, value: Json) => void} */
  const put = (path, value) => {
    const old = getIn(content, path);
    result = old === value || stringify(old) === stringify(value) ? result : setIn(result, path, value);
  };

  const rewriters = outlineOf(content).parts.map((part) => new Rewriter(part, visitor));
  for (const rewriter of rewriters) {
    const { node, path } = rewriter.user;
    if (typeof node === "string") {
      put(path, rewriter.script(node));
    }

    for (const [name, value] of Object.entries(isObject(node) ? node : {})) {
      rewriter.atEnd = false;
      put([...path, name], rewriter.property(name, value));
    }
  }

  // A translation is filed under its label, and has placeholders of its own.
  for (const [language, { labels }] of Object.entries(result.translations ?? {}).filter(([, texts]) =>
    isObject(texts?.labels),
  )) {
    let changed = labels;
    for (const rewriter of rewriters) {
      for (const [from, to] of [...rewriter.labels].filter(([text]) => typeof labels[text] === "string")) {
        changed = renameIn(
          { ...changed, ...(from in changed && { [from]: rewriter.template(labels[from]) }) },
          from,
          to,
        );
      }
    }

    put(["translations", language, "labels"], changed);
  }

  return result;
}
