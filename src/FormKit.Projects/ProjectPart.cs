namespace FormKit.Projects;

/// <summary>
/// One kind of file in a project. Its constructor reads them all, and notes each problem on its file.
/// </summary>
internal abstract class ProjectPart
{
    /// <summary>Called only if the whole project is free of errors.</summary>
    public abstract void AddTo(FormKitBuilder builder);
}
