using System.Text.Json;

namespace FormKit.Records;

/// <summary>One change to one property.</summary>
internal readonly record struct ValueEdit(EditKind Kind, string Property, object? Value)
{
    /// <summary>Checks the edit against the table, and gives it with its value in stored form.</summary>
    public WriteProblem? Check(TableDefinition table, bool coerce, out ValueEdit typed)
    {
        typed = this;
        if (table.Find(Property) is not { } property)
        {
            return WriteProblem.UnknownProperty(table, Property);
        }

        if (!PlainValue.TryFrom(Value, out object? plain))
        {
            return Invalid(table, "cannot hold this value: it is malformed text, not finite, nested too deeply, "
                + "or of a type that JSON lacks");
        }

        bool isNumber = property.Type is PropertyType.Integer or PropertyType.Float or PropertyType.Decimal;
        bool isArray = property.Type == PropertyType.Array;
        if (Kind == EditKind.Increment && !isNumber)
        {
            return Invalid(table, $"is of type {property.TypeName}; only a number can be incremented or decremented");
        }

        if (Kind is EditKind.Append or EditKind.Remove)
        {
            typed = this with { Value = plain };
            return isArray ? null : Invalid(table, $"is of type {property.TypeName}; only an array has elements");
        }

        if (plain is null)
        {
            typed = this with { Value = null };
            return null;
        }

        // Tables keep ids in integer and string properties alike, so a reference takes either spelling.
        object? value = coerce || (property.BelongsTo is not null && !isArray && plain is string or long)
            ? TypedValue.Coerce(property.Type, plain)
            : TypedValue.Fit(property.Type, plain);
        if (value is null)
        {
            return Invalid(
                table,
                $"takes {TypedValue.Expectation(property.Type)}; the {TypedValue.Describe(plain)} given is not that");
        }

        typed = this with { Value = value };
        return SearchDocument.Fits(table, property, value)
            ? null
            : Invalid(table, $"is indexed, so it takes at most {TableIndexes.MaxBytes(table, property)} bytes of text");
    }

    /// <summary>Applies a checked edit.</summary>
    public WriteProblem? Apply(TableDefinition table, RecordDocument document)
    {
        object? current = Kind == EditKind.Set ? null : document[Property];
        IEnumerable<object?> elements = current is JsonElement { ValueKind: JsonValueKind.Array } array
            ? array.EnumerateArray().Select(element => (object?)element)
            : [];
        object? result = Value;
        switch (Kind)
        {
            case EditKind.Increment:
                PropertyType type = table.Find(Property)!.Type;
                result =
                    Add(TypedValue.Coerce(type, current ?? 0L), Value) is { } sum ? TypedValue.Fit(type, sum) : null;
                if (result is null)
                {
                    return Invalid(table, $"takes {TypedValue.Expectation(type)}; the sum would not be that");
                }

                break;
            case EditKind.Append when !PlainValue.TryFrom(elements.Append(Value), out result):
                return Invalid(table, "cannot hold an element that is nested so deeply");
            case EditKind.Remove:
                string text = PlainValue.ToText(Value);
                result = current is null
                    ? null
                    : PlainValue.ToArray(
                        elements.Where(one => PlainValue.ToText(PlainValue.Read((JsonElement)one!)) != text));
                break;
        }

        document[Property] = result;
        return null;
    }

    private static object? Add(object? left, object? right)
    {
        try
        {
            return (left, right) switch
            {
                (long a, long b) => checked(a + b),
                (decimal a, decimal b) => a + b,
                (double a, double b) => a + b,
                _ => null,
            };
        }
        catch (OverflowException)
        {
            return null;
        }
    }

    private WriteProblem Invalid(TableDefinition table, string fault) => WriteProblem.Invalid(table, Property, fault);
}
