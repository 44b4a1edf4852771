using System.Globalization;
using FormKit.Formulas.Values;

namespace FormKit.Formulas.Functions;

/// <summary>The functions on dates. Days begin and end in the flow's time zone.</summary>
internal static class DateFunctions
{
    private const int MonthsInYear = 12;

    public static Value Today(Value[] values, Evaluation work)
    {
        double today = work.Calendar.Change(work.Now, time => time.Date);
        return Value.Date(values is [var days] ? Move(today, days.AsNumber(), "days", work) : today);
    }

    public static Value Read(Value[] values, Evaluation work) =>
        values.At(0).IsTruthy ? Value.Date(work.Calendar.Read(values[0])) : Value.Null;

    /// <summary>A part of the given date, or of today.</summary>
    public static Value Part(Value[] values, Evaluation work, Func<DateTime, int> part) =>
        work.Calendar.Local(values.At(0).IsTruthy ? work.Calendar.Read(values[0]) : work.Now) is { } time
            ? part(time)
            : double.NaN;

    public static Value Age(Value[] values, Evaluation work) => (values.At(0).IsTruthy, values.At(1).Text) switch
    {
        (false, _) => Value.Null,

        // SurveyJS gives 0 here, and a browser must agree with the server.
        (_, "days") => 0,
        (_, var unit) => Between(work.Calendar.Read(values[0]), work.Now, unit == "months" ? unit : "years", work),
    };

    public static Value Difference(Value[] values, Evaluation work) =>
        values is [{ IsTruthy: true }, { IsTruthy: true }, ..]
        ? Between(work.Calendar.Read(values[0]), work.Calendar.Read(values[1]), UnitOf(values.At(2)), work)
        : Value.Null;

    public static Value Add(Value[] values, Evaluation work) => values is [{ IsTruthy: true }, { IsTruthy: true }, ..]
        ? Value.Date(Move(work.Calendar.Read(values[0]), values[1].AsNumber(), UnitOf(values.At(2)), work))
        : Value.Null;

    /// <summary>
    /// Writes a date as <c>date</c>, <c>datetime</c> or <c>utc</c> text. Other values pass unchanged.
    /// </summary>
    public static Value Format(Value[] values, Evaluation work)
    {
        if (values.At(0).Kind != ValueKind.Date)
        {
            return values.At(0);
        }

        DateTime? local = work.Calendar.Local(values[0].Number);
        string? text = values.At(1).Text switch
        {
            "utc" => ZonedCalendar.IsoText(values[0].Number),
            "datetime" => local?.ToString("yyyy-MM-dd'T'HH:mm", CultureInfo.InvariantCulture),
            _ => local?.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture),
        };
        return text is null ? Value.Null : text;
    }

    private static string UnitOf(Value unit) => unit.IsTruthy ? unit.AsText() : "days";

    private static double Between(double from, double to, string unit, Evaluation work)
    {
        if ((work.Calendar.Local(from), work.Calendar.Local(to)) is not ({ } first, { } last))
        {
            return unit is "days" or "months" or "hours" or "minutes" or "seconds" ? double.NaN : 0;
        }

        TimeSpan span = TimeSpan.FromMilliseconds(Math.Abs(to - from));
        int months =
            ((last.Year - first.Year) * MonthsInYear) + last.Month - first.Month - (last.Day < first.Day ? 1 : 0);
        return unit switch
        {
            "seconds" => Math.Ceiling(span.TotalSeconds),
            "minutes" => Math.Ceiling(span.TotalMinutes),
            "hours" => Math.Ceiling(span.TotalHours),
            "days" => Math.Abs((last.Date - first.Date).Days),
            "months" => months,
            _ => months / MonthsInYear,
        };
    }

    private static double Move(double moment, double amount, string unit, Evaluation work)
    {
        // JavaScript adds the amount to a part of the date, and then drops the fraction.
        int Whole(int part) => (int)Math.Clamp(Math.Truncate(part + amount) - part, int.MinValue, int.MaxValue);

        // A day that the new month lacks runs over into the next, so 31 January plus a month is in March.
        DateTime AddMonths(DateTime time, int months) =>
            time.AddDays(1 - time.Day).AddMonths(months).AddDays(time.Day - 1);

        return !double.IsFinite(amount) ? double.NaN : work.Calendar.Change(moment, time => unit switch
        {
            "seconds" => time.AddSeconds(Whole(time.Second)),
            "minutes" => time.AddMinutes(Whole(time.Minute)),
            "hours" => time.AddHours(Whole(time.Hour)),
            "days" => time.AddDays(Whole(time.Day)),
            "months" => AddMonths(time, Whole(time.Month - 1)),
            "years" => AddMonths(time, Math.Clamp(Whole(time.Year), short.MinValue, short.MaxValue) * MonthsInYear),
            _ => time,
        });
    }
}
