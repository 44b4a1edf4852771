// Connects a SurveyJS model to a FormKit flow. It works the same under React, Angular and Vue.
const FAILED = "That did not go through. Please try again.";

/**
 * @param {object} survey A model from survey-core.
 * @param {string} api The flow's address, such as `/formkit/api/flows/regatta`.
 */
export function connect(survey, api) {
  // With this key, sending again after a lost reply does not store the answers twice.
  const key = crypto.getRandomValues(new Uint32Array(4)).join("-");
  const previews = new Map();

  // SurveyJS asks at each page. The answers are sent at "Complete", so the survey ends only if FormKit has them.
  survey.onServerValidateQuestions.add(async (_, options) => {
    if (survey.isCompleteButtonVisible) {
      for (const issue of await submit(api, survey.data, key)) {
        const question = questionOf(survey, issue.field) ?? survey.currentPage.questions.find((one) => one.isVisible);
        const message = describe(issue, question);
        options.errors[question.name] = `${options.errors[question.name] ?? ""} ${message}`.trim();
      }
    }

    options.complete();
  });

  survey.onUploadFiles.add(async (_, options) => {
    try {
      const files = await Promise.all(options.files.map(async (file) => ({ file, content: await upload(api, file) })));
      files.forEach(({ file, content }) => previews.set(content.id, URL.createObjectURL(file)));
      options.callback(files);
    } catch (error) {
      options.callback([], [error.message]);
    }
  });

  // A responder cannot fetch an upload back, so the preview shows the browser's own copy.
  survey.onDownloadFile.add((_, options) => options.callback("success", previews.get(options.content.id)));
}

/** Gives the errors that kept the answers from being stored. */
async function submit(api, answers, key) {
  try {
    const reply = await fetch(`${api}/submissions`, {
      method: "POST",
      headers: { "Content-Type": "application/json", "Idempotency-Key": key },
      body: JSON.stringify({ answers }),
    });
    if (reply.ok) {
      return [];
    }

    const problem = await reply.json();
    const errors = problem.validationIssues?.filter((issue) => issue.severity !== "warning") ?? [];
    return errors.length > 0 ? errors : [{ field: "", message: problem.message ?? FAILED }];
  } catch {
    return [{ field: "", message: FAILED }];
  }
}

async function upload(api, file) {
  const body = new FormData();
  body.append("file", file);
  const reply = await fetch(`${api}/uploads`, { method: "POST", body });
  const result = await reply.json();
  if (!reply.ok) {
    throw new Error(result.message ?? FAILED);
  }

  return result;
}

/** SurveyJS takes errors only for top-level questions, so `crew[1].card` goes to `crew`, and `boat-Comment` to `boat`. */
function questionOf(survey, field) {
  const owns = (name) =>
    field === name || field === name + survey.commentSuffix || field.startsWith(`${name}[`) || field.startsWith(`${name}.`);
  return survey.getAllQuestions(true)
    .filter((question) => question.isParentVisible && owns(question.getValueName()))
    .sort((one, other) => other.getValueName().length - one.getValueName().length)[0];
}

/** Names the inner question and its item, since the message will not stand beside it. */
function describe(issue, question) {
  if (!issue.label || issue.field === "" || issue.field === question.getValueName()) {
    return issue.message;
  }

  const position = /\[(\d+)\]/.exec(issue.field);
  return `${issue.label}${position ? ` (${Number(position[1]) + 1})` : ""}: ${issue.message}`;
}
