using GasVerify.Core.Networks;

namespace GasVerify.Api.Reports.Drawing;

/// <summary>Chooses what a drawing names, and from which zoom level: each kind of label waits until it is no clutter.</summary>
internal sealed class SceneLabels(Scene scene, Findings findings, int deepestLevel)
{
    private const int MostLinksFullyLabelled = 1_000, MostLabels = 3_000, MostBlindSpotsNamedAtOnce = 30, MostLinksOfSmallScene = 30;
    private const double NodeRadius = 4;

    /// <summary>The findings, then the equipment, then the other nodes and links.</summary>
    public List<Label> Choose(IReadOnlyList<Finding> marked, IEnumerable<Place> drawn)
    {
        int equipmentLevel = LevelWithLinksOf(pixels: 12), nodeLevel = LevelWithLinksOf(pixels: 30);
        int pipeLevel = LevelWithLinksOf(pixels: scene.Links.Count <= MostLinksOfSmallScene ? 40 : 90);
        bool fewBlindSpots = marked.Count(finding => finding.Mark == Mark.BlindSpot) <= MostBlindSpotsNamedAtOnce;
        int LevelOf(Mark mark) => mark == marked[0].Mark
            ? (mark != Mark.BlindSpot || fewBlindSpots ? 0 : equipmentLevel)
            : (mark < Mark.Disagreement ? 0 : equipmentLevel);

        var radii = marked.ToLookup(finding => finding.Place, finding => Symbols.RadiusOf(finding.Mark));
        var named = marked.Where(finding => finding.Id == findings.IdOf(finding.Place)).Select(finding => finding.Place).ToHashSet();
        var callouts = marked.Select(finding => new Label(
            scene[finding.Place], $"{Label.Shorten(finding.Id)} {finding.Note}".TrimEnd(),
            radii[finding.Place].Max(), LevelOf(finding.Mark), finding.Mark));
        var plain =
            from place in drawn
            let isEquipment = IsEquipment(place)
            where !named.Contains(place) && (isEquipment || scene.Links.Count <= MostLinksFullyLabelled)
            orderby isEquipment descending, place.IsLink
            select new Label(
                scene[place], Label.Shorten(findings.IdOf(place)), radii[place].Append(isEquipment ? Symbols.Radius : NodeRadius).Max(),
                isEquipment ? equipmentLevel : place.IsLink ? pipeLevel : nodeLevel)
            {
                NamesPipe = place.IsLink && !isEquipment,
            };
        return [.. callouts.Concat(plain).Take(MostLabels)];
    }

    private int LevelWithLinksOf(double pixels) =>
        Math.Clamp((int)Math.Ceiling(Math.Log2(pixels / Math.Max(scene.TypicalLength, 0.01))), 0, deepestLevel);

    private bool IsEquipment(Place place) => place.IsLink
        ? findings.Network.IsSwitchable(place.Index) || Symbols.Has(findings.Network.Links[place.Index].Kind, findings.InService[place.Index])
        : findings.Network.Nodes[place.Index].Kind == NodeKind.Entry;
}
