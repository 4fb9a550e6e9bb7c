using System.CommandLine;
using VipLive.Sessions;
using VipLive.Training.Association;
using VipLive.Training.Clips;
using VipLive.Training.Predictor;
using VipLive.Training.Prior;
using VipLive.Training.Scenes;

var clips = new Option<string>("--clips")
{
    Description = "The folder of CMU training clips, as gzipped BVH.",
    DefaultValueFactory = _ => "../shared/data/cmu/training",
    Recursive = true,
};
var corpus = new Option<string>("--corpus")
{
    Description = "The folder of packed CMU clips.",
    DefaultValueFactory = _ => "../shared/data/motion",
    Recursive = true,
};

ClipFolders Folders(ParseResult parsed) => new(parsed.GetRequiredValue(clips), parsed.GetRequiredValue(corpus));

Command Verb(string name, string description, Option<string> path, Action<ClipFolders, string> run)
{
    var command = new Command(name, description) { path };
    command.SetAction(parsed => run(Folders(parsed), parsed.GetRequiredValue(path)));
    return command;
}

static Option<string> Output(string usual) =>
    new("--out") { Description = "Where to write.", DefaultValueFactory = _ => usual };

var seed = new Option<int>("--seed");
var firstRound = new Option<int>("--first-round");
var batches = new Command("batches", "Write endless training batches to standard output, for scripts/train.")
{
    seed,
    firstRound,
};
batches.SetAction(
    parsed => PredictorCommands.WriteBatches(Folders(parsed), parsed.GetValue(seed), parsed.GetValue(firstRound)));
var weights = new Option<string>("--weights")
{
    DefaultValueFactory = _ => "src/Fusion/Priors/Motion/motion-predictor.safetensors",
};

var root = new RootCommand("Learns VipLive's models from motion capture. Run it from the root of the checkout.")
{
    clips,
    corpus,
    Verb(
        "prior",
        "Learn the pose prior and the joint limits.",
        Output("src/Body/Learned/pose-prior.json"),
        PriorCommand.Run),
    batches,
    Verb("evaluate", "Score the motion predictor on actors whom it never saw.", weights, PredictorCommands.Evaluate),
    Verb(
        "association",
        "Learn the costs of association.",
        Output("src/Fusion/Placement/Association/association-costs.json"),
        AssociationCommand.Run),
    Verb(
        "crowds",
        "Simulate takes with bystanders, from the held-out clips.",
        Output("artifacts/crowds"),
        Crowds.WriteTakes),
    Verb(
        "scenes", "Simulate takes to tune on, from the held-out clips.", Output("artifacts/scenes"), ScenesCommand.Run),
};

try
{
    return root.Parse(args).Invoke(new() { EnableDefaultExceptionHandler = false });
}
catch (InputException error)
{
    Console.Error.WriteLine(error.Message);
    return 2;
}
