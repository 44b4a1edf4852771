using FormKit.Projects;

namespace FormKit;

/// <summary>Loads a project folder.</summary>
public static class ProjectBuilderExtensions
{
    /// <summary>Declares all that a project folder does. The files are read once, now.</summary>
    /// <exception cref="DirectoryNotFoundException">There is no such folder.</exception>
    /// <exception cref="DefinitionException">A file has an error. Every problem is listed.</exception>
    public static FormKitBuilder AddProject(this FormKitBuilder builder, string path) =>
        builder.AddProject(ProjectFolder.Read(path));

    /// <summary>Declares all that a project folder does, once the host has looked at its warnings.</summary>
    /// <exception cref="DefinitionException">A file has an error. Every problem is listed.</exception>
    public static FormKitBuilder AddProject(this FormKitBuilder builder, ProjectFolder project)
    {
        ArgumentNullException.ThrowIfNull(builder);
        ArgumentNullException.ThrowIfNull(project);
        project.AddTo(builder);
        return builder;
    }
}
