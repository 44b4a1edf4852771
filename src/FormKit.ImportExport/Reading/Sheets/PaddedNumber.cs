namespace FormKit.ImportExport;

/// <summary>A number that a workbook shows with leading zeros, as postal codes are.</summary>
internal sealed record PaddedNumber(double Value, string Text);
