namespace FormKit.ImportExport;

/// <summary>
/// A number that a workbook shows with zeros or signs of its own, as postal codes and phone numbers are.
/// </summary>
internal sealed record PaddedNumber(double Value, string Text);
