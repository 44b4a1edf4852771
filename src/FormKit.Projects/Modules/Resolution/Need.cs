namespace FormKit.Projects.Modules.Resolution;

/// <summary>One dependency of a release, or of the project where <paramref name="From"/> is null.</summary>
internal sealed record Need(string? From, string? FromVersion, string Name, string Range);
