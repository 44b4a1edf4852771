/* global Survey */
import { connect } from "./formkit-survey.js";

const api = "/formkit/api/flows/regatta";

// Only the server knows the members, so the page lets every card through.
Survey.FunctionFactory.Instance.register("isMember", () => true);

const survey = new Survey.Model(await (await fetch(`${api}/surveyjs`)).json());
connect(survey, api);
survey.render(document.getElementById("survey"));
