using FormKit.Formulas.Values;

namespace FormKit.Formulas.Functions;

/// <summary>The functions that name a question in quotes, such as <c>displayValue('size')</c>.</summary>
internal static class QuestionFunctions
{
    /// <summary>What follows a question's key in the key of its comment.</summary>
    public const string CommentSuffix = "-Comment";

    public static Term BindDisplayValue(Syntax.Call call, FormulaBinder binder) => Named(call, binder, key =>
    {
        Term answer = binder.Bind(new Syntax.Name(key, AsWritten: true) { Start = call.Start }, whole: false);
        Term? given = call.Arguments is [_, var second, ..] ? binder.Bind(second) : null;
        IReadOnlyDictionary<string, string> labels = binder.Names.LabelsOf(key);
        Value Show(Value value) => labels.TryGetValue(value.AsText(), out string? label) ? label : value;

        return Term.Of(work => (given?.Evaluate(work) is { IsEmpty: false } other ? other : answer.Evaluate(work)) switch
        {
            { IsEmpty: true } => "",
            { IsList: true } list => Conversions.Join(Array.ConvertAll(list.Items, Show), ", "),
            var value => Show(value),
        });
    });

    public static Term BindComment(Syntax.Call call, FormulaBinder binder) => Named(call, binder, key =>
    {
        if (call.Arguments is not [_, var second, ..])
        {
            Term? comment = binder.Names.Find(key + CommentSuffix, binder.OffsetOf(call), whole: false);
            return Term.Of(work => comment?.Evaluate(work).Text ?? "");
        }

        // A choice with a comment of its own is kept as {value, comment}.
        Term answer = binder.Bind(new Syntax.Name(key, AsWritten: true) { Start = call.Start }, whole: true);
        Term choice = binder.Bind(second);
        return Term.Of(work =>
        {
            (Value chosen, Value sought) = (answer.Evaluate(work), choice.Evaluate(work));
            Value found = Array.Find(chosen.IsList ? chosen.Items : [chosen], item =>
                Comparisons.Equal(Value.From(item.Object.Member("value"u8)), sought, inOrder: false, work));
            return found.Object.Member("comment"u8).AsString() ?? "";
        });
    });

    public static Term BindProperty(Syntax.Call call, FormulaBinder binder) => Named(call, binder, key =>
        call.Arguments is [_, Syntax.Constant property]
            && binder.Names.PropertyOf(key, property.Value.Text) is { } value
            ? Term.Of(value)
            : binder.Refuse(call, "propertyValue takes a question's key, and 'name', 'title' or 'description'."));

    public static Term BindReadiness(Syntax.Call call, FormulaBinder binder) => Named(call, binder, name =>
        (call.Arguments.Length == 1 ? binder.Names.Readiness(name, binder.OffsetOf(call)) : null)
        ?? binder.Refuse(call, "isContainerReady takes only the id or key of an earlier step or container."));

    private static Term Named(Syntax.Call call, FormulaBinder binder, Func<string, Term> bind) =>
        call.Arguments is [Syntax.Constant { Value.IsText: true } name, ..]
            ? bind(name.Value.Text)
            : binder.Refuse(call, $"{call.Function} takes a name in quotes first, as in {call.Function}('size').");
}
