namespace FormKit.ImportExport;

/// <summary>The order of the numbers in a date.</summary>
public enum DateOrder
{
    /// <summary><c>03/04/2024</c> is 3 April.</summary>
    DayMonthYear,

    /// <summary><c>03/04/2024</c> is 4 March.</summary>
    MonthDayYear,

    /// <summary><c>24/03/04</c> is 4 March.</summary>
    YearMonthDay,
}
