using System.Collections.Frozen;
using System.Text.RegularExpressions;
using GasVerify.Core.Networks;

namespace GasVerify.Formats.Readings;

/// <summary>What a column that is not a sensor's own holds.</summary>
internal enum ColumnRole
{
    Unknown,
    Timestamp,
    Date,
    Time,
    Sensor,
    Value,
    Quality,

    /// <summary>True where the reading is not to be trusted.</summary>
    Flag,
    Unit,
}

/// <summary>The headings that historians and spreadsheets use.</summary>
internal static partial class ColumnNames
{
    private static readonly FrozenDictionary<string, ColumnRole> Roles = new (ColumnRole Role, string Names)[]
    {
        (ColumnRole.Timestamp, "timestamp timestamps datetime dateandtime ts tstamp stamp epoch epochms unixtime unix sourcetimestamp sourcetime "
            + "eventtime sampletime localtime zeitstempel datumzeit datumuhrzeit datumtijd horodatage"),
        (ColumnRole.Date, "date day datum fecha"),
        (ColumnRole.Time, "time t timeofday zeit uhrzeit tijd heure hora"),
        (ColumnRole.Sensor, "sensor sensorid sensorname tag tagname tagid tagpath name id point pointname pointid item itemid itemname "
            + "variable signal channel attribute path series messstelle"),
        (ColumnRole.Value, "value val values reading measurement pv floatvalue numericvalue average avg wert messwert waarde valeur valor"),
        (ColumnRole.Quality, "quality qual opcquality dataquality qualitycode status statuscode good isgood qualität qualitaet qualité"),
        (ColumnRole.Flag, "questionable isquestionable substituted issubstituted bad isbad"),
        (ColumnRole.Unit, "unit units uom engunits engineeringunits einheit"),
    }.SelectMany(role => role.Names.Split(' ').Select(name => KeyValuePair.Create(name, role.Role)))
        .ToFrozenDictionary(StringComparer.OrdinalIgnoreCase);

    /// <summary>The role of a heading, whatever its case, punctuation, or remark in brackets.</summary>
    public static ColumnRole RoleOf(string heading)
    {
        string name = heading.Length > 64 ? "" : string.Concat(SplitRemark(heading).Name.Where(char.IsLetterOrDigit));
        return Roles.GetValueOrDefault(name.EndsWith("utc", StringComparison.OrdinalIgnoreCase) ? name[..^3] : name);
    }

    /// <summary>Parts <c>PT-101 [barg]</c> into the name and the remark.</summary>
    public static (string Name, string? Remark) SplitRemark(string heading) =>
        heading is [.., ')' or ']'] && heading.LastIndexOfAny(['(', '[']) is > 0 and int start
            ? (heading[..start].TrimEnd(), heading[(start + 1)..^1].Trim())
            : (heading, null);

    /// <summary>The name in <c>PT-101 [barg]</c> or <c>PT-101.Value</c>. Any other addition, such as a setpoint's, means another quantity.</summary>
    public static string? Undecorated(string heading) =>
        SplitRemark(heading) is (var name, { } remark) && (MeasurementUnit.Find(remark) is not null || remark.Contains('/')) ? name
        : heading is [.., > '9' or ')'] && SplitRole(heading) is (var owner, ColumnRole.Value) ? owner
        : null;

    /// <summary>Parts <c>PT-101.Quality</c> into the name and the role of its last word.</summary>
    public static (string Name, ColumnRole Role) SplitRole(string heading) => LastWord().Match(heading) is { Success: true } word
        ? (heading[..word.Index], RoleOf(word.Groups[1].Value))
        : (heading, ColumnRole.Unknown);

    [GeneratedRegex(@"[ ._:/(\[-]{1,3}(\p{L}{2,16})[)\]]?$", RegexOptions.RightToLeft)]
    private static partial Regex LastWord();
}
