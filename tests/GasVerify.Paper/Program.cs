using GasVerify.Paper;

(string Name, Action<int> Print)[] sections =
[
    ("flows", _ => FlowTables.Print()),
    ("samples", _ => Detection.PrintSamplesNeeded()),
    ("detection", Detection.PrintSimulated),
    ("noise", runs => Detection.PrintAgainstNoise(Part(runs, 10))),
    ("rank", runs => RelaxedRank.Print(Part(runs, 500))),
    ("identification", runs => Identification.Print(Part(runs, 10))),
    ("search", runs => SearchEffort.Print(Part(runs, 50))),
    ("wald", _ => WaldForm.Print()),
    ("placement", runs => ExchangeHeuristic.Print(Part(runs, 100))),
];

int runs = 100_000;
var chosen = new HashSet<string>();
for (int index = 0; index < args.Length; index++)
{
    if (sections.Any(section => section.Name == args[index]))
    {
        chosen.Add(args[index]);
    }
    else if (args[index] != "--runs" || ++index == args.Length || !int.TryParse(args[index], out runs) || runs < 1)
    {
        Console.Error.WriteLine("Recomputes the results of Wang and Blum, and prints them beside the published figures.");
        Console.Error.WriteLine($"Arguments: [--runs N] [{string.Join("] [", sections.Select(section => section.Name))}]");
        Console.Error.WriteLine("The default is 100000 runs and every section.");
        return args.Contains("--help") ? 0 : 2;
    }
}

foreach (var section in sections.Where(section => chosen.Count == 0 || chosen.Contains(section.Name)))
{
    section.Print(runs);
}

return 0;

static int Part(int runs, int divisor) => Math.Max(runs / divisor, Math.Min(runs, 20));
