using System.CommandLine;
using VipLive.Sessions;
using VipLive.Training.Association;
using VipLive.Training.Predictor;
using VipLive.Training.Prior;
using VipLive.Training.Scenes;

const string Weights = "src/Fusion/Priors/Motion/motion-predictor.bin";

var clips = new Option<string>("--clips")
{
    Description = "The folder of CMU training clips.",
    DefaultValueFactory = _ => "../shared/data/cmu/training",
    Recursive = true,
};

Command Verb(string name, string description, Option<string> path, Action<string, string> run)
{
    var command = new Command(name, description) { path };
    command.SetAction(parsed => run(parsed.GetRequiredValue(clips), parsed.GetRequiredValue(path)));
    return command;
}

static Option<string> Output(string usual) => new("--out") { Description = "Where to write.", DefaultValueFactory = _ => usual };

var weights = Output(Weights);
var steps = new Option<int>("--steps") { Description = "How many batches.", DefaultValueFactory = _ => 130_000 };
var predictor = new Command("predictor", "Train the motion predictor.") { weights, steps };
predictor.SetAction(parsed =>
    PredictorCommands.Train(parsed.GetRequiredValue(clips), parsed.GetRequiredValue(weights), parsed.GetValue(steps)));

var root = new RootCommand("Learns VipLive's models from motion capture. Run it from the root of the checkout.")
{
    clips,
    Verb("prior", "Learn the pose prior and the joint limits.", Output("src/Body/Learned/pose-prior.json"), PriorCommand.Run),
    predictor,
    Verb("evaluate", "Score the motion predictor on the held-out clips.", new("--weights") { DefaultValueFactory = _ => Weights },
        PredictorCommands.Evaluate),
    Verb("association", "Learn the costs of association.", Output("src/Fusion/Placement/Association/association-costs.json"), AssociationCommand.Run),
    Verb("crowds", "Simulate takes with bystanders, from the held-out clips.", Output("artifacts/crowds"), Crowds.WriteTakes),
    Verb("scenes", "Simulate takes to tune on, from the held-out clips.", Output("artifacts/scenes"), ScenesCommand.Run),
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
