using System.ComponentModel;
using System.Globalization;

namespace FormKit.Jobs;

/// <summary>Reads a schedule from configuration, as waits with commas between them.</summary>
internal sealed class RetryScheduleConverter : TypeConverter
{
    // Parsing leniently would take a bare number for days.
    private static readonly string[] Formats = [@"hh\:mm\:ss", @"d\.hh\:mm\:ss"];

    public override bool CanConvertFrom(ITypeDescriptorContext? context, Type sourceType) =>
        sourceType == typeof(string);

    public override object ConvertFrom(ITypeDescriptorContext? context, CultureInfo? culture, object value) =>
        new RetrySchedule(((string)value)
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            .Select(wait => TimeSpan.ParseExact(wait, Formats, CultureInfo.InvariantCulture)));
}
