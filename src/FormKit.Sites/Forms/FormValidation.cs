using System.Globalization;
using FormKit.Flows;
using FormKit.Records;
using FormKit.Validation;

namespace FormKit.Sites;

/// <summary>Checks one record of a form by its rules, and leaves its values as they were checked.</summary>
internal sealed class FormValidation(Visit visit, FormState state)
{
    private readonly FormMessages _messages = new(visit, state);

    private FormPart Part => state.Part;

    /// <summary>Whether a rule has no Liquid condition, or one that holds.</summary>
    public static async ValueTask<bool> AppliesAsync(Visit visit, FormState state, string place) =>
        state.Form.File.Setting($"{place}.if") is null
        || await state.Form.File.RenderAsync(visit, $"{place}.if", state.Variables()).ConfigureAwait(false) == "true";

    public async Task CheckFieldsAsync()
    {
        Flow flow = Part.FlowFor(state.Current);
        Verdict verdict = await flow.ValidateAsync(
            flow.ReadText(Texts(), CultureInfo.InvariantCulture), null, visit.Deadline).ConfigureAwait(false);
        var answers = (Hash)Plain.From(verdict.Answers.ToJsonElement())!;
        if (verdict.IsReadable && (Part.Conditions.Length > 0 || Part.Fields.Any(field => field.IsFile)))
        {
            await AddFilesAndConditionsAsync(answers).ConfigureAwait(false);
            verdict = await flow.ValidateAsync(Plain.ToUtf8(answers), null, visit.Deadline).ConfigureAwait(false);
        }

        foreach (Issue issue in verdict.Issues.Where(issue => issue.Severity == IssueSeverity.Error))
        {
            FormField? field = Part.Fields.FirstOrDefault(one => one.Name == issue.Field);
            if (!KeepsPassword(issue.Field))
            {
                string key = field is null
                    ? state.ErrorPrefix + (issue.Field.Length == 0 ? "base" : issue.Field)
                    : state.KeyOf(field);
                state.AddError(key, await _messages.OfAsync(issue, field).ConfigureAwait(false));
            }
        }

        foreach (FormField field in Part.Fields.Where(
            field => !field.IsFile && !state.Errors.ContainsKey(state.KeyOf(field))))
        {
            await CheckBlankAsync(field).ConfigureAwait(false);

            // What is stored is what was checked. Text that a number's or a date's rule read only gets ASCII digits.
            state.Current[field.Name] = IsReadAsText(field)
                ? WithAsciiDigits(state.Current[field.Name])
                : Values.Of(answers.Value(field.Name));
        }
    }

    /// <summary>Checks that there are as many files and nested records as the form asks for.</summary>
    public async Task CheckGroupsAsync()
    {
        foreach ((NestedForm nested, List<FormState> items) in state.Nested)
        {
            string key = $"{nested.Group}.{nested.Name}";
            await CheckCountAsync(key, nested.Part.Declared, items.Count(item => !item.IsRemoved))
                .ConfigureAwait(false);
        }

        foreach (string group in Part.Groups)
        {
            int count = Part.Fields.Count(field => field.Group == group && !state.Current[field.Name].IsBlank())
                + state.Nested.Where(one => one.Key.Group == group)
                    .Sum(one => one.Value.Count(item => !item.IsRemoved));

            // The errors of its members say more.
            if (!state.Errors.Keys.Any(key => key.StartsWith($"{state.ErrorPrefix}{group}.", StringComparison.Ordinal)))
            {
                await CheckCountAsync(group, Part.Declared.Child(group), count).ConfigureAwait(false);
            }
        }
    }

    private static bool IsReadAsText(FormField field) =>
        field.Type is PropertyType.String or PropertyType.Text && field.QuestionType is not ("textarea" or "password");

    private static FluidValue WithAsciiDigits(FluidValue typed) =>
        typed is StringValue ? Values.Of(FormKit.Text.TypedCharacters.WithAsciiDigits(typed.Text())) : typed;

    private static bool AdmitsBlank(string rule, Hash options) => rule == "inclusion"
        ? (options.Value("in") as List<object?>)?.Any(one => one is null or "") == true
        : Matches(options.Text("with")) != false && Matches(options.Text("without")) != true;

    private static bool? Matches(string? pattern) =>
        pattern is null ? null : RubyPattern.Compile(Values.Of(pattern), NilValue.Instance).IsMatch("");

    private IEnumerable<KeyValuePair<string, string>> Texts() =>
        from field in Part.Fields.DistinctBy(field => field.Name)
        from value in field.IsList ? state.Current[field.Name].Items() : [state.Current[field.Name]]
        where !value.IsNil() && !field.IsFile
        select KeyValuePair.Create(field.Name, value.Text());

    // A stored password is not there to be checked again, and a blank one keeps it.
    private bool KeepsPassword(string name) =>
        name.StartsWith("password", StringComparison.Ordinal) && state.Record is not null
            && state.Text("password").Length == 0;

    private async Task AddFilesAndConditionsAsync(Hash answers)
    {
        foreach (FormField field in Part.Fields)
        {
            if (field.IsFile)
            {
                answers[field.Name] = state.Current[field.Name].ToPlain();
            }
            else if (answers.Value(field.Name) is bool or long or double or decimal && !IsReadAsText(field))
            {
                // Any text is true in Liquid, even "false", so a condition must see values in their own types.
                state.Current[field.Name] = Values.Of(answers[field.Name]);
            }
        }

        foreach ((int position, (FormField field, string rule)) in Part.Conditions.Index())
        {
            answers[FormPart.ConditionName(position)] =
                await AppliesAsync(visit, state, field.PlaceOf(rule)).ConfigureAwait(false);
        }
    }

    // A flow's rules pass over a blank answer. These two of platformOS do so only if they are told to.
    private async Task CheckBlankAsync(FormField field)
    {
        FluidValue value = state.Current[field.Name];
        if (value.Text().Trim().Length > 0 || field.IsList || KeepsPassword(field.Name))
        {
            return;
        }

        foreach (string rule in (string[])["inclusion", "format"])
        {
            if (field.Rules.Child(rule) is { } options
                && !options.IsTrue("allow_blank") && !(options.IsTrue("allow_nil") && value.IsNil())
                && !AdmitsBlank(rule, options)
                && await AppliesAsync(visit, state, field.PlaceOf(rule)).ConfigureAwait(false))
            {
                state.AddError(state.KeyOf(field),
                    await _messages.OfAsync(options, field.PlaceOf(rule), rule, field).ConfigureAwait(false));
            }
        }
    }

    private async Task CheckCountAsync(string key, Hash? declared, int count)
    {
        Hash? rules = declared.Child("validation");
        long? Bound(string name) => rules.Child("length").Value(name) as long?;

        (string Rule, string Code, long? Bound)[] broken =
        [
            .. new (bool IsBroken, (string, string, long?) Fault)[]
            {
                (count == 0 && rules.Value("presence") is not (null or false), ("presence", "required", null)),
                (count < Bound("minimum"), ("length", "too_few", Bound("minimum"))),
                (count > (Bound("maximum") ?? NestedForm.MostRecords),
                    ("length", "too_many", Bound("maximum") ?? NestedForm.MostRecords)),
                (count != (Bound("is") ?? count), ("length", "wrong_count", Bound("is"))),
            }.Where(one => one.IsBroken).Select(one => one.Fault),
        ];
        foreach ((string rule, string code, long? bound) in broken)
        {
            string place = $"{Part.Path}.{key}.validation.{rule}";
            if (await AppliesAsync(visit, state, place).ConfigureAwait(false))
            {
                state.AddError(state.ErrorPrefix + key,
                    await _messages.OfAsync(rules.Child(rule), place, code, null, $"{bound}").ConfigureAwait(false));
                return;
            }
        }
    }
}
