namespace FormKit.ImportExport;

/// <summary>Decides what a written number is. It gives the number, a <see cref="Doubt"/>, or null for none.</summary>
internal sealed class NumberReader(
    ReadContext context,
    Func<string, (Spellings Column, Spellings File)> spellings,
    bool expectsPoint)
{
    private readonly Dictionary<string, char> _currencies = [];

    public object? Read(object cell, PropertyType type, string key)
    {
        object? number = cell switch
        {
            string text => Read(text, type, key),
            PaddedNumber padded => padded.Value,
            double => cell,
            _ => null,
        };
        return number is null or Doubt ? number : TypedValue.Fit(type, number);
    }

    private object? Read(string text, PropertyType type, string key)
    {
        NumberText number = NumberText.Read(text);
        if (number.Currency is { } sign && !_currencies.TryAdd(key, sign) && _currencies[key] != sign)
        {
            return new Doubt($"An earlier row of this column is in {_currencies[key]}, and the sign is not kept.");
        }

        if (context.Options.DecimalMark is { } mark)
        {
            return mark == '.' ? number.WithPoint : number.WithComma;
        }

        if (!number.IsAmbiguous)
        {
            return number.WithPoint ?? number.WithComma;
        }

        (object point, object comma) = (number.WithPoint!, number.WithComma!);
        return Doubt.Settle(spellings(key), Spellings.OfNumbers, out bool isMixed) switch
        {
            Spellings.DecimalPoint => point,
            Spellings.DecimalComma => comma,
            _ when !isMixed && expectsPoint && text.Contains('.') && type != PropertyType.Integer => Assume(point),
            _ => new Doubt(
                $"This is ambiguous: it could be {CellText.Of(point)} or {CellText.Of(comma)}. "
                + "Name the decimal mark with --decimal point or --decimal comma.",
                IsOfFile: true),
        };
    }

    private object Assume(object fraction)
    {
        context.Note(
            "Numbers such as 1.234 were read as fractions. If the point parts thousands, use --decimal comma.");
        return fraction;
    }
}
