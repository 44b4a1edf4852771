namespace FormKit.Flows.Schemas;

/// <summary>The JSON Schema of the flow format, which ships inside the assembly.</summary>
internal static class FormatSchemaText
{
    public static string Read()
    {
        using var reader = new StreamReader(
            typeof(FormatSchemaText).Assembly.GetManifestResourceStream("flow.schema.json")!);
        return reader.ReadToEnd();
    }
}
