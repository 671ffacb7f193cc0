using System.Xml;
using GasVerify.Core;
using GasVerify.Core.Networks;
using GasVerify.Formats.Csv;

namespace GasVerify.Formats.GasLib;

/// <summary>An XML element by its local name, since namespaces are misspelt even in GasLib's own files.</summary>
internal sealed class GasLibElement(string file, int line, string name, (string Name, string Value)[] attributes)
{
    private const int MostCharacters = 64_000_000;
    private const int MostElements = 1_000_000;
    private const int GreatestDepth = 16;

    private static readonly HashSet<string> UsedAttributes =
        ["id", "from", "to", "value", "unit", "bound", "type", "x", "y", "geoWGS84Lat", "geoWGS84Long"];

    private List<GasLibElement>? _children;

    public string Name { get; } = name;

    public string? Text { get; private set; }

    public IReadOnlyList<GasLibElement> Children => (IReadOnlyList<GasLibElement>?)_children ?? [];

    public string Id => this["id"] ?? "";

    public string Location => $"{file}, line {line}";

    /// <summary>The attribute without padding; null if it is missing or blank.</summary>
    public string? this[string attribute] => Array.Find(attributes, pair => pair.Name == attribute).Value;

    public IEnumerable<GasLibElement> All(string child) => Children.Where(element => element.Name == child);

    /// <summary>Reads a whole document, whose root must be <paramref name="rootName"/>, in bounded time and memory.</summary>
    public static GasLibElement Load(Stream stream, string file, string rootName)
    {
        var names = new CountingNameTable();
        var settings = new XmlReaderSettings
        {
            DtdProcessing = DtdProcessing.Prohibit,
            XmlResolver = null,
            MaxCharactersInDocument = MostCharacters,
            IgnoreComments = true,
            IgnoreWhitespace = true,
            NameTable = names,
        };
        try
        {
            using var text = Decode(stream, file);
            using var reader = XmlReader.Create(text, settings);
            var root = ReadTree(reader, names, file);
            return root.Name == rootName ? root : throw new InvalidInputException(
                root.Location, $"A GasLib .{file} file has the root element '{rootName}', not {Phrases.Quote(root.Name)}.");
        }
        catch (XmlException fault)
        {
            throw Refusal(fault, file);
        }
    }

    // An editor that saves in another encoding leaves the declaration as it was, so the bytes decide.
    private static TextReader Decode(Stream stream, string file)
    {
        try
        {
            return TextDecoding.Open(stream);
        }
        catch (InvalidInputException refusal) when (refusal.Fault == InputFault.Unreadable)
        {
            throw new InvalidInputException(file, $"The .{file} file is an archive, not XML. Unpack it first.", InputFault.Unreadable);
        }
    }

    private static GasLibElement ReadTree(XmlReader reader, CountingNameTable names, string file)
    {
        var path = new GasLibElement[GreatestDepth];
        for (int count = 0; reader.Read(); names.StartTag())
        {
            if (reader.NodeType is XmlNodeType.Text or XmlNodeType.CDATA)
            {
                path[reader.Depth - 1].Text ??= reader.Value.Trim();
            }
            else if (reader.NodeType == XmlNodeType.Element)
            {
                int depth = reader.Depth;
                var element = new GasLibElement(file, ((IXmlLineInfo)reader).LineNumber, reader.LocalName, ReadAttributes(reader));
                if (depth >= GreatestDepth || ++count > MostElements)
                {
                    throw new InvalidInputException(element.Location,
                        $"The .{file} file is past the limit of {MostElements} elements or {GreatestDepth} levels.", InputFault.TooLarge);
                }

                path[depth] = element;
                if (depth > 0)
                {
                    (path[depth - 1]._children ??= []).Add(element);
                }
            }
        }

        return path[0];
    }

    private static (string, string)[] ReadAttributes(XmlReader reader)
    {
        var attributes = new List<(string, string)>();
        while (reader.MoveToNextAttribute())
        {
            if (UsedAttributes.Contains(reader.Name) && reader.Value.Trim() is { Length: > 0 } value)
            {
                attributes.Add((reader.Name, value));
            }
        }

        return [.. attributes];
    }

    // XmlException has no code; these two words are names in the API, and so are in its message in any language.
    private static InvalidInputException Refusal(XmlException fault, string file)
    {
        string location = fault.LineNumber > 0 ? $"{file}, line {fault.LineNumber}" : file;
        if (fault.Message.Contains(nameof(XmlReaderSettings.MaxCharactersInDocument), StringComparison.Ordinal))
        {
            return new(location, $"The .{file} file is past the limit of {MostCharacters} characters.", InputFault.TooLarge);
        }

        string detail = fault.Message.Contains(nameof(XmlReaderSettings.DtdProcessing), StringComparison.Ordinal)
            ? $"The .{file} file has a DTD (<!DOCTYPE …>), which is not accepted. Remove it."
            : $"The .{file} file is not well-formed XML: {string.Concat(fault.Message.Take(300).Where(letter => !char.IsControl(letter)))}";
        return new(location, detail, InputFault.Unreadable);
    }

    /// <summary>The reader buffers all of a tag's attributes before it returns, so their number can only be bounded from here.</summary>
    private sealed class CountingNameTable : NameTable
    {
        private const int MostNamesInTag = 200;
        private const int MostDistinctNames = 10_000;

        private int _inTag;
        private int _distinct;

        public void StartTag() => _inTag = 0;

        public override string Add(char[] key, int start, int len)
        {
            string? known = Get(key, start, len);
            return ++_inTag > MostNamesInTag || (known is null && ++_distinct > MostDistinctNames)
                ? throw new XmlException("It has far more attributes or names than a GasLib file.")
                : known ?? base.Add(key, start, len);
        }
    }
}
