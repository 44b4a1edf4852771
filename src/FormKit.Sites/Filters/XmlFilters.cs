using System.Xml;

namespace FormKit.Sites;

/// <summary>
/// XML as hashes: attributes and children are keys, children come in arrays, and text beside them is <c>content</c>.
/// </summary>
internal static class XmlFilters
{
    private const string Content = "content";
    private const string Nameless = "anon";
    private const int MaxDepth = 100;

    public static Filter[] All =>
    [
        new("parse_xml xml_to_hash", 0..1, Parse) { Options = "attr_prefix force_array" },
        new("to_xml to_xml_rc", 0..1, Write) { Options = "attr_prefix" },
    ];

    private static HashValue Parse(FilterCall call)
    {
        string prefix = call.Flag("attr_prefix", false) ? "@" : "";
        bool inArrays = call.Flag("force_array", true);
        var settings = new XmlReaderSettings { DtdProcessing = DtdProcessing.Ignore, XmlResolver = null };
        using var reader = XmlReader.Create(new StringReader(call.Text.TrimStart().TrimStart('\uFEFF')), settings);
        reader.MoveToContent();
        string root = reader.LocalName;
        FluidValue value = Element();
        return Values.Hash((root, inArrays ? new[] { value } : value));

        FluidValue Element()
        {
            if (reader.Depth > MaxDepth)
            {
                throw new ArgumentException($"The XML nests deeper than {MaxDepth}.");
            }

            bool isEmpty = reader.IsEmptyElement;
            List<(string Name, FluidValue Value)> children = [];
            var hash = new HashValue();
            while (reader.MoveToNextAttribute())
            {
                hash[prefix + reader.Name] = Values.Of(reader.Value);
            }

            while (!isEmpty && reader.Read() && reader.NodeType != XmlNodeType.EndElement)
            {
                if (reader.NodeType is XmlNodeType.Element or XmlNodeType.Text or XmlNodeType.CDATA)
                {
                    children.Add(
                        reader.NodeType == XmlNodeType.Element ? (reader.LocalName, Element()) : ("", Values.Of(
                            reader.Value)));
                }
            }

            if (hash.Members.Count == 0 && children is [("", var text)])
            {
                return text;
            }

            foreach (IGrouping<string, FluidValue> same in children.GroupBy(one => one.Name, one => one.Value))
            {
                bool single = same.Count() == 1 && (!inArrays || same.Key == "");
                hash[same.Key == "" ? Content : same.Key] = single ? same.First() : Values.Of(same);
            }

            return hash;
        }
    }

    private static string Write(FilterCall call)
    {
        bool prefixed = call.Flag("attr_prefix", false);
        object? plain = call.Input.ToPlain();
        using var text = new StringWriter { NewLine = "\n" };

        // This writer takes a name such as "soap:Body" or "xmlns" as it is.
        using var xml = new XmlTextWriter(text) { Formatting = Formatting.Indented, Namespaces = false };
        foreach ((string name, object? value) in plain as Hash ?? Plain.ToHash((Nameless, plain)))
        {
            WriteElements(xml, name, value, prefixed);
        }

        return text.ToString();
    }

    private static void WriteElements(XmlWriter xml, string name, object? value, bool prefixed)
    {
        foreach (object? item in value as List<object?> ?? [value])
        {
            xml.WriteStartElement(XmlConvert.EncodeName(name));
            Hash members = item as Hash ?? Plain.ToHash((item is List<object?> ? Nameless : Content, item));
            foreach ((string key, object? member) in members.Where(IsAttribute))
            {
                xml.WriteAttributeString(XmlConvert.EncodeName(key.TrimStart('@')), Plain.ToText(member));
            }

            foreach ((string key, object? member) in members.Where(one => !IsAttribute(one)))
            {
                if (key == Content && member is not (Hash or List<object?>))
                {
                    xml.WriteString(Plain.ToText(member));
                }
                else
                {
                    WriteElements(xml, key, member, prefixed);
                }
            }

            xml.WriteFullEndElement();
        }

        bool IsAttribute(KeyValuePair<string, object?> member) => member.Value is not (Hash or List<object?>)
            && (prefixed ? member.Key.StartsWith('@') : member.Key != Content);
    }
}
