using FormKit.Json;

namespace FormKit.Formulas.Values;

/// <summary>SurveyJS's comparisons. They are loose: <c>'YES' = 'yes'</c> and <c>'1' = 1</c> both hold.</summary>
internal static class Comparisons
{
    // The lengths of "2026-01-31T09:30", "2026-01-31T09" and "2026-01-31".
    private const int ToMinutes = 16;
    private const int ToHours = 13;
    private const int ToDays = 10;

    /// <param name="left">One value.</param>
    /// <param name="right">The other.</param>
    /// <param name="inOrder">Whether two lists must also have the same order, as rankings must.</param>
    /// <param name="work">The evaluation, which counts the steps.</param>
    public static bool Equal(Value left, Value right, bool inOrder, Evaluation work)
    {
        AlignDates(ref left, ref right, work);
        return Same(Defined(left), Defined(right), inOrder, work);
    }

    public static bool Less(Value left, Value right, Evaluation work)
    {
        AlignDates(ref left, ref right, work);
        return !left.IsNothing && !right.IsNothing && IsBelow(left, right);
    }

    public static bool Greater(Value left, Value right, Evaluation work)
    {
        AlignDates(ref left, ref right, work);
        return !left.IsNothing && !right.IsNothing && IsBelow(right, left);
    }

    /// <summary>JavaScript's <c>&lt;</c>.</summary>
    public static bool IsBelow(Value left, Value right) => ComparesAsText(left) && ComparesAsText(right)
        ? string.CompareOrdinal(left.AsText(), right.AsText()) < 0
        : left.AsNumber() < right.AsNumber();

    public static bool Contains(Value left, Value right, Evaluation work) => Search(left, right, work) == true;

    public static bool NotContains(Value left, Value right, Evaluation work) =>
        (!left.IsTruthy && !right.IsEmpty) || Search(left, right, work) == false;

    public static bool AnyOf(Value left, Value right, Evaluation work)
    {
        if (left.IsEmpty || right.IsEmpty)
        {
            return right.IsEmpty;
        }

        if (!left.IsList)
        {
            return Contains(right, left, work);
        }

        return right.IsList ? right.Items.Any(item => Contains(left, item, work)) : Contains(left, right, work);
    }

    public static bool AllOf(Value left, Value right, Evaluation work)
    {
        if (!left.IsTruthy && !right.IsEmpty)
        {
            return false;
        }

        return right.IsList ? right.Items.All(item => Contains(left, item, work)) : Contains(left, right, work);
    }

    private static bool ComparesAsText(Value value) =>
        value.Kind is ValueKind.Text or ValueKind.List or ValueKind.Object;

    private static Value Defined(Value value) => value.Text == "undefined" ? default : value;

    // Null where neither "contains" nor "notcontains" holds.
    private static bool? Search(Value left, Value right, Evaluation work)
    {
        if (left.IsList)
        {
            return left.Items.Length > 0
                && Array.TrueForAll(right.IsList ? right.Items : [right], sought => Holds(left.Items, sought, work));
        }

        if ((left.IsEmpty && left.Kind != ValueKind.Object) || !right.IsTruthy)
        {
            return null;
        }

        (string text, string part) = (left.AsText(), right.AsText());
        work.Spend(text.Length / Evaluation.CharactersInStep * (1 + (part.Length / Evaluation.CharactersInStep)));
        return text.Contains(part, StringComparison.OrdinalIgnoreCase);
    }

    private static bool Holds(Value[] items, Value sought, Evaluation work)
    {
        foreach (Value item in items)
        {
            if (Same(Defined(item), Defined(sought), inOrder: false, work))
            {
                return true;
            }
        }

        return false;
    }

    private static bool Same(Value left, Value right, bool inOrder, Evaluation work)
    {
        work.Spend(1);
        return (left.Kind, right.Kind) switch
        {
            (ValueKind.Text, ValueKind.Text) =>
                left.Text.AsSpan().Trim().Equals(right.Text.AsSpan().Trim(), StringComparison.OrdinalIgnoreCase),
            (ValueKind.Number, ValueKind.Number) or (ValueKind.Date, ValueKind.Date) => left.Number == right.Number,
            (ValueKind.List, ValueKind.List) => SameItems(left.Items, right.Items, inOrder, work),
            (ValueKind.Object, ValueKind.Object) => SameMembers(left.Object, right.Object, inOrder, work),
            _ when left.Kind > right.Kind => SameAcrossTypes(right, left),
            _ => SameAcrossTypes(left, right),
        };
    }

    // The first value's kind comes no later than the second's.
    private static bool SameAcrossTypes(Value first, Value second) => (first.Kind, second.Kind) switch
    {
        (ValueKind.Undefined, ValueKind.List) => second.IsEmpty,
        _ when first.IsNothing => second.IsNothing || second is { IsText: true, IsEmpty: true },
        (ValueKind.Boolean, ValueKind.Text) => second.Text.Equals(first.AsText(), StringComparison.OrdinalIgnoreCase),
        _ => second.IsPrimitive && first.IsEmpty == second.IsEmpty && first.AsNumber() == second.AsNumber(),
    };

    private static bool SameItems(Value[] left, Value[] right, bool inOrder, Evaluation work)
    {
        IEnumerable<Value> Arrange(Value[] items) =>
            inOrder ? items : items.OrderBy(item => item.AsText(), StringComparer.Ordinal);

        return left.Length == right.Length
            && Arrange(left).Zip(Arrange(right)).All(pair => Same(pair.First, pair.Second, inOrder, work));
    }

    private static bool SameMembers(JsonSlice left, JsonSlice right, bool inOrder, Evaluation work)
    {
        Dictionary<string, JsonSlice> others = [];
        foreach ((string name, JsonSlice member) in right.Members.Named())
        {
            others[name] = member;
        }

        return left.Members.Count() == others.Count
            && left.Members.Named().All(member => others.TryGetValue(member.Name, out JsonSlice other)
                && Same(Value.From(member.Value), Value.From(other), inOrder, work));
    }

    // A date and a text are compared as dates, no more finely than both are given.
    private static void AlignDates(ref Value left, ref Value right, Evaluation work)
    {
        if (left.Kind == ValueKind.Date && right.IsText)
        {
            int length = right.Text.Length;
            left = Value.Date(work.Calendar.Change(left.Number, time => length switch
            {
                <= ToDays => time.Date,
                <= ToHours => time.Date.AddHours(time.Hour),
                <= ToMinutes => time.Date.AddHours(time.Hour).AddMinutes(time.Minute),
                _ => time,
            }));
            ReadBeside(ref right, ref left, work);
        }
        else if (left.IsText && right.Kind == ValueKind.Date)
        {
            ReadBeside(ref left, ref right, work);
        }
    }

    private static void ReadBeside(ref Value text, ref Value date, Evaluation work)
    {
        date = Value.Date(Math.Floor(date.Number / 1000) * 1000);
        double moment = text.IsEmpty ? work.Now : work.Calendar.Read(text);
        bool isDay = work.Calendar.Local(date.Number)?.TimeOfDay == TimeSpan.Zero;
        text = Value.Date(isDay ? work.Calendar.Change(moment, time => time.Date) : moment);
    }
}
