using System.ComponentModel;
using System.Globalization;
using Microsoft.AspNetCore.Http.Features;

namespace FormKit.AspNetCore.Dashboard.Views;

/// <summary>A part of a flow's results. It is no part of the API.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class ResultsView : DashboardView
{
    internal ResultsScope Scope => Context.Features.GetRequiredFeature<ResultsScope>();

    internal static string Figure(double? number) =>
        number?.ToString(Math.Abs(number.Value) < 0.1 ? "0.######" : "#,0.##", CultureInfo.InvariantCulture) ?? "–";

    internal static string Share(long count, long total) =>
        total == 0 ? "–" : string.Create(CultureInfo.InvariantCulture, $"{100.0 * count / total:0}%");
}
