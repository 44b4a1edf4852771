using System.Diagnostics.CodeAnalysis;
using System.Text.Json;
using System.Text.Json.Serialization.Metadata;
using FormKit.Validation;

namespace FormKit.Commands;

/// <summary>
/// A named value that all hosts share, with its type and its default. Declare it once, in a static field.
/// </summary>
/// <typeparam name="T">Its type, which is kept as JSON.</typeparam>
public sealed class StoredVariable<T>
{
    /// <summary>Declares a variable.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="defaultValue">What it is until it is set.</param>
    [RequiresUnreferencedCode(AnswerSet.NeedsReflection)]
    [RequiresDynamicCode(AnswerSet.NeedsReflection)]
    public StoredVariable(string name, T defaultValue)
        : this(name, defaultValue, (JsonTypeInfo<T>)JsonSerializerOptions.Web.GetTypeInfo(typeof(T)))
    {
    }

    /// <summary>Declares a variable, with no reflection.</summary>
    /// <param name="name">Its name.</param>
    /// <param name="defaultValue">What it is until it is set.</param>
    /// <param name="typeInfo">The type's source-generated metadata.</param>
    public StoredVariable(string name, T defaultValue, JsonTypeInfo<T> typeInfo)
    {
        ArgumentException.ThrowIfNullOrWhiteSpace(name);
        ArgumentNullException.ThrowIfNull(typeInfo);
        (Name, Default, TypeInfo) = (name, defaultValue, typeInfo);
    }

    /// <summary>Its name.</summary>
    public string Name { get; }

    /// <summary>What it is until it is set.</summary>
    public T Default { get; }

    internal JsonTypeInfo<T> TypeInfo { get; }
}
