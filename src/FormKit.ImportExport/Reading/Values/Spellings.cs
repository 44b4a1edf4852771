namespace FormKit.ImportExport;

/// <summary>The ways of writing that values have shown beyond doubt.</summary>
[Flags]
internal enum Spellings
{
    None = 0,
    DecimalPoint = 1,
    DecimalComma = 2,
    DayFirst = 4,
    MonthFirst = 8,
    OfNumbers = DecimalPoint | DecimalComma,
    OfDates = DayFirst | MonthFirst,
}
