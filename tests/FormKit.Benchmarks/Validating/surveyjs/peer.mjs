// survey-core's side of validate-surveyjs. For each count on standard input, it checks the sets of answers in turn that
// often, on one model, and prints the microseconds for each check and how many were valid.
import { readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { createInterface } from "node:readline";

const { Model } = createRequire(import.meta.url)("survey-core");
const model = new Model(JSON.parse(readFileSync("form.json", "utf8")));
const posts = readFileSync("answers.jsonl", "utf8").trim().split("\n");

for await (const line of createInterface({ input: process.stdin })) {
  const [calls, start] = [Number(line), performance.now()];
  let valid = 0;
  for (let done = 0; done < calls; done++) {
    model.data = JSON.parse(posts[done % posts.length]);

    // With no callbacks it words and shows no error, which is its fastest way to a verdict.
    valid += model.validate(false, false) ? 1 : 0;
  }

  console.log(((performance.now() - start) * 1000) / calls, valid);
}
