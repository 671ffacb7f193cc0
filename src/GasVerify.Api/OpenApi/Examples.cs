namespace GasVerify.Api.OpenApi;

/// <summary>Request bodies that work together. The town has two supply routes, and the readings are those with valve V1 out of service.</summary>
internal static class Examples
{
    public const string Network = $$"""
        {
          "name": "Town supply",
          "units": { "pressure": "bar", "flow": "kg/s" },
          "nodes": [
            { "id": "Source", "kind": "entry" },
            { "id": "Hub", "kind": "junction" },
            { "id": "Tie", "kind": "junction" },
            { "id": "Town", "kind": "exit" },
            { "id": "Plant", "kind": "exit" }
          ],
          "links": [
            { "id": "P1", "kind": "pipe", "from": "Source", "to": "Hub", "coefficient": 0.1, "tolerance": 0.03 },
            { "id": "P2", "kind": "pipe", "from": "Hub", "to": "Town", "coefficient": 0.4, "tolerance": 0.03 },
            { "id": "V1", "kind": "valve", "from": "Hub", "to": "Tie" },
            { "id": "P3", "kind": "pipe", "from": "Tie", "to": "Town", "coefficient": 0.4, "tolerance": 0.03 },
            { "id": "P4", "kind": "pipe", "from": "Hub", "to": "Plant", "coefficient": 0.5, "tolerance": 0.03 }
          ],
          "sensors": {{Sensors}},
          "operatingPoint": { "pressures": { "Source": 70 }, "injections": { "Town": -30, "Plant": -10 } }
        }
        """;

    public const string Sensors = """
        [
          { "id": "PT-1", "kind": "pressure", "at": "Source", "sigma": 0.05 },
          { "id": "PT-2", "kind": "pressure", "at": "Hub", "sigma": 0.05 },
          { "id": "PT-3", "kind": "pressure", "at": "Town", "sigma": 0.05 },
          { "id": "FT-1", "kind": "injection", "at": "Source", "sigma": 0.3 },
          { "id": "FT-2", "kind": "flow", "at": "P2", "sigma": 0.3 },
          { "id": "FT-3", "kind": "injection", "at": "Town", "sigma": 0.3, "reversed": true },
          { "id": "FT-4", "kind": "injection", "at": "Plant", "sigma": 0.3, "reversed": true }
        ]
        """;

    public const string SensorsCsv = """
        id,kind,at,sigma,reversed
        PT-1,pressure,Source,0.05,
        PT-2,pressure,Hub,0.05,
        PT-3,pressure,Town,0.05,
        FT-1,injection,Source,0.3,
        FT-2,flow,P2,0.3,
        FT-3,injection,Town,0.3,true
        FT-4,injection,Plant,0.3,true
        """;

    public const string Topology = """{ "V1": false }""";

    public const string Readings = """
        {
          "timestamps": ["2026-01-15T06:00:00Z", "2026-01-15T06:00:10Z", "2026-01-15T06:00:20Z"],
          "series": {
            "PT-1": [70.03, 69.96, 70.02],
            "PT-2": [68.81, 68.9, 68.85],
            "PT-3": [66.22, null, 66.15],
            "FT-1": [40.2, 39.7, 40.1],
            "FT-2": [29.8, 30.3, 30.1],
            "FT-3": [30.1, 29.6, 30.2],
            "FT-4": [9.8, 10.3, 10.0]
          }
        }
        """;

    public const string ReadingsCsv = """
        timestamp,PT-1,PT-2,PT-3,FT-1,FT-2,FT-3,FT-4
        2026-01-15T06:00:00Z,70.03,68.81,66.22,40.2,29.8,30.1,9.8
        2026-01-15T06:00:10Z,69.96,68.90,Bad,39.7,30.3,29.6,10.3
        2026-01-15T06:00:20Z,70.02,68.85,66.15,40.1,30.1,30.2,10.0
        """;
}
