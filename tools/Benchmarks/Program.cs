using System.CommandLine;
using System.Globalization;
using VipLive.Benchmarks;

CultureInfo.DefaultThreadCurrentCulture = CultureInfo.InvariantCulture;
var root = new RootCommand("Measures VipLive's accuracy, speed and memory. Build it in Release.")
{
    AccuracyBenchmark.Command(),
    RobustnessBenchmark.Command(),
    AlarmBenchmark.Command(),
    CameraBenchmark.Command(),
    FactorBenchmark.Command(),
    TickBenchmark.Command(),
    LatencyBenchmark.Command(),
    SoakBenchmark.Command(),
    RefineBenchmark.Command(),
    ProcessBenchmark.Command(),
    StudyBenchmark.Command(),
    DriftBenchmark.Command(),
    HeadsetBenchmark.Command(),
    BridgeBenchmark.Command(),
    OrientationBenchmark.Command(),
    PredictorBenchmark.Command(),
    RecordingBenchmark.Command(),
    Settings.Command(),
};
return await root.Parse(args).InvokeAsync();
