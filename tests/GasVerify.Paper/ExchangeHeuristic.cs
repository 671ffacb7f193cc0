using GasVerify.Core.Hydraulics;
using GasVerify.Core.Networks;
using GasVerify.Core.Placement;

namespace GasVerify.Paper;

/// <summary>
/// The paper's placement: start with a pressure sensor at every node, and swap a sensor for a cheaper one whenever Theorem 5 still
/// holds. The paper leaves the order open, so the swaps are tried at random.
/// </summary>
internal static class ExchangeHeuristic
{
    // The paper reports fewer rank checks than this on average.
    private const int PublishedChecks = 21;

    public static void Print(int draws) => Table.Print(
        $"The exchange heuristic's cost over the optimum, mean of {draws:N0} draws of costs from 1 to 70",
        ["network", "paper, on four other networks", "at the start", $"after {PublishedChecks} checks", "at the end", "checks to the end"],
        PaperCase.All.DistinctBy(paperCase => paperCase.NetworkNumber).Select(paperCase => Row(paperCase, draws)));

    private static string[] Row(PaperCase paperCase, int draws)
    {
        var (network, condition) = (paperCase.Network, new RankCondition(paperCase.Network));
        var courses = new double[draws][];
        Parallel.For(0, draws, draw =>
        {
            var random = new SeededRandom(paperCase.Seed, draw);
            double[] costs = [.. network.Sensors.Select(_ => 1.0 + random.Next(70))];
            double optimum = condition.Cheapest([], Enumerable.Range(0, costs.Length), sensor => costs[sensor]).Sensors.Sum(sensor => costs[sensor]);
            courses[draw] = [.. CostAfterEachCheck(network, condition, costs, random).Select(cost => cost / optimum)];
        });
        return
        [
            $"{paperCase.NetworkNumber}", "1.12 to 1.27", MeanAfter(0), MeanAfter(PublishedChecks), MeanAfter(int.MaxValue),
            $"{courses.Average(course => course.Length - 1):F0}",
        ];

        string MeanAfter(int checks) => $"{courses.Average(course => course[Math.Min(checks, course.Length - 1)]):F3}";
    }

    private static IEnumerable<double> CostAfterEachCheck(Network network, RankCondition condition, double[] costs, SeededRandom random)
    {
        var placed = Enumerable.Range(0, costs.Length).Where(sensor => network.Sensors[sensor].Kind == SensorKind.Pressure).ToList();
        yield return placed.Sum(sensor => costs[sensor]);
        for (var swaps = CheaperSwaps(); swaps.Count > 0;)
        {
            int pick = random.Next(swaps.Count);
            var (old, cheaper) = swaps[pick];
            swaps.RemoveAt(pick);
            List<int> trial = [.. placed.Where(sensor => sensor != old), cheaper];
            if (condition.Holds(trial))
            {
                placed = trial;
                swaps = CheaperSwaps();
            }

            yield return placed.Sum(sensor => costs[sensor]);
        }

        List<(int Old, int Cheaper)> CheaperSwaps() =>
        [
            .. from old in placed
               from other in Enumerable.Range(0, costs.Length).Except(placed)
               where costs[other] < costs[old]
               select (old, other),
        ];
    }
}
