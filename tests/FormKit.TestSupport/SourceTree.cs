namespace FormKit.TestSupport;

/// <summary>The checkout that the tests were built in.</summary>
public static class SourceTree
{
    public static string Root { get; } = FindRoot(new DirectoryInfo(AppContext.BaseDirectory));

    private static string FindRoot(DirectoryInfo folder) =>
        File.Exists(Path.Combine(folder.FullName, "FormKit.sln")) ? folder.FullName : FindRoot(folder.Parent!);
}
