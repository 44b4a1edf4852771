using System.Collections.Frozen;
using FormKit.Formulas.Values;

namespace FormKit.Formulas.Functions;

/// <summary>The functions that every formula can call.</summary>
internal static class BuiltInFunctions
{
    public static readonly FrozenDictionary<string, Func<Syntax.Call, FormulaBinder, Term>> OfSurveyJs =
        new Dictionary<string, Func<Syntax.Call, FormulaBinder, Term>>
        {
            ["iif"] = BindChoice,
            ["substring"] = On((values, _) => Substring(values)),
            ["sum"] = On(NumberFunctions.Sum),
            ["avg"] = On(NumberFunctions.Average),
            ["count"] = On(NumberFunctions.Count),
            ["min"] = On((values, work) => NumberFunctions.Extreme(values, work, least: true)),
            ["max"] = On((values, work) => NumberFunctions.Extreme(values, work, least: false)),
            ["round"] = On(NumberFunctions.Round),
            ["trunc"] = On(NumberFunctions.Truncate),
            ["sumInArray"] = ListFunctions.Over(ListFunctions.Sum),
            ["avgInArray"] = ListFunctions.Over(ListFunctions.Average),
            ["countInArray"] = ListFunctions.Over((rows, _) => rows.Count),
            ["minInArray"] = ListFunctions.Over((rows, result) => ListFunctions.Extreme(rows, result, least: true)),
            ["maxInArray"] = ListFunctions.Over((rows, result) => ListFunctions.Extreme(rows, result, least: false)),
            ["currentDate"] = On((_, work) => Value.Date(work.Now)),
            ["currentYear"] = On((_, work) => DateFunctions.Part([], work, time => time.Year)),
            ["today"] = On(DateFunctions.Today),
            ["getDate"] = On(DateFunctions.Read),
            ["getYear"] = On((values, work) =>
                values is [{ IsTruthy: true }] ? DateFunctions.Part(values, work, time => time.Year) : default(Value)),
            ["year"] = On((values, work) => DateFunctions.Part(values, work, time => time.Year)),
            ["month"] = On((values, work) => DateFunctions.Part(values, work, time => time.Month)),
            ["day"] = On((values, work) => DateFunctions.Part(values, work, time => time.Day)),
            ["weekday"] = On((values, work) => DateFunctions.Part(values, work, time => (int)time.DayOfWeek)),
            ["age"] = On(DateFunctions.Age),
            ["dateDiff"] = On(DateFunctions.Difference),
            ["diffDays"] = On((values, work) =>
                values.Length == 2 && DateFunctions.Difference(values, work) is { IsNothing: false } days ? days : 0),
            ["dateAdd"] = On(DateFunctions.Add),
            ["displayValue"] = QuestionFunctions.BindDisplayValue,
            ["getComment"] = QuestionFunctions.BindComment,
            ["propertyValue"] = QuestionFunctions.BindProperty,
            ["isContainerReady"] = QuestionFunctions.BindReadiness,

            // Answers come from a form that can be filled in.
            ["isDisplayMode"] = On((_, _) => false),
        }.ToFrozenDictionary();

    /// <summary>SurveyJS's functions, and FormKit's own.</summary>
    public static readonly FrozenDictionary<string, Func<Syntax.Call, FormulaBinder, Term>> ByName =
        new Dictionary<string, Func<Syntax.Call, FormulaBinder, Term>>(OfSurveyJs)
        {
            ["isTrue"] = On((values, _) => values.At(0).Is(true)),
            ["isFalse"] = On((values, _) => values.At(0).Is(false)),
            ["isChosen"] = On((values, work) => IsChosen(values.At(0), values.At(1), work)),
            ["isNumber"] = On((values, _) => values.At(0).IsNumeric()),
            ["countFilled"] = On((values, _) => values.At(0).Items.Count(item => !item.IsEmpty)),
            ["toFixed"] = On((values, _) => NumberFunctions.ToFixed(values)),
            ["isoDate"] = On(DateFunctions.Format),
            ["valuesInArray"] = ListFunctions.Over((rows, _) => Value.Of([.. rows.Select(row => row.Value)])),
        }.ToFrozenDictionary();

    /// <summary>An argument; undefined where it was left out.</summary>
    public static Value At(this Value[] values, int position) => position < values.Length ? values[position] : default;

    private static Func<Syntax.Call, FormulaBinder, Term> On(Func<Value[], Evaluation, Value> function) =>
        (call, binder) => binder.Apply(call.Arguments, function);

    private static Term BindChoice(Syntax.Call call, FormulaBinder binder) =>
        Array.ConvertAll(call.Arguments, binder.Bind) switch
        {
            [var test, var then, var otherwise, ..] =>
                Term.Of(work => (test.Evaluate(work).IsTruthy ? then : otherwise).Evaluate(work)),
            [var test, var then] => Term.Of(work => test.Evaluate(work).IsTruthy ? then.Evaluate(work) : default),
            _ => Term.Of(Value.Null),
        };

    // Unlike the operators, it tells "Other" from "other".
    private static bool IsChosen(Value answer, Value choice, Evaluation work)
    {
        work.Spend(answer.Items.Length);
        return Array.Exists(
            answer.IsList ? answer.Items : [answer], one => !one.IsNothing && one.AsText() == choice.AsText());
    }

    private static string Substring(Value[] values)
    {
        string text = values.At(0).Text;
        int Position(Value value) => value.AsNumber() is >= 0 and var at ? (int)Math.Min(at, text.Length) : 0;

        if (!values.At(1).IsNumeric())
        {
            return "";
        }

        (int start, int end) = (Position(values[1]), values.At(2).IsNumeric() ? Position(values[2]) : text.Length);
        return text[Math.Min(start, end)..Math.Max(start, end)];
    }
}
